"""The pages that list split tenders, and show each one's payments and timeline."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from gateway.authorize_net import manual_actions
from gateway.authorize_net.console.labels import report
from gateway.authorize_net.manual_actions import BY_HAND
from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.reconciliation import returns
from gateway.authorize_net.transactions import constructors
from gateway.authorize_net.vocabulary import card_type, reported_status
from gateway.console.formats import money
from gateway.console.frame import RELATED, go_to, paging, render
from gateway.ledger.payments import Kind, Payment, Status
from gateway.ledger.split_tenders import GroupStatus, SplitTender
from gateway.services.split_tenders import overpaid
from gateway.store.records import Verdict
from gateway.store.search import Criteria
from gateway.store.unit_of_work import UnitOfWork
from gateway.web.context import current_caller

blueprint = Blueprint("split_tenders", __name__, url_prefix="/<login>")

_FRAUD_HOLDS = (Reason.HELD_UNAUTHORIZED, Reason.HELD_AUTHORIZED)


@dataclass(frozen=True, slots=True)
class Event:
    moment: datetime
    tone: str
    text: str
    payment_id: int | None = None
    entry_id: int | None = None
    delivery_id: int | None = None


@blueprint.get("/split-tenders")
def split_tenders(work: UnitOfWork) -> ResponseReturnValue:
    status = request.args.get("status", "")
    wanted = {"status": status} if status in tuple(GroupStatus) else {}
    page = work.split_tenders.page(paging(), **wanted)
    excess = {group.id: overpaid(work, group) for group in page.items}
    return render(work, "authorize_net/console/split_tenders.html", page=page, overpaid=excess)


@blueprint.get("/split-tenders/<id>")
def split_tender(work: UnitOfWork, id: str) -> ResponseReturnValue:
    group = work.split_tenders.fetch(id, "split tender")
    refunded = {member.id: work.payments.refunded(member.id) for member in group.members}
    context = {"group": group, "refunded": refunded, "timeline": _timeline(work, group)}
    return render(work, "authorize_net/console/split_tender.html", **context)


@blueprint.post("/split-tenders/<id>/<any(release, void):verb>")
def close_split_tender(work: UnitOfWork, id: str, verb: str) -> ResponseReturnValue:
    build = constructors.capture_group if verb == "release" else constructors.void_group
    sent = build(work.split_tenders.fetch(id, "split tender").id, BY_HAND)
    report(manual_actions.carry_out(work, current_caller(), sent))
    return go_to("split_tenders.split_tender", id=id)


@blueprint.post("/try")
def try_split_tender(work: UnitOfWork) -> ResponseReturnValue:
    finish = "finish" in request.form
    result = manual_actions.try_split_tender(work, current_caller(), finish=finish)
    report(result)
    if result.group:
        return go_to("split_tenders.split_tender", id=result.group.id)
    return go_to("home.home")


def _timeline(work: UnitOfWork, group: SplitTender) -> list[Event]:
    """List what happened to a group, oldest first. Events at one moment keep the order below."""
    events = [Event(group.created_at, "held", f"The order for {money(group.total)} fell short")]
    for member in group.members:
        card = f"{card_type(member.instrument)} {member.instrument.last_four}"
        text = f"{card} paid {money(member.authorized)}"
        text += f" of {money(member.requested)}" if member.is_partial else ""
        events.append(Event(member.created_at, "approved", text, member.id))
    entries = work.journal.search(RELATED, split_tender_id=group.id).items[::-1]
    for entry in entries:
        if entry.verdict in (Verdict.DECLINED, Verdict.ERROR):
            text = f"{entry.summary} was turned down with reason {entry.reason_code}"
            events.append(Event(entry.created_at, entry.verdict, text, entry_id=entry.id))
        elif entry.reason_code in _FRAUD_HOLDS:
            text = f"{entry.summary} was held for a fraud review"
            events.append(Event(entry.created_at, entry.verdict, text, entry.payment_id))
    for member in group.members:
        events += _events_after_approval(work, member)
    if group.closed_at:
        events.append(Event(group.closed_at, group.status, f"The order was {group.status}"))
    for post in work.deliveries.of_entries([entry.id for entry in entries]):
        text = f"{post.title} to {post.url.partition('?')[0]}: {post.status}"
        moment = post.waits_until(work.now, work.merchant.clock_offset) or post.created_at
        events.append(Event(moment, post.status, text, delivery_id=post.id))
    return sorted(events, key=lambda event: event.moment)


def _events_after_approval(work: UnitOfWork, member: Payment) -> Iterator[Event]:
    if member.kind is Kind.AUTHORIZATION and member.captured_at:
        text = f"{money(member.captured)} of {money(member.authorized)} was captured"
        yield Event(member.captured_at, "captured", text, member.id)
    if member.ended_at:
        status = reported_status(member)
        ending = "was voided" if status is Status.VOIDED else status
        text = f"The payment of {money(member.amount)} {ending}"
        yield Event(member.ended_at, status, text, member.id)
    for refund in work.payments.search(Criteria(original_id=member.id), RELATED).items[::-1]:
        if refund.status is Status.RETURNED_ITEM:
            text = f"The bank returned {money(refund.amount)}: {returns.describe(refund)}"
            yield Event(refund.created_at, "failed", text, refund.id)
            continue
        fate = "" if refund.is_live else f", but the refund was {refund.status}"
        text = f"{money(refund.amount)} was refunded to {member.instrument.label}{fate}"
        yield Event(refund.created_at, "note", text, refund.id)
