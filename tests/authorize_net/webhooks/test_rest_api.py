import json
from functools import partial

import pytest

from tests.support.processes import free_port
from tests.support.shop import DAY, InProcess
from tests.support.webhook_shop import is_signed, rest_call

SALES = ["net.authorize.payment.authcapture.created"]
NEW = {"eventTypes": SALES, "url": "http://127.0.0.1:9/hook"}


@pytest.fixture
def rest(shop):
    return partial(rest_call, shop)


def error_of(answer):
    assert answer.json["status"] == answer.status
    return answer.status, answer.json["reason"]


def test_a_reply_is_indented_with_crlf_and_has_no_byte_order_mark(rest):
    answer = rest("GET", "/eventtypes/")
    assert answer.headers["Content-Type"] == "application/json; charset=utf-8"
    assert answer.text.startswith('[\r\n  {\r\n    "name": "net.authorize.')
    assert len(answer.json) == 23
    assert "Access-Control-Allow-Origin" not in answer.headers


def test_a_webhook_is_created_read_changed_in_part_and_deleted(rest):
    made = rest("POST", "/webhooks", NEW | {"name": "My shop_1"}).json
    path = f"/webhooks/{made['webhookId']}"
    assert list(made.items()) == [
        ("_links", {"self": {"href": f"/rest/v1{path}"}}),
        *{"webhookId": made["webhookId"], "name": "My shop_1", "status": "active"}.items(),
        *{"url": NEW["url"], "eventTypes": SALES}.items(),
    ]
    changed = rest("PUT", path, {"status": "inactive"}).json
    assert changed == made | {"status": "inactive"} == rest("GET", path).json
    assert rest("GET", "/webhooks").json == [changed]
    deleted = rest("DELETE", path)
    assert (deleted.status, deleted.data) == (200, b"")
    assert error_of(rest("GET", path)) == (404, "NOT_FOUND")


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ({"eventTypes": SALES}, "MISSING_DATA"),
        ({"url": NEW["url"]}, "MISSING_DATA"),
        (NEW | {"eventTypes": []}, "INVALID_DATA"),
        (NEW | {"eventTypes": ["net.authorize.payment.sale"]}, "INVALID_DATA"),
        (NEW | {"url": "http://127.0.0.1/?wc-api=hook"}, "INVALID_DATA"),
        (NEW | {"url": "ftp://127.0.0.1/"}, "INVALID_DATA"),
        (NEW | {"url": ""}, "INVALID_DATA"),
        (NEW | {"url": "http://0.0.0.0/"}, "INVALID_DATA"),
        (NEW | {"name": "my-shop"}, "INVALID_DATA"),
        (NEW | {"status": "on"}, "INVALID_DATA"),
        (b"{", "INVALID_DATA"),
    ],
)
def test_a_bad_webhook_is_refused_and_not_stored(rest, body, reason):
    assert error_of(rest("POST", "/webhooks", body)) == (400, reason)
    assert rest("GET", "/webhooks").json == []


def test_a_merchant_has_at_most_a_hundred_webhooks(rest):
    assert [rest("POST", "/webhooks", NEW).status for _ in range(101)] == [200] * 100 + [400]


def test_only_the_login_and_transaction_key_get_in(site, shop, rest):
    answers = [site.send("GET", "/rest/v1/webhooks"), rest("GET", "/webhooks", key="wrong")]
    answers.append(rest("GET", "/webhooks", key=shop.account["client_key"]))
    assert "the password is not the transaction key" in shop.last_entry()["explanation"]
    shop.configure(active=False)
    answers.append(rest("GET", "/webhooks"))
    assert set(map(error_of, answers)) == {(401, "AUTHENTICATION_FAILED")}


def test_a_remote_caller_may_name_only_an_allowed_host(site, shop, rest):
    path = f"/webhooks/{rest('POST', '/webhooks', NEW).json['webhookId']}"
    shop.site = InProcess(site.app, peer="203.0.113.9")
    statuses = [rest("POST", "/webhooks", NEW).status, rest("PUT", path, NEW).status]
    shop.site = site
    assert statuses == [400, 400]
    assert "--allow-relay-to" in shop.last_entry()["explanation"]


def test_only_an_inactive_webhook_is_pinged_and_its_handler_may_call_back(shop, rest, receiver):
    path = "/webhooks/" + rest("POST", "/webhooks", NEW | {"url": receiver.url}).json["webhookId"]
    assert error_of(rest("POST", f"{path}/pings")) == (400, "INVALID_DATA")
    rest("PUT", path, {"status": "inactive"})
    receiver.behave = lambda handler: handler.answer(shop.sale().code.encode())
    pinged = rest("POST", f"{path}/pings", [])
    assert (pinged.status, pinged.data, shop.last_delivery()["answer"]) == (200, b"", "1/1")
    assert is_signed(receiver.last, shop.account)
    assert json.loads(receiver.last.body)["payload"]["id"] == "245"
    assert rest("GET", "/notifications").json["notifications"] == []


def test_a_failed_ping_is_a_500_and_is_not_retried(shop, rest):
    nobody = {"url": f"http://127.0.0.1:{free_port()}/", "status": "inactive"}
    made = rest("POST", "/webhooks", NEW | nobody).json
    answer = rest("POST", f"/webhooks/{made['webhookId']}/pings")
    assert error_of(answer) == (500, "PING_FAILED")
    assert answer.json["message"] == "Error occured in connecting to the endpoint"
    assert shop.last_entry()["explanation"].startswith("500: the ping failed")
    assert len(shop.items("/deliveries")) == 1


def test_notifications_are_listed_oldest_first_by_status_date_and_page(shop, rest, listener):
    for _ in range(3):
        shop.sale("9.60"), listener.wait(), shop.advance(DAY + 0.25)
    shop.fault("drop_delivery")
    shop.sale()

    def dates(query=""):
        found = rest("GET", f"/notifications?{query}").json["notifications"]
        return [each["eventDate"][8:] for each in found]

    assert dates() == ["15T18:00:00", "16T18:00:00.25", "17T18:00:00.5", "18T18:00:00.75"]
    assert dates("deliveryStatus=Failed") == dates()[3:]
    assert dates("from_date=2030-01-16&to_date=2030-01-17") == dates()[1:3]
    links = rest("GET", "/notifications?from_date=2030-01-16&to_date=2030-01-17").json["_links"]
    assert links["self"]["href"].endswith("&limit=100&from_date=2030-01-16&to_date=2030-01-17")
    assert dates("limit=3&offset=1") == dates()[3:]
    assert error_of(rest("GET", "/notifications?limit=1001")) == (400, "INVALID_DATA")
    first = rest("GET", "/notifications").json["notifications"][0]
    assert '"authAmount": 9.60,' in rest("GET", f"/notifications/{first['notificationId']}").text


def test_faults_apply_and_an_unknown_path_gets_the_apis_own_error(shop, rest):
    shop.fault("http_error", status=502)
    assert rest("GET", "/webhooks").status == 502
    assert error_of(rest("GET", "/nothing")) == (404, "NOT_FOUND")
