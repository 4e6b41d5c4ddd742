"""The part of the client that pays, for tests that have no shop code of their own to call."""

from __future__ import annotations

from decimal import Decimal
from functools import partial
from typing import Any, Union
from urllib.parse import urlencode

from .merchant_records import MerchantRecords
from .records import Card, Reply, as_text
from .transport import DEFAULT_TIMEOUT_SECONDS

TEST_CARD = "4111111111111111"

_DELIMITER = "\x1f"  # The gateway blanks it in every value, so it never shifts a field.
_JOURNAL_HEADER = "Tenderbox-Journal-Entry"
_SPLIT_TENDER_IDS = range(100_001, 100_000_000)  # A transaction's id has ten digits.

Money = Union[str, Decimal, int]
Target = Union[Reply, str, int]


class Payments(MerchantRecords):
    """Posts to transact.dll. Further `fields` are named as on the wire."""

    login: str
    transaction_key: str

    def transact(self, *, timeout: float = DEFAULT_TIMEOUT_SECONDS, **fields: object) -> Reply:
        """Post these fields, named as on the wire, with the credentials. None leaves one out."""
        form = {"x_login": self.login, "x_tran_key": self.transaction_key, "x_delim_data": "TRUE"}
        merged = {**form, "x_delim_char": _DELIMITER, "x_encap_char": "", **fields}
        body = urlencode({name: value for name, value in merged.items() if value is not None})
        headers = {"Content-Type": "application/x-www-form-urlencoded", _JOURNAL_HEADER: "?"}
        answer, answered = self._transport.exchange(
            "POST", "/gateway/transact.dll", body.encode(), headers, timeout
        )
        explain = partial(self._explanation, int(answered.get(_JOURNAL_HEADER, 0)))
        return Reply(as_text(answer), str(merged["x_delim_char"] or ","), explain)

    def charge(self, amount: Money, card: Card | str = TEST_CARD, **fields: Any) -> Reply:
        number = card.number if isinstance(card, Card) else card
        sale: dict[str, Any] = {"x_amount": amount, "x_card_num": number, "x_exp_date": "12/2099"}
        return self.transact(**{**sale, **fields})

    def authorize(self, amount: Money, card: Card | str = TEST_CARD, **fields: Any) -> Reply:
        return self.charge(amount, card, **{"x_type": "AUTH_ONLY", **fields})

    def capture(self, target: Target, amount: Money | None = None, **fields: Any) -> Reply:
        """Capture a reply's transaction, or the transaction or split tender that has this id."""
        return self.transact(
            x_type="PRIOR_AUTH_CAPTURE", x_amount=amount, **_naming(target), **fields
        )

    def void(self, target: Target, **fields: Any) -> Reply:
        """Void a reply's transaction, or the transaction or split tender that has this id."""
        return self.transact(x_type="VOID", **_naming(target), **fields)

    def release(self, target: Target, **fields: Any) -> Reply:
        """Close the split tender of a reply or an id as it stands, and capture its payments."""
        if isinstance(target, Reply):
            group = target.split_tender_id
        elif "x_trans_id" in _naming(target):
            group = self.transaction(str(target)).split_tender_id or ""
        else:
            group = str(target)
        if not group:
            raise ValueError(f"{target!r} is not part of a split tender.")
        return self.transact(x_type="PRIOR_AUTH_CAPTURE", x_split_tender_id=group, **fields)

    def refund(self, target: Target, amount: Money | None = None, **fields: Any) -> Reply:
        """Refund a settled transaction: by default, all that has not been refunded yet."""
        transaction_id = str(_naming(target).get("x_trans_id", "0"))
        if transaction_id == "0":
            raise ValueError(
                f"{target!r} names no transaction. Refund a split tender's one by one."
            )
        paid = self.transaction(transaction_id)
        if amount is None:
            refunds = self.call("GET", f"/transactions?limit=1000&original_id={paid.id}")["items"]
            amount = paid.amount - sum(Decimal(each["settlement_amount"]) for each in refunds)
            if not amount:
                raise ValueError(f"Transaction {paid.id} has nothing left to refund.")
        credit: dict[str, Any] = {"x_type": "CREDIT", "x_trans_id": paid.id, "x_amount": amount}
        if paid.raw["method"] == "bank_account":
            credit |= {"x_method": "ECHECK", "x_bank_acct_num": paid.last_four}
        else:
            credit |= {"x_card_num": paid.last_four}
        return self.transact(**{**credit, **fields})

    def _explanation(self, entry_id: int) -> str:
        for journal in (f"{self._path}/journal", "/journal"):  # The second is for a wrong login.
            page = self._transport.control("GET", f"{journal}?limit=1&before={entry_id + 1}")
            for entry in (each for each in page["items"] if each["id"] == str(entry_id)):
                return str(entry["explanation"])
        return "The journal has no entry for this reply."


def _naming(target: Target) -> dict[str, Any]:
    if isinstance(target, Reply):
        return {"x_trans_id": target.transaction_id}
    is_group = str(target).isdigit() and int(target) in _SPLIT_TENDER_IDS
    return {"x_split_tender_id" if is_group else "x_trans_id": target}
