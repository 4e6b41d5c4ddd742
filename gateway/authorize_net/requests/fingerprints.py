"""Fingerprints: the hash with which a shop signs an amount that passes through a browser.

The reply has one text for every failure. The journal gets the string that should have been signed
and, when a common mistake reproduces the shop's hash, that mistake.
"""

import hmac
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import product

from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.field_names import x_names
from gateway.authorize_net.requests.form import Form
from gateway.ledger.money import format_amount
from gateway.merchants.merchant import KeyName, Merchant
from gateway.store.records import SpentFingerprint
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import quote, to_wire

MAX_AGE_SECONDS = 60 * 60
MAX_LEAD_SECONDS = 15 * 60

_TIMESTAMP = re.compile(r"[0-9]{1,16}(\.[0-9]*)?")
_LONGEST_DIAGNOSED = 300
_ID_NOT_SIGNED = (
    "The fingerprint leaves out x_split_tender_id. That passed here, but the real gateway probably "
    "answers reason 99."
)


@dataclass(frozen=True, slots=True)
class Scheme:
    digest: str
    key_name: KeyName

    def key_bytes(self, key: str) -> bytes:
        return bytes.fromhex(key) if self.key_name == "signature_key" else key.encode()


# No field names the algorithm, so the hash's length decides it.
_SCHEMES = {32: Scheme("md5", "transaction_key"), 128: Scheme("sha512", "signature_key")}
_OTHER_LENGTHS = {
    **dict.fromkeys((24, 88), "; it looks like base64, and must be hex"),
    40: "; it looks like SHA-1",
    64: "; it looks like SHA-256",
}


@dataclass(frozen=True, slots=True)
class Message:
    """The text that a fingerprint signs."""

    login: str
    sequence: str
    timestamp: str
    amount: str
    currency: str
    split_tender_id: str

    @classmethod
    def of(cls, form: Form) -> "Message":
        names = x_names("login fp_sequence fp_timestamp amount currency_code split_tender_id")
        return cls(*(form.as_sent(name).rstrip(" ") for name in names))

    @property
    def without_split_tender_id(self) -> "Message":
        return replace(self, split_tender_id="")

    def __str__(self) -> str:
        parts = [self.login, self.sequence, self.timestamp, self.amount, self.currency]
        return "^".join([*parts, self.split_tender_id] if self.split_tender_id else parts)


def verify(work: UnitOfWork, form: Form) -> tuple[str, Message]:
    """Find the merchant's key that made the hash, and the text that it signed, or raise 99."""
    sent, message = form.get("x_fp_hash").lower(), Message.of(form)
    scheme = _SCHEMES.get(len(sent))
    if scheme is None:
        explanation = f"x_fp_hash has {len(sent)} characters; HMAC-MD5 has 32 and HMAC-SHA512 128"
        explanation += _OTHER_LENGTHS.get(len(sent), "")
    else:
        keys = work.merchant.accepted_keys(scheme.key_name, work.now)
        for key, signed in product(keys, (message, message.without_split_tender_id)):
            if _signs(scheme, scheme.key_bytes(key), str(signed), sent):
                if signed != message:
                    work.remarks.append(f"{_ID_NOT_SIGNED} {_string_to_sign(message)}")
                return key, signed
        key_label = scheme.key_name.replace("_", " ")
        explanation = f"x_fp_hash is not the HMAC-{scheme.digest.upper()} under the {key_label}"
        if not keys:
            explanation += ", which this account lacks"
        elif mistakes := _find_mistakes(work.merchant, scheme, message, sent):
            explanation += f": {' and '.join(mistakes)}"
    raise _refusal(Reason.FINGERPRINT_MISMATCH, explanation, work, form)


def require_fresh(work: UnitOfWork, form: Form, signed: Message) -> str:
    """Raise reason 97 or 98 for a stale or used fingerprint. Otherwise return its digest."""
    timestamp = form.get("x_fp_timestamp")
    if not _TIMESTAMP.fullmatch(timestamp):
        explanation = f"x_fp_timestamp is {quote(timestamp)}, not a count of seconds since 1970"
        raise _refusal(Reason.FINGERPRINT_OUT_OF_TIME, explanation, work, form)
    if not _is_in_time(work, float(timestamp)):
        explanation = "x_fp_timestamp may be 1 hour old or 15 minutes ahead, and no more"
        if _is_in_time(work, float(timestamp) / 1000):
            explanation = "x_fp_timestamp is in milliseconds, and must be in seconds"
        raise _refusal(Reason.FINGERPRINT_OUT_OF_TIME, explanation, work, form)
    digest = work.merchant.digest(str(signed))
    require_unspent(work, form, digest)
    return digest


def require_unspent(work: UnitOfWork, form: Form, digest: str) -> None:
    if work.spent_fingerprints.with_digest(digest):
        explanation = "this fingerprint has been used; sign each attempt with a new x_fp_sequence"
        raise _refusal(Reason.FINGERPRINT_SPENT, explanation, work, form)


