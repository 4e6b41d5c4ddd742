import hmac

import pytest

from tests.support.shop import DAY, HOUR
from tests.support.webhook_shop import Listener, is_signed, rest_call

VOIDS = ["net.authorize.payment.void.created"]


def failing(receiver, status=503):
    receiver.behave = lambda handler: handler.answer(status=status, Location=receiver.url)


def listed(shop):
    [entry] = rest_call(shop, "GET", "/notifications").json["notifications"]
    return rest_call(shop, "GET", f"/notifications/{entry['notificationId']}").json


def test_the_signature_key_is_used_as_text(site, receiver):
    key = "0123456789ABCDEF" * 8
    recorded = hmac.new(key.encode(), b'{"notificationId":"1"}', "sha512").hexdigest().upper()
    assert recorded.startswith("E38BAEB640275CD179A4BE1D")  # So `is_signed` checks the right thing.
    shop = site.new_shop({"signature_key": key})
    listener = Listener(shop, receiver)
    shop.sale()
    listener.wait()
    assert is_signed(receiver.last, shop.account)


def test_only_active_webhooks_that_subscribe_are_told(shop, receiver):
    Listener(shop, receiver, status="inactive")
    listener = Listener(shop, receiver, event_types=VOIDS)
    shop.void(shop.sale().id)
    assert [each["webhookId"] for each in listener.notifications()] == [listener.id]


def test_an_account_without_a_signature_key_is_told_nothing_and_the_journal_says_so(
    shop, api, listener
):
    shop.control("PATCH", "", {"signature_key": ""})
    for act in (shop.sale, api.store):
        act()
        assert shop.remarks().count("no signature key") == 1
    assert shop.items("/deliveries") == []
    assert shop.call("POST", f"/webhooks/{listener.id}/ping").status == 409


@pytest.mark.parametrize("status", [204, 302, 500])
def test_only_a_200_counts(shop, listener, receiver, status):
    failing(receiver, status)
    shop.sale()
    assert len(listener.heard()) == 1
    assert listed(shop)["deliveryStatus"] == "RetryPending"


def test_the_same_bytes_are_retried_ten_times_by_the_merchants_clock(shop, listener, receiver):
    failing(receiver)
    shop.sale()
    listener.heard()
    for seconds in [180] * 3 + [8 * HOUR] * 3 + [48 * HOUR] * 4:
        shop.advance(seconds - 1)
        assert listener.heard() == []
        shop.advance(1)
        assert len(listener.heard()) == 1
    assert len({each.body for each in receiver.requests}) == 1
    assert shop.items("/webhooks")[0]["status"] == "inactive"
    assert "its webhook is inactive" in shop.last_delivery()["failure"]

    entry = listed(shop)
    logs = entry["retryLog"]["logs"]
    assert entry["deliveryStatus"] == "Failed"
    assert [f"{each['retryStage']}.{each['retryCountInStage']}" for each in logs] == (
        ["1.1", "1.2", "1.3", "2.1", "2.2", "2.3", "3.1", "3.2", "3.3", "3.4"]
    )
    assert (logs[0]["statusCode"], logs[0]["retryDate"]) == (503, "2030-01-15T18:03:00")
    assert all(each["message"].endswith(f" {shop.last_delivery()['url']}") for each in logs)


def test_one_long_move_makes_every_retry_that_it_passes(shop, listener, receiver):
    failing(receiver)
    shop.sale()
    listener.heard()
    shop.advance(2 * DAY)
    assert len(listener.heard()) == 6


def test_a_webhook_that_fails_early_in_a_long_move_hears_nothing_later(shop, listener, receiver):
    payment = {"card_number": "4111111111111111"}
    shop.control("POST", "/subscriptions", {"amount": "5.00", "payment": payment})
    listener.heard()
    failing(receiver)
    shop.advance(365 * DAY)
    assert len({each["notificationId"] for each in listener.notifications()}) == 1


def test_a_resend_goes_to_the_corrected_url(shop, listener, receiver):
    shop.sale()
    listener.heard()
    shop.control("PATCH", f"/webhooks/{listener.id}", {"url": f"{receiver.url}/right"})
    shop.control("POST", f"/deliveries/{shop.last_delivery()['id']}/resend")
    assert receiver.last.path == "/relay/right"


