"""Finding the keys of a JSON request that no schema reads, for the journal to name."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from marshmallow import Schema, fields

from gateway.values.fields import LenientSchema
from gateway.values.text import nearest, quote

_MOST_NAMED = 5


class IgnoredKey(NamedTuple):
    parent: str  # This is empty, or a path that ends with a dot.
    name: str
    known: tuple[str, ...]

    def __str__(self) -> str:
        meant = nearest(self.name, self.known)
        return quote(self.parent + self.name) + (f" (did you mean {meant}?)" if meant else "")


def describe(body: Schema | None, sent: object, query: Schema | None, args: object) -> str:
    """List the first few keys that were ignored. The text is empty if there are none."""
    found = dict.fromkeys(islice(_find(body, sent, ""), _MOST_NAMED))
    found |= dict.fromkeys(islice(_find(query, args, "?"), _MOST_NAMED))
    return ", ".join(map(str, found))


def _find(schema: Schema | None, sent: object, parent: str) -> Iterator[IgnoredKey]:
    if not (sent and isinstance(sent, Mapping)):
        return
    harmless: tuple[str, ...] = ()
    if isinstance(schema, LenientSchema):
        schema = schema.variant_for(sent)
        harmless = schema.HARMLESS_KEYS
    declared = schema.load_fields.items() if schema else ()
    by_key = {field.data_key or name: field for name, field in declared}
    for key, value in sent.items():
        if not value or key in harmless:  # An SDK sends false or null for much that is unset.
            continue
        if (field := by_key.get(key)) is None:
            yield IgnoredKey(parent, key, tuple(by_key))
            continue
        items = value if isinstance(value, list) else [value]
        field = field.inner if isinstance(field, fields.List) else field
        if isinstance(field, fields.Nested):
            for item in items:
                yield from _find(field.schema, item, f"{parent}{key}.")
