"""Real programs with the vendor's URL built in. Run them only in `tests/vendor_hosts`."""

import shutil
import subprocess
import sys
from functools import cache

from tests.support.needs import need
from tests.support.processes import ROOT
from tests.support.shop import TRANSACT

SHOPS = ROOT / "tests" / "vendor_hosts" / "shops"
URL = f"https://secure2.authorize.net{TRANSACT}"
OLD_SHOP = ["--login", "oldShop", "--transaction-key", "MadeUpKey1234567"]
OLD_SHOPS_SALE = (
    "x_login=oldShop&x_tran_key=MadeUpKey1234567&x_amount=100.00&x_exp_date=1235"
    "&x_card_num=4000000000063000&x_allow_partial_auth=true"
)
# Each takes a form as its last argument. The first item is the system package that it needs.
PROGRAMS = {
    "curl": ["curl", "curl", "--silent", "--show-error", URL, "--data"],
    "curl without TLS": ["curl", "curl", "--silent", URL.replace("https", "http"), "--data"],
    "PHP": ["php-curl", "php", SHOPS / "shop.php"],
    "urllib": ["python3", sys.executable, SHOPS / "shop.py", "urllib"],
    "Requests": ["python3", sys.executable, SHOPS / "shop.py", "requests"],
    "Node": ["npm", "node", SHOPS / "shop.js"],
    "Java's URLConnection": ["default-jdk", "java", SHOPS / "Shop.java", "URLConnection"],
    "Java's HttpClient": ["default-jdk", "java", SHOPS / "Shop.java", "HttpClient"],
    "Ruby": ["ruby", "ruby", SHOPS / "shop.rb"],
    "Perl": ["liblwp-protocol-https-perl", "perl", SHOPS / "shop.pl"],
}
# Commands that fail without a package, where finding the program is not enough.
PROBES = {
    "php-curl": ["php", "--ri", "curl"],
    "npm": ["npm", "--version"],
    "default-jdk": ["javac", "-version"],
    "liblwp-protocol-https-perl": ["perl", "-MLWP::Protocol::https", "-e1"],
}


def program(name):
    package, *command = PROGRAMS[name]
    need(works(*PROBES.get(package, [command[0], "--version"])), package)
    return command


@cache
def works(*probe):
    return shutil.which(probe[0]) and subprocess.run(probe, capture_output=True).returncode == 0


def output_of(command, env, **options):
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=60, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout
