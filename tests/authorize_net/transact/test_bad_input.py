import codecs
import socket

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from urllib3 import encode_multipart_formdata
from werkzeug.urls import iri_to_uri

from gateway.authorize_net.requests.field_names import KNOWN_FIELDS
from gateway.authorize_net.transact import answers
from tests.support.shop import BANK, TRANSACT, VISA, Reply


def raw_exchange(server, request):
    with socket.create_connection(("127.0.0.1", server.port), timeout=10) as connection:
        connection.sendall(request)
        with connection.makefile("rb") as answer:
            head = b"".join(iter(answer.readline, b"\r\n")).lower()
            length = int(head.partition(b"content-length: ")[2].split()[0])
            return head, answer.read(length)


@pytest.mark.parametrize(
    "content_type",
    [
        "",
        "text/plain",
        "application/json",
        "x-www-url-encoded; charset=utf-8",
        "multipart/form-data",
    ],
)
def test_the_body_is_a_form_whatever_its_content_type(shop, content_type):
    assert Reply(shop.send(shop.sale_form(), {"Content-Type": content_type})).code == "1/1"


@pytest.mark.parametrize(
    "save_as",
    [
        lambda body: codecs.BOM_UTF8 + body,
        lambda body: body.decode().encode("utf-16"),
        lambda body: body + b"\r\n",
        lambda body: b"&&" + body + b"&",
        lambda body: body.replace(b"&", b"&\r\n  "),
        lambda body: body.replace(b"x_", b"X_").replace(b"card_num", b"Card_Num"),
        lambda body: body.replace(b"x_amount=", b"+x_amount+=%C2%A0").replace(
            b"login=", b"login=+"
        ),
        lambda body: b"x_amount=99&" + body + b"&x_amount=",
    ],
)
def test_a_form_as_people_save_it_reads_like_the_clean_one(shop, save_as):
    reply = Reply(shop.send(save_as(shop.sale_form("10.00"))))
    assert (reply.code, reply.amount, len(reply.fields)) == ("1/1", "10.00", 69)


def test_a_multipart_form_is_read_too(shop):
    fields = {"x_login": shop.login, "x_tran_key": shop.account["transaction_key"]}
    body, content_type = encode_multipart_formdata(
        fields | {"x_amount": "3", "x_card_num": VISA, "x_exp_date": "1235"}
    )
    assert Reply(shop.send(body, {"Content-Type": content_type}), ",")[3, 10] == ("1", "3.00")


def test_the_query_and_the_body_are_merged_and_the_body_wins(site, shop):
    path = f"{TRANSACT}?{shop.sale_form('1').decode()}"
    assert Reply(site.send("POST", path, b"x_amount=2"))[3, 10] == ("1", "2.00")


@pytest.mark.parametrize("path", ["/Gateway/Transact.DLL", TRANSACT + "/"])
def test_the_path_may_be_spelt_loosely(site, shop, path):
    assert Reply(site.send("POST", path, shop.sale_form())).code == "1/1"


@pytest.mark.parametrize(
    ("sent", "echoed", "shown"),
    [
        (b"Zo%C3%AB", b"Zo\xc3\xab", "Zoë"),
        (b"Zo%EB", b"Zo\xeb", "Zoë"),
        (b"Zo\xeb", b"Zo\xeb", "Zoë"),
        (b"voil%C3%A0", b"voil\xc3\xa0", "voilà"),
        (b"%80%81", b"\x80\x81", "€\ufffd"),
        (b"100%+%zz%4", b"100% %zz%4", "100% %zz%4"),
    ],
)
def test_bytes_come_back_as_they_came_and_are_shown_as_text(shop, sent, echoed, shown):
    answer = shop.send(shop.sale_form() + b"&x_first_name=" + sent)
    assert answer.data.split(b"|")[13] == echoed
    assert shop.transaction(Reply(answer).id)["first_name"] == shown


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        *[({"amount": amount}, "3/5") for amount in ("NaN", "1e999", "Infinity", "١٢", "1_0", "²")],
        ({"amount": "9" * 5000}, "3/5"),
        ({"card_num": "４111111111111111"}, "3/6"),  # noqa: RUF001
        ({"card_code": "١٢٣"}, "3/78"),
        ({"type": "VOID", "trans_id": "١٢"}, "3/15"),
        ({"type": "VOID", "trans_id": "9" * 40}, "3/16"),
        ({"type": "VOID", "trans_id": "9" * 5000}, "3/16"),
        ({"type": "CREDIT", "trans_id": "9" * 40}, "3/54"),
        ({"login": b"\xff\x00"}, "3/13"),
        ({"tran_key": b"\xff"}, "3/103"),
        ({"duplicate_window": "9" * 5000}, "1/1"),
    ],
)
def test_strange_values_get_the_right_reason(shop, fields, code):
    assert shop.sale(**fields).code == code


