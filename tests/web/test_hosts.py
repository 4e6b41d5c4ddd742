"""The `Host` header, when it is unusual or is no host name at all."""

import pytest

SOAP = "/soap/v1/Service.asmx"
MALFORMED = [
    *("xn--.localhost", "xn--a.localhost", "xn--a-.localhost", "a..localhost", ".localhost"),
    *("a" * 64 + ".localhost", "a b.localhost", "k\xf6ln.localhost", "localhost:99999"),
    *("localhost:x", "[::1", "[::1]x", "", ","),
]


@pytest.mark.parametrize("host", MALFORMED)
def test_a_malformed_host_breaks_no_page_and_lets_in_no_other_origin(server, live_shop, host):
    headers = {"Host": host}
    assert live_shop.send(live_shop.sale_form(), headers).status == 200
    for path in (f"/merchant/{live_shop.login}/", "/control/v1", f"{SOAP}?WSDL"):
        answer = server.send("GET", path, headers=headers)
        assert (answer.status, "http:///" in answer.text) == (200, False)
    from_a_sandbox = headers | {"Origin": "null"}
    assert server.send("GET", "/control/v1/merchants", headers=from_a_sandbox).status == 403


def test_a_name_with_an_underscore_is_a_host_like_any_other(new_site):
    site, own = new_site(allowed_hosts=frozenset({"tender_box"})), "http://tender_box:8295"
    headers = {"Host": "tender_box:8295"}
    assert own + SOAP in site.send("GET", f"{SOAP}?WSDL", headers=headers).text
    assert site.send("GET", "/merchant", headers=headers).headers["Location"] == f"{own}/merchant/"
    for origin, status in ((own, 200), ("null", 403), ("http://shop.test", 403)):
        answer = site.send("GET", "/control/v1/merchants", headers=headers | {"Origin": origin})
        assert answer.status == status
