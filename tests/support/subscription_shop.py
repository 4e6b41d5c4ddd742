"""A merchant's side of the calls for subscriptions."""

import itertools

from tests.support.api_shop import card
from tests.support.profile_shop import ProfileShop

NAMES = {"firstName": "Ada", "lastName": "Tester"}
START = "2030-01-31"  # A test's merchant begins on the morning of 15 January.
_ORDER = "name paymentSchedule amount trialAmount payment order customer billTo shipTo profile"

_numbers = itertools.count(1)


def schedule(length=1, unit="months", start=START, total=9999, trial=None):
    parts = {"interval": length and {"length": length, "unit": unit}, "startDate": start}
    parts |= {"totalOccurrences": total, "trialOccurrences": trial}
    return {name: value for name, value in parts.items() if value is not None}


def in_order(terms):
    """None leaves an element out."""
    return {name: terms[name] for name in _ORDER.split() if terms.get(name) is not None}


class SubscriptionShop(ProfileShop):
    def try_to_subscribe(self, **terms):
        usual = {
            "paymentSchedule": schedule(),
            "amount": "10.00",
            "payment": card(),
            "billTo": NAMES,
        }
        usual["order"] = {"invoiceNumber": f"S{next(_numbers)}"}
        return self.call("ARBCreateSubscription", subscription=in_order(usual | terms))

    def subscribe(self, **terms):
        reply = self.try_to_subscribe(**terms)
        assert reply.code == "I00001", self.shop.last_entry()["explanation"]
        return reply["subscriptionId"]

    def change(self, subscription, **terms):
        return self.call(
            "ARBUpdateSubscription", subscriptionId=subscription, subscription=in_order(terms)
        )

    def cancel(self, subscription):
        return self.call("ARBCancelSubscription", subscriptionId=subscription)

    def read(self, subscription):
        content = {"subscriptionId": subscription, "includeTransactions": True}
        return self.call("ARBGetSubscription", **content)["subscription"]

    def state(self, subscription):
        return self.call("ARBGetSubscriptionStatus", subscriptionId=subscription)["status"]

    def attempts(self, subscription):
        """Oldest first, each as its date, payment number and outcome."""
        listed = self.shop.items(f"/subscriptions/{subscription}/payments")[::-1]
        return [(each["created_at"][:10], each["number"], each["outcome"]) for each in listed]

    def go_to(self, day):
        self.shop.set_clock(f"{day}T20:00:00Z")


def codes_of(reply):
    return [each["code"] for each in reply["messages"]["message"]]
