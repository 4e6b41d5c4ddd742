"""Who is signed in to the Merchant Interface. It is stored, so every server and worker agrees."""

from dataclasses import dataclass
from itertools import islice

from gateway.services.gateway import Gateway
from gateway.store.documents import Document, Documents
from gateway.store.logs import NO_MERCHANT
from gateway.store.statements import Transaction

MAX_SESSIONS = 1000  # Few people sign out, so a new session ends the oldest beyond these.


@dataclass(kw_only=True)
class AdminSession(Document):
    """One sign-in. Its `public_id` is a digest of the id in the cookie, which is not kept."""

    KIND = "admin_session"


def begin(gateway: Gateway, digest: str) -> None:
    now = gateway.real_time()
    with gateway.database.writing() as transaction:
        sessions = _sessions(transaction)
        sessions.add(AdminSession(public_id=digest, created_at=now, updated_at=now))
        for oldest in list(islice(sessions.scan(), MAX_SESSIONS, None)):
            sessions.remove(oldest)


def is_open(gateway: Gateway, digest: str) -> bool:
    with gateway.database.reading() as transaction:
        return _sessions(transaction).find(digest) is not None


def end(gateway: Gateway, digest: str) -> None:
    with gateway.database.writing() as transaction:
        sessions = _sessions(transaction)
        if found := sessions.find(digest):
            sessions.remove(found)


def _sessions(transaction: Transaction) -> Documents[AdminSession]:
    return Documents(transaction, NO_MERCHANT, AdminSession)
