import hmac

import pytest

from tests.support.shop import DAY, VISA, InProcess, Shop
from tests.support.shopper import direct_post, hosted_form, sign, signed_order, visit

FORM = {"show_form": "PAYMENT_FORM"}


@pytest.fixture
def demo(new_site):
    site = new_site()
    shop = Shop(site, site.control("GET", "/merchants/demoLogin01"))
    shop.set_clock("2023-11-14T22:13:20Z")
    return shop


@pytest.mark.parametrize(
    ("amount", "currency", "fp_hash"),
    [
        ("19.99", None, "da8648dfc5b26869ffc139cd822913a9"),
        ("19.99", "USD", "640f1378a1f914d8637b11b6efc24fb7"),
        ("20.0", None, "7fe5afccd309219c9bead249643b9528"),
        (
            "19.99",
            None,
            "70570cf24cd838b493cecc5c579109b148b60eeabeec57ba51dbe894f58b846a"
            "d054632cfd1d21527d6ff2784d1eafb0aa3ace8ce44bf721a9ffd5bc25dea7c7",
        ),
        (
            "19.99",
            "USD",
            "702031536cc4b4f7da29fb99c3a00576881e5bee5d0f85f374b5844d68d224f5"
            "70b8c051cab08db2b582628e21c7eb0c289d583acbfecb55857f1b04ce28e839",
        ),
    ],
)
def test_known_vectors_open_the_form_in_either_case(demo, amount, currency, fp_hash):
    order = FORM | {"tran_key": None, "fp_sequence": 1001, "fp_timestamp": 1700000000}
    order |= {"amount": amount, "currency_code": currency}
    assert visit(demo, order | {"fp_hash": fp_hash}).kind == "form"
    assert visit(demo, order | {"fp_hash": fp_hash.upper(), "amount": amount + " "}).kind == "form"
    assert visit(demo, order | {"fp_hash": fp_hash, "amount": "1.00"}).kind == "error 99"


@pytest.mark.parametrize("algorithm", ["md5", "sha512"])
def test_the_demo_keys_sign_for_local_callers_only(demo, algorithm):
    order = signed_order(demo, algorithm=algorithm, **FORM)
    demo.site = InProcess(demo.site.app, peer="203.0.113.9")
    assert visit(demo, order).kind == "error 103"


@pytest.mark.parametrize(
    ("seconds", "kind"), [(-3600, "form"), (-3601, "error 97"), (900, "form"), (901, "error 97")]
)
@pytest.mark.parametrize("clock", ["real", "merchant's"])
def test_a_timestamp_may_be_an_hour_old_or_a_quarter_ahead_by_either_clock(
    shop, seconds, kind, clock
):
    now = int(shop.site.time.now.timestamp()) if clock == "real" else shop.timestamp()
    assert hosted_form(shop, fp_timestamp=now + seconds).kind == kind


def test_the_wire_says_little_and_the_journal_shows_the_string_and_the_clocks(shop):
    timestamp = shop.timestamp() - 4000
    page = hosted_form(shop, "20.0", fp_sequence=7, fp_timestamp=timestamp)
    assert page.html == (
        "<HTML><BODY><H3>The following errors have occurred.</H3>"
        "(97) This transaction cannot be accepted.<BR></BODY></HTML>"
    )
    assert f'"{shop.login}^7^{timestamp}^20.0^"' in shop.remarks()
    assert "4000 seconds behind the merchant's clock" in shop.remarks()


def test_a_timestamp_in_milliseconds_is_named(shop):
    assert hosted_form(shop, fp_timestamp=shop.timestamp() * 1000).kind == "error 97"
    assert "milliseconds" in shop.last_entry()["explanation"]


@pytest.mark.parametrize(
    ("ending", "posted", "key", "named"),
    [
        ("20.00^", {}, "signature_key", "signature key was used as text"),
        ("20.00^", {}, "transaction_key", "made with the transaction key"),
        ("20.00", {}, None, "last caret is missing"),
        ("20.00^", {"currency_code": "USD"}, None, "currency was posted but left out"),
        ("20.00^USD", {}, None, "x_currency_code was not posted"),
        ("20.0^", {}, None, 'signed as "20.0" but posted as "20.00"'),
        ("20", {}, None, 'signed as "20" but posted as "20.00" and the last caret is missing'),
    ],
)
def test_the_journal_names_a_mistake_that_reproduces_the_hash(shop, ending, posted, key, named):
    timestamp = shop.timestamp()
    message = f"{shop.login}^1^{timestamp}^{ending}"
    fp_hash = sign(shop, message)
    if key:
        fp_hash = hmac.new(shop.account[key].encode(), message.encode(), "sha512").hexdigest()
    page = hosted_form(
        shop, "20.00", fp_sequence=1, fp_timestamp=timestamp, fp_hash=fp_hash, **posted
    )
    assert page.kind == "error 99"
    assert named in shop.last_entry()["explanation"]


