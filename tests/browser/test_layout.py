"""Every page is accessible, and fits a laptop and a phone, in Chromium."""

import re
import shutil

import pytest
from playwright.sync_api import expect

from tests.support.accept_shop import AcceptShop
from tests.support.console import crawl, fill_with_activity
from tests.support.environments import node_modules_with
from tests.support.gift_shop import PAYPAL, GiftShop
from tests.support.needs import need
from tests.support.shopper import Page, hosted_form
from tests.support.wallet_shop import WalletShop

LAPTOP, PHONE = {"width": 1280, "height": 800}, {"width": 360, "height": 700}
AXE = "axe.run({preload: false, resultTypes: ['violations']}).then(result => result.violations)"
CUT_OFF = """[...document.querySelectorAll("html, section, .scroll, td code")]
    .filter((each) => each.scrollWidth > each.clientWidth)
    .map((each) => each.outerHTML.slice(0, 80))"""
LONG = {"description": "x" * 255, "first_name": "y" * 50, "invoice_num": "9" * 20}


@pytest.fixture
def faults_of_page(page):
    """Lists the open page's serious accessibility faults, and what is too wide on it."""
    need(shutil.which("npm"), "npm")
    page.add_init_script(path=node_modules_with("axe-core@4.14.1") / "axe-core/axe.min.js")
    page.set_viewport_size(LAPTOP)

    def look():
        serious = [each for each in page.evaluate(AXE) if each["impact"] in ("serious", "critical")]
        found = [(each["id"], each["nodes"][0]["html"]) for each in serious]
        for size in (PHONE, LAPTOP):
            page.set_viewport_size(size)
            found += [(size["width"], element) for element in page.evaluate(CUT_OFF)]
        return [(page.url, page.title(), *each) for each in found]

    return look


@pytest.fixture
def home(server, live_shop):
    return f"{server.url}/merchant/{live_shop.login}/"


def one_page_of_each_kind(server, login):
    """Crawl the links, and keep one URL for each template of a path."""
    pages = crawl(lambda url: Page(server.send("GET", url)), login)
    by_kind = {}
    for url, found in pages.items():
        if found.answer.headers["Content-Type"].startswith("text/html"):
            title = found.all("h1")[0]["text"].split()[:1]
            path = re.sub(r"/[0-9a-f-]*\d[0-9a-f-]*(?=/|$)", "/ID", url.partition("?")[0])
            by_kind.setdefault((path.partition("#")[0], *title * ("/orders/" in url)), url)
    return [*by_kind.values(), "/control/v1"]


def test_no_merchants_page_has_a_serious_accessibility_fault_or_is_too_wide(
    page, server, live_shop, receiver, faults_of_page
):
    fill_with_activity(live_shop, f"{receiver.url}/{'z' * 150}", **LONG)
    urls, faults = one_page_of_each_kind(server, live_shop.login), []
    for url in urls:
        page.goto(server.url + url)
        faults += faults_of_page()
    assert (faults, len(urls) > 60) == ([], True)


def hosted_form_pages(shop):
    shop.configure(allow_partial_auth=True)
    first = hosted_form(shop, **LONG, line_item="t1<|>Tea<|>Green<|>2<|>3.50<|>Y")
    partly_paid = first.pay(shop.card("30.00")["number"])
    yield from (first, partly_paid, partly_paid.pay("1"), partly_paid.pay())
    yield hosted_form(shop).submit(tenderbox_action="cancel")
    voided = hosted_form(shop, cancel_url="http://127.0.0.1/").pay(shop.card("30.00")["number"])
    shop.void(shop.items("/transactions")[0]["id"])
    yield voided.pay()


def accept_pages(shop):
    api = AcceptShop(shop)
    form = api.form({"order": {"description": LONG["description"]}})
    yield from (form, form.pay("1"), form.pay())
    token = api.profile_token(api.store().customer)
    for name in ("manage", "addPayment", "addShipping"):
        yield api.open(token, f"/customer/{name}")


def urls_of_other_shoppers_pages(shop):
    gifts, wallet = GiftShop(shop), WalletShop(shop)
    yield gifts.pay(5000, gifts.gift(1800), payment_method=PAYPAL)["payment_method"]["approval_url"]
    wallet.card(nickname="Everyday")
    wallet.bank()
    yield wallet.session()["hostedUrl"]
    yield f"{shop.site.url}/ccg/checkout/{shop.login}/unknown"
    yield f"{shop.site.url}/v3/acceptMain/acceptMain.html"


def test_no_shoppers_page_has_a_serious_accessibility_fault_or_is_too_wide(
    page, live_shop, faults_of_page
):
    faults, titles = [], set()
    for url in urls_of_other_shoppers_pages(live_shop):
        page.goto(url)
        faults += faults_of_page()
    for posted in (*hosted_form_pages(live_shop), *accept_pages(live_shop)):
        page.goto("about:blank")
        page.set_content(posted.html)
        faults += faults_of_page()
        titles.add(page.title())
    assert (faults, len(titles)) == ([], 7)


def test_the_menu_fits_a_laptop_and_folds_on_a_phone(page, home):
    page.set_viewport_size(LAPTOP)
    page.goto(home)
    expect(page.locator(".menu a").last).to_be_in_viewport(ratio=1)
    page.set_viewport_size(PHONE)
    shown = page.locator(".menu a:visible").all_inner_texts()
    assert shown == ["Home", "Journal", "Settings", "Audit"]
    page.get_by_text("Menu", exact=True).click()
    page.get_by_role("link", name="Faults").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Faults")


def test_the_terminals_submit_bar_never_covers_the_focused_field(page, home):
    page.set_viewport_size(LAPTOP)
    page.goto(home + "terminal")
    page.get_by_label("Amount").focus()
    bar, submit = page.locator(".submit-bar"), page.locator(".submit-bar button:focus")
    while not submit.count():
        field = page.locator(":focus").bounding_box()
        assert field["y"] + field["height"] <= bar.bounding_box()["y"]
        page.keyboard.press("Tab")
