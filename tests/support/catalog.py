"""The settings and control routes of the application with all of its vendors."""

from gateway.control.blueprint import all_routes
from gateway.services.hooks import combine
from gateway.vendors import VENDORS

HOOKS = combine([vendor.hooks for vendor in VENDORS])
DECLARATIONS = HOOKS.settings.declarations()
ROUTES = all_routes(HOOKS, [routes for vendor in VENDORS for routes in vendor.control])
SETTINGS_PAGES = [page for vendor in VENDORS for page in vendor.console.settings_pages]
