"""The six calls for subscriptions."""

from functools import partial

from gateway.authorize_net.settings import Settings
from gateway.authorize_net.subscriptions import changes
from gateway.authorize_net.subscriptions.records import Status, Subscription
from gateway.authorize_net.subscriptions.repositories import Attempts, Search, Subscriptions
from gateway.authorize_net.subscriptions.schedule import run_date
from gateway.authorize_net.xml import requests
from gateway.authorize_net.xml.calls import (
    SUBSCRIPTIONS,
    CallResult,
    Content,
    call,
    remark_on_paging,
)
from gateway.authorize_net.xml.grammar import Element, Kind, required, word
from gateway.authorize_net.xml.report_content import profile_ids
from gateway.authorize_net.xml.subscriptions import content, elements, remarks
from gateway.authorize_net.xml.subscriptions.elements import PROFILE_IDS, SUBSCRIPTION_ID, TERMS
from gateway.store.unit_of_work import UnitOfWork

_MOST_ATTEMPTS_LISTED = 1000
_FIRST_PAGE = {"limit": 1000, "offset": 1}
_SORT_COLUMNS = {
    "id": "id",
    "name": "name_key",
    "status": "status",
    "createTimeStampUTC": "created_at",
    "lastName": "last_name_key",
    "firstName": "first_name_key",
    "accountNumber": "last_four",
    "amount": "amount_key",
    "pastOccurrences": "next_number_key",
}
_MONTH_COLUMNS = {
    "cardExpiringThisMonth": "expiry_month",
    "subscriptionExpiringThisMonth": "last_month",
}
_NAMED = required(SUBSCRIPTION_ID)
_call = partial(call, needs=(SUBSCRIPTIONS,))


@_call("ARBCreateSubscription", (required(TERMS),), (SUBSCRIPTION_ID, PROFILE_IDS))
def create_subscription(work: UnitOfWork, body: Content) -> CallResult:
    subscription = changes.create(work, content.read_terms(work, body["subscription"]))
    work.remarks += remarks.on_terms(work, body["subscription"])
    reply = {"subscriptionId": subscription.id, "profile": profile_ids(subscription.profile)}
    return CallResult(f"nothing was charged; {_describe(subscription)}", reply)


@_call("ARBUpdateSubscription", (_NAMED, required(TERMS)), (PROFILE_IDS,))
def update_subscription(work: UnitOfWork, body: Content) -> CallResult:
    subscription = changes.find(work, body["subscriptionId"])
    changes.update(work, subscription, content.read_terms(work, body["subscription"]))
    work.remarks += remarks.on_terms(work, body["subscription"])
    return CallResult(
        f"updated; {_describe(subscription)}", {"profile": profile_ids(subscription.profile)}
    )


@_call("ARBCancelSubscription", (_NAMED,))
def cancel_subscription(work: UnitOfWork, body: Content) -> CallResult:
    subscription = changes.find(work, body["subscriptionId"])
    if subscription.status is Status.CANCELED:
        return CallResult(f"subscription {subscription.id} was canceled before", code="I00002")
    changes.cancel(work, subscription)
    return CallResult(_describe(subscription))


@_call(
    "ARBGetSubscriptionStatus",
    (_NAMED,),
    (elements.STATUS_NOTE, elements.STATUS, elements.OBSOLETE_STATUS),
    always_gives={"note": "Status with a capital 'S' is obsolete."},
)
def get_subscription_status(work: UnitOfWork, body: Content) -> CallResult:
    subscription = changes.find(work, body["subscriptionId"])
    repeats = Settings.of(work.merchant).obsolete_status_element
    beyond_schema: Content = {"Status": subscription.status} if repeats else {"note": None}
    return CallResult(_describe(subscription), {"status": subscription.status, **beyond_schema})


@_call(
    "ARBGetSubscription",
    (_NAMED, Element("includeTransactions", Kind.BOOLEAN)),
    (elements.SUBSCRIPTION,),
)
def get_subscription(work: UnitOfWork, body: Content) -> CallResult:
    subscription, attempts = changes.find(work, body["subscriptionId"]), []
    if body.get("includeTransactions"):
        attempts = work.open(Attempts).latest_of(subscription, _MOST_ATTEMPTS_LISTED)
    shown = content.whole(work, subscription, attempts)
    is_left_out = subscription.past_occurrences and not body.get("includeTransactions")
    unlisted = "; listing its payments needs includeTransactions" if is_left_out else ""
    return CallResult(_describe(subscription) + unlisted, {"subscription": shown})


@_call(
    "ARBGetSubscriptionList",
    (
        required(word("searchType", elements.SEARCH_TYPES)),
        requests.sorting(" ".join(_SORT_COLUMNS)),
        requests.PAGING,
    ),
    elements.SUBSCRIPTION_LIST,
)
def get_subscription_list(work: UnitOfWork, body: Content) -> CallResult:
    kind, paging = body["searchType"], body.get("paging", _FIRST_PAGE)
    sorting, today = body.get("sorting", {}), work.merchant.local(work.now).date()
    page, total = work.open(Subscriptions).numbered_page(
        Search(kind != "subscriptionInactive", _MONTH_COLUMNS.get(kind, ""), today),
        sort=_SORT_COLUMNS[sorting.get("orderBy", "id")],
        descending=sorting.get("orderDescending", False),
        size=paging["limit"],
        number=paging["offset"],
    )
    listed = [content.summary(each, work.merchant.settings.currency) for each in page]
    remark_on_paging(work, body, len(page), total)
    reply = {"totalNumInResultSet": total, "subscriptionDetails": listed or None}
    explanation = f"page {paging['offset']} has {len(page)} of the {total} that match"
    return CallResult(explanation, reply, "I00001" if page else "I00004")


CALLS = (
    create_subscription,
    update_subscription,
    cancel_subscription,
    get_subscription_status,
    get_subscription,
    get_subscription_list,
)


def _describe(subscription: Subscription) -> str:
    state = f"subscription {subscription.id} is {subscription.status}"
    if subscription.status is Status.ACTIVE and subscription.next_payment_at:
        day = run_date(subscription.next_payment_at)
        return f"{state}, and payment {subscription.next_number} is in the run of {day}"
    return state
