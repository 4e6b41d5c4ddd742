"""Settings for what the vendor or the bank decides on a real account, and the gateway's eras."""

from dataclasses import dataclass

from marshmallow import fields
from marshmallow.validate import Range

from gateway.ledger.instruments import BRAND_NAMES, Brand
from gateway.merchants.settings import flag, setting
from gateway.values.fields import Amount, Choice, Several, Whole

MAX_DUPLICATE_WINDOW_SECONDS = 28800
_BRACKETS_TO_SPACES = str.maketrans("<>", "  ")


@dataclass(frozen=True, slots=True, kw_only=True)
class Era:
    """What the real gateway did in one year, where that changed over time."""

    md5_hash: bool = True
    sha512_hash: bool = True
    accepts_get: bool = True
    wrong_key_reason: int = 103
    card_code_result_when_absent: str = "P"
    blanks_angle_brackets: bool = False
    lists_client_id: bool = True  # E00003 lists `clientId` among the expected elements.
    gives_network_id: bool = True
    lists_domains: bool = False  # A relay or receipt URL must be on a listed URL's domain.

    def clean(self, text: str) -> str:
        return text.translate(_BRACKETS_TO_SPACES) if self.blanks_angle_brackets else text


ERAS = {
    "2015": Era(
        sha512_hash=False,
        card_code_result_when_absent="",
        lists_client_id=False,
        gives_network_id=False,
    ),
    "2017": Era(),
    "2019": Era(
        md5_hash=False,
        accepts_get=False,
        wrong_key_reason=13,
        blanks_angle_brackets=True,
        lists_domains=True,
    ),
}


def amount_limit(default: int | None, label: str, help: str) -> int | None:
    return setting(default, Amount(allow_none=True), label, help)


@dataclass(frozen=True, kw_only=True)
class AccountSettings:
    accepted_cards: tuple[str, ...] = setting(
        tuple(brand.value for brand in Brand),
        Several(Choice({str(brand): name for brand, name in BRAND_NAMES.items()})),
        "Accepted cards",
        "Other brands get reason 17.",
    )
    max_amount: int | None = amount_limit(
        None, "Largest amount", "Anything above gets reason 49. Empty means no ceiling."
    )
    zero_amount_auth: bool = flag(
        True, "Processor verifies cards for 0.00", "When off, AUTH_ONLY for 0.00 gets reason 289."
    )
    accept_echeck: bool = flag(True, "Accept eCheck.Net", "When off, an eCheck gets reason 18.")
    echeck_ceiling: int | None = amount_limit(
        100_00,
        "Largest eCheck",
        "A larger eCheck is declined, as in the vendor's sandbox. Empty means no ceiling.",
    )
    echeck_monthly_ceiling: int | None = amount_limit(
        5000_00,
        "eChecks a month",
        "An eCheck that takes the calendar month past this is declined. Empty means no ceiling.",
    )
    unlinked_credits: bool = flag(
        False, "Expanded Credit Capabilities", "Allow a CREDIT that names no original transaction."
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
        Choice(ERAS.keys()),
        "Gateway era",
        "Which year's gateway to be. 2015 has MD5 only, 2017 adds SHA-512, and 2019 drops MD5 "
        "and GET, and needs a relay's domain to be listed.",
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
    accept_js_needs_https: bool = flag(
        False,
        "Accept.js needs HTTPS",
        "Answer E_WC_02 on a page that is plain HTTP, as the vendor's script does.",
    )
    relay_timeout_seconds: float = setting(
        10.0,
        fields.Float(validate=Range(0.05, 600)),
        "Relay time limit in seconds",
        "Covers the whole exchange. The vendor allows 10; raise it to debug a relay handler.",
    )
