"""The guard against a form that is sent twice, as by a double click or a reload.

The `csrf` macro gives each form a new `form_id` whenever it is drawn. A post with the same id,
address and inputs as an earlier one is not carried out: it gets the earlier one's answer.
"""

import hashlib
import hmac
import json
import secrets
from base64 import urlsafe_b64encode
from datetime import timedelta
from http import HTTPStatus
from typing import TYPE_CHECKING, cast

from flask import Response, abort, current_app, flash, g, get_flashed_messages, request

from gateway.services import form_submissions
from gateway.services.gateway import Stopping
from gateway.web.context import current_gateway

if TYPE_CHECKING:
    from cryptography.fernet import Fernet

_LONGEST_WAIT = timedelta(minutes=1)
_POLL_SECONDS = 0.05
_STILL_UNANSWERED = (
    "This form was sent before, and that has no answer yet. "
    "See whether it took effect before you fill in a new one."
)


def new_form_id() -> str:
    return secrets.token_urlsafe(16)


def answer_repeat() -> Response | None:
    """Answer a repeated form as its first post was answered, waiting for that if need be."""
    if request.method != "POST" or "form_id" not in request.form:
        return None
    gateway, key = current_gateway(), _key_of_form()
    while earlier := form_submissions.claim(gateway, _digest(key)):
        if earlier.answer:
            return _replay(key, earlier.answer)
        if gateway.real_time() > earlier.created_at + _LONGEST_WAIT:
            abort(HTTPStatus.CONFLICT, _STILL_UNANSWERED)
        if gateway.stopping.wait(_POLL_SECONDS):  # The first may be in another process.
            raise Stopping
    g.form_key = key
    return None


def remember_answer(response: Response) -> None:
    """Keep the answer to a form's first post. Call this after the commit."""
    key = g.pop("form_key", None)
    if key is None:
        return
    if response.status_code >= HTTPStatus.INTERNAL_SERVER_ERROR or response.mimetype != "text/html":
        form_submissions.release(current_gateway(), _digest(key))  # A failure, or a download.
        return
    # After a double click the browser drops this response, with the messages in its cookie.
    messages = _take_messages() if response.location else []
    for category, message in messages:
        flash(message, category)
    answer = [response.status_code, response.location, response.get_data(as_text=True), messages]
    encrypted = _cipher(key).encrypt(json.dumps(answer).encode()).decode()
    form_submissions.record_answer(current_gateway(), _digest(key), encrypted)


def _replay(key: bytes, encrypted: str) -> Response:
    status, location, body, messages = json.loads(_cipher(key).decrypt(encrypted))
    if not location:
        return Response(body, status)
    _take_messages()  # The first response may have reached the browser after all.
    for category, message in messages:
        flash(message, category)
    flash("The form was sent again, and that changed nothing more.", "note")
    return Response(body, status, {"Location": location})


def _take_messages() -> list[tuple[str, str]]:
    """Remove the flashed messages from the cookie, and return each with its category."""
    return cast(list[tuple[str, str]], get_flashed_messages(with_categories=True))


def _key_of_form() -> bytes:
    """Derive a key from all that was sent, so that only an exact repeat has the same one."""
    uploads = []
    for upload in request.files.values():
        uploads.append(hashlib.sha256(upload.read()).hexdigest())
        upload.seek(0)
    sent = json.dumps([request.full_path, list(request.form.items(multi=True)), uploads])
    return hmac.digest(str(current_app.secret_key).encode(), sent.encode(), "sha256")


def _digest(key: bytes) -> str:
    return hashlib.sha256(key).hexdigest()


def _cipher(key: bytes) -> "Fernet":
    """A page may echo a typed PIN, so it is stored encrypted, under a key that is not stored."""
    from cryptography.fernet import Fernet  # It is slow to import, and only a form needs it.

    return Fernet(urlsafe_b64encode(key))
