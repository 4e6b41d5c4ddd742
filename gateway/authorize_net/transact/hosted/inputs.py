"""The inputs and the test-card picker that every hosted form has."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass

from gateway.authorize_net.requests.field_names import PAYMENT_INPUTS, SECRETS, TEXT_LENGTHS
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.transactions import sandbox
from gateway.ledger.instruments import BRAND_NAMES, Brand, Method, brand_of
from gateway.store.unit_of_work import UnitOfWork

# A card or an account needs these inputs, whatever the settings say.
ALWAYS_REQUIRED = frozenset(
    {"x_card_num", "x_exp_date", "x_bank_aba_code", "x_bank_acct_num", "x_bank_acct_type"}
)
_PREPAID_CARDS_OFFERED = 8
_TEST_CARD_CODE = "123"


@dataclass(frozen=True, slots=True)
class Input:
    name: str
    value: str
    editable: bool = True
    required: bool = False
    error: str = ""

    @property
    def max_length(self) -> int | None:
        return TEXT_LENGTHS.get(self.name)


@dataclass(frozen=True, slots=True)
class OfferedCard:
    number: str
    brand: str
    balance: int | None = None


def editable_inputs(
    names: Iterable[str],
    values: Mapping[str, str],
    required: Container[str],
    errors: Mapping[str, str],
) -> list[Input]:
    return [
        Input(
            name,
            values.get(name, ""),
            required=name in required or name in ALWAYS_REQUIRED,
            error=errors.get(name, ""),
        )
        for name in names
    ]


def first_error(sections: Mapping[str, list[Input]], errors: Iterable[str]) -> str | None:
    """Name the input to put the cursor in."""
    shown = {each.name for inputs in sections.values() for each in inputs if each.editable}
    return next((name for name in errors if name in shown), None)


def payment_values(work: UnitOfWork, attempt: Form | None, test_card: str) -> dict[str, str]:
    """Choose what to put back in the payment inputs. A secret is never sent back in a page."""
    values = {}
    if attempt is not None:
        names = PAYMENT_INPUTS[attempt.method]
        values = {name: attempt.get(name) for name in names if name not in SECRETS}
    number = test_card or (attempt.get("x_card_num") if attempt else "")
    if sandbox.is_test_card(work, number):
        values["x_card_num"] = number
        if test_card:
            values["x_exp_date"] = f"12{(work.now.year + 3) % 100:02d}"
            values["x_card_code"] = _TEST_CARD_CODE
    return values


def payment_context(work: UnitOfWork, methods: list[Method]) -> dict[str, object]:
    """Build the template values for the ways to pay, the card brands and the test cards."""
    accepted = Settings.of(work.merchant).accepted_cards
    return {
        "methods": methods,
        "brands": [BRAND_NAMES[Brand(brand)] for brand in accepted],
        "test_cards": offered_cards(work) if Method.CARD in methods else [],
    }


def offered_cards(work: UnitOfWork) -> list[OfferedCard]:
    prepaid = work.cards.funded(_PREPAID_CARDS_OFFERED, with_number=True)
    cards = [(card.number, card.balance) for card in prepaid if card.number]
    ordinary = [(number, None) for number in sandbox.ORDINARY_TEST_CARDS]
    return [
        OfferedCard(number, BRAND_NAMES[brand], balance)
        for number, balance in (*ordinary, *cards)
        if (brand := brand_of(number))
    ]
