"""The vendor's settings for how transactions are taken, answered and settled."""

from dataclasses import dataclass

from marshmallow.validate import Length

from gateway.merchants.settings import flag, setting
from gateway.values.fields import Choice, Several, Text, Url

MAX_DELIMITER_LENGTH = 32
AVS_RESULTS = {
    "B": "No billing address was sent",
    "E": "AVS data is invalid, or not allowed for the card",
    "R": "The AVS system is unavailable",
    "G": "The issuer is outside the US",
    "U": "No address is on file",
    "S": "The US issuer has no AVS",
    "N": "Neither street nor ZIP matches",
    "A": "The street matches, the ZIP does not",
    "Z": "The 5-digit ZIP matches, the street does not",
    "W": "The 9-digit ZIP matches, the street does not",
    "Y": "Street and 5-digit ZIP match",
    "X": "Street and 9-digit ZIP match",
    "P": "Not applicable",
}
CARD_CODE_RESULTS = {
    "M": "Matched",
    "N": "Does NOT Match",
    "P": "Is NOT Processed",
    "S": "Should be on card, but is not indicated",
    "U": "Issuer is not certified or has not provided encryption key",
}


def avs_results() -> Several:
    """Make the field of a setting that lists AVS results."""
    return _results(AVS_RESULTS, "BERGUSNAZWY")


def card_code_results() -> Several:
    return _results(CARD_CODE_RESULTS, "NPSU")


def _results(meanings: dict[str, str], letters: str) -> Several:
    return Several(Choice({letter: f"{meanings[letter]} ({letter})" for letter in letters}))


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
    stored_profiles: bool = flag(
        True, "Customer Information Manager", "When off, the calls for profiles answer E00044."
    )
    require_password: bool = flag(
        True,
        "Require Password for ALL Transactions",
        "When off, the login alone is enough. A key or fingerprint that is sent is still checked.",
    )
    avs_reject: tuple[str, ...] = setting(
        tuple("BERGUSN"),
        avs_results(),
        "Reject these AVS results",
        "An approval with one of these address results is declined with reason 27.",
    )
    card_code_reject: tuple[str, ...] = setting(
        ("N",),
        card_code_results(),
        "Reject these card code results",
        "An approval with one of these card code results is declined with reason 65.",
    )
