"""One click in the Merchant Interface does one thing, in Chromium."""

from threading import Event

import pytest
from playwright.sync_api import expect


@pytest.fixture
def home(server, live_shop):
    return f"{server.url}/merchant/{live_shop.login}/"


def middle_of(element):
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_a_double_click_on_a_slow_form_acts_once_without_javascript(
    browser, live_shop, home, receiver
):
    live_shop.control("POST", "/webhooks", {"url": receiver.url})
    may_answer = Event()
    receiver.behave = lambda handler: may_answer.wait(30) and handler.answer()
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(home + "webhooks")
        ping = middle_of(page.get_by_role("button", name="Ping"))
        for _ in range(2):
            with page.expect_request(lambda request: request.method == "POST"):
                page.mouse.click(*ping)
        may_answer.set()
        expect(page.get_by_role("status").first).to_contain_text("The shop answered the ping")
        expect(page.get_by_role("status").last).to_contain_text("sent again")
    assert len(receiver.requests) == 1


def test_the_second_half_of_a_double_click_does_nothing_on_the_next_page(page, live_shop, home):
    page.goto(home + "settings/api-credentials-keys")
    button = page.get_by_role("button", name="New Transaction Key")
    button.click()
    expect(page.get_by_role("status")).to_contain_text("There is a new transaction key")
    page.mouse.move(*middle_of(button))
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    page.get_by_role("link", name="Home").click()
    assert live_shop.sale().code == "1/1"


@pytest.mark.parametrize("is_old_browser", [False, True])
def test_a_question_blocks_the_page_behind_it(page, live_shop, home, is_old_browser):
    if is_old_browser:
        page.add_init_script(
            """delete HTMLButtonElement.prototype.command;
            addEventListener("command", (event) => event.preventDefault(), true);"""
        )
    first, _ = live_shop.open_group()
    page.goto(f"{home}split-tenders/{first.split_id}")
    release = middle_of(page.get_by_role("button", name="Release Transactions"))
    page.get_by_role("button", name="Void…").click()
    page.mouse.click(*release)
    expect(page.get_by_role("alertdialog")).to_contain_text("every payment of this order, 30.00")
    page.get_by_role("button", name="Keep it").click()
    assert live_shop.group(first.split_id)["status"] == "held"
    page.get_by_role("button", name="Void…").click()
    page.get_by_role("button", name="Void", exact=True).click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Voided")


def test_voiding_several_asks_first_and_takes_only_the_ticked(page, live_shop, home):
    kept, voided = live_shop.sale("1.00"), live_shop.sale("2.00")
    page.goto(home + "unsettled")
    page.locator(f"[name=id][value='{voided.id}']").check()
    page.get_by_role("button", name="Void selected…").click()
    page.get_by_role("button", name="Void selected", exact=True).click()
    expect(page.get_by_role("status")).to_have_text("Voided 1 of 1.")
    assert [live_shop.status(each.id) for each in (kept, voided)] == ["captured", "voided"]


def test_the_md5_value_is_removed_only_on_purpose(page, live_shop, home):
    live_shop.control("PATCH", "", {"md5_secret": "wilson"})
    before = live_shop.sale("?")[38]
    page.goto(home + "settings/md5-hash")
    page.get_by_role("button", name="Submit").click()
    expect(page.get_by_text("Type the new value.")).to_be_visible()
    assert live_shop.sale("?")[38] == before
    page.get_by_role("button", name="Remove the value…").click()
    page.get_by_role("button", name="Remove the value", exact=True).click()
    expect(page.get_by_role("definition")).to_have_text("None")
    assert live_shop.sale("?")[38] != before


def test_a_stale_fault_banner_removes_only_the_faults_that_it_told_of(page, live_shop, home):
    live_shop.fault("lose_reply")
    page.goto(home)
    live_shop.fault("http_error")
    page.get_by_role("button", name="Remove it").click()
    expect(page.get_by_role("status")).to_contain_text("still waiting")
    assert [each["action"] for each in live_shop.items("/faults")] == ["http_error"]
