"""`--trust-in`: what happens to the file. `vendor_hosts/` has the clients that read one."""

import os
import ssl
from contextlib import ExitStack

import pytest
import trustme

from tests.support.processes import serving, tenderbox

THEIRS = trustme.CA().cert_pem.bytes()


@pytest.fixture
def ca_file(tmp_path):
    (path := tmp_path / "cert.pem").write_bytes(THEIRS.rstrip())
    return path


def trusted_by(path):
    return ssl.create_default_context(cafile=path).get_ca_certs(binary_form=True)


def authority_of(server):
    return ssl.PEM_cert_to_DER_cert((server.instance / "tls/ca.pem").read_text())


def trusting(folder, ca_file):
    return serving(folder, "--tls-port", 0, "--trust-in", ca_file)


def state_of(path):
    status = path.stat()
    return path.read_bytes(), status.st_ino, status.st_mode, status.st_mtime_ns


@pytest.mark.parametrize(
    "content",
    [THEIRS, THEIRS.rstrip(), b"# Z\xfcrich\r\n" + THEIRS.replace(b"\n", b"\r\n"), b""],
    ids=["usual", "no last line break", "from Windows", "empty"],
)
def test_the_file_has_our_ca_while_the_command_runs_and_is_then_as_it_was(tmp_path, content):
    (real := tmp_path / "real.pem").write_bytes(content)
    (tmp_path / "link.pem").symlink_to(real)
    before = state_of(real)
    done = tenderbox("run", "--trust-in", "link.pem", "cp", "real.pem", "during", cwd=tmp_path)
    assert len(trusted_by(tmp_path / "during")) == 1 + bool(content), done.stderr
    assert (state_of(real), (tmp_path / "link.pem").is_symlink()) == (before, True)


def test_the_variable_names_several_files_and_one_may_come_twice(tmp_path, ca_file):
    (other := tmp_path / "other, with a space.crt").write_bytes(THEIRS)
    files = os.pathsep.join(map(str, [ca_file, other, ca_file]))
    done = tenderbox("run", "grep", "-hc", "BEGIN CERT", ca_file, other, TENDERBOX_TRUST_IN=files)
    assert done.stdout.split() == ["2", "2"], done.stderr
    assert (ca_file.read_bytes(), other.read_bytes()) == (THEIRS.rstrip(), THEIRS)


def test_the_next_server_cleans_up_after_a_killed_one(tmp_path, ca_file):
    before = state_of(ca_file)
    with trusting(tmp_path / "killed", ca_file) as killed:
        killed.process.kill()
    assert authority_of(killed) in trusted_by(ca_file)
    with trusting(tmp_path / "next", ca_file):
        assert authority_of(killed) not in trusted_by(ca_file)
    assert state_of(ca_file) == before


def test_servers_side_by_side_each_take_out_only_their_own_ca(tmp_path, ca_file):
    before = state_of(ca_file)
    with ExitStack() as longer:
        with trusting(tmp_path / "first", ca_file) as first:
            second = longer.enter_context(trusting(tmp_path / "second", ca_file))
            assert len(trusted_by(ca_file)) == 3
        assert authority_of(first) not in trusted_by(ca_file)
        assert authority_of(second) in trusted_by(ca_file)
    assert state_of(ca_file) == before


@pytest.mark.parametrize(
    ("script", "left"),
    [
        ("cat new >> cert.pem", THEIRS * 2),
        ("cat cert.pem new > both; mv both cert.pem", THEIRS * 2),
        ("mv new cert.pem", THEIRS),
        ("rm cert.pem", None),
    ],
    ids=["appended", "edited", "replaced", "deleted"],
)
def test_what_the_command_does_to_the_file_is_kept(tmp_path, ca_file, script, left):
    (tmp_path / "new").write_bytes(THEIRS)
    done = tenderbox("run", "--trust-in", ca_file, "sh", "-c", script, cwd=tmp_path)
    assert (done.returncode, ca_file.read_bytes() if ca_file.exists() else None) == (0, left)


@pytest.mark.parametrize(
    ("name", "problem"),
    [("config.php", "takes a file of PEM certificates"), ("gone.pem", "does not exist")],
)
def test_a_wrong_file_stops_the_run_and_no_file_is_changed(tmp_path, ca_file, name, problem):
    (tmp_path / "config.php").write_text("<?php")
    flags = ["--trust-in", ca_file, "--trust-in", name]
    done = tenderbox("run", *flags, "echo", "ran", cwd=tmp_path)
    assert (done.returncode > 0, done.stdout, problem in done.stderr) == (True, "", True)
    assert (tmp_path / "config.php").read_text() == "<?php"
    assert ca_file.read_bytes() == THEIRS.rstrip()


def test_a_server_without_tls_has_no_ca_to_add(tmp_path, ca_file):
    done = tenderbox("serve", "--port", 0, "--trust-in", ca_file, cwd=tmp_path)
    assert "--trust-in needs --proxy-port or --tls-port" in done.stderr
