"""What `tenderbox serve` prints when it starts."""

from gateway.authorize_net.vocabulary import BRAND_NAMES
from gateway.config import (
    API_PATH,
    DEMO_LOGIN,
    GIFT_CARD_PREFIX,
    TRANSACT_PATH,
    WALLET_PREFIX,
    Config,
)
from gateway.ledger.money import format_amount
from gateway.merchants.credentials import DEMO_TRANSACTION_KEY
from gateway.server.tls import authority_path
from gateway.services import demo
from gateway.services.gateway import Gateway, UnknownMerchant
from gateway.store.unit_of_work import Work


def banner(gateway: Gateway, *, show_token: bool) -> str:
    config = gateway.config
    base = _url("http", config, config.port)
    lines = [
        f"Tenderbox is running at {base}",
        "",
        _row("Merchant Interface", f"{base}/merchant/"),
        _row("Gateway", base + TRANSACT_PATH),
        _row("XML and JSON API", base + API_PATH),
        _row("Gift-card API", base + GIFT_CARD_PREFIX),
        _row("Wallet API", f"{base}{WALLET_PREFIX}/v2"),
        _row("Control API", f"{base}/control/v1"),
    ]
    if config.tls_port:
        lines.append(_row("Over TLS", _url("https", config, config.tls_port) + TRANSACT_PATH))
        if not config.tls_cert:
            lines.append(_row("CA to trust", str(authority_path(config))))
    if show_token:
        lines.append(_row("Admin token", config.admin_token or ""))
    try:
        with gateway.view(DEMO_LOGIN) as work:
            lines += _demo_lines(work, base)
    except UnknownMerchant:
        pass
    return "\n".join([*lines, ""])


def _demo_lines(work: Work, base: str) -> list[str]:
    merchant = work.merchant
    if merchant.transaction_key != DEMO_TRANSACTION_KEY:
        return []  # Keys that someone chose are not ours to print.
    lines = [
        "",
        "Demo merchant (its published keys work for local callers only)",
        _row("Login", merchant.login),
        _row("Transaction key", merchant.transaction_key),
        _row("MD5 secret", merchant.md5_secret),
        _row("Signature key", merchant.signature_key),
        _row("X-Merchant-Id", merchant.public_id),
        "",
        "Prepaid cards (any future expiry date)",
    ]
    for number in demo.CARDS:
        if (card := work.cards.with_digest(merchant.digest(number))) and card.brand:
            balance = format_amount(card.balance)
            lines.append(_row(BRAND_NAMES[card.brand], f"{number:<16} {balance:>8}"))
    fields = (
        f"x_login={merchant.login}&x_tran_key={merchant.transaction_key}&x_amount=100.00"
        f"&x_card_num={next(iter(demo.CARDS))}&x_exp_date=12/{work.now.year + 5}"
        "&x_allow_partial_auth=true"
    )
    return [
        *lines,
        "",
        "Pay 100.00 with the first card:",
        f"  curl {base}{TRANSACT_PATH} -d '{fields}'",
    ]


def _row(label: str, value: str) -> str:
    return f"  {label:<20}{value}"


def _url(scheme: str, config: Config, port: int) -> str:
    host = {"0.0.0.0": "127.0.0.1", "": "127.0.0.1", "::": "::1"}.get(config.host, config.host)
    return f"{scheme}://{f'[{host}]' if ':' in host else host}:{port}"
