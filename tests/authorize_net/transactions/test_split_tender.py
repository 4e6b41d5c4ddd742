import pytest

from tests.support.shop import BANK, DAY, MASTERCARD


def statuses(shop, split_id):
    group = shop.group(split_id)
    return group["status"], [member["status"] for member in group["transactions"]]


def test_a_short_card_is_approved_for_its_balance_and_opens_a_group(shop):
    reply, card = shop.open_group(total="100.00", balance="30.00")
    assert reply[6, 10, 12, 52, 54, 55] == ("Y", "30.00", "auth_capture", "Visa", "100.00", "0.00")
    assert len(reply.split_id) == 6
    assert reply[4].endswith("required to fulfill the balance of this transaction.")
    group = shop.group(reply.split_id)
    assert (group["total"], group["approved"], group["remaining"]) == ("100.00", "30.00", "70.00")
    assert shop.balance(card) == "0.00"


def test_nothing_settles_until_the_order_is_covered(shop):
    first, _ = shop.open_group()
    assert shop.settle() == []
    shop.advance(2 * DAY)
    assert statuses(shop, first.split_id) == ("held", ["held"])

    second = shop.sale("70.00", card_num=MASTERCARD, split_tender_id=first.split_id)
    assert second[1, 3, 53, 54, 55] == ("1", "1", first.split_id, "", "")
    assert statuses(shop, first.split_id) == ("completed", ["captured", "captured"])
    shop.settle()
    assert statuses(shop, first.split_id) == ("completed", ["settled", "settled"])


@pytest.mark.parametrize(
    ("setting", "flag", "version", "code"),
    [
        (False, None, "3.1", "2/2"),
        (False, "true", "3.1", "4/295"),
        (True, None, "3.1", "4/295"),
        (True, "FALSE", "3.1", "2/2"),
        (True, "true", "3.0", "2/2"),
    ],
)
def test_the_request_overrides_the_account_both_ways(site, setting, flag, version, code):
    shop = site.new_shop(allow_partial_auth=setting)
    card = shop.card("3.00")
    assert shop.sale(card_num=card["number"], allow_partial_auth=flag, version=version).code == code
    assert shop.balance(card) == ("3.00" if code == "2/2" else "0.00")


@pytest.mark.parametrize("card", [{"balance": "0"}, {"balance": "3", "brand": "american express"}])
def test_an_empty_card_or_a_short_american_express_is_declined(shop, card):
    number = shop.card(**card)["number"]
    assert shop.sale(card_num=number, allow_partial_auth="true")[3, 53] == ("2", "")


def test_a_group_takes_any_number_of_members(shop):
    first, _ = shop.open_group(total="12.00", balance="1.00")
    for due in range(11, 0, -1):
        fields = {"card_num": shop.card("1.00")["number"], "split_tender_id": first.split_id}
        reply = shop.sale(due, allow_partial_auth="true", **fields)
        code = "295" if due > 1 else "1"
        assert reply[3, 10, 53, 54, 55] == (code, "1.00", first.split_id, f"{due}.00", "0.00")
    assert statuses(shop, first.split_id) == ("completed", ["captured"] * 12)


def test_a_follow_up_without_the_flag_is_all_or_nothing(shop):
    first, _ = shop.open_group()
    short = shop.card("5.00")["number"]
    assert shop.sale("70", card_num=short, split_tender_id=first.split_id).code == "2/2"


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"zip": "46282"}, "2/2"),
        ({"zip": "46205"}, "2/27"),
        ({"exp_date": "?"}, "3/7"),
        ({"currency_code": "EUR"}, "3/39"),
    ],
)
def test_a_failed_follow_up_repeats_the_id_and_leaves_the_group_open(shop, fields, code):
    first, _ = shop.open_group()
    reply = shop.sale("70.00", split_tender_id=first.split_id, **fields)
    assert (reply.code, reply[10, 53, 54]) == (code, ("70.00", first.split_id, ""))
    assert statuses(shop, first.split_id) == ("held", ["held"])


