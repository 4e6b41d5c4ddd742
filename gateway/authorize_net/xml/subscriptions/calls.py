"""The six calls for subscriptions."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

from gateway.authorize_net.settings import Settings
from gateway.authorize_net.subscriptions import changes
from gateway.authorize_net.subscriptions.records import Status, Subscription
from gateway.authorize_net.subscriptions.repositories import Attempts, Subscriptions
from gateway.authorize_net.subscriptions.schedule import run_date
from gateway.authorize_net.xml import requests
from gateway.authorize_net.xml.calls import SUBSCRIPTIONS, CallResult, Content, call
from gateway.authorize_net.xml.grammar import Element, Kind, required, word
from gateway.authorize_net.xml.report_content import profile_ids
from gateway.authorize_net.xml.subscriptions import content, elements
from gateway.authorize_net.xml.subscriptions.elements import PROFILE_IDS, SUBSCRIPTION_ID, TERMS
from gateway.store.unit_of_work import UnitOfWork

_MOST_ATTEMPTS_LISTED = 1000
_FIRST_PAGE = {"limit": 1000, "offset": 1}
_SORT_KEYS: dict[str, Callable[[Subscription], Any]] = {
    "id": lambda each: each.id,
    "name": lambda each: (each.name or "").casefold(),
    "status": lambda each: each.status,
    "createTimeStampUTC": lambda each: each.created_at,
    "lastName": lambda each: (each.last_name or "").casefold(),
    "firstName": lambda each: (each.first_name or "").casefold(),
    "accountNumber": lambda each: each.instrument.last_four,
    "amount": lambda each: each.amount,
    "pastOccurrences": lambda each: each.past_occurrences,
}
_NAMED = required(SUBSCRIPTION_ID)
_call = partial(call, needs=(SUBSCRIPTIONS,))


@_call("ARBCreateSubscription", (required(TERMS),), (SUBSCRIPTION_ID, PROFILE_IDS))
def create_subscription(work: UnitOfWork, body: Content) -> CallResult:
    subscription = changes.create(work, content.read_terms(work, body["subscription"]))
    reply = {"subscriptionId": subscription.id, "profile": profile_ids(subscription.profile)}
    return CallResult(f"nothing was charged; {_describe(subscription)}", reply)


@_call("ARBUpdateSubscription", (_NAMED, required(TERMS)), (PROFILE_IDS,))
def update_subscription(work: UnitOfWork, body: Content) -> CallResult:
    subscription = changes.find(work, body["subscriptionId"])
    changes.update(work, subscription, content.read_terms(work, body["subscription"]))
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
    return CallResult(_describe(subscription), {"subscription": shown})


@_call(
    "ARBGetSubscriptionList",
    (
        required(word("searchType", elements.SEARCH_TYPES)),
        requests.sorting(" ".join(_SORT_KEYS)),
        requests.PAGING,
    ),
    elements.SUBSCRIPTION_LIST,
)
def get_subscription_list(work: UnitOfWork, body: Content) -> CallResult:
    month = work.merchant.local(work.now).date().replace(day=1)
    everything = list(work.open(Subscriptions).newest_first())[::-1]
    found = [each for each in everything if _matches(each, body["searchType"], month)]
    if sorting := body.get("sorting"):
        found.sort(key=_SORT_KEYS[sorting["orderBy"]], reverse=sorting["orderDescending"])
    paging = body.get("paging", _FIRST_PAGE)
    page = found[paging["limit"] * (paging["offset"] - 1) :][: paging["limit"]]
    listed = [content.summary(each, work.merchant.settings.currency) for each in page]
    reply = {"totalNumInResultSet": len(found), "subscriptionDetails": listed or None}
    explanation = f"page {paging['offset']} has {len(page)} of the {len(found)} that match"
    return CallResult(explanation, reply, "I00001" if page else "I00004")


CALLS = (
    create_subscription,
    update_subscription,
    cancel_subscription,
    get_subscription_status,
    get_subscription,
    get_subscription_list,
)


def _matches(subscription: Subscription, search_type: str, month: date) -> bool:
    is_active = subscription.status is Status.ACTIVE
    if search_type == "cardExpiringThisMonth":
        return is_active and subscription.instrument.expiry == month
    if search_type == "subscriptionExpiringThisMonth":
        last = subscription.schedule.last_date
        return is_active and last is not None and last.replace(day=1) == month
    return is_active == (search_type == "subscriptionActive")


def _describe(subscription: Subscription) -> str:
    state = f"subscription {subscription.id} is {subscription.status}"
    if subscription.status is Status.ACTIVE and subscription.next_payment_at:
        day = run_date(subscription.next_payment_at)
        return f"{state}, and payment {subscription.next_number} is in the run of {day}"
    return state
