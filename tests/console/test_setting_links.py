"""A refusal that a setting caused links to that setting, from its journal entry."""

import pytest

from tests.support.accept_shop import AcceptShop
from tests.support.gift_shop import PAYPAL, PUBLIC_KEY, token
from tests.support.shop import BANK, DAY, HOUR, TRANSACT, VISA
from tests.support.wallet_shop import CUSTOMER

IP = {"customer_ip": "203.0.113.9"}
ELSEWHERE = {"relay_response": "TRUE", "relay_url": "http://127.0.0.1:9/other"}

# These settings shape a reply, a page, a message or a schedule, and turn no request down.
REFUSE_NOTHING = """
    business_name cutoff_time time_zone repeat_split_tender_id ignore_test_request
    fraud_hold_text enhanced_avs_report enhanced_ccv_report form_view form_edit terminal_fields
    form_header form_footer color_text color_link color_background font_family font_size
    receipt_link_url receipt_link_method receipt_link_text receipt_header receipt_footer
    email_customer email_header email_footer email_merchant merchant_email automatic_retry
    email_subscriber subscription_notices obsolete_status_element delimited_response delimiter
    encapsulator silent_post_url redemption_mode refund_gift_cards_on_review_reject
    processing_delay_seconds ach_settlement_days wallet_webhook_url wallet_webhook_token
"""


class Tester:
    """The steps that the cases below share."""

    __test__ = False

    def __init__(self, shop, console, gift_shop, wallet):
        self.shop, self.console, self.gifts, self.wallet = shop, console, gift_shop, wallet
        self.api = AcceptShop(shop, "json")

    def late_refund(self):
        sale = self.shop.settled_sale()
        self.shop.advance(2 * DAY)
        self.shop.refund(sale.id, "1.00")

    def short_card(self, **fields):
        self.shop.sale("100", card_num=self.shop.card("30")["number"], **fields)

    def review_in_test_mode(self):
        self.shop.fault("reason", reason_code=252)
        held = {"action": "approve", "refTransId": self.shop.sale().id}
        self.shop.configure(test_mode=True)
        self.api.call("updateHeldTransaction", heldTransactionRequest=held)

    def slow_relay(self):
        self.shop.fault("delay_delivery", seconds=1)
        self.shop.send(self.shop.sale_form(**ELSEWHERE))

    def http_page(self):
        data = {"type": "TOKEN", "id": "1"}
        self.api.call("securePaymentContainer", clientId="Accept.js on http:", data=data)

    def terminal(self):
        self.console.open("terminal").press(
            "Submit", x_amount="5", x_card_num=VISA, x_exp_date="1235"
        )

    def split(self, second="card", **fields):
        self.wallet.attempt(self.wallet.card(), getattr(self.wallet, second)(), **fields)

    def wallet_payment(self, **options):
        self.wallet.submit(self.wallet.card(**options))

    def twice(self):
        for _ in range(2):
            self.wallet.attempt(self.wallet.card(), merchantTransactionId="same")

    def wait_after(self, _result):
        self.shop.advance(2 * HOUR)


def sale(times=1, **fields):
    return lambda t: [t.shop.send(t.shop.sale_form(**fields)) for _ in range(times)]


