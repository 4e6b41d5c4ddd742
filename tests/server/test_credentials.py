"""`--login` and the keys that go with it."""

import pytest

from gateway.errors import StartupError
from gateway.server.banner import banner, short_banner
from tests.support.shop import Shop

KEY = "MadeUpKey1234567"


def old_shop(site):
    return Shop(site, site.control("GET", "/merchants/oldShop"))


def test_a_new_merchant_has_the_given_keys_no_others_and_prepaid_cards(new_site):
    site = new_site(login="oldShop", transaction_key=f" {KEY}\n")
    shop = old_shop(site)
    keys = [shop.account[name] for name in ("transaction_key", "md5_secret", "signature_key")]
    assert keys == [KEY, "", ""]
    assert shop.sale("99", card_num="4000000000063000", allow_partial_auth="true").code == "4/295"
    assert site.send("GET", "/merchant/").headers["Location"] == "/merchant/oldShop/"


def test_a_later_start_changes_only_the_keys_that_it_gives_and_a_reset_keeps_them(
    new_site, tmp_path
):
    file = tmp_path / "shop.toml"
    file.write_text('[[merchants]]\nlogin = "oldShop"\nmd5_secret = "a"\nsettings.era = "2015"')
    old_shop(new_site(config_file=file)).sale()
    shop = old_shop(new_site(login="oldShop", transaction_key=KEY))
    assert len(shop.items("/transactions")) == 1
    account = shop.control("POST", "/reset")
    assert (account["transaction_key"], account["md5_secret"]) == (KEY, "a")
    assert shop.control("GET", "/settings")["era"] == "2015"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"transaction_key": KEY}, "--transaction-key needs --login."),
        ({"login": "old shop"}, "--login: Use 1 to 25 letters"),
        ({"login": "oldShop", "signature_key": "ABC"}, "--signature-key: Use 128 hexadecimal"),
    ],
)
def test_a_wrong_credential_stops_the_start_and_names_its_option(new_site, options, message):
    with pytest.raises(StartupError, match=message):
        new_site(**options)


@pytest.mark.parametrize("message", [banner, short_banner])
@pytest.mark.parametrize(("key", "is_warned"), [(KEY, False), (KEY + "8", True)])
def test_a_key_too_long_for_the_xml_api_is_pointed_out_but_never_printed(
    new_site, message, key, is_warned
):
    text = message(new_site(login="oldShop", transaction_key=key).gateway, show_token=False)
    assert ("oldShop has 17 characters" in text, KEY in text) == (is_warned, False)


def test_a_config_files_long_key_is_pointed_out_too(new_site, tmp_path):
    file = tmp_path / "shop.toml"
    file.write_text(f'[[merchants]]\nlogin = "oldShop"\ntransaction_key = "{KEY}89"')
    assert "has 18 characters" in banner(new_site(config_file=file).gateway, show_token=False)
