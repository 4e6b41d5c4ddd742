"""The forms sent to the Merchant Interface lately. They are stored, so every worker knows a repeat.

They belong to no merchant, because a form may reset or delete its own.
"""

from dataclasses import dataclass
from datetime import timedelta
from itertools import takewhile

from gateway.services.gateway import Gateway
from gateway.store.documents import Document, Documents
from gateway.store.logs import NO_MERCHANT
from gateway.store.statements import Transaction

KEPT_FOR = timedelta(days=1)


@dataclass(kw_only=True)
class FormSubmission(Document):
    """One form as it was sent. Its `public_id` is a keyed digest of the inputs."""

    KIND = "form_submission"

    answer: str = ""  # This is empty while the form is being carried out.


def claim(gateway: Gateway, digest: str) -> FormSubmission | None:
    """Record a submission. If the same one was recorded before, return that one instead."""
    now = gateway.real_time()
    with gateway.database.writing(exclusive=True) as transaction:
        submissions = _submissions(transaction)
        oldest_first = submissions.scan(ascending=True)
        for old in list(takewhile(lambda each: each.created_at < now - KEPT_FOR, oldest_first)):
            submissions.remove(old)
        earlier = submissions.find(digest)
        if earlier is None:
            submissions.add(FormSubmission(public_id=digest, created_at=now, updated_at=now))
        return earlier


def record_answer(gateway: Gateway, digest: str, answer: str) -> None:
    with gateway.database.writing() as transaction:
        submissions = _submissions(transaction)
        if claimed := submissions.find(digest):
            claimed.answer = answer
            submissions.store(claimed, gateway.real_time())


def release(gateway: Gateway, digest: str) -> None:
    """Forget a submission, so that the same form can be tried again."""
    with gateway.database.writing() as transaction:
        submissions = _submissions(transaction)
        if claimed := submissions.find(digest):
            submissions.remove(claimed)


def _submissions(transaction: Transaction) -> Documents[FormSubmission]:
    return Documents(transaction, NO_MERCHANT, FormSubmission)
