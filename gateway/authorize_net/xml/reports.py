"""The calls that look up transactions and batches."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial

from gateway.authorize_net import mistaken_ids
from gateway.authorize_net.messages import CallError, invalid_field
from gateway.authorize_net.profiles import lookups
from gateway.authorize_net.profiles.records import PaymentProfile
from gateway.authorize_net.requests import parsers
from gateway.authorize_net.transactions.capture_and_void import find_payment
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.authorize_net.xml import report_content, requests, responses
from gateway.authorize_net.xml.calls import (
    PROFILES,
    REPORTS,
    CallResult,
    Content,
    call,
    remark_on_paging,
)
from gateway.authorize_net.xml.grammar import required
from gateway.authorize_net.xml.profiles.elements import CUSTOMER_ID, PAYMENT_ID
from gateway.ledger.payments import Payment
from gateway.ledger.rules import RuleViolation
from gateway.ledger.settlement import BatchStatus
from gateway.store.search import Criteria
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import EARLIEST, LATEST

_LONGEST_RANGE = timedelta(days=31)
_FIRST_PAGE = {"limit": 1000, "offset": 1}

_report = partial(call, needs=(REPORTS,))


def named_payment(work: UnitOfWork, body: Content) -> Payment:
    """Find the payment that a call's `transId` names. Raises `CallError`."""
    try:
        return find_payment(work, body["transId"], "transId")
    except RuleViolation as unknown:
        raise CallError("E00040", str(unknown)) from None


@_report(
    "getTransactionDetails", (required(requests.TRANSACTION_ID),), responses.TRANSACTION_DETAILS
)
def get_transaction_details(work: UnitOfWork, body: Content) -> CallResult:
    payment = named_payment(work, body)
    content = report_content.details(work.merchant, payment, work.batches.get(payment.batch_id))
    explanation = f"transaction {payment.id} is {content['transactionStatus']}"
    reply = {"transaction": content, "transrefId": PaymentDetails(payment).user_ref}
    return CallResult(explanation, reply, payment_id=payment.id)


@_report(
    "getUnsettledTransactionList",
    (requests.UNSETTLED_STATUS, *requests.SORTING_AND_PAGING),
    responses.TRANSACTION_LIST,
)
def get_unsettled_transaction_list(work: UnitOfWork, body: Content) -> CallResult:
    only_held = body.get("status") == "pendingApproval"
    criteria = partial(Criteria, unsettled=not only_held, under_review=only_held)
    return _list(work, body, criteria, work.payments.count(criteria()))


@_report(
    "getTransactionList",
    (requests.BATCH_ID, *requests.SORTING_AND_PAGING),
    responses.TRANSACTION_LIST,
)
def get_transaction_list(work: UnitOfWork, body: Content) -> CallResult:
    batch = work.batches.get(parsers.id_or_zero(body.get("batchId", "0")))
    if batch is None:
        return CallResult(_why_no_batch(work, body), {"totalNumInResultSet": 0}, "I00004")
    return _list(work, body, partial(Criteria, batch_id=batch.id), batch.size)


@call(
    "getTransactionListForCustomer",
    (required(CUSTOMER_ID), PAYMENT_ID, *requests.SORTING_AND_PAGING),
    responses.TRANSACTION_LIST,
    needs=(REPORTS, PROFILES),
    answers_as="getTransactionList",
)
def get_transaction_list_for_customer(work: UnitOfWork, body: Content) -> CallResult:
    customer = lookups.customer(work, body["customerProfileId"])
    criteria = partial(Criteria, customer_profile_id=str(customer.public_id))
    if sent_id := body.get("customerPaymentProfileId"):
        paying = lookups.child(work, PaymentProfile, customer, sent_id)
        criteria = partial(criteria, payment_profile_id=str(paying.public_id))
    return _list(work, body, criteria, work.payments.count(criteria()))