def test_an_empty_post_gets_the_vendors_error_page(site):
    assert site.send("POST", TRANSACT).text == (
        "<HTML><BODY><H3>The following errors have occurred.</H3>(13) The merchant login ID or "
        "password is invalid or the account is inactive.<BR></BODY></HTML>"
    )


@pytest.mark.parametrize("method", ["HEAD", "PUT", "OPTIONS", "PROPFIND"])
def test_other_methods_get_a_reply_and_charge_nothing(site, shop, method):
    answer = site.send(method, f"{TRANSACT}?{shop.sale_form().decode()}")
    assert (answer.status, answer.text[:7]) == (200, "" if method == "HEAD" else "3|1|66|")
    assert shop.items("/transactions") == []


def test_two_thousand_fields_are_the_most(shop):
    form = shop.sale_form()
    room = 2000 - len(form.split(b"&"))
    assert Reply(shop.send(form + b"&a=" * room)).code == "1/1"
    assert Reply(shop.send(form + b"&a=" * (room + 1)), ",").code == "3/66"


def test_a_mebibyte_is_the_most(live_shop):
    form = (live_shop.sale_form() + b"&x_description=").ljust(1024 * 1024, b"a")
    assert Reply(live_shop.send(form)).code == "1/1"
    for oversized in (form + b"a", form * 20, iter([form, form])):
        assert Reply(live_shop.send(oversized), ",").code == "3/66"
    assert (
        "larger than 1 MiB" in live_shop.site.control("GET", "/journal")["items"][0]["explanation"]
    )


def test_an_oversized_body_is_refused_before_it_is_sent(server):
    head = f"POST {TRANSACT} HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9999999999\r\n\r\n"
    assert raw_exchange(server, head.encode())[1].startswith(b"3,1,66,")


def test_a_body_that_breaks_off_charges_nothing(server, live_shop):
    body = live_shop.sale_form()
    head = f"POST {TRANSACT} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(body) + 9}\r\n\r\n"
    with socket.create_connection(("127.0.0.1", server.port), timeout=10) as connection:
        connection.sendall(head.encode() + body)
        connection.shutdown(socket.SHUT_WR)
        connection.recv(4096)
    assert live_shop.sale().code == "1/1"
    assert len(live_shop.items("/transactions")) == 1


def test_http_1_0_without_headers_gets_an_unchunked_reply(server, live_shop):
    target = iri_to_uri(f"{TRANSACT}?{live_shop.sale_form().decode()}")
    head, body = raw_exchange(server, f"GET {target} HTTP/1.0\r\n\r\n".encode())
    assert b"chunked" not in head
    assert body.startswith(b"1|1|1|")


def test_an_internal_failure_is_reason_19_and_keeps_nothing(shop, monkeypatch):
    card = shop.card("10.00")
    monkeypatch.setattr(answers.journal, "publish", lambda *_: 1 / 0)
    assert shop.sale(card_num=card["number"]).code == "3/19"
    assert (shop.items("/transactions"), shop.balance(card)) == ([], "10.00")


# Fields that send the result elsewhere are left out: their tests choose the destination.
NAMES = sorted(name for name in KNOWN_FIELDS if "relay" not in name)
VALUES = st.one_of(
    st.binary(max_size=30),
    st.text("0123456789.-$<|> ", max_size=30),
    st.sampled_from(
        ["VOID", "CREDIT", "AUTH_ONLY", "PRIOR_AUTH_CAPTURE", "CAPTURE_ONLY", "1", "0"]
    ),
)


@settings(max_examples=400)
@given(st.lists(st.tuples(st.sampled_from(NAMES) | st.binary(max_size=8), VALUES)), st.booleans())
def test_no_combination_of_fields_breaks_the_gateway(site, shop, pairs, by_bank):
    answer = shop.send(shop.sale_form(extra=pairs, **BANK if by_bank else {}))
    assert answer.status == 200
    assert "An error occurred during processing" not in answer.text
    for path in ("/journal?limit=1", "/transactions?limit=1"):
        assert shop.call("GET", path).status == 200
    assert site.call("GET", "/journal?limit=1").status == 200


@pytest.mark.parametrize("name", ["track1", "split_tender_id", "card_code", "type"])
@pytest.mark.parametrize("nothing", [b"\0\1", b"\xa0"])
def test_a_value_that_cleans_down_to_nothing_counts_as_absent(shop, name, nothing):
    assert shop.sale(**{name: nothing}).code == "1/1"
