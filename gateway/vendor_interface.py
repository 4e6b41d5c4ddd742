"""The one value by which a vendor hands the application all that it adds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from flask import Blueprint, Response
from werkzeug.exceptions import HTTPException

from gateway.console.frame import ConsoleSection
from gateway.control.frame import ControlRoutes
from gateway.merchants.merchant import Merchant
from gateway.services.hooks import VendorHooks
from gateway.store.unit_of_work import UnitOfWork


@dataclass(frozen=True, kw_only=True)
class Vendor:
    blueprints: tuple[Blueprint, ...]
    hooks: VendorHooks
    console: ConsoleSection
    control: tuple[ControlRoutes, ...]
    paths: Mapping[str, str]  # Of its APIs, by their labels in the start-up message.
    # Answers a request that matched no route, or returns None if the path is not the vendor's.
    answer_unrouted: Callable[[HTTPException], Response | None] | None = None
    # Lines for the start-up message on how to pay the demo merchant, given the server's URL.
    demo_example: Callable[[UnitOfWork, str], list[str]] | None = None
    # A warning for the start-up message, if a merchant's keys will not work on all of its APIs.
    check_keys: Callable[[Merchant], str | None] | None = None
