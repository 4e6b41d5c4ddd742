"""The short form of `make drills`."""

import sys

import pytest

from tests.drills import costly_requests, crashes, fuzzing, privacy, relays, stalls

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /proc and prlimit")


@pytest.fixture
def place(tmp_path, new_database_url):
    return tmp_path, new_database_url()


@on_linux
def test_a_kill_loses_no_acknowledged_payment_and_no_delivery(place):
    assert crashes.kill_under_load(*place, kills=3)["payments acknowledged and found"] >= 15


def test_sigterm_finishes_the_requests_in_flight(place):
    assert crashes.stop_politely(*place) == {"requests in flight and answered": 8}


@on_linux
def test_on_a_full_disk_each_api_gives_its_own_error_and_then_recovers(tmp_path):
    assert crashes.fill_the_disk(tmp_path, None)["refused with the API's own error"] >= 4


def test_so_it_does_when_the_database_restarts(tmp_path, cluster):
    assert crashes.restart_the_database(tmp_path, None, restarts=1)["restarts"] == 1


def test_stuck_relays_hold_up_no_other_payment(place):
    assert relays.stick_relays(*place)["relays stuck"] >= 50


@on_linux
def test_stalled_idle_and_delayed_connections_hold_up_no_other_payment(tmp_path):
    assert stalls.stall_connections(tmp_path, None, until_deadline=False)["sales answered"] == 50


def test_callers_that_wait_for_a_catch_up_hold_up_no_other_merchant(place):
    assert stalls.queue_behind_a_catch_up(*place)["callers"] == 100


@on_linux
@pytest.mark.parametrize("has_uvloop", [True, False], ids=["uvloop", "asyncio"])
def test_no_kind_of_caller_uses_up_a_low_limit_on_open_files(tmp_path, has_uvloop):
    assert stalls.run_short_of_files(tmp_path, None, 128, has_uvloop)["sales answered"] == 126


def test_silent_receivers_hold_up_no_other_merchants_posts(place):
    assert stalls.silence_receivers(*place, posts_each=10)["other posts delivered"] == 50


def test_no_mutated_input_breaks_a_decoder(place):
    assert fuzzing.fuzz_decoders(*place, rounds=60)["inputs"] == 720


@on_linux
def test_no_shape_of_request_meets_the_caps_on_memory_and_time(tmp_path):
    assert costly_requests.search_costly_requests(tmp_path, None, count=20)["requests"] > 140


def test_no_secret_is_in_the_database_the_log_or_the_pages(tmp_path):
    assert privacy.search_for_secrets(tmp_path, None, spellings=9)["pages searched"] > 50


def test_no_route_shows_or_changes_another_merchants_records(tmp_path):
    assert privacy.use_anothers_ids(tmp_path, None)["requests"] > 500
