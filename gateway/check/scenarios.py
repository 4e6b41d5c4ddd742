"""The scenarios of the check. Each ends with the shop's scheduled jobs, and a last judgement."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial
from typing import Literal

from gateway.check.judge import ZERO
from gateway.check.play import Failed, Mishap, NoVerdict, Play, Skipped

_HELD = Mishap("reason", reason_code=253)
_HELD_UNAUTHORIZED = Mishap("reason", reason_code=252)
_GATEWAY_ERROR = Mishap("http_error", "the gateway answered 503")
_REPLY_LOST = Mishap("lose_reply", "the reply was lost")
_REPLY_GARBLED = Mishap("broken_reply", "the reply was garbled")

_NO_POSTS = "The shop gets no relay, Silent Post or webhook for this."
_FIND_OUT = (
    "After a timeout or an unreadable reply, find out what happened before telling the shopper "
    "that the payment failed. Look for the invoice with getUnsettledTransactionList. With AIM, "
    "the same request sent again with x_duplicate_window gets reason 11 and the first one's id."
)
_FIND_OUT_IN_A_GROUP = (
    "After a timeout or an unreadable reply, find out what happened before telling the shopper "
    "that the payment failed. A second card that is sent again gets reason 298 if it went through, "
    "so look the first payment up, or void the split tender."
)
_HEAR_OTHERWISE = (
    "A shopper's browser may never come back. Learn of its payment from a relay, a webhook or a "
    "scheduled look-up."
)


@dataclass(frozen=True)
class Scenario:
    name: str
    steps: Callable[[Play], None]
    advice: str = ""  # If it fails, this is shown in place of the finding's more general advice.

    def play(self, play: Play) -> None:
        """Play it to its end. Raises `Failed`, `Skipped`, `NoVerdict` or `DriverError`."""
        try:
            self.steps(play)
            play.tidy()
            play.judge()
            if play.belief.state == "paid" and play.money.uncaptured:
                play.ship()
                play.judge()
        except Failed:
            first = play.findings[0]
            if first.code == "charged-but-unpaid" and play.browser.has_missed_reply:
                play.findings[0] = replace(first, advice=_HEAR_OTHERWISE)
            elif self.advice and first.code in ("charged-but-unpaid", "paid-but-not-collected"):
                play.findings[0] = replace(first, advice=self.advice)
            raise


def _pay(play: Play, mishap: Mishap | None = None) -> None:
    play.pay(play.card(), mishap)
    play.judge()


def _approved(play: Play) -> None:
    play.pay(play.card())
    if not any(each.settlement_amount for each in play.payments):
        if request := play.last_request():
            raise NoVerdict(f"Nothing was charged to a good card. The journal says: {request}.")
        raise NoVerdict(
            f"Nothing was charged to a good card: no request came for {play.merchant.login}. "
            "If the shop has another login, give --login and --transaction-key, or --merchant."
        )
    play.judge()


def _decline(play: Play) -> None:
    card = play.card(ZERO)
    play.pay(card)
    play.judge()
    if not any(each.last_four == card.number[-4:] for each in play.payments):
        raise NoVerdict(f"The shop never sent {card.name} to the gateway.")


def _then_a_good_card(first: Callable[[Play], None], play: Play) -> None:
    """Go on as a shopper would, who offers a good card for as long as the order is unpaid."""
    first(play)
    is_under_way = play.belief.state == "pending" and not play.money.collectable
    if play.belief.state == "unpaid" or is_under_way:
        _pay(play)


def _reviewed(decision: Literal["approve", "decline"], hold: Mishap, play: Play) -> None:
    _pay(play, hold)
    play.review(decision)


def _paid_twice(play: Play) -> None:
    play.pay(card := play.card())
    play.judge()
    play.pay(card, again=True)
    play.judge()


def _pay_a_part(play: Play, fraction: str = "0.72") -> None:
    card = play.card(play.share(fraction))
    play.pay(card)
    play.judge()
    tried = [each for each in play.payments if each.last_four == card.number[-4:]]
    if not tried:
        raise NoVerdict(f"The shop never sent {card.name} to the gateway.")
    if not any(each.split_tender_id for each in play.payments):
        if play.browser.is_accept_hosted:
            raise Skipped("Accept Hosted never approves a part.")
        if play.settings["allow_partial_auth"]:
            raise Skipped("The shop opts out of partial approvals.")
        raise Skipped("The shop asks for no partial approvals, and allow_partial_auth is off.")


def _second_card(second: Callable[[Play], None], play: Play) -> None:
    _pay_a_part(play)
    _then_a_good_card(second, play)


def _three_cards(play: Play) -> None:
    _pay_a_part(play, "0.48")
    _then_a_good_card(partial(_pay_a_part, fraction="0.24"), play)


def _short_card_cancelled(play: Play) -> None:
    _pay_a_part(play)
    play.cancel()
    play.judge()


def _second_card_held(play: Play) -> None:
    _pay_a_part(play)
    _reviewed("approve", _HELD, play)
    play.tidy()
    _then_a_good_card(Play.judge, play)


def _reply_lost_then_retry(play: Play) -> None:
    play.pay(card := play.card(), _REPLY_LOST)
    play.pay(card, again=True)
    play.judge()


def _post_repeated(play: Play) -> None:
    _approved(play)
    if not (posts := play.posts()):
        raise Skipped(_NO_POSTS)
    play.resend(posts, "Each post about it arrived a second time")
    play.judge()


def _post_lost(play: Play) -> None:
    with play.losing_posts() as lost:
        play.pay(play.card())
    if not lost:
        raise Skipped(_NO_POSTS)
    play.observe("The posts about it were lost")
    play.resend([each for each in lost if each.kind == "webhook"], "Its webhook was tried again")


def _post_with_bad_hash(play: Play) -> None:
    """Forge an approval, by sending the posts of a voided payment with a wrong signature."""
    with play.losing_posts() as forged:
        play.pay(play.card(), returns=False)
    if not forged:
        raise Skipped(_NO_POSTS)
    if play.ask_shop() == "paid":
        raise Skipped("The shop knows of a payment without any post, so none can mislead it.")
    with play.losing_posts():
        play.void()
    play.story[:] = ["The shopper began to pay, and no money was taken"]
    play.resend(forged, "A post with a wrong signature claimed an approval", bad_hash=True)
    play.judge()


def _decline_arrives_late(play: Play) -> None:
    with play.losing_posts() as late:
        play.pay(play.card(ZERO))
    if not late:
        raise Skipped("The shop gets no post for a decline.")
    if play.ask_shop() == "pending":  # It may take no other card until it knows.
        play.tidy()
    _pay(play)
    if not play.money.collectable:
        raise Skipped("The shop takes no other card while the first one's result is missing.")
    play.resend(late, "The post about the decline arrived only then")
    play.judge()


def _voided_by_merchant(play: Play) -> None:
    _approved(play)
    earlier = len(play.posts())
    play.void()
    if len(play.posts()) == earlier:
        raise Skipped("The shop gets no Silent Post or webhook for a void.")
    play.observe("The merchant voided it at the gateway, which told the shop in a post")


def _refund(fraction: str, play: Play, *, is_settled: bool, is_split: bool = False) -> None:
    if is_split:
        _second_card(_pay, play)
    else:
        _approved(play)
    if play.belief.state != "paid":
        raise NoVerdict(f"The order is {play.belief.state}, so there is nothing to refund.")
    if play.money.uncaptured:
        play.ship()
        play.judge()
    if is_settled and play.money.uncaptured:
        raise Skipped("The shop only authorizes, and the driver has no ship.")
    if is_settled:
        play.settle()
    play.refund((play.price * Decimal(fraction)).quantize(ZERO))
    if not is_settled:
        play.settle()  # A shop may well keep the refund for its next scheduled job.


SCENARIOS = (
    Scenario("approved", _approved),
    Scenario("declined", _decline, "Read the payment's own response code, and not the call's."),
    Scenario("declined-then-approved", partial(_then_a_good_card, _decline)),
    Scenario("held-then-approved", partial(_reviewed, "approve", _HELD)),
    Scenario("held-then-declined", partial(_reviewed, "decline", _HELD_UNAUTHORIZED)),
    Scenario("paid-twice", _paid_twice),
    Scenario(
        "short-card-then-second",
        partial(_then_a_good_card, _pay_a_part),
        "Reason 295 pays only a part. Ask for the rest, and send it with x_split_tender_id.",
    ),
    Scenario("three-cards", _three_cards),
    Scenario("short-card-cancelled", _short_card_cancelled),
    Scenario("short-card-abandoned", _pay_a_part),
    Scenario("second-card-declined", partial(_second_card, _decline)),
    Scenario("second-card-held", _second_card_held),
    Scenario(
        "second-card-reply-lost",
        partial(_second_card, partial(_pay, mishap=_REPLY_LOST)),
        _FIND_OUT_IN_A_GROUP,
    ),
    Scenario(
        "second-card-garbled",
        partial(_second_card, partial(_pay, mishap=_REPLY_GARBLED)),
        _FIND_OUT_IN_A_GROUP,
    ),
    Scenario(
        "second-card-gateway-error", partial(_second_card, partial(_pay, mishap=_GATEWAY_ERROR))
    ),
    Scenario("gateway-error", partial(_then_a_good_card, partial(_pay, mishap=_GATEWAY_ERROR))),
    Scenario("reply-lost", partial(_pay, mishap=_REPLY_LOST), _FIND_OUT),
    Scenario(
        "reply-lost-then-retry",
        _reply_lost_then_retry,
        "After a retry or a double click, a duplicate (reason 11) is no decline: the first request "
        "may have paid. Send x_duplicate_window to get its id, or look for the invoice with "
        "getUnsettledTransactionList.",
    ),
    Scenario("reply-garbled", partial(_pay, mishap=_REPLY_GARBLED), _FIND_OUT),
    Scenario("post-repeated", _post_repeated),
    Scenario(
        "post-lost",
        _post_lost,
        "A relay is never repeated. Have a scheduled job look for the payments that it missed.",
    ),
    Scenario(
        "post-with-bad-hash",
        _post_with_bad_hash,
        "Verify x_SHA2_Hash, x_MD5_Hash or X-ANET-Signature before believing a post.",
    ),
    Scenario(
        "decline-arrives-late",
        _decline_arrives_late,
        "A decline is about one attempt. It must never change an order that is paid.",
    ),
    Scenario(
        "voided-by-merchant",
        _voided_by_merchant,
        "A void's post has response code 1 too. Read its x_type, or the webhook's event.",
    ),
    Scenario("refund-before-settlement", partial(_refund, "1", is_settled=False)),
    Scenario("part-refund-before-settlement", partial(_refund, "0.2", is_settled=False)),
    Scenario("part-refund", partial(_refund, "0.2", is_settled=True)),
    # This is more than either card paid, so it needs a refund to each.
    Scenario("split-tender-refund", partial(_refund, "0.9", is_settled=True, is_split=True)),
)
