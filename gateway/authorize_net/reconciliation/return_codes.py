"""Nacha's codes for the return of an eCheck."""

import re

from marshmallow import ValidationError

from gateway.values.fields import Text

TITLES = {
    "R01": "Insufficient Funds",
    "R02": "Account Closed",
    "R03": "No Account/Unable to Locate Account",
    "R04": "Invalid Account Number",
    "R05": "Unauthorized Debit to Consumer Account",
    "R06": "Returned per ODFI Request",
    "R07": "Authorization Revoked by Customer",
    "R08": "Payment Stopped",
    "R09": "Uncollected Funds",
    "R10": "Customer Advises Not Authorized",
    "R11": "Customer Advises Entry Not in Accordance with the Terms of the Authorization",
    "R16": "Account Frozen",
    "R20": "Non-Transaction Account",
    "R23": "Credit Entry Refused by Receiver",
    "R29": "Corporate Customer Advises Not Authorized",
    "R51": "Item Related to RCK Entry Is Ineligible or RCK Entry Is Improper",
}
CHARGEBACKS = frozenset({"R05", "R07", "R10", "R11", "R29", "R51"})
_HIGHEST = 85


def title(code: str) -> str:
    return TITLES.get(code, "Returned by the Bank")


class ReturnCode(Text):
    """A code such as R01, which may be typed as `r1` or `1`."""

    def parse(self, text: str) -> str:
        match = re.fullmatch(r"[Rr]?([0-9]{1,2})", text)
        if not (match and 1 <= int(match[1]) <= _HIGHEST):
            raise ValidationError(f"Give a code from R01 to R{_HIGHEST}.")
        return f"R{int(match[1]):02}"
