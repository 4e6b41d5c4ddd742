"""The typed client: a server, and one merchant on it."""

from __future__ import annotations

import atexit
import os
import shutil
import tempfile
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cache
from http import HTTPStatus
from pathlib import Path
from typing import Any, Literal
from urllib.parse import quote, urlencode, urlsplit

from .environment import ShopEnvironment, browser_arguments
from .merchant_records import segment, subscription_path
from .payments import TEST_CARD, Money, Payments
from .polling import attempts_within
from .receiver import Receiver
from .records import (
    Batch,
    Card,
    Delivery,
    Fault,
    GiftCard,
    JournalEntry,
    Order,
    Profile,
    Subscription,
    Transaction,
    WalletMethod,
    WalletPayment,
    Webhook,
    parse_moment,
)
from .transport import LONGEST_WAIT_SECONDS, TenderboxError, Transport

DEFAULT_URL = "http://127.0.0.1:8295"

_LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")
_ENDED = ("delivered", "failed")
_LONGEST_TRIGGER_SECONDS = 1260  # Each of two relays may be given ten minutes, for a debugger.


class Server:
    def __init__(self, url: str = DEFAULT_URL, admin_token: str | None = None) -> None:
        self._transport = Transport(url, admin_token)
        self.url = self._transport.url
        self.on_new_merchant: Callable[[Merchant], object] | None = None  # The plugin sets it.

    def wait_until_ready(self, timeout: float = 30) -> None:
        cause = None
        for _ in attempts_within(timeout):
            try:
                self._transport.control("GET", "/health", timeout=max(timeout, 0.1))
                return
            except TenderboxError as error:
                cause = error
        raise TenderboxError(f"Not ready after {timeout:g} s. {cause}") from cause

    def describe(self) -> dict[str, Any]:
        """Read the vendors' host names, the TLS and proxy ports, and the certificates to trust."""
        return dict(self._transport.control("GET", "/server"))

    @property
    def environment(self) -> dict[str, str]:
        """This process's variables, with those that lead the vendors' host names to the server."""
        return _environment(self._transport)

    @property
    def browser_arguments(self) -> list[str]:
        """Launch arguments with which Chromium reaches the server under the vendors' names."""
        return browser_arguments(self.url, self.describe())

    def create_merchant(self, **account: object) -> Merchant:
        """Create a merchant. Takes `login`, `settings` and the keys, named as its attributes."""
        merchant = Merchant(self._transport, self._transport.control("POST", "/merchants", account))
        if self.on_new_merchant:
            self.on_new_merchant(merchant)
        return merchant

    def merchants(self) -> list[Merchant]:
        """List every merchant, oldest first."""
        accounts = self._transport.items("/merchants")
        return [Merchant(self._transport, account) for account in accounts][::-1]

    def merchant(self, login: str) -> Merchant:
        account = self._transport.control("GET", f"/merchants/{quote(login, safe='')}")
        return Merchant(self._transport, account)

    def unknown_requests(self) -> list[JournalEntry]:
        """List the latest requests that named no known merchant, oldest first."""
        latest = self._transport.control("GET", "/journal")["items"]
        return [JournalEntry.of(entry) for entry in reversed(latest)]


