from playwright.sync_api import expect

from tests.support.wallet_shop import WalletShop, statuses


def test_a_customer_divides_the_amount_is_declined_and_pays_with_one_card(page, live_shop):
    wallet = WalletShop(live_shop)
    wallet.card(nickname="Everyday")
    wallet.card("decline", nickname="Old")
    session = wallet.session()
    page.goto(session["hostedUrl"])
    page.get_by_label("Everyday").fill("65")
    page.get_by_label("Old").fill("25")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("did not go through")
    expect(page.get_by_label("Everyday")).to_have_value("65.00")
    expect(page.get_by_label("Old")).to_have_value("25.00")

    page.get_by_label("Everyday").fill("90")
    page.get_by_label("Old").clear()
    live_shop.configure(processing_delay_seconds=600)
    page.get_by_role("button", name="Pay", exact=True).dblclick()
    expect(page.get_by_role("status")).to_contain_text("being processed")
    live_shop.advance(600)
    expect(page.get_by_role("status")).to_contain_text("Thank you", timeout=15_000)
    paid = wallet.fetch(wallet.poll_session(session).json["data"]["payment"])
    assert statuses(paid) == "COMPLETED COMPLETED"
