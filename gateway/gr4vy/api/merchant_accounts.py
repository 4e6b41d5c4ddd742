"""Routes for merchant accounts. They reach across merchants, so they need an admin's rights."""

from typing import ClassVar

from flask import request
from marshmallow import fields
from marshmallow.validate import Length, Range

from gateway.errors import ApiError, Conflict
from gateway.gr4vy import buyers, responses
from gateway.gr4vy.api import pagination, schemas
from gateway.gr4vy.api.protocol import GiftCardApi
from gateway.gr4vy.merchant_accounts import AccountOptions, login_of, options_of
from gateway.gr4vy.settings import GiftCardSettings
from gateway.merchants.merchant import Merchant
from gateway.services import merchants
from gateway.store.repository import Paging
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import JsonObject, LenientSchema, Loaded, Text, Whole, matching
from gateway.values.text import folded
from gateway.web.access import bearer_token, why_not_admin
from gateway.web.context import current_gateway
from gateway.web.json_api import Call, Reply, Route, Routes
from gateway.web.payment_hosts import why_closed_to_this_browser

routes = Routes()

READ, WRITE = ("merchant-accounts.read",), ("merchant-accounts.write",)
_MOST_LISTED = 10_000
_FLAGS = ("account_updater_enabled", "async_network_tokens_enabled")
_IDS = (
    "account_updater_request_encryption_key_id",
    "account_updater_response_decryption_key_id",
    "loon_merchant_account_id",
    *(
        f"{scheme}_network_tokens_{name}_id"
        for scheme in ("visa", "amex", "mastercard", "discover")
        for name in ("requestor", "app")
    ),
)


class AccountChangesSchema(LenientSchema):
    """An account's options. Its keys for other services are ignored, and not kept."""

    class Meta(LenientSchema.Meta):
        include: ClassVar = {
            **{name: fields.Boolean() for name in _FLAGS},
            **{name: Text(allow_none=True) for name in _IDS},
        }

    display_name = Text(validate=Length(1, 60))
    over_capture_amount = Whole(allow_none=True, validate=Range(0, schemas.MAX_AMOUNT))
    over_capture_percentage = Whole(allow_none=True, validate=Range(0, 1000))
    loon_accepted_schemes = fields.List(Text(), allow_none=True)


class NewAccountSchema(AccountChangesSchema):
    id = matching(
        r"[A-Za-z0-9][A-Za-z0-9-]{0,49}", "Use 1 to 50 letters, digits and hyphens.", required=True
    )
    display_name = Text(required=True, validate=Length(1, 60))


class AccountQuery(pagination.PageQuery):
    search = Text(load_default="")


class AdminApi(GiftCardApi):
    """The calls that only an admin may make. An admin token takes the place of the JWT."""

    def authorize(self, call: Call, route: Route) -> None:
        config, token = current_gateway().config, bearer_token(request.environ)
        if why := why_closed_to_this_browser() or why_not_admin(call.caller, token, config):
            advice = f"merchant accounts need an admin's rights, or token as the bearer. {why}"
            raise ApiError(403, "Forbidden", advice=advice)
        if not config.admin_token:
            super().authorize(call, route)


@routes.add("POST", "/merchant-accounts", scopes=WRITE, body=NewAccountSchema)
def create_account(call: Call, body: Loaded) -> Reply:
    account_id, own = body.pop("id"), GiftCardSettings.of(call.work.merchant)
    # At the vendor an API key opens all accounts, so the caller's tokens must work there too.
    settings = {"jwt_check": own.jwt_check, "jwt_public_keys": own.jwt_public_keys}
    settings["business_name"] = body["display_name"]

    def create() -> Reply:
        try:
            merchants.create(
                current_gateway(), {"login": login_of(account_id), "settings": settings}
            )
        except Conflict:
            raise buyers.duplicate("A merchant account with this id exists", account_id) from None
        return Reply(201, _change(account_id, body), f"the merchant {account_id} was created")

    return Reply.deferred(create)


@routes.add("GET", "/merchant-accounts", scopes=READ, query=AccountQuery)
def list_accounts(_call: Call, query: Loaded) -> Reply:
    def matches(merchant: Merchant) -> bool:
        return folded(query["search"]) in folded(
            f"{merchant.login} {merchant.settings.business_name}"
        )

    def list_matches() -> Reply:
        found = filter(matches, merchants.page(current_gateway(), Paging(_MOST_LISTED)).items)
        return pagination.page_of_list(list(found), query, lambda each: _read(each.login))

    return Reply.deferred(list_matches)


@routes.add("GET", "/merchant-accounts/<id>", scopes=READ)
def get_account(_call: Call, id: str) -> Reply:
    return Reply.deferred(lambda: Reply(200, _read(id), "the account was read"))


@routes.add("PUT", "/merchant-accounts/<id>", scopes=WRITE, body=AccountChangesSchema)
def update_account(_call: Call, body: Loaded, id: str) -> Reply:
    return Reply.deferred(lambda: Reply(200, _change(id, body), "the account was changed"))


def _read(account_id: str) -> JsonObject:
    with current_gateway().view(login_of(account_id)) as work:
        return _content(work)


def _change(account_id: str, changes: Loaded) -> JsonObject:
    with current_gateway().work(login_of(account_id)) as work:
        if name := changes.pop("display_name", None):
            merchants.change_settings(work, GiftCardSettings, {"business_name": name})
        options = options_of(work)
        options.values |= changes
        work.documents(AccountOptions).store(options, work.now)
        return _content(work)


def _content(work: UnitOfWork) -> JsonObject:
    options = options_of(work)
    return {
        "type": "merchant-account",
        "id": responses.account_id(work),
        **dict.fromkeys(AccountChangesSchema().fields),
        **dict.fromkeys(_FLAGS, False),
        **options.values,
        "display_name": work.merchant.settings.business_name,
        "created_at": responses.timestamp(options.created_at),
        "updated_at": responses.timestamp(options.updated_at),
    }
