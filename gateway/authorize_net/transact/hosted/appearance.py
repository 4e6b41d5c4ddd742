"""The merchant's colours, fonts and HTML on the payment form and the receipt."""

import re
from dataclasses import dataclass
from typing import Literal

from markupsafe import Markup
from werkzeug.urls import iri_to_uri

from gateway.authorize_net.replies import labels
from gateway.authorize_net.requests.form import Form
from gateway.authorize_net.requests.reader import read_request
from gateway.authorize_net.settings import Settings
from gateway.authorize_net.settings.pages import COLOR, FONT_FAMILY, FONT_SIZE
from gateway.authorize_net.transactions import dispatch
from gateway.store.unit_of_work import UnitOfWork
from gateway.values.text import readable
from relay.policy import Destination, DestinationRefused

_BARE_HEX = re.compile(r"([0-9A-Fa-f]{3}){1,2}")
_BARE_NUMBER = re.compile(r"[0-9.]+")


@dataclass(frozen=True, slots=True)
class Appearance:
    """The merchant's look for a page. Its HTML is safe only because the page is sandboxed."""

    header: Markup
    footer: Markup
    header2: Markup
    footer2: Markup
    logo_url: str
    variables: Markup  # Each of these CSS properties was checked against its pattern.


def page_context(
    work: UnitOfWork, order: Form, page: Literal["payment_form", "receipt"]
) -> dict[str, object]:
    """Build the template values that the form and the receipt share."""
    settings, request = Settings.of(work.merchant), read_request(order, work.merchant)
    is_form = page == "payment_form"
    header = settings.form_header if is_form else settings.receipt_header
    footer = settings.form_footer if is_form else settings.receipt_footer
    look = Appearance(
        header=Markup(order.get(f"x_header_html_{page}") or header),
        footer=Markup(order.get(f"x_footer_html_{page}") or footer),
        header2=Markup(order.get(f"x_header2_html_{page}")),
        footer2=Markup(order.get(f"x_footer2_html_{page}")),
        logo_url=web_url(order.get("x_logo_url")),
        variables=_variables(work, order),
    )
    return {
        "look": look,
        "order": order,
        "labels": labels.labels(request),
        "line_items": request.line_items,
        "business_name": settings.business_name,
        "test_mode": dispatch.is_test(request, settings),
        "money": lambda cents: labels.money(cents, settings.currency),
    }


def web_url(url: str) -> str:
    """Return the URL if it is http or https, and otherwise an empty string."""
    try:
        Destination.parse(url)
        return iri_to_uri(readable(url))
    except (DestinationRefused, ValueError):
        return ""


def _variables(work: UnitOfWork, order: Form) -> Markup:
    settings = Settings.of(work.merchant)
    background_url = web_url(order.get("x_background_url"))
    values = {
        "text": color(order.get("x_color_text") or settings.color_text),
        "link": color(order.get("x_color_link") or settings.color_link),
        "background": color(order.get("x_color_background") or settings.color_background),
        "background-image": background_url and f'url("{background_url}")',
        "font": _family(order.get("x_font_family") or settings.font_family),
        "size": _size(order.get("x_font_size") or settings.font_size),
        "heading": color(order.get("x_sectionhead1_color_text")),
        "heading-font": _family(order.get("x_sectionhead1_font_family")),
        "heading-size": _size(order.get("x_sectionhead1_font_size")),
        "heading-weight": "" if order.flag("x_sectionhead1_font_bold", True) else "normal",
        "heading-style": "italic" if order.flag("x_sectionhead1_font_italic") else "",
    }
    text = "".join(f"--{name}:{value};" for name, value in values.items() if value)
    return Markup(text.replace("<", "%3C").replace("\\", "%5C"))


def color(text: str) -> str:
    """Return the text as a CSS colour, or an empty string if it is none."""
    return f"#{text}" if _BARE_HEX.fullmatch(text) else text if COLOR.match(text) else ""


def _family(text: str) -> str:
    unquoted = text.replace('"', "").replace("'", "")
    return unquoted if FONT_FAMILY.match(unquoted) else ""


def _size(text: str) -> str:
    if not FONT_SIZE.match(text):
        return ""
    return f"{text}px" if _BARE_NUMBER.fullmatch(text) else text
