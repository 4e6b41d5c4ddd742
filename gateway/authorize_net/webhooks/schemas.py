"""A webhook as a caller describes it: in the REST API, the control API, a form or a config file."""

from typing import Unpack

from marshmallow import ValidationError
from marshmallow.validate import Length

from gateway.authorize_net.webhooks.records import ACTIVE, INACTIVE, Event
from gateway.values.fields import (
    Choice,
    FieldOptions,
    LenientSchema,
    Several,
    StrictSchema,
    Text,
    Url,
    matching,
)
from relay.policy import Destination, DestinationRefused, check_literal


class WebhookUrl(Url):
    def parse(self, text: str) -> str:
        if "?" in text:
            raise ValidationError("A webhook's URL may have no query string. Use its path instead.")
        try:
            check_literal(Destination.parse(text))
        except DestinationRefused as refusal:
            raise ValidationError(f"This URL {refusal}.") from None
        return text


def _name() -> Text:
    return matching(r"[\w ]*", "Use only letters, digits, underscores and spaces.")


def _event_types(**options: Unpack[FieldOptions]) -> Several:
    options["validate"] = Length(min=1, error="Choose at least one event.")
    return Several(Choice(Event), **options)


class WebhookChangesSchema(StrictSchema):
    name = _name()
    url = WebhookUrl()
    event_types = _event_types()
    status = Choice((ACTIVE, INACTIVE))


class NewWebhookSchema(WebhookChangesSchema):
    """A new webhook, which is active and hears every event unless it says otherwise."""

    url = WebhookUrl(required=True)


class RestChangesSchema(LenientSchema):
    name = _name()
    url = WebhookUrl()
    event_types = _event_types(data_key="eventTypes")
    status = Choice((ACTIVE, INACTIVE))


class RestNewWebhookSchema(RestChangesSchema):
    url = WebhookUrl(required=True)
    event_types = _event_types(data_key="eventTypes", required=True)
