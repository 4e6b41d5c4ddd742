"""The guards for Windows, tried on Linux with only the relevant fact changed."""

import mimetypes
import sys

import pytest

from gateway.config import Config
from gateway.errors import StartupError
from gateway.server import opened
from tests.support.processes import tenderbox


def test_further_workers_are_refused_on_windows(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    config = Config(instance=tmp_path, port=0, workers=2)
    with pytest.raises(StartupError, match="--workers must be 1 on Windows"), opened(config):
        pass


def test_run_finds_a_command_that_is_a_script_on_windows(tmp_path):
    as_on_windows = (
        "import shutil, sys, gateway.cli, gateway.server.runner, trustme;"
        "sys.platform = 'win32'; shutil.which = lambda name: f'./{name}.cmd';"
        "gateway.cli.main()"
    )
    (tmp_path / "shop.cmd").write_text('#!/bin/sh\necho "$@"')
    (tmp_path / "shop.cmd").chmod(0o755)
    command = [sys.executable, "-c", as_on_windows]
    done = tenderbox("run", "--", "shop", "test", command=command, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (0, "test\n"), done.stderr


@pytest.mark.parametrize(
    ("name", "expected"),
    [("console.js", "text/javascript"), ("console.css", "text/css"), ("icon.svg", "image/svg+xml")],
)
def test_a_static_files_type_does_not_depend_on_the_system(site, monkeypatch, name, expected):
    mimetypes.init()
    monkeypatch.setitem(mimetypes.types_map, "." + name.partition(".")[2], "text/plain")
    answer = site.send("GET", f"/merchant/-/static/{name}")
    assert answer.headers["Content-Type"] == f"{expected}; charset=utf-8"
