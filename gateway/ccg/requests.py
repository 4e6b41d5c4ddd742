"""Typed requests, as the schemas in `api` load them."""

from typing import TypedDict, cast

from gateway.ccg.customers import Identity
from gateway.ccg.records import Echoed, PaymentTerms
from gateway.values.fields import JsonObject


class Share(TypedDict, total=False):
    """An amount, and the method or the allocation that it is for."""

    amount: int
    paymentMethodId: str
    paymentAllocationId: str
    id: str


class NewPayment(PaymentTerms):
    paymentAllocations: list[Share]
    customer: Identity


class NewCapture(TypedDict, total=False):
    amount: int
    paymentAllocations: list[Share]
    metadata: dict[str, str]


class NewRefund(Echoed, total=False):
    merchantTransactionId: str
    paymentId: str
    paymentMethodId: str
    refundAllocations: list[Share]
    customer: Identity


class NewSession(TypedDict, total=False):
    payment: PaymentTerms
    customer: Identity
    config: dict[str, list[str]]
    agent: JsonObject


def echoed(request: Echoed) -> Echoed:
    """Pick out the fields that responses echo."""
    return cast(Echoed, {key: request.get(key) for key in request if key in Echoed.__annotations__})
