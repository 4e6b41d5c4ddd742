"""All that Authorize.Net adds to the application."""

from datetime import timedelta

from gateway.authorize_net import lifetimes, manual_actions, reasons, vocabulary
from gateway.authorize_net.accept.hosted_payments import HostedPayment
from gateway.authorize_net.accept.hosted_profiles import HostedProfile
from gateway.authorize_net.accept.nonces import Nonce
from gateway.authorize_net.accept.pages import routes as accept
from gateway.authorize_net.audit import rules as audit_rules
from gateway.authorize_net.console import (
    audit,
    curl,
    download,
    imports,
    labels,
    profile_forms,
    profiles,
    reason_codes,
    reconciliation,
    search,
    settings_pages,
    split_tenders,
    subscriptions,
    terminal,
    transactions,
    webhooks,
)
from gateway.authorize_net.control.audit import routes as audit_routes
from gateway.authorize_net.control.imports import routes as import_routes
from gateway.authorize_net.control.ledger import routes as ledger_routes
from gateway.authorize_net.control.nonces import routes as nonce_routes
from gateway.authorize_net.control.profiles import routes as profile_routes
from gateway.authorize_net.control.subscriptions import routes as subscription_routes
from gateway.authorize_net.control.triggers import routes as trigger_routes
from gateway.authorize_net.control.webhooks import routes as webhook_routes
from gateway.authorize_net.imports.config_table import TRANSACTIONS
from gateway.authorize_net.profiles.config_table import PROFILES
from gateway.authorize_net.reconciliation import batches, return_codes, returns
from gateway.authorize_net.replies import posts
from gateway.authorize_net.replies.positions import describe_positions
from gateway.authorize_net.rest.api import RestApi
from gateway.authorize_net.rest.routes import routes as rest_routes
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.soap import views as soap
from gateway.authorize_net.subscriptions import billing
from gateway.authorize_net.subscriptions.config_table import SUBSCRIPTIONS
from gateway.authorize_net.transact import views as transact
from gateway.authorize_net.transactions import sandbox
from gateway.authorize_net.triggers import CASE_LABELS
from gateway.authorize_net.vocabulary import (
    API_PATH,
    FAMILY,
    HOSTS,
    SILENT_POST,
    TRANSACT_PATH,
    WEBHOOK,
)
from gateway.authorize_net.webhooks import notifications
from gateway.authorize_net.webhooks.config_table import WEBHOOKS
from gateway.authorize_net.xml import views as xml
from gateway.authorize_net.xml.api_request import CALLS
from gateway.console.frame import ConsoleSection
from gateway.ledger.details import ReturnDetails
from gateway.merchants.faults import ForcedFailure
from gateway.merchants.merchant import Merchant
from gateway.services.cards import DEMO_CARDS
from gateway.services.deliveries import Channel
from gateway.services.hooks import VendorHooks
from gateway.services.imports import Chunk
from gateway.store import tables
from gateway.store.records import RELAY
from gateway.store.unit_of_work import UnitOfWork
from gateway.vendor_interface import Vendor

_FAILURES = {1: None, 2: ForcedFailure.DECLINED}  # Any other response code means FAILED.


def _demo_example(work: UnitOfWork, server_url: str) -> list[str]:
    fields = (
        f"x_login={work.merchant.login}&x_tran_key={work.merchant.transaction_key}&x_amount=100.00"
        f"&x_card_num={next(iter(DEMO_CARDS))}&x_exp_date=12/{work.now.year + 5}"
        "&x_allow_partial_auth=true"
    )
    command = f"  curl {server_url}{TRANSACT_PATH} -d '{fields}'"
    return ["", "Pay 100.00 with the first card:", command]


def _check_keys(merchant: Merchant) -> str | None:
    length, limit = len(merchant.transaction_key), vocabulary.TRANSACTION_KEY_LENGTH
    if length <= limit:
        return None
    return (
        f"the transaction key of {merchant.login} has {length} characters. It works on "
        f"transact.dll, but the XML and JSON API refuses more than {limit}, with E00003."
    )


