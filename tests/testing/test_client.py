import json
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest
from freezegun import freeze_time
from pytest_tenderbox import Server, TenderboxError

from tests.support.api_shop import ApiShop
from tests.support.gift_shop import GiftShop, reviewed
from tests.support.processes import TENDERBOX, clean_environment, free_port, serving, tenderbox
from tests.support.shop import BANK, MORNING, OverHttp, Shop
from tests.support.wallet_shop import CUSTOMER, WalletShop

ECHECK = {f"x_{name}": value for name, value in BANK.items()} | {
    "x_card_num": None,
    "x_exp_date": None,
}


@pytest.fixture
def merchant(server):
    with Server(server.url).create_merchant() as merchant:
        merchant.set_clock(MORNING)
        yield merchant


def test_records_come_back_typed_and_oldest_first(merchant):
    card = merchant.prepaid_card(Decimal("30"), number="4012888818888")
    first = merchant.charge("100", card, x_allow_partial_auth=True, x_company="A|B,C")
    assert (first.response_code, first.amount, first.balance_on_card) == (4, Decimal("30.00"), 0)
    merchant.charge(70, x_split_tender_id=first.split_tender_id)
    group = merchant.split_tender(first.split_tender_id)
    assert group.transactions == merchant.transactions()
    assert [(each.amount, each.created_at.year) for each in group.transactions] == [
        (30, 2030),
        (70, 2030),
    ]
    assert [batch.charge_total for batch in merchant.settle()] == [100]


def test_settings_faults_the_clock_and_reset_are_available(merchant):
    merchant.configure(max_amount=Decimal("5"), avs_reject={"N"})
    assert merchant.settings()["max_amount"] == "5.00"
    kept, removed = (
        merchant.add_fault("delay", seconds=1),
        merchant.add_fault("lose_reply", times=None),
    )
    merchant.remove_fault(removed)
    assert merchant.faults() == [kept]
    merchant.clear_faults()
    start = merchant.set_clock(datetime(2031, 1, 1, tzinfo=UTC))
    assert (merchant.advance_clock(days=1, hours=1) - start) // timedelta(hours=1) == 25
    assert merchant.charge("9").reason_code == 49
    merchant.reset()
    assert (merchant.journal(), merchant.charge("9").approved) == ([], True)


def test_a_held_payment_can_be_reviewed_and_its_mail_read(merchant):
    merchant.configure(mismatch_filter="hold", email_merchant=True)
    held = merchant.charge("9", x_ship_to_zip="1")
    assert merchant.review(held.transaction_id, "approve").status == "captured"
    assert [mail.subject for mail in merchant.emails()] == ["Merchant Email Receipt"]


def test_each_wait_gives_the_next_delivery(merchant):
    merchant.configure(silent_post_url=merchant.receiver.url)
    for name in ("Zoë", "Ada"):
        merchant.charge("1", x_first_name=name)
    assert [merchant.wait_for_delivery().fields["x_first_name"] for _ in range(2)] == ["Zoë", "Ada"]
    assert [merchant.receiver.wait()["x_first_name"] for _ in range(2)] == ["Zoë", "Ada"]
    for wait in (merchant.wait_for_delivery, merchant.receiver.wait):
        with pytest.raises(TimeoutError, match="No further"):
            wait(timeout=0.01)


def test_waiting_for_a_delivery_polls_a_server_that_cannot_wait(receiver):
    pages = [[], [{"id": "1", "status": "sending"}], [{"id": "1", "status": "delivered"}]]

    def answer_as_an_old_server(handler):
        if "/deliveries" not in handler.path:
            keys = ("id", "login", "transaction_key", "signature_key", "md5_secret")
            handler.answer(json.dumps(dict.fromkeys(keys, "old")).encode())
        elif "status=" in handler.path:
            handler.answer(b'{"detail": "status: Unknown name."}', status=422)
        else:
            handler.answer(json.dumps({"items": pages.pop(0), "next": None}).encode())

    receiver.behave = answer_as_an_old_server
    assert Server(receiver.url).merchant("old").wait_for_delivery().status == "delivered"


def test_the_receivers_answer_can_be_changed(merchant):
    relay = {"x_relay_response": True, "x_relay_url": merchant.receiver.url}
    merchant.receiver.answer = "Merci"
    assert merchant.charge("1", **relay).text == "Merci"
    merchant.receiver.status = 500
    with pytest.raises(ValueError, match="not a delimited reply"):
        _ = merchant.charge("2", **relay).approved


def test_a_refusal_is_an_error_with_the_servers_own_words(server, merchant):
    with pytest.raises(TenderboxError, match="Did you mean test_mode") as refusal:
        merchant.configure(testmode=True)
    assert refusal.value.status == 422
    with pytest.raises(TenderboxError, match="no split tender"):
        merchant.split_tender("")
    merchant.transact(x_login="misspelt")
    assert "misspelt" in Server(server.url).unknown_requests()[-1].explanation


