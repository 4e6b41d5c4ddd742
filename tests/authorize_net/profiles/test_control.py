"""Profiles in the control API, the client and the config file."""

import pytest

from gateway.errors import StartupError
from gateway.testing import Server
from tests.support.profile_shop import ProfileShop, Stored
from tests.support.shop import MASTERCARD, VISA, Shop

LEGACY = {
    "id": 1234,
    "email": "Ada@example.test",
    "payment_profiles": [{"id": "77", "card_number": VISA, "bill_to": {"last_name": "Tester"}}],
    "addresses": [{"id": 88, "city": "Oslo"}],
}
FILE = f"""
[[merchants]]
login = "oldShop"
[[merchants.profiles]]
id = 1234
[[merchants.profiles.payment_profiles]]
id = 77
card_number = "{MASTERCARD[:4]} {MASTERCARD[4:]}"
expiry = "12/35"
"""


def test_a_profile_with_chosen_ids_can_be_charged_by_them(shop, xml_api):
    made = shop.control("POST", "/profiles", LEGACY)
    assert (made["id"], made["payment_profiles"][0]["expiry"]) == ("1234", "2099-12")
    paid = xml_api.charge(Stored("1234", "77"), address="88").direct
    assert paid[1, 15, 29] == ("1", "Tester", "Oslo")
    assert shop.transaction(paid.id)["profile_id"] == "1234"
    assert shop.call("DELETE", "/profiles/1234").status == 204
    assert shop.call("GET", "/profiles/1234").status == 404


def test_two_merchants_can_choose_the_same_ids_and_one_cannot_twice(shop, site):
    for each in (shop, site.new_shop()):
        each.control("POST", "/profiles", LEGACY)
    for again in (
        LEGACY | {"email": "other"},
        LEGACY | {"id": 5, "email": "other"},
        {"email": LEGACY["email"]},
    ):
        assert shop.call("POST", "/profiles", again).status == 409
    assert len(shop.items("/profiles")) == 1


def test_an_id_that_was_chosen_is_never_handed_out(shop, xml_api):
    next_id = int(xml_api.store().customer) + 2  # Storing the chosen one takes the one between.
    shop.control("POST", "/profiles", {"id": next_id})
    assert int(xml_api.store().customer) == next_id + 1


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({}, "merchant_customer_id"),
        ({"id": 10**10}, "id"),
        ({"id": 1, "payment_profiles": [{}]}, "payment_profiles.0.card_number"),
        ({"id": 1, "payment_profiles": [{"card_number": "41"}]}, "card_number"),
        ({"id": 1, "payment_profiles": [{"card_number": VISA, "expiry": "soon"}]}, "expiry"),
    ],
)
def test_a_bad_profile_is_refused_by_naming_the_field(shop, body, field):
    answer = shop.call("POST", "/profiles", body)
    assert (answer.status, answer.json["errors"][0]["field"]) == (422, field)
    assert shop.items("/profiles") == []


@pytest.mark.parametrize("text", ["1234", "77", "88", " ada@EXAMPLE.test", "tester", "XXXX1111"])
def test_a_search_takes_any_id_or_whole_text(shop, text):
    shop.control("POST", "/profiles", LEGACY)
    shop.control("POST", "/profiles", {"description": "Another"})
    assert [each["id"] for each in shop.items(f"/profiles?search={text}")] == ["1234"]


def test_a_search_is_paged_newest_first(shop, xml_api):
    ids = [xml_api.store().customer for _ in range(3)]
    first = shop.control("GET", "/profiles?search=1111&limit=2")
    rest = shop.site.send("GET", first["next"]).json
    assert [each["id"] for each in first["items"] + rest["items"]] == ids[::-1]


def test_the_client_stores_and_lists_profiles(server):
    merchant = Server(server.url).create_merchant()
    card = merchant.prepaid_card("30.00")
    made = merchant.create_profile(card, VISA, {"id": 77, "card_number": MASTERCARD}, id=1234)
    assert [each.last_four for each in made.payment_profiles] == [card.last_four, "1111", "0015"]
    unnamed = merchant.create_profile(VISA)
    assert merchant.profiles() == [merchant.profile(1234), unnamed]


def started_with(new_site, path, text):
    path.write_text(text)
    site = new_site(config_file=path)
    return ProfileShop(Shop(site, site.control("GET", "/merchants/oldShop")))


def test_a_config_files_profiles_outlast_a_reset_and_a_restart_applies_only_changes(
    new_site, tmp_path
):
    path, stored = tmp_path / "shop.toml", Stored("1234", "77")
    api = started_with(new_site, path, FILE)
    api.add_address("1234", {"city": "Oslo"})
    assert "shipToList" in started_with(new_site, path, FILE).get("1234")
    api.shop.control("POST", "/reset")
    assert ("shipToList" in api.get("1234"), api.charge(stored).direct.code) == (False, "1/1")
    assert (
        started_with(new_site, path, FILE.replace("12/35", "01/20")).charge(stored).direct.code
        == "3/8"
    )
    assert MASTERCARD[4:].encode() not in api.shop.site.stored()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FILE.replace("id = 1234\n", ""), r"profiles\[1\].id"),
        (FILE.replace("12/35", "soon"), "Profile 1234 cannot be stored. The expiration date"),
        (
            FILE + FILE[FILE.index("[[merchants.p") :].replace("1234", "5"),
            "payment profile 77 already",
        ),
    ],
)
def test_a_mistake_in_a_configured_profile_stops_the_start(new_site, tmp_path, text, message):
    with pytest.raises(StartupError, match=message):
        started_with(new_site, tmp_path / "shop.toml", text)
