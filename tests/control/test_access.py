from ipaddress import ip_network

import pytest

from tests.support.shop import InProcess

REMOTE = "203.0.113.9"


def status(site, peer="127.0.0.1", path="/merchants", **headers):
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    return InProcess(site.app, peer).call("GET", path, headers=headers).status


@pytest.mark.parametrize("peer", ["127.0.0.1", "::1", "::ffff:127.0.0.1"])
@pytest.mark.parametrize(
    "host", ["localhost:8295", "127.0.0.1", "[::1]:80", "Secure.Authorize.Net"]
)
def test_local_callers_need_no_token(site, peer, host):
    assert status(site, peer, Host=host) == 200


@pytest.mark.parametrize(
    ("peer", "headers", "advice"),
    [
        (REMOTE, {}, f"--trust-network {REMOTE}"),
        ("127.0.0.1", {"Host": "localhost.evil.test"}, "--allow-host localhost.evil.test"),
        ("127.0.0.1", {"X-Forwarded-For": "127.0.0.1"}, "--admin-token"),
        ("127.0.0.1", {"Forwarded": "for=127.0.0.1"}, "--admin-token"),
    ],
)
def test_other_callers_are_told_which_flag_would_help(site, peer, headers, advice):
    answer = InProcess(site.app, peer).call("GET", "/merchants", headers=headers)
    assert answer.status == 403
    assert advice in answer.json["detail"]


def test_the_flags_widen_who_is_local(new_site):
    site = new_site(
        trusted_networks=(ip_network("203.0.113.0/24"),), allowed_hosts=frozenset({"tenderbox"})
    )
    assert status(site, REMOTE, Host="tenderbox:8295") == 200
    assert status(site, "198.51.100.1", Host="tenderbox:8295") == 403


@pytest.mark.parametrize("peer", ["127.0.0.1", REMOTE])
def test_once_a_token_is_set_everyone_needs_it_except_for_health(new_site, peer):
    site = new_site(admin_token="secret")
    assert status(site, peer) == status(site, peer, Authorization="Bearer wröng") == 401
    assert status(site, peer, Authorization="bearer secret") == 200
    assert status(site, peer, "/health") == 200


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ({"Origin": "http://localhost:3000"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec_Fetch_Site": "same-site"}, 403),
        ({"Origin": "http://localhost", "Sec_Fetch_Site": "same-origin"}, 200),
    ],
)
def test_pages_from_other_origins_are_refused(site, headers, expected):
    assert status(site, **headers) == expected
