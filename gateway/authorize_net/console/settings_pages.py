"""Which setting is on which page, in the vendor's sections and groups."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class SettingsPage:
    slug: str
    title: str
    summary: str
    names: tuple[str, ...] = ()
    matrix: tuple[str, ...] = ()  # Settings that list form fields, shown as columns of boxes.


def _page(title: str, summary: str, names: str = "", matrix: str = "") -> SettingsPage:
    slug = "-".join(title.lower().replace("/", " ").replace("&", " ").split())
    return SettingsPage(slug, title, summary, tuple(names.split()), tuple(matrix.split()))


CREDENTIALS = _page("API Credentials & Keys", "The login, and new keys.")
MD5_HASH = _page("MD5-Hash", "The secret in each result's MD5 hash.")
FRAUD = _page(
    "Fraud Detection Suite",
    "Filters that report, hold or decline. The most severe action wins.",
    """amount_filter amount_lower_limit amount_upper_limit daily_velocity_filter daily_velocity
    hourly_velocity_filter hourly_velocity ip_velocity_filter ip_velocity mismatch_filter
    blocked_ips fraud_hold_text""",
)

SECTIONS = {
    "Transaction Format Settings": {
        "Transaction Submission Settings": [
            _page(
                "Virtual Terminal",
                "Its optional fields.",
                matrix="terminal_fields terminal_required",
            ),
            _page(
                "Payment Form",
                "The hosted form's fields and look. Required implies Edit, and Edit implies View.",
                """form_header form_footer color_text color_link color_background font_family
                font_size""",
                "form_view form_edit form_required",
            ),
            _page("Partial Authorization", "Split tender on short cards.", "allow_partial_auth"),
        ],
        "Transaction Response Settings": [
            _page("Transaction Version", "3.0 or 3.1.", "version"),
            _page(
                "Response/Receipt URLs",
                "Where results and shoppers may be sent.",
                "receipt_link_url relay_url response_urls",
            ),
            _page(
                "Email Receipt",
                "Who is mailed. E-mail is captured, never sent.",
                "email_customer email_header email_footer email_merchant merchant_email",
            ),
            _page(
                "Receipt Page",
                "The hosted receipt and its link.",
                """business_name receipt_link_method receipt_link_text receipt_link_url
                receipt_header receipt_footer""",
            ),
            _page("Relay Response", "The default relay.", "relay_url relay_timeout_seconds"),
            _page(
                "Silent Post URL", "A copy of each result, in the background.", "silent_post_url"
            ),
            _page(
                "Direct Response",
                "The delimited reply. Type \\t for a tab.",
                "delimited_response delimiter encapsulator",
            ),
        ],
    },
    "Security Settings": {
        "Basic Fraud Settings": [
            _page("Card Code Verification", "Which results decline.", "card_code_reject"),
            _page("Address Verification Service", "Which results decline.", "avs_reject"),
            FRAUD,
        ],
        "General Security Settings": [
            _page("Test Mode", "Check requests without storing them.", "test_mode"),
            _page("Password-Required Mode", "Whether the login is enough.", "require_password"),
            _page("Transaction Details API", "Reports by XML.", "transaction_details_api"),
            CREDENTIALS,
            MD5_HASH,
        ],
    },
    "Business Settings": {
        "General Information Settings": [
            _page("Time Zone", "Of the cut-off, and of every time shown.", "time_zone"),
            _page("Transaction Cut-Off Time", "When the daily batch settles.", "cutoff_time"),
        ],
    },
    "Emulator Settings": {
        "What the vendor decides for a real account": [
            _page(
                "Gateway Behaviour",
                "Which year's gateway to be, and its windows.",
                """era duplicate_window refund_window_days repeat_split_tender_id
                ignore_test_request""",
            ),
            _page(
                "Account Capabilities",
                "What this account may take.",
                """active currency accepted_cards max_amount zero_amount_auth unlinked_credits
                accept_echeck echeck_ceiling echeck_monthly_ceiling""",
            ),
        ],
        "The other split-tender APIs": [
            _page(
                "Gift-Card API",
                "Gr4vy and Wpay: how gift cards fail, limits, and tokens.",
                """redemption_mode delayed_capture refund_gift_cards_on_review_reject
                gift_card_limit approval_timeout_seconds gift_refund_triggers jwt_check
                jwt_public_keys""",
            ),
            _page(
                "Wallet API",
                "CCG: what may be split, how long things take, tokens and webhooks.",
                """split_tender_enabled split_pre_auth split_bank_accounts enabled_method_types
                manufacturer_cards_enabled duplicate_id processing_delay_seconds
                ach_settlement_days session_timeout_minutes wallet_customer_creation_fails
                wallet_tokens wallet_webhook_url wallet_webhook_token""",
            ),
        ],
    },
}
PAGES = {
    page.slug: page for groups in SECTIONS.values() for pages in groups.values() for page in pages
}
