"""`Idempotency-Key`: replaying the first response to a repeated request."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial

from gateway.errors import ApiError
from gateway.store.documents import Document
from gateway.web.json_api import Call, Reply

_LONGEST_KEY = 255
KEPT_FOR = timedelta(hours=24)
_bad_key = partial(ApiError, 400, path=("Idempotency-Key",), location="header")


@dataclass(kw_only=True)
class StoredReply(Document):
    """The first response to an idempotency key. `reference` is a digest of the key."""

    KIND = "gr4vy.idempotency_key"

    request_digest: str
    status: int
    body: object
    running_until: datetime  # A delay fault keeps the first request running until this real time.


def run_once(
    call: Call, key: str, run_view: Callable[[], Reply], refuse: Callable[[ApiError], Reply]
) -> Reply:
    """Run the view, or replay its stored response. The merchant's lock prevents a race."""
    if len(key) > _LONGEST_KEY:
        raise _bad_key(f"Use at most {_LONGEST_KEY} characters")
    work = call.work
    replies, reference = work.documents(StoredReply), work.merchant.digest(key)
    sent = json.dumps([call.caller.path.rstrip("/"), call.sent], sort_keys=True, default=str)
    request_digest = work.merchant.digest(sent)

    stored = replies.with_reference(reference)
    if stored and work.now - stored.created_at < KEPT_FOR:
        if stored.request_digest != request_digest:
            raise _bad_key("This key was used for a different request")
        if work.real_now < stored.running_until:
            raise ApiError(409, "A request with this key is running", code="concurrent_request")
        return Reply(
            stored.status, stored.body, "the Idempotency-Key was known, so this is a replay"
        )

    try:
        reply = run_view()
    except ApiError as rejected:
        if rejected.field:  # It failed validation, so the key is free for a corrected request.
            raise
        reply = refuse(rejected)
    delay = timedelta(seconds=(work.fault and work.fault.seconds) or 0)
    stored = StoredReply(
        reference=reference,
        request_digest=request_digest,
        status=reply.status,
        body=reply.body,
        running_until=work.real_now + delay,
        **work.timestamps,
    )
    replies.add(stored)
    return reply
