"""What a browser gets on a payment host, and elsewhere."""

import pytest

from gateway.testing import Server
from tests.support.shopper import Page

BROWSER = {"Sec-Fetch-Site": "same-origin"}
PAYMENT_HOSTS = ["pay.localhost:8295", "PAY.localhost.", "test.authorize.net", "pay.shop.test"]


@pytest.fixture
def site(new_site):
    names = frozenset({"pay.shop.test"})
    return new_site(payment_hosts=names, allowed_hosts=names | {"tenderbox"})


def is_sandboxed(shop, headers):
    return "Content-Security-Policy" in shop.send(shop.sale_form(), headers).headers


def test_only_a_browser_that_says_so_on_a_payment_host_is_spared_the_sandbox(shop):
    for host in PAYMENT_HOSTS:
        assert not is_sandboxed(shop, {"Host": host} | BROWSER)
        assert is_sandboxed(shop, {"Host": host, "Origin": "http://shop.test"})
    for host in ("localhost", "127.0.0.1", "shop.localhost", "tenderbox"):
        assert is_sandboxed(shop, {"Host": host} | BROWSER)


@pytest.mark.parametrize("host", PAYMENT_HOSTS)
def test_on_a_payment_host_browsers_are_refused_and_programs_are_served(site, shop, host):
    paths = [f"/merchant/{shop.login}/", f"/control/v1/merchants/{shop.login}"]
    paths += ["/control/v1/openapi.json"]
    marks = [BROWSER, {"Sec-Fetch-Site": "none"}, {"Origin": f"https://{host}"}]
    for path in paths:
        assert site.send("GET", path, headers={"Host": host}).status == 200
        for mark in marks:
            answer = site.send("GET", path, headers={"Host": host} | mark)
            assert (answer.status, "is a payment host" in answer.text) == (403, True)
            assert shop.account["transaction_key"] not in answer.text
    refusal = site.send("GET", paths[0], headers={"Host": host} | BROWSER)
    assert 'href="http://127.0.0.1:8295/merchant/"' in refusal.text
    assert site.send("GET", "/control/v1/health", headers={"Host": host} | BROWSER).status == 200


def test_the_admin_token_does_not_open_a_payment_host_to_a_browser(new_site):
    site, headers = new_site(admin_token="secret"), {"Host": "pay.localhost"} | BROWSER
    for path in ("/merchant/-/sign-in", "/control/v1/merchants"):
        answer = site.send("GET", path, headers=headers | {"Authorization": "Bearer secret"})
        assert answer.status == 403


@pytest.mark.parametrize(
    ("host", "offered"),
    [("127.0.0.1:8295", "pay.localhost:8295"), ("tenderbox:9000", "pay.shop.test:9000")],
)
def test_home_offers_a_payment_host_for_browser_forms(site, shop, host, offered):
    home = Page(site.send("GET", f"/merchant/{shop.login}/", headers={"Host": host}))
    assert f"http://{offered}/gateway/transact.dll" in home.html.replace("<wbr>", "")


def test_the_client_offers_pay_localhost_for_browser_forms(server):
    offered = Server(server.url).create_merchant().browser_gateway_url
    assert offered == f"http://pay.localhost:{server.port}/gateway/transact.dll"
