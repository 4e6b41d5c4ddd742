"""The commands that steer faults, settings and deliveries, against a real server."""

import json

import pytest

from tests.support.processes import free_port, tenderbox


@pytest.fixture
def run(server, live_shop):
    def command(*arguments, status=0):
        done = tenderbox(*arguments, "--url", server.url, "--merchant", live_shop.login)
        assert done.returncode == status, done.stdout + done.stderr
        return json.loads(done.stdout) if "--json" in arguments else done.stdout + done.stderr

    return command


def test_fault_adds_lists_and_removes(run, live_shop):
    added = run("fault", "reason", "--reason-code", 2, "--amount", 7, "--times", 0, "--json")
    assert [live_shop.sale(amount).code for amount in "787"] == ["2/2", "1/1", "2/2"]
    assert "once, for call getBatchStatistics." in run(
        "fault", "http-error", "--call", "getBatchStatistics"
    )
    assert "reason 2, until it is removed, for amount 7.00." in run("fault")
    assert [each["action"] for each in run("fault", "--remove", added["id"], "--json")] == [
        "http_error"
    ]
    assert run("fault", "--clear") == "No fault is waiting.\n"
    assert "ACTION" in run("fault", "--seconds", 1, status=2)


def test_settings_takes_values_as_typed_and_as_printed(run):
    typed = [
        "allow-partial-auth=true",
        "era=2015",
        "avs_reject=N, B",
        "amount_upper_limit=50",
        "delimiter=,",
    ]
    changed = run("settings", *typed, "--json")
    assert list(changed.values()) == [True, "2015", ["N", "B"], "50.00", ","]
    cleared = run("settings", "avs_reject=", "amount_upper_limit=null", "era")
    assert cleared == 'avs_reject = []\namount_upper_limit = null\nera = "2015"\n'
    printed = run("settings")
    assert (
        run("settings", *(line.replace(" = ", "=", 1) for line in printed.splitlines())) == printed
    )
    assert "Did you mean era?" in run("settings", "eraa=2019", status=2)


def test_trigger_prints_each_answer(run, receiver):
    bare = receiver.url.removeprefix("http://")
    lines = run(
        "trigger", "split-tender", bare, "--amount", 50, "--invoice", "A-17", "--field", "a=b=c"
    ).splitlines()
    assert "auth_capture 15.00, 4/295" in lines[0]
    assert "auth_capture 35.00, 1/1" in lines[3]
    assert lines[2::3] == ["    Thanks!"] * 2
    assert (receiver.last.fields["x_invoice_num"], receiver.last.fields["a"]) == ("A-17", "b=c")
    assert run("trigger", "held", receiver.url, "--webhook", "--json")[0]["kind"] == "webhook"


def test_trigger_fails_with_a_post_unless_a_bad_hash_was_refused(run, receiver):
    receiver.behave = lambda handler: handler.answer(b"Forged", status=403)
    assert "Forged" in run("trigger", "bad-hash", receiver.url, "--silent-post")
    assert "403" in run("trigger", "approved", receiver.url, status=1)
    assert "Failed" in run("trigger", "bad-hash", f"127.0.0.1:{free_port()}", status=1)


def test_deliveries_waits_filters_and_resends(run, live_shop, receiver):
    assert "No delivery matched" in run("deliveries", "--wait", 0.1, status=1)
    live_shop.configure(silent_post_url=f"http://127.0.0.1:{free_port()}")
    first, _ = live_shop.sale().id, live_shop.sale()
    filters = ["--status", "failed", "--kind", "silent-post", "--transaction", first, "--wait", 20]
    [failed] = run("deliveries", *filters, "--json")
    live_shop.configure(silent_post_url=receiver.url)
    assert "Thanks!" in run("deliveries", "--resend", failed["id"], "--refresh")
    [line] = run("deliveries", "--limit", 1).splitlines()
    assert line.endswith(f"transaction {first}  silent_post to {receiver.url}  delivered")
