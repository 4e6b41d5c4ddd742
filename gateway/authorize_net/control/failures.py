"""The XML API's refusals, as the control API gives them."""

from collections.abc import Iterator
from contextlib import contextmanager

from marshmallow import ValidationError

from gateway.authorize_net.messages import CallError
from gateway.errors import Conflict
from gateway.values.text import capitalized


@contextmanager
def as_problems() -> Iterator[None]:
    """Turn a `CallError` into an error that names its fields or, if it has none, a `Conflict`."""
    try:
        yield
    except CallError as first:
        causes = {each.field: f"{capitalized(str(each))}." for each in (first, *first.others)}
        if first.field:
            raise ValidationError(
                {name or "_schema": [why] for name, why in causes.items()}
            ) from None
        raise Conflict(" ".join(causes.values())) from None
