import pytest

from tests.support.shop import AMEX, BANK, MASTERCARD, InProcess

ITEM = "sku<|>Tea<|>Green<|>2<|>3.50<|>Y"
SECURE = "cardholder_authentication_value"


def items(*lines):
    return {"extra": [("x_line_item", line) for line in lines]}


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"login": "nobody"}, "3/13"),
        ({"tran_key": None, "delim_data": "TRUE"}, "3/103"),
        ({"version": "2.5"}, "3/91"),
        ({"version": "4"}, "3/68"),
        ({"type": "SALE"}, "3/69"),
        ({"method": "PAYPAL"}, "3/70"),
        ({"market_type": "3"}, "3/85"),
        ({"device_type": "11"}, "3/84"),
        ({"response_format": "3"}, "3/86"),
        ({"amount": "0"}, "3/5"),
        ({"amount": "1" * 16}, "3/5"),
        ({"card_num": "4111"}, "3/6"),
        ({"exp_date": "1335"}, "3/7"),
        ({"exp_date": "1229"}, "3/8"),
        ({"exp_date": "0599"}, "3/8"),
        ({"card_code": "12"}, "3/78"),
        ({"type": "CAPTURE_ONLY"}, "3/12"),
        ({"type": "CAPTURE_ONLY", "auth_code": "1234567"}, "3/72"),
        ({"duty": "1<|>2"}, "3/74"),
        ({"freight": "-1"}, "3/75"),
        ({"tax": "5%"}, "3/76"),
        ({"authentication_indicator": "9"}, "3/116"),
        ({"authentication_indicator": "5", SECURE: "!"}, "3/117"),
        ({"authentication_indicator": "5"}, "3/118"),
        ({"authentication_indicator": "0", SECURE: "AA==", "card_num": MASTERCARD}, "3/118"),
        ({"authentication_indicator": "5", SECURE: "AA==", "recurring_billing": "Y"}, "3/119"),
        ({"type": "AUTH_ONLY", "amount": "0", "zip": "98004"}, "3/290"),
        (items("sku<|>Tea"), "3/270"),
        (items("<|>Tea<|><|>1<|>1<|>N"), "3/270"),
        (items("sku<|>Tea<|><|>-1<|>1<|>N"), "3/270"),
        (items("sku<|>Tea<|><|>1<|>$1<|>N"), "3/270"),
        (items(*[ITEM] * 31), "3/271"),
        (BANK | {"bank_aba_code": None}, "3/9"),
        (BANK | {"bank_aba_code": "121042883"}, "3/9"),
        (BANK | {"bank_acct_num": None}, "3/10"),
        (BANK | {"bank_acct_num": "1" * 21}, "3/10"),
        (BANK | {"bank_acct_type": "LOAN"}, "3/71"),
        (BANK | {"echeck_type": "XYZ"}, "3/100"),
        (BANK | {"bank_acct_type": "BUSINESSCHECKING", "echeck_type": "PPD"}, "3/244"),
        (BANK | {"echeck_type": "CCD"}, "3/244"),
        (BANK | {"echeck_type": "ARC"}, "3/248"),
        (
            BANK | {"echeck_type": "BOC", "bank_check_number": "1", "recurring_billing": "1"},
            "3/243",
        ),
        (BANK | {"type": "CAPTURE_ONLY", "auth_code": "ABC123"}, "3/53"),
    ],
)
def test_each_fault_has_its_own_reason_and_stores_nothing(shop, fields, code):
    reply = shop.sale(**fields)
    assert (reply.code, reply.id, len(reply.fields)) == (code, "0", 69)
    assert shop.items("/transactions") == []


