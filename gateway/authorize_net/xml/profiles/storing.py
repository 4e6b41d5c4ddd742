"""What the calls that store a profile share: validating it first, and answering with its ids."""

from collections.abc import Callable, Iterator, Sequence

from gateway.authorize_net.messages import CallError
from gateway.authorize_net.profiles import changes, validation
from gateway.authorize_net.profiles.payers import Payer
from gateway.authorize_net.profiles.records import Child, Profile
from gateway.authorize_net.xml import forms
from gateway.authorize_net.xml.calls import CallResult, Content
from gateway.authorize_net.xml.profiles import content
from gateway.authorize_net.xml.profiles.transactions import direct_response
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
