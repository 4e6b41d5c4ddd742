"""A merchant's side of Authorize.Net's webhooks."""

import base64
import hmac
import json
from decimal import Decimal

from gateway.authorize_net.vocabulary import WEBHOOK
from tests.support.processes import wait_until


def is_signed(request, account):
    """As a merchant would check it, with none of the gateway's code."""
    digest = hmac.new(account["signature_key"].encode(), request.body, "sha512").hexdigest()
    return request.headers["X-ANET-Signature"] == f"sha512={digest.upper()}"


def rest_call(shop, method, path, body=None, key=None):
    credentials = f"{shop.login}:{key or shop.account['transaction_key']}"
    headers = {"Authorization": f"Basic {base64.b64encode(credentials.encode()).decode()}"}
    data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
    return shop.site.send(method, f"/rest/v1{path}", data, headers)


class Listener:
    """A webhook for every event. `heard` returns what has come since it was last called."""

    def __init__(self, shop, receiver, **webhook):
        self.shop, self.receiver, self._count = shop, receiver, 0
        self.id = shop.control("POST", "/webhooks", {"url": receiver.url, **webhook})["id"]

    def wait(self):
        """Until all that is due has been sent. A retry that is still to come stays queued."""

        def is_idle():
            with self.shop.site.gateway.view(self.shop.login) as work:
                return not any(
                    each.status == "sending" or (each.due_at and each.due_at <= work.real_now)
                    for each in work.deliveries.of_kind(WEBHOOK)
                )

        wait_until(is_idle, "the notifications")

    def notifications(self):
        self.wait()
        new, self._count = self.receiver.requests[self._count :], len(self.receiver.requests)
        assert all(is_signed(each, self.shop.account) for each in new)
        return [json.loads(each.body, parse_float=Decimal) for each in new]

    def heard(self):
        """Each as its event's short name and its payload."""
        return [
            (each["eventType"].split(".", 3)[3], each["payload"]) for each in self.notifications()
        ]

    def events(self):
        return [(event, payload["id"]) for event, payload in self.heard()]

    def names(self):
        return [event for event, _ in self.heard()]
