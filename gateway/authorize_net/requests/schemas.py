"""The format of each transaction type's fields, and the reason code for a bad value in each."""

from collections.abc import Callable, Mapping
from itertools import chain
from typing import TypeVar, cast

from marshmallow import EXCLUDE, Schema, ValidationError, fields

from gateway.authorize_net.reasons import Reason, ReasonCodeError
from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.parsers import matching, one_of
from gateway.authorize_net.vocabulary import METHODS, TransactionType
from gateway.ledger.instruments import parse_card_number, parse_routing_number
from gateway.values.fields import Loaded

MAX_LINE_ITEMS = 30
REFERENCE_LABEL = "A valid referenced transaction ID"

T = TypeVar("T")


class WireField(fields.Field[T]):
    """An `x_` field, with the reason for an invalid value.

    A field that must be sent has `missing`: the reason when it is not, or the label for reason 33.
    """

    def __init__(
        self, name: str, parse: Callable[[str], T], invalid: Reason, missing: Reason | str = ""
    ) -> None:
        super().__init__(data_key=name, required=bool(missing))
        self._name, self._parse, self._invalid, self._missing = name, parse, invalid, missing

    def make_error(self, key: str, **_: object) -> ValidationError:
        if isinstance(self._missing, str):
            return self._error(Reason.REQUIRED, "is missing", slot=self._missing)
        return self._error(self._missing, "is missing")

    def _deserialize(self, value: str, *_: object, **__: object) -> T:
        try:
            return self._parse(value)
        except ValueError as error:
            raise self._error(self._invalid, str(error)) from None

    def _error(self, reason: Reason, predicate: str, slot: str = "") -> ValidationError:
        refusal = ReasonCodeError(reason, f"{self._name} {predicate}", field=self._name, slot=slot)
        return ValidationError([refusal])


class Version(fields.Field[str]):
    def _deserialize(self, value: str, *_: object, **__: object) -> str:
        if value not in ("3.0", "3.1"):
            reason = Reason.RETIRED_VERSION if value == "2.5" else Reason.BAD_VERSION
            raise ValidationError([ReasonCodeError(reason, "x_version must be 3.0 or 3.1")])
        return value


class LineItems(fields.Field[list[parsers.LineItem]]):
    def _deserialize(self, value: list[str], *_: object, **__: object) -> list[parsers.LineItem]:
        if len(value) > MAX_LINE_ITEMS:
            explanation = f"{len(value)} line items were sent, and {MAX_LINE_ITEMS} is the most"
            raise ValidationError([ReasonCodeError(Reason.TOO_MANY_LINE_ITEMS, explanation)])
        items = []
        for number, text in enumerate(value, start=1):
            try:
                items.append(parsers.line_item(text))
            except ValueError as error:
                explanation = f"line item {number} {error}"
                refusal = ReasonCodeError(Reason.BAD_LINE_ITEM, explanation, slot=str(number))
                raise ValidationError([refusal]) from None
        return items


class WireSchema(Schema):
    class Meta:
        unknown = EXCLUDE

    def read(
        self, values: Mapping[str, object], optional: tuple[str, ...] | None = None
    ) -> tuple[Loaded, list[ReasonCodeError]]:
        """Return the values that are valid, and a refusal for each that is not."""
        try:
            return self.load(values, partial=optional), []
        except ValidationError as error:
            by_field = cast("dict[str, list[ReasonCodeError]]", error.messages)
            return cast(Loaded, error.valid_data), list(chain(*by_field.values()))


def _numbers(first: int, last: int) -> Callable[[str], str]:
    return one_of(str(number) for number in range(first, last + 1))


def _card_number(parse: Callable[[str], str]) -> WireField[str]:
    return WireField("x_card_num", parse, Reason.BAD_CARD_NUMBER, "Credit card number")


def _account_number(parse: Callable[[str], str]) -> WireField[str]:
    return WireField("x_bank_acct_num", parse, Reason.BAD_ACCOUNT_NUMBER, Reason.BAD_ACCOUNT_NUMBER)


