"""Trying a shop's endpoint: real payments of a chosen case, with each result posted to one URL.

The merchant's own Silent Post URL and webhooks hear nothing of them.
"""

import secrets
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

from marshmallow import ValidationError, fields
from marshmallow.validate import Length, Range

from gateway.authorize_net.manual_actions import sample_sale
from gateway.authorize_net.publishing import publish_without_reply
from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.replies import posts
from gateway.authorize_net.requests.field_names import (
    TEXT_LENGTHS,
    canonical_name,
    is_merchant_defined,
)
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.masking import masked_form
from gateway.authorize_net.requests.request import Origin, Request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions import constructors, dispatch, sandbox
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import SILENT_POST, WEBHOOK
from gateway.authorize_net.webhooks import changes, notifications, payment_events
from gateway.authorize_net.webhooks.records import Webhook
from gateway.errors import Conflict
from gateway.ledger.payments import Payment, Status
from gateway.services import cards, relays, settlement
from gateway.services.callers import Caller
from gateway.services.gateway import Gateway
from gateway.store.records import RELAY, Delivery
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Amount, Choice, StrictSchema, Text, Url
from gateway.values.text import quote

_ORIGIN = Origin(how="a test post", is_by_hand=True, faults=(), required=(), records_changes=True)
_VISA, _MASTERCARD, *_ = sandbox.ORDINARY_TEST_CARDS
_DEFAULT_AMOUNT, _DEFAULT_TEST_AMOUNT = 100_00, 1_00
_PERCENT_ON_THE_PREPAID_CARD = 30
_MAX_FIELDS = 50


class Case(StrEnum):
    TEST_MODE = "test_mode"
    APPROVED = "approved"
    DECLINED = "declined"
    HELD = "held"
    SPLIT_TENDER = "split_tender"
    VOIDED = "voided"
    REFUNDED = "refunded"
    REPEATED = "repeated"
    BAD_HASH = "bad_hash"


CASE_LABELS: dict[str, str] = {
    Case.TEST_MODE: "Test mode: nothing is charged",
    Case.APPROVED: "Approved",
    Case.DECLINED: "Declined",
    Case.HELD: "Held for review",
    Case.SPLIT_TENDER: "Split tender, in two payments",
    Case.VOIDED: "Approved, then voided",
    Case.REFUNDED: "Approved, then refunded",
    Case.REPEATED: "Approved, and posted twice",
    Case.BAD_HASH: "Approved, with a wrong hash",
}


def _check_field_name(name: str) -> None:
    if not (is_merchant_defined(name) or canonical_name(name) in TEXT_LENGTHS):
        raise ValidationError(
            f"{quote(name)} cannot be chosen. Give the shop's own fields, or text such as x_email."
        )


class TriggerSchema(StrictSchema):
    case = Choice(Case, required=True)
    url = Url(metadata={"description": "By default, the saved relay or Silent Post URL."})
    kind = Choice((RELAY, SILENT_POST, WEBHOOK), load_default=RELAY)
    amount = Amount(validate=Range(min=1, error="Give an amount above zero."))
    invoice_number = Text(max_length=TEXT_LENGTHS["x_invoice_num"])
    shop_fields = fields.Dict(
        Text(validate=[Length(min=1), _check_field_name]),
        Text(max_length=1000, trim=False),
        data_key="fields",
        validate=Length(max=_MAX_FIELDS),
        metadata={"description": "The shop's own fields, and text such as x_cust_id."},
    )


@dataclass(frozen=True, kw_only=True)
class Trigger:
    """What `TriggerSchema` loads. Its text is not masked yet."""

    case: str
    kind: str
    url: str = ""
    amount: int | None = None
    invoice_number: str = ""
    shop_fields: Mapping[str, str] = field(default_factory=dict)


def run(gateway: Gateway, login: str, caller: Caller, trigger: Trigger) -> list[Delivery]:
    """Play a case, and return its deliveries once they have ended. No lock may be held."""
    with gateway.view(login) as work:
        _check(work, trigger)
        scenario = _Scenario(gateway, caller, trigger, work)
    scenario.play()
    return scenario.sent


def _check(work: UnitOfWork, trigger: Trigger) -> None:
    """Refuse a case that could not end as its name says, before anything is charged."""
    if trigger.case == Case.SPLIT_TENDER and trigger.amount == 1:
        raise ValidationError({"amount": ["A split tender needs at least 0.02."]})
    if trigger.case != Case.TEST_MODE and Settings.of(work.merchant).test_mode:
        raise Conflict("Nothing was sent: the test_mode setting is on, so no payment is real.")
    if trigger.kind == WEBHOOK:
        if trigger.case in (Case.DECLINED, Case.TEST_MODE):
            raise ValidationError({"case": ["The gateway sends no webhook in this case."]})
        if not work.merchant.signature_key:
            raise Conflict(f"Nothing was sent: {notifications.NO_KEY}.")


