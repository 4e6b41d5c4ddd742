"""Schemathesis generates calls from the OpenAPI document, and checks each answer against it."""

from contextlib import ExitStack

import pytest
import schemathesis
from hypothesis import given, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from gateway.control.openapi import document
from tests.support.catalog import HOOKS, ROUTES
from tests.support.console import fill_with_activity
from tests.support.downloads import download
from tests.support.receiver import Receiver
from tests.support.shop import BANK
from tests.support.shopper import Page
from tests.support.sites import open_site

CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_schema_conformance,
]
OPERATIONS = [
    (method.upper(), path)
    for path, calls in document(ROUTES, HOOKS.settings)["paths"].items()
    for method in calls
]


@pytest.fixture(scope="module")
def sealed_site(tmp_path_factory):
    """Open a site with no outbox worker, so that no generated URL is ever posted to."""
    with ExitStack() as stack:
        yield open_site(stack, tmp_path_factory.mktemp("openapi"), background=False)


@pytest.fixture(scope="module")
def schema(sealed_site):
    def called_locally(environ, respond):
        return sealed_site.app(environ | {"REMOTE_ADDR": "127.0.0.1"}, respond)

    return schemathesis.openapi.from_wsgi("/control/v1/openapi.json", called_locally)


def busy_shop(site, receiver):
    shop = site.new_shop()
    fill_with_activity(shop, receiver.url, first_name=b"Zo\xeb", line_item="a<|>b<|><|>1<|>1<|>N")
    shop.control("POST", "/profiles", {"email": "unused@example.test"})  # One that can be deleted.
    return shop


@pytest.fixture(scope="module")
def shop_to_read(sealed_site):
    with Receiver() as receiver:
        yield busy_shop(sealed_site, receiver)


def real_bodies(shop, path, receiver):
    """Yield bodies that name a real record, for the calls that need one."""
    if path.endswith("}/transactions"):
        yield {"id": 7, "amount": "5.00", "last_four": "1111", "status": "settled"}
    if path.endswith("/imports"):
        yield download()
    if path.endswith("/return"):
        yield {"code": "R01"}
    if path.endswith("/clock"):
        yield {"advance_seconds": 60}
    if path.endswith("/trigger"):
        yield {"case": "split_tender", "url": receiver.url}
    if path.endswith("/nonces"):
        yield {"card_number": "4111111111111111"}
    if path.endswith("/profiles"):
        yield {"email": "pat@example.com"}
    if path.endswith("/webhooks"):
        yield {"url": "http://127.0.0.1/never-called"}
    if path.endswith("/subscriptions"):
        yield {"amount": "5.00", "payment": {"card_number": "4111111111111111"}}
    if path.endswith("/gift-card-reviews"):
        yield {
            "transaction_id": shop.items("/gift-card-transactions")[0]["id"],
            "decision": "accept",
        }
    elif path.endswith("/wallet-events"):
        debit = shop.items("/wallet-payments")[0]["allocations"][1]
        yield {"allocation_id": debit["id"], "event": "settle"}
    elif path.endswith("/wallet-methods"):
        yield {"customer": {"enterpriseId": "7"}, "type": "CARD"}


@pytest.mark.parametrize(("method", "path"), OPERATIONS)
def test_no_generated_call_gets_a_500_or_an_answer_outside_the_document(
    sealed_site, schema, shop_to_read, receiver, method, path
):
    shop = shop_to_read if method == "GET" else busy_shop(sealed_site, receiver)
    real = {"login": shop.login}
    if "{id}" in path:
        records = shop.items("/" + path.split("/")[5])
        real["id"] = next((r for r in records if "review" in str(r.get("status"))), records[0])[
            "id"
        ]
    if path.endswith("/return"):
        real["id"] = shop.settled_sale(**BANK).id
    operation = schema[path][method]
    statuses = set()
    for body in real_bodies(shop, path, receiver) if method == "POST" else ():
        media_type = "text/plain" if isinstance(body, str) else "application/json"
        case = operation.Case(path_parameters=real, body=body, media_type=media_type)
        statuses.add(case.call_and_validate(checks=CHECKS).status_code)

    for mode in GenerationMode:

        @settings(max_examples=15 if "requestBody" in operation.definition.raw else 5)
        @given(operation.as_strategy(generation_mode=mode))
        def answers_conform(case):
            if path.endswith("/trigger") and isinstance(case.body, dict) and "url" in case.body:
                case.body["url"] = receiver.url  # This call posts at once, without the worker.
            if "wait" in (case.query or {}):
                case.query["wait"] = 0.01
            generated = dict(case.path_parameters or {})
            for parameters in (
                generated | {k: v for k, v in real.items() if k in generated},
                generated,
            ):
                case.path_parameters = parameters
                statuses.add(case.call_and_validate(checks=CHECKS).status_code)

        if mode is GenerationMode.POSITIVE or "requestBody" in operation.definition.raw:
            answers_conform()
    assert min(statuses) < 300


def test_the_document_is_valid_and_has_every_call(site):
    served = site.send("GET", "/control/v1/openapi.json").json
    schemathesis.openapi.from_dict(served).validate()
    assert len(OPERATIONS) == len(ROUTES)
    assert ("POST", "/control/v1/merchants") in OPERATIONS


def test_the_reference_page_shows_every_call_and_its_links_lead_to_a_schema(site):
    page = Page(site.send("GET", "/control/v1"))
    assert len(page.all("strong")) == len(ROUTES) > 0
    anchors = {a["href"][1:] for a in page.all("a") if a["href"].startswith("#")}
    assert anchors
    assert anchors <= set(page.elements)