@_report("getSettledBatchList", requests.BATCH_DATES, (responses.BATCH_LIST,))
def get_settled_batch_list(work: UnitOfWork, body: Content) -> CallResult:
    if "firstSettlementDate" in body and "lastSettlementDate" not in body:
        raise invalid_field("lastSettlementDate", "firstSettlementDate needs a lastSettlementDate")
    last = _moment(work, body, "lastSettlementDate") or work.now
    first = _moment(work, body, "firstSettlementDate") or last - timedelta(hours=24)
    span = f"from {first:%Y-%m-%d %H:%M:%S%z} to {last:%Y-%m-%d %H:%M:%S%z}"
    if "firstSettlementDate" not in body:
        span += " (24 hours, since there is no firstSettlementDate)"
    if not timedelta(0) <= last - first <= _LONGEST_RANGE:
        text = f"The date range must run forwards, for at most {_LONGEST_RANGE.days} days."
        raise CallError("E00013", f"the range runs {span}, by the merchant's clock", text)
    # Reports give whole seconds, and a time that was copied from one must still find its batch.
    found = work.batches.settled_between(first, last.replace(microsecond=999_999))
    if not found:
        return CallResult(f"no batch settled {span}, by the merchant's clock", code="I00004")
    with_statistics = body.get("includeStatistics", False)
    listed = [
        report_content.batch(work.merchant, each, with_statistics=with_statistics) for each in found
    ]
    # The audit reads this explanation, since the journal may cut a long reply.
    failed = [f"batch {each.id} failed" for each in found if each.status is BatchStatus.FAILED]
    no_totals = [] if with_statistics else ["their totals need includeStatistics"]
    explanation = "; ".join([f"found {len(found)} that settled {span}", *no_totals, *failed])
    return CallResult(explanation, {"batchList": listed})


@_report("getBatchStatistics", (required(requests.BATCH_ID),), (responses.BATCH,))
def get_batch_statistics(work: UnitOfWork, body: Content) -> CallResult:
    batch = work.batches.get(parsers.id_or_zero(body["batchId"]))
    if batch is None:
        return CallResult(_why_no_batch(work, body), code="I00004")
    content = report_content.batch(work.merchant, batch, with_statistics=True)
    return CallResult(f"batch {batch.id} has {batch.size} in it", {"batch": content})


CALLS = (
    get_transaction_details,
    get_unsettled_transaction_list,
    get_transaction_list,
    get_transaction_list_for_customer,
    get_settled_batch_list,
    get_batch_statistics,
)


def _list(
    work: UnitOfWork, body: Content, criteria: Callable[..., Criteria], total: int
) -> CallResult:
    """Answer with one page of transactions."""
    sorting = body.get("sorting", {})
    ascending = not sorting.get("orderDescending", True)
    # The ids that we issue rise with time, and sorting by them is quicker.
    needs_times = sorting.get("orderBy") == "submitTimeUTC" and work.payments.has_imported()
    paging = body.get("paging", _FIRST_PAGE)
    found = work.payments.numbered_page(
        criteria(sort="time" if needs_times else "id", ascending=ascending),
        size=paging["limit"],
        number=paging["offset"],
    )
    listed = [report_content.summary(work.merchant, payment) for payment in found]
    remark_on_paging(work, body, len(found), total)
    content = {"transactions": listed or None, "totalNumInResultSet": total}
    explanation = f"page {paging['offset']} has {len(found)} of the {total} that match"
    return CallResult(explanation, content, "I00001" if found else "I00004")


def _why_no_batch(work: UnitOfWork, body: Content) -> str:
    if "batchId" not in body:
        return "batchId is missing; getUnsettledTransactionList lists what is in no batch yet"
    return f"batchId names no batch{mistaken_ids.what_it_is(work, body['batchId'])}"


def _moment(work: UnitOfWork, body: Content, name: str) -> datetime | None:
    """Read a date-time element. One without a zone is the merchant's local time."""
    moment: datetime | None = body.get(name)
    if moment is None:
        return None
    moment = moment if moment.tzinfo else moment.replace(tzinfo=work.merchant.settings.time_zone)
    if not EARLIEST <= moment <= LATEST:
        raise invalid_field(name, f"{name} must be from {EARLIEST.year} to {LATEST.year}")
    return moment
