"""The Customer Information Manager's pages."""

from tests.support.shop import MASTERCARD

OWN_NUMBER = "4539148803436467"
CARD = {"card_number": MASTERCARD, "expiry": "4/35"}


def add_profile(console, **typed):
    return console.open("profiles").follow("Add Profile").press("Save", **typed)


def test_a_tester_adds_finds_and_edits_a_profile(console, shop):
    typed = {"id": "1234", "email": "a@b.test", "bill_last_name": "Tester", "ship_city": "Oslo"}
    page = add_profile(console, **typed, **CARD)
    assert "MasterCard XXXX0015" in page.content
    assert "1234" in console.open("profiles").press("Search", search="tester").content
    assert "No profiles match" in console.open("profiles").press("Search", search="test").content

    [before] = shop.items("/profiles")
    page.follow("Edit Profile Info").press("Save", description="Regular")
    page.follow(before["payment_profiles"][0]["id"]).press("Save", expiry="05/2036", default="TRUE")
    page.follow(before["addresses"][0]["id"]).press("Save", ship_zip="0150")
    account = {"method": "ECHECK", "routing_number": "121042882", "account_number": "123456"}
    page.follow("Add Payment Profile").press("Save", **account)
    page.follow("Add Shipping Profile").press("Save", ship_last_name="Other")
    [after] = shop.items("/profiles")
    assert (after["email"], after["description"]) == ("a@b.test", "Regular")
    assert [
        (each["last_four"], each["expiry"], each["default"]) for each in after["payment_profiles"]
    ] == [
        ("0015", "2036-05", True),
        ("3456", None, False),
    ]
    assert [each["address"] for each in after["addresses"]] == [
        {"city": "Oslo", "zip": "0150"},
        {"last_name": "Other"},
    ]


def test_a_form_with_a_mistake_keeps_all_but_the_number_and_stores_nothing(console, shop):
    page = add_profile(console, email="a@b.test", card_number=OWN_NUMBER, expiry="soon")
    assert (page.status, page.inputs["email"], OWN_NUMBER in page.html) == (422, "a@b.test", False)
    assert "is not a month" in page.text("expiry-error")
    assert "needs a merchant's customer ID" in add_profile(console, **CARD).content
    assert "Fill this in" in add_profile(console, email="a", bill_zip="1").text("card_number-error")
    declined = add_profile(console, email="a", bill_zip="46282", validate="TRUE", **CARD)
    assert "Nothing was saved. This transaction has been declined." in declined.content
    assert shop.items("/profiles") == []


def test_a_tester_pays_a_split_tender_from_profiles_refunds_and_sees_the_history(
    console, shop, xml_api
):
    short, other = xml_api.store(shop.card("30.00")["number"]), xml_api.store()
    charging = console.open(f"profiles/{short.customer}").follow("Charge")
    assert "was declined" in charging.press("Charge", x_amount="100").content
    assert "Give an amount" in charging.press("Charge", x_amount="10,50").text("x_amount-error")
    assert (
        "70.00 due"
        in charging.press(
            "Charge", x_amount="100", x_invoice_num="2", x_allow_partial_auth="TRUE"
        ).html
    )
    [group] = shop.items("/split-tenders")
    page = console.open(f"profiles/{other.customer}")
    assert (
        "is completed"
        in page.follow("Charge").press("Charge", x_amount="70", x_split_tender_id=group["id"]).html
    )
    shop.settle()
    page = console.open(f"profiles/{other.customer}/payment-profiles/{other.payment}/refund").press(
        "Refund", x_amount="5"
    )
    refund, paid = page.ids()
    assert shop.transaction(refund)["original_id"] == paid
    assert console.open(f"transactions/{paid}").follow(other.customer).url.endswith(other.customer)


def test_a_transaction_outlives_its_deleted_profile_without_a_dead_link(console, shop, xml_api):
    stored = xml_api.store()
    paid = xml_api.charge(stored).direct.id
    console.open(f"profiles/{stored.customer}").press("Delete")
    page = console.open(f"transactions/{paid}")
    assert (shop.items("/profiles"), stored.customer in page.content) == ([], True)
    assert f"/profiles/{stored.customer}" not in page.html