@pytest.mark.parametrize(
    "fields",
    [
        {"type": "auth_only", "method": "cc", "currency_code": "usd"},
        {"amount": "9" * 15},
        {"card_num": "4111-1111 1111-1111"},
        {"card_num": "9000000000000001"},
        {"exp_date": "0130"},
        {"trans_id": "", "split_tender_id": " ", "card_code": ""},
        {"tax": "CA", "email": "not an address"},
        {"market_type": "2", "device_type": "10", "response_format": "2"},
        {"authentication_indicator": "05", SECURE: "AAABBJg0VhI0VniQEjRWAAAAAAA="},
        {"authentication_indicator": "1", "card_num": MASTERCARD},
        {"type": "AUTH_ONLY", "amount": "0.00", "address": "1 Main St", "zip": "98004"},
        {"type": "AUTH_ONLY", "amount": "0.00", "card_num": MASTERCARD},
        items(*[ITEM] * 30),
        items("sku<|>Free<|><|>1<|>0<|>"),
        BANK | {"method": "echeck", "bank_acct_type": "savings"},
        BANK | {"bank_acct_type": "BUSINESSCHECKING"},
        BANK | {"echeck_type": "WEB", "bank_check_number": "101"},
        BANK | {"echeck_type": "ARC", "bank_check_number": "101"},
    ],
)
def test_what_the_real_gateway_tolerates_is_approved(shop, fields):
    assert shop.sale(**fields).code == "1/1"


def test_the_first_fault_in_the_published_order_is_the_answer(shop):
    faults = [
        ("3/103", {"tran_key": "wrong"}),
        ("3/68", {"version": "9"}),
        ("3/39", {"currency_code": "EUR"}),
        ("3/69", {"type": "?"}),
        ("3/70", {"method": "?"}),
        ("3/297", {"trans_id": "1"}),
        ("3/33", {"exp_date": None}),
        ("3/5", {"amount": "?"}),
        ("3/6", {"card_num": "1"}),
        ("3/8", {"exp_date": "0101"}),
        ("3/78", {"card_code": "?"}),
        ("3/74", {"duty": "-1"}),
        ("3/76", {"tax": "-1"}),
        ("3/270", items("?")),
        ("3/296", {"split_tender_id": "1"}),
    ]
    for start, (code, _) in enumerate(faults):
        fields = {name: value for _, fault in faults[start:][::-1] for name, value in fault.items()}
        assert shop.sale(**fields).code == code


def test_the_journal_lists_the_faults_that_were_outranked(shop):
    assert shop.sale("?", card_code="1").code == "3/5"
    assert "Also 78: x_card_code must be 3 or 4 digits" in shop.remarks()


def test_a_reasons_slot_names_what_is_wrong(shop):
    assert shop.post()[4] == "Credit card number is required."
    assert shop.sale(exp_date=None)[4] == "Expiration date is required."
    assert shop.void("0")[4] == "A valid referenced transaction ID is required."
    assert shop.sale(**items(ITEM, "?"))[4] == "Line item 2 is invalid."


def test_an_unreadable_line_item_number_passes_with_a_remark(shop):
    assert shop.sale(**items("sku<|>Tea<|><|>two<|>1.005<|>maybe")).code == "1/1"
    assert len(shop.last_entry()["remarks"]) == 3


@pytest.mark.parametrize(
    ("settings", "fields", "code"),
    [
        ({"active": False}, {}, "3/13"),
        ({"currency": "CAD"}, {"currency_code": "USD"}, "3/39"),
        ({"max_amount": "9.99"}, {}, "3/49"),
        ({"accepted_cards": ["visa"]}, {"card_num": AMEX}, "3/17"),
        (
            {"zero_amount_auth": False},
            {"type": "AUTH_ONLY", "amount": 0, "card_num": AMEX},
            "3/289",
        ),
        ({"accept_echeck": False}, BANK, "3/18"),
    ],
)
def test_the_account_can_refuse_what_would_otherwise_pass(site, shop, settings, fields, code):
    assert shop.sale(**fields).code == "1/1"
    assert site.new_shop(**settings).sale(**fields).code == code


def test_the_key_may_come_as_x_password(shop):
    assert shop.sale(tran_key=None, Password=shop.account["transaction_key"]).code == "1/1"


def test_without_password_required_mode_only_a_key_that_is_sent_is_checked(site):
    shop = site.new_shop(require_password=False)
    assert (shop.sale(tran_key=None).code, shop.sale(tran_key="wrong").code) == ("1/1", "3/103")


def test_the_demo_keys_work_for_local_callers_only(site):
    demo = site.new_shop()
    demo.login, demo.account = "demoLogin01", {"transaction_key": "DemoTranKey12345"}
    assert demo.sale(duplicate_window=0).code == "1/1"
    demo.site = InProcess(site.app, peer="203.0.113.9")
    assert demo.sale().code == "3/103"
    demo.site = site
    assert "--trust-network 203.0.113.9" in demo.last_entry()["explanation"]
