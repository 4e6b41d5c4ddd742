"""Nonces: a card or bank account that a browser has exchanged for a value that pays once."""

import base64
import hashlib
import json
import re
import secrets
from dataclasses import dataclass
from datetime import timedelta
from urllib.parse import unquote

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.requests.stored_instruments import StoredInstrument
from gateway.authorize_net.transactions import sandbox
from gateway.store.documents import Document
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded
from gateway.values.text import quote, to_wire

DESCRIPTOR = "COMMON.ACCEPT.INAPP.PAYMENT"
LIFETIME = timedelta(minutes=15)
_CONTENT = re.compile(rb'\{"code":"\w+","token":"\d+","v":"[\d.]+"\}')


@dataclass(kw_only=True)
class Nonce(Document):
    """What a nonce stands for. Its `public_id` is a hash of the value, which is not kept."""

    KIND = "nonce"

    stored_instrument: Loaded
    zip: str = ""
    card_code_result: str = ""  # The card code itself is not kept.
    is_spent: bool = False

    @property
    def instrument(self) -> StoredInstrument:
        return StoredInstrument.from_json(self.stored_instrument)

    @property
    def card_code(self) -> str:
        return sandbox.card_code_with_result(self.card_code_result)


def issue(work: UnitOfWork, instrument: StoredInstrument, zip_code: str, card_code: str) -> str:
    """Store a nonce, and return its `dataValue`."""
    content = {
        "code": f"50_2_06000{secrets.token_hex(49).upper()}",
        "token": f"9{secrets.randbelow(10**21):021d}",
        "v": "1.1",
    }
    value = base64.b64encode(json.dumps(content, separators=(",", ":")).encode()).decode()
    nonce = Nonce(
        public_id=hashed(value),
        stored_instrument=instrument.as_json(),
        zip=zip_code,
        card_code_result=sandbox.result_of_card_code(card_code),
        **work.timestamps,
    )
    work.documents(Nonce).add(nonce)
    return value


def spend(work: UnitOfWork, descriptor: str, value: str) -> Nonce:
    """Use a nonce up. Raises `CallError`."""
    if descriptor != DESCRIPTOR:
        why = f"dataDescriptor is {quote(descriptor)}, and only {DESCRIPTOR} is emulated"
        raise CallError("E00076", why + "; it is swapped with dataValue" * (value == DESCRIPTOR))
    nonces = work.documents(Nonce)
    nonce = nonces.find(hashed(value))
    if nonce is None:
        raise _unknown(work, value)
    if nonce.is_spent:
        why = "this nonce was used before, and even a decline or an error uses one up"
        raise CallError("E00114", f"{why}; get a new one for each request")
    if (age := work.now - nonce.created_at) > LIFETIME:
        raise CallError("E00115", f"this nonce is {too_old(age)}")
    nonce.is_spent = True
    nonces.store(nonce, work.now)
    return nonce


def hashed(secret: str) -> str:
    return hashlib.sha256(to_wire(secret)).hexdigest()


def too_old(age: timedelta) -> str:
    minute = timedelta(minutes=1)
    return f"{age / minute:.1f} minutes old by the merchant's clock, and lasts {LIFETIME // minute}"


def _unknown(work: UnitOfWork, value: str) -> CallError:
    if work.documents(Nonce).belongs_to_another(hashed(value)):
        return CallError("E00116", "this nonce was issued to another merchant's apiLoginID")
    try:
        is_well_formed = bool(_CONTENT.fullmatch(base64.b64decode(value, validate=True)))
    except ValueError:
        is_well_formed = False
    if is_well_formed:
        return CallError(
            "E00114",
            "this server never issued that nonce, or it is over a day old or from before a reset",
        )
    why = f"dataValue {_what_it_is(work, value)}; send opaqueData.dataValue just as it came"
    return CallError("E00117", why)


def _what_it_is(work: UnitOfWork, value: str) -> str:
    nonces = work.documents(Nonce)
    if nonces.find(hashed(unquote(value))):
        return "is a nonce that is still percent-encoded"
    if _CONTENT.fullmatch(to_wire(value)):
        return "is a nonce that has been decoded from base64"
    return f"is not a nonce{nonces.what_it_is(hashed(value))}"
