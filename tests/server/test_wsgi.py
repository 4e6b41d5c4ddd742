import sys
from pathlib import Path

import pytest

from tests.support import story
from tests.support.processes import ROOT, free_port, running, wait_until

GUNICORN = Path(sys.executable).with_name("gunicorn")


@pytest.mark.parametrize("flags", [[], ["--preload"]], ids=["plain", "preloaded"])
def test_gunicorn_serves_the_story_and_background_deliveries(
    tmp_path, new_database_url, receiver, flags
):
    port, database = free_port(), new_database_url()
    command = [GUNICORN, "wsgi:app", "--pythonpath", ROOT, "--bind", f"127.0.0.1:{port}", *flags]
    command += ["--workers", "2", "--threads", "8", "--no-control-socket"]
    variables = {"TENDERBOX_DATABASE": database} if database else {}
    with running(command, tmp_path, port, "/control/v1/health", variables) as server:
        story.tell(server)
        shop = server.new_shop(silent_post_url=receiver.url)
        trans_id = shop.sale().id
        wait_until(lambda: shop.last_delivery()["status"] == "delivered", "the Silent Post")
    assert [each.fields["x_trans_id"] for each in receiver.requests] == [trans_id]
    assert "Traceback" not in server.output
