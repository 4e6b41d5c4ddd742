"""Every merchant setting, declared once. Storage, the control API and the docs derive from this."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import time
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

from marshmallow import fields
from marshmallow.validate import Length, Range, Regexp

from gateway.accounts.values import (
    Amount,
    Choice,
    Several,
    StrictSchema,
    Text,
    TimeOfDay,
    TimeZone,
    Url,
    Whole,
)
from gateway.ledger.instruments import Brand

MAX_DUPLICATE_WINDOW_SECONDS = 28800
MAX_DELIMITER_LENGTH = 32

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Declaration:
    field: fields.Field[Any]
    label: str
    help: str


def setting(default: T, field: fields.Field[Any], label: str, help: str) -> T:
    metadata = {"declaration": Declaration(field, label, help)}
    return dataclasses.field(default=default, metadata=metadata)


def flag(default: bool, label: str, help: str) -> bool:
    return setting(default, fields.Boolean(), label, help)


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    allow_partial_auth: bool = flag(
        False,
        "Allow Partial Payments",
        "Approve what a short prepaid card holds and open a split tender for the rest. "
        "`x_allow_partial_auth` overrides this either way.",
    )
    test_mode: bool = flag(
        False,
        "Test Mode",
        "Check every request but store no transaction. A request cannot switch this off.",
    )
    version: str = setting(
        "3.1",
        Choice(["3.0", "3.1"]),
        "Transaction Version",
        "Used when there is no `x_version`. 3.0 has 38 reply positions and no partial approvals.",
    )
    delimited_response: bool = flag(
        True,
        "Delimited Response",
        "Answer a post that has no `x_delim_data` with delimited text rather than a page.",
    )
    delimiter: str = setting(
        ",",
        Text(max_length=MAX_DELIMITER_LENGTH, trim=False),
        "Default Field Separator",
        "Used when there is no `x_delim_char`.",
    )
    encapsulator: str = setting(
        "",
        Text(max_length=MAX_DELIMITER_LENGTH, trim=False),
        "Field Encapsulation Character",
        "Used when there is no `x_encap_char`.",
    )
    relay_url: str = setting(
        "",
        Url(),
        "Default Relay Response URL",
        "Used when there is no `x_relay_url`. It counts as a listed URL.",
    )
    response_urls: tuple[str, ...] = setting(
        (),
        Several(Url(), validate=Length(max=100)),
        "Response/Receipt URLs",
        "Once any URL is listed, a request may name only listed ones, or it gets reason 14.",
    )
    require_password: bool = flag(
        True,
        "Require Password for ALL Transactions",
        "When off, the login alone is enough. A key that is sent is still checked.",
    )
    avs_reject: tuple[str, ...] = setting(
        tuple("BERGUSN"),
        Several(Choice("BERGUSNAZWY")),
        "Reject these AVS results",
        "An approval with one of these address results is declined with reason 27.",
    )
    card_code_reject: tuple[str, ...] = setting(
        ("N",),
        Several(Choice("NPSU")),
        "Reject these card code results",
        "An approval with one of these card code results is declined with reason 65.",
    )
    cutoff_time: time = setting(
        time(16),
        TimeOfDay(),
        "Transaction Cut-Off Time",
        "When the daily batch settles. If today's has run, a new time applies from tomorrow.",
    )
    time_zone: ZoneInfo = setting(
        ZoneInfo("America/Los_Angeles"),
        TimeZone(),
        "Time Zone",
        "The zone of the cut-off time, of card expiry dates and of the times on pages.",
    )
    active: bool = flag(True, "Account is active", "An inactive account answers reason 13.")
    currency: str = setting(
        "USD",
        Text(validate=Regexp(r"[A-Z]{3}\Z", error="Give three capitals, such as USD.")),
        "Currency",
        "Any other `x_currency_code` gets reason 39.",
    )
    accepted_cards: tuple[str, ...] = setting(
        tuple(brand.value for brand in Brand),
        Several(Choice(brand.value for brand in Brand)),
        "Accepted cards",
        "Other brands get reason 17.",
    )
    max_amount: int | None = setting(
        None,
        Amount(allow_none=True),
        "Largest amount",
        "Anything above gets reason 49. Empty means no ceiling.",
    )
    zero_amount_auth: bool = flag(
        True,
        "Processor verifies cards for 0.00",
        "When off, AUTH_ONLY for 0.00 gets reason 289.",
    )
    accept_echeck: bool = flag(True, "Accept eCheck.Net", "When off, an eCheck gets reason 18.")
    echeck_ceiling: int | None = setting(
        100_00,
        Amount(allow_none=True),
        "Largest eCheck",
        "A larger eCheck is declined, as in the vendor's sandbox. Empty means no ceiling.",
    )
    echeck_monthly_ceiling: int | None = setting(
        5000_00,
        Amount(allow_none=True),
        "eChecks a month",
        "An eCheck that takes the calendar month past this is declined. Empty means no ceiling.",
    )
    unlinked_credits: bool = flag(
        False,
        "Expanded Credit Capabilities",
        "Allow a CREDIT that names no original transaction.",
    )
    refund_window_days: int = setting(
        120,
        Whole(validate=Range(0, 3650)),
        "Refund window in days",
        "How long after settlement a charge can be refunded.",
    )
    duplicate_window: int = setting(
        120,
        Whole(validate=Range(0, MAX_DUPLICATE_WINDOW_SECONDS)),
        "Duplicate window in seconds",
        "Used when there is no `x_duplicate_window`. 0 turns the check off.",
    )
    era: str = setting(
        "2017",
        Choice(["2015", "2017", "2019"]),
        "Gateway era",
        "Which year's gateway to be. 2015 has MD5 only, 2017 adds SHA-512, and 2019 drops MD5 "
        "and GET.",
    )
    repeat_split_tender_id: bool = flag(
        True,
        "Repeat the split tender ID",
        "Put it in every follow-up reply, as the real gateway does. When off, only the first "
        "reply has it, as the vendor's guide says.",
    )
    ignore_test_request: bool = flag(
        False,
        "Ignore x_test_request",
        "For clients, such as the vendor's Java SDK, that force it on for any custom URL.",
    )
    relay_timeout_seconds: float = setting(
        10.0,
        fields.Float(validate=Range(0.05, 600)),
        "Relay time limit in seconds",
        "Covers the whole exchange. The vendor allows 10; raise it to debug a relay handler.",
    )


DECLARATIONS: Mapping[str, Declaration] = {
    field.name: field.metadata["declaration"] for field in dataclasses.fields(Settings)
}
DEFAULTS = Settings()
SettingsSchema = StrictSchema.from_dict(
    {name: declaration.field for name, declaration in DECLARATIONS.items()}, name="Settings"
)