def test_the_client_needs_nothing_but_the_standard_library(server):
    script = f"""if True:
        import sys
        sys.modules.update(dict.fromkeys(["pytest", "gateway", "relay", "flask", "urllib3"]))
        from pytest_tenderbox import Server
        print(Server("{server.url}").create_merchant().charge("1").approved)
    """
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).stdout == b"True\n"


def test_a_ci_script_can_wait_advance_settle_and_reset(tmp_path):
    with serving(tmp_path, "--admin-token", "secret") as server:
        demo = Server(server.url, "secret").merchant("demoLogin01")
        demo.set_clock(MORNING)
        demo.charge("12.00")

        def run(*arguments):
            done = tenderbox(
                *arguments, TENDERBOX_PORT=str(server.port), TENDERBOX_ADMIN_TOKEN="secret"
            )
            assert (done.returncode, done.stderr) == (0, "")
            return done.stdout

        assert run("wait") == ""
        assert run("settle") == "Batch 1000001: 12.00 charged, 0.00 refunded\n"
        demo.charge("13.00")
        demo.add_fault("fail_batch")
        assert run("settle").startswith("Batch 1000002 failed, so none of this settled: 13.00")
        assert "2030-01-17T06:00" in run("advance", "1d12h")
        assert "2030-02-16T06:00" in run("advance", "30", "days")
        run("reset")
        assert demo.transactions() == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["wait", "--timeout", "0.1", "--url", "NOWHERE"], "Not ready after 0.1 s."),
        (["settle", "--merchant", "nobody"], 'No merchant has the login "nobody"'),
        (["advance", "1 month"], "not a duration"),
        (["reset", "--url", "ftp://127.0.0.1"], "not a server's URL"),
    ],
)
def test_a_command_that_fails_says_why_without_a_traceback(server, arguments, message):
    arguments = [each.replace("NOWHERE", f"127.0.0.1:{free_port()}") for each in arguments]
    done = tenderbox(*arguments, TENDERBOX_URL=server.url)
    assert (done.returncode > 0, message in done.stderr, "Traceback" in done.stderr) == (
        True,
        True,
        False,
    )


def test_the_client_issues_gift_cards_decides_reviews_and_receives_webhooks(server):
    with Server(server.url).create_merchant() as merchant:
        gift_shop = GiftShop(Shop(server, {"login": merchant.login}))
        gift_shop.subscribe(merchant.receiver.url)
        card = merchant.gift_card("40.00", pin="2468", currency="AUD")
        gift = {"number": card.number, "pin": card.pin, "amount": 1500}
        held = gift_shop.pay(5000, gift, **reviewed())

        order = merchant.review_gift_card_transaction(held["id"], "accept")
        assert (order.outcome, order.taken, merchant.balance(card)) == ("paid", 50, 25)
        assert merchant.gift_card_transactions() == [order]
        assert merchant.receiver.wait()["name"] == merchant.wait_for_delivery().fields["name"]
        assert "X-Gr4vy-Webhook-Signatures" in merchant.receiver.requests[0].headers


def test_the_client_fills_a_wallet_and_causes_bank_events(server, merchant):
    wallet = WalletShop(Shop(server, {"login": merchant.login, "id": merchant.id}))
    card = merchant.wallet_method(CUSTOMER, behaviour="decline", balance="70")
    bank = merchant.wallet_method(CUSTOMER, "BANK_ACCOUNT")
    merchant.change_wallet_method(card, behaviour="approve")
    wallet.submit(card.raw, bank.raw)

    [sent] = merchant.wallet_payments()
    assert (sent.status, merchant.wallet_methods()[0].balance) == ("ACCEPTED", 5)
    failed = merchant.wallet_event(sent.allocations[1].id, "return")
    assert (failed.taken, [each.error for each in failed.allocations]) == (
        0,
        [None, "insufficient_funds"],
    )
    assert merchant.wallet_url == f"{server.url}/ccg/v2"


def test_waits_end_and_times_are_read_while_a_test_has_frozen_the_clocks(server):
    merchant = Server(server.url).create_merchant()
    merchant.charge("1.00")
    # Scanning that SDK would import its lazy modules, which would keep the frozen class for good.
    with freeze_time("2020-01-01", ignore=["gr4vy"]), merchant:
        with pytest.raises(TimeoutError):
            merchant.wait_for_delivery(0.05)
        with pytest.raises(TimeoutError):
            merchant.receiver.wait(0.05)
        with pytest.raises(TenderboxError, match="Not ready"):
            Server(f"http://127.0.0.1:{free_port()}").wait_until_ready(0.05)
        assert merchant.transactions()[0].created_at.year > 2020


