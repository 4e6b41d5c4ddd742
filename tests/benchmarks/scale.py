"""Two servers side by side, with 10,000 stored transactions and with 1,000,000."""

import contextlib
import sqlite3
import statistics

from tests.benchmarks.load import seconds_of, serving
from tests.benchmarks.memory import memory_mb, peak_mb
from tests.benchmarks.sales import CUSTOMER
from tests.support.api_shop import ApiShop
from tests.support.gift_shop import GiftShop
from tests.support.wallet_shop import WalletShop

SIZES = (10_000, 1_000_000)
RECENT = 60  # Of each kind, which is more than a page.
REPEATS = 100
FIRST_ID = 2_200_000_001
# What differs from one copy of a real sale to the next, by its number `n`.
VARIED = {
    "requested": "n % 9700 + 100",
    "authorized": "n % 9700 + 100",
    "captured": "n % 9700 + 100",
    "last_four": "printf('%04d', n * 7 % 100)",
    "duplicate_key": "lower(hex(randomblob(16)))",
    "invoice_num": "'old' || n",
    "last_name": "'name' || (n % 10)",
}
PAGES = {
    "home": "",
    "unsettled": "unsettled",
    "transactions": "transactions",
    "a late page": f"transactions?before={FIRST_ID + 200}",
    "one transaction": f"transactions/{FIRST_ID + 5}",
    "by invoice": "transactions?invoice_num=old7",
    "by last four": "transactions?last_four=0014",
    "by name and status": "transactions?last_name=name3&status=settled",
    "by settlement date": "transactions?settled_from=2030-01-15&settled_to=2030-01-15",
    "no such name": "transactions?last_name=nobody",
    "no such card type": "transactions?paid_by=jcb",
    **{name: name for name in ("split-tenders", "review", "batches", "journal")},
    **{name: name for name in ("gift-card-transactions", "wallet-payments")},
}


def copy_the_first_sale(path, count):
    """In SQL, because a million real requests would take a quarter of an hour."""
    with contextlib.closing(sqlite3.connect(path)) as database, database:
        columns = [row[1] for row in database.execute("PRAGMA table_info(payments)")][1:]
        database.execute("PRAGMA cache_size = -500000")
        database.execute(
            f"WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers "
            f"WHERE n < {count}) INSERT INTO payments ({', '.join(columns)}) "
            f"SELECT {', '.join(VARIED.get(name, name) for name in columns)} "
            f"FROM numbers, (SELECT * FROM payments WHERE id = {FIRST_ID})"
        )


def settle_all(shop):
    path = f"/control/v1/merchants/{shop.login}/settle"
    assert shop.site.pool.request("POST", shop.site.url + path, timeout=3600).status == 200


def export_all(shop, size):
    url = f"{shop.site.url}/merchant/{shop.login}/download.csv"
    reply = shop.site.pool.request("GET", url, preload_content=False)
    assert sum(chunk.count(b"\n") for chunk in reply.stream()) == size + 1


def add_recent_activity(shop):
    gifts, wallet = GiftShop(shop), WalletShop(shop)
    cards = wallet.card(), wallet.card()
    for _ in range(RECENT):
        shop.open_group()
        gifts.pay(900, gifts.gift(100))
        wallet.pay(*cards)
    shop.uncaptured = [shop.authorize().id for _ in range(REPEATS)]


def expect(answer, wanted):
    assert answer == wanted, answer


def actions():
    page = {"paging": {"limit": 50, "offset": 1}}

    def api(call, **content):
        return lambda shop: expect(ApiShop(shop).call(call, **content).code, "I00001")

    def get(path):
        return lambda shop: expect(shop.site.send("GET", path.format(shop.login)).status, 200)

    return {
        "Sale": lambda shop: expect(shop.sale(**CUSTOMER).code, "1/1"),
        "Capture": lambda shop: expect(shop.capture(shop.uncaptured.pop()).code, "1/1"),
        "XML look-up": api("getTransactionDetails", transId=FIRST_ID + 5),
        "XML unsettled list": api("getUnsettledTransactionList", **page),
        "XML batch's list": api("getTransactionList", batchId=1_000_001, **page),
        "XML batch list": api("getSettledBatchList", includeStatistics=True),
        "Control transactions": get("/control/v1/merchants/{}/transactions"),
        "Gift-card API list": lambda shop: GiftShop(shop).get("/transactions"),
        **{f"Page: {name}": get("/merchant/{}/" + path) for name, path in PAGES.items()},
    }


def row(name, values, digits=1):
    small, large = values
    print(f"{name:<32}{small:>12.{digits}f}{large:>12.{digits}f}{large / small:>8.2f}", flush=True)


def measure(folder):
    print(f"{'':<32}{SIZES[0]:>12,}{SIZES[1]:>12,}{'ratio':>8}")
    with contextlib.ExitStack() as stack:
        shops = {}
        for size in SIZES:
            server = stack.enter_context(serving(folder / str(size)))
            shops[size] = server.new_shop()
            shops[size].sale(**CUSTOMER)
            copy_the_first_sale(server.instance / "tenderbox.db", size - 1)
        row("Settling, µs each", [seconds_of(settle_all, s) / n * 1e6 for n, s in shops.items()])
        row(
            "Exporting, µs each", [seconds_of(export_all, s, n) / n * 1e6 for n, s in shops.items()]
        )
        for shop in shops.values():
            add_recent_activity(shop)
        for name, action in actions().items():
            turns = [[seconds_of(action, shop) for shop in shops.values()] for _ in range(REPEATS)]
            row(
                f"{name}, ms",
                [statistics.median(each) * 1000 for each in zip(*turns, strict=True)],
                2,
            )
        pids = [shop.site.process.pid for shop in shops.values()]
        row("Memory, MB", [memory_mb(pid) for pid in pids], 0)
        row("The worker's peak, MB", [peak_mb(pid) for pid in pids], 0)
