"""What `tenderbox serve` prints when it starts."""

from contextlib import suppress

from gateway.config import DEMO_LOGIN, Config
from gateway.ledger.instruments import BRAND_NAMES
from gateway.ledger.money import format_amount
from gateway.merchants.credentials import DEMO_TRANSACTION_KEY
from gateway.server.tls import authority_path
from gateway.services.cards import DEMO_CARDS
from gateway.services.gateway import Gateway, UnknownMerchant
from gateway.store.unit_of_work import UnitOfWork
from gateway.vendors import VENDORS


def banner(gateway: Gateway, *, show_token: bool) -> str:
    config = gateway.config
    base = _url("http", config, config.port)
    paths = {label: path for vendor in VENDORS for label, path in vendor.paths.items()}
    lines = [
        f"Tenderbox is running at {base}",
        "",
        _row("Merchant Interface", f"{base}/merchant/"),
        *(_row(label, base + path) for label, path in paths.items()),
        _row("Control API", f"{base}/control/v1"),
    ]
    if config.tls_port:
        first_path = next(iter(paths.values()))
        lines.append(_row("Over TLS", _url("https", config, config.tls_port) + first_path))
        if not config.tls_cert:
            lines.append(_row("CA to trust", str(authority_path(config))))
    if show_token:
        lines.append(_row("Admin token", config.admin_token or ""))
    with suppress(UnknownMerchant), gateway.view(DEMO_LOGIN) as work:
        lines += _demo_lines(work, base)
    return "\n".join([*lines, ""])


def _demo_lines(work: UnitOfWork, base: str) -> list[str]:
    merchant = work.merchant
    if merchant.transaction_key != DEMO_TRANSACTION_KEY:
        return []  # Never print keys that a user chose.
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
    for number in DEMO_CARDS:
        if (card := work.cards.with_digest(merchant.digest(number))) and card.brand:
            balance = format_amount(card.balance)
            lines.append(_row(BRAND_NAMES[card.brand], f"{number:<16} {balance:>8}"))
    for vendor in VENDORS:
        lines += vendor.demo_example(work, base) if vendor.demo_example else []
    return lines


def _row(label: str, value: str) -> str:
    return f"  {label:<20}{value}"


def _url(scheme: str, config: Config, port: int) -> str:
    host = {"0.0.0.0": "127.0.0.1", "": "127.0.0.1", "::": "::1"}.get(config.host, config.host)
    return f"{scheme}://{f'[{host}]' if ':' in host else host}:{port}"
