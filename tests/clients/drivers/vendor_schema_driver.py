"""Prints each request of the vendor's schema, from the classes that its SDK generated from it."""

import json

from authorizenet import apicontractsv1 as contracts
from pyxb.binding import basis, content, facets

LIMITS = (
    *(facets.CF_minLength, facets.CF_maxLength, facets.CF_minInclusive, facets.CF_maxInclusive),
    *(facets.CF_totalDigits, facets.CF_fractionDigits),
)


def members(kind, wanted):
    own = [each for each in reversed(kind.__mro__) if each.__module__ == contracts.__name__]
    return [value for each in own for value in vars(each).values() if isinstance(value, wanted)]


def described(kind):
    if issubclass(kind, basis.complexTypeDefinition):
        children = members(kind, content.ElementDeclaration)
        return {
            "children": [
                [each.name().localName(), described(each.elementBinding().typeDefinition())]
                for each in children
            ]
        }
    found = {
        each.Name(): float(each.value())
        for each in members(kind, LIMITS)
        if each.value() is not None
    }
    found["choices"] = sorted(
        word for each in members(kind, facets.CF_enumeration) for word in each.values()
    )
    found["pattern"] = "".join(
        part.pattern for each in members(kind, facets.CF_pattern) for part in each.patternElements()
    )
    return found


roots = contracts.Namespace.categoryMap("elementBinding")
requests = [name for name in roots if name.endswith("Request")]
print(json.dumps({name: described(roots[name].typeDefinition()) for name in requests}))
