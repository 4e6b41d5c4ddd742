"""Each vendor stands alone: the application runs with any one of them."""

import re
from contextlib import ExitStack

import pytest

from gateway.authorize_net.vendor import AUTHORIZE_NET
from gateway.ccg.vendor import CCG
from gateway.gr4vy.vendor import GR4VY
from tests.support.console import Console, crawl
from tests.support.gift_shop import GiftShop
from tests.support.processes import ROOT
from tests.support.shop import TRANSACT, Shop
from tests.support.sites import open_site
from tests.support.wallet_shop import WalletShop


def pay_by_form(shop):
    first, _ = shop.open_group()
    assert shop.sale("70.00", split_tender_id=first.split_id).code == "1/1"


def pay_by_gift_card(shop):
    gifts = GiftShop(shop)
    assert gifts.pay(900, gifts.issued("20.00", 100))["intent_outcome"] == "succeeded"


def pay_by_wallet(shop):
    wallet = WalletShop(shop)
    assert wallet.pay(wallet.card(), wallet.card())["status"] == "COMPLETED"


VENDORS = {
    "authorize_net": (AUTHORIZE_NET, pay_by_form, TRANSACT, "era"),
    "gr4vy": (GR4VY, pay_by_gift_card, "/gr4vy/transactions", "jwt_check"),
    "ccg": (CCG, pay_by_wallet, "/ccg/v2/payments", "duplicate_id"),
}


@pytest.mark.parametrize("family", VENDORS)
def test_an_application_with_one_vendor_takes_its_payments_and_knows_no_other(tmp_path, family):
    vendor, pay, _, _ = VENDORS[family]
    with ExitStack() as stack:
        shop = open_site(stack, tmp_path, vendors=[vendor]).new_shop()
        pay(shop)
        assert [each["family"] for each in shop.items("/transactions")] == [family] * 2
        pages = crawl(Console(shop.site, shop.login).open, shop.login)
        assert {page.status for page in pages.values()} == {200}
        for name, (_, _, path, setting) in VENDORS.items():
            assert (shop.site.send("POST", path).status != 404) == (name == family)
            assert (setting in shop.control("GET", "/settings")) == (name == family)


def test_an_application_keeps_the_stored_settings_of_a_vendor_that_it_lacks(tmp_path):
    with ExitStack() as stack:
        whole = open_site(stack, tmp_path).new_shop(era="2019")
        alone = Shop(open_site(stack, tmp_path, vendors=[GR4VY]), whole.account)
        alone.configure(jwt_check="off")
        settings = whole.control("GET", "/settings")
    assert (settings["era"], settings["jwt_check"]) == ("2019", "off")


def test_shared_code_names_no_vendor():
    names = re.compile(r"authorize[._ ]?net|gr4vy|wpay|\bccg|silent[ _]post|wallet", re.IGNORECASE)
    exempt = (
        *(f"{top}/{family}/" for top in ("gateway", "templates") for family in VENDORS),
        *("gateway/vendors.py", "gateway/store/migrations/", "gateway/testing/"),
        *("gateway/config/options.py", "gateway/cli/deliveries.py"),  # The commands' options.
        "gateway/check/",  # Like the client, it talks to the APIs from outside.
        "gateway/server/ca_files.py",  # It looks for the vendors' clients by name.
    )
    sources = {
        path.relative_to(ROOT).as_posix(): path.read_text()
        for top in ("gateway", "relay", "templates")
        for path in (ROOT / top).rglob("*")
        if path.suffix in (".py", ".html", ".css", ".js")
    }
    naming = {name for name, source in sources.items() if names.search(source)}
    assert "gateway/vendors.py" in naming
    assert {name for name in naming if not name.startswith(exempt)} == set()
