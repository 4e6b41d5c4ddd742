"""The vendor's words in its pages and its download, which an import reads back."""

from gateway.ledger.instruments import Brand
from gateway.ledger.payments import Kind, Status

STATUSES = {
    Status.AUTHORIZED: "Authorized/Pending Capture",
    Status.CAPTURED: "Captured/Pending Settlement",
    Status.HELD: "Authorized/Held Pending Release",
    Status.SETTLED: "Settled Successfully",
    Status.SETTLEMENT_ERROR: "Settlement Error",
    Status.RETURNED_ITEM: "Returned Item",
    Status.VOIDED: "Voided",
    Status.DECLINED: "Declined",
    Status.EXPIRED: "Expired",
    Status.PENDING_REVIEW: "FDS - Pending Review",
    Status.AUTHORIZED_PENDING_REVIEW: "FDS - Authorized/Pending Review",
}
REFUND_STATUSES = {Status.CAPTURED: "Refund/Pending Settlement", Status.SETTLED: "Refund"}
KINDS = {
    Kind.SALE: "Authorization w/ Auto Capture",
    Kind.AUTHORIZATION: "Authorization Only",
    Kind.FORCED_SALE: "Capture Only",
    Kind.REFUND: "Credit",
}
METHOD_LETTERS: dict[Brand | None, str] = {
    Brand.VISA: "V",
    Brand.MASTERCARD: "M",
    Brand.AMERICAN_EXPRESS: "A",
    Brand.DISCOVER: "D",
    Brand.DINERS_CLUB: "C",
    Brand.JCB: "J",
    Brand.ENROUTE: "E",
}
ECHECK_LETTER = "H"
ADDRESS = ("First Name", "Last Name", "Company", "Address", "City", "State", "ZIP", "Country")