def test_a_setting_gives_the_id_in_the_first_reply_only(site):
    shop = site.new_shop(repeat_split_tender_id=False)
    first, _ = shop.open_group()
    assert shop.sale("70.00", split_tender_id=first.split_id)[3, 53] == ("1", "")
    assert shop.group(first.split_id)["status"] == "completed"


@pytest.mark.parametrize(
    ("amount", "status", "remark"), [("69.99", "held", "less"), ("70.01", "completed", "more")]
)
def test_a_follow_up_for_another_amount_is_approved_with_a_remark(shop, amount, status, remark):
    first, _ = shop.open_group()
    assert shop.sale(amount, split_tender_id=first.split_id).code == "1/1"
    assert shop.group(first.split_id)["status"] == status
    assert f"{remark} than the 70.00 that was due" in shop.remarks()


def test_an_echeck_can_complete_an_order(shop):
    first, _ = shop.open_group()
    assert shop.sale("70.00", split_tender_id=first.split_id, **BANK).code == "1/1"
    assert {batch["method"] for batch in shop.settle()} == {"card", "bank_account"}


def test_a_partial_approval_that_a_filter_declines_opens_nothing(shop):
    card = shop.card("3.00")
    reply = shop.sale(card_num=card["number"], allow_partial_auth="true", card_code="901")
    assert reply[3, 10, 53, 54, 55] == ("65", "10.00", "", "10.00", "3.00")
    assert (shop.balance(card), shop.items("/split-tenders")) == ("3.00", [])


def test_capture_by_split_tender_id_releases_the_group_as_it_stands(shop):
    first, _ = shop.open_group(type="AUTH_ONLY")
    shop.sale("20.00", split_tender_id=first.split_id)
    reply = shop.capture(split_tender_id=first.split_id, amount="999")
    assert reply[3, 5, 6, 7, 10, 51, 53] == ("1", "", "P", "0", "50.00", "", first.split_id)
    assert statuses(shop, first.split_id) == ("completed", ["captured", "captured"])
    assert shop.capture(split_tender_id=first.split_id).code == "1/311"


@pytest.mark.parametrize("rest", ["20.00", "70.00"], ids=["held", "completed"])
def test_void_by_split_tender_id_cancels_every_member(shop, rest):
    first, card = shop.open_group()
    shop.sale(rest, split_tender_id=first.split_id)
    assert shop.void(split_tender_id=first.split_id)[3, 10, 53] == ("1", "0.00", first.split_id)
    assert statuses(shop, first.split_id) == ("voided", ["voided", "voided"])
    assert shop.balance(card) == "30.00"
    assert shop.void(split_tender_id=first.split_id).code == "1/310"
    assert shop.capture(split_tender_id=first.split_id).code == "3/16"


def test_a_group_with_a_settled_member_cannot_be_voided(shop):
    first, _ = shop.open_group(type="AUTH_ONLY")
    shop.sale("70.00", split_tender_id=first.split_id)
    shop.settle()
    assert shop.void(split_tender_id=first.split_id).code == "3/16"
    assert statuses(shop, first.split_id) == ("completed", ["authorized", "settled"])


def test_auth_only_members_still_need_capturing_once_the_order_is_covered(shop):
    first, _ = shop.open_group(type="AUTH_ONLY")
    assert shop.capture(first.id).code == "3/16"
    shop.authorize("70.00", split_tender_id=first.split_id)
    assert (shop.settle(), shop.capture(first.id).code) == ([], "1/1")
    assert shop.capture(split_tender_id=first.split_id).amount == "70.00"


def test_the_group_lasts_while_any_member_is_live(shop):
    first, card = shop.open_group()
    second = shop.sale("20.00", split_tender_id=first.split_id)
    shop.void(first.id)
    assert (shop.group(first.split_id)["remaining"], shop.balance(card)) == ("80.00", "30.00")
    assert statuses(shop, first.split_id) == ("held", ["voided", "held"])
    shop.void(second.id)
    assert statuses(shop, first.split_id) == ("voided", ["voided", "voided"])


