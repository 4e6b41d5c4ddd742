import pytest

from tests.support.gift_shop import complaint, pick, redemptions


@pytest.fixture
def gift(gift_shop):
    return gift_shop.gift(1800)


@pytest.fixture
def paid(gift_shop, gift):
    return gift_shop.pay(5000, gift)


def test_a_void_touches_only_the_primary_and_the_outcome_does_not_change(gift_shop, gift, paid):
    voided = gift_shop.act(paid, "void").json
    assert pick(voided, "status intent_outcome") == ("authorization_voided", "succeeded")
    assert redemptions(voided, "status refunded_amount") == [("succeeded", 0)]
    assert gift_shop.balance(gift) == 7200


@pytest.mark.parametrize(("body", "captured"), [(None, 3200), ({"amount": 1000}, 1000)])
def test_a_capture_takes_up_to_the_primarys_share_once(gift_shop, paid, body, captured):
    assert pick(gift_shop.act(paid, "capture", body).json, "status captured_amount") == (
        "capture_succeeded",
        captured,
    )
    assert [gift_shop.act(paid, verb).status for verb in ("capture", "void")] == [400, 400]


def test_an_excess_or_a_capture_that_is_not_final_is_refused(gift_shop, paid):
    assert complaint(gift_shop.act(paid, "capture", {"amount": 3201})) == (400, "/amount")
    assert complaint(gift_shop.act(paid, "capture", {"final": False})) == (400, "/final")


def test_gift_cards_alone_cannot_be_captured_or_voided(gift_shop, gift):
    paid = gift_shop.pay(1800, gift, payment_method=None)
    assert [gift_shop.act(paid, verb).status for verb in ("capture", "void")] == [400, 400]


@pytest.mark.parametrize("verb", ["capture", "void"])
@pytest.mark.parametrize(("reason", "status"), [(1, "succeeded"), (2, "declined"), (19, "failed")])
def test_prefer_asks_for_a_result_that_says_what_the_processor_did(
    shop, gift_shop, paid, verb, reason, status
):
    shop.fault("reason", reason_code=reason)
    result = gift_shop.act(paid, verb, None, {"Prefer": f"resource=transaction-{verb}"}).json
    assert pick(result, "type status") == (f"transaction-{verb}", status)
    assert (result["transaction"] == paid) == (status != "succeeded")


def test_refunds_of_the_primary_need_a_capture_and_never_pass_it(gift_shop, paid):
    assert gift_shop.act(paid, "refunds").status == 400
    gift_shop.act(paid, "capture", {"amount": 3000})
    first = gift_shop.act(paid, "refunds", {"amount": 1000, "reason": "Damaged"})
    assert (first.status, *pick(first.json, "status reason")) == (201, "succeeded", "Damaged")
    assert complaint(gift_shop.act(paid, "refunds", {"amount": 2001})) == (400, "/amount")
    assert gift_shop.act(paid, "refunds").json["amount"] == 2000
    assert gift_shop.act(paid, "refunds").status == 400
    assert pick(gift_shop.fetch(paid), "status intent_outcome refunded_amount") == (
        "capture_succeeded",
        "succeeded",
        3000,
    )


def test_a_gift_refund_restores_the_balance_even_after_a_void(gift_shop, gift, paid):
    gift_shop.act(paid, "void")
    assert gift_shop.refund_gift(paid, amount=1801).status == 400
    refund = gift_shop.refund_gift(paid, amount=500).json
    after = gift_shop.fetch(paid)
    assert (after["refunded_amount"], redemptions(after, "refunded_amount")) == (0, [500])
    assert (gift_shop.balance(gift), refund["target_id"]) == (7700, redemptions(paid, "id")[0])


def test_a_gift_refund_needs_the_id_of_a_redemption(gift_shop, paid):
    assert complaint(gift_shop.refund_gift(paid, target_id=None)) == (400, "/target_id")


@pytest.mark.parametrize(
    ("intent", "expected"),
    [
        ("capture", [("payment-method", 3200), ("gift-card-redemption", 1300)]),
        ("authorize", [("gift-card-redemption", 1300)]),
    ],
)
def test_refund_all_returns_what_each_tender_has_left_primary_first(
    gift_shop, gift, intent, expected
):
    paid = gift_shop.pay(5000, gift, intent=intent)
    gift_shop.refund_gift(paid, amount=500)
    answer = gift_shop.act(paid, "refunds/all")
    assert (answer.status, [pick(each, "target_type amount") for each in answer.json["items"]]) == (
        201,
        expected,
    )
    assert (gift_shop.act(paid, "refunds/all").status, gift_shop.balance(gift)) == (400, 9000)


def test_a_refund_is_found_under_its_own_transaction_or_by_itself(gift_shop, paid):
    refund, other = gift_shop.refund_gift(paid).json, gift_shop.pay(9)
    assert gift_shop.get(f"/refunds/{refund['id']}") == refund
    assert gift_shop.get(f"/transactions/{paid['id']}/refunds/{refund['id']}") == refund
    for path in (
        f"/transactions/{other['id']}/refunds/{refund['id']}",
        f"/refunds/{refund['target_id']}",
    ):
        assert gift_shop.call("GET", path).status == 404


@pytest.mark.parametrize(
    ("amount", "status", "balance"),
    [(101, "declined", 7200), (102, "failed", 7200), (103, "succeeded", 7303)],
)
def test_with_triggers_a_gift_refunds_last_digit_chooses_its_outcome(
    shop, gift_shop, gift, paid, amount, status, balance
):
    shop.configure(gift_refund_triggers=True)
    assert gift_shop.refund_gift(paid, amount=amount).json["status"] == status
    assert gift_shop.balance(gift) == balance
