"""A stop leaves one whole file, and a backup is a snapshot that can be put back."""

import shutil
import signal
import sqlite3
from contextlib import ExitStack, closing
from itertools import count

import pytest

from gateway.store.drafts import clear_abandoned, draft_beside
from tests.drills.traffic import Traffic
from tests.support.forks import killed_at_step
from tests.support.processes import TENDERBOX, serving, tenderbox
from tests.support.releases import FOLDER
from tests.support.shop import Shop
from tests.support.sites import open_site


def payments_in(path):
    with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
        return database.execute("SELECT count(*) FROM payments").fetchone()[0]


def refusal(folder, *arguments):
    done = tenderbox(*arguments, cwd=folder)
    assert (done.returncode, done.stdout) == (1, "")
    [line] = done.stderr.splitlines()
    return line


@pytest.fixture
def backup(tmp_path, new_site):
    """Holds the merchant `shop`, with two sales."""
    site = new_site()
    shop = site.new_shop({"login": "shop"})
    shop.sale()
    shop.sale()
    assert tenderbox("backup", "saved.db", cwd=tmp_path).returncode == 0
    shop.sale()
    site.gateway.close()
    return tmp_path / "saved.db"


@pytest.mark.parametrize("workers", [1, 2])
def test_after_ctrl_c_the_database_is_one_whole_file(tmp_path, workers):
    with serving(tmp_path, "--workers", workers) as server:
        shop = server.new_shop()
        for _ in range(40):
            shop.sale()
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(30) == 0
    [database] = server.instance.glob("tenderbox.db*")
    assert payments_in(database) == 40


def test_a_backup_taken_under_load_is_consistent_and_starts_a_temporary_server(tmp_path):
    with serving(tmp_path) as server:
        traffic = Traffic(server.new_shop())
        with traffic.busy():
            traffic.wait_for_more(20)
            before = {name: list(getattr(traffic, name)) for name in Traffic.RECORDS}
            assert tenderbox("backup", "saved.db", command=TENDERBOX, cwd=tmp_path).returncode == 0
    saved = tmp_path / "saved.db"
    content = saved.read_bytes()
    vars(traffic).update(before)
    with serving(tmp_path / "other", "--ephemeral", "--start-from", saved) as traffic.shop.site:
        traffic.audit()
    assert (list(tmp_path.glob("saved*")), saved.read_bytes() == content) == ([saved], True)
    assert saved.stat().st_mode & 0o077 == 0


def test_a_restore_waits_for_the_server_to_stop_and_keeps_what_it_replaces(tmp_path, backup):
    with serving(tmp_path) as server:
        Shop(server, server.control("GET", "/merchants/shop")).sale("1.23")
        assert "a server is using" in refusal(tmp_path, "restore", backup)
        server.process.kill()  # Its last sale is only in the write-ahead log.
    done = tenderbox("restore", backup, command=TENDERBOX, cwd=tmp_path)
    [kept] = server.instance.glob("tenderbox-replaced-*")
    assert (done.stdout.endswith(f"is {kept}.\n"), payments_in(kept)) == (True, 4)
    with serving(tmp_path) as server:
        assert len(server.control("GET", "/merchants/shop/transactions")["items"]) == 2


def test_a_damaged_database_can_be_restored_over_but_not_backed_up(tmp_path, backup):
    database = tmp_path / "instance" / "tenderbox.db"
    database.write_bytes(b"ruined" * 999)
    assert "not a database" in refusal(tmp_path, "backup", backup)
    assert tenderbox("restore", backup, cwd=tmp_path).returncode == 0
    [kept] = database.parent.glob("tenderbox-replaced-*")
    assert (kept.read_bytes()[:6], payments_in(database)) == (b"ruined", 2)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data[: len(data) // 2], "it is damaged"),
        (lambda data: data[:-9000] + bytes(9000), "it is damaged"),
        (lambda data: b"notes\n" * 99, "it is damaged"),
        (lambda data: b"", "not a Tenderbox database"),
    ],
    ids=["cut short", "overwritten", "text", "empty"],
)
def test_a_damaged_file_is_refused_and_changes_nothing(tmp_path, backup, damage, message):
    backup.write_bytes(damage(backup.read_bytes()))
    before = sorted((tmp_path / "instance").iterdir())
    assert message in refusal(tmp_path, "restore", backup)
    assert sorted((tmp_path / "instance").iterdir()) == before
    assert payments_in(tmp_path / "instance" / "tenderbox.db") == 3


def test_a_copy_of_a_running_servers_files_is_restored_with_its_log(tmp_path):
    with serving(tmp_path) as server:
        server.new_shop().sale()
        shutil.copytree(server.instance, tmp_path / "copy")
    tenderbox("restore", "copy/tenderbox.db", "--instance", "new", cwd=tmp_path)
    assert payments_in(tmp_path / "new" / "tenderbox.db") == 1


def test_an_older_format_is_restored_and_a_newer_one_refused(tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.db")) as database:
        database.executescript((FOLDER / "0007.sql").read_text())
        assert tenderbox("restore", "old.db", cwd=tmp_path).returncode == 0
        database.executescript("UPDATE alembic_version SET version_num = '9999'")
    assert "newer Tenderbox" in refusal(tmp_path, "restore", "old.db")


def test_a_backup_replaces_only_an_earlier_backup(tmp_path, backup):
    (tmp_path / "notes.txt").write_text("Keep me")
    assert "not an earlier backup" in refusal(tmp_path, "backup", "notes.txt")
    assert "in use" in refusal(tmp_path, "backup", "instance/tenderbox.db")
    assert tenderbox("backup", backup, cwd=tmp_path).returncode == 0
    assert payments_in(backup) == 3


def test_other_mistakes_get_one_line(tmp_path, backup):
    assert "There is no database" in refusal(tmp_path, "backup", "a.db", "--instance", "typo")
    assert "No such file or directory" in refusal(tmp_path, "backup", "no/folder/a.db")
    assert "pg_dump" in refusal(tmp_path, "backup", "a.db", "--database", "postgresql://db/shop")
    assert "needs --ephemeral" in refusal(tmp_path, "serve", "--start-from", backup)


@pytest.mark.parametrize("state", ["stopped", "killed", "restored", "replaced"])
def test_a_backup_never_replaces_another_instances_data(tmp_path, backup, state):
    with serving(tmp_path / "other") as other:
        other.new_shop().sale()
        if state == "killed":
            other.process.kill()
    target = other.instance / "tenderbox.db"
    if state in ("restored", "replaced"):
        tenderbox("restore", backup, cwd=other.folder)
    if state == "replaced":
        [target] = other.instance.glob("tenderbox-replaced-*")
    (tmp_path / "link.db").symlink_to(target)
    before = target.read_bytes()
    for name in (target, "link.db"):
        assert "not an earlier backup" in refusal(tmp_path, "backup", name)
    assert target.read_bytes() == before


def test_a_backup_takes_the_place_of_no_file_that_a_database_needs(tmp_path, backup):
    for name in (".tenderbox.lock", "tenderbox.db-wal", "tenderbox.db-shm"):
        assert "belongs to a database" in refusal(tmp_path, "backup", f"instance/{name}")
    for _ in range(2):
        assert tenderbox("backup", "instance/tenderbox.bak", cwd=tmp_path).returncode == 0


def test_a_restore_waits_for_another_program_to_close_the_database(tmp_path, backup):
    with closing(sqlite3.connect(tmp_path / "instance" / "tenderbox.db")) as viewer:
        viewer.execute("SELECT count(*) FROM payments").fetchall()
        assert "another program" in refusal(tmp_path, "restore", backup)
    assert payments_in(tmp_path / "instance" / "tenderbox.db") == 3


def kill_at_each_step(folder, *arguments):
    """Yield a copy of the folder for each step at which the command was killed in it."""
    for step in count(1):
        copy = shutil.copytree(folder, folder.with_name(f"killed-{step}"))
        if killed_at_step(step, arguments, copy) != -signal.SIGKILL:
            assert step > 10
            return
        yield copy


def payments_with_log(path):
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=rw", uri=True)) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        return database.execute("SELECT count(*) FROM payments").fetchone()[0]


@pytest.fixture
def crashed(tmp_path):
    """A folder with a backup of one sale, and an instance whose second sale is only in its log."""
    with serving(tmp_path / "crashed") as server:
        (shop := server.new_shop()).sale()
        tenderbox("backup", "saved.db", cwd=server.folder)
        shop.sale()
        server.process.kill()
    return server.folder


def test_a_restore_killed_at_any_step_leaves_the_old_data_or_the_backup(crashed):
    outcomes = set()
    for folder in kill_at_each_step(crashed, "restore", "saved.db"):
        instance = folder / "instance"
        kept = [payments_with_log(each) for each in instance.glob("tenderbox-replaced-*.db")]
        outcome = (payments_with_log(instance / "tenderbox.db"), *kept)
        if outcome in outcomes:  # A start is slow, and this is what it does.
            clear_abandoned(instance)
        else:
            with ExitStack() as stack:
                open_site(stack, instance, background=False)
        outcomes.add(outcome)
        assert list(instance.glob(".tenderbox-*/*")) == []
    assert outcomes == {(2,), (2, 2), (1, 2)}


def test_a_backup_killed_at_any_step_leaves_a_whole_one_and_the_next_clears_its_draft(crashed):
    outcomes = set()
    (crashed / ".tenderbox-settings").mkdir()
    (crashed / ".tenderbox-settings" / "draft.db.txt").write_text("Keep me")
    for folder in kill_at_each_step(crashed, "backup", "saved.db"):
        outcomes.add(payments_with_log(folder / "saved.db"))
        assert tenderbox("backup", "saved.db", cwd=folder).returncode == 0
        assert [each.name for each in folder.glob(".tenderbox-*/*")] == ["draft.db.txt"]
    assert outcomes == {1, 2}


def test_a_draft_that_is_still_being_written_is_not_cleared(tmp_path, backup):
    with draft_beside(backup) as draft:
        assert tenderbox("backup", backup, cwd=tmp_path).returncode == 0
        assert draft.exists()
