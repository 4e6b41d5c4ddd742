import uuid

import pytest

from tests.support.catalog import DECLARATIONS
from tests.support.shop import VISA


def assert_problem(answer, status, field=None):
    assert (answer.status, answer.json["status"]) == (status, status)
    assert answer.headers["Content-Type"] == "application/problem+json"
    if field is not None:
        assert [error["field"] for error in answer.json["errors"]] == [field]


def test_a_new_merchant_gets_credentials_in_the_vendors_format(site):
    answer = site.send("POST", "/control/v1/merchants")
    account = answer.json
    assert (answer.status, uuid.UUID(account["id"]).version) == (201, 4)
    assert (len(account["transaction_key"]), len(account["signature_key"])) == (16, 128)
    assert site.control("GET", f"/merchants/{account['login']}") == account


def test_a_merchant_can_keep_its_own_credentials_but_not_take_anothers_login(site):
    own = {"login": "legacy-shop", "transaction_key": "key", "md5_secret": ""}
    shop = site.new_shop(own)
    assert own.items() <= shop.account.items()
    assert_problem(site.call("POST", "/merchants", own), 409, "login")


def test_a_replaced_key_stops_working(shop):
    shop.control("PATCH", "", {"transaction_key": "NewKey"})
    assert (shop.sale().code, shop.sale(tran_key="NewKey").code) == ("3/103", "1/1")


def test_every_setting_can_be_read_and_written_back(shop):
    settings = shop.control("GET", "/settings")
    assert set(settings) == set(DECLARATIONS)
    assert shop.configure(**settings) == settings


def test_settings_are_taken_as_people_type_them(shop):
    changed = shop.configure(era=2019, test_mode="yes", duplicate_window="30", max_amount=19.9)
    assert (changed["era"], changed["test_mode"]) == ("2019", True)
    assert (changed["duplicate_window"], changed["max_amount"]) == (30, "19.90")


@pytest.mark.parametrize(
    ("method", "path", "body", "field"),
    [
        ("PATCH", "/settings", {"era": "2020"}, "era"),
        ("PATCH", "/settings", {"delimiter": ""}, "delimiter"),
        (
            "PATCH",
            "/settings",
            {"amount_lower_limit": 5, "amount_upper_limit": 4},
            "amount_upper_limit",
        ),
        ("PATCH", "/settings", {"time_zone": "../../etc/passwd"}, "time_zone"),
        ("PATCH", "/settings", {"cutoff_time": "25:00"}, "cutoff_time"),
        ("PATCH", "/settings", {"duplicate_window": 1.5}, "duplicate_window"),
        ("PATCH", "/settings", {"relay_url": "shop.test"}, "relay_url"),
        ("PATCH", "/settings", {"avs_reject": ["N", "Q"]}, "avs_reject.1"),
        ("PATCH", "/settings", {"delimiter": "\ud800"}, "delimiter"),
        ("PATCH", "/settings", {"test_mode": None}, "test_mode"),
        ("PATCH", "/settings", {"test_mode": []}, "test_mode"),
        ("PATCH", "/settings", [1], ""),
        ("PATCH", "", {"signature_key": "abc"}, "signature_key"),
        ("POST", "/cards", {}, "balance"),
        ("POST", "/cards", {"balance": "-1"}, "balance"),
        ("POST", "/cards", {"balance": "1.005"}, "balance"),
        ("POST", "/cards", {"balance": "1", "number": "4111"}, "number"),
        ("POST", "/cards", {"balance": "1", "number": VISA, "brand": "jcb"}, "brand"),
        ("POST", "/clock", {}, ""),
        ("POST", "/clock", {"set": "noon"}, "set"),
        ("POST", "/clock", {"advance_seconds": float("nan")}, "advance_seconds"),
        ("GET", "/journal?limit=0", None, "limit"),
        ("GET", "/journal?before=" + "9" * 40, None, "before"),
        ("GET", "/transactions?status=paid", None, "status"),
    ],
)
def test_an_invalid_value_is_a_problem_that_names_its_field(shop, method, path, body, field):
    assert_problem(shop.call(method, path, body), 422, field)


def test_a_misspelt_setting_changes_nothing_and_gets_the_nearest_name(shop):
    answer = shop.call("PATCH", "/settings", {"test_mode": True, "allow_partial": True})
    assert "Did you mean allow_partial_auth?" in answer.json["detail"]
    assert shop.control("GET", "/settings")["test_mode"] is False


@pytest.mark.parametrize("move", [{"advance_seconds": 1e30}, {"set": "9999-12-31T23:00:00-05:00"}])
def test_the_clock_stays_within_the_calendar(shop, move):
    assert_problem(shop.call("POST", "/clock", move), 409, next(iter(move)))


@pytest.mark.parametrize(
    ("body", "status"),
    [(b"{", 400), (b"\xff\xfe\xfd", 400), (b"[" * 100_000, 400), (b" " * (1024 * 1024 + 9), 413)],
    ids=["broken", "binary", "deep", "large"],
)
def test_a_body_that_is_not_json_is_a_problem(site, body, status):
    assert_problem(site.send("POST", "/control/v1/merchants", body), status)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_json_saved_on_windows_is_read(site, shop, encoding):
    body = '{"balance": "5"}\r\n'.encode(encoding)
    assert site.send("POST", f"/control/v1/merchants/{shop.login}/cards", body).status == 201


@pytest.mark.parametrize(
    "path", ["/cards/1", "/transactions/x", "/split-tenders/" + "9" * 19, "/no"]
)
def test_what_the_merchant_does_not_have_is_not_found(shop, path):
    assert_problem(shop.call("GET", path), 404)


def test_an_unknown_merchant_or_method_is_a_problem_too(site):
    assert_problem(site.call("GET", "/merchants/nobody/settings"), 404)
    assert_problem(site.call("PUT", "/merchants"), 405)


def test_only_a_number_that_the_emulator_issued_is_shown(shop):
    issued, own = shop.card("1", brand="MasterCard"), shop.card("2", number="4111 1111 1111 1111")
    assert (issued["brand"], issued["number"][:2]) == ("mastercard", "51")
    assert ("number" in own, own["last_four"]) == (False, "1111")
    assert_problem(shop.call("POST", "/cards", {"balance": "3", "number": VISA}), 409, "number")


def test_a_card_can_be_topped_up(shop):
    card = shop.card("1.50")
    assert shop.control("POST", f"/cards/{card['id']}/top-up", {"amount": 2})["balance"] == "3.50"


def test_lists_are_paged_newest_first_and_keep_their_filter(site, shop):
    ids = [shop.authorize().id for _ in range(5)]
    shop.sale()
    seen, link = [], f"/control/v1/merchants/{shop.login}/transactions?limit=2&status=authorized"
    while link:
        page = site.send("GET", link).json
        seen.append([item["id"] for item in page["items"]])
        link = page["next"]
    assert seen == [ids[:2:-1], ids[2:0:-1], ids[:1]]


def test_a_connection_outlives_a_call_whose_body_was_not_needed(live_shop):
    for _ in range(100):
        assert live_shop.call("POST", "/settle", {"unused": "x" * 20_000}).status == 200
