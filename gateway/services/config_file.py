"""Merchants that the config file or `--login` describes, with their own keys and test data."""

import json
import tomllib
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from pathlib import Path

from marshmallow import Schema, ValidationError, fields, validates, validates_schema

from gateway.config import DEMO_LOGIN, Config
from gateway.errors import Conflict, StartupError
from gateway.merchants import credentials
from gateway.merchants.credentials import CredentialsSchema, KeysSchema, login_field
from gateway.merchants.settings import SharedSettings
from gateway.services import baselines, merchants
from gateway.services.hooks import VendorHooks
from gateway.store.merchants import Merchants
from gateway.store.records import Baseline
from gateway.store.statements import Transaction
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded, StrictSchema, Uuid, field_errors
from gateway.values.masking import Masker
from gateway.values.text import one_line

_MAX_ERRORS_REPORTED = 5


def _tables(schema: type[Schema], header: str) -> fields.List[Loaded]:
    advice = f"Start each of these with a line [[{header}]], in double brackets."
    return fields.List(fields.Nested(schema), load_default=list, error_messages={"invalid": advice})


def _refuse_repeats(identities: Iterable[tuple[str, str]], field: str) -> None:
    for (_, words), count in Counter(identities).items():
        if count > 1:
            raise ValidationError(f"{words} is there twice.", field)


def _file_schema(hooks: VendorHooks) -> Schema:
    """Make the file's schema, with the settings and tables of these vendors."""

    class MerchantSchema(KeysSchema):
        public_id = Uuid(data_key="id")
        login = login_field(required=True)
        settings = fields.Nested(type(hooks.settings.schema()), load_default=dict)

        @validates("settings")
        def _settings_agree(self, settings: Loaded, **_: object) -> None:
            hooks.settings().with_changes(settings)

        @validates_schema
        def _distinct_entries(self, data: Loaded, **_: object) -> None:
            for table in hooks.config_tables:
                _refuse_repeats(map(table.identify, data[table.name]), table.name)

    tables = {t.name: _tables(t.schema, f"merchants.{t.name}") for t in hooks.config_tables}

    class FileSchema(StrictSchema):
        merchants = _tables(MerchantSchema.from_dict(dict(tables)), "merchants")

        @validates_schema
        def _distinct_merchants(self, data: Loaded, **_: object) -> None:
            for key, noun in (("login", "login"), ("public_id", "id")):
                values = (each[key] for each in data["merchants"] if key in each)
                _refuse_repeats(((each, f"The {noun} {each}") for each in values), "merchants")

    return FileSchema()


def read(path: Path, hooks: VendorHooks) -> list[Loaded]:
    """Read the file's merchants. Raises `StartupError`, naming the file and each wrong key."""
    try:
        document = tomllib.loads(_text_of(path.read_bytes()), parse_float=Decimal)
        entries: list[Loaded] = _file_schema(hooks).load(document)["merchants"]
    except OSError as error:
        problem = f"{error.strerror}."
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        problem = f"line {line} is not valid {error.encoding}. Save the file as UTF-8."
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        problem = f"this is not valid TOML: {error}."
    except ValidationError as error:
        mistakes = list(field_errors(error))[:_MAX_ERRORS_REPORTED]
        problem = " ".join(f"{_key(keys)}: {message}" for keys, message in mistakes)
    else:
        return entries
    raise StartupError(one_line(f"{path}: {problem}"))


def apply(transaction: Transaction, now: datetime, hooks: VendorHooks, entry: Loaded) -> None:
    """Create the merchant that an entry of the file describes, or bring it up to date."""
    merchant = Merchants(transaction).find(entry["login"], lock=True)
    merchant = merchant or merchants.add(transaction, now, SharedSettings(), login=entry["login"])
    work = UnitOfWork(transaction, merchant, now)
    if (public_id := entry.get("public_id")) and public_id != merchant.public_id:
        merchants.require_free_id(work.merchants, public_id)
        merchant.public_id = public_id
    baseline = Baseline(
        keys=baselines.of_merchant(work).keys | _keys_in(entry),
        settings=hooks.settings().with_changes(entry["settings"]),
    )
    for table in hooks.config_tables:
        listed = (Masker(merchant.digest).values(each) for each in entry[table.name])
        baseline.entries[table.name] = [table.to_baseline(work, each) for each in listed]
    settings_before = merchant.settings.stored
    baselines.replace_baseline(work, baseline, hooks.config_tables, hooks)
    if merchant.settings.stored != settings_before:
        _require_settings_agree(merchant.login, hooks.settings.of(merchant))


def account_in_options(config: Config) -> Loaded:
    """Read `--login` and the keys that go with it. Raises `StartupError`, naming the option."""
    given = {name: getattr(config, name) for name in ("login", *baselines.KEY_NAMES)}
    given = {name: value for name, value in given.items() if value is not None}
    if given and "login" not in given:
        raise StartupError(f"{_option(next(iter(given)))} needs --login.")
    try:
        account: Loaded = CredentialsSchema().load(given)
    except ValidationError as error:
        mistakes = (f"{_option(str(keys[0]))}: {text}" for keys, text in field_errors(error))
        raise StartupError(" ".join(mistakes)) from None
    return account


def apply_account(
    transaction: Transaction, now: datetime, hooks: VendorHooks, account: Loaded
) -> None:
    """Give a merchant the keys in the options. A new one gets the demo merchant's test data."""
    merchant = Merchants(transaction).find(account["login"], lock=True)
    if merchant is None:
        # A shop that was given no secret expects hashes that were made without one.
        no_secrets = {"md5_secret": "", "signature_key": ""}
        apply(transaction, now, hooks, _demo_entry(hooks) | no_secrets | account)
        return
    work = UnitOfWork(transaction, merchant, now)
    old = baselines.of_merchant(work)
    new = replace(old, keys=old.keys | _keys_in(account))
    baselines.replace_baseline(work, new, hooks.config_tables, hooks)


def create_demo_merchant(transaction: Transaction, now: datetime, hooks: VendorHooks) -> None:
    """Create the merchant that a new database starts with, as if a file had described it."""
    names = {"login": DEMO_LOGIN, "public_id": credentials.DEMO_MERCHANT_ID}
    apply(transaction, now, hooks, _demo_entry(hooks) | names | credentials.DEMO_KEYS)


def _demo_entry(hooks: VendorHooks) -> Loaded:
    return {"settings": {}, **{table.name: table.demo_entries for table in hooks.config_tables}}


def _keys_in(entry: Loaded) -> dict[str, str]:
    return {name: entry[name] for name in baselines.KEY_NAMES if name in entry}


def _option(name: str) -> str:
    return "--" + name.replace("_", "-")


def _require_settings_agree(login: str, settings: SharedSettings) -> None:
    """Raise `Conflict` if the file's changes clash with those that were made while running."""
    try:
        settings.check()
    except ValidationError as error:
        mistakes = " ".join(f"{keys[0]}: {message}" for keys, message in field_errors(error))
        raise Conflict(
            f"The settings of {login} would clash with those changed since the last start. "
            f"{mistakes} Give both values in the file."
        ) from None


def _text_of(data: bytes) -> str:
    # JSON's rule for telling UTF-8, -16 and -32 apart, with or without a BOM, suits TOML too.
    return data.decode(json.detect_encoding(data)).replace("\r\n", "\n").replace("\r", "\n")


def _key(keys: tuple[str | int, ...]) -> str:
    """Format a key's path, such as `merchants[2].settings.era`, counting from 1."""
    return "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in keys)[1:]