class Merchant(Payments):
    """One merchant, as the `tenderbox` fixture gives it."""

    def __init__(self, transport: Transport, account: Mapping[str, str]) -> None:
        super().__init__(transport, account["login"])
        self._receiver: Receiver | None = None
        self._returned_deliveries: set[str] = set()
        self._set_credentials(account)
        self.url = transport.url
        self.gateway_url = f"{self.url}/gateway/transact.dll"
        self.browser_gateway_url = f"{_payment_host_url(self.url)}/gateway/transact.dll"
        self.api_url = f"{self.url}/xml/v1/request.api"
        self.rest_url = f"{self.url}/rest/v1"
        self.wsdl_url = f"{self.url}/soap/v1/Service.asmx?WSDL"
        self.gift_card_url = f"{self.url}/gr4vy"
        self.wallet_url = f"{self.url}/ccg/v2"
        self.console_url = f"{self.url}/merchant/{self.login}/"

    def __repr__(self) -> str:
        return f"<Merchant {self.login} at {self.url}>"

    @property
    def environment(self) -> dict[str, str]:
        """This process's variables, with those that lead the vendors' host names to the server."""
        return _environment(self._transport) | {"TENDERBOX_MERCHANT": self.login}

    @property
    def browser_arguments(self) -> list[str]:
        """Launch arguments with which Chromium reaches the server under the vendors' names."""
        return browser_arguments(self.url, self._transport.control("GET", "/server"))

    def nonce(
        self, payment: Card | str | Mapping[str, Any] = TEST_CARD, **more: object
    ) -> dict[str, str]:
        """Get the `opaqueData` that Accept.js would. `more` takes `expiry`, `card_code`, `zip`."""
        issued = self.call("POST", "/nonces", {**_payment_fields(payment), **more})
        return {"dataDescriptor": issued["data_descriptor"], "dataValue": issued["data_value"]}

    def prepaid_card(
        self,
        balance: Money,
        *,
        brand: str | None = None,
        number: str | None = None,
        currency: str | None = None,
    ) -> Card:
        wanted = {"balance": balance, "brand": brand, "number": number, "currency": currency}
        card = Card.of(self.call("POST", "/cards", _given(wanted)))
        return replace(card, number=number) if number else card

    def add_transaction(
        self,
        id: str | int,
        amount: Money,
        last_four: str,
        status: Literal["authorized", "captured", "settled"] = "settled",
        **more: object,
    ) -> Transaction:
        """Add an old transaction. `more` takes such fields as `brand` and `created_at`."""
        given = {"id": id, "amount": amount, "last_four": last_four, "status": status}
        return Transaction.of(self.call("POST", "/transactions", {**given, **more}))

    def import_transactions(
        self, file: str | os.PathLike[str], *, dry_run: bool = False, date_order: str | None = None
    ) -> dict[str, Any]:
        """Import the vendor's download. Returns counts such as `added`, and a `summary`."""
        query = urlencode(_given({"dry_run": dry_run, "date_order": date_order}))
        with Path(file).open("rb") as opened:
            return dict(self._transport.upload(f"{self._path}/imports?{query}", opened))

    def create_profile(
        self, *payments: Card | str | Mapping[str, Any], **customer: object
    ) -> Profile:
        """Store a customer profile. A payment is a card, its number, or the control API's fields.

        `customer` takes `id`, `merchant_customer_id`, `email`, `description` and `addresses`.
        """
        listed = [*map(_payment_fields, payments)]
        identity = customer or {"merchant_customer_id": os.urandom(8).hex()}
        return Profile.of(self.call("POST", "/profiles", {"payment_profiles": listed, **identity}))

    def create_subscription(
        self, amount: Money, payment: Card | str | Mapping[str, Any] = TEST_CARD, **terms: object
    ) -> Subscription:
        """Create a subscription. Unless `terms` differ, it is monthly, from today, without end."""
        paid_by = {} if "profile_id" in terms else {"payment": _payment_fields(payment)}
        return Subscription.of(
            self.call("POST", "/subscriptions", {"amount": amount, **paid_by, **terms})
        )

    def create_webhook(self, url: str | None = None, **more: object) -> Webhook:
        """Send every event to a URL, or to `receiver`. `more` takes `event_types` and `name`."""
        wanted = {"url": url or self.receiver.url, **more}
        return Webhook.of(self.call("POST", "/webhooks", wanted))

    def gift_card(
        self,
        balance: Money,
        *,
        number: str | None = None,
        pin: str | None = None,
        currency: str | None = None,
        expires_at: datetime | str | None = None,
    ) -> GiftCard:
        own = _given({"number": number, "pin": pin})
        terms = _given({"balance": balance, "currency": currency, "expires_at": expires_at})
        return replace(GiftCard.of(self.call("POST", "/gift-cards", own | terms)), **own)

    def wallet_method(
        self,
        customer: Mapping[str, Any],
        type: Literal["CARD", "BANK_ACCOUNT"] = "CARD",
        behaviour: str = "approve",
        **options: object,
    ) -> WalletMethod:
        """Add a method to a wallet payment's `customer`. `options` include `balance`, `count`."""
        wanted = {"customer": dict(customer), "type": type, "behaviour": behaviour, **options}
        return WalletMethod.of(self.call("POST", "/wallet-methods", wanted))

    def change_wallet_method(self, method: WalletMethod, **changes: object) -> WalletMethod:
        """Change a wallet method's `behaviour`, `count` or `status`."""
        return WalletMethod.of(self.call("PATCH", f"/wallet-methods/{method.id}", changes))

    def settings(self) -> dict[str, Any]:
        return dict(self.call("GET", "/settings"))

    def configure(self, **settings: object) -> None:
        self.call("PATCH", "/settings", settings)

    def add_fault(self, action: str, *, times: int | None = 1, **details: object) -> Fault:
        """Add a fault. `details` are `match`, and `reason_code`, `status` or `seconds`."""
        return Fault.of(self.call("POST", "/faults", {"action": action, "times": times, **details}))

    def remove_fault(self, fault: Fault) -> None:
        self.call("DELETE", f"/faults/{fault.id}")

    def clear_faults(self) -> None:
        self.call("DELETE", "/faults")

    @property
    def receiver(self) -> Receiver:
        """A relay endpoint on this machine, started on first use."""
        self._receiver = self._receiver or Receiver()
        return self._receiver

    def now(self) -> datetime:
        return parse_moment(self.call("GET", "/clock")["now"])

    def advance_clock(
        self, seconds: float = 0, *, minutes: float = 0, hours: float = 0, days: float = 0
    ) -> datetime:
        step = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
        return self._move_clock(advance_seconds=step.total_seconds())

    def set_clock(self, moment: datetime | str) -> datetime:
        """Set the merchant's clock. A moment without a zone is in UTC."""
        return self._move_clock(set=moment)

    def advance_to_next_payment(self, subscription: Subscription | str) -> Subscription:
        """Move the clock to a subscription's next payment, and return the updated subscription."""
        return Subscription.of(self.call("POST", f"{subscription_path(subscription)}/next-payment"))

    def settle(self) -> list[Batch]:
        return [Batch.of(batch) for batch in self.call("POST", "/settle")["batches"]]

    def reset_batch(self, batch: Batch | str) -> Batch:
        """Reset a failed batch, so that its transactions go with the next one."""
        batch_id = batch.id if isinstance(batch, Batch) else segment(batch)
        return Batch.of(self.call("POST", f"/batches/{batch_id}/reset"))

    def review(self, transaction_id: str, decision: Literal["approve", "decline"]) -> Transaction:
        path = f"/transactions/{segment(transaction_id)}/review"
        return Transaction.of(self.call("POST", path, {"decision": decision}))

    def review_gift_card_transaction(
        self, transaction_id: str, decision: Literal["accept", "reject"], **options: object
    ) -> Order:
        """End a review. With `capture_fails=True`, the capture after an acceptance is refused."""
        body = {"transaction_id": transaction_id, "decision": decision, **options}
        return Order.of(self.call("POST", "/gift-card-reviews", body))

    def wallet_event(self, allocation_id: str, event: str) -> WalletPayment:
        """Cause an event on an allocation, such as `settle`, `return` or `dispute`."""
        body = {"allocation_id": allocation_id, "event": event}
        return WalletPayment.of(self.call("POST", "/wallet-events", body))

    def wait_for_delivery(self, timeout: float = 10) -> Delivery:
        """Wait for the next delivered or failed post that this method has not returned yet."""
        unspent = timeout
        for _ in attempts_within(timeout):
            ended = self._ended_deliveries()
            if unspent > 0 and all(each.id in self._returned_deliveries for each in ended):
                seconds = min(unspent, LONGEST_WAIT_SECONDS)
                unspent -= seconds
                ended = self._ended_deliveries(at_least=len(ended) + 1, wait=seconds)
            for delivery in ended:
                if delivery.id not in self._returned_deliveries:
                    self._returned_deliveries.add(delivery.id)
                    return delivery
        raise TimeoutError(
            f"No further delivery ended in {timeout:g} s. "
            "Is the relay on, or a Silent Post or webhook URL set?"
        )

    def trigger(self, case: str, url: str | None = None, **options: object) -> list[Delivery]:
        """Make the payments of a case, such as `split_tender`, and post each result to the URL.

        `options` take `kind`, `amount`, `invoice_number` and `fields`.
        """
        body = _given({"case": case, "url": url, **options})
        path = f"{self._path}/trigger"
        sent = self._transport.control("POST", path, body, _LONGEST_TRIGGER_SECONDS)["deliveries"]
        return [Delivery.of(each) for each in sent]

    def ping(self, webhook: Webhook) -> Delivery:
        return Delivery.of(self.call("POST", f"/webhooks/{webhook.id}/ping"))

    def resend(
        self, delivery: Delivery | str, *, refresh: bool = False, bad_hash: bool = False
    ) -> Delivery:
        """Send a post again: with `refresh`, with today's URL and keys; with `bad_hash`, forged."""
        options = {"refresh": refresh, "bad_hash": bad_hash}
        delivery_id = delivery.id if isinstance(delivery, Delivery) else segment(delivery)
        return Delivery.of(self.call("POST", f"/deliveries/{delivery_id}/resend", options))

    def reset(self) -> None:
        self._set_credentials(self.call("POST", "/reset"))

    def delete(self) -> None:
        self.call("DELETE", "")

    def close(self) -> None:
        """Stop the receiver, if there is one. The merchant stays on the server."""
        if self._receiver:
            self._receiver.close()
            self._receiver = None

    def __enter__(self) -> Merchant:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _set_credentials(self, account: Mapping[str, str]) -> None:
        self.id = account["id"]
        self.login = account["login"]
        self.transaction_key = account["transaction_key"]
        self.signature_key = account["signature_key"]
        self.md5_secret = account["md5_secret"]
        self.client_key = account.get("client_key", "")  # An older server has none.

    def _ended_deliveries(self, **waiting: float) -> list[Delivery]:
        try:
            return self.deliveries(status=",".join(_ENDED), **waiting)
        except TenderboxError as error:
            if error.status != HTTPStatus.UNPROCESSABLE_ENTITY:
                raise
        # An older server can neither filter nor wait, so the caller polls it.
        return [each for each in self.deliveries() if each.status in _ENDED]

    def _move_clock(self, **move: object) -> datetime:
        return parse_moment(self.call("POST", "/clock", move)["now"])


def _environment(transport: Transport) -> dict[str, str]:
    shop = ShopEnvironment(transport.url, transport.control("GET", "/server"), os.environ)
    folder = _folder_until_exit(transport.url)
    shop.write_files(folder)
    return {**os.environ, **shop.variables(folder)}


@cache
def _folder_until_exit(_server_url: str) -> Path:
    """Make one temporary folder for each server."""
    folder = Path(tempfile.mkdtemp(prefix="tenderbox-env-"))
    folder.chmod(0o755)  # A web server's workers may run as another user.
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def _payment_host_url(url: str) -> str:
    """Name a server on this machine as `pay.localhost`, where relay pages need no sandbox."""
    parts = urlsplit(url)
    if parts.hostname not in _LOOPBACK_NAMES:
        return url
    port = f":{parts.port}" if parts.port else ""
    return parts._replace(netloc=f"pay.localhost{port}").geturl()


def _payment_fields(payment: Card | str | Mapping[str, Any]) -> dict[str, Any]:
    number = payment.number if isinstance(payment, Card) else payment
    return {"card_number": number} if isinstance(number, str) else dict(number)


def _given(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}
