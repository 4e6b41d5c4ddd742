"""What a request of 1 MB costs by its content, as a multiple of plain text. In process."""

import json
from contextlib import ExitStack
from functools import partial

from tests.benchmarks.load import logging_to, seconds_of
from tests.support.api_shop import ApiShop
from tests.support.gift_shop import GiftShop
from tests.support.sites import open_site

SIZE = 1_000_000
CONTENTS = (
    *("plain text ", "4111 ", "4111111111111111 ", "1", "1 ", "111122223333x", "cvv 123 ", "cvv"),
    *("%41", "%", "=", "é", "\uff14", "\t", "<|>", "card_num="),
    *("4 " * 5000 + "&next=", "4 4 4 4 4 4 4 4 4 4 4 4x" * 400 + "1" * 13 + "&next="),
)


def filled(piece, size_of=len):
    return piece * (SIZE // size_of(piece))


def in_form(shop, name, **fields):
    """Send the content as it is, so that `%41` is an escape."""
    start = shop.sale_form(**fields) + f"&{name}=".encode()
    return lambda piece: partial(shop.send, start + filled(piece.encode()))


def in_json_call(shop):
    api = ApiShop(shop, "json")

    def prepare(piece):
        field = {"name": "note", "value": filled(piece, lambda each: len(json.dumps(each)) - 2)}
        return lambda: api.sale(userFields={"userField": [field]})

    return prepare


def in_gift_card_call(shop):
    def prepare(piece):
        text = filled(piece, lambda each: len(json.dumps(each)) - 2)
        return lambda: GiftShop(shop).attempt(900, metadata={"note": text})

    return prepare


def measure(folder):
    with ExitStack() as stack:
        stack.enter_context(logging_to(folder / "log"))
        shop = open_site(stack, folder, background=False).new_shop(duplicate_window=0)
        places = {
            "a form's own field, wrong key": in_form(shop, "note", tran_key="wrong"),
            "a form's own field": in_form(shop, "note"),
            "x_description": in_form(shop, "x_description"),
            "x_line_item": in_form(shop, "x_line_item"),
            "a JSON user field": in_json_call(shop),
            "Gr4vy metadata": in_gift_card_call(shop),
        }
        for place, prepare in places.items():
            times = {}
            for piece in CONTENTS:
                send = prepare(piece)
                times[piece] = min(seconds_of(send) for _ in range(5))
            plain = times[CONTENTS[0]]
            worst = sorted(times, key=times.get, reverse=True)[:4]
            ratios = ", ".join(f"{piece[:18]!r} {times[piece] / plain:.1f}" for piece in worst)
            print(f"{place:<32}{plain * 1000:>6.1f} ms; the dearest: {ratios}")