def test_the_journal_guesses_no_mistake_that_it_cannot_prove(shop):
    hosted_form(shop, fp_hash="0" * 32)
    assert shop.last_entry()["explanation"] == (
        "99: x_fp_hash is not the HMAC-MD5 under the transaction key"
    )


@pytest.mark.parametrize(
    ("fields", "again"),
    [
        ({}, "error 98"),
        ({"zip": "46282"}, "error 98"),
        ({"test_request": "Y"}, "error 98"),
        ({"exp_date": "?"}, "receipt"),
    ],
)
def test_an_approval_or_decline_spends_the_fingerprint_and_an_error_does_not(shop, fields, again):
    order = signed_order(shop, card_num=VISA, exp_date="1235")
    visit(shop, order | fields)
    assert visit(shop, order | {"fp_hash": order["fp_hash"].upper()}).kind == again


def test_two_tabs_from_one_fingerprint_pay_once(shop):
    order = signed_order(shop, **FORM, duplicate_window=0)
    first, second = visit(shop, order), visit(shop, order)
    assert (first.pay().kind, second.pay().kind) == ("receipt", "error 98")


def test_the_checks_come_in_the_vendors_order(shop):
    stale, bad_url = {"fp_timestamp": 1}, {"relay_response": "TRUE"}
    assert hosted_form(shop, login="nobody", fp_hash=None).kind == "error 13"
    assert hosted_form(shop, fp_hash=None, **stale).kind == "error 103"
    assert hosted_form(shop, fp_hash="é", **stale, **bad_url).kind == "error 99"
    assert hosted_form(shop, **stale, **bad_url).kind == "error 97"
    assert hosted_form(shop, "?", **bad_url).kind == "error 14"


@pytest.mark.parametrize(
    ("key", "algorithm"), [("transaction_key", "md5"), ("signature_key", "sha512")]
)
def test_a_replaced_key_signs_for_24_more_hours(shop, key, algorithm):
    assert shop.control("POST", "/keys", {"key": key})[key] != shop.account[key]
    shop.advance(DAY - 1)
    assert hosted_form(shop, algorithm=algorithm).kind == "form"
    assert shop.sale().code == "1/1"
    shop.advance(1)
    assert hosted_form(shop, algorithm=algorithm).kind == "error 99"
    assert "the key that was replaced" in shop.last_entry()["explanation"]


def test_the_old_key_can_be_disabled_at_once(shop):
    shop.control("POST", "/keys", {"key": "transaction_key", "disable_old": True})
    assert (shop.sale().code, hosted_form(shop, algorithm="md5").kind) == ("3/103", "error 99")


def test_without_password_required_mode_only_a_fingerprint_that_is_sent_is_checked(site):
    shop = site.new_shop(require_password=False)
    assert hosted_form(shop, fp_hash=None).kind == "form"
    assert hosted_form(shop, fp_hash="0" * 32).kind == "error 99"


@pytest.mark.parametrize("kind", ["CREDIT", "VOID", "PRIOR_AUTH_CAPTURE", "CAPTURE_ONLY"])
def test_a_fingerprint_vouches_only_for_charges(shop, kind):
    assert direct_post(shop, type=kind, trans_id=shop.settled_sale().id).kind == "error 69"


def pay_into_group(shop, ending, sequence=1):
    group, now = shop.open_group()[0].split_id, shop.timestamp()
    signed = sign(shop, f"{shop.login}^{sequence}^{now}^70.00{ending.format(group)}", "md5")
    fields = {"fp_hash": signed, "fp_sequence": sequence, "split_tender_id": group}
    return direct_post(shop, "70.00", **fields, currency_code="USD" if "USD" in ending else None)


@pytest.mark.parametrize("ending", ["^^{}", "^USD^{}"])
def test_a_payment_into_a_split_tender_signs_its_id_last(shop, ending):
    assert (pay_into_group(shop, ending).kind, shop.remarks()) == ("receipt", "")


def test_leaving_the_split_tender_id_out_passes_with_a_warning_and_pays_only_once(shop):
    assert pay_into_group(shop, "^").kind == "receipt"
    group = shop.last_entry()["split_tender_id"]
    assert "leaves out x_split_tender_id" in shop.remarks()
    assert f'^70.00^^{group}"' in shop.remarks()
    assert pay_into_group(shop, "^").kind == "error 98"


@pytest.mark.parametrize(
    ("ending", "mistake"),
    [("^{}", "the currency's place"), ("^^{}^", "a caret follows the split"), ("", "last caret")],
)
def test_a_slip_in_the_longer_string_is_named(shop, ending, mistake):
    assert pay_into_group(shop, ending).kind == "error 99"
    assert mistake in shop.last_entry()["explanation"]
