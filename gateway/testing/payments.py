"""The part of the client that pays, for tests that have no shop code of their own to call."""

from __future__ import annotations

from decimal import Decimal
from functools import partial
from http import HTTPStatus
from typing import Any, Union
from urllib.parse import urlencode

from .merchant_records import MerchantRecords, segment
from .records import Card, Reply, SplitTender, Transaction, as_text
from .transport import DEFAULT_TIMEOUT_SECONDS, TenderboxError

TEST_CARD = "4111111111111111"

_DELIMITER = "\x1f"  # The gateway blanks it in every value, so it never shifts a field.
_ACCOUNT_NUMBER, _CARD_TYPE = 51, 52  # These are positions in a reply.
_OF_RETURNS = ("returned", "returned_item")  # Neither has given the shopper a refund.
_JOURNAL_HEADER = "Tenderbox-Journal-Entry"
_SPLIT_TENDER_IDS = range(100_001, 100_000_000)  # An id issued to a transaction has ten digits.

Money = Union[str, Decimal, int]
Target = Union[Reply, Transaction, SplitTender, str, int]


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
            x_type="PRIOR_AUTH_CAPTURE", x_amount=amount, **self._naming(target), **fields
        )

    def void(self, target: Target, **fields: Any) -> Reply:
        """Void a reply's transaction, or the transaction or split tender that has this id."""
        return self.transact(x_type="VOID", **self._naming(target), **fields)

    def release(self, target: Target, **fields: Any) -> Reply:
        """Close the split tender of a reply or an id as it stands, and capture its payments."""
        if isinstance(target, Reply):
            group = target.split_tender_id
        elif self._is_split_tender(target):
            group = _id_of(target)
        else:
            group = self.transaction(_id_of(target)).split_tender_id or ""
        if not group:
            raise ValueError(f"{target!r} is not part of a split tender.")
        return self.transact(x_type="PRIOR_AUTH_CAPTURE", x_split_tender_id=group, **fields)

    def refund(self, target: Target, amount: Money | None = None, **fields: Any) -> Reply:
        """Refund a settled transaction: by default, all that has not been refunded yet."""
        transaction_id = _id_of(target)
        is_group = isinstance(target, SplitTender) or (
            self._is_split_tender(target) and not self._has("transactions", target)
        )
        if is_group or transaction_id == "0":
            raise ValueError(
                f"{target!r} names no transaction. Refund a split tender's one by one."
            )
        if isinstance(target, Reply) and _is_by_card(target):
            is_echeck, last_four = False, target[_ACCOUNT_NUMBER][-4:]
        else:
            paid = self.transaction(transaction_id)
            is_echeck, last_four = paid.raw["method"] == "bank_account", paid.last_four
        amount = self._left_to_refund(transaction_id) if amount is None else amount
        credit: dict[str, Any] = {
            "x_type": "CREDIT",
            "x_trans_id": transaction_id,
            "x_amount": amount,
        }
        if is_echeck:
            credit |= {"x_method": "ECHECK", "x_bank_acct_num": last_four}
        else:
            credit |= {"x_card_num": last_four}
        return self.transact(**{**credit, **fields})

    def _left_to_refund(self, transaction_id: str) -> Decimal:
        paid = self.transaction(transaction_id)
        later = self.call("GET", f"/transactions?limit=1000&original_id={paid.id}")["items"]
        refunds = [each for each in later if each["status"] not in _OF_RETURNS]
        left = paid.amount - sum(Decimal(each["settlement_amount"]) for each in refunds)
        if not left:
            raise ValueError(f"Transaction {paid.id} has nothing left to refund.")
        return left

    def return_echeck(self, target: Target, code: str = "R01", **options: object) -> Transaction:
        """Have the bank return a settled eCheck. `options` take `after_days` and `chargeback`."""
        path = f"/transactions/{segment(_id_of(target))}/return"
        return Transaction.of(self.call("POST", path, {"code": code, **options}))

    def _explanation(self, entry_id: int) -> str:
        for journal in (f"{self._path}/journal", "/journal"):  # The second is for a wrong login.
            page = self._transport.control("GET", f"{journal}?limit=1&before={entry_id + 1}")
            for entry in (each for each in page["items"] if each["id"] == str(entry_id)):
                return str(entry["explanation"])
        return "The journal has no entry for this reply."

    def _naming(self, target: Target) -> dict[str, Any]:
        """Give the field that names a transaction or a split tender on the wire."""
        if not self._is_split_tender(target):
            return {"x_trans_id": _id_of(target)}
        if not isinstance(target, SplitTender) and self._has("transactions", target):
            raise ValueError(
                f"{target!r} names both a transaction and a split tender. "
                "Pass transaction(id) or split_tender(id)."
            )
        return {"x_split_tender_id": _id_of(target)}

    def _is_split_tender(self, target: Target) -> bool:
        if not isinstance(target, (str, int)):
            return isinstance(target, SplitTender)
        if not (str(target).isdigit() and int(target) in _SPLIT_TENDER_IDS):
            return False
        # An imported transaction's id may be as short.
        return self._has("split-tenders", target) or not self._has("transactions", target)

    def _has(self, kind: str, target: Target) -> bool:
        try:
            self.call("GET", f"/{kind}/{_id_of(target)}")
        except TenderboxError as error:
            if error.status != HTTPStatus.NOT_FOUND:
                raise
            return False
        return True


def _id_of(target: Target) -> str:
    if isinstance(target, Reply):
        return target.transaction_id
    return target.id if isinstance(target, (Transaction, SplitTender)) else str(target)


def _is_by_card(reply: Reply) -> bool:
    """Tell whether a reply names a card. One of version 3.0 does not."""
    return bool(reply[_ACCOUNT_NUMBER]) and reply[_CARD_TYPE] not in ("", "Bank Account")