class _Scenario:
    """One run of a case. Each result is posted before the next step, as a shopper would cause."""

    def __init__(
        self, gateway: Gateway, caller: Caller, trigger: Trigger, work: UnitOfWork
    ) -> None:
        self._gateway, self._login, self._caller = gateway, work.merchant.login, caller
        self._case, self._kind = trigger.case, trigger.kind
        self._url = trigger.url or (
            "" if self._kind == WEBHOOK else posts.saved_url(work, self._kind)
        )
        if not self._url:
            raise ValidationError({"url": ["Nothing was sent. Give a URL to post to."]})
        usual = _DEFAULT_TEST_AMOUNT if self._case == Case.TEST_MODE else _DEFAULT_AMOUNT
        self._amount = trigger.amount or usual
        typed = [
            ("x_invoice_num", f"TEST-{secrets.token_hex(4).upper()}"),
            *trigger.shop_fields.items(),
            ("x_invoice_num", trigger.invoice_number),  # The last one that is not blank wins.
        ]
        form = masked_form(Form(typed, is_decoded=True), work.merchant)
        self._order = {name.removeprefix("x_"): value for name, value in form.values.items()}
        self._custom_fields = form.custom
        self.sent: list[Delivery] = []

    def play(self) -> None:
        match self._case:
            case Case.TEST_MODE:
                self._sell(replace(_ORIGIN, is_always_test=True))
            case Case.DECLINED | Case.HELD:
                reason = Reason.HELD_AUTHORIZED if self._case == Case.HELD else Reason.DECLINED
                self._sell(replace(_ORIGIN, ordered_reason=reason), reason)
            case Case.SPLIT_TENDER:
                partial = self._step(self._short_sale, Reason.PARTIALLY_APPROVED)
                self._step(lambda work: self._remainder(work, partial))
            case Case.VOIDED | Case.REFUNDED:
                sale = self._sell()
                undo = self._void if self._case == Case.VOIDED else self._refund
                self._step(
                    lambda work: undo(
                        work, work.payments.fetch(str(sale.transaction_id), "transaction")
                    )
                )
            case Case.REPEATED:
                self._sell()
                self.sent.append(relays.send_again(self._gateway, self._login, self.sent[-1]))
            case _:
                self._sell()

    def _sell(self, origin: Origin = _ORIGIN, expected: Reason = Reason.APPROVED) -> Result:
        return self._step(lambda work: self._sale(work, self._amount, _VISA, origin), expected)

    def _step(
        self, build: Callable[[UnitOfWork], Request], expected: Reason = Reason.APPROVED
    ) -> Result:
        """Submit a request and post its result. Any other outcome is rolled back."""
        with self._gateway.work(self._login) as work:
            result = dispatch.submit(work, build(work))
            if result.reason != expected:
                so_far = "Only the first result was sent" if self.sent else "Nothing was sent"
                raise Conflict(
                    f"{so_far}: the {result.request.type} would get reason {result.reason:d} "
                    f"instead of {expected:d} ({result.explanation})."
                )
            entry = publish_without_reply(work, self._caller, result, with_posts=False)
            unsent = self._deliveries_of(work, result)
        for delivery in unsent:
            delivery.journal_entry_id = entry.id
            delivery.has_bad_hash = self._case == Case.BAD_HASH
            self._send(delivery)
        return result

    def _send(self, delivery: Delivery) -> None:
        self.sent.append(relays.send_and_wait(self._gateway, self._login, lambda _: delivery))

    def _deliveries_of(self, work: UnitOfWork, result: Result) -> list[Delivery]:
        if self._kind != WEBHOOK:
            return [posts.delivery_of(work, self._kind, self._url, result)]
        # A handler may check the id of its webhook, so use the real one if the URL has one.
        saved = (each for each in changes.oldest_first(work) if each.url == self._url)
        webhook = next(saved, None) or Webhook(url=self._url, event_types=[], **work.timestamps)
        return list(payment_events.notifications_of(work, result, only_to=webhook))

    def _sale(
        self, work: UnitOfWork, amount: int, number: str, origin: Origin = _ORIGIN, **facts: object
    ) -> Request:
        return sample_sale(
            work, amount, number, self._order, origin, custom_fields=self._custom_fields, **facts
        )

    def _short_sale(self, work: UnitOfWork) -> Request:
        card = cards.create(work, max(self._amount * _PERCENT_ON_THE_PREPAID_CARD // 100, 1))
        return self._sale(work, self._amount, card.number or "", allow_partial_auth=True)

    def _remainder(self, work: UnitOfWork, partial: Result) -> Request:
        group = partial.group
        assert group is not None
        return self._sale(work, group.remaining, _MASTERCARD, split_tender_id=str(group.id))

    def _void(self, _work: UnitOfWork, sale: Payment) -> Request:
        return constructors.void(sale, _ORIGIN, custom_fields=self._custom_fields)

    def _refund(self, work: UnitOfWork, sale: Payment) -> Request:
        if sale.status is Status.CAPTURED:  # The shop's handler may have voided it.
            settlement.settle_alone(work, sale)
        facts = {"custom_fields": self._custom_fields, "duplicate_window": "0"}
        return constructors.refund(sale, _ORIGIN, sale.amount, **facts)
