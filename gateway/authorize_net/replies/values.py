"""A result as the vendor's named values, which every reply and post puts in its own layout."""

from typing import NamedTuple

from gateway.authorize_net import reasons
from gateway.authorize_net.replies import hashes
from gateway.authorize_net.settings import DEFAULTS, Settings
from gateway.authorize_net.settings.account import Era
from gateway.authorize_net.transactions.result import TEST_AUTHORIZATION_CODE, Result
from gateway.authorize_net.vocabulary import METHOD_NAMES, card_type
from gateway.ledger.money import format_amount
from gateway.merchants.merchant import Merchant
from gateway.values.masking import masked_number


class Signer(NamedTuple):
    """What a reply needs of an account. An unknown login gets the defaults and no keys."""

    login: str
    md5_secret: str = ""
    signature_key: str = ""
    settings: Settings = DEFAULTS

    @classmethod
    def of(cls, merchant: Merchant) -> "Signer":
        settings = Settings.of(merchant)
        return cls(merchant.login, merchant.md5_secret, merchant.signature_key, settings)

    @property
    def era(self) -> Era:
        return self.settings.era_rules

    def without_sha512(self) -> "Signer":
        return self._replace(signature_key="")

    def md5_hash(self, transaction_id: str, amount: str) -> str:
        """Compute `x_MD5_Hash`, which is empty in the eras that lack it."""
        if not self.era.md5_hash:
            return ""
        return hashes.md5_hash(self.md5_secret, self.login, transaction_id, amount)


def reply_values(result: Result, signer: Signer) -> dict[str, str]:
    """Build the values, keyed by the relay's field names. An empty one may be left out."""
    values = _echo(result, signer.era) if result.echoes_order else {}
    request, instrument = result.request, result.instrument
    transaction_id = str(result.transaction_id)
    amount = format_amount(request.amount or 0 if result.amount is None else result.amount)
    values |= {
        "x_response_code": str(result.response_code),
        "x_response_subcode": str(reasons.TABLE[result.reason].subcode),
        "x_response_reason_code": f"{result.reason:d}",
        "x_response_reason_text": result.text,
        "x_auth_code": TEST_AUTHORIZATION_CODE if result.test else result.authorization_code,
        "x_avs_code": result.avs,
        "x_trans_id": transaction_id,
        "x_amount": amount,
        "x_method": METHOD_NAMES[instrument.method if instrument else request.tender.method],
        "x_type": request.type.lower(),
        "x_cvv2_resp_code": result.card_code_result,
        "x_cavv_response": result.cavv_result,
        "x_split_tender_id": _split_tender_id(result, signer.settings),
    }
    if instrument:
        values["x_card_type"] = card_type(instrument)
        if result.shows_number:
            values["x_account_number"] = masked_number(instrument.last_four)
    if result.requested is not None:
        values["x_prepaid_requested_amount"] = format_amount(result.requested)
    if result.balance is not None:
        values["x_prepaid_balance_on_card"] = format_amount(result.balance)
    values["x_MD5_Hash"] = signer.md5_hash(transaction_id, amount)
    return values


def direct_values(result: Result, signer: Signer) -> dict[str, str]:
    """Build the values for a reply to the caller. Two of them differ from a relay's."""
    values, era = reply_values(result, signer), signer.era
    if result.card_was_checked and not result.card_code_result:
        values["x_cvv2_resp_code"] = era.card_code_result_when_absent
    if era.sha512_hash:
        signer = signer.without_sha512() if result.request.is_from_profile else signer
        message = hashes.caret_message([signer.login, values["x_trans_id"], values["x_amount"]])
        values["x_SHA2_Hash"] = hashes.sha512_hash(signer.signature_key, message)
    return values


def _split_tender_id(result: Result, settings: Settings) -> str:
    """Choose the id to show. Declines and errors repeat it too, or Magento overlooks them."""
    if sent := result.request.split_tender_id:
        return sent if settings.repeat_split_tender_id else ""
    return str(result.group.id) if result.group else ""


def _echo(result: Result, era: Era) -> dict[str, str]:
    """Return the parts of the order that a reply repeats."""
    request = result.request
    values = request.order.given(era)
    if original := result.original_order:
        values = {"cust_id": original.cust_id, "zip": original.zip} | values
        values["invoice_num"] = original.invoice_num or values.get("invoice_num", "")
    values |= {name: format_amount(amount) for name, amount in request.extra_amounts.items()}
    if request.tax_exempt is not None:
        values["tax_exempt"] = "TRUE" if request.tax_exempt else "FALSE"
    return {f"x_{name}": value for name, value in values.items()}
