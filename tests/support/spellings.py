"""A card number as people and programs write it, and the names that they give to its code."""

import itertools
import random

SEPARATORS = (" ", "\xa0", ".", "-", "\u202f", " - ", "\u2013", "/", "_", "  ", "\u2009", "?", "")
GROUPS = ([4] * 4, [4] * 4, [8, 8], [2] * 8, [1] * 16, [6, 10])
TAILS = ("", "1235", "", "122035", " 12/35", "3512", "", "1235123")
CODE_NAMES = (
    "csc",
    "cvn",
    "card_cid",
    "CVV2",
    "cc_cid",
    "cardCvn",
    "x_csc",
    "security_code",
    "cvd",
)


def spelt(number, separator, groups, tail):
    digits = iter(number)
    return separator.join("".join(itertools.islice(digits, size)) for size in groups) + tail


def generated_spellings(number, count):
    """Yield seeded pairs of a 16-digit number's spelling and a name for its code."""
    chance = random.Random(14)
    for separator, name in itertools.islice(
        zip(itertools.cycle(SEPARATORS[1:] + SEPARATORS[:1]), itertools.cycle(CODE_NAMES)), count
    ):
        yield spelt(number, separator, chance.choice(GROUPS), chance.choice(TAILS)), name
