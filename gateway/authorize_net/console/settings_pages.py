"""The settings pages, grouped as the vendor groups them, and the forms that change keys."""

from functools import partial

from flask import Blueprint, flash, request
from flask.typing import ResponseReturnValue
from marshmallow import ValidationError

from gateway.authorize_net import triggers
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.fraud import FRAUD_SETTING_NAMES
from gateway.authorize_net.triggers import Case, Trigger, TriggerSchema
from gateway.authorize_net.vocabulary import SILENT_POST
from gateway.console.forms import Errors, errors_shown_on
from gateway.console.frame import go_back, go_to
from gateway.console.merchant_work import commit_work
from gateway.console.settings import settings_page
from gateway.console.settings_form import SettingsPage
from gateway.merchants.credentials import KeysSchema, new_client_key
from gateway.merchants.merchant import KeyName
from gateway.services import merchants
from gateway.store.records import RELAY
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject
from gateway.web.context import current_caller, current_gateway

blueprint = Blueprint("settings_pages", __name__, url_prefix="/<login>")

_SUBMISSION = ("Transaction Format Settings", "Transaction Submission Settings")
_RESPONSE = ("Transaction Format Settings", "Transaction Response Settings")
_FRAUD = ("Security Settings", "Basic Fraud Settings")
_SECURITY = ("Security Settings", "General Security Settings")
_BUSINESS = ("Business Settings", "General Information Settings")
_EMULATOR = ("Emulator Settings", "What the vendor decides for a real account")
_WITH_TEST_POST = "authorize_net/console/post_settings.html"

CREDENTIALS = SettingsPage(
    _SECURITY,
    "API Credentials & Keys",
    "The login, and new keys.",
    template="authorize_net/console/credentials.html",
)
MD5_HASH = SettingsPage(
    _SECURITY,
    "MD5-Hash",
    "The secret in each result's MD5 hash.",
    template="authorize_net/console/md5.html",
)
_RELAY = SettingsPage(
    _RESPONSE,
    "Relay Response",
    "The default relay.",
    "relay_url relay_timeout_seconds",
    template=_WITH_TEST_POST,
)
_SILENT_POST = SettingsPage(
    _RESPONSE,
    "Silent Post URL",
    "A copy of each result, in the background.",
    "silent_post_url",
    template=_WITH_TEST_POST,
)
# For each kind of test post, this gives its page and the setting that holds its URL.
_POST_PAGES = {RELAY: (_RELAY, "relay_url"), SILENT_POST: (_SILENT_POST, "silent_post_url")}
SETTINGS_PAGES = (
    SettingsPage(
        _SUBMISSION,
        "Virtual Terminal",
        "Its optional fields.",
        columns="terminal_fields terminal_required",
    ),
    SettingsPage(
        _SUBMISSION,
        "Payment Form",
        "The hosted form's fields and look. Required implies Edit, and Edit implies View.",
        "form_header form_footer color_text color_link color_background font_family font_size",
        columns="form_view form_edit form_required",
    ),
    SettingsPage(
        _SUBMISSION, "Partial Authorization", "Split tender on short cards.", "allow_partial_auth"
    ),
    SettingsPage(_RESPONSE, "Transaction Version", "3.0 or 3.1.", "version"),
    SettingsPage(
        _RESPONSE,
        "Response/Receipt URLs",
        "Where results and shoppers may be sent.",
        "receipt_link_url relay_url response_urls",
    ),
    SettingsPage(
        _RESPONSE,
        "Email Receipt",
        "Who is mailed. E-mail is captured, never sent.",
        "email_customer email_subscriber email_header email_footer email_merchant merchant_email",
    ),
    SettingsPage(
        _RESPONSE,
        "Receipt Page",
        "The hosted receipt and its link.",
        """business_name receipt_link_method receipt_link_text receipt_link_url receipt_header
        receipt_footer""",
    ),
    _RELAY,
    _SILENT_POST,
    SettingsPage(
        _RESPONSE,
        "Direct Response",
        "The delimited reply. Type \\t for a tab.",
        "delimited_response delimiter encapsulator",
    ),
    SettingsPage(_FRAUD, "Card Code Verification", "Which results decline.", "card_code_reject"),
    SettingsPage(_FRAUD, "Address Verification Service", "Which results decline.", "avs_reject"),
    SettingsPage(
        _FRAUD,
        "Fraud Detection Suite",
        "Filters that report, hold or decline. The most severe action wins.",
        " ".join(FRAUD_SETTING_NAMES),
    ),
    SettingsPage(
        _FRAUD,
        "Enhanced AVS Handling",
        "Report, hold or decline by the address result.",
        "enhanced_avs_filter",
        columns="enhanced_avs_report enhanced_avs_hold enhanced_avs_decline",
        rows_heading="AVS Result",
    ),
    SettingsPage(
        _FRAUD,
        "Enhanced CCV Handling",
        "Report, hold or decline by the card code result.",
        "enhanced_ccv_filter",
        columns="enhanced_ccv_report enhanced_ccv_hold enhanced_ccv_decline",
        rows_heading="Card Code Result",
    ),
    SettingsPage(_SECURITY, "Test Mode", "Check requests without storing them.", "test_mode"),
    SettingsPage(
        _SECURITY, "Password-Required Mode", "Whether the login is enough.", "require_password"
    ),
    SettingsPage(
        _SECURITY, "Transaction Details API", "Reports by XML.", "transaction_details_api"
    ),
    SettingsPage(_SECURITY, "Stored Profiles", "Whether the API offers them.", "stored_profiles"),
    CREDENTIALS,
    MD5_HASH,
    SettingsPage(
        _BUSINESS,
        "Recurring Billing",
        "Retries and notices for subscriptions.",
        "recurring_billing automatic_retry subscription_notices obsolete_status_element",
    ),
    SettingsPage(_BUSINESS, "Time Zone", "Of the cut-off, and of every time shown.", "time_zone"),
    SettingsPage(
        _BUSINESS, "Transaction Cut-Off Time", "When the daily batch settles.", "cutoff_time"
    ),
    SettingsPage(
        _EMULATOR,
        "Gateway Behaviour",
        "Which year's gateway to be, and its windows.",
        """era duplicate_window refund_window_days repeat_split_tender_id ignore_test_request
        accept_js_needs_https issuer_hold_days""",
    ),
    SettingsPage(
        _EMULATOR,
        "Account Capabilities",
        "What this account may take.",
        """active currency accepted_cards max_amount zero_amount_auth unlinked_credits
        accept_echeck echeck_ceiling echeck_monthly_ceiling""",
    ),
)


