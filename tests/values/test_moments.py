"""Dates and times are read as people mean them, or refused with the cause."""

import pytest


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("2031-01-02+02:00", "2031-01-01T22:00:00.000Z"),
        ("2031-01-02-0500", "2031-01-02T05:00:00.000Z"),
        ("2031-01-02Z", "2031-01-02T00:00:00.000Z"),
        ("2031-01-02", "2031-01-02T00:00:00.000Z"),
        ("2031-01-02 16.30", "2031-01-02T16:30:00.000Z"),
        ("2031-01-02 16.30.15", "2031-01-02T16:30:15.000Z"),
        ("2031-01-02, 4:30 p.m. UTC", "2031-01-02T16:30:00.000Z"),
        ("2031-01-02\xa012 am", "2031-01-02T00:00:00.000Z"),
        ("2031-01-02t16:30:15,25 +01:00", "2031-01-02T15:30:15.250Z"),
        ("20310102T163015Z", "2031-01-02T16:30:15.000Z"),
        ("2031-W01-4T16", "2031-01-02T16:00:00.000Z"),
    ],
)
def test_the_clock_is_set_to_what_was_meant(shop, typed, meant):
    assert shop.set_clock(typed)["now"] == meant


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("02/01/2031", "The year must come first."),
        ("2031-02-30", "There is no such date"),
        ("2031-01-02 16.5", "Give a time of day"),
        ("2031-01-02 16:30.5", "Give a time of day"),
        ("2031-01-02 16,30", "Give a time of day"),
        ("2031-01-02 13:00 pm", "Give a time of day"),
        ("2031-01-02 16:60", "Give a time of day"),
        ("2031-01-02/03", "Give a date and time"),
        ("2031-01-02 16:00 EST", "Give a date and time"),
    ],
)
def test_what_could_be_misread_is_refused(shop, typed, cause):
    answer = shop.call("POST", "/clock", {"set": typed})
    assert (answer.status, cause in answer.json["detail"]) == (422, True)


def test_the_page_reads_a_time_in_the_merchants_zone_and_refuses_one_that_is_skipped(shop, console):
    page = console.open("clock")
    assert "04:30:00 PM PST" in page.press("Set", moment="2030-01-15 16.30").content
    assert "skip that time" in page.press("Set", moment="2030-03-10 02:30").content
    assert "01:30:00 AM PDT" in page.press("Set", moment="2030-11-03 01:30").content


def test_a_cut_off_time_and_a_gift_cards_expiry_are_read_in_the_same_way(shop):
    assert shop.configure(cutoff_time="16.30")["cutoff_time"] == "16:30"
    gift = shop.control("POST", "/gift-cards", {"balance": "5", "expires_at": "2031-01-02+02:00"})
    assert gift["expires_at"] == "2031-01-01T22:00:00.000Z"
