"""Silent Post and captured e-mail."""

import threading
from datetime import timedelta

import pytest

from gateway.services.worker import MerchantQueues
from tests.support.processes import serving, wait_until
from tests.support.receiver import Receiver, has_valid_hashes
from tests.support.shopper import direct_post, hosted_form


@pytest.fixture
def listening_shop(site, receiver):
    return site.new_shop(silent_post_url=receiver.url)


def silent_posts(shop):
    """Oldest first, once all have ended."""

    def ended():
        posts = [each for each in shop.items("/deliveries") if each["kind"] == "silent_post"]
        return all(each["status"] in ("delivered", "failed") for each in posts) and [posts[::-1]]

    return wait_until(ended, "the Silent Posts")[0]


def test_every_result_that_changed_something_is_posted_in_order(listening_shop, receiver):
    shop = listening_shop
    first = shop.authorize(extra=[("cart", "7"), ("secret", "ours"), ("account_number", "5")])
    shop.capture(first.id)
    shop.settle()
    shop.void(shop.refund(first.id, "1").id)
    shop.sale(zip="46282")
    shop.open_group()
    assert len(silent_posts(shop)) == 6
    posted = [each.fields for each in receiver.requests]
    assert [(each["x_type"], each["x_response_code"]) for each in posted] == [
        ("auth_only", "1"),
        ("prior_auth_capture", "1"),
        ("credit", "1"),
        ("void", "1"),
        ("auth_capture", "2"),
        ("auth_capture", "4"),
    ]
    assert receiver.requests[0].pairs[43:] == [
        ("cart", "7"),
        ("secret", "ours"),
        ("account_number", "5"),
    ]
    assert (posted[1]["x_auth_code"], posted[1]["x_avs_code"]) == (first[5], "P")
    assert all(has_valid_hashes(each, shop.account) for each in posted)


def test_errors_test_mode_and_repeats_are_not_posted(listening_shop):
    shop = listening_shop
    shop.capture(shop.sale().id)
    shop.sale("?")
    shop.sale(test_request="TRUE")
    assert len(silent_posts(shop)) == 1


def test_a_browser_payment_is_posted_only_when_it_is_not_relayed(listening_shop, relay):
    shop = listening_shop
    hosted_form(shop, **relay).pay(x_zip="46282").pay(x_zip="")
    direct_post(shop, **relay)
    assert silent_posts(shop) == []
    hosted_form(shop).pay()
    shop.sale(**relay)
    assert len(silent_posts(shop)) == 2


def test_a_slow_endpoint_delays_neither_the_reply_nor_another_merchant(
    site, listening_shop, receiver
):
    go_on = threading.Event()
    receiver.behave = lambda handler: go_on.wait(30) and handler.answer()
    assert listening_shop.sale().code == "1/1"
    with Receiver() as other_receiver:
        other = site.new_shop(silent_post_url=other_receiver.url)
        other.sale()
        assert silent_posts(other)[0]["status"] == "delivered"
    assert listening_shop.last_delivery()["status"] == "sending"
    go_on.set()


@pytest.mark.parametrize("status", [500, 302])
def test_it_is_sent_once_whatever_the_answer_and_again_on_request(listening_shop, receiver, status):
    receiver.behave = lambda handler: handler.answer(b"No", status, Location="/elsewhere")
    listening_shop.sale()
    (post,) = silent_posts(listening_shop)
    assert (post["failure"], len(receiver.requests)) == (
        f"the answer had status {status}, not 200",
        1,
    )
    listening_shop.control("POST", f"/deliveries/{post['id']}/resend")
    assert [each.body.decode() for each in receiver.requests] == [post["body"]] * 2


