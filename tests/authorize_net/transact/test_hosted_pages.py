"""What the payment form and the receipt show."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gateway.authorize_net.requests.field_names import KNOWN_FIELDS, MARKUP, TEXT_LENGTHS
from gateway.authorize_net.settings.form_fields import FORM_FIELDS
from tests.support.receiver import has_valid_hashes
from tests.support.shop import BANK, VISA
from tests.support.shopper import direct_post, hosted_form

SCRIPT = '"><script>x()</script>'
OWN_NUMBER = "4532015112830366"
SHOP_URL = "http://127.0.0.1/done"


def test_the_pages_have_the_ids_that_shops_rely_on(shop):
    form = hosted_form(shop)
    ids = """
        divPage divMerchantHeader tableOrderInformation divOrderDetailsTop divCreditCardInformation
        tableCreditCardInformation divBillingInformation divShippingInformation tdSubmit btnSubmit
        btnCancelOrder x_card_num x_exp_date x_first_name x_ship_to_country
    """
    assert set(ids.split()) <= set(form.elements)
    assert {"divThankYou", "divReceiptMsg"} <= set(form.pay().elements)
    assert "is an emulator" in form.html


def test_view_edit_and_required_decide_how_a_field_appears(site, receiver, relay):
    shop = site.new_shop(form_view=["city"], form_edit=["state"], form_required=["po_num"])
    page = hosted_form(shop, city="Bellevue", state="WA", zip="98004", **relay)
    assert (page.text("x_city"), page.inputs["x_state"]) == ("Bellevue", "WA")
    assert ("x_city" in page.inputs, "98004" in page.html) == (False, False)

    page = page.pay(x_state="OR", x_city="Edited", x_zip="Edited")
    assert page.text("error_x_po_num") == "PO Number is required."
    page.pay(x_po_num="1")
    fields = receiver.last.fields
    assert (fields["x_city"], fields["x_state"], fields["x_zip"]) == ("Bellevue", "OR", "98004")


def test_every_optional_field_can_be_opened_to_the_shopper(site):
    page = hosted_form(site.new_shop(form_edit=list(FORM_FIELDS)))
    assert {field.wire_name for field in FORM_FIELDS.values()} <= set(page.elements)
    assert page.pay(x_tax="-1").text("error_x_tax") == "The tax amount is invalid."


def test_required_binds_server_posts_too(site):
    shop = site.new_shop(form_required=["first_name", "card_code"])
    assert shop.sale()[3, 4] == ("33", "Card Code is required.")
    assert shop.sale(card_code="123")[4] == "Bill To First Name is required."
    assert shop.void(shop.sale(first_name="Ada", **BANK).id).code == "1/1"


def test_each_error_stands_beside_its_field_and_the_rest_is_kept(shop):
    page = hosted_form(shop).pay("4111", x_exp_date="13/35", x_last_name="O'Brien")
    assert page.text("error_x_card_num") == "The credit card number is invalid."
    assert page.text("error_x_exp_date") == "Credit card expiration date is invalid."
    assert (page.inputs["x_exp_date"], page.inputs["x_last_name"]) == ("13/35", "O'Brien")
    assert "autofocus" in page.elements["x_card_num"]


@pytest.mark.parametrize(("number", "kept"), [("4111 1111 1111 1111", True), (OWN_NUMBER, False)])
def test_only_a_test_card_is_sent_back_in_the_page(site, number, kept):
    shop = site.new_shop(form_edit=["card_code"])
    page = hosted_form(shop, card_num=OWN_NUMBER).pay(number, x_exp_date="?", x_card_code="9876")
    assert (number in page.html, page.inputs["x_card_code"]) == (kept, "")
    assert OWN_NUMBER.encode() not in site.stored()


def test_a_shoppers_typing_works(shop):
    page = hosted_form(shop).pay(" 4111 1111-1111 1111 ", x_exp_date="4 / 35", x_first_name="Zoë")
    assert (page.kind, "Zoë" in page.html) == ("receipt", True)


def test_a_test_card_is_one_click_away_and_keeps_what_was_typed(shop):
    card = shop.card("30")
    page = hosted_form(shop)
    assert {VISA, card["number"]} <= {button.get("value") for button in page.all("button")}
    page = page.submit(tenderbox_test_card=VISA, x_city="Bellevue")
    assert (page.inputs["x_city"], shop.items("/transactions")) == ("Bellevue", [])
    assert page.submit().kind == "receipt"


def test_a_bank_account_can_pay_where_it_is_offered(site, shop):
    account = {"x_method": "ECHECK", "x_bank_aba_code": "121042882", "x_bank_acct_num": "123456789"}
    failed = hosted_form(shop).submit(**account | {"x_bank_aba_code": "1"})
    assert failed.text("error_x_bank_aba_code") == "The ABA code is invalid."
    assert "Bank Account ****6789" in failed.submit(**account).html
    for cards_only in (
        hosted_form(shop, method="CC"),
        hosted_form(site.new_shop(accept_echeck=False)),
    ):
        assert "x_bank_acct_num" not in cards_only.elements
        assert "error_x_card_num" in cards_only.submit(**account).elements


def test_the_billing_address_can_be_copied_to_shipping(shop, receiver, relay):
    page = hosted_form(shop, **relay).pay("?", x_city="Belvue", tenderbox_copy_address="on")
    assert "checked" in page.elements["cbCopyBill"]
    page.pay(x_city="Bellevue", tenderbox_copy_address="on")
    assert receiver.last.fields["x_ship_to_city"] == "Bellevue"


def test_line_items_links_and_new_labels_are_shown(shop):
    extra = [
        ("x_line_item", "t1<|>Tea<|>Green<|>2<|>3.50<|>Y"),
        ("x_rename", "x_cust_id,Member, no."),
    ]
    links = {
        "cancel_url": SHOP_URL,
        "cancel_url_text": "Go back",
        "return_policy_url": SHOP_URL + "2",
    }
    page = hosted_form(shop, cust_id="7", extra=extra, **links)
    assert "Tea t1 · Green 2 3.50" in page.text("tableLineItems")
    assert "Member, no. 7" in page.text("divBillingInformation")
    cancel, policy = page.all("a")
    assert (policy["href"], policy["text"]) == (SHOP_URL + "2", "Return Policy")
    cancelled = shop.site.send("GET", cancel["href"])
    assert (cancelled.headers["Location"], cancel["text"]) == (SHOP_URL, "Go back")


def test_the_merchants_html_is_placed_as_it_is_and_the_page_is_sandboxed(shop):
    html = {name[2:]: f"<i id='{name}'></i>" for name in MARKUP if "html" in name}
    form = hosted_form(shop, **html)
    for page, suffix in ((form, "payment_form"), (form.pay(), "receipt")):
        placed = [name for name in page.elements if name.startswith("x_") and "_html_" in name]
        assert placed == [
            f"x_{part}_html_{suffix}" for part in ("header2", "header", "footer", "footer2")
        ]
        assert page.answer.headers["Content-Security-Policy"].startswith("sandbox ")


def test_a_style_sheet_that_names_the_card_field_arrives_whole(shop):
    style = "<style>\n#x_card_num:focus { color: red }\n</style>"
    assert style in hosted_form(shop, header_html_payment_form=style).html


def test_the_request_overrides_the_accounts_look(site):
    shop = site.new_shop(
        form_header="<b>Saved</b>", color_text="navy", color_link="#123", font_size="14"
    )
    look = {"color_text": "CC0000", "font_family": "'Times New Roman', serif", "logo_url": SHOP_URL}
    page = hosted_form(shop, sectionhead1_font_italic="Y", background_url=SHOP_URL, **look)
    assert (page.text("divMerchantHeader"), page.all("img")[0]["src"]) == ("Saved", SHOP_URL)
    assert (
        f'--text:#CC0000;--link:#123;--background-image:url("{SHOP_URL}");'
        "--font:Times New Roman, serif;--size:14px;--heading-style:italic;"
    ) in page.html


def test_markup_in_any_other_field_stays_text(site):
    shop = site.new_shop(
        form_view=list(FORM_FIELDS), business_name=SCRIPT, receipt_link_url=SHOP_URL
    )
    display = """cancel_url_text receipt_link_text color_text font_family font_size logo_url
        background_url return_policy_url"""
    fields = dict.fromkeys([name[2:] for name in TEXT_LENGTHS] + display.split(), SCRIPT)
    extra = [(SCRIPT, SCRIPT), ("x_rename", f"x_zip,{SCRIPT}")]
    extra.append(("x_line_item", "<|>".join([SCRIPT] * 6)))
    form = hosted_form(
        shop, cancel_url=SHOP_URL + SCRIPT, receipt_link_method="POST", extra=extra, **fields
    )
    pages = [form, form.pay(SCRIPT, x_exp_date=SCRIPT), form.pay()]
    assert [(page.kind, [each.get("id") for each in page.all("script")]) for page in pages] == [
        ("form", ["pageScript"]),
        ("form", ["pageScript"]),
        ("receipt", []),
    ]
    assert form.inputs["x_first_name"] == SCRIPT


def test_the_receipt_shows_the_order_in_the_merchants_time(shop):
    receipt = direct_post(shop, "4.5", description="Tea", city=b"Z\xfcrich")
    facts = receipt.text("tableOrderInformation")
    assert "Description Tea Date/Time 15-Jan-2030 10:00:00 AM PT" in facts
    assert (receipt.text("spanTotal"), "Zürich" in receipt.html) == ("US $4.50", True)


def test_the_receipt_of_a_payment_that_leaves_the_order_short_shows_what_is_due(shop):
    receipt = direct_post(shop, "20.00", split_tender_id=shop.open_group()[0].split_id)
    assert receipt.text("spanBalanceDue") == "US $50.00"


def test_a_link_on_the_receipt_carries_no_data(shop):
    receipt = direct_post(shop, receipt_link_url=SHOP_URL, receipt_link_text="Back")
    assert ([(a["href"], a["text"]) for a in receipt.all("a")], receipt.inputs) == (
        [(SHOP_URL, "Back")],
        {},
    )


@pytest.mark.parametrize(("method", "first"), [("POST", "x_response_code"), ("get", "page")])
def test_a_button_on_the_receipt_carries_the_relays_fields(shop, method, first):
    link = {"receipt_link_url": SHOP_URL + "?page=2", "receipt_link_method": method}
    receipt = direct_post(shop, extra=[("cart", "7")], **link)
    assert receipt.all("form")[0]["method"] == method.upper()
    assert (next(iter(receipt.inputs)), receipt.inputs["cart"]) == (first, "7")
    assert has_valid_hashes(receipt.inputs, shop.account)


def test_the_default_receipt_url_is_used_and_turns_the_list_on(site, relay):
    shop = site.new_shop(receipt_link_url=SHOP_URL)
    assert direct_post(shop).all("a")[0]["href"] == SHOP_URL
    assert direct_post(shop, receipt_link_url=SHOP_URL + "2").kind == "error 14"
    assert direct_post(shop, **relay).kind == "error 14"


NAMES = st.sampled_from(sorted(name for name in KNOWN_FIELDS if "relay" not in name))
PAIRS = st.lists(
    st.tuples(NAMES, st.binary(max_size=20) | st.sampled_from(["1", "ECHECK", SHOP_URL]))
)


@settings(max_examples=150)
@given(order=PAIRS, typed=PAIRS, action=st.sampled_from(["", "cancel"]))
def test_no_order_and_no_typing_breaks_the_pages(site, order, typed, action):
    shop = site.new_shop(form_edit=list(FORM_FIELDS), email_customer=True, email_merchant=True)
    pages = [hosted_form(shop, extra=order), direct_post(shop, extra=order)]
    if pages[0].kind == "form":
        pages.append(pages[0].pay(tenderbox_action=action, **dict(typed)))
    assert not any("An error occurred during processing" in page.html for page in pages)
