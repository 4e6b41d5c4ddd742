"""The token that opens a hosted page, and what is stored under it."""

import base64
import secrets
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TypeVar
from urllib.parse import unquote
from uuid import UUID

from gateway.authorize_net.accept.nonces import LIFETIME, hashed, too_old
from gateway.merchants.credentials import random_word
from gateway.store.documents import Document
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Loaded

# In base64 this is `+/+/`. Real tokens have both marks, which a shop must escape.
_PLUS_AND_SLASH = b"\xfb\xff\xbf"
_MERCHANT_CHARACTERS = 24  # A token's first characters hold its merchant's id.


class InvalidToken(Exception):
    """A token opens nothing. The message is for the journal."""


@dataclass(kw_only=True)
class HostedPage(Document):
    """What a token opens. Its `public_id` is a hash of the token, which is not kept."""

    stored_options: Loaded
    customer_profile_id: str | None = None
    is_opened: bool = False
    # A repeated submission is known by this digest, and is answered with these errors again.
    submission: str = ""
    errors: dict[str, str] = field(default_factory=dict)


P = TypeVar("P", bound=HostedPage)


def issue(work: UnitOfWork, page: HostedPage) -> str:
    """Store a page and return its token, which names the merchant because no other input does."""
    merchant = UUID(work.merchant.public_id).bytes + secrets.token_bytes(2)
    content = merchant + _PLUS_AND_SLASH + secrets.token_bytes(202)  # This length needs padding.
    token = f"{base64.b64encode(content).decode()}.{random_word(8)}"
    page.public_id = hashed(token)
    work.documents(type(page)).add(page)
    return token


def merchant_id_in(token: str) -> str | None:
    with suppress(ValueError):
        start = unquote(token)[:_MERCHANT_CHARACTERS].replace(" ", "+")
        return str(UUID(bytes=base64.b64decode(start, validate=True)[:16]))
    return None


def open_page(work: UnitOfWork, kind: type[P], token: str, *, from_own_form: bool) -> P:
    """Find a token's page. Once it has been opened, its forms last until it is pruned.

    Raises `InvalidToken`.
    """
    pages = work.documents(kind)
    page = pages.find(hashed(token))
    if page is None and pages.find(hashed(token.replace(" ", "+"))):
        raise InvalidToken("each + of the token came as a space, so it was posted unescaped")
    if page is None and pages.find(hashed(unquote(token))):
        raise InvalidToken("the token was percent-encoded twice; a form encodes it by itself")
    if page is None:
        causes = ": it was changed on its way, is over a day old, or predates a reset"
        other_kind = pages.what_it_is(hashed(token)) and ": it is for the other kind of page"
        raise InvalidToken(f"this merchant has no such token{other_kind or causes}")
    if (age := work.now - page.created_at) > LIFETIME and not (from_own_form and page.is_opened):
        raise InvalidToken(f"the token is {too_old(age)}")
    if not page.is_opened:
        page.is_opened = True
        pages.store(page, work.now)
    return page