_HOOKS = VendorHooks(
    settings=Settings,
    hosts=HOSTS,
    channels={
        RELAY: Channel(
            posts.relay_post, refresh=posts.refresh, signature_advice=posts.SIGNATURE_ADVICE
        ),
        SILENT_POST: Channel(
            posts.silent_post, refresh=posts.refresh, signature_advice=posts.SIGNATURE_ADVICE
        ),
        WEBHOOK: Channel(
            notifications.sign_and_post,
            notifications.retry,
            signature_advice=notifications.SIGNATURE_ADVICE,
        ),
    },
    when_due={tables.subscriptions.name: billing.run, returns.PendingReturn.KIND: returns.when_due},
    when_batch_closes=(batches.announce,),
    kept_for={
        each.KIND: timedelta(days=1) for each in (Nonce, HostedPayment, HostedProfile, Chunk)
    },
    when_set_back=(lifetimes.set_back,),
    move_checks=(billing.check_move,),
    config_tables=(TRANSACTIONS, PROFILES, SUBSCRIPTIONS, WEBHOOKS),
    reviews={FAMILY: manual_actions.review},
    api_calls=tuple(call.name for call in CALLS.values()),
    reason_codes={
        code: _FAILURES.get(row.response_code, ForcedFailure.FAILED)
        for code, row in reasons.TABLE.items()
    },
)
_CONSOLE = ConsoleSection(
    family=FAMILY,
    blueprints=tuple(
        each.blueprint
        for each in (
            audit,
            transactions,
            reconciliation,
            split_tenders,
            terminal,
            download,
            imports,
            settings_pages,
            profiles,
            profile_forms,
            subscriptions,
            webhooks,
            reason_codes,
        )
    ),
    menu={
        "": {"audit.audit": "Audit"},
        "Authorize.Net": {
            "transactions.search": "Transaction Search",
            "transactions.unsettled": "Unsettled Transactions",
            "split_tenders.split_tenders": "Split Tenders",
            "transactions.batches": "Batches and Returns",
            "imports.upload_form": "Import Transactions",
            "terminal.terminal": "Virtual Terminal",
            "profiles.list_profiles": "Customer Profiles",
            "subscriptions.list_subscriptions": "Recurring Billing",
            "webhooks.list_webhooks": "Webhooks",
            "reason_codes.reason_codes": "Reason Codes",
        },
    },
    tabs={"transactions.batches": "Batches", "reconciliation.list_returns": "Returns"},
    settings_pages=settings_pages.SETTINGS_PAGES,
    context={
        "labels": labels,
        "return_codes": return_codes,
        "return_of": ReturnDetails,
        "sandbox": sandbox,
        "vocabulary": vocabulary,
        "trigger_cases": CASE_LABELS,
    },
    status_label=labels.status,
    show_payment=transactions.show_payment,
    describe_reply=describe_positions,
    menu_counts=lambda work: {
        "split_tenders.split_tenders": work.payments.count_held_groups(),
        "audit.audit": len(audit_rules.find(work)),
    },
    search=search.search,
    as_curl=curl.as_curl,
)
_REST_API = RestApi()
AUTHORIZE_NET = Vendor(
    blueprints=(
        transact.blueprint,
        xml.blueprint,
        soap.blueprint,
        accept.blueprint,
        _REST_API.blueprint("rest", rest_routes),
    ),
    hooks=_HOOKS,
    console=_CONSOLE,
    control=(
        audit_routes,
        ledger_routes,
        import_routes,
        profile_routes,
        subscription_routes,
        nonce_routes,
        webhook_routes,
        trigger_routes,
    ),
    paths={"Gateway": TRANSACT_PATH, "XML and JSON API": API_PATH},
    answer_unrouted=_REST_API.answer_unrouted,
    demo_example=_demo_example,
    check_keys=_check_keys,
)
