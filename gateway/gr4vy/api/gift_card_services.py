"""Routes for gift-card services and their definitions."""

from functools import partial

from marshmallow import fields
from marshmallow.validate import Length

from gateway.errors import NotFound
from gateway.gr4vy import gift_card_services as services
from gateway.gr4vy import responses
from gateway.gr4vy.api import pagination
from gateway.gr4vy.api.schemas import CredentialSchema
from gateway.gr4vy.records import GiftCardService
from gateway.values.fields import Choice, LenientSchema, Loaded, Text
from gateway.web.json_api import Call, Reply, Routes

routes = Routes()

READ, WRITE = ("gift-card-services.read",), ("gift-card-services.write",)
READ_DEFINITIONS = ("gift-card-service-definitions.read", *READ)
_SECRET_FIELD = {
    "key": "secret_key",
    "display_name": "Secret key",
    "required": False,
    "format": "text",
    "secret": True,
}


class ServiceChangeSchema(LenientSchema):
    display_name = Text(validate=Length(1, 50))
    secrets = fields.List(fields.Nested(CredentialSchema), data_key="fields")
    active = fields.Boolean()


class NewServiceSchema(LenientSchema):
    gift_card_service_definition_id = Choice(services.DEFINITIONS, required=True)
    display_name = Text(required=True, validate=Length(1, 50))
    active = fields.Boolean(load_default=True)
    secrets = fields.List(fields.Nested(CredentialSchema), data_key="fields", required=True)


@routes.add("POST", "/gift-card-services", scopes=WRITE, body=NewServiceSchema)
def create_service(call: Call, body: Loaded) -> Reply:
    service = GiftCardService(
        definition_id=body["gift_card_service_definition_id"],
        display_name=body["display_name"],
        active=body["active"],
        **call.work.timestamps,
    )
    services.save(call.work, service)
    return Reply(201, responses.service(call.work, service), "the service was added")


@routes.add("GET", "/gift-card-services", scopes=READ, query=pagination.PageQuery)
def list_services(call: Call, query: Loaded) -> Reply:
    render = partial(responses.service, call.work)
    return pagination.page_of_list(services.list_all(call.work), query, render)


@routes.add("GET", "/gift-card-services/<id>", scopes=READ)
def get_service(call: Call, id: str) -> Reply:
    service = services.require(call.work, id)
    return Reply(200, responses.service(call.work, service), "the service was read")


@routes.add("PUT", "/gift-card-services/<id>", scopes=WRITE, body=ServiceChangeSchema)
def update_service(call: Call, body: Loaded, id: str) -> Reply:
    service = services.require(call.work, id)
    service.display_name = body.get("display_name", service.display_name)
    service.active = body.get("active", service.active)
    services.save(call.work, service)
    return Reply(200, responses.service(call.work, service), "the service was changed")


@routes.add("DELETE", "/gift-card-services/<id>", scopes=WRITE)
def delete_service(call: Call, id: str) -> Reply:
    service = services.require(call.work, id)
    service.deleted, service.active = True, False
    services.save(call.work, service)
    return Reply(204, None, "the service was deleted")


@routes.add("GET", "/gift-card-service-definitions/<id>", scopes=READ_DEFINITIONS)
def get_definition(_call: Call, id: str) -> Reply:
    if id not in services.DEFINITIONS:
        raise NotFound(f"The definitions are {', '.join(services.DEFINITIONS)}.")
    definition = {
        "type": "gift-card-service-definition",
        "id": id,
        "display_name": services.DEFINITIONS[id],
        "icon_url": None,
        "fields": [_SECRET_FIELD],
    }
    return Reply(200, definition, "the definition was read")
