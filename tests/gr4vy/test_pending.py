"""Transactions that wait: for the buyer's approval, or for a fraud review."""

from urllib.parse import parse_qsl, urlsplit

import pytest

from tests.support.gift_shop import CARD, PAYPAL, buyer_with, pick, redemptions, reviewed
from tests.support.shop import HOUR

STATE = "status intent_outcome error_code"


@pytest.fixture
def gift(gift_shop):
    return gift_shop.gift(1800)


@pytest.fixture
def redirected(gift_shop, gift):
    return gift_shop.pay(5000, gift, payment_method=PAYPAL, intent="capture")


@pytest.fixture
def held(gift_shop, gift):
    return gift_shop.pay(5000, gift, intent="capture", **reviewed())


@pytest.mark.parametrize("method", ["paypal", "afterpay", "zippay"])
def test_a_redirect_waits_for_the_buyer_and_takes_no_gift_value(gift_shop, gift, method):
    paid = gift_shop.pay(5000, gift, payment_method=PAYPAL | {"method": method})
    assert pick(paid, STATE) == ("buyer_approval_pending", "pending", None)
    assert (paid["payment_method"]["mode"], redemptions(paid)) == ("redirect", ["created"])
    assert gift_shop.balance(gift) == 9000


def test_approving_redeems_and_returns_the_buyer_with_both_spellings(gift_shop, gift, redirected):
    answer = gift_shop.decide(redirected, "approve")
    expected = {"transaction_id": redirected["id"], "transaction_status": "capture_succeeded"}
    expected |= {f"gr4vy_{name}": value for name, value in expected.items()}
    assert answer.status == 303
    assert dict(parse_qsl(urlsplit(answer.headers["Location"]).query)) == {"cart": "7", **expected}
    assert gift_shop.fetch(redirected)["payment_method"]["approval_url"] is None
    assert gift_shop.balance(gift) == 7200


def test_a_second_click_changes_nothing(gift_shop, gift, redirected):
    first = gift_shop.decide(redirected, "approve").headers["Location"]
    for decision in ("approve", "decline"):
        assert gift_shop.decide(redirected, decision).headers["Location"] == first
    assert gift_shop.balance(gift) == 7200


def test_a_gift_card_spent_during_the_approval_fails_the_transaction(gift_shop, gift, redirected):
    gift_shop.pay(9000, gift | {"amount": 9000}, payment_method=None)
    gift_shop.decide(redirected, "approve")
    assert pick(gift_shop.fetch(redirected), STATE) == ("authorization_voided", "failed", None)


def test_declining_skips_the_gift_cards(gift_shop, redirected):
    gift_shop.decide(redirected, "decline")
    ended = gift_shop.fetch(redirected)
    assert pick(ended, STATE) == ("authorization_declined", "failed", "cancelled_buyer_approval")
    assert redemptions(ended) == ["skipped"]


def test_an_approval_expires_at_its_time_on_the_merchants_clock(shop, gift_shop, redirected):
    shop.advance(HOUR - 1)
    assert gift_shop.fetch(redirected)["intent_outcome"] == "pending"
    shop.advance(5 * HOUR)
    assert "authorization_failed" in gift_shop.decide(redirected, "approve").headers["Location"]
    ended = gift_shop.fetch(redirected)
    assert pick(ended, STATE) == ("authorization_failed", "failed", "incomplete_buyer_approval")
    assert ended["buyer_approval_timedout_at"] == redirected["approval_expires_at"]
    assert redemptions(ended) == ["skipped"]


def test_only_a_pending_transaction_can_be_canceled(gift_shop, redirected):
    result = gift_shop.act(redirected, "cancel").json
    assert pick(result, "type status") == ("transaction-cancel", "succeeded")
    assert result["transaction"]["status"] == "authorization_failed"
    assert (bool(result["transaction"]["canceled_at"]), redemptions(result["transaction"])) == (
        True,
        ["skipped"],
    )
    assert [gift_shop.act(each, "cancel").status for each in (redirected, gift_shop.pay(9))] == [
        400
    ] * 2


