"""Routes for the definitions from which payment services are made."""

from dataclasses import dataclass

from gateway.errors import NotFound
from gateway.gr4vy.api import pagination
from gateway.gr4vy.payment_services import DEFINITION_ADVICE, METHODS, method_of
from gateway.values.fields import JsonObject, Loaded
from gateway.web.json_api import Call, Reply, Routes

routes = Routes()

READ = ("payment-service-definitions.read", "payment-services.read")
# A service may accept others too. These are for a client that offers a choice.
_CURRENCIES = ("AUD", "CAD", "EUR", "GBP", "JPY", "NZD", "USD")
_COUNTRIES = ("AU", "CA", "DE", "FR", "GB", "JP", "NZ", "US")
_FEATURES = (
    *("delayed_capture", "partial_capture", "over_capture", "void", "refunds", "partial_refunds"),
    "payment_method_tokenization",
)
_CONFIGURATION = {
    "approval_ui_target": "any",
    "approval_ui_height": "600px",
    "approval_ui_width": "500px",
    "cart_items_limit": 249,
    "cart_items_required": False,
    "cart_items_should_match_amount": False,
}


@dataclass
class _Listed:
    id: int  # A page's cursor needs a number.
    definition_id: str


_LISTED = [_Listed(len(METHODS) - n, f"mock-{method}") for n, method in enumerate(METHODS)]


@routes.add("GET", "/payment-service-definitions", scopes=READ, query=pagination.PageQuery)
def list_service_definitions(_call: Call, query: Loaded) -> Reply:
    return pagination.page_of_list(_LISTED, query, lambda each: _content(each.definition_id))


@routes.add("GET", "/payment-service-definitions/<id>", scopes=READ)
def get_service_definition(_call: Call, id: str) -> Reply:
    if method_of(id) not in METHODS:
        raise NotFound(DEFINITION_ADVICE)
    return Reply(200, _content(id), "the definition was read")


def _content(definition_id: str) -> JsonObject:
    method = method_of(definition_id)
    return {
        "type": "payment-service-definition",
        "id": definition_id,
        "display_name": f"{METHODS[method]} Simulator",
        "method": method,
        "mode": "card" if method == "card" else "redirect",
        "icon_url": None,
        "fields": [],
        "reporting_fields": [],
        "supported_currencies": _CURRENCIES,
        "supported_countries": _COUNTRIES,
        "supported_features": dict.fromkeys(_FEATURES, True),
        "supported_integration_clients": None,
        "required_checkout_fields": [],
        "configuration": _CONFIGURATION,
    }