@pytest.mark.parametrize("kind", ["AUTH_CAPTURE", "PRIOR_AUTH_CAPTURE", "VOID", "CREDIT"])
def test_both_ids_together_are_refused(shop, kind):
    first, _ = shop.open_group()
    reply = shop.sale(type=kind, trans_id=first.id, split_tender_id=first.split_id)
    assert (reply.code, reply.split_id) == ("3/297", first.split_id)


@pytest.mark.parametrize("kind", ["AUTH_CAPTURE", "PRIOR_AUTH_CAPTURE", "VOID"])
def test_an_unknown_malformed_or_foreign_id_is_invalid(site, shop, kind):
    foreign = site.new_shop().open_group()[0].split_id
    for split_id in ("1", "0", "None", "9" * 40, foreign):
        reply = shop.sale(type=kind, split_tender_id=split_id)
        assert (reply.code, reply.split_id) == ("3/296", split_id)


@pytest.mark.parametrize("action", ["capture", "void"])
def test_a_closed_group_takes_no_more_payments(shop, action):
    first, _ = shop.open_group()
    getattr(shop, action)(split_tender_id=first.split_id)
    assert shop.sale(split_tender_id=first.split_id)[3, 53] == ("298", first.split_id)


def test_a_held_group_lapses_with_its_oldest_member(shop):
    first, card = shop.open_group()
    shop.advance(29 * DAY)
    shop.sale("20.00", split_tender_id=first.split_id)
    shop.advance(DAY)
    assert statuses(shop, first.split_id) == ("voided", ["expired", "expired"])
    assert shop.balance(card) == "30.00"


def test_members_are_refunded_one_by_one_after_settlement(shop):
    first, card = shop.open_group()
    shop.capture(split_tender_id=first.split_id)
    shop.settle()
    assert shop.refund(first.id, "30.01", card_num=card["last_four"]).code == "3/55"
    assert shop.refund(first.id, "30.00", card_num=card["last_four"]).code == "1/1"


def test_a_split_tender_takes_only_the_currency_that_it_was_opened_in(shop):
    group = shop.open_group()[0].split_id
    shop.configure(currency="EUR")
    refused = shop.sale("70", split_tender_id=group)
    assert (refused.code, refused.split_id) == ("3/39", group)
    assert shop.last_entry()["explanation"].endswith("is in USD, and takes no EUR")
    assert len(shop.items("/transactions")) == 1
    shop.configure(currency="USD")
    assert shop.sale("70", split_tender_id=group).code == "1/1"


@pytest.mark.parametrize(
    ("fields", "code"),
    [({"amount": "100"}, "2/2"), ({"zip": "46282"}, "2/2"), ({"card_code": "901"}, "2/65")],
)
def test_a_declined_prepaid_card_has_the_requested_amount_and_its_balance(shop, fields, code):
    order = {"amount": "20", "card_num": shop.card("30")["number"]} | fields
    reply = shop.sale(**order)
    assert (reply.code, *reply[52, 54, 55]) == (code, "Visa", f"{order['amount']}.00", "30.00")


def test_a_balance_trigger_shows_on_a_decline_and_an_ordinary_card_shows_nothing(shop):
    assert shop.sale(zip="46226", card_code="901")[3, 54, 55] == ("65", "10.00", "1.23")
    assert shop.sale(zip="46282")[3, 54, 55] == ("2", "", "")


def test_the_card_present_layouts_say_that_nothing_of_a_declined_amount_was_approved(shop):
    short = {"card_num": shop.card("30")["number"], "cpversion": "1.0"}
    line = shop.send(shop.sale_form("100", response_format="1", **short)).text
    assert line.split("|")[23:] == ["100.00", "0.00", "30.00"]
    markup = shop.send(shop.sale_form("100", response_format="0", **short)).text
    assert "<RequestedAmount>100.00</RequestedAmount><ApprovedAmount>0.00<" in markup
