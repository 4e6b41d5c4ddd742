from datetime import datetime, time
from zoneinfo import ZoneInfo

import pytest

from gateway.ledger.settlement import Cutoff

PACIFIC = ZoneInfo("America/Los_Angeles")
at = datetime.fromisoformat


@pytest.mark.parametrize(
    ("time_of_day", "after", "expected"),
    [
        (time(16), "2030-01-15T18:00Z", "2030-01-16T00:00Z"),
        (time(16), "2030-01-16T00:00Z", "2030-01-17T00:00Z"),
        pytest.param(time(16), "2030-03-10T00:00Z", "2030-03-10T23:00Z", id="a 23-hour day"),
        pytest.param(time(16), "2030-11-02T23:00Z", "2030-11-04T00:00Z", id="a 25-hour day"),
        pytest.param(time(2, 30), "2030-03-10T08:00Z", "2030-03-10T10:30Z", id="a skipped time"),
        pytest.param(time(1, 30), "2030-11-03T07:00Z", "2030-11-03T08:30Z", id="a repeated time"),
        pytest.param(time(1, 30), "2030-11-03T09:00Z", "2030-11-04T09:30Z", id="not its repeat"),
    ],
)
def test_the_cutoff_follows_the_wall_clock_once_a_day(time_of_day, after, expected):
    assert Cutoff(time_of_day, PACIFIC).next_after(at(after)) == at(expected)


def test_a_day_whose_batch_has_run_gets_no_second_cutoff():
    six_pm = Cutoff(time(18), PACIFIC)
    five_pm, four_pm = at("2030-01-16T01:00Z"), at("2030-01-16T00:00Z")
    assert six_pm.next_after(five_pm) == at("2030-01-16T02:00Z")
    assert six_pm.next_after(five_pm, last_run=four_pm) == at("2030-01-17T02:00Z")
