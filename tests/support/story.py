"""The split tender story, told against any running server."""

from tests.support.receiver import Receiver, has_valid_hashes
from tests.support.shop import MASTERCARD
from tests.support.shopper import hosted_form


def tell(site):
    shop = site.new_shop()
    first, card = shop.open_group(total="100.00", balance="30.00")
    assert first[10, 52, 54, 55] == ("30.00", "Visa", "100.00", "0.00")
    assert shop.settle() == []

    with Receiver() as receiver:
        rest = shop.sale_form(
            "70.00",
            card_num=MASTERCARD,
            split_tender_id=first.split_id,
            relay_response="TRUE",
            relay_url=receiver.url,
        )
        assert shop.send(rest).text == "Thanks!"
        assert receiver.last.fields["x_split_tender_status"] == "completed"
        assert has_valid_hashes(receiver.last.fields, shop.account)
        assert shop.settle()[0]["charge_total"] == "100.00"

        receiver.behave = lambda handler: handler.answer(status=500)
        failed = shop.send(shop.sale_form(relay_response="TRUE", relay_url=receiver.url))
        assert "An error occurred while trying to report" in failed.text

    assert hosted_form(shop).pay().kind == "receipt"

    for path in (f"/merchant/{shop.login}/", "/merchant/-/static/console.css", "/control/v1"):
        assert site.send("GET", path).status == 200

    paid_in_cash, _ = shop.open_group()
    assert shop.capture(split_tender_id=paid_in_cash.split_id).code == "1/1"
    abandoned, card = shop.open_group()
    assert shop.void(split_tender_id=abandoned.split_id).code == "1/1"
    assert shop.balance(card) == "30.00"
