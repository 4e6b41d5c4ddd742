"""Split tenders: how much of each order is paid, by what, and how it got there."""

from dataclasses import dataclass
from datetime import datetime

from flask import request
from flask.typing import ResponseReturnValue

from gateway.authorize_net import manual_actions
from gateway.authorize_net.console.labels import report
from gateway.authorize_net.reasons import Reason
from gateway.authorize_net.vocabulary import card_type
from gateway.console.formats import money
from gateway.console.frame import RELATED, Pages, go_to, paging, render
from gateway.ledger.payments import Status
from gateway.ledger.split_tenders import GroupStatus, SplitTender
from gateway.store.records import Verdict
from gateway.store.unit_of_work import UnitOfWork
from gateway.web.context import current_caller

pages = Pages()

_FRAUD_HOLDS = (Reason.HELD_UNAUTHORIZED, Reason.HELD_AUTHORIZED)


@dataclass(frozen=True, slots=True)
class Event:
    moment: datetime
    tone: str
    text: str
    payment_id: int | None = None
    entry_id: int | None = None


@pages.get("/split-tenders")
def split_tenders(work: UnitOfWork) -> ResponseReturnValue:
    status = request.args.get("status", "")
    wanted = {"status": status} if status in tuple(GroupStatus) else {}
    page = work.split_tenders.page(paging(), **wanted)
    return render(work, "authorize_net/console/split_tenders.html", page=page)


@pages.get("/split-tenders/<id>")
def split_tender(work: UnitOfWork, id: str) -> ResponseReturnValue:
    group = work.split_tenders.fetch(id, "split tender")
    timeline = _timeline(work, group)
    return render(work, "authorize_net/console/split_tender.html", group=group, timeline=timeline)


@pages.post("/split-tenders/<id>/<any(release, void):verb>")
def close_split_tender(work: UnitOfWork, id: str, verb: str) -> ResponseReturnValue:
    act = manual_actions.release_group if verb == "release" else manual_actions.void_group
    report(act(work, current_caller(), work.split_tenders.fetch(id, "split tender")))
    return go_to("split_tender", id=id)


@pages.post("/try")
def try_split_tender(work: UnitOfWork) -> ResponseReturnValue:
    finish = "finish" in request.form
    result = manual_actions.try_split_tender(work, current_caller(), finish=finish)
    report(result)
    return go_to("split_tender", id=result.group.id) if result.group else go_to("home")


def _timeline(work: UnitOfWork, group: SplitTender) -> list[Event]:
    """List what happened to a group, oldest first. Events at one moment keep the order below."""
    events = [Event(group.created_at, "held", f"The order for {money(group.total)} fell short")]
    for member in group.members:
        card = f"{card_type(member.instrument)} {member.instrument.last_four}"
        text = f"{card} paid {money(member.authorized)}"
        text += f" of {money(member.requested)}" if member.is_partial else ""
        events.append(Event(member.created_at, "approved", text, member.id))
    for entry in reversed(work.journal.search(RELATED, split_tender_id=group.id).items):
        if entry.verdict in (Verdict.DECLINED, Verdict.ERROR):
            text = f"{entry.summary} was turned down with reason {entry.reason_code}"
            events.append(Event(entry.created_at, entry.verdict, text, entry_id=entry.id))
        elif entry.reason_code in _FRAUD_HOLDS:
            text = f"{entry.summary} was held for a fraud review"
            events.append(Event(entry.created_at, entry.verdict, text, entry.payment_id))
    for member in group.members:
        if member.ended_at:
            ending = "was voided" if member.status is Status.VOIDED else member.status
            text = f"The payment of {money(member.amount)} {ending}"
            events.append(Event(member.ended_at, member.status, text, member.id))
    if group.closed_at:
        events.append(Event(group.closed_at, group.status, f"The order was {group.status}"))
    return sorted(events, key=lambda event: event.moment)
