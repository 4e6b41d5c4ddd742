"""Applications that share what is the same in all of them, and slow to compile.

The tests create hundreds, and compiling the URL rules is most of creating one.
"""

from collections import defaultdict
from unittest.mock import patch

from flask import Flask
from jinja2 import BytecodeCache
from werkzeug.routing import Map

from gateway.app import create_app
from gateway.vendors import VENDORS


class SharedRules(Map):
    """A URL map to which each application adds the same rules. It keeps the first one's."""

    def __init__(self):
        super().__init__()
        self._added = set()

    def add(self, rule):
        if (rule.rule, rule.endpoint) not in self._added:
            self._added.add((rule.rule, rule.endpoint))
            super().add(rule)


class SharedTemplates(BytecodeCache):
    def __init__(self):
        self._code = {}

    def load_bytecode(self, bucket):
        bucket.code = self._code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket):
        self._code[bucket.key, bucket.checksum] = bucket.code


_RULES = defaultdict(SharedRules)  # By the vendors that an application has.
_TEMPLATES = SharedTemplates()


def create_app_quickly(config, *, vendors=VENDORS, **options):
    rules = _RULES[tuple(map(id, vendors))]
    with patch.object(Flask, "url_map_class", lambda *_, **__: rules):
        app = create_app(config, vendors=vendors, **options)
    app.jinja_env.bytecode_cache = _TEMPLATES
    return app
