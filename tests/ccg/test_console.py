from tests.support.wallet_shop import CUSTOMER, errors, statuses


def test_a_method_is_stored_changed_and_removed(console, wallet):
    page = console.open("wallets").press("Store", customer=CUSTOMER["hsid"], balance="$70")
    [card] = wallet.shop.items("/wallet-methods")
    assert (card["id"] in page.content, wallet.pay(card)["status"]) == (True, "COMPLETED")
    page = page.press("Change", behaviour="decline")
    assert ("5.00" in page.content, errors(wallet.pay(card))) == (True, ["card_declined"])
    page.press("Remove")
    assert errors(wallet.pay(card)) == ["payment_method_not_found"]


def test_a_behaviour_of_the_other_type_is_explained_and_nothing_typed_is_lost(console):
    page = console.open("wallets").press("Store", customer="E7", behaviour="ach_return")
    assert page.text("behaviour-error") == "A card cannot have ach_return."
    assert page.inputs["customer"] == "E7"


def test_payments_are_grouped_by_parent_with_the_split_flag_and_the_sum_check(console, wallet):
    wallet.pay(wallet.card(last_four="1111"), wallet.bank(last_four="6789"))
    row = " ".join(console.open("wallet-payments").all("tr")[1]["text"].split())
    for text in ("Split", "65.00 on Visa 1111", "25.00 on Bank account 6789", "Adds up", "90.00"):
        assert text in row


def test_a_debit_is_settled_on_its_payments_page(console, wallet):
    sent = wallet.pay(wallet.card(), wallet.bank())
    page = console.open("wallet-payments").follow(sent["merchantTransactionId"])
    other_tab = console.open(page.url)
    assert "Dispute" in page.press("Settle").buttons
    assert statuses(wallet.fetch(sent)) == "COMPLETED COMPLETED COMPLETED"
    assert "can happen to it now" in other_tab.press("Settle").content


def test_a_refunded_payments_page_shows_that_it_was_paid(wallet, console):
    wallet.refund(wallet.pay(wallet.card(), wallet.card()))
    [payment] = wallet.shop.items("/wallet-payments")
    page = console.open(f"transactions/{payment['tenders'][0]['id']}")
    assert [page.text(each) for each in ("captured", "refunded", "taken")] == [
        "90.00",
        "90.00",
        "0.00",
    ]


def test_a_bank_account_with_a_balance_is_not_a_prepaid_card(wallet, console):
    account, card = wallet.bank(balance="50.00"), wallet.card(balance="20.00")
    assert [each["id"] for each in wallet.shop.items("/cards")] == [card["card_id"]]
    assert "Bank account" in console.open(f"cards/{account['card_id']}").content
