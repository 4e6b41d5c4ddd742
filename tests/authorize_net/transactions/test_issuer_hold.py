"""Money that a void or a late decline gives back reaches a prepaid card only after the hold."""

import pytest

from tests.support.gift_shop import CARD, GiftShop
from tests.support.shop import DAY

WRONG_ZIP, WRONG_CODE = {"zip": "46205"}, {"card_code": "901"}


@pytest.fixture
def shop(site):
    return site.new_shop(issuer_hold_days=3)


def review(shop, trans_id, decision):
    return shop.control("POST", f"/transactions/{trans_id}/review", {"decision": decision})


def void_a_sale(shop, **card):
    shop.void(shop.sale("20.00", **card).id)


def void_a_split_tender(shop, **card):
    first, _ = shop.open_group()
    shop.sale("20.00", split_tender_id=first.split_id, **card)
    shop.void(split_tender_id=first.split_id)


def decline_a_review(shop, **card):
    shop.configure(enhanced_avs_filter=True)
    review(shop, shop.sale("20.00", **WRONG_ZIP | card).id, "decline")


def approve_a_review_that_avs_declines(shop, **card):
    shop.fault("reason", reason_code=252)
    review(shop, shop.sale("20.00", **WRONG_ZIP | card).id, "approve")


def order_reason_127(shop, **card):
    shop.fault("reason", reason_code=127)
    shop.sale("20.00", **card)


def mistype_the_zip(shop, **card):
    shop.sale("20.00", **WRONG_ZIP | card)


def mistype_the_card_code(shop, **card):
    shop.sale("20.00", **WRONG_CODE | card)


DECLINES = [
    *(mistype_the_zip, mistype_the_card_code, order_reason_127),
    *(decline_a_review, approve_a_review_that_avs_declines),
]


@pytest.mark.parametrize("reverse", [void_a_sale, void_a_split_tender, *DECLINES])
def test_the_money_comes_back_when_the_hold_ends_and_no_sooner(shop, reverse):
    card = shop.card("30.00")
    reverse(shop, card_num=card["number"])
    assert f"holds 20.00 on prepaid card {card['last_four']} until 2030-01-18" in shop.remarks()
    status = shop.items("/transactions")[0]["status"]
    shop.advance(3 * DAY - 1)
    assert shop.balance(card) == "10.00"
    shop.advance(1)
    last = shop.items("/transactions")[0]
    assert (shop.balance(card), last["status"], last["issuer_hold"]) == ("30.00", status, "0.00")


@pytest.mark.parametrize("decline", DECLINES)
def test_without_the_setting_nothing_is_held_but_the_journal_warns(site, decline):
    shop = site.new_shop()
    card = shop.card("30.00")
    decline(shop, card_num=card["number"])
    assert shop.balance(card) == "30.00"
    assert "The issuer had approved 20.00. A real one may hold" in shop.remarks()


def test_a_retry_after_a_mistyped_zip_finds_the_card_short(shop, console):
    card = shop.card("30.00")
    paying = {"card_num": card["number"], "allow_partial_auth": "true"}
    declined = shop.sale("20.00", **WRONG_ZIP | paying)
    assert (declined.code, declined[55]) == ("2/27", "30.00")
    retry = shop.sale("20.00", **paying)
    assert (retry.code, retry.amount) == ("4/295", "10.00")
    shown = " ".join(console.open(f"cards/{card['id']}").text("holds").split())
    assert shown.endswith(f"{declined.id} Declined 18-Jan-2030 10:00:00 AM PST 20.00")


@pytest.mark.parametrize("reason", [2, 44, 251])
def test_a_decline_that_the_issuer_never_approved_holds_nothing(shop, reason):
    card = shop.card("30.00")
    shop.fault("reason", reason_code=reason)
    assert shop.sale("20.00", card_num=card["number"]).code == f"2/{reason}"
    assert (shop.balance(card), "issuer" in shop.remarks()) == ("30.00", False)


def test_an_expiry_a_smaller_capture_and_another_vendors_void_give_back_at_once(shop):
    card = shop.card("30.00")
    shop.capture(shop.authorize("20.00", card_num=card["number"]).id, amount="5.00")
    shop.authorize("10.00", card_num=card["number"])
    shop.advance(30 * DAY)
    assert shop.balance(card) == "25.00"
    gifts, primary = GiftShop(shop), CARD | {"number": card["number"]}
    order = gifts.pay(1000, payment_method=primary, currency="USD")
    assert shop.balance(card) == "15.00"
    gifts.post(f"/transactions/{order['id']}/void", {})
    assert shop.balance(card) == "25.00"


@pytest.mark.parametrize(("partial", "code"), [("false", "2/2"), ("true", "4/295")])
def test_the_journal_names_the_hold_that_leaves_a_second_try_short(shop, partial, code):
    card = {"card_num": shop.card("30.00")["number"]}
    shop.sale("20.00", **card | WRONG_ZIP)
    assert shop.sale("20.00", allow_partial_auth=partial, **card).code == code
    assert "The issuer holds 20.00" in shop.remarks()
