"""One scenario while it is played: the steps of a shopper, a merchant and the network."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, Decimal
from typing import Any, Literal

from gateway.check import story
from gateway.check.browser import Browser
from gateway.check.driver import Belief, BrowserForm, Driver
from gateway.check.judge import UNDER_REVIEW, ZERO, Money, Situation, judge
from gateway.ledger.cards import ISSUED_RANGES, new_card_number
from gateway.testing.client import Merchant
from gateway.testing.findings import Finding
from gateway.testing.records import Delivery, Transaction
from gateway.testing.transport import TenderboxError

_A_DAY_LATER = 90_000
_DUPLICATE = 11  # The gateway's reason code.
_POST_SECONDS = 25
_PAGE_SIZE = 6  # Most scenarios store fewer records than this.


class Failed(Exception):
    """The shop has money wrong. The findings are in the `Play`."""


class Skipped(Exception):
    """The scenario does not apply to this shop. The message says why."""


class NoVerdict(Exception):
    """The scenario did not happen as it was meant to. The message says why."""


@dataclass(frozen=True)
class Card:
    number: str
    name: str


@dataclass(frozen=True)
class Mishap:
    """A fault on one payment, and how the story tells of it."""

    action: str
    clause: str = ""
    reason_code: int | None = None


class Play:
    def __init__(
        self, merchant: Merchant, driver: Driver, order: str, settings: dict[str, Any]
    ) -> None:
        self.merchant, self.settings = merchant, settings
        self._driver, self._order, self.browser = driver, order, Browser(merchant.url)
        # Everything that is stored after these is this scenario's.
        self._starts = {
            name: self._newest_id(name) for name in ("transactions", "deliveries", "journal")
        }
        self._cards: list[Card] = []
        self._told: dict[str, Transaction] = {}
        self.story: list[str] = []
        self.findings: list[Finding] = []
        self.belief = Belief("unpaid")
        self.payments: list[Transaction] = []
        self.situation = Situation(driver.order(order))

    @property
    def price(self) -> Decimal:
        return self.situation.price

    @property
    def money(self) -> Money:
        return Money.of(self.payments, self.situation)

    def share(self, fraction: str) -> Decimal:
        """Take a part of the price, rounded down to a figure that reads well."""
        part = self.price * Decimal(fraction)
        step = Decimal(10) ** max(part.adjusted(), -2)
        return ((part / step).to_integral_value(ROUND_DOWN) * step).quantize(ZERO)

    def card(self, balance: Decimal | None = None) -> Card:
        """Make up a card, which is a prepaid one if it has a balance."""
        accepted = [each for each in ISSUED_RANGES if each in self.settings["accepted_cards"]]
        if not accepted:
            raise NoVerdict("The account's accepted_cards has no brand that the check can issue.")
        number = new_card_number(accepted[0])
        if any(each.number[-4:] == number[-4:] for each in self._cards):  # Faults go by these.
            return self.card(balance)
        if balance is not None:
            self.merchant.prepaid_card(balance, number=number)
        name = story.card_name(accepted[0], number[-4:], is_prepaid=balance is not None)
        self._cards.append(Card(number, name))
        return self._cards[-1]

    # The shopper's steps.

    def pay(
        self, card: Card, mishap: Mishap | None = None, *, again: bool = False, returns: bool = True
    ) -> None:
        """Offer a card. Unless the shopper `returns`, the shop never sees the closing page."""
        typed = {"number": card.number, "expiry": "2035-12", "code": "123"}
        page, told = None, len(self.story)
        with self._fault_on(card, mishap):
            if self.browser.is_on_payment_form and not again:
                page = self.browser.enter_card(typed)
            elif isinstance(
                answer := self._driver.pay(self._order, typed, again=again), BrowserForm
            ):
                page = self.browser.submit(answer, typed)
            elif not answer:
                raise Skipped("The driver cannot repeat a submission.")
        if page is not None and returns:
            self._driver.try_to("page", order=self._order, html=page)
        self.observe("The shopper sent the same submission again" if again else "")
        if again and len(self.story) == told + 1:
            codes = [each["reason_code"] for each in self._new("journal")]
            outcome = "was refused as a duplicate" if _DUPLICATE in codes else "charged nothing"
            self.story[told] += f", which {outcome}"
        elif len(self.story) == told:
            self.story.append(f"{card.name} was offered, and nothing was charged")
        if mishap and mishap.clause:
            self.story[told] += f", but {mishap.clause}"
        # The shop cannot know of a reply that only the browser missed, until it next looks.
        is_unseen = self.browser.has_missed_reply and self.money.collectable > 0
        if is_unseen and self.ask_shop() == "unpaid":
            self.tidy()

    def cancel(self) -> None:
        if on_form := self.browser.is_on_payment_form:
            self.browser.cancel()
        if not (self._driver.try_to("cancel", order=self._order) or on_form):
            raise Skipped("The driver has no cancel.")
        self.situation.is_cancelled = True
        self.observe("The shopper cancelled")

    # The merchant's steps.

    def review(self, decision: Literal["approve", "decline"]) -> None:
        held = [each for each in self.payments if each.status in UNDER_REVIEW]
        for payment in held:
            self.merchant.review(payment.id, decision)
        self.observe(f"The merchant's review {decision}d it" if held else "")

    def void(self) -> None:
        """Void the order's payments, as a merchant may without telling the shop."""
        for payment in self.payments:
            if payment.status in ("authorized", "captured"):
                self.merchant.void(payment.id)
        self._look()
        self._told = {each.id: each for each in self.payments}

    def ship(self) -> None:
        if not self.situation.is_shipped and self._driver.try_to("ship", order=self._order):
            self.situation.is_shipped = True
            self.observe("The merchant shipped the order" if self.money.uncaptured else "")

    def refund(self, amount: Decimal) -> None:
        if not self._driver.try_to("refund", order=self._order, amount=f"{amount:.2f}"):
            raise Skipped("The driver has no refund.")
        self.situation.refund_asked = amount
        self.observe(f"The merchant asked the shop to refund {amount}")

    def settle(self) -> None:
        self.merchant.settle()
        self.observe("The day's batch was settled")

    def tidy(self) -> None:
        has_jobs = self._driver.try_to("tidy", after_seconds=_A_DAY_LATER)
        self.situation.is_tidied = True
        self.observe("The shop ran its scheduled jobs, a day later" if has_jobs else "")

    # The network's steps.

    def posts(self) -> list[Delivery]:
        """List the scenario's relays, Silent Posts and webhooks, once none is under way."""
        self._wait_for_posts()
        return [Delivery.of(each) for each in self._new("deliveries") if each["attempt"] == 1]

    @contextmanager
    def losing_posts(self) -> Iterator[list[Delivery]]:
        """Lose every post that the block causes. They are in the list once it ends."""
        earlier, lost = {each.id for each in self.posts()}, list[Delivery]()
        fault = self.merchant.add_fault("drop_delivery", times=None)
        self.situation.may_be_pending = True
        try:
            yield lost
        finally:
            self.merchant.remove_fault(fault)
        lost += [each for each in self.posts() if each.id not in earlier]

    def resend(self, posts: list[Delivery], sentence: str, **options: object) -> None:
        for post in posts:
            self.merchant.call("POST", f"/deliveries/{post.id}/resend", options)
        self.observe(sentence if posts else "")

    # The judge's steps.

    def observe(self, sentence: str = "") -> None:
        """Add a step to the story, with whatever it did to the payments."""
        self._look()
        self.story += filter(
            None, [sentence, *story.changes(self._told, self.payments, self.price)]
        )
        self._told = {each.id: each for each in self.payments}

    def ask_shop(self) -> str:
        self.belief = self._driver.status(self._order)
        self.observe()  # A shop may act while it works out its answer.
        return self.belief.state

    def judge(self) -> None:
        """Compare the shop's belief with the money. Raises `Failed` for an error."""
        self.ask_shop()
        self.situation.may_be_pending |= self.browser.is_on_payment_form
        self.findings = judge(self.belief, self.money, self.situation)
        if self.findings:
            ids: dict[str, Any] = {
                "transaction_ids": [each.id for each in self.payments],
                "journal_entry_ids": [each["id"] for each in self._new("journal")],
            }
            self.findings = [replace(each, **ids) for each in self.findings]
        if any(each.is_error for each in self.findings):
            raise Failed

    def last_request(self) -> str:
        """Quote the journal on the shop's latest request, to explain why nothing was charged."""
        entries = self._new("journal")
        return f"{entries[-1]['summary']}: {entries[-1]['explanation']}" if entries else ""

    @contextmanager
    def _fault_on(self, card: Card, mishap: Mishap | None) -> Iterator[None]:
        """Apply a fault to the card's charge, whether that is for the whole order or its rest."""
        if mishap is None:
            yield
            return
        details = {"reason_code": mishap.reason_code} if mishap.reason_code else {}
        faults = [
            self.merchant.add_fault(
                mishap.action, match={"last_four": card.number[-4:], "amount": amount}, **details
            )
            for amount in {self.price, self.price - self.money.in_open_group}
        ]
        self.situation.may_be_pending, unused = True, 0
        try:
            yield
        finally:
            for fault in faults:
                with suppress(TenderboxError):  # One that has fired is gone.
                    self.merchant.remove_fault(fault)
                    unused += 1
        if unused == len(faults):
            self.observe()
            self.judge()  # A shop that asked for some other amount may well have money wrong.
            raise NoVerdict(
                f"Its fault never fired: the shop did not charge {card.name} what was due."
            )

    def _wait_for_posts(self) -> None:
        if self.merchant.call("GET", f"/deliveries/pending?wait={_POST_SECONDS}")["items"]:
            raise NoVerdict(
                f"A post to the shop was still under way after {_POST_SECONDS} seconds."
            )

    def _look(self) -> None:
        self._wait_for_posts()  # The shop may answer a post by calling the gateway.
        new = [*map(Transaction.of, self._new("transactions"))]
        own = {None, *(each.id for each in new)}  # A scheduled job may refund an earlier order.
        self.payments = [each for each in new if each.original_id in own]

    def _new(self, name: str) -> list[dict[str, Any]]:
        """List the records of one kind that this scenario has caused, oldest first."""
        found: list[dict[str, Any]] = []
        path: str | None = f"/{name}?limit={_PAGE_SIZE}"
        while path:
            page = self.merchant.call("GET", path)
            for item in page["items"]:
                if item["id"] == self._starts[name]:
                    return found[::-1]
                found.append(item)
            path = page["next"] and f"/{name}?{page['next'].partition('?')[2]}"
        return found[::-1]

    def _newest_id(self, name: str) -> str | None:
        return next(
            (each["id"] for each in self.merchant.call("GET", f"/{name}?limit=1")["items"]), None
        )
