"""The config file: merchants with their own credentials, settings, cards and wallets."""

import json
import tomllib
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from marshmallow import ValidationError, fields, validates, validates_schema

from gateway.authorize_net.settings import DEFAULTS, SettingsSchema, with_changes
from gateway.ccg import wallets
from gateway.errors import StartupError
from gateway.fields import Amount, StrictSchema, Uuid, field_errors
from gateway.gr4vy import gift_card_balances
from gateway.merchants.credentials import KeysSchema, login_field
from gateway.services import baselines, clock, merchants
from gateway.services.cards import CardNumber, describe
from gateway.store.merchants import Merchants
from gateway.store.records import Baseline
from gateway.store.statements import Transaction
from gateway.store.unit_of_work import Work
from gateway.text import one_line

_MISTAKES_REPORTED = 5


def _tables(schema: type[StrictSchema], header: str) -> fields.List[Any]:
    invalid: dict[str, Any] = {
        "invalid": f"Start each of these with a line [[{header}]], in double brackets."
    }
    return fields.List(fields.Nested(schema), load_default=list, error_messages=invalid)


def _refuse_repeats(values: Iterable[str], field: str, what: str) -> None:
    for value, count in Counter(values).items():
        if count > 1:
            raise ValidationError(f"{what.format(value, value[-4:])} is there twice.", field)


class CardSchema(StrictSchema):
    number = CardNumber(required=True)
    balance = Amount(required=True)


class GiftCardSchema(gift_card_balances.NewGiftCardSchema):
    number = gift_card_balances.GiftCardNumber(required=True)
    pin = gift_card_balances.pin_field(required=True)


class WalletMethodSchema(wallets.NewMethodSchema):
    public_id = Uuid(data_key="id", required=True)


class MerchantSchema(KeysSchema):
    public_id = Uuid(data_key="id")
    login = login_field(required=True)
    settings = fields.Nested(SettingsSchema, load_default=dict)
    cards = _tables(CardSchema, "merchants.cards")
    gift_cards = _tables(GiftCardSchema, "merchants.gift_cards")
    wallet_methods = _tables(WalletMethodSchema, "merchants.wallet_methods")

    @validates("settings")
    def _settings_agree(self, settings: dict[str, Any], **_: Any) -> None:
        with_changes(DEFAULTS, settings)

    @validates_schema
    def _distinct_cards(self, data: dict[str, Any], **_: Any) -> None:
        for name in ("cards", "gift_cards"):
            _refuse_repeats((card["number"] for card in data[name]), name, "The card ending {1}")
        ids = (method["public_id"] for method in data["wallet_methods"])
        _refuse_repeats(ids, "wallet_methods", "The id {0}")


class FileSchema(StrictSchema):
    merchants = _tables(MerchantSchema, "merchants")

    @validates_schema
    def _distinct_logins(self, data: dict[str, Any], **_: Any) -> None:
        _refuse_repeats((each["login"] for each in data["merchants"]), "merchants", "The login {0}")
        ids = (each["public_id"] for each in data["merchants"] if "public_id" in each)
        _refuse_repeats(ids, "merchants", "The id {0}")


def read(path: Path) -> list[dict[str, Any]]:
    """Raises `StartupError`, naming the file and each key that is wrong."""
    try:
        document = tomllib.loads(_text_of(path.read_bytes()), parse_float=Decimal)
        described: list[dict[str, Any]] = FileSchema().load(document)["merchants"]
    except OSError as error:
        problem = f"{error.strerror}."
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        problem = f"line {line} is not valid {error.encoding}. Save the file as UTF-8."
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        problem = f"this is not valid TOML: {error}."
    except ValidationError as error:
        mistakes = list(field_errors(error))[:_MISTAKES_REPORTED]
        problem = " ".join(f"{_key(keys)}: {message}" for keys, message in mistakes)
    else:
        return described
    raise StartupError(one_line(f"{path}: {problem}"))


def apply(transaction: Transaction, now: datetime, described: dict[str, Any]) -> None:
    login, settings = described["login"], described["settings"]
    merchant = Merchants(transaction).find(login, lock=True)
    work = Work(transaction, merchant or merchants.add(transaction, now, login=login), now)
    clock.catch_up(work)
    if (public_id := described.get("public_id")) and public_id != work.merchant.public_id:
        merchants.require_free_id(work.merchants, public_id)
        work.merchant.public_id = public_id
    keys = {name: described[name] for name in baselines.KEY_NAMES if name in described}
    funded = [describe(work, **card) for card in described["cards"]]
    funded += [gift_card_balances.describe(work, **card) for card in described["gift_cards"]]
    baselines.adopt(
        work,
        Baseline(
            keys=baselines.of_merchant(work).keys | keys,
            settings=replace(DEFAULTS, **settings),
            cards=[baselines.as_json(card) for card in funded],
            wallet_methods=[wallets.describe(work, **each) for each in described["wallet_methods"]],
        ),
    )


def _text_of(data: bytes) -> str:
    # JSON's rule for telling UTF-8, -16 and -32 apart, with or without a BOM, suits TOML too.
    return data.decode(json.detect_encoding(data)).replace("\r\n", "\n").replace("\r", "\n")


def _key(keys: tuple[str | int, ...]) -> str:
    """Such as `merchants[2].settings.era`, counting from 1."""
    return "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in keys)[1:]