def test_a_retry_goes_to_a_corrected_url_and_then_stops(shop, listener, receiver):
    failing(receiver)
    shop.sale()
    listener.heard()
    receiver.behave = lambda handler: handler.answer()
    shop.control("PATCH", f"/webhooks/{listener.id}", {"url": f"{receiver.url}/right"})
    shop.advance(30 * DAY)
    assert (len(listener.heard()), receiver.last.path) == (1, "/relay/right")
    assert listed(shop)["deliveryStatus"] == "Delivered"


@pytest.mark.parametrize(("method", "body"), [("DELETE", None), ("PATCH", {"status": "inactive"})])
def test_a_deleted_or_inactive_webhook_gets_no_more_retries(shop, listener, receiver, method, body):
    failing(receiver)
    shop.sale()
    listener.heard()
    shop.control(method, f"/webhooks/{listener.id}", body)
    shop.advance(DAY), shop.sale()
    assert listener.heard() == []
    assert (listed(shop)["deliveryStatus"], "retryLog" in listed(shop)) == ("Failed", False)


def test_faults_drop_and_duplicate_a_notification_and_a_resend_repeats_it(shop, listener):
    shop.fault("drop_delivery", match={"amount": "1.00"})
    shop.fault("duplicate_delivery")
    shop.sale("1.00")
    dropped = shop.last_delivery()
    shop.sale("2.00")
    first, second = listener.notifications()
    assert first == second
    shop.control("POST", f"/deliveries/{dropped['id']}/resend")
    assert [str(each["authAmount"]) for _, each in listener.heard()] == ["1.00"]


def test_a_reset_removes_webhooks_but_those_of_the_config_file(new_site, tmp_path, receiver):
    config = tmp_path / "shop.toml"
    entry = '[[merchants]]\nlogin = "shop"\n[[merchants.webhooks]]\nurl = "{}"\nname = "{}"\n'
    for name in ("first", "first", "second"):  # A restart adds none, and takes up a change.
        config.write_text(entry.format(receiver.url, name))
        site = new_site(config_file=config)
    site.control("POST", "/merchants/shop/webhooks", {"url": receiver.url})
    assert len(site.control("GET", "/merchants/shop/webhooks")["items"]) == 2
    site.control("POST", "/merchants/shop/reset")
    [kept] = site.control("GET", "/merchants/shop/webhooks")["items"]
    assert (kept["name"], len(kept["event_types"])) == ("second", 23)


def test_the_page_adds_pings_edits_and_deletes_a_webhook(shop, console, receiver):
    form = console.open("webhooks").follow("Add Endpoint")
    refused = form.press("Save", url=f"{receiver.url}?a=1", name="My-shop", event_types=False)
    assert refused.status == 422
    assert all(each in refused.content for each in ("query string", "only letters", "one event"))
    page = refused.press("Save", url=receiver.url, name="My shop", event_types=VOIDS)

    delivery = page.press("Ping")
    assert is_signed(receiver.last, shop.account)
    assert receiver.last.headers["X-ANET-Signature"] in delivery.text("signature")
    assert receiver.last.body.decode() in delivery.content
    assert "signature key is used as text" in delivery.content

    page = page.follow("My shop").press("Save", status="inactive")
    assert [(each["status"], each["event_types"]) for each in shop.items("/webhooks")] == [
        ("inactive", VOIDS)
    ]
    assert "No webhooks yet" in page.press("Delete").content


def test_the_pages_say_when_a_retry_is_due_and_stop_counting_once_it_arrives(
    shop, console, listener, receiver
):
    failing(receiver)
    shop.sale()
    listener.heard()
    first = shop.items("/deliveries?status=failed")[0]["id"]
    assert "Due 15-Jan-2030 10:03:00 AM" in console.open(f"deliveries/{first}").text("attempts")
    assert shop.last_delivery()["retry_at"].startswith("2030-01-15T18:03:00")
    shop.advance(7 * 60)
    listener.heard()
    assert console.open("deliveries").text("count-deliveries") == "1"

    receiver.behave = lambda handler: handler.answer()
    shop.advance(HOUR)
    listener.heard()
    page = console.open(f"deliveries/{first}")
    times = [each["text"].split()[1] for each in page.all("time")]
    assert times == ["10:00:00", "10:03:00", "10:06:00", "10:09:00"]
    assert "count-deliveries" not in page.elements
