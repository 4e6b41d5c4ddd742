"""The vendor's settings for what a shopper sees: the payment form, the receipt and its e-mail."""

import re
from dataclasses import dataclass

from marshmallow.validate import Regexp

from gateway.authorize_net.settings.form_fields import FORM_FIELDS
from gateway.merchants.settings import flag, setting
from gateway.values.fields import Choice, Several, Text, Url

# These values go into a style sheet, so the patterns admit nothing else.
COLOR = re.compile(r"(#?([0-9A-Fa-f]{3}){1,2}|[A-Za-z]{3,30}|)\Z")
FONT_FAMILY = re.compile(r"[A-Za-z0-9 ,-]*\Z")
FONT_SIZE = re.compile(r"([0-9]{1,3}(\.[0-9]+)?(px|pt|em|rem|%)?|(x+-)?(small|medium|large)|)\Z")
EMAIL_ADDRESS = re.compile(r"[^@\s]+@[^@\s.]+(\.[^@\s.]+)+\Z")

_VIEWED = ("invoice_num", "description", "cust_id")
_EDITED = tuple(
    name
    for name, field in FORM_FIELDS.items()
    if field.group in ("billing", "shipping") and name not in _VIEWED
)


def _form_fields() -> Several:
    return Several(Choice({name: field.full_label for name, field in FORM_FIELDS.items()}))


def _html(label: str, field: str) -> str:
    return setting("", Text(lines=True), label, f"HTML, used when there is no `{field}`.")


def _color(label: str, field: str) -> str:
    valid = Regexp(COLOR, error="Give a colour name or a hex code such as #336699.")
    return setting("", Text(validate=valid), label, f"Of both pages, when there is no `{field}`.")


def _email_text(label: str, field: str) -> str:
    text = Text(max_length=1500, lines=True)
    return setting("", text, label, f"Plain text, used when there is no `{field}`.")


@dataclass(frozen=True, kw_only=True)
class PageSettings:
    form_view: tuple[str, ...] = setting(
        _VIEWED,
        _form_fields(),
        "View",
        "Fields that the payment form shows, named without their `x_`.",
    )
    form_edit: tuple[str, ...] = setting(
        _EDITED, _form_fields(), "Edit", "Fields that the shopper can fill in."
    )
    form_required: tuple[str, ...] = setting(
        (),
        _form_fields(),
        "Required",
        "Fields that every charge must have, on the form or not, or it gets reason 33.",
    )
    terminal_fields: tuple[str, ...] = setting(
        tuple(FORM_FIELDS),
        _form_fields(),
        "View/Edit",
        "Optional fields that the Virtual Terminal has. All of them, at first.",
    )
    terminal_required: tuple[str, ...] = setting(
        (), _form_fields(), "Required", "Fields that a Virtual Terminal charge needs."
    )
    form_header: str = _html("Payment form header", "x_header_html_payment_form")
    form_footer: str = _html("Payment form footer", "x_footer_html_payment_form")
    color_text: str = _color("Text Color", "x_color_text")
    color_link: str = _color("Link Color", "x_color_link")
    color_background: str = _color("Background Color", "x_color_background")
    font_family: str = setting(
        "",
        Text(validate=Regexp(FONT_FAMILY, error="Give font names such as Georgia, serif.")),
        "Font",
        "Of both pages, when there is no `x_font_family`.",
    )
    font_size: str = setting(
        "",
        Text(validate=Regexp(FONT_SIZE, error="Give a size such as 15px.")),
        "Font Size",
        "Of both pages, when there is no `x_font_size`.",
    )
    receipt_link_url: str = setting(
        "",
        Url(),
        "Default Receipt URL",
        "Where the receipt leads when there is no `x_receipt_link_url`. It counts as a listed URL.",
    )
    receipt_link_method: str = setting(
        "LINK",
        Choice(["LINK", "POST", "GET"]),
        "Receipt Method",
        "LINK is a plain link. POST and GET are a button that carries the result.",
    )
    receipt_link_text: str = setting(
        "", Text(max_length=50), "Receipt Link Text", "Used when there is no `x_receipt_link_text`."
    )
    receipt_header: str = _html("Receipt header", "x_header_html_receipt")
    receipt_footer: str = _html("Receipt footer", "x_footer_html_receipt")
    email_customer: bool = flag(
        False,
        "Email transaction receipt to customer (if email address is provided)",
        "`x_email_customer` overrides this either way. E-mail is captured, never sent.",
    )
    email_header: str = _email_text("Email Header", "x_header_email_receipt")
    email_footer: str = _email_text("Email Footer", "x_footer_email_receipt")
    email_merchant: bool = flag(
        False,
        "Email transaction receipt to merchant",
        "`x_email_merchant` overrides this either way.",
    )
    merchant_email: str = setting(
        "merchant@example.com",
        Text(validate=Regexp(EMAIL_ADDRESS, error="Give an address such as owner@example.com.")),
        "Merchant's email address",
        "Gets the merchant's receipts, and the notice of each failed relay.",
    )

    def lets_shopper_edit(self, name: str) -> bool:
        return name in self.form_edit or name in self.form_required

    def lets_shopper_view(self, name: str) -> bool:
        return name in self.form_view or self.lets_shopper_edit(name)
