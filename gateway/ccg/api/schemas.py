"""The wallet API's request schemas. A lower-case message is the vendor's, minus the field name."""

from datetime import datetime
from typing import Any, NoReturn

from marshmallow import ValidationError, fields, post_load, validates_schema
from marshmallow.types import Validator
from marshmallow.validate import Length, OneOf, Range, Regexp

from gateway.ccg.customers import CustomerSchema, OptionalCustomerSchema
from gateway.ccg.settings import CURRENCY
from gateway.config import MAX_BODY_BYTES
from gateway.values.card_numbers import UUID
from gateway.values.fields import LenientSchema, Loaded, Text, Uuid, Whole

MAX_AMOUNT = 99_999_999
WITH_WALLET = "PAYMENT_WITH_WALLET"
_REQUIRED: dict[str, Any] = {"required": "is required"}

_AMOUNT = f"must be an integer between 1 and {MAX_AMOUNT}"
_FORBIDDEN_IN_CONSENT = r"{}+=*^%#~`<>?|\[]"
_DESCRIPTOR = Regexp(
    r"(?=.*[A-Za-z])[A-Za-z0-9 .-]+\Z|\Z",
    error="must have a letter, and only letters, digits, spaces, hyphens and dots",
)


def text(longest: int = 255, *checks: Validator, required: bool = False) -> Text:
    limits: list[Validator] = [Length(min=int(required), error="is required")]
    limits += [Length(max=longest, error="cannot exceed {max} characters"), *checks]
    return Text(
        max_length=MAX_BODY_BYTES,
        lines=True,
        validate=limits,
        required=required,
        error_messages=_REQUIRED,
    )


def one_of(*choices: str, required: bool = False) -> Text:
    return text(255, OneOf(choices, error="must be one of {choices}"), required=required)


def uuid(*, required: bool = False) -> Uuid:
    messages = {"required": "is required", "invalid": "must be a valid UUID"}
    return Uuid(required=required, error_messages=messages)


def cents(*, required: bool = False) -> Whole:
    limits = Range(1, MAX_AMOUNT, error=_AMOUNT)
    return Whole(
        required=required, validate=limits, error_messages={"required": _AMOUNT, "invalid": _AMOUNT}
    )


def shares(schema: type[LenientSchema], *, required: bool = False) -> fields.List[Loaded]:
    limits = [
        Length(min=int(required), error="is required"),
        Length(max=2, error="cannot exceed {max} entries"),
    ]
    return fields.List(
        fields.Nested(schema), validate=limits, required=required, error_messages=_REQUIRED
    )


def metadata_field() -> fields.Dict:
    values = Text(max_length=MAX_BODY_BYTES, trim=False, lines=True)
    return fields.Dict(fields.String(), values, validate=_check_metadata)


def _check_metadata(entries: dict[str, str]) -> None:
    if len(entries) > 20:
        raise ValidationError("cannot exceed 20 entries")
    for part, texts, longest in (("key", entries, 40), ("value", entries.values(), 100)):
        if any(len(text) > longest for text in texts):
            raise ValidationError(f"{part} cannot exceed {longest} characters")


class AgentSchema(LenientSchema):
    userId = text(required=True)
    firstName = text(50)
    lastName = text(50)
    isAccessVerified = fields.Boolean()


class PhoneSchema(LenientSchema):
    countryCode = text(5)
    number = text(20, Regexp(r"\D*(\d\D*){1,12}\Z", error="must be a telephone number"))


class WebSchema(LenientSchema):
    ipAddress = text()
    userAgent = text(1000)


class TelSchema(LenientSchema):
    inboundPhoneNumber = fields.Nested(PhoneSchema)


class CollectionSchema(LenientSchema):
    type = text()
    web = fields.Nested(WebSchema)
    tel = fields.Nested(TelSchema)

    @validates_schema
    def _has_details_for_type(self, data: Loaded, **_: object) -> None:
        details = {"WEB": data.get("web"), "TEL": data.get("tel"), "PPD": True}
        if not details.get(data.get("type", "")):
            raise ValidationError("are not valid")


def _check_consent_text(text: str) -> None:
    if set(text) & set(_FORBIDDEN_IN_CONSENT):
        raise ValidationError("contains unsupported characters")


def _check_time(text: str) -> None:
    try:
        datetime.fromisoformat(text)
    except ValueError:
        raise ValidationError("must be an ISO 8601 time") from None


class PageConsentSchema(LenientSchema):
    """Consent for a checkout page, which shows the text and records the collection itself."""

    merchantConsentId = text()
    merchantConsentText = text(5000, _check_consent_text)

    @post_load
    def _prefer_the_id(self, data: Loaded, **_: object) -> Loaded:
        if data.get("merchantConsentId"):
            data.pop("merchantConsentText", None)
        elif not data.get("merchantConsentText"):
            raise ValidationError("is required", "merchantConsentText")
        return data


