"""Routes for payment services, and for the payment options that they make available."""

from functools import partial
from typing import ClassVar

from marshmallow import ValidationError, fields
from marshmallow.validate import Length, Range

from gateway.errors import NotFound
from gateway.gr4vy import gift_card_services, payment_services, responses
from gateway.gr4vy.api import pagination, schemas
from gateway.gr4vy.payment_services import METHODS, PaymentService
from gateway.gr4vy.settings import GiftCardSettings
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.fields import Currency, JsonObject, LenientSchema, Loaded, Text, Whole
from gateway.web.json_api import Call, Reply, Routes

routes = Routes()

READ, WRITE = ("payment-services.read",), ("payment-services.write",)
_OPTIONS = (
    *("three_d_secure_enabled", "payment_method_tokenization_enabled", "network_tokens_enabled"),
    *("open_loop", "settlement_reporting_enabled", "refund_ingestion_enabled"),
)


def _check_definition(definition_id: str) -> None:
    if payment_services.method_of(definition_id) not in METHODS:
        raise ValidationError(payment_services.DEFINITION_ADVICE)


class ServiceChangesSchema(LenientSchema):
    class Meta(LenientSchema.Meta):
        include: ClassVar = {name: fields.Boolean() for name in _OPTIONS}

    display_name = Text(validate=Length(1, 50))
    accepted_currencies = fields.List(Currency())
    accepted_countries = fields.List(schemas.country())
    position = Whole(validate=Range(0, 1_000_000))
    active = fields.Boolean()
    merchant_profile = fields.Dict(Text(), fields.Dict(Text(), Text(), allow_none=True))
    credentials = fields.List(fields.Nested(schemas.CredentialSchema), data_key="fields")


class NewServiceSchema(ServiceChangesSchema):
    payment_service_definition_id = Text(required=True, validate=_check_definition)
    display_name = Text(required=True, validate=Length(1, 50))
    accepted_currencies = fields.List(Currency(), required=True)
    accepted_countries = fields.List(schemas.country(), required=True)


class ServiceQuery(pagination.PageQuery):
    method = Text()
    deleted = fields.Boolean(load_default=False)


class OptionsRequestSchema(LenientSchema):
    HARMLESS_KEYS = ("locale", "metadata", "cart_items")

    amount = schemas.amount(0)
    currency = Currency()
    country = schemas.country()


@routes.add("POST", "/payment-services", scopes=WRITE, body=NewServiceSchema)
def create_payment_service(call: Call, body: Loaded) -> Reply:
    work = call.work
    last = max((each.position for each in work.documents(PaymentService).scan()), default=0)
    own: Loaded = {"position": last + 1} | _own_fields(body)
    service = PaymentService(**own, **work.timestamps)
    explanation = "the service was added, and payments now need one of the merchant's own"
    return Reply(201, _save(work, service, body), explanation)


@routes.add("GET", "/payment-services", scopes=READ, query=ServiceQuery)
def list_payment_services(call: Call, query: Loaded) -> Reply:
    found = [
        each
        for each in call.work.documents(PaymentService).scan()
        if each.is_deleted == query["deleted"] and each.method == query.get("method", each.method)
    ]
    return pagination.page_of_list(found, query, partial(_content, call.work))


@routes.add("GET", "/payment-services/<id>", scopes=READ)
def get_payment_service(call: Call, id: str) -> Reply:
    return Reply(200, _content(call.work, _require(call, id)), "the service was read")


@routes.add("PUT", "/payment-services/<id>", scopes=WRITE, body=ServiceChangesSchema)
def update_payment_service(call: Call, body: Loaded, id: str) -> Reply:
    service = _require(call, id)
    for name, value in _own_fields(body).items():
        setattr(service, name, value)
    return Reply(200, _save(call.work, service, body), "the service was changed")


@routes.add("DELETE", "/payment-services/<id>", scopes=WRITE)
def delete_payment_service(call: Call, id: str) -> Reply:
    service = _require(call, id)
    service.is_deleted, service.active = True, False
    _save(call.work, service, {})
    return Reply(204, None, "the service was deleted")


@routes.add(
    "POST", "/payment-options", scopes=("payment-options.read", "embed"), body=OptionsRequestSchema
)
def list_payment_options(call: Call, body: Loaded) -> Reply:
    work = call.work
    methods = payment_services.available_methods(work, body.get("currency"), body.get("country"))
    can_delay = GiftCardSettings.of(work.merchant).delayed_capture
    items = [
        _option(method, "card" if method == "card" else "redirect", METHODS[method], can_delay)
        for method in methods
    ]
    if any(service.active for service in gift_card_services.list_all(work)):
        items.append(_option("gift-card", "gift-card", "Gift card", False))
    offered = ", ".join(str(item["method"]) for item in items) or "none"
    return Reply(200, {"items": items}, f"the options are: {offered}")


def _option(method: str, mode: str, label: str, can_delay_capture: bool) -> JsonObject:
    return {
        "type": "payment-option",
        "method": method,
        "mode": mode,
        "label": label,
        "icon_url": None,
        "can_store_payment_method": True,
        "can_delay_capture": can_delay_capture,
        "context": None,
    }


def _own_fields(body: Loaded) -> Loaded:
    return {name: value for name, value in body.items() if name in PaymentService.__annotations__}


def _save(work: UnitOfWork, service: PaymentService, body: Loaded) -> JsonObject:
    service.options |= {key: body[key] for key in (*_OPTIONS, "merchant_profile") if key in body}
    work.documents(PaymentService).store(service, work.now)
    return _content(work, service)


def _require(call: Call, id: str) -> PaymentService:
    service = call.work.documents(PaymentService).require(id, "payment service")
    if service.is_deleted:
        raise NotFound("That payment service was deleted.")
    return service


def _content(work: UnitOfWork, service: PaymentService) -> JsonObject:
    return {
        **responses.resource(work, "payment-service", service),
        **service.summary,
        **dict.fromkeys(_OPTIONS, False),
        **service.options,
        "status": "created",
        "active": service.active,
        "is_deleted": service.is_deleted,
        "position": service.position,
        "accepted_currencies": service.accepted_currencies,
        "accepted_countries": service.accepted_countries,
        "fields": [],
    }
