"""A payment from a profile beside an XML sale, and 1,000 stored profiles beside 100,000."""

import contextlib
import itertools
import sqlite3
import statistics

from tests.benchmarks.load import seconds_of, serving
from tests.support.api_shop import API, card
from tests.support.profile_shop import BILL_TO, ProfileShop, Stored, paying_with

SIZES = (1_000, 100_000)
REPEATS = 300
FIRST_CUSTOMER, FIRST_PAYMENT = 900_000_001, 800_000_001
# What differs from one copy of a real profile to the next, by its number `n`.
VARIED = {
    "customer_profiles": {
        "public_id": f"{FIRST_CUSTOMER} + n",
        "duplicate_key": "lower(hex(randomblob(32)))",
        "cust_id_key": "'old' || n",
    },
    "payment_profiles": {
        "public_id": f"{FIRST_PAYMENT} + n",
        "customer_id": f"{FIRST_CUSTOMER} + n",
        "last_four": "printf('%04d', n % 10)",
        "last_name_key": "'name' || n",
    },
}


def copy_the_first_profile(path, count):
    with contextlib.closing(sqlite3.connect(path)) as database, database:
        for table, varied in VARIED.items():
            columns = [row[1] for row in database.execute(f"PRAGMA table_info({table})")][1:]
            database.execute(
                f"WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers "
                f"WHERE n < {count}) INSERT INTO {table} ({', '.join(columns)}) "
                f"SELECT {', '.join(varied.get(name, name) for name in columns)} "
                f"FROM numbers, (SELECT * FROM {table} LIMIT 1)"
            )


def actions(api, size):
    """Each is a function of a number. Only the request is timed, and not reading its reply."""
    site = api.shop.site

    def post(call, expect=b"<resultCode>Ok<", **content):
        assert expect in site.send("POST", API, api.text(call, **content).encode()).data

    def stored(n):
        return Stored(FIRST_CUSTOMER + n * 7919 % size, FIRST_PAYMENT + n * 7919 % size)

    def sale(n, **paid_by):
        order = {"transactionType": "authCaptureTransaction", "amount": "19.99", **paid_by}
        order["order"] = {"invoiceNumber": f"{next(iter(paid_by))}{n}"}
        order |= {"billTo": BILL_TO} if "payment" in paid_by else {}
        post("createTransaction", b"<responseCode>1<", transactionRequest=order)

    def by_create_transaction(n):
        paying = {"paymentProfileId": stored(n).payment}
        sale(n, profile={"customerProfileId": stored(n).customer, "paymentProfile": paying})

    def charge(n):
        order = {"amount": "19.99", **stored(n).ids, "order": {"invoiceNumber": n}}
        post("createCustomerProfileTransaction", transaction={"profileTransAuthCapture": order})

    def search(text):
        page = site.send("GET", f"/merchant/{api.shop.login}/profiles?search={text}")
        assert "Profile ID" in page.text

    return {
        "XML sale": lambda n: sale(n, payment=card()),
        "charge": charge,
        "charge by createTransaction": by_create_transaction,
        "create": lambda n: post(
            "createCustomerProfile", profile={"email": n, "paymentProfiles": paying_with()}
        ),
        "get": lambda n: post("getCustomerProfile", customerProfileId=stored(n).customer),
        "search by customer ID": lambda n: search(f"old{n + 1}"),
        "search by last four": lambda n: search(f"{n % 10:04}"),
    }


def measure(folder):
    with contextlib.ExitStack() as stack:
        by_size = {}
        for size in SIZES:
            server = stack.enter_context(serving(folder / str(size)))
            api = ProfileShop(server.new_shop())
            api.store()
            copy_the_first_profile(server.instance / "tenderbox.db", size - 1)
            by_size[size] = actions(api, size)
        times = {(name, size): [] for name in by_size[SIZES[0]] for size in SIZES}
        for n, (name, size) in itertools.product(range(REPEATS), times):
            times[name, size].append(seconds_of(by_size[size][name], n))
    ms = {key: statistics.median(each) * 1000 for key, each in times.items()}
    print(f"{'Median ms':<30}{SIZES[0]:>9,}{SIZES[1]:>9,}{'ratio':>9}{'to a sale':>11}")
    for name in by_size[SIZES[0]]:
        few, many = (ms[name, size] for size in SIZES)
        to_sale = few / ms["XML sale", SIZES[0]]
        print(f"{name:<30}{few:>9.2f}{many:>9.2f}{many / few:>9.2f}{to_sale:>11.2f}")