class ConsentSchema(PageConsentSchema):
    merchantConsentId = text(required=True)
    collectionTimestamp = text(50, _check_time, required=True)
    collectionDetails = fields.Nested(
        CollectionSchema, required=True, error_messages={"required": "are not valid"}
    )


def _refuse_inline(_method: object) -> NoReturn:
    raise ValidationError("is not supported; name a stored method by its paymentMethodId")


class PaymentTypeSchema(LenientSchema):
    """The two ways in which a payment or an allocation can ask for a pre-auth."""

    authorizeCard = fields.Boolean()
    paymentType = one_of("SALE", "PRE_AUTH")
    paymentMethod = fields.Raw(validate=_refuse_inline)


class MethodId(fields.Field[str]):
    """A method's id. A malformed one loads as empty, because the vendor fails it only later."""

    def _deserialize(self, value: object, *_: object, **__: object) -> str:
        text = str(value).strip().lower()
        return text if UUID.fullmatch(text) else ""


class AllocationSchema(PaymentTypeSchema):
    amount = cents(required=True)
    paymentMethodId = MethodId(load_default="")


class PaymentTermsSchema(PaymentTypeSchema):
    """The fields that a direct payment and a session's payment share."""

    merchantTransactionId = text(50, required=True)
    amount = cents(required=True)
    partialAuthorization = fields.Boolean()
    currencyCode = one_of(CURRENCY)
    description = text(100)
    statementDescriptorSuffix = text(10, _DESCRIPTOR)
    metadata = metadata_field()

    @post_load
    def _decide_type(self, data: Loaded, **_: object) -> Loaded:
        stated = [
            part[key] in (True, "PRE_AUTH")
            for part in (data, *data.get("paymentAllocations", ()))
            for key in ("authorizeCard", "paymentType")
            if key in part
        ]
        data["authorizeCard"] = stated[0] if stated else False
        if data.get("partialAuthorization") and not data["authorizeCard"]:
            raise ValidationError("requires authorizeCard to be true", "partialAuthorization")
        return {"currencyCode": CURRENCY} | data | {"mixesPaymentTypes": len(set(stated)) > 1}


class PaymentSchema(PaymentTermsSchema):
    paymentAllocations = shares(AllocationSchema, required=True)
    customer = fields.Nested(CustomerSchema, required=True, error_messages=_REQUIRED)
    consent = fields.Nested(ConsentSchema)
    agent = fields.Nested(AgentSchema)

    @validates_schema
    def _paper_consent_has_an_agent(self, data: Loaded, **_: object) -> None:
        is_paper = "consent" in data and data["consent"]["collectionDetails"]["type"] == "PPD"
        if is_paper and "agent" not in data:
            raise ValidationError("is required when consent.collectionDetails.type is PPD", "agent")


class ReferenceQuery(LenientSchema):
    merchantTransactionId = text(50, required=True)


class CaptureShareSchema(LenientSchema):
    id = uuid(required=True)
    amount = cents()


class CaptureSchema(LenientSchema):
    paymentAllocations = shares(CaptureShareSchema)
    amount = cents()
    metadata = metadata_field()


class CancelSchema(LenientSchema):
    paymentCancellationReason = one_of(
        "DUPLICATE", "FRAUDULENT", "REQUESTED_BY_CUSTOMER", "ABANDONED", required=True
    )
    paymentCancellationMessage = text()


class SearchSchema(LenientSchema):
    customer = fields.Nested(CustomerSchema, required=True, error_messages=_REQUIRED)


class RefundShareSchema(LenientSchema):
    paymentAllocationId = uuid()
    id = uuid()
    amount = cents()


class RefundSchema(LenientSchema):
    HARMLESS_KEYS = ("amount",)  # This has a remark of its own.

    merchantTransactionId = text(50, required=True)
    paymentId = uuid()
    paymentMethodId = uuid()
    reason = text()
    refundAllocations = shares(RefundShareSchema)
    customer = fields.Nested(CustomerSchema)
    agent = fields.Nested(AgentSchema)
    metadata = metadata_field()

    @validates_schema
    def _has_one_target(self, data: Loaded, **_: object) -> None:
        if ("paymentId" in data) == ("paymentMethodId" in data):
            advice = "is required, but not both" if "paymentId" in data else "is required"
            raise ValidationError(f"paymentId or paymentMethodId {advice}")


class SessionPaymentSchema(PaymentTermsSchema):
    consent = fields.Nested(PageConsentSchema)


class ConfigSchema(LenientSchema):
    modes = fields.List(one_of(WITH_WALLET, "PAYMENT"))


class SessionSchema(LenientSchema):
    HARMLESS_KEYS = ("appearance",)

    payment = fields.Nested(SessionPaymentSchema, required=True, error_messages=_REQUIRED)
    customer = fields.Nested(OptionalCustomerSchema)
    config = fields.Nested(ConfigSchema)
    agent = fields.Nested(AgentSchema)
