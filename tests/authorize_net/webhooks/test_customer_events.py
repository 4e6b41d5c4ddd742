from decimal import Decimal

from tests.support.api_shop import card
from tests.support.profile_shop import paying_with
from tests.support.shop import MASTERCARD
from tests.support.subscription_shop import schedule


def test_a_new_profile_is_told_and_then_each_of_its_payment_profiles(shop, api, listener):
    identity = {"merchantCustomerId": "C7", "description": "Ada", "email": "ada@example.test"}
    stored = api.stored(api.create({"customerType": "business"} | paying_with(), identity=identity))
    assert listener.heard() == [
        (
            "created",
            {
                "paymentProfiles": [{"customerType": "business", "id": stored.payment}],
                **{"merchantCustomerId": "C7", "description": "Ada"},
                **{"entityName": "customerProfile", "id": stored.customer},
            },
        ),
        (
            "paymentProfile.created",
            {
                **{"customerProfileId": int(stored.customer), "customerType": "business"},
                **{"entityName": "customerPaymentProfile", "id": stored.payment},
            },
        ),
    ]
    assert shop.last_delivery()["journal_entry_id"] == shop.last_entry()["id"]


def test_each_change_to_a_profile_is_told_and_a_deletion_not_for_its_parts(api, listener):
    stored = api.store()
    api.add_payment(stored.customer, paying_with(MASTERCARD))
    api.update_payment(stored, paying_with(zip="1"))
    api.add_address(stored.customer, {"city": "Oslo"})
    api.call("updateCustomerProfile", profile={"email": "a@b.test", "customerProfileId": stored[0]})
    assert listener.names()[2:] == [
        *("paymentProfile.created", "paymentProfile.updated", "updated", "updated")
    ]
    api.call("deleteCustomerPaymentProfile", **stored.ids)
    api.call("deleteCustomerProfile", customerProfileId=stored.customer)
    of_payment = {"entityName": "customerPaymentProfile", "id": stored.payment}
    assert listener.heard() == [
        ("paymentProfile.deleted", {"customerProfileId": int(stored.customer), **of_payment}),
        ("deleted", {"entityName": "customerProfile", "id": stored.customer}),
    ]


def test_a_refused_change_fires_nothing(api, listener):
    api.create(paying_with(), paying_with())
    assert listener.heard() == []


def test_the_merchant_interface_and_the_control_api_fire_events_too(shop, console, listener):
    console.open("new-profile").press("Save", email="ada@example.test")
    shop.control("DELETE", f"/profiles/{shop.items('/profiles')[0]['id']}")
    assert listener.names() == ["created", "deleted"]


def test_the_three_calls_for_a_subscription_are_told(api, listener):
    made = api.subscribe(name="Tea")
    api.change(made, amount="12.5")
    api.cancel(made), api.cancel(made)
    heard = listener.heard()
    assert [event for event, _ in heard] == [
        *("created", "paymentProfile.created"),
        *("subscription.created", "subscription.updated", "subscription.cancelled"),
    ]
    ids = [int(payload["id"]) for _, payload in heard[:2]]
    assert heard[-1][1] == {
        **{"name": "Tea", "amount": Decimal("12.50"), "status": "canceled"},
        "profile": {"customerProfileId": ids[0], "customerPaymentProfileId": ids[1]},
        **{"entityName": "subscription", "id": made},
    }


def test_one_move_of_the_clock_tells_a_subscriptions_whole_life_in_order(api, listener):
    api.subscribe(paymentSchedule=schedule(total=3))
    listener.heard()
    api.go_to("2030-06-01")
    told = listener.notifications()
    assert [(each["eventDate"][:10], each["eventType"].split(".", 3)[3]) for each in told] == [
        ("2030-01-31", "authcapture.created"),
        ("2030-02-28", "authcapture.created"),
        ("2030-02-28", "subscription.expiring"),
        ("2030-03-31", "authcapture.created"),
        ("2030-03-31", "subscription.expired"),
    ]


def test_a_failed_payment_is_told_before_the_suspension_and_the_termination(shop, api, listener):
    api.subscribe(payment=card(shop.card("1.00")["number"]))
    listener.heard()
    api.go_to("2030-06-01")
    assert [(event, each["status"]) for event, each in listener.heard()] == [
        ("subscription.failed", "suspended"),
        ("subscription.suspended", "suspended"),
        ("subscription.terminated", "terminated"),
    ]
    assert "never approved in part" in shop.items("/journal")[1]["explanation"]
