"""The vendor's settings for how transactions are taken, answered and settled."""

from dataclasses import dataclass
from datetime import time
from zoneinfo import ZoneInfo

from marshmallow.validate import Length

from gateway.fields import Choice, Several, Text, TimeOfDay, TimeZone, Url
from gateway.merchants.settings import flag, setting

MAX_DELIMITER_LENGTH = 32


@dataclass(frozen=True, kw_only=True)
class TransactionSettings:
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
        Text(
            max_length=MAX_DELIMITER_LENGTH,
            trim=False,
            validate=Length(min=1, error="Give at least one character."),
        ),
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
    silent_post_url: str = setting(
        "",
        Url(),
        "Silent Post URL",
        "Gets a copy of each result, except those of browser payments that are relayed.",
    )
    transaction_details_api: bool = flag(
        True, "Transaction Details API", "When off, the XML API's reports answer E00011."
    )
    require_password: bool = flag(
        True,
        "Require Password for ALL Transactions",
        "When off, the login alone is enough. A key or fingerprint that is sent is still checked.",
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
