"""After any mix of failures, the cards have lost the whole amount or nothing."""

from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.gift_shop import CARD, PAYPAL, GiftShop, buyer_with
from tests.support.shop import HOUR

HOLDS = 5000
GIFT_TROUBLES = {
    "none": {},
    "short": {"balance": "0.01"},
    "expired": {"expires_at": "2020-01-01"},
    "foreign": {"currency": "NZD"},
}
gift_cards = st.tuples(
    st.integers(2, HOLDS), st.sampled_from(["none"] * 8 + [*GIFT_TROUBLES, "pin"])
)


@settings(max_examples=150)
@given(
    gifts=st.lists(gift_cards, min_size=1, max_size=4),
    primary=st.sampled_from([None, "card", "card", "paypal"]),
    share=st.sampled_from([1, HOLDS, HOLDS, HOLDS, HOLDS + 1, 200012, 300002]),
    intent=st.sampled_from(["authorize", "capture"]),
    fraud=st.sampled_from(["accept", "review", "review", "reject"]),
    approval=st.sampled_from(["approve", "approve", "decline", "lapse", "cancel"]),
    verdict=st.sampled_from(["accept", "reject", "void"]),
    switches=st.fixed_dictionaries(
        {
            "redemption_mode": st.sampled_from(["batch", "sequential"]),
            "delayed_capture": st.booleans(),
            "refund_gift_cards_on_review_reject": st.booleans(),
        }
    ),
)
def test_the_money_taken_is_the_whole_amount_or_nothing(
    site, gifts, primary, share, intent, fraud, approval, verdict, switches
):
    shop = site.new_shop(**switches)
    gift_shop, card, entries = GiftShop(shop), shop.card("50.00"), []
    for amount, trouble in gifts:
        entry = gift_shop.issued(
            amount=amount, **{"balance": "50.00"} | GIFT_TROUBLES.get(trouble, {})
        )
        entries.append(entry | {"pin": "wrong"} if trouble == "pin" else entry)

    def on_cards():
        cards = shop.items("/cards") + shop.items("/gift-cards")
        return int(100 * sum(Decimal(each["balance"]) for each in cards))

    before, on_gifts = on_cards(), sum(amount for amount, _ in gifts)
    total = on_gifts + (share if primary else 0)
    paid = gift_shop.pay(
        total,
        *entries,
        payment_method={"card": CARD | {"number": card["number"]}, "paypal": PAYPAL}.get(primary),
        intent=intent if switches["delayed_capture"] else "capture",
        buyer=buyer_with(f"{fraud}@gr4vy.com"),
    )
    if primary == "paypal":
        assert on_cards() == before
        if approval == "lapse":
            shop.advance(HOUR)
        elif approval == "cancel":
            gift_shop.act(paid, "cancel")
        else:
            gift_shop.decide(paid, approval)
    was_held = gift_shop.fetch(paid)["pending_review"]
    if was_held:
        gift_shop.act(paid, "void") if verdict == "void" else gift_shop.review(paid, verdict)

    ended, taken = gift_shop.fetch(paid), before - on_cards()
    if primary == "paypal" and ended["status"] != "authorization_voided":  # It has no balance.
        taken += ended["authorized_amount"] - ended["refunded_amount"]
    keeps_gifts = was_held and not switches["refund_gift_cards_on_review_reject"]
    expected = {"succeeded": total, "failed": on_gifts if keeps_gifts else 0}
    assert taken == expected[ended["intent_outcome"]]
    if any(trouble != "none" for _, trouble in gifts):
        assert taken == 0
