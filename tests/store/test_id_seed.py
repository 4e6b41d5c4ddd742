"""Where ids start: at random in a temporary `run`, and otherwise where they always have."""

import json
import re
import sys

import pytest

from gateway.authorize_net.profiles.records import LARGEST_ID
from gateway.store.tables import ID_STARTS
from tests.support.processes import serving, tenderbox

USUAL = ["2200000001", "100001", "1000001", "900000001", "800000001", "700000001", "5000001"]
# Prints one id of each kind. The client must tell the first two apart by their numbers alone.
MAKE_IDS = """
import json, os
from gateway.testing import Server
shop = Server(os.environ["TENDERBOX_URL"]).merchant("demoLogin01")
first = shop.charge("100.00", shop.prepaid_card("30.00"), x_allow_partial_auth="true")
assert shop.void(first.split_tender_id).approved
assert shop.capture(shop.authorize("5.00", x_duplicate_window=0).transaction_id).approved
[batch] = shop.settle()
card, email = "4111111111111111", f"{batch.id}@shop.test"
profile = shop.create_profile(card, email=email, addresses=[{"zip": "98004"}])
assert shop.profile(profile.id).id == profile.id
children = [profile.raw[kind][0]["id"] for kind in ("payment_profiles", "addresses")]
plan = shop.create_subscription("9.00", card, invoice_number=batch.id)
ids = [first.transaction_id, first.split_tender_id, batch.id, profile.id, *children, plan.id]
print(json.dumps(ids))
"""


def ids_of_run(*flags, **options):
    done = tenderbox("run", *flags, sys.executable, "-c", MAKE_IDS, **options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout), done.stderr


def test_each_temporary_run_has_ids_of_its_own_and_says_how_to_repeat_them():
    (first, said), (second, _) = ids_of_run(), ids_of_run()
    assert first[0] != second[0]
    assert ids_of_run(TENDERBOX_ID_SEED=re.search(r"--id-seed (\d+)", said)[1])[0] == first


def test_a_seed_moves_every_kind_of_id_and_keeps_its_length():
    ids, _ = ids_of_run("--id-seed", 7)
    assert not set(ids) & set(USUAL)
    assert [len(each) for each in ids] == [len(each) for each in USUAL]


@pytest.mark.parametrize("flags", [["--id-seed", 0], ["--instance", "kept"]])
def test_a_seed_of_zero_and_a_lasting_instance_have_the_usual_ids(tmp_path, flags):
    assert ids_of_run(*flags, cwd=tmp_path)[0] == USUAL


def test_the_latest_start_leaves_room_within_each_limit():
    for table, starts in ID_STARTS.items():
        last = starts.stop + 99_999
        assert len(str(last)) == len(str(starts.start))
        assert last <= (2**32 - 1 if table == "payments" else LARGEST_ID)


def test_a_run_from_a_backup_goes_on_from_a_later_id_even_with_workers(tmp_path):
    saved, _ = ids_of_run("--instance", "kept", "--id-seed", 7, cwd=tmp_path)
    tenderbox("backup", "--instance", "kept", "saved.db", cwd=tmp_path)
    flags = ["--start-from", "saved.db", "--id-seed", 8]
    later, _ = ids_of_run(*flags, cwd=tmp_path)
    assert all(int(new) > int(old) + 2 for old, new in zip(saved, later, strict=True))
    assert ids_of_run(*flags, "--workers", 2, cwd=tmp_path)[0] == later


def test_a_seed_moves_only_a_new_databases_ids(tmp_path, new_database_url):
    ids, database = [], new_database_url()
    for seed in (7, 8):
        with serving(tmp_path, "--id-seed", seed, database=database) as server:
            ids.append(int(server.new_shop().sale().id))
    assert ids[1] - 1 == ids[0] > int(USUAL[0])
