"""What is stored with an Authorize.Net payment, beyond the ledger's own fields."""

from collections.abc import Mapping, Sequence
from typing import cast

from gateway.authorize_net.requests.parsers import LineItem
from gateway.authorize_net.requests.request import (
    NO_DISCOUNT,
    ORDER_LENGTHS,
    Extra,
    OrderInfo,
    ProfileIds,
    Request,
)
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.vocabulary import FAMILY, KINDS, TransactionType
from gateway.ledger.details import Detail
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
    fraud_filters = Detail[Mapping[str, str]]({})  # This maps each triggered filter to its action.
    # After an unauthorized hold, the issuer gives these AVS and card code results, and may decline.
    deferred_answer = Detail(("", "", False), key="script")

    line_items = Detail[Sequence[LineItem]](())
    discount_amount = Detail(NO_DISCOUNT.amount)
    tax_is_after_discount = Detail(False)
    tax_exempt = Detail(False)
    recurring_billing = Detail(False)
    market_type = Detail("0")
    customer_type = Detail("")
    swiped = Detail(False)
    is_authenticated = Detail(False)  # It came with a 3-D Secure value.
    solution_id = Detail("")
    user_ref = Detail[str | None](None)
    routing_last_four = Detail("")
    echeck_type = Detail[str | None](None)
    bank_acct_type = Detail("")

    # A profile that is made from this payment needs these. Earlier versions did not keep them.
    number_digest = Detail("")
    first_six = Detail("")
    expiry = Detail("")
    routing_number = Detail("")

    customer_profile_id = Detail[int | None](None)
    payment_profile_id = Detail[int | None](None)
    shipping_address_id = Detail[int | None](None)
    subscription_id = Detail[int | None](None)
    payment_number = Detail(0)

    # The audit reads these two.
    by_hand = Detail(False)  # A tester made it, and not the shop.
    reply_failed = Detail(False)  # A fault kept its reply from the caller.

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


def new_payment(work: UnitOfWork, request: Request) -> Payment:
    assert request.amount is not None
    assert request.tender.instrument is not None
    return Payment(
        family=FAMILY,
        is_batched=True,
        kind=KINDS[request.type],
        currency=work.merchant.settings.currency,
        decimals=2,  # The vendor uses two in every currency.
        requested=request.amount,
        instrument=request.tender.instrument,
        created_at=work.now,
        details=_details_of(work, request),
    )


def stored_line_items(work: UnitOfWork, request: Request) -> list[LineItem]:
    clean = Settings.of(work.merchant).era_rules.clean
    return [
        cast(LineItem, {name: clean(str(text)) for name, text in item.items()})
        for item in request.line_items
    ]


def _details_of(work: UnitOfWork, request: Request) -> dict[str, object]:
    """Pick what is to be stored of a request. What was not sent is left out."""
    tender = request.tender
    optional: dict[str, object] = {
        **request.order.given(Settings.of(work.merchant).era_rules),
        **{f"{name}_name": extra.name for name, extra in request.extras.items()},
        **{f"{name}_description": extra.description for name, extra in request.extras.items()},
        "tax_exempt": request.tax_exempt,
        "recurring_billing": request.recurring_billing,
        "market_type": request.market_type,
        "by_hand": request.origin.is_by_hand,
        "reply_failed": work.fault is not None and work.fault.spoils_the_reply,
        "customer_type": request.customer_type,
        "swiped": tender.is_swiped,
        "is_authenticated": bool(tender.authentication_value),
        "solution_id": request.solution_id[:255],
        "user_ref": request.user_ref[:255],
        "line_items": stored_line_items(work, request),
        "routing_last_four": tender.routing_number[-4:],
        **dict(zip(("bank_acct_type", "echeck_type"), request.bank_types, strict=True)),
        **dict(zip(_PROFILE_KEYS, request.profile or (), strict=False)),
        **dict(zip(_SUBSCRIPTION_KEYS, request.origin.subscription or (), strict=False)),
    }
    if request.discount != NO_DISCOUNT:
        optional["discount_amount"], optional["tax_is_after_discount"] = request.discount
    if request.type is not TransactionType.CREDIT:
        optional |= {
            "number_digest": tender.digest,
            "first_six": tender.first_six,
            "expiry": tender.expiry and tender.expiry.isoformat(),
            "routing_number": tender.routing_number,
        }
    return {**{name: value for name, value in optional.items() if value}, **request.extra_amounts}
