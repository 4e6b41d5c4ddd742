import re

import pytest

from tests.support.console import Console

REMOTE = "203.0.113.9"


def example_path(rule, login):
    """Fill in a rule's variables: the login, the first choice of an `any`, and otherwise 1."""
    path = re.sub(r"<any\('?([\w-]+)[^>]*>", r"\1", rule.rule.replace("<login>", login))
    return re.sub(r"<\w+>", "1", path)


def test_no_form_is_accepted_without_its_csrf_token(site, console):
    console.open("")
    paths = {
        example_path(rule, console.login)
        for rule in site.app.url_map.iter_rules()
        if rule.rule.startswith("/merchant/") and "POST" in rule.methods
    }
    of_merchant = ("reset", "transactions/1/capture", "gift-cards", "wallets")
    assert paths > {"/merchant/-/sign-in", *(f"/merchant/{console.login}/{p}" for p in of_merchant)}
    for path in paths:
        page = console.open(path, method="POST")
        assert (path, page.status, "has expired" in page.content) == (path, 400, True)


def test_the_cookie_has_a_name_of_its_own_and_stays_with_the_console(site, shop):
    answer = site.send("GET", f"/merchant/{shop.login}/", headers={"Host": "localhost:8295"})
    name, *attributes = answer.headers["Set-Cookie"].split("; ")
    assert name.startswith("tenderbox_console_8295=")
    assert set(attributes) == {"HttpOnly", "Path=/merchant", "SameSite=Lax"}
    assert "Set-Cookie" not in shop.send(shop.sale_form()).headers


def test_without_a_token_a_remote_caller_is_told_which_flag_would_help(site):
    page = Console(site, "demoLogin01", REMOTE).open("")
    assert (page.status, "--trust-network" in page.content, "DemoTranKey" in page.html) == (
        403,
        True,
        False,
    )


@pytest.mark.parametrize("peer", ["127.0.0.1", REMOTE])
def test_with_a_token_everyone_signs_in_and_lands_where_they_were_going(new_site, peer):
    console = Console(new_site(admin_token="secret"), "demoLogin01", peer)
    page = console.open("journal?verdict=held").press("Sign in", token="wrong")
    assert page.text("token-error") == "That is not this server's admin token."
    page = page.press("Sign in", token=" secret ")
    assert page.url == "/merchant/demoLogin01/journal?verdict=held"
    page.press("Sign out")
    assert console.open("download.csv").buttons == ["Sign in"]
    assert (
        console.open("", headers={"Authorization": "Bearer secret"}).url == "/merchant/demoLogin01/"
    )


def test_signing_in_never_leads_to_another_site(new_site):
    page = Console(new_site(admin_token="secret")).open(
        "/merchant/-/sign-in?next=//elsewhere.test/"
    )
    assert page.press("Sign in", token="secret").url == "/merchant/demoLogin01/"


@pytest.mark.parametrize(("token", "still_in"), [("secret", True), ("changed", False)])
def test_a_session_outlasts_a_restart_but_not_a_new_token(new_site, token, still_in):
    console = Console(new_site(admin_token="secret"), "demoLogin01")
    console.open("").press("Sign in", token="secret")
    console.client.application = new_site(admin_token=token).app
    assert (
        "Sign out" in console.open("").buttons and "Sign in" not in console.open("").buttons
    ) is still_in


def test_a_copy_of_the_cookie_ends_with_sign_out_on_every_server_and_others_stay_in(new_site):
    site = new_site(admin_token="secret")
    leaving, staying = (Console(site, "demoLogin01") for _ in range(2))
    for console in (leaving, staying):
        console.open("").press("Sign in", token="secret")
    copy = Console(new_site(admin_token="secret"), "demoLogin01")
    cookie = leaving.client.get_cookie("tenderbox_console", path="/merchant")
    copy.client.set_cookie(cookie.key, cookie.value, path=cookie.path)
    assert "Sign out" in copy.open("").buttons
    leaving.open("").press("Sign out").press("Sign in", token="secret")
    assert "Sign in" in copy.open("").buttons
    assert all("Sign out" in each.open("").buttons for each in (leaving, staying))
