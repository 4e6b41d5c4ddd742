"""The two replies of the Card Present variant."""

from dataclasses import dataclass, field
from xml.sax.saxutils import escape

from gateway.authorize_net.replies import positions
from gateway.authorize_net.replies.delimited import DelimitedReply
from gateway.authorize_net.replies.values import Signer, direct_values
from gateway.authorize_net.requests.request import Request, sent_or
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import TransactionType
from gateway.ledger.money import format_amount
from gateway.values.text import for_xml

_XML, _DELIMITED = "0", "1"


@dataclass(frozen=True, slots=True)
class XmlReply:
    line: str
    values: list[str] = field(default_factory=list)  # XML has no positions.

    def remarks(self) -> list[str]:
        return []


def is_wanted(request: Request) -> bool:
    return request.reply.response_format in (_XML, _DELIMITED)


def remarks_on_layout(request: Request) -> list[str]:
    """Say which field chose this layout, unless the request has both and so clearly means it."""
    if all(name in request.received.names for name in ("x_cpversion", "x_response_format")):
        return []
    layout = "XML" if request.reply.response_format == _XML else "delimited"
    cause = f"x_response_format is {request.reply.response_format}"
    if "x_response_format" not in request.received.names:
        cause = "x_cpversion was sent without x_response_format"
    return [
        f"The reply has the Card Present {layout} layout, because {cause}. "
        "x_response_format=2 gives the ordinary one."
    ]


def build(result: Result, signer: Signer) -> DelimitedReply | XmlReply:
    request = result.request
    named = direct_values(result, signer) | {
        "x_cpversion": positions.CARD_PRESENT_VERSION,
        "x_user_ref": request.user_ref,
    }
    if result.requested is not None:
        named["x_approved_amount"] = format_amount(result.approved_amount)
    if request.type is TransactionType.PRIOR_AUTH_CAPTURE:
        named["x_auth_code"] = ""
    if request.reply.response_format == _XML:
        return XmlReply(_xml(result, named))
    prepaid = positions.CARD_PRESENT_PREPAID
    names = (*positions.CARD_PRESENT, *(prepaid if any(map(named.get, prepaid)) else ()))
    values = [named.get(name, "") for name in names]
    delimiter = sent_or(request.reply.delimiter, "|")
    return DelimitedReply(names, values, delimiter, request.reply.encapsulator or "")


def _xml(result: Result, named: dict[str, str]) -> str:
    def plain(tag: str, name: str) -> str:
        return _element(tag, escape(for_xml(named.get(name, ""))))

    if result.succeeded:
        message = plain("Code", "x_response_reason_code") + _cdata("Description", result.plain_text)
        outcome = _element("Messages", _element("Message", message))
    else:
        errors = (
            _element("Error", _element("ErrorCode", f"{reason:d}") + _cdata("ErrorText", text))
            for reason, text in result.errors
        )
        outcome = _element("Errors", "".join(errors))
    parts = [
        plain("ResponseCode", "x_response_code"),
        outcome,
        _cdata("AuthCode", named["x_auth_code"]),
        plain("AVSResultCode", "x_avs_code"),
        plain("CVVResultCode", "x_cvv2_resp_code"),
        plain("TransID", "x_trans_id"),
        _element("RefTransID", escape(for_xml(result.request.transaction_id))),
        plain("TransHash", "x_MD5_Hash"),
        _element("TestMode", str(int(result.test))),
        plain("UserRef", "x_user_ref"),
        plain("AccountNumber", "x_account_number"),
        plain("AccountType", "x_card_type"),
    ]
    if named["x_split_tender_id"]:
        parts.append(plain("splitTenderId", "x_split_tender_id"))
    if result.requested is not None:
        amounts = [
            plain("RequestedAmount", "x_prepaid_requested_amount"),
            plain("ApprovedAmount", "x_approved_amount"),
            plain("BalanceOnCard", "x_prepaid_balance_on_card"),
        ]
        parts.append(_element("PrepaidCard", "".join(amounts)))
    return '<?xml version="1.0" ?>' + _element("response", "".join(parts))


def _element(tag: str, markup: str) -> str:
    return f"<{tag}>{markup}</{tag}>"


def _cdata(tag: str, text: str) -> str:
    return _element(tag, f"<![CDATA[{for_xml(text).replace(']]>', ']]]]><![CDATA[>')}]]>")
