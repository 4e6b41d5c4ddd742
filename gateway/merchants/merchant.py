"""A merchant: its keys, settings and clock. Every other record belongs to one."""

import hashlib
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal, get_args

from gateway.ledger.settlement import Cutoff
from gateway.merchants.settings import SharedSettings
from gateway.values.text import to_wire

KeyName = Literal["transaction_key", "signature_key"]
KEY_GRACE = timedelta(hours=24)


@dataclass(slots=True, kw_only=True)
class Merchant:
    id: int = 0
    public_id: str
    login: str
    transaction_key: str
    signature_key: str
    md5_secret: str
    client_key: str  # This one is public: a shopper's browser has it.
    old_transaction_key: str | None = None
    old_transaction_key_until: datetime | None = None
    old_signature_key: str | None = None
    old_signature_key_until: datetime | None = None
    digest_key: str
    settings: SharedSettings
    has_faults: bool = False  # These two flags save most requests a query each.
    has_webhooks: bool = False  # An API that looks for webhooks on every payment keeps this set.
    created_at: datetime
    clock_offset: timedelta = timedelta(0)
    last_cutoff_at: datetime | None = None
    next_cutoff_at: datetime
    due_at: datetime  # Nothing falls due before this moment.

    @property
    def cutoff(self) -> Cutoff:
        return Cutoff(self.settings.cutoff_time, self.settings.time_zone)

    def accepted_keys(self, name: KeyName, now: datetime) -> list[str]:
        """List the current key and, during its grace period, the one that it replaced."""
        keys, until = [getattr(self, name)], getattr(self, f"old_{name}_until")
        if until is not None and now < until:
            keys.append(getattr(self, f"old_{name}"))
        return [key for key in keys if key]

    def replace_key(self, name: KeyName, key: str, *, old_until: datetime | None) -> None:
        """Change a key. The old one lasts until `old_until`, or without that ends at once."""
        setattr(self, f"old_{name}", getattr(self, name))
        setattr(self, f"old_{name}_until", old_until)
        setattr(self, name, key)

    def set_grace_periods_back(self, step: timedelta, now: datetime) -> None:
        """Follow a clock that has gone back to `now`. An old key keeps the time it had left."""
        for name in get_args(KeyName):
            until = getattr(self, f"old_{name}_until")
            is_running = until is not None and until - now > -step
            setattr(self, f"old_{name}_until", until + step if is_running else None)

    def local(self, moment: datetime) -> datetime:
        return moment.astimezone(self.settings.time_zone)

    def digest(self, secret: str) -> str:
        """Hash a card number or PIN with this merchant's key, to compare it without storing it."""
        key = self.digest_key.encode()
        return hashlib.blake2b(to_wire(secret), key=key, digest_size=16).hexdigest()
