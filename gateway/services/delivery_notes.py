"""What the journal says of a delivery that did not simply arrive."""

from collections.abc import Sequence

from gateway.services import journal
from gateway.services.callers import THE_CLOCK
from gateway.services.deliveries import Channel
from gateway.store.records import RELAY, Delivery, JournalEntry, Verdict
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import one_line, shorten
from relay.policy import MAX_URL_LENGTH

_MAX_FAILURE_LENGTH = 500
_TURNED_AWAY = (400, 401, 403)  # An endpoint answers these when a signature does not verify.
_NO_COOKIES = (
    "A relay comes from the gateway, so the shopper's cookies are not sent: "
    "a handler that needs a session, a login or a CSRF token will not find one."
)
_REDIRECTS = (
    "The gateway follows redirects itself, and the browser never sees them. "
    "Only a 307 or 308 gets the fields again; any other gets an empty GET. "
    "A cookie that a redirect sets is sent on the later hops of that one relay."
)
_RETRIED = "It is tried again by the merchant's clock. Deliveries lists each attempt."


def note_on_entry(
    work: UnitOfWork,
    delivery: Delivery,
    channel: Channel | None = None,  # A post that was never sent needs none of its advice.
    remarks: Sequence[str] = (),
) -> JournalEntry | None:
    """Add a first attempt's failure or redirect to the entry that caused it, and return that.

    Of the later attempts, only one that succeeds is noted.
    """
    if delivery.attempt > 1:
        if not delivery.failure:
            remark_on_cause(work, delivery, f"Attempt {delivery.attempt} got through.")
        return None
    if not (delivery.failure or delivery.redirects):
        return None
    entry = work.journal.get(delivery.journal_entry_id or _entry_of_its_own(work, delivery))
    if entry is None:
        return None
    if (outcome := _describe(delivery)) not in entry.explanation:  # A request can cause many posts.
        entry.explanation += outcome
    entry.has_failed_post |= bool(delivery.failure)
    _save(work, entry, [*(_advice(delivery, channel) if channel else ()), *remarks])
    return entry


def remark_on_cause(work: UnitOfWork, delivery: Delivery, remark: str) -> None:
    if entry := work.journal.get(delivery.journal_entry_id):
        _save(work, entry, [remark])


def _save(work: UnitOfWork, entry: JournalEntry, remarks: Sequence[str]) -> None:
    entry.remarks = list(dict.fromkeys([*entry.remarks, *remarks]))
    work.journal.save(entry)


def _entry_of_its_own(work: UnitOfWork, delivery: Delivery) -> int:
    """Journal a post whose cause, such as a tester's change to a profile, has no entry."""
    entry = journal.new_entry(THE_CLOCK, delivery.title, "no request caused it", Verdict.ERROR)
    journal.publish(work, entry, is_logged=False)
    delivery.journal_entry_id = entry.id
    work.deliveries.save(delivery)
    return entry.id


def _describe(delivery: Delivery) -> str:
    events = []
    if delivery.redirects:
        urls = (shorten(url, MAX_URL_LENGTH) for url in delivery.redirects)
        events.append(f"was redirected to {' and then to '.join(urls)}")
    if delivery.failure:
        events.append(f"failed: {shorten(delivery.failure, _MAX_FAILURE_LENGTH)}")
    return one_line(f"; the {delivery.kind.replace('_', ' ')} {' and '.join(events)}")


def _advice(delivery: Delivery, channel: Channel) -> list[str]:
    # An endpoint is right to turn away a post that a fault has signed wrongly.
    is_turned_away = delivery.answer_status in _TURNED_AWAY and not delivery.has_bad_hash
    remarks = {
        _NO_COOKIES: delivery.kind == RELAY and (delivery.answer_status or delivery.redirects),
        _REDIRECTS: delivery.redirects,
        channel.signature_advice: is_turned_away,
        _RETRIED: delivery.failure and channel.retry,
    }
    return [remark for remark, applies in remarks.items() if remark and applies]