def test_an_unknown_approval_page_says_so(shop, gift_shop):
    for path in (f"{shop.login}/{gift_shop.pay(9)['id']}", f"{shop.login}/x", "nobody/x"):
        answer = shop.site.send("GET", f"/gr4vy/approvals/{path}")
        assert (answer.status, "no such payment" in answer.text) == (404, True)


def test_a_review_holds_the_primary_uncaptured_and_redeems_at_once(gift_shop, gift, held):
    assert pick(held, f"{STATE} pending_review") == (
        "authorization_succeeded",
        "pending",
        None,
        True,
    )
    assert (gift_shop.balance(gift), gift_shop.act(held, "capture").status) == (7200, 400)


@pytest.mark.parametrize(
    ("intent", "status"),
    [("capture", "capture_succeeded"), ("authorize", "authorization_succeeded")],
)
def test_an_accepted_review_goes_on_as_intended(gift_shop, gift, intent, status):
    held = gift_shop.pay(5000, gift, intent=intent, **reviewed())
    gift_shop.review(held, "accept")
    assert pick(
        gift_shop.fetch(held), "status intent_outcome pending_review anti_fraud_decision"
    ) == (
        status,
        "succeeded",
        False,
        "review",
    )


@pytest.mark.parametrize(("as_wpay", "balance"), [(False, 7200), (True, 9000)])
@pytest.mark.parametrize("by", ["review", "void"])
def test_after_a_rejection_wpay_refunds_the_gift_cards_and_gr4vy_does_not(
    shop, gift_shop, gift, held, as_wpay, balance, by
):
    shop.configure(refund_gift_cards_on_review_reject=as_wpay)
    gift_shop.review(held, "reject") if by == "review" else gift_shop.act(held, "void")
    ended = gift_shop.fetch(held)
    assert pick(ended, f"{STATE} pending_review") == ("authorization_voided", "failed", None, False)
    assert (gift_shop.balance(gift), redemptions(ended)) == (balance, ["succeeded"])


def test_gift_cards_stay_redeemed_when_the_capture_after_an_acceptance_fails(gift_shop, gift, held):
    assert gift_shop.review(held, "accept", capture_fails=True)["outcome"] == "failed"
    assert (gift_shop.fetch(held)["status"], gift_shop.balance(gift)) == (
        "authorization_voided",
        7200,
    )


def test_a_failed_gift_card_ends_the_hold(gift_shop):
    paid = gift_shop.pay(900, gift_shop.gift(100, "10000"), **reviewed())
    assert pick(paid, "status pending_review") == ("authorization_voided", False)


def test_a_review_is_decided_once_in_either_of_the_vendors_forms(shop, held):
    older = {"transactionId": held["id"].upper(), "decision": "ACCEPT"}
    assert [shop.call("POST", "/gift-card-reviews", older).status for _ in range(2)] == [200, 409]


@pytest.mark.parametrize(
    ("email", "decision"),
    [
        ("accept@gr4vy.com", "accept"),
        ("Error@Gr4vy.com", "error"),
        ("timeout@gr4vy.com", "exception"),
        ("unavailable@gr4vy.com", "skipped"),
        ("reject@example.com", "skipped"),
        (None, "skipped"),
    ],
)
def test_the_buyers_address_chooses_the_fraud_decision(gift_shop, email, decision):
    paid = gift_shop.pay(900, buyer=buyer_with(email))
    assert pick(paid, "anti_fraud_decision intent_outcome") == (decision, "succeeded")


def test_a_reject_decision_declines_only_a_card(gift_shop):
    def pay(method, email):
        gift = gift_shop.gift(100 if method else 900)
        return gift_shop.pay(900, gift, payment_method=method, buyer=buyer_with(email))

    assert pay(CARD, "reject@gr4vy.com")["error_code"] == "flow_decline"
    gift_shop.decide(redirected := pay(PAYPAL, "reject@gr4vy.com"), "approve")
    for paid in (
        gift_shop.fetch(redirected),
        pay(None, "reject@gr4vy.com"),
        pay(None, "review@gr4vy.com"),
    ):
        assert pick(paid, "intent_outcome pending_review") == ("succeeded", False)
