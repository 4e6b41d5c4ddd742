"""Our description of each request, held against the schema that the vendor's SDK was made from."""

from gateway.authorize_net.xml.api_request import CALLS
from gateway.authorize_net.xml.grammar import UNBOUNDED, Kind
from gateway.authorize_net.xml.requests import NOT_EMULATED
from tests.support.environments import drive, python_with

# The vendor added this after the SDK was made.
NEWER = {"updateCustomerProfileRequest.profile.profileType"}


def limits_of(element):
    is_integer, is_price = element.kind is Kind.INTEGER, element.decimals is not None
    bound = "Inclusive" if is_integer else "Length"
    is_digits = element.kind in (Kind.DIGITS, Kind.CARD_CODE)
    return {
        f"min{bound}": element.shortest,
        f"max{bound}": element.longest != UNBOUNDED and element.longest,
        "totalDigits": element.digits,
        "fractionDigits": element.decimals or element.digits,  # The total limits the fraction too.
        "choices": sorted(element.choices),
        "pattern": "[0-9]+" if is_digits else element.pattern,
    } | ({"minInclusive": float(element.least)} if is_price else {})


def given(limits):
    return {name: value for name, value in limits.items() if value}


def differences(ours, theirs, path):
    if ours.kind is Kind.UNCHECKED:
        return
    if ours.kind is not Kind.GROUP:
        if given(limits_of(ours)) != given(theirs):
            yield path, given(limits_of(ours)), given(theirs)
        return
    children = {each.name: each for each in ours.children if f"{path}.{each.name}" not in NEWER}
    expected = dict(theirs["children"])
    if list(children) != list(expected):
        yield path, list(children), list(expected)
        return
    for name, child in children.items():
        yield from differences(child, expected[name], f"{path}.{name}")


def test_every_request_has_the_schemas_elements_and_limits_or_is_said_not_to_be_emulated(shop):
    schema = drive(python_with("authorizenet==1.1.6"), "vendor_schema_driver.py", "", shop)
    assert sorted(schema) == sorted([*CALLS, *NOT_EMULATED])
    found = [
        difference
        for name, call in CALLS.items()
        for difference in differences(call.request, schema[name], name)
    ]
    assert found == []