def test_a_queued_post_survives_a_restart(new_site, receiver, tmp_path):
    stopped = new_site(background=False)
    stopped.time.now -= timedelta(days=3650)
    shop = stopped.new_shop(silent_post_url=receiver.url)
    trans_id = shop.sale().id
    assert shop.last_delivery()["status"] == "queued"
    with serving(tmp_path, database=stopped.gateway.config.database) as shop.site:
        assert silent_posts(shop)[0]["status"] == "delivered"
    assert receiver.last.fields["x_trans_id"] == trans_id


def test_a_clean_stop_sees_the_post_under_way_through(receiver, tmp_path):
    with serving(tmp_path) as server:
        receiver.behave = lambda handler: (
            wait_until(lambda: not server.is_up(), "the stop") and handler.answer()
        )
        shop = server.new_shop(silent_post_url=receiver.url)
        shop.sale()
        wait_until(lambda: receiver.requests, "the Silent Post")
    with serving(tmp_path) as shop.site:
        assert shop.last_delivery()["status"] == "delivered"


def test_a_post_is_claimed_again_only_when_its_lease_has_run_out(new_site, receiver):
    site = new_site(background=False)
    shop, queues = site.new_shop(silent_post_url=receiver.url), MerchantQueues(site.gateway)
    shop.sale()
    shop.sale()
    first, while_leased = (queues.claim(shop.login) for _ in range(2))
    site.time.now += timedelta(seconds=7)
    assert (while_leased, queues.claim(shop.login).post) == (None, first.post)


def test_a_relay_that_a_crash_cut_short_is_marked_failed_and_not_sent(new_site, relay, monkeypatch):
    site = new_site(background=False)
    shop = site.new_shop()
    monkeypatch.setattr("gateway.services.relays.send", lambda _: 1 / 0)
    shop.sale(**relay)
    site.time.now += timedelta(seconds=15)
    assert MerchantQueues(site.gateway).claim(shop.login) is None
    assert shop.last_delivery()["failure"] == "the server stopped before an answer came"


@pytest.mark.parametrize(
    ("setting", "fields", "sent"),
    [
        (False, {}, False),
        (False, {"email_customer": "TRUE"}, True),
        (True, {}, True),
        (True, {"email_customer": "FALSE"}, False),
        (True, {"email": "not an address"}, False),
        (True, {"zip": "46282"}, False),
    ],
)
def test_the_customer_is_mailed_after_a_success_if_that_is_on(site, setting, fields, sent):
    shop = site.new_shop(email_customer=setting)
    shop.sale(**{"email": "ada@example.com"} | fields)
    assert [mail["to"] for mail in shop.items("/emails")] == ["ada@example.com"] * sent


def test_the_receipt_has_the_order_and_the_merchants_copy_has_more(site):
    shop = site.new_shop(email_customer=True, email_merchant=True, email_footer="See\nyou")
    extra = [
        ("x_rename", "x_cust_id,Member"),
        ("x_line_item", "t<|>Tea<|><|>1<|>2<|>N"),
        ("cart", "7"),
    ]
    order = {"email": "a@b.test", "merchant_email": "c@d.test", "cust_id": b"Zo\xeb"}
    reply = shop.sale(header_email_receipt="Hello", extra=extra, **order)
    copy, merchants, customers = shop.items("/emails")
    assert (copy["to"], merchants["subject"]) == ("c@d.test", "Merchant Email Receipt")
    lines = customers["body"].splitlines()
    assert (lines[0], lines[2], lines[-1]) == (
        "Hello",
        "========= GENERAL INFORMATION =========",
        "See you",
    )
    assert {"Member : Zoë", f"Transaction ID : {reply.id}", "Amount : 10.00 (USD)"} <= set(lines)
    for extra_line in ("cart : 7", "Tea"):
        assert (extra_line in merchants["body"], extra_line in customers["body"]) == (True, False)


def test_mail_in_test_mode_says_so(shop):
    shop.sale(email="a@b.test", email_customer="Y", test_request="Y")
    assert shop.items("/emails")[0]["body"].startswith("************* TEST MODE *************\n")
