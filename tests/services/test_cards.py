from tests.support.shop import DAY, VISA


def test_a_full_approval_reports_the_balance(shop):
    card = shop.card("25.00")
    assert shop.sale(card_num=card["number"])[3, 53, 54, 55] == ("1", "", "10.00", "15.00")


def test_a_balance_belongs_to_one_merchant(site, shop):
    shop.card("1.00", number=VISA)
    assert (shop.sale().code, site.new_shop().sale().code) == ("2/2", "1/1")


def test_a_void_an_expiry_and_an_uncaptured_rest_go_back_at_once(shop):
    card = shop.card("100.00")
    voided, captured, _ = (shop.authorize("20.00", card_num=card["number"]).id for _ in range(3))
    assert shop.balance(card) == "40.00"
    shop.void(voided)
    assert shop.balance(card) == "60.00"
    shop.capture(captured, amount="5.00")
    assert shop.balance(card) == "75.00"
    shop.advance(30 * DAY)
    assert shop.balance(card) == "95.00"


def test_a_refund_reaches_the_card_when_it_settles(shop):
    card = shop.card("10.00", number=VISA)
    shop.refund(shop.settled_sale().id, "4.00")
    assert shop.balance(card) == "0.00"
    shop.settle()
    assert shop.balance(card) == "4.00"


def test_an_unlinked_credit_reaches_the_card_too(site):
    shop = site.new_shop(unlinked_credits=True)
    card = shop.card("0", number=VISA)
    shop.settled_sale("7.00", type="CREDIT")
    assert shop.balance(card) == "7.00"
