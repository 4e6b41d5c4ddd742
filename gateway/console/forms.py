"""Reading a page's form, and showing what was wrong with it."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import wraps

from flask import flash, g
from flask.typing import ResponseReturnValue
from marshmallow import Schema, ValidationError

from gateway.console.formats import sentence
from gateway.errors import Conflict
from gateway.values.fields import Loaded, field_errors

View = Callable[..., ResponseReturnValue]
Errors = dict[str, str] | None  # Each input has a message. That of "" is for the whole form.


def errors_shown_on(page: View, conflict_field: str = "") -> Callable[[View], View]:
    """Show `page` again, with the errors, when a view raises `ValidationError` or `Conflict`."""

    def decorate(view: View) -> View:
        @wraps(view)
        def submit(**arguments: object) -> ResponseReturnValue:
            try:
                return view(**arguments)
            except ValidationError as error:
                return page(errors=messages_of(error), **arguments)
            except Conflict as conflict:
                return page(errors={conflict_field: str(conflict)}, **arguments)

        return submit

    return decorate


@contextmanager
def problem_flashed(kind: type[Exception] = Conflict) -> Iterator[None]:
    """Catch an error of this kind, and show it at the top of the next page."""
    try:
        yield
    except kind as error:
        flash(sentence(str(error).removesuffix(".")), "problem")


def load_form(schema: Schema, typed: Mapping[str, str]) -> Loaded:
    """Load a form or query, taking a blank value as absent. Raises `ValidationError`."""
    given = {name: typed[name] for name in schema.load_fields if typed.get(name, "").strip()}
    return load_masked(schema, given)


def load_masked(schema: Schema, given: Mapping[str, object]) -> Loaded:
    """Load values, and mask them if they are for a merchant's records. Raises `ValidationError`."""
    loaded = schema.load(given)
    return dict(g.masker.values(loaded) if "masker" in g else loaded)


def load(schema: Schema, typed: Mapping[str, str]) -> tuple[Loaded, dict[str, str]]:
    """Return the values of a form or query, or else a message for each invalid one."""
    try:
        return load_form(schema, typed), {}
    except ValidationError as error:
        return {}, messages_of(error)


def messages_of(error: ValidationError) -> dict[str, str]:
    """Collect an error's messages by input. A nested value's innermost key names its input."""
    messages: dict[str, str] = {}
    for keys, text in field_errors(error):
        name = next(key for key in reversed(keys) if isinstance(key, str))
        line = f"Line {keys[-1] + 1}: " if isinstance(keys[-1], int) else ""
        messages[name] = f"{messages.get(name, '')} {line}{text}".lstrip()
    return messages
