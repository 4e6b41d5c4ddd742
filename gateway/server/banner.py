"""What `tenderbox serve` and `tenderbox run` print when they start."""

from contextlib import suppress

from gateway.config import DEMO_LOGIN
from gateway.ledger.instruments import BRAND_NAMES
from gateway.ledger.money import format_amount
from gateway.merchants.credentials import DEMO_TRANSACTION_KEY
from gateway.services.cards import DEMO_CARDS
from gateway.services.gateway import Gateway, UnknownMerchant
from gateway.store.certificates import authority_path
from gateway.store.unit_of_work import UnitOfWork
from gateway.vendors import VENDORS


def banner(gateway: Gateway, *, show_token: bool) -> str:
    config = gateway.config
    base = config.url()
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
        lines.append(_row("Over TLS", config.url("https", config.tls_port) + first_path))
    if config.proxy_port:
        advice = "(tenderbox env prints a shop's variables)"
        lines.append(_row("Proxy", f"{config.url(port=config.proxy_port)} {advice}"))
    if config.tls_port and not config.tls_cert:
        lines.append(_row("CA to trust", str(authority_path(config))))
    if show_token:
        lines.append(_row("Admin token", config.admin_token or ""))
    if others := [login for login in gateway.configured_logins if login != gateway.default_login]:
        lines += ["", "Configured merchants", *(_row(n, f"{base}/merchant/{n}/") for n in others)]
    with suppress(UnknownMerchant), gateway.view(gateway.default_login) as work:
        if config.login or work.merchant.login != DEMO_LOGIN:
            lines += ["", f"Merchant {work.merchant.login} is ready", *_card_lines(work)]
        elif _has_published_keys(work):
            lines += [*_demo_lines(work), *_card_lines(work)]
            for vendor in VENDORS:
                lines += vendor.demo_example(work, base) if vendor.demo_example else []
    return "\n".join([*lines, *_key_warnings(gateway), ""])


def short_banner(gateway: Gateway, *, show_token: bool) -> str:
    """Build the banner of `run`. It lands in every CI log, so it leaves the rest to Home."""
    config, logins = gateway.config, gateway.configured_logins
    lines = [f"Merchant Interface: {config.url()}/merchant/"]
    if show_token:
        lines.append(_row("Admin token", config.admin_token or ""))
    if logins:
        lines.append(_row("Login" if len(logins) == 1 else "Logins", ", ".join(logins)))
    with suppress(UnknownMerchant), gateway.view(config.login or DEMO_LOGIN) as work:
        is_demo = not logins and _has_published_keys(work)
        if is_demo:
            lines.append(_row("Login and key", f"{DEMO_LOGIN} {DEMO_TRANSACTION_KEY}"))
        if is_demo or config.login:
            lines += [_row("Prepaid card", card) for _brand, card in _cards(work)[:1]]
    if config.id_seed:
        lines.append(_row("To repeat its ids", f"--id-seed {config.id_seed}"))
    return "\n".join([*lines, *filter(None, _key_warnings(gateway))])


def _has_published_keys(work: UnitOfWork) -> bool:
    """Tell whether the keys may be printed. Those that a user chose never are."""
    return work.merchant.transaction_key == DEMO_TRANSACTION_KEY


def _demo_lines(work: UnitOfWork) -> list[str]:
    merchant = work.merchant
    return [
        "",
        "Demo merchant (its published keys work for local callers only)",
        _row("Login", merchant.login),
        _row("Transaction key", merchant.transaction_key),
        _row("MD5 secret", merchant.md5_secret),
        _row("Signature key", merchant.signature_key),
        _row("X-Merchant-Id", merchant.public_id),
    ]


def _card_lines(work: UnitOfWork) -> list[str]:
    rows = [_row(brand, card) for brand, card in _cards(work)]
    return ["", "Prepaid cards (any future expiry date)", *rows] if rows else []


def _cards(work: UnitOfWork) -> list[tuple[str, str]]:
    """List the demo cards that a merchant has: the brand, and then the number and balance."""
    return [
        (BRAND_NAMES[card.brand], f"{number:<16} {format_amount(card.balance):>8}")
        for number in DEMO_CARDS
        if (card := work.cards.with_digest(work.merchant.digest(number))) and card.brand
    ]


def _key_warnings(gateway: Gateway) -> list[str]:
    lines = []
    for login in gateway.configured_logins:
        with gateway.view(login) as work:
            for vendor in VENDORS:
                if vendor.check_keys and (warning := vendor.check_keys(work.merchant)):
                    lines += ["", f"Warning: {warning}"]
    return lines


def _row(label: str, value: str) -> str:
    return f"  {label:<19} {value}"
