"""Every pair of method types and behaviours ends wholly paid or wholly undone."""

from decimal import Decimal
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gateway.ccg.wallets import behaviours_of
from tests.support.shop import DAY
from tests.support.wallet_shop import WalletShop

METHODS = [(kind, each) for kind in ("CARD", "BANK_ACCOUNT") for each in behaviours_of(kind)]
HOLDS = 5000


def check(wallet, pair, amounts, options=({}, {}), **fields):
    methods = [
        wallet.card(behaviour, type=kind, balance="50.00", **extra)
        for (kind, behaviour), extra in zip(pair, options, strict=True)
    ]
    created = wallet.submit(*methods, amounts=amounts, **fields)
    wallet.shop.advance(4 * DAY)
    ended = wallet.fetch(created)
    taken = [HOLDS - 100 * Decimal(balance) for balance in wallet.balances(*methods)]
    if ended["status"] in ("COMPLETED", "AUTHORIZED"):
        assert taken == list(amounts)
        assert not {"decline", "ach_return", "ach_closed"} & {behaviour for _, behaviour in pair}
        return
    assert ended["status"] in ("FAILED", "CANCELLED")
    for allocation, (_, behaviour), kept in zip(
        ended["paymentAllocations"], pair, taken, strict=True
    ):
        if kept:  # Only a rollback that failed, and says so.
            assert behaviour in ("cancel_fails", "refund_fails")
            assert (ended["status"], allocation["error"]["code"]) == ("FAILED", "processing_error")


@pytest.mark.parametrize("first", METHODS, ids="-".join)
def test_every_pair_ends_wholly_paid_or_wholly_undone(wallet, first):
    for pair in product([first], METHODS):
        check(wallet, pair, (3000, 2000))


@settings(max_examples=150)
@given(
    pair=st.tuples(*[st.sampled_from(METHODS) | st.just(("BANK_ACCOUNT", "transient"))] * 2),
    amounts=st.tuples(*[st.sampled_from([1, HOLDS, HOLDS, HOLDS + 1])] * 2),
    counts=st.tuples(*[st.integers(0, 7)] * 2),
    days=st.tuples(*[st.integers(0, 3)] * 2),
    delay=st.sampled_from([0, 60]),
    is_pre_auth=st.sampled_from([False, False, True]),
)
def test_any_amounts_faults_and_timing_end_wholly_paid_or_wholly_undone(
    site, pair, amounts, counts, days, delay, is_pre_auth
):
    options = [
        {"count": count} | ({"settlement_days": day} if kind == "BANK_ACCOUNT" else {})
        for (kind, _), count, day in zip(pair, counts, days, strict=True)
    ]
    wallet = WalletShop(site.new_shop(processing_delay_seconds=delay))
    check(wallet, pair, amounts, options, authorizeCard=is_pre_auth)
