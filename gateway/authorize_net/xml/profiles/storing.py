"""What the calls that store a profile share: validating it first, and answering with its ids."""

from collections.abc import Callable, Iterator, Sequence

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles import changes, validation
from gateway.authorize_net.profiles.payers import Payer
from gateway.authorize_net.profiles.records import Child, Profile
from gateway.authorize_net.requests.remarks import ignored
from gateway.authorize_net.requests.stored_instruments import StoredInstrument
from gateway.authorize_net.subscriptions.records import Subscription
from gateway.authorize_net.xml import forms
from gateway.authorize_net.xml.calls import CallResult, Content
from gateway.authorize_net.xml.profiles import content
from gateway.authorize_net.xml.profiles.transactions import direct_response
from gateway.ledger.instruments import has_expired
from gateway.merchants.faults import Action
from gateway.store.unit_of_work import UnitOfWork


def after_validation(
    work: UnitOfWork,
    body: Content,
    to_validate: Sequence[tuple[Payer, str]],  # Each payer comes with its card code.
    element: str,
    then: Callable[[], CallResult],
) -> CallResult:
    """Validate as `validationMode` says, and go on unless one fails.

    Their replies go in `element` whatever the answer is, since they have happened.
    """
    mode = body.get("validationMode", validation.NO_VALIDATION)
    origin, results = forms.origin_of(body, faults=(Action.REASON,)), []
    for payer, card_code in to_validate if mode != validation.NO_VALIDATION else ():
        results.append(result := validation.validate(work, payer, mode, card_code, origin))
        if not result.succeeded:
            why = f"the validation failed, so nothing was stored or changed: {result.explanation}"
            answer = CallResult(why, code="E00027", text=result.text)
            break
    else:
        try:
            answer = then()
        except CallError as failure:
            answer = CallResult.of(failure)
    if not answer.is_error:
        _remark_on_unvalidated(work, mode, to_validate)
    validated = zip(results, to_validate, strict=False)
    replies = [direct_response(work, each, payer).line for each, (payer, _) in validated]
    answer.content[element] = replies if element.endswith("List") else next(iter(replies), None)
    answer.validations = results
    return answer


def add_profile(work: UnitOfWork, new: Profile) -> CallResult:
    """Store new records, and answer with their ids. Raises `CallError`."""
    records = [*([] if new.customer.id else [new.customer]), *new.payment_profiles, *new.addresses]
    changes.add_from_api(work, new)
    return CallResult(f"stored {', '.join(each.label for each in records)}", content.new_ids(new))


def add_child(work: UnitOfWork, new: Profile, record: Child, id_element: str) -> CallResult:
    """Add one record to a customer. A duplicate's reply has the id of the existing one."""
    try:
        answer, public_id = add_profile(work, new), record.public_id
    except changes.Duplicate as duplicate:
        answer, public_id = CallResult.of(duplicate), duplicate.existing.public_id
    answer.content = {"customerProfileId": new.customer.public_id, id_element: public_id}
    return answer


def _remark_on_unvalidated(
    work: UnitOfWork, mode: str, payers: Sequence[tuple[Payer, str]]
) -> None:
    if mode == validation.NO_VALIDATION:
        for payer, _ in payers:
            assert payer.payment_profile is not None
            remark_on_bad_card(work, payer.payment_profile.instrument)
        if any(card_code for _, card_code in payers):
            work.remarks += ignored(["cardCode"], "it is never stored, and no validation was run")
    elif not payers:
        work.remarks += ignored(["validationMode"], "there is no payment profile to validate")


def remark_on_bad_card(work: UnitOfWork, card: StoredInstrument) -> None:
    """Have the journal name a fault in a card that was taken unchecked."""
    today = work.merchant.local(work.now).date()
    if card.fails_luhn_check or (card.expiry and has_expired(card.expiry, today)):
        fault = "has a wrong digit" if card.fails_luhn_check else "has expired"
        work.remarks.append(f"Card {card.last_four} {fault}. It was taken, and a charge will fail.")


def remark_on_resumed(work: UnitOfWork, resumed: Sequence[Subscription]) -> None:
    work.remarks += [f"This made the suspended subscription {each.id} active." for each in resumed]


def remark_on_erased(work: UnitOfWork, old: Content, new: Content) -> None:
    """Have the journal name what an update erased, since shops often expect it to be kept."""
    if erased := list(_erased(old, new)):
        why = "an update replaces the whole record"
        work.remarks.append(f"This erased {', '.join(erased)}: {why}.")


def _erased(old: Content, new: Content) -> Iterator[str]:
    for name, value in old.items():
        if value and not new.get(name):
            yield name
        elif isinstance(value, dict) and name != "payment":
            yield from (f"{name}.{inner}" for inner in _erased(value, new[name]))
