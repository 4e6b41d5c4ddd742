"""The hosted profile pages: saving and deleting what a shopper gives there."""

from dataclasses import dataclass, replace

from gateway.authorize_net.accept import form_fields
from gateway.authorize_net.accept.form_fields import BILLING, WHOLE_BILLING
from gateway.authorize_net.accept.options import ProfileOptions
from gateway.authorize_net.accept.tokens import HostedPage
from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles import changes, validation
from gateway.authorize_net.profiles.payers import Payer
from gateway.authorize_net.profiles.records import (
    Address,
    Child,
    Customer,
    PaymentProfile,
    Profile,
    ShippingAddress,
)
from gateway.authorize_net.publishing import publish_without_reply
from gateway.authorize_net.requests import stored_instruments
from gateway.authorize_net.requests.field_names import SHIPPING_ADDRESS
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.request import Origin
from gateway.authorize_net.requests.stored_instruments import MASKED_EXPIRY, StoredInstrument
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.subscriptions import profile_links
from gateway.authorize_net.vocabulary import ACCOUNT_TYPES_BY_FIELD, METHOD_NAMES
from gateway.ledger.instruments import Method
from gateway.merchants.faults import Action
from gateway.services.callers import Caller
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded
from gateway.values.masking import masked_number
from gateway.values.text import readable

_INPUTS = {
    "card_number": "x_card_num",
    "expiry": "x_exp_date",
    "routing_number": "x_bank_aba_code",
    "account_number": "x_bank_acct_num",
}
_BANK_INPUTS = {
    "name_on_account": "x_bank_acct_name",
    "account_type": "x_bank_acct_type",
    "bank_name": "x_bank_name",
}
_ON_THE_PAGE = Origin(how="on a hosted profile page", faults=(Action.REASON,))
_MISSING = "Please fill this in."
_LONGEST_ACCOUNT_NAME = 22


@dataclass(kw_only=True)
class HostedProfile(HostedPage):
    KIND = "hosted_profile"

    @property
    def options(self) -> ProfileOptions:
        return ProfileOptions(**self.stored_options)

    @property
    def required_fields(self) -> set[str]:
        options = self.options
        return {
            *("x_card_code",) * options.requires_card_code,
            *WHOLE_BILLING * options.requires_billing,
        }


class NotSaved(Exception):
    """What was typed cannot be saved. The message is for the journal, and `errors` for the form."""

    def __init__(self, explanation: str, errors: dict[str, str]) -> None:
        super().__init__(explanation)
        self.errors = errors

    @classmethod
    def of(cls, failure: CallError) -> "NotSaved":
        errors = {_INPUTS.get(failure.field, ""): failure.text, "": failure.text}
        return cls(f"{failure.code}: {failure}", errors)


def values_of(record: Child) -> dict[str, str]:
    """Fill a form's inputs from a record. A masked number that is sent back stays as it was."""
    if not isinstance(record, PaymentProfile):
        assert isinstance(record, ShippingAddress)
        return {f"x_ship_to_{part}": text for part, text in record.address.items()}
    stored = record.instrument
    values = {f"x_{part}": text for part, text in (record.bill_to or {}).items()}
    values["x_method"] = METHOD_NAMES[stored.method]
    if stored.method is Method.CARD:
        return values | {"x_card_num": masked_number(stored.last_four), "x_exp_date": MASKED_EXPIRY}
    values |= {name: getattr(stored, part) or "" for part, name in _BANK_INPUTS.items()}
    numbers = {"x_bank_acct_num": stored.last_four, "x_bank_aba_code": stored.routing_number}
    return values | {name: masked_number(number) for name, number in numbers.items()}


def save_payment(
    work: UnitOfWork,
    caller: Caller,
    page: HostedProfile,
    customer: Customer,
    submitted: Form,
    old: PaymentProfile | None,
) -> PaymentProfile:
    """Validate and store a payment profile. Raises `NotSaved` or `CallError`."""
    methods = form_fields.offered_methods(Settings.of(work.merchant))
    typed = Form(form_fields.typed_payment(submitted, methods).items(), is_decoded=True)
    unused = set() if typed.method is Method.CARD else {"x_card_code"}
    required = page.required_fields - unused
    if missing := sorted(name for name in required if name not in submitted):
        why = f"the token's settings require {', '.join(missing)}"
        raise NotSaved(why, dict.fromkeys(missing, _MISSING))
    instrument = _instrument(work, typed, old.instrument if old else None)
    new = replace(
        old or PaymentProfile(created_at=work.now, instrument=instrument),
        instrument=instrument,
        bill_to=_address(submitted, BILLING, "x_", old.bill_to if old else None) or None,
    )
    if (mode := page.options.validation_mode) != validation.NO_VALIDATION:
        code = typed.get("x_card_code")
        result = validation.validate(work, Payer(customer, new), mode, code, _ON_THE_PAGE)
        publish_without_reply(work, caller, result)
        if not result.succeeded:
            why = f"the validation in {mode} failed: {result.explanation}"
            raise NotSaved(why, result.errors_by_field | {"": result.plain_text})
    if old:
        profile_links.update_child(work, customer, new)
    else:
        changes.add_from_api(work, Profile(customer, [new], []))
    return new


def save_address(
    work: UnitOfWork, customer: Customer, submitted: Form, old: ShippingAddress | None
) -> ShippingAddress:
    """Store a shipping address. Raises `NotSaved` or `CallError`."""
    address = _address(submitted, SHIPPING_ADDRESS, "x_ship_to_", old.address if old else None)
    if not address:
        raise NotSaved("the address was blank", {"": "Please fill in the address."})
    new = replace(old or ShippingAddress(created_at=work.now, address={}), address=address)
    if old:
        profile_links.update_child(work, customer, new)
    else:
        changes.add(work, Profile(customer, [], [new]))
    return new


def _instrument(
    work: UnitOfWork, typed: Form, current: StoredInstrument | None
) -> StoredInstrument:
    if typed.method is Method.CARD:
        given: Loaded = {name: typed.get(_INPUTS[name]) for name in ("card_number", "expiry")}
    else:
        given = {name: typed.get(_INPUTS[name]) for name in ("routing_number", "account_number")}
        given["name_on_account"] = readable(typed.get("x_bank_acct_name"))[:_LONGEST_ACCOUNT_NAME]
        given["account_type"] = ACCOUNT_TYPES_BY_FIELD.get(typed.get("x_bank_acct_type").upper())
        given["bank_name"] = readable(typed.get("x_bank_name")) or None
    return stored_instruments.read(work.merchant, given, current)


def _address(submitted: Form, names: tuple[str, ...], prefix: str, old: Address | None) -> Address:
    """Read an address. The old one's parts that the form has no input for are kept."""
    typed = {name.removeprefix(prefix): readable(submitted.get(name)) for name in names}
    return {part: text for part, text in ((old or {}) | typed).items() if text}
