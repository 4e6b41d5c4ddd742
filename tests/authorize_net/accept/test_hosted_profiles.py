import pytest

from tests.support.accept_shop import ADDRESS
from tests.support.shop import MASTERCARD

CARD = {"x_card_num": MASTERCARD, "x_exp_date": "1235"}
INVALID = "Missing or invalid token."


@pytest.fixture
def stored(api):
    return api.store()


@pytest.fixture
def token(api, stored):
    return api.profile_token(stored.customer, IFrameCommunicatorUrl="https://shop.test/")


def payments_of(shop):
    return shop.items("/profiles")[0]["payment_profiles"]


@pytest.mark.parametrize("root", ["customer", "profile"])
def test_a_new_card_is_validated_live_and_saved_once(shop, api, token, root):
    form = api.open(token, f"/{root}/addPayment")
    assert [form.save(**CARD).message for _ in range(2)] == ["action=successfulSave"] * 2
    assert [each["last_four"] for each in payments_of(shop)] == ["1111", "0015"]
    assert [each["status"] for each in shop.items("/transactions")] == ["voided"]


def test_a_card_that_fails_stays_on_the_form_with_what_was_typed_but_its_number(shop, api, token):
    form = api.open(token, "/customer/addPayment")
    form = form.save(x_card_num="4539148803436467", x_exp_date="1235", x_address="A", x_zip="46282")
    assert (form.text("divErrorMsgs"), form.message) == ("This transaction has been declined.", "")
    assert (form.inputs["x_card_num"], form.inputs["x_zip"]) == ("", "46282")
    assert "Card Number" in form.save(x_card_num="41").text("error_x_card_num")
    assert len(payments_of(shop)) == 1


def test_the_settings_choose_the_validation_what_is_required_and_the_way_back(shop, api, stored):
    flags = {"BillingAddressRequired": "true", "CardCodeRequired": "true"}
    back = {"ReturnUrl": "https://shop.test/account", "ReturnUrlText": "Done"}
    token = api.profile_token(stored.customer, ValidationMode="testMode", **flags, **back)
    form = api.open(token, "/customer/addPayment").save(**CARD, **ADDRESS)
    missing = [name.removeprefix("error_") for name in form.elements if name.startswith("error_")]
    assert " ".join(missing) == "x_card_code x_first_name x_last_name x_city x_state x_country"
    link = form.save(**dict.fromkeys(missing, "123")).elements["linkContinue"]
    assert (link["href"], link["text"], shop.items("/transactions")) == (*back.values(), [])


def test_an_edit_keeps_the_masked_card(shop, api, stored, token):
    form = api.open(token, "/customer/editPayment", paymentProfileId=stored.payment)
    assert (form.inputs["x_card_num"], form.inputs["x_first_name"]) == ("XXXX1111", "Ada")
    form.save(x_zip="46282").save(x_zip="10001")
    [paying] = payments_of(shop)
    assert (paying["expiry"], paying["bill_to"]["zip"]) == ("2035-12", "10001")


def test_a_bank_account_is_saved(shop, api, token):
    account = {"x_bank_aba_code": "121042882", "x_bank_acct_num": "123456789"}
    api.open(token, "/customer/addPayment").save(x_method="ECHECK", **account)
    assert payments_of(shop)[1]["method"] == "bank_account"


def test_the_manage_page_adds_edits_and_deletes_an_address(shop, api, token):
    form = api.open(token, "/customer/manage").submit("addShipping")
    page = form.save().save(x_ship_to_city="Oslo")
    assert (page.message, "Oslo" in page.text("addresses")) == ("action=successfulSave", True)
    page = page.submit("editShipping").save(x_ship_to_city="Bergen")
    assert "Bergen" in page.text("addresses")
    for _ in range(2):
        assert "Bergen" not in page.submit("editShipping", tenderbox_action="delete").text(
            "addresses"
        )


def test_a_card_that_a_subscription_uses_is_not_deleted(api, stored, token):
    api.subscribe(payment=None, billTo=None, profile=stored.ids)
    page = api.open(token, "/customer/manage").submit("editPayment", tenderbox_action="delete")
    assert "cannot be deleted" in page.text("divErrorMsgs")
    assert "1111" in page.text("payments")


def test_a_token_opens_only_its_own_customers_records_and_only_for_a_time(shop, api, token):
    anothers = {"paymentProfileId": api.store().payment}
    assert api.open(token, "/customer/editPayment", **anothers).content == INVALID
    assert api.open(token, "/customer/editPayment").content == INVALID
    assert "needs a paymentProfileId" in shop.last_entry()["explanation"]
    shop.advance(901)
    assert api.open(token, "/customer/manage").content == INVALID
