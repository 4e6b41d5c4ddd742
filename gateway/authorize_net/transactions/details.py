"""What is stored with an Authorize.Net payment, beyond the ledger's own fields."""

from collections.abc import Mapping, Sequence
from typing import cast

from gateway.authorize_net.requests.field_names import EXTRAS
from gateway.authorize_net.requests.parsers import LineItem
from gateway.authorize_net.requests.request import (
    ORDER_LENGTHS,
    Extra,
    OrderInfo,
    Pair,
    ProfileIds,
    Request,
)
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.vocabulary import FAMILY, KINDS, TYPES, TransactionType
from gateway.ledger.details import Detail
from gateway.ledger.instruments import Method
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Payment
from gateway.services.split_tenders import GroupDetails
from gateway.store.unit_of_work import UnitOfWork

NO_AVS_CHECK = "P"
_PROFILE_KEYS = ("customer_profile_id", "payment_profile_id", "shipping_address_id")
_SUBSCRIPTION_KEYS = ("subscription_id", "payment_number")


class PaymentDetails(GroupDetails):
    reason_code = Detail(0)
    avs = Detail(NO_AVS_CHECK)
    card_code_result = Detail("")
    cavv_result = Detail("")

    fraud_action = Detail("")
    fraud_filters = Detail[Mapping[str, str]]({})  # The action of each one that triggered.
    # For a hold that the issuer has not seen: the AVS and card code results, and if it declines.
    deferred_answer = Detail(("", "", False), key="script")

    line_items = Detail[Sequence[LineItem]](())
    tax_exempt = Detail(False)
    recurring_billing = Detail(False)
    market_type = Detail("0")
    customer_type = Detail("")
    swiped = Detail(False)
    is_authenticated = Detail(False)  # By 3-D Secure.
    solution_id = Detail("")
    user_ref = Detail[str | None](None)
    routing_last_four = Detail("")
    echeck_type = Detail[str | None](None)
    bank_acct_type = Detail("")

    # What a profile that is made from this payment needs. Earlier versions did not keep them.
    number_digest = Detail("")
    first_six = Detail("")
    expiry = Detail("")
    routing_number = Detail("")

    customer_profile_id = Detail[int | None](None)
    payment_profile_id = Detail[int | None](None)
    shipping_address_id = Detail[int | None](None)
    subscription_id = Detail[int | None](None)
    payment_number = Detail(0)

    @property
    def card_was_checked(self) -> bool:
        return "avs" in self.payment.details

    @property
    def order(self) -> OrderInfo:
        stored = self.payment.details
        return OrderInfo(**{name: str(stored[name]) for name in stored if name in ORDER_LENGTHS})

    @property
    def profile(self) -> ProfileIds | None:
        if self.customer_profile_id is None:
            return None
        ids = (self.customer_profile_id, self.payment_profile_id, self.shipping_address_id)
        return ProfileIds(*ids)

    def extra(self, name: str) -> Extra:
        stored = self.payment.details
        labels = (str(stored.get(f"{name}_{part}", "")) for part in ("name", "description"))
        return Extra(cast(int | None, stored.get(name)), *labels)

    def as_fields(self) -> list[Pair]:
        """Return the `x_` fields that would ask for this payment again, without the card's."""
        extras = {name: self.extra(name).amount for name in EXTRAS}
        amounts = {"amount": self.payment.requested, **extras}
        flags = {"tax_exempt": self.tax_exempt, "recurring_billing": self.recurring_billing}
        values = {"type": TYPES[self.payment.kind], **self.order.given()}
        values |= {name: format_amount(n) for name, n in amounts.items() if n is not None}
        values |= {name: "TRUE" for name, is_on in flags.items() if is_on}
        return [(f"x_{name}", value) for name, value in values.items()]


def new_payment(work: UnitOfWork, request: Request) -> Payment:
    assert request.amount is not None
    return Payment(
        family=FAMILY,
        is_batched=True,
        kind=KINDS[request.type],
        currency=work.merchant.settings.currency,
        decimals=2,  # The vendor uses two in every currency.
        requested=request.amount,
        instrument=request.instrument,
        created_at=work.now,
        details=_details_of(work, request),
    )


def masked_line_items(work: UnitOfWork, request: Request) -> list[LineItem]:
    clean = Settings.of(work.merchant).era_rules.clean
    return [
        cast(LineItem, {name: clean(request.mask(str(text))) for name, text in item.items()})
        for item in request.line_items
    ]


def _details_of(work: UnitOfWork, request: Request) -> dict[str, object]:
    """Pick what is to be stored of a request. What was not sent is left out."""
    masked = request.masked
    optional: dict[str, object] = {
        **masked.order.given(Settings.of(work.merchant).era_rules),
        **{f"{name}_name": extra.name for name, extra in masked.extras.items()},
        **{f"{name}_description": extra.description for name, extra in masked.extras.items()},
        "tax_exempt": request.tax_exempt,
        "recurring_billing": request.recurring_billing,
        "market_type": request.market_type,
        "customer_type": request.customer_type,
        "swiped": request.is_swiped,
        "is_authenticated": bool(request.authentication_value),
        "solution_id": masked.solution_id[:255],
        "user_ref": masked.user_ref[:255],
        "line_items": masked_line_items(work, request),
        "routing_last_four": request.routing_number[-4:],
        "bank_acct_type": request.account_type,
        "echeck_type": request.echeck_type,
        **dict(zip(_PROFILE_KEYS, request.profile or (), strict=False)),
        **dict(zip(_SUBSCRIPTION_KEYS, request.subscription or (), strict=False)),
        **(_for_storing(work, request) if request.type is not TransactionType.CREDIT else {}),
    }
    return {**{name: value for name, value in optional.items() if value}, **request.extra_amounts}


def _for_storing(work: UnitOfWork, request: Request) -> dict[str, object]:
    first_six = request.stored.first_six if request.stored else request.number[:6]
    return {
        "number_digest": request.digest(work.merchant),
        "first_six": first_six if request.method is Method.CARD else "",
        "expiry": request.expiry and request.expiry.isoformat(),
        "routing_number": request.routing_number,
    }