class Envelope(WireSchema):
    version = Version(data_key="x_version")
    type = WireField("x_type", one_of(TransactionType), Reason.BAD_TYPE)
    method = WireField("x_method", one_of(METHODS), Reason.BAD_METHOD)
    market_type = WireField("x_market_type", _numbers(0, 2), Reason.BAD_MARKET_TYPE)
    device_type = WireField("x_device_type", _numbers(1, 10), Reason.BAD_DEVICE_TYPE)
    response_format = WireField("x_response_format", _numbers(0, 2), Reason.BAD_RESPONSE_FORMAT)


class Extras(WireSchema):
    duty = WireField("x_duty", parsers.extra_amount, Reason.BAD_DUTY)
    freight = WireField("x_freight", parsers.extra_amount, Reason.BAD_FREIGHT)
    tax = WireField("x_tax", parsers.extra_amount, Reason.BAD_TAX)
    line_items = LineItems(data_key="x_line_item")


class Order(Extras):
    amount = WireField("x_amount", parsers.amount, Reason.BAD_AMOUNT, missing=Reason.BAD_AMOUNT)


class Reference(WireSchema):
    transaction_id = WireField(
        "x_trans_id", parsers.record_id, Reason.BAD_TRANSACTION_ID, missing=REFERENCE_LABEL
    )


class CardPayment(Order):
    number = _card_number(parse_card_number)
    expiry = WireField("x_exp_date", parsers.expiry_month, Reason.BAD_EXPIRY, "Expiration date")
    card_code = WireField(
        "x_card_code", matching("[0-9]{3,4}", "3 or 4 digits"), Reason.BAD_CARD_CODE
    )
    authentication_indicator = WireField(
        "x_authentication_indicator",
        matching("0?[012567]", "0, 1, 2, 5, 6 or 7"),
        Reason.BAD_AUTHENTICATION_INDICATOR,
    )
    authentication_value = WireField(
        "x_cardholder_authentication_value",
        matching("[A-Za-z0-9+/=% ]{1,100}", "base64 or hexadecimal text"),
        Reason.BAD_AUTHENTICATION_VALUE,
    )


class ForcedSale(CardPayment):
    authorization_code = WireField(
        "x_auth_code",
        matching("[ -~]{1,6}", "at most 6 ASCII characters"),
        Reason.BAD_AUTHORIZATION_CODE,
        missing=Reason.NO_AUTHORIZATION_CODE,
    )


class BankPayment(Order):
    routing_number = WireField(
        "x_bank_aba_code",
        parse_routing_number,
        Reason.BAD_ROUTING_NUMBER,
        Reason.BAD_ROUTING_NUMBER,
    )
    number = _account_number(parsers.account_number)
    account_type = WireField(
        "x_bank_acct_type",
        one_of(["CHECKING", "BUSINESSCHECKING", "SAVINGS"]),
        Reason.BAD_ACCOUNT_TYPE,
    )
    echeck_type = WireField(
        "x_echeck_type", one_of(["ARC", "BOC", "CCD", "PPD", "TEL", "WEB"]), Reason.BAD_ECHECK_TYPE
    )
    check_number = WireField(
        "x_bank_check_number",
        matching("[A-Za-z0-9]{1,15}", "at most 15 letters and digits"),
        Reason.BAD_CHECK_NUMBER,
    )


class CardRefund(Order, Reference):
    number = _card_number(parsers.card_number_or_last_four)
    expiry = WireField("x_exp_date", parsers.expiry_month_or_mask, Reason.BAD_EXPIRY)


class BankRefund(Order, Reference):
    routing_number = WireField(
        "x_bank_aba_code", parsers.routing_number_or_last_four, Reason.BAD_ROUTING_NUMBER
    )
    number = _account_number(parsers.account_number_or_last_four)


class Capture(Extras, Reference):
    amount = WireField("x_amount", parsers.capture_amount, Reason.BAD_AMOUNT)
