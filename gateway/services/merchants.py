"""Creating merchants and changing their accounts."""

import secrets
from collections.abc import Callable, Mapping
from datetime import datetime

from gateway.errors import Conflict
from gateway.ledger.orders import new_public_id
from gateway.ledger.settlement import Cutoff
from gateway.merchants import credentials
from gateway.merchants.merchant import KEY_GRACE, KeyName, Merchant
from gateway.merchants.settings import SharedSettings
from gateway.services import baselines, clock
from gateway.services.gateway import Gateway
from gateway.store.merchants import Merchants
from gateway.store.repository import Page, Paging
from gateway.store.statements import Transaction
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded

_NEW_KEYS: dict[KeyName, Callable[[], str]] = {
    "transaction_key": credentials.new_transaction_key,
    "signature_key": credentials.new_signature_key,
}


def create(gateway: Gateway, account: Loaded) -> Merchant:
    """Create a merchant from the credentials and `settings` that a schema has loaded."""
    with gateway.database.writing(exclusive=True) as transaction:
        settings = gateway.hooks.settings().with_changes(account.pop("settings", {}))
        return add(transaction, gateway.real_time(), settings, **account)


def add(
    transaction: Transaction,
    now: datetime,
    settings: SharedSettings,
    *,
    public_id: str | None = None,
    login: str | None = None,
    transaction_key: str | None = None,
    signature_key: str | None = None,
    md5_secret: str | None = None,
    client_key: str | None = None,
) -> Merchant:
    """Store a new merchant, generating missing credentials. An empty secret means none."""
    merchants = Merchants(transaction)
    if login is not None and merchants.find(login):
        raise Conflict(f"The login {login} is taken.", field="login")
    if public_id is not None:
        require_free_id(merchants, public_id)
    first_cutoff = Cutoff(settings.cutoff_time, settings.time_zone).next_after(now)
    merchant = Merchant(
        public_id=public_id or new_public_id(),
        login=login or credentials.random_word(),
        transaction_key=transaction_key or credentials.new_transaction_key(),
        signature_key=credentials.new_signature_key() if signature_key is None else signature_key,
        md5_secret=credentials.random_word() if md5_secret is None else md5_secret,
        client_key=client_key or credentials.new_client_key(),
        digest_key=secrets.token_hex(16),
        settings=settings,
        created_at=now,
        next_cutoff_at=first_cutoff,
        due_at=first_cutoff,
    )
    merchants.add(merchant)
    work = UnitOfWork(transaction, merchant, now)
    work.baselines.add(baselines.of_merchant(work))
    return merchant


def require_free_id(merchants: Merchants, public_id: str) -> None:
    if login := merchants.login_of(public_id):
        raise Conflict(f"The merchant {login} has the id {public_id} already.", field="id")


def login_of(gateway: Gateway, public_id: str) -> str | None:
    with gateway.database.reading() as transaction:
        return Merchants(transaction).login_of(public_id)


def login_owning(gateway: Gateway, kind: str, public_id: str) -> str | None:
    with gateway.database.reading() as transaction:
        return Merchants(transaction).login_owning(kind, public_id)


def page(gateway: Gateway, paging: Paging) -> Page[Merchant]:
    with gateway.database.reading() as transaction:
        return Merchants(transaction).page(paging)


def exists(gateway: Gateway, login: str) -> bool:
    with gateway.database.reading() as transaction:
        return Merchants(transaction).find(login) is not None


def change_settings(work: UnitOfWork, kind: type[SharedSettings], changes: Loaded) -> None:
    """Store changes that `kind`'s schema has loaded. Raises `ValidationError` if they clash."""
    clock.apply_settings(work, kind.of(work.merchant).with_changes(changes))


def change_keys(work: UnitOfWork, keys: Mapping[str, str]) -> None:
    """Replace keys at once. `keys` has been through `KeysSchema`."""
    merchant = work.merchant
    for name in _NEW_KEYS:
        if name in keys:
            merchant.replace_key(name, keys[name], old_until=None)
    merchant.md5_secret = keys.get("md5_secret", merchant.md5_secret)
    merchant.client_key = keys.get("client_key", merchant.client_key)
    work.save_merchant()


def rotate_key(work: UnitOfWork, name: KeyName, *, disable_old: bool) -> None:
    old_until = None if disable_old else work.now + KEY_GRACE
    work.merchant.replace_key(name, _NEW_KEYS[name](), old_until=old_until)
    work.save_merchant()
