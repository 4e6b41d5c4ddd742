"""A form that is sent twice acts once."""

from concurrent.futures import ThreadPoolExecutor
from copy import copy
from threading import Event

import pytest

from tests.support.console import Console
from tests.support.shop import VISA

SENT_AGAIN = "The form was sent again"


def test_a_repeat_gets_the_first_answer_and_its_message(shop, console):
    form = console.open("settings/api-credentials-keys")
    first, again = (form.press("New Transaction Key") for _ in range(2))
    assert again.text("transaction_key") == first.text("transaction_key")
    assert (SENT_AGAIN in first.content, SENT_AGAIN in again.content) == (False, True)
    assert again.content.count("There is a new transaction key") == 1
    assert shop.sale().code == "1/1"  # The shop's key is still the old one, and not the one before.


def test_a_new_page_or_other_inputs_are_no_repeat(shop, console):
    form = console.open("faults")
    form.press("Add fault")
    form.press("Add fault", reason_code="2")
    console.open("faults").press("Add fault")
    assert [each["reason_code"] for each in shop.items("/faults")] == [19, 2, 19]


def test_a_repeated_decline_shows_the_decline_and_asks_the_issuer_once(shop, console):
    form = console.open("terminal")
    typed = {"x_amount": "5", "x_card_num": VISA, "x_exp_date": "1235", "x_zip": "46282"}
    first, again = (form.press("Submit", **typed) for _ in range(2))
    assert (again.status, again.html, "declined" in again.content) == (422, first.html, True)
    assert len(shop.items("/journal")) == 1


def test_a_repeated_reset_spares_what_came_after_it(shop, console):
    form = console.open("settings")
    form.press("Reset")
    shop.sale()
    form.press("Reset")
    assert len(shop.items("/transactions")) == 1


def test_a_repeated_delete_is_no_error(console):
    form = console.open("settings")
    assert ["was deleted" in form.press("Delete").content for _ in range(2)] == [True, True]


@pytest.mark.parametrize("is_overdue", [False, True])
def test_a_repeat_on_another_server_waits_a_minute_for_the_first_answer(
    new_site, receiver, is_overdue
):
    shop, other_site = new_site().new_shop(), new_site()
    has_arrived, may_answer = Event(), Event()

    def answer_late(handler):
        has_arrived.set()
        may_answer.wait(30)
        handler.answer()

    receiver.behave = answer_late
    shop.control("POST", "/webhooks", {"url": receiver.url})
    form = Console(shop.site, shop.login).open("webhooks")
    same_form = copy(form)
    same_form.console = Console(other_site, shop.login)
    cookie = form.console.client.get_cookie("tenderbox_console", path="/merchant")
    same_form.console.client.set_cookie(cookie.key, cookie.value, path=cookie.path)
    with ThreadPoolExecutor() as pool:
        first = pool.submit(form.press, "Ping")
        assert has_arrived.wait(30)
        again = pool.submit(same_form.press, "Ping")
        if is_overdue:
            other_site.time.advance(61)
            assert "has no answer yet" in again.result(30).content
        may_answer.set()
    assert (again.result().url == first.result().url) is not is_overdue
    assert len(receiver.requests) == 1


def test_a_submission_is_stored_unreadably_and_only_for_a_day(new_site):
    site = new_site()
    shop = site.new_shop()
    form = Console(site, shop.login).open("faults")
    assert "typed-secret" in form.press("Add fault", times="typed-secret").html
    assert b"typed-secret" not in site.stored()
    form.press("Add fault")
    site.time.advance(25 * 3600)
    form.press("Add fault")
    assert len(shop.items("/faults")) == 2
