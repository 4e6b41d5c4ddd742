"""The audit's rules. Each judges money and not method, and is silent once that is put right."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from itertools import islice

from gateway.authorize_net.audit.records import (
    MOST_OF_A_KIND,
    Evidence,
    Finding,
    is_by_hand,
    is_the_shops,
)
from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.reconciliation import batches, returns
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.ledger.instruments import Brand
from gateway.ledger.money import format_amount, parse_amount
from gateway.ledger.payments import Kind, Payment, Status
from gateway.ledger.settlement import BatchStatus
from gateway.ledger.split_tenders import SplitTender
from gateway.store.records import DeliveryStatus, JournalEntry, Verdict
from gateway.store.repository import Paging
from gateway.store.search import Criteria
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import folded, quote

_A_DAY = timedelta(hours=24)
_A_SECOND_TRY = timedelta(minutes=2)
# How long the networks let an online authorization wait for its capture.
_CAPTURE_DAYS: dict[Brand | None, int] = defaultdict(lambda: 10, {Brand.MASTERCARD: 7})
_SHOPPER = ("cust_id", "email", "first_name", "last_name", "address", "zip", "description")
_LISTS_THAT_SHOW_IT = (
    "getUnsettledTransactionList",
    "getTransactionList",
    "getTransactionListForCustomer",
)
_TRANSACTION_REPORTS = ("getTransactionDetails", *_LISTS_THAT_SHOW_IT)
_BATCH_REPORTS = ("getSettledBatchList", "getBatchStatistics", *_TRANSACTION_REPORTS)
_MOST_LINKED = 10
_NEWEST = Paging(1)


def find(work: UnitOfWork) -> list[Finding]:
    """List the findings, the errors first."""
    evidence = Evidence(work)
    found = [each for rule in _RULES for each in islice(rule(evidence), MOST_OF_A_KIND.limit)]
    return sorted(found, key=lambda each: each.severity)


def with_entries(work: UnitOfWork, findings: list[Finding]) -> list[Finding]:
    """Give each finding the journal entries of its payments."""
    entries = _entries_by_payment(work, [each for found in findings for each in found.payments])
    for finding in findings:
        own = {each.id: each for payment in finding.payments for each in entries[payment.id]}
        finding.entries = [own[key] for key in sorted(own)]
    return findings


def _split_tenders_left_open(evidence: Evidence) -> Iterator[Finding]:
    for group in evidence.unfinished_groups:
        paid = _paid_into(group)
        is_late = not group.is_open or evidence.work.now - group.created_at > _A_DAY
        state = "has been open for over a day" if is_late else "is still open"
        yield Finding(
            code="split-tender-left-open",
            severity="error" if is_late else "warning",
            amount=paid,
            at_risk="shopper",
            description=f"Split tender {group.id} {state if group.is_open else 'lapsed'}, with "
            f"{format_amount(paid)} of {format_amount(group.total)} held on the shopper's card.",
            advice="Finish it, release it or void it, by x_split_tender_id, within a day.",
            payments=group.members,
        )


def _follow_ups_without_id(evidence: Evidence) -> Iterator[Finding]:
    lone = defaultdict(list)
    for charge in (each for each in evidence.charges if not each.split_tender_id):
        lone[charge.requested].append(charge)
    for group in evidence.unfinished_groups:
        first, last = group.members[0], group.members[-1]
        later = [
            each
            for each in lone[group.total - _paid_into(group)]
            if each.id > last.id and each.created_at - last.created_at <= _A_DAY
            if evidence.kept(each) and not PaymentDetails(each).joins_split_tender
        ]
        same_order = [
            each for each in later if _invoice(each) and _invoice(each) == _invoice(first)
        ]
        suspects = same_order or [each for each in later if _may_be_one_shopper(first, each)]
        if suspects:
            charge = suspects[0]
            yield Finding(
                code="follow-up-without-split-tender-id",
                severity="error" if same_order else "warning",
                amount=_paid_into(group),
                at_risk="merchant",
                description=f"Transaction {charge.id} paid what split tender {group.id} lacked, "
                "but without its id, so the first part is never collected.",
                advice="Send x_split_tender_id with each later payment of the order.",
                payments=[*group.members, charge],
            )


def _overpaid_orders(evidence: Evidence) -> Iterator[Finding]:
    groups: dict[int, list[Payment]] = defaultdict(list)
    for payment in evidence.recent:
        if payment.split_tender_id:
            groups[payment.split_tender_id].append(payment)
    for group_id, members in groups.items():
        live = [each for each in members if each.is_live]
        # This is quick, and the first member that is recent asked for no more than the total.
        if sum(map(evidence.kept, live)) <= members[0].requested:
            continue
        group = evidence.work.split_tenders.load(group_id)
        excess = sum(map(evidence.kept, group.live_members)) - group.total
        if excess > 0 and all(map(is_the_shops, group.members)):
            yield Finding(
                code="order-overpaid",
                severity="error",
                amount=excess,
                at_risk="shopper",
                description=f"Split tender {group.id} took {format_amount(group.total + excess)} "
                f"for an order of {format_amount(group.total)}.",
                advice="Ask each later card only for what is still due, and refund the excess.",
                payments=group.members,
            )


def _double_charges(evidence: Evidence) -> Iterator[Finding]:
    # A finished split tender counts as one charge, by its first payment.
    seen_groups: set[int | None] = set()
    runs: list[tuple[list[Payment], str]] = []
    latest: dict[tuple[object, ...], list[Payment]] = {}
    for charge in evidence.charges:
        details, group_id = PaymentDetails(charge), charge.split_tender_id
        is_later_member = group_id is not None and group_id in seen_groups
        seen_groups.add(group_id)
        is_kept_whole = (
            charge.status is not Status.HELD and evidence.kept(charge) >= charge.authorized
        )
        if is_later_member or details.recurring_billing or not is_kept_whole:
            continue
        keys = [(charge.requested, "card", details.number_digest or charge.instrument)]
        keys += [(charge.requested, "invoice", _invoice(charge))] if _invoice(charge) else []
        for run in (latest[key] for key in reversed(keys) if key in latest):
            if why := _why_alike(run[-1], charge):
                run.append(charge)
                runs += [(run, why)] if len(run) == 2 else []
                break
        else:
            run = [charge]
        latest |= dict.fromkeys(keys, run)
    for run, why in runs:
        count = "Two" if len(run) == 2 else str(len(run))
        amount = format_amount(run[0].requested)
        yield Finding(
            code="charged-twice",
            amount=run[0].requested * (len(run) - 1),
            at_risk="shopper",
            description=f"{count} charges of {amount} look like one order: {why}.",
            advice="Keep one invoice number for each order, leave x_duplicate_window on, and void "
            "any extra charge.",
            payments=run[:_MOST_LINKED],
        )


def _results_never_received(evidence: Evidence) -> Iterator[Finding]:
    work = evidence.work
    unrelayed = {each.payment_id for each in work.deliveries.failed_relays(MOST_OF_A_KIND)}
    suspects = [
        each
        for each in evidence.charges
        if each.id in unrelayed or PaymentDetails(each).reply_failed
    ]
    if not suspects:
        return
    entries = _entries_by_payment(work, suspects)
    posts = work.deliveries.of_entries([each.id for own in entries.values() for each in own])
    heard = {each.payment_id for each in posts if each.status is DeliveryStatus.DELIVERED}
    listed = (
        work.journal.page(_NEWEST, summary=call, verdict=Verdict.DONE).items
        for call in _LISTS_THAT_SHOW_IT
    )
    last_list = max((each.id for found in listed for each in found), default=0)
    for charge in suspects:
        # A second entry is the shop asking about it. With none, the journal no longer knows.
        own = [each for each in entries[charge.id] if not is_by_hand(each)]
        if len(own) != 1 or charge.id in heard or last_list > own[0].id:
            continue
        if charge.split_tender_id and _went_on_with(work, charge, own[0]):
            continue
        lost = "relay" if charge.id in unrelayed else "reply"
        yield Finding(
            code="result-never-received",
            amount=charge.amount,
            at_risk="shopper",
            description=f"Transaction {charge.id} took {format_amount(charge.amount)}, but its "
            f"{lost} failed, and the shop has not asked about it.",
            advice="After a failure, look the payment up, or send it again with x_duplicate_window "
            "to get its id with reason 11.",
            payments=[charge],
        )


def _uncaptured_authorizations(evidence: Evidence) -> Iterator[Finding]:
    waiting = evidence.with_status(Status.AUTHORIZED, oldest=True)
    lapsed = {each.id for group in evidence.unfinished_groups for each in group.members}
    for payment in (*waiting, *evidence.with_status(Status.EXPIRED)):
        days = _CAPTURE_DAYS[payment.instrument.brand]
        has_expired = payment.status is Status.EXPIRED
        is_late = has_expired or evidence.work.now - payment.created_at > timedelta(days=days)
        is_open_ended = (
            payment.kind is Kind.AUTHORIZATION and payment.authorized and payment.id not in lapsed
        )
        if is_late and is_open_ended and is_the_shops(payment):
            state = (
                "expired"
                if has_expired
                else f"is older than the {days} days that its network allows"
            )
            yield Finding(
                code="authorization-never-captured",
                amount=payment.authorized,
                at_risk="merchant",
                description=f"Authorization {payment.id} was never captured, and {state}.",
                advice="Capture it when the order ships, or void it if that never happens.",
                payments=[payment],
            )


def _refunds_never_made(evidence: Evidence) -> Iterator[Finding]:
    work, asked = evidence.work, dict[int, int]()
    for reason in (Reason.NOT_REFUNDABLE, Reason.NOT_FOUND):  # The second is for an eCheck.
        for entry in work.journal.page(MOST_OF_A_KIND, reason_code=int(reason)).items:
            kind, amount, *_ = [*entry.summary.split(), ""]
            original = work.payments.get(entry.payment_id) if kind == "CREDIT" else None
            if original and not is_by_hand(entry) and _was_too_early(original, entry):
                with suppress(ValueError):
                    asked.setdefault(original.id, parse_amount(amount))
    for payment_id, cents in asked.items():
        original = work.payments.load(payment_id)
        if original.is_live and not work.payments.refunded(original.id):
            yield Finding(
                code="refund-never-made",
                amount=min(cents, original.amount),
                at_risk="shopper",
                description=f"A refund of {format_amount(cents)} was refused because transaction "
                f"{original.id} had not settled, and neither a void nor another refund followed.",
                advice="Void the payment for a whole refund, or refund a part once it has settled.",
                payments=[original],
            )


def _returns_never_read(evidence: Evidence) -> Iterator[Finding]:
    work = evidence.work
    items = evidence.with_status(Status.RETURNED_ITEM)
    entries = _entries_by_payment(work, items)
    for item in items:
        own = [each for each in entries[item.id] if not is_by_hand(each)]
        # The one entry is the return's. A second is the shop asking about the item, and with none
        # the journal no longer knows.
        if PaymentDetails(item).by_hand or len(own) != 1:
            continue
        first, original = own[0], work.payments.load(item.original_id or 0)
        batch_ids = [each.batch_id for each in (original, item) if each.batch_id]
        if first.summary in _TRANSACTION_REPORTS or work.journal.has_answered(
            _TRANSACTION_REPORTS, after=first.id, showing=item.id, asked_for=batch_ids
        ):
            continue
        yield Finding(
            code="return-never-read",
            amount=item.amount,
            at_risk="shopper" if item.kind is Kind.REFUND else "merchant",
            description=f"The bank returned eCheck {original.id} with {returns.describe(item)}, "
            "and the shop has read no report that shows it.",
            advice="No post tells of a return. List the transactions of each new eCheck batch, and "
            "act on each returnedItem.",
            payments=[original, item],
        )


def _failed_batches_never_read(evidence: Evidence) -> Iterator[Finding]:
    work = evidence.work
    for batch in work.batches.page(MOST_OF_A_KIND, status=BatchStatus.FAILED).items:
        criteria = Criteria(batch_id=batch.id, status=Status.SETTLEMENT_ERROR)
        stuck = work.payments.search(criteria, MOST_OF_A_KIND).items
        failure = work.journal.page(_NEWEST, summary=batches.failure_summary(batch)).items
        if not failure or all(PaymentDetails(each).by_hand for each in stuck):
            continue
        if work.journal.has_answered(
            _BATCH_REPORTS, after=failure[0].id, showing=batch.id, asked_for=[batch.id]
        ):
            continue
        yield Finding(
            code="failed-batch-never-read",
            amount=batch.charge_total or batch.refund_total,
            at_risk="merchant" if batch.charge_total else "shopper",
            description=f"Batch {batch.id} failed, so nothing in it was paid, and the shop has "
            "read no report that shows it.",
            advice="No post tells of a failed batch. Check each batch's settlementState every "
            "day, and have a failed one reset within 30 days.",
            payments=stuck[:_MOST_LINKED],
        )


_RULES = (
    _split_tenders_left_open,
    _follow_ups_without_id,
    _overpaid_orders,
    _double_charges,
    _results_never_received,
    _uncaptured_authorizations,
    _refunds_never_made,
    _returns_never_read,
    _failed_batches_never_read,
)


def _why_alike(first: Payment, second: Payment) -> str:
    """Say why two charges of one amount, with one card or one invoice, look like one order."""
    gap = second.created_at - first.created_at
    if _invoice(first) and _invoice(first) == _invoice(second):
        return f"they have the invoice {quote(_invoice(first))}" if gap <= _A_DAY else ""
    if gap > _A_SECOND_TRY or not _may_be_one_shopper(first, second):
        return ""
    invoices = (
        "their invoices differ, as when each try gets a new one"
        if _invoice(second)
        else "they have no invoice"
    )
    return f"they have the same card and are {gap.seconds} s apart, and {invoices}"


def _may_be_one_shopper(first: Payment, second: Payment) -> bool:
    values = ((first.details.get(name), second.details.get(name)) for name in _SHOPPER)
    return all(folded(str(one)) == folded(str(other)) for one, other in values if one and other)


def _invoice(payment: Payment) -> str:
    return str(payment.details.get("invoice_num", "")).strip()


def _paid_into(group: SplitTender) -> int:
    return sum(each.authorized for each in group.members if each.status is not Status.VOIDED)


def _was_too_early(original: Payment, refusal: JournalEntry) -> bool:
    has_settled = original.ended_at is not None and original.ended_at < refusal.created_at
    return original.kind is not Kind.REFUND and not has_settled


def _went_on_with(work: UnitOfWork, charge: Payment, first: JournalEntry) -> bool:
    """Tell whether the shop has since asked about the charge's split tender, or any part of it."""
    group = work.split_tenders.load(charge.split_tender_id or 0)
    entries = work.journal.page(_NEWEST, split_tender_id=group.id).items
    entries += work.journal.of_payments([each.id for each in group.members])
    return any(each.id > first.id and not is_by_hand(each) for each in entries)


def _entries_by_payment(
    work: UnitOfWork, payments: list[Payment]
) -> dict[int | None, list[JournalEntry]]:
    entries = defaultdict(list)
    for entry in work.journal.of_payments([each.id for each in payments]):
        entries[entry.payment_id].append(entry)
    return entries