def test_a_nonce_takes_one_line_and_a_webhook_another(merchant):
    webhook = merchant.create_webhook(name="Till")
    assert (merchant.webhooks(), merchant.ping(webhook).status) == ([webhook], "delivered")
    merchant.receiver.wait()
    prepaid = merchant.prepaid_card("30.00")
    account = {"login": merchant.login, "transaction_key": merchant.transaction_key}
    api = ApiShop(Shop(OverHttp(merchant.url), account))
    paid = api.sale(payment={"opaqueData": merchant.nonce(prepaid, card_code="900")})
    assert (paid.response["cvvResultCode"], merchant.balance(prepaid)) == ("M", 20)
    assert merchant.receiver.wait()["payload"]["id"] == paid.id


def test_a_payment_is_followed_up_by_its_reply_or_its_id(merchant):
    held, unwanted = merchant.authorize("50"), merchant.charge("7")
    assert (
        merchant.capture(held, "40").amount,
        merchant.void(unwanted.transaction_id).approved,
    ) == (40, True)
    early = merchant.refund(held)
    assert (early.reason_code, merchant.refund(unwanted).reason_code) == (54, 54)
    assert "has not settled yet" in early.explanation
    merchant.settle()
    assert [merchant.refund(held, "15").amount, merchant.refund(held).amount] == [15, 25]
    with pytest.raises(ValueError, match="nothing left to refund"):
        merchant.refund(held)


@pytest.mark.parametrize("name", ["split_tender_id", "transaction_id", None])
def test_a_split_tender_is_released_by_a_reply_or_either_id(merchant, name):
    first = merchant.charge("100", merchant.prepaid_card("30"), x_allow_partial_auth=True)
    assert merchant.release(getattr(first, name) if name else first).amount == 30
    assert merchant.void(first.split_tender_id).approved
    assert merchant.split_tender(first.split_tender_id).status == "voided"


def test_a_reply_to_a_wrong_login_is_explained_too(merchant):
    assert (
        'no merchant has the login "nobody"' in merchant.charge("1", x_login="nobody").explanation
    )


def test_commands_act_on_the_only_configured_merchant(tmp_path):
    (tmp_path / "shop.toml").write_text('[[merchants]]\nlogin = "onlyShop"\n')
    with serving(tmp_path, "--config", "shop.toml") as server:

        def output(*arguments):
            done = tenderbox(*arguments, TENDERBOX_URL=server.url)
            assert done.returncode == 0, done.stderr
            return done.stdout

        merchant = Server(server.url).merchant("onlyShop")
        assert merchant.charge("31", output("card", "30.00").strip()).reason_code == 2
        assert "has only 30.00" in output("journal")
        assert [each["reason_code"] for each in json.loads(output("journal", "--json"))] == [2]
        assert json.loads(output("card", "5", "--json"))["balance"] == "5.00"
        listed = json.loads(output("merchants", "--json"))
        assert [each["login"] for each in listed] == ["demoLogin01", "onlyShop"]
        assert merchant.transaction_key not in output("merchants")
        assert "--follow" in output("journal", "-h")
        command = [*TENDERBOX, "journal", "--follow", "--json", "--url", server.url]
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=clean_environment()) as follower:
            try:
                follower.stdout.readline()
                merchant.charge("2")
                assert json.loads(follower.stdout.readline())["verdict"] == "approved"
            finally:
                follower.terminate()
    assert "Merchant onlyShop is ready" in server.output


def test_a_client_goes_on_after_a_cut_reply_and_after_a_restart(tmp_path):
    port = free_port()
    with serving(tmp_path, port=port) as server:
        merchant = Server(server.url).create_merchant()
        merchant.add_fault("cut_reply")
        with pytest.raises(TenderboxError, match="No whole answer"):
            merchant.charge("1")
        assert merchant.charge("2").approved
    with serving(tmp_path, port=port):
        assert [each.amount for each in merchant.transactions()] == [1, 2]


def test_a_client_that_has_been_used_can_be_shared_by_threads_and_pickled(merchant):
    with ThreadPoolExecutor(4) as threads:
        amounts = [each.amount for each in threads.map(merchant.charge, range(1, 21))]
    assert amounts == [*range(1, 21)]
    assert len(pickle.loads(pickle.dumps(merchant)).transactions()) == 20


@pytest.mark.parametrize(
    "fields", [{}, {"x_version": "3.0"}, ECHECK], ids=["card", "3.0", "eCheck"]
)
def test_a_reply_is_enough_for_a_refund(merchant, fields):
    paid = merchant.charge("10", **fields)
    merchant.advance_clock(days=10)
    assert merchant.refund(paid, "4").approved
