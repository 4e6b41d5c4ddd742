"""The state in which a merchant was created or configured, and going back to it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Any

from gateway.authorize_net.settings import DECLARATIONS
from gateway.ccg import wallets
from gateway.ledger.cards import PrepaidCard
from gateway.ledger.instruments import Brand
from gateway.services import clock
from gateway.store.columns import gift_as_json, gift_from_json
from gateway.store.records import Baseline
from gateway.store.unit_of_work import Work

KEY_NAMES = ("transaction_key", "signature_key", "md5_secret")
_CARD_FIELDS = ("digest", "brand", "last_four", "number", "balance")

Kept = Sequence[Mapping[str, Any]]


def of_merchant(work: Work) -> Baseline:
    """A merchant from before baselines were kept gets its present account as one."""
    merchant = work.merchant
    keys = {name: getattr(merchant, name) for name in KEY_NAMES}
    return work.baselines.only() or Baseline(keys=keys, settings=merchant.settings, cards=[])


def adopt(work: Work, new: Baseline) -> None:
    """Apply only what differs from the old baseline, so that the same one again changes nothing."""
    old, merchant = of_merchant(work), work.merchant
    for name, key in new.keys.items():
        if key != old.keys[name]:
            setattr(merchant, name, key)
    changed = {
        name: getattr(new.settings, name)
        for name in DECLARATIONS
        if getattr(new.settings, name) != getattr(old.settings, name)
    }
    clock.take_settings(work, replace(merchant.settings, **changed))
    _fund(work, new.cards, old.cards)
    _fill_wallets(work, new.wallet_methods, old.wallet_methods)
    new.id = old.id
    work.baselines.put(new)


def reset(work: Work) -> None:
    """Clear everything that happened. Ids go on rising."""
    baseline, merchant = of_merchant(work), work.merchant
    work.merchants.clear(merchant)
    work.baselines.add(baseline)
    for name, key in baseline.keys.items():
        setattr(merchant, name, key)
    merchant.old_transaction_key = merchant.old_signature_key = None
    merchant.old_transaction_key_until = merchant.old_signature_key_until = None
    merchant.settings, merchant.has_faults = baseline.settings, False
    merchant.clock_offset, merchant.last_cutoff_at, work.now = timedelta(0), None, work.real_now
    clock.reschedule(work)
    _fund(work, baseline.cards)
    _fill_wallets(work, baseline.wallet_methods)


def as_json(card: PrepaidCard) -> dict[str, Any]:
    """A card as a baseline holds it."""
    kept = {name: getattr(card, name) for name in _CARD_FIELDS}
    return kept | ({"gift": gift_as_json(card.gift)} if card.gift else {})


def _fund(work: Work, cards: Kept, before: Kept = ()) -> None:
    balances = {card["digest"]: card["balance"] for card in before}
    for kept in (card for card in cards if card not in before):
        card = PrepaidCard(**{name: kept[name] for name in _CARD_FIELDS}, created_at=work.now)
        card.brand = card.brand and Brand(card.brand)
        card.gift = gift_from_json(kept["gift"]) if "gift" in kept else None
        if existing := work.cards.with_digest(card.digest):
            balance = (
                existing.balance if balances.get(card.digest) == card.balance else card.balance
            )
            card = replace(existing, balance=balance, gift=card.gift)
        work.cards.put(card)


def _fill_wallets(work: Work, methods: Kept, before: Kept = ()) -> None:
    earlier = {method["public_id"]: method for method in before}
    for described in (method for method in methods if method not in before):
        wallets.put(work, described, earlier.get(described["public_id"]))
