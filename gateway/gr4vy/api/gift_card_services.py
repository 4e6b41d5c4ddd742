"""Routes for gift-card services and their definitions."""

from functools import partial

from marshmallow import fields
from marshmallow.validate import Length

from gateway.errors import NotFound
from gateway.fields import Choice, LenientSchema, Loaded, Text
from gateway.gr4vy import gift_card_services, responses
from gateway.gr4vy.api import pagination
from gateway.web.json_api import Call, Reply, Routes

routes = Routes()

READ, WRITE = ("gift-card-services.read",), ("gift-card-services.write",)
_SECRET_FIELD = {
    "key": "secret_key",
    "display_name": "Secret key",
    "required": False,
    "format": "text",
    "secret": True,
}


class FieldSchema(LenientSchema):
    key = Text(required=True)
    value = Text(required=True, max_length=5000, lines=True)


class ServiceChangeSchema(LenientSchema):
    display_name = Text(validate=Length(1, 50))
    secrets = fields.List(fields.Nested(FieldSchema), data_key="fields")
    active = fields.Boolean()


class NewServiceSchema(LenientSchema):
    gift_card_service_definition_id = Choice(gift_card_services.DEFINITIONS, required=True)
    display_name = Text(required=True, validate=Length(1, 50))
    active = fields.Boolean(load_default=True)
    secrets = fields.List(fields.Nested(FieldSchema), data_key="fields", required=True)


@routes.add("POST", "/gift-card-services", scopes=WRITE, body=NewServiceSchema)
def create_service(call: Call, body: Loaded) -> Reply:
    definition_id, name = body["gift_card_service_definition_id"], body["display_name"]
    service = gift_card_services.add(call.work, definition_id, name, active=body["active"])
    return Reply(201, responses.service(call.work, service), "the service was added")


@routes.add("GET", "/gift-card-services", scopes=READ, query=pagination.PageQuery)
def list_services(call: Call, query: Loaded) -> Reply:
    work = call.work
    return pagination.of_list(
        gift_card_services.all_of(work), query, partial(responses.service, work)
    )


@routes.add("GET", "/gift-card-services/<id>", scopes=READ)
def get_service(call: Call, id: str) -> Reply:
    service = gift_card_services.require(call.work, id)
    return Reply(200, responses.service(call.work, service), "the service was read")


@routes.add("PUT", "/gift-card-services/<id>", scopes=WRITE, body=ServiceChangeSchema)
def update_service(call: Call, body: Loaded, id: str) -> Reply:
    service = gift_card_services.require(call.work, id)
    service.display_name = body.get("display_name", service.display_name)
    service.active = body.get("active", service.active)
    gift_card_services.save(call.work, service)
    return Reply(200, responses.service(call.work, service), "the service was changed")


@routes.add("DELETE", "/gift-card-services/<id>", scopes=WRITE)
def delete_service(call: Call, id: str) -> Reply:
    service = gift_card_services.require(call.work, id)
    service.deleted, service.active = True, False
    gift_card_services.save(call.work, service)
    return Reply(204, None, "the service was deleted")


@routes.add(
    "GET",
    "/gift-card-service-definitions/<id>",
    scopes=("gift-card-service-definitions.read", *READ),
)
def get_definition(_call: Call, id: str) -> Reply:
    if id not in gift_card_services.DEFINITIONS:
        raise NotFound(f"The definitions are {', '.join(gift_card_services.DEFINITIONS)}.")
    definition = {
        "type": "gift-card-service-definition",
        "id": id,
        "display_name": gift_card_services.DEFINITIONS[id],
        "icon_url": None,
        "fields": [_SECRET_FIELD],
    }
    return Reply(200, definition, "the definition was read")
