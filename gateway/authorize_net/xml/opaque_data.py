"""The `opaqueData` element, which pays with a nonce wherever a card could."""

from collections.abc import Iterator

from gateway.authorize_net.accept import nonces
from gateway.authorize_net.accept.nonces import Nonce
from gateway.authorize_net.messages import CallError
from gateway.authorize_net.requests.remarks import ignored
from gateway.authorize_net.xml.calls import Content
from gateway.store.unit_of_work import UnitOfWork


def spend_nonces(work: UnitOfWork, body: Content) -> None:
    """Use up each nonce in a request, whatever then becomes of it. Raises the first `CallError`."""
    failures = []
    for owner in _paid_by_nonce(body):
        opaque = owner["payment"]["opaqueData"]
        try:
            opaque["nonce"] = nonces.spend(work, opaque["dataDescriptor"], opaque["dataValue"])
        except CallError as failure:
            failures.append(failure)
            continue
        typed, billed = opaque["nonce"].zip, owner.get("billTo", {}).get("zip")
        if typed and not billed:
            owner.setdefault("billTo", {})["zip"] = typed
        elif typed and typed != billed:
            work.remarks += ignored(["The nonce's ZIP"], "billTo has another")
    if failures:
        raise failures[0]


def nonce_in(payment: Content) -> Nonce | None:
    """Return the nonce that `spend_nonces` found for this `payment` element."""
    nonce: Nonce | None = payment.get("opaqueData", {}).get("nonce")
    return nonce


def _paid_by_nonce(content: object) -> Iterator[Content]:
    """Yield each transaction, payment profile or subscription whose `payment` is a nonce."""
    if isinstance(content, dict) and "opaqueData" in content.get("payment", ()):
        yield content
    elif isinstance(content, dict | list):
        for inner in content.values() if isinstance(content, dict) else content:
            if not isinstance(inner, str):
                yield from _paid_by_nonce(inner)
