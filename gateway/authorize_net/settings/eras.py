"""What changed in the real gateway over the years."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True, kw_only=True)
class Era:
    md5_hash: bool = True
    sha512_hash: bool = True
    accepts_get: bool = True
    wrong_key_reason: int = 103
    card_code_result_when_absent: str = "P"
    blanks_angle_brackets: bool = False


ERAS = {
    "2015": Era(sha512_hash=False, card_code_result_when_absent=""),
    "2017": Era(),
    "2019": Era(md5_hash=False, accepts_get=False, wrong_key_reason=13, blanks_angle_brackets=True),
}