# Each key names the settings that must be linked. Its value is what is set, and what is then done.
CASES = {
    "active": ({"active": False}, sale()),
    "currency": ({}, sale(currency_code="EUR")),
    "accepted_cards": ({"accepted_cards": ["mastercard"]}, sale()),
    "max_amount": ({"max_amount": "5"}, sale()),
    "zero_amount_auth": ({"zero_amount_auth": False}, sale(amount="0", type="AUTH_ONLY")),
    "accept_echeck": ({"accept_echeck": False}, sale(**BANK)),
    "echeck_ceiling": ({"echeck_ceiling": "5"}, sale(**BANK)),
    "echeck_monthly_ceiling": ({"echeck_monthly_ceiling": "5"}, sale(**BANK)),
    "unlinked_credits": ({}, sale(type="CREDIT")),
    "refund_window_days": ({"refund_window_days": 1}, Tester.late_refund),
    "duplicate_window": ({}, sale(2, invoice_num="same")),
    "era": (
        {"era": "2019"},
        lambda t: t.shop.site.send("GET", f"{TRANSACT}?{t.shop.sale_form().decode()}"),
    ),
    "era response_urls": ({"era": "2019"}, sale(**ELSEWHERE)),
    "response_urls": ({"response_urls": ["http://127.0.0.1:9/"]}, sale(**ELSEWHERE)),
    "relay_url": ({}, sale(relay_response="TRUE")),
    "relay_timeout_seconds": ({"relay_timeout_seconds": 0.05}, Tester.slow_relay),
    "require_password": ({}, sale(tran_key=None)),
    "form_required": ({"form_required": ["zip"]}, sale()),
    "terminal_required": ({"terminal_required": ["zip"]}, Tester.terminal),
    "allow_partial_auth": ({}, Tester.short_card),
    "version": ({"version": "3.0"}, lambda t: t.short_card(allow_partial_auth="TRUE")),
    "test_mode": ({}, Tester.review_in_test_mode),
    "avs_reject issuer_hold_days": ({}, sale(zip="46205")),
    "card_code_reject issuer_hold_days": ({}, sale(card_code="901")),
    "amount_filter amount_lower_limit": (
        {"amount_filter": "decline", "amount_lower_limit": "20"},
        sale(),
    ),
    "amount_filter amount_upper_limit": (
        {"amount_filter": "hold", "amount_upper_limit": "5"},
        sale(),
    ),
    **{
        f"{limit}_filter {limit}": ({f"{limit}_filter": "decline", limit: 1}, sale(2, **IP))
        for limit in ("daily_velocity", "hourly_velocity", "ip_velocity")
    },
    "mismatch_filter": ({"mismatch_filter": "authorize_and_hold"}, sale(ship_to_zip="10001")),
    "blocked_ips": ({"blocked_ips": ["203.0.113.0/24"]}, sale(**IP)),
    "enhanced_avs_filter enhanced_avs_hold": ({"enhanced_avs_filter": True}, sale(zip="46205")),
    "enhanced_ccv_filter enhanced_ccv_hold": ({"enhanced_ccv_filter": True}, sale(card_code="901")),
    "enhanced_avs_decline issuer_hold_days": (
        {"enhanced_avs_filter": True, "enhanced_avs_decline": ["N"]},
        sale(zip="46205"),
    ),
    "enhanced_ccv_decline issuer_hold_days": (
        {"enhanced_ccv_filter": True, "enhanced_ccv_decline": ["N"]},
        sale(card_code="901"),
    ),
    "accept_js_needs_https": ({"accept_js_needs_https": True}, Tester.http_page),
    "transaction_details_api": (
        {"transaction_details_api": False},
        lambda t: t.api.call("getSettledBatchList"),
    ),
    "stored_profiles": ({"stored_profiles": False}, lambda t: t.api.create()),
    "recurring_billing": ({"recurring_billing": False}, lambda t: t.api.try_to_subscribe()),
    "delayed_capture": ({"delayed_capture": False}, lambda t: t.gifts.attempt(100)),
    "gift_card_limit": (
        {"gift_card_limit": 1},
        lambda t: t.gifts.attempt(100, t.gifts.gift(10), t.gifts.gift(10)),
    ),
    "gift_refund_triggers": (
        {"gift_refund_triggers": True},
        lambda t: t.gifts.refund_gift(t.gifts.pay(100, t.gifts.gift(11))),
    ),
    "approval_timeout_seconds": (
        {},
        lambda t: t.wait_after(t.gifts.pay(100, payment_method=PAYPAL)),
    ),
    "jwt_check": ({}, lambda t: t.gifts.attempt(100, headers={"Authorization": "Bearer any"})),
    "jwt_public_keys": (
        {"jwt_check": "signature", "jwt_public_keys": PUBLIC_KEY},
        lambda t: t.gifts.attempt(100, headers={"Authorization": f"Bearer {token()[:-8]}AAAAAAAA"}),
    ),
    "split_tender_enabled": ({"split_tender_enabled": False}, Tester.split),
    "split_pre_auth": ({"split_pre_auth": False}, lambda t: t.split(authorizeCard=True)),
    "split_bank_accounts": ({"split_bank_accounts": False}, lambda t: t.split("bank")),
    "enabled_method_types": ({"enabled_method_types": ["BANK_ACCOUNT"]}, Tester.wallet_payment),
    "manufacturer_cards_enabled": ({}, lambda t: t.wallet_payment(manufacturer_card=True)),
    "duplicate_id": ({}, Tester.twice),
    "session_timeout_minutes": ({}, lambda t: t.wait_after(t.wallet.session())),
    "wallet_customer_creation_fails": (
        {"wallet_customer_creation_fails": True},
        lambda t: t.wallet.session(customer=CUSTOMER),
    ),
    "wallet_tokens": ({"wallet_tokens": ["other"]}, Tester.split),
}


def test_every_setting_has_a_case_or_is_known_to_refuse_nothing(shop):
    covered = {name for names in (*CASES, REFUSE_NOTHING) for name in names.split()}
    assert covered == set(shop.control("GET", "/settings"))


@pytest.mark.parametrize("names", CASES)
def test_a_refusal_links_to_just_the_settings_behind_it(names, shop, console, gift_shop, wallet):
    settings, act = CASES[names]
    shop.configure(**settings)
    act(Tester(shop, console, gift_shop, wallet))
    page = console.open(f"journal/{shop.last_entry()['id']}")
    assert sorted(page.text("settings").split()) == sorted(names.split())
    for name in names.split():
        link = next(each for each in page.all("a") if each["href"].endswith(f"#setting-{name}"))
        assert f"setting-{name}" in console.open(link["href"]).elements
