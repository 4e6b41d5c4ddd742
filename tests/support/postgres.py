"""A throw-away PostgreSQL cluster on a free loopback port."""

import itertools
import os
import shutil
import signal
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg

from tests.support.processes import free_port, wait_until


def programs():
    """The folder of the server's programs, which Debian keeps off the path."""
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None
    )
    return Path(found).resolve().parent if found else None


def dump(url):
    return subprocess.run([programs() / "pg_dump", url], check=True, capture_output=True).stdout


class Cluster:
    def __init__(self, folder, durable):
        self.folder, self.port, self._durable = folder, free_port(), durable
        self._names = (f"tenderbox{number}" for number in itertools.count(1))
        self._as_owner = {"cwd": folder}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            shutil.chown(folder, "nobody")
            self._as_owner["user"] = "nobody"
        command = [programs() / "initdb", "-D", "data", "-U", "tester", "-A", "trust", "--no-sync"]
        command += ["-E", "UTF8", "--locale", "C"]
        subprocess.run(command, check=True, capture_output=True, **self._as_owner)

    def url(self, name="postgres"):
        return f"postgresql://tester@127.0.0.1:{self.port}/{name}"

    def new_database(self):
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {(name := next(self._names))}")
        return self.url(name)

    def start(self):
        command = [programs() / "postgres", "-D", "data", "-h", "127.0.0.1", "-p", str(self.port)]
        command += ["-k", "", *([] if self._durable else ["-F"])]
        with (self.folder / "log").open("a") as log:
            self._process = subprocess.Popen(command, stdout=log, stderr=log, **self._as_owner)
        wait_until(self._is_up, "PostgreSQL")

    def stop(self):
        """At once, as in a crash."""
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait(30)

    def _is_up(self):
        assert self._process.poll() is None, (self.folder / "log").read_text()
        try:
            psycopg.connect(self.url()).close()
        except psycopg.OperationalError:
            return False
        return True


@contextmanager
def cluster(durable=False):
    """Unless it is `durable`, it never waits for the disk."""
    with tempfile.TemporaryDirectory(prefix="tenderbox-postgres-") as folder:
        running = Cluster(Path(folder), durable)
        running.start()
        try:
            yield running
        finally:
            running.stop()
