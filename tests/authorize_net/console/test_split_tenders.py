"""What the pages say of a split tender."""

from tests.support.shop import HOUR, MASTERCARD


def figures(page):
    return {each["id"]: each["text"] for each in page.all("dd") if "id" in each}


def test_a_split_tenders_page_tells_the_whole_order(shop, console, receiver):
    first, _ = shop.open_group(type="AUTH_ONLY")
    more = {"split_tender_id": first.split_id}
    shop.void(shop.authorize("5.00", **more).id)
    shop.sale("70.00", zip="46282", **more)
    relay = {"relay_response": "TRUE", "relay_url": receiver.url}
    shop.send(shop.sale_form("70.00", card_num=MASTERCARD, **more, **relay))
    shop.capture(first.id, amount="25.00")
    shop.settle()
    shop.refund(first.id, "20.00", card_num=shop.transaction(first.id)["last_four"])
    page = console.open(f"split-tenders/{first.split_id}")
    assert figures(page) == {
        **{"total": "100.00", "paid": "75.00", "due": "25.00"},
        **{"approved": "105.00", "voided": "10.00", "captured": "95.00"},
        **{"refunded": "20.00", "kept": "75.00"},
    }
    for event in ("turned down with reason 2", "Relay to", "25.00 of 30.00 was", "20.00 was refu"):
        assert event in page.content


def test_a_voided_orders_figures_add_up(shop, console):
    first, _ = shop.open_group()
    shop.void(split_tender_id=first.split_id)
    assert figures(console.open(f"split-tenders/{first.split_id}")) == {
        **{"total": "100.00", "paid": "0.00", "due": "100.00"},
        **{"approved": "30.00", "voided": "30.00", "captured": "0.00"},
        **{"refunded": "0.00", "kept": "0.00"},
    }


def test_an_overpaid_order_is_marked_until_the_excess_is_refunded(shop, console):
    first, _ = shop.open_group()
    second = shop.sale("100.00", split_tender_id=first.split_id)
    paths = ("split-tenders", f"split-tenders/{first.split_id}", f"transactions/{first.id}")
    assert all("overpaid" in console.open(path).content.lower() for path in paths)
    assert console.open(paths[1]).text("overpaid") == "30.00"
    shop.settle()
    shop.refund(second.id, "30.00")
    assert not any("overpaid" in console.open(path).content.lower() for path in paths)


def test_an_order_that_a_review_completes_is_dated_at_the_review(shop, console):
    first, _ = shop.open_group()
    shop.configure(amount_filter="authorize_and_hold", amount_upper_limit="50")
    held = shop.sale("70.00", split_tender_id=first.split_id)
    shop.advance(2 * HOUR)
    shop.control("POST", f"/transactions/{held.id}/review", {"decision": "approve"})
    page = console.open(f"split-tenders/{first.split_id}")
    assert "The order was completed 15-Jan-2030 12:00:00 PM" in page.content