@blueprint.post("/keys/<any(transaction_key, signature_key):name>")
def rotate_key(work: UnitOfWork, name: KeyName) -> ResponseReturnValue:
    at_once, had_one = "disable_old" in request.form, bool(getattr(work.merchant, name))
    merchants.rotate_key(work, name, disable_old=at_once)
    news = [f"There is a new {name.replace('_', ' ')}."]
    if name == "signature_key":
        news.append("It signs replies, relays, Silent Posts and webhooks from now on.")
    if had_one:
        use = "in fingerprints " if name == "signature_key" else ""
        fate = "no longer works" if at_once else f"is accepted {use}for 24 more hours"
        news.append(f"The old one {fate}.")
    flash(" ".join(news), "done")
    return go_to("settings.settings_page", slug=CREDENTIALS.slug)


@blueprint.post("/keys/client")
def replace_client_key(work: UnitOfWork) -> ResponseReturnValue:
    merchants.change_keys(work, {"client_key": new_client_key()})
    flash("There is a new public client key. The old one no longer works.", "done")
    return go_to("settings.settings_page", slug=CREDENTIALS.slug)


@blueprint.post("/keys/md5")
@errors_shown_on(partial(settings_page, slug=MD5_HASH.slug))
def change_md5_secret(work: UnitOfWork) -> ResponseReturnValue:
    secret = request.form.get("md5_secret", "")
    if not secret.strip():
        raise ValidationError({"md5_secret": ["Type the new value."]})
    if secret != request.form.get("confirmation"):
        raise ValidationError({"confirmation": ["The two values differ."]})
    merchants.change_keys(work, KeysSchema().load({"md5_secret": secret}))
    flash("The MD5 hash value has been changed.", "done")
    return go_to("settings.settings_page", slug=MD5_HASH.slug)


@blueprint.post("/keys/md5/remove")
def remove_md5_secret(work: UnitOfWork) -> ResponseReturnValue:
    merchants.change_keys(work, {"md5_secret": ""})
    flash("The MD5 hash value has been removed.", "done")
    return go_to("settings.settings_page", slug=MD5_HASH.slug)


def _post_settings_page(work: UnitOfWork, kind: str, errors: Errors) -> ResponseReturnValue:
    """Show the page again with what was typed, and with the test post's errors."""
    page, setting = _POST_PAGES[kind]
    # marshmallow reports a mapping's errors under `key` and `value`.
    inputs = {"url": setting, "key": "fields", "value": "fields"}
    named = {inputs.get(name, name): text for name, text in (errors or {}).items()}
    with current_gateway().view(work.merchant.login) as reading:
        return settings_page(reading, page.slug, named)


@blueprint.post("/test-post/<any(relay, silent_post):kind>")
@errors_shown_on(_post_settings_page, conflict_field="case")
def send_test_post(work: UnitOfWork, kind: str) -> ResponseReturnValue:
    commit_work()
    trigger = Trigger(**TriggerSchema().load(_typed_trigger(kind)))
    sent = triggers.run(current_gateway(), work.merchant.login, current_caller(), trigger)
    for number, delivery in enumerate(sent, 1):
        name = f"Test post {number} of {len(sent)}" if sent[1:] else "The test post"
        outcome = ("failed", "problem") if delivery.failure else ("was answered", "done")
        flash(f"{name} {outcome[0]}.", outcome[1])
    return go_to("logs.deliveries") if sent[1:] else go_to("logs.delivery", id=sent[0].id)


def _typed_trigger(kind: str) -> JsonObject:
    """Read the test post's inputs, and the URL as it is typed on the page, saved or not."""
    typed, (_, setting) = request.form, _POST_PAGES[kind]
    given = {
        name: typed[name] for name in ("amount", "invoice_number") if typed.get(name, "").strip()
    }
    lines = [line.strip() for line in typed.get("fields", "").splitlines() if line.strip()]
    if not all("=" in line[1:] for line in lines):
        raise ValidationError({"fields": ["Give one name=value on each line."]})
    shop_fields = dict(line.split("=", 1) for line in lines)
    case, url = typed.get("case", Case.TEST_MODE), typed.get(setting, "")
    return {**given, "case": case, "kind": kind, "url": url, "fields": shop_fields}


@blueprint.post("/test-mode/off")
def end_test_mode(work: UnitOfWork) -> ResponseReturnValue:
    merchants.change_settings(work, Settings, {"test_mode": False})
    flash("Test mode is off.", "done")
    return go_back()
