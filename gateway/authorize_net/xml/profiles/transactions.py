"""`createCustomerProfileTransaction`: a posted form's request and reply, made from a profile."""

from gateway.authorize_net.messages import CallError, invalid_field
from gateway.authorize_net.profiles import payers
from gateway.authorize_net.profiles.payers import Payer
from gateway.authorize_net.replies import delimited
from gateway.authorize_net.replies.delimited import DelimitedReply
from gateway.authorize_net.replies.values import Signer
from gateway.authorize_net.requests.field_names import x_names
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import read_request
from gateway.authorize_net.requests.remarks import ignored, on_misspellings
from gateway.authorize_net.requests.request import Pair, ProfileIds, Request, StoredPayer
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions import dispatch, network_ids
from gateway.authorize_net.transactions.capture_and_void import referenced
from gateway.authorize_net.transactions.details import PaymentDetails
from gateway.authorize_net.transactions.result import Result
from gateway.authorize_net.vocabulary import CHARGES, FALSE_WORDS, KINDS, TransactionType
from gateway.authorize_net.xml import forms
from gateway.authorize_net.xml.calls import PROFILES, CallResult, Content, call
from gateway.authorize_net.xml.grammar import Element, required, text
from gateway.authorize_net.xml.parser import parse_extra_options
from gateway.authorize_net.xml.profiles import elements
from gateway.ledger.instruments import Method
from gateway.ledger.rules import RuleViolation
from gateway.store.unit_of_work import UnitOfWork

_TYPES = {
    "profileTransAuthCapture": TransactionType.AUTH_CAPTURE,
    "profileTransAuthOnly": TransactionType.AUTH_ONLY,
    "profileTransPriorAuthCapture": TransactionType.PRIOR_AUTH_CAPTURE,
    "profileTransCaptureOnly": TransactionType.CAPTURE_ONLY,
    "profileTransRefund": TransactionType.CREDIT,
    "profileTransVoid": TransactionType.VOID,
}
_ID_ELEMENTS = (elements.CUSTOMER_ID.name, elements.PAYMENT_ID.name, elements.SHIPPING_ID.name)
_DECIDED_BY_THE_CALL = x_names("""
    login tran_key type method relay_response relay_url relay_always show_form fp_hash
    card_num exp_date track1 track2 bank_aba_code bank_acct_num
""")
_ELEMENT_NAMES = dict(forms.element_names(elements.TRANSACTION)) | {
    "x_card_num": "the card number",
    "x_address": "billTo.address",
    "x_zip": "billTo.zip",
}


@call(
    "createCustomerProfileTransaction",
    (required(elements.TRANSACTION), text("extraOptions", 1024)),
    (text("directResponse"),),
    needs=(PROFILES,),
    fires_faults=True,
)
def create_customer_profile_transaction(work: UnitOfWork, body: Content) -> CallResult:
    element = _chosen_element(body["transaction"])
    sent = body["transaction"][element.name]
    ids = [sent.get(name) for name in _ID_ELEMENTS]
    payer = payers.find(work, *ids) if any(ids) else None
    request = _request(work, body, element, payer)
    _check_original(work, request, payer)
    result = dispatch.submit(work, request)
    payers.warn_of_partial_approval(result)
    result.remarks += network_ids.remarks_on(work.merchant, forms.original_network_id(sent))
    kept = direct_response(work, result, payer)
    result.remarks += kept.remarks()
    answer = CallResult(result.explanation, result=result, element_names=_ELEMENT_NAMES)
    answer.content = {"directResponse": direct_response(work, result.as_sent, payer).line}
    answer.in_journal = {"directResponse": kept.line}
    if not result.succeeded:
        answer.code, answer.text = "E00027", result.text
    return answer


def direct_response(work: UnitOfWork, result: Result, payer: Payer | None) -> DelimitedReply:
    """Build the delimited reply. An address's id is echoed as the first merchant-defined field."""
    address = payer.address if payer else None
    echoed = [(elements.SHIPPING_ID.name, str(address.public_id))] if address else []
    return delimited.build(result, Signer.of(work.merchant), echoed)


def _chosen_element(transaction: Content) -> Element:
    return next(each for each in elements.TRANSACTION.children if each.name in transaction)


def _request(work: UnitOfWork, body: Content, element: Element, payer: Payer | None) -> Request:
    sent, kind = body["transaction"][element.name], _TYPES[element.name]
    fields: list[Pair] = [
        ("x_type", kind),
        ("x_method", "ECHECK" if "bankAccountNumberMasked" in sent else "CC"),
        *forms.x_fields(element, sent),
        *forms.extra_amounts(sent).items(),
        *forms.line_items(sent),
    ]
    options = Form(parse_extra_options(body.get("extraOptions", "")))
    stored = StoredPayer()
    if payer and kind in KINDS:
        _check_masks(sent, payer)
        stored = payer.stored()
    # Many clients turn the relay off out of habit, which needs no remark.
    unused = [n for n in _DECIDED_BY_THE_CALL if options.get(n).upper() not in ("", *FALSE_WORDS)]
    work.remarks += [*on_misspellings(options), *ignored(unused, "extraOptions cannot set this")]
    defaults = options.without({*_DECIDED_BY_THE_CALL, *stored.field_names})
    form = forms.form_of(body, [*defaults, *fields])
    return read_request(
        form, work.merchant, forms.origin_of(body), stored, discount=forms.discount_of(sent)
    )


def _check_masks(sent: Content, payer: Payer) -> None:
    """Refuse a refund whose masked numbers are not those of the payment profile that it names."""
    if not (paying := payer.payment_profile):
        return
    stored = paying.instrument
    is_card = stored.method is Method.CARD
    own = {
        "creditCardNumberMasked": stored.last_four if is_card else "",
        "bankRoutingNumberMasked": stored.routing_number[-4:],
        "bankAccountNumberMasked": "" if is_card else stored.last_four,
    }
    for name, last_four in own.items():
        if name in sent and not (last_four and sent[name][4:] == last_four.zfill(4)):
            why = f"{name} is not that of {paying.label}, which is {stored.instrument.label}"
            raise invalid_field(name, why)


def _check_original(work: UnitOfWork, request: Request, payer: Payer | None) -> None:
    """Check the transaction that is referred to against the ids that were sent with it."""
    if not request.transaction_id or request.type in CHARGES:
        return
    try:
        original = referenced(work, request)
    except RuleViolation as unknown:
        is_test = dispatch.is_test(request, Settings.of(work.merchant))
        if request.type is TransactionType.CREDIT and not is_test:
            raise CallError(
                "E00040", forms.in_element_names(str(unknown), _ELEMENT_NAMES)
            ) from None
        return
    own = PaymentDetails(original).profile
    if payer and not (
        own and all(sent in (None, id) for sent, id in zip(payer.ids, own, strict=True))
    ):
        source = f"the ids {_listed(own)}" if own else "no profile"
        why = f"transaction {original.id} was made with {source}, and not {_listed(payer.ids)}"
        raise CallError("E00051", f"{why}; leave the ids out to act on any transaction")


def _listed(ids: ProfileIds) -> str:
    return "/".join(str(each) for each in ids if each)
