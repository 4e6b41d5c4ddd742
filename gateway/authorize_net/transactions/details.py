"""What is kept of a request with its payment."""

from dataclasses import asdict
from typing import Any

from gateway.authorize_net.requests import masking
from gateway.authorize_net.requests.form import Form, without_brackets
from gateway.authorize_net.requests.request import Request
from gateway.authorize_net.vocabulary import KINDS, LIST_SEPARATOR, TEXT_LENGTHS, TYPES
from gateway.ledger.money import format_amount
from gateway.ledger.payments import Family, Payment
from gateway.store.unit_of_work import Work

EXTRAS = ("tax", "freight", "duty")
_CUSTOMER_TYPES = {"I": "individual", "B": "business"}


def new_payment(work: Work, request: Request) -> Payment:
    assert request.amount is not None
    return Payment(
        family=Family.AUTHORIZE_NET,
        kind=KINDS[request.type],
        currency=work.merchant.settings.currency,
        requested=request.amount,
        instrument=request.instrument,
        created_at=work.now,
        details=_details(work, request),
    )


def line_items(work: Work, request: Request) -> list[dict[str, str]]:
    clean = without_brackets if work.merchant.era.blanks_angle_brackets else str
    return [
        {name: clean(masking.mask_text(request.form, text)) for name, text in asdict(item).items()}
        for item in request.line_items or ()
    ]


def _details(work: Work, request: Request) -> dict[str, Any]:
    """Keyed by the field's name less its `x_`. What was not sent is left out."""
    form = request.form
    kept = masking.masked(form)
    text = kept.free_text(work.merchant.era)
    for name in EXTRAS:
        if LIST_SEPARATOR in (sent := kept.get(f"x_{name}")):
            label, description, *_ = sent.split(LIST_SEPARATOR)
            text |= {f"x_{name}_name": label[:31], f"x_{name}_description": description[:255]}
    optional = {
        "tax": request.tax,
        "duty": request.duty,
        "freight": request.freight,
        "tax_exempt": form.flag("x_tax_exempt") or None,
        "recurring_billing": form.flag("x_recurring_billing") or None,
        "market_type": form.get("x_market_type") or None,
        "customer_type": _CUSTOMER_TYPES.get(form.get("x_customer_organization_type")[:1].upper()),
        "swiped": bool(form.track) or None,
        "user_ref": kept.get("x_user_ref")[:255] or None,
        "line_items": line_items(work, request) if request.line_items else None,
        "routing_last_four": request.routing_number[-4:] or None,
        "bank_acct_type": request.account_type or None,
        "echeck_type": request.echeck_type or None,
    }
    details: dict[str, Any] = {name[2:]: value for name, value in text.items()}
    return details | {name: value for name, value in optional.items() if value is not None}


def form_of(payment: Payment) -> Form:
    """The order's fields again, as far as they were kept."""
    details = payment.details
    pairs = [(name, details[name[2:]]) for name in TEXT_LENGTHS if name[2:] in details]
    pairs += [(f"x_{name}", format_amount(details[name])) for name in EXTRAS if name in details]
    pairs += [
        (f"x_{name}", "TRUE") for name in ("tax_exempt", "recurring_billing") if name in details
    ]
    return Form(
        [("x_type", TYPES[payment.kind]), ("x_amount", format_amount(payment.requested)), *pairs]
    )