def digest_of(work: UnitOfWork, form: Form) -> str:
    """Return the digest under which a form's fingerprint is spent. Raises reason 99."""
    _, signed = verify(work, form)
    return work.merchant.digest(str(signed))


def spend(work: UnitOfWork, digest: str, checkout_token: str) -> None:
    spent = SpentFingerprint(digest=digest, spent_at=work.real_now, checkout_token=checkout_token)
    work.spent_fingerprints.add(spent)


def _signs(scheme: Scheme, key: bytes, text: str, sent: str) -> bool:
    expected = hmac.new(key, to_wire(text), scheme.digest).hexdigest()
    return hmac.compare_digest(expected.encode(), to_wire(sent))


def _is_in_time(work: UnitOfWork, timestamp: float) -> bool:
    """Accept a timestamp by either clock, so that moving the merchant's breaks no checkout."""
    return any(
        -MAX_AGE_SECONDS <= timestamp - int(now.timestamp()) <= MAX_LEAD_SECONDS
        for now in (work.real_now, work.now)
    )


def _refusal(reason: Reason, explanation: str, work: UnitOfWork, form: Form) -> ReasonCodeError:
    refusal = ReasonCodeError(reason, explanation)
    refusal.remarks.append(_string_to_sign(Message.of(form)))
    if _TIMESTAMP.fullmatch(timestamp := form.get("x_fp_timestamp")):
        gaps = [_gap(float(timestamp), work.real_now, "real time")]
        if work.merchant.clock_offset:
            gaps.append(_gap(float(timestamp), work.now, "the merchant's clock"))
        refusal.remarks.append(f"x_fp_timestamp is {' and '.join(gaps)}.")
    return refusal


def _string_to_sign(message: Message) -> str:
    return f"The string to sign is {quote(str(message), _LONGEST_DIAGNOSED)}."


def _gap(timestamp: float, now: datetime, clock: str) -> str:
    seconds = int(timestamp) - int(now.timestamp())
    return f"{abs(seconds)} seconds {'ahead of' if seconds > 0 else 'behind'} {clock}"


def _find_mistakes(merchant: Merchant, scheme: Scheme, message: Message, sent: str) -> list[str]:
    if len(str(message)) > _LONGEST_DIAGNOSED:
        return []
    for (key, key_mistake), (amount, amount_mistake) in product(
        _key_variants(merchant, scheme), _amount_variants(message.amount)
    ):
        for text, ending_mistake in _ending_variants(replace(message, amount=amount), merchant):
            if _signs(scheme, key, text, sent):
                return [each for each in (key_mistake, amount_mistake, ending_mistake) if each]
    return []


def _key_variants(merchant: Merchant, scheme: Scheme) -> Iterator[tuple[bytes, str]]:
    yield scheme.key_bytes(getattr(merchant, scheme.key_name)), ""
    if old := getattr(merchant, f"old_{scheme.key_name}"):
        yield scheme.key_bytes(old), "it was made with the key that was replaced"
    signature_key = merchant.signature_key
    if scheme.key_name == "transaction_key":
        wrong_key = "it was made with the signature key, which is for HMAC-SHA512"
        yield signature_key.encode(), wrong_key
        yield bytes.fromhex(signature_key), wrong_key
    else:
        as_text = "the signature key was used as text, and must be decoded from hex to 64 bytes"
        yield signature_key.upper().encode(), as_text
        yield signature_key.lower().encode(), as_text
        yield merchant.transaction_key.encode(), "it was made with the transaction key"


def _amount_variants(posted: str) -> Iterator[tuple[str, str]]:
    yield posted, ""
    cents = parsers.or_none(parsers.amount, posted)
    if cents is not None:
        plain = format_amount(cents)
        grouped = f"{cents // 100:,}{plain[-3:]}"
        bare = plain.rstrip("0").rstrip(".")
        spellings = {plain, plain.removesuffix("0"), bare, plain + "00", grouped, f"${plain}"}
        for signed in sorted(spellings | {str(cents)}):
            yield signed, f"the amount was signed as {quote(signed)} but posted as {quote(posted)}"


def _ending_variants(message: Message, merchant: Merchant) -> Iterator[tuple[str, str]]:
    yield str(message), ""
    without_currency = str(replace(message, currency=""))
    if message.currency:
        yield without_currency, "the currency was posted but left out of the signed string"
    else:
        signed = str(replace(message, currency=merchant.settings.currency))
        yield signed, "the currency was signed but x_currency_code was not posted"
    if group_id := message.split_tender_id:
        yield f"{message}^", "a caret follows the split tender ID, where none belongs"
        without_place = without_currency.removesuffix(f"^{group_id}") + group_id
        yield without_place, "the currency's place before the split tender ID is missing"
        yield from _ending_variants(message.without_split_tender_id, merchant)
    elif message.currency:
        yield without_currency[:-1], "the last caret and the currency are missing"
        yield f"{message}^", "a caret follows the currency, where none belongs"
    else:
        yield without_currency[:-1], "the last caret is missing"
