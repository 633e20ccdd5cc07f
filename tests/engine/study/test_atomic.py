import errno
import os
import stat
import struct
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest

from engine.study.atomic import write_atomically, write_failure

on_posix = pytest.mark.skipif(os.name == "nt", reason="POSIX permissions")
as_root = pytest.mark.skipif(sys.platform != "linux" or os.geteuid() != 0, reason="Plays the parts of several users")

OWNER, COLLEAGUE, TEAM = 60001, 60002, 60010
ACL = "system.posix_acl_access"


@pytest.fixture
def path():
    """In a folder that everyone can reach, which pytest's own is not."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o777)
        (path := Path(folder, "study [1].carf")).write_bytes(b"the old contents")
        yield path


def acl_that_lets_in(user):
    """In Linux's own format: the owner and `user` may read and write, and nobody else."""
    anyone = 0xFFFFFFFF
    entries = [(0x01, 6, anyone), (0x02, 6, user), (0x04, 0, anyone), (0x10, 6, anyone), (0x20, 0, anyone)]
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHI", *entry) for entry in entries)


def set_acl(path, name, user):
    try:
        os.setxattr(path, name, acl_that_lets_in(user))
    except (AttributeError, OSError):
        pytest.skip("This disk keeps no access control lists")


@contextmanager
def acting_as(user, *groups):
    own_groups = os.getgroups()
    os.setgroups(groups)
    os.setresgid(user, user, 0)
    os.setresuid(user, user, 0)
    try:
        yield
    finally:
        os.setresuid(0, 0, 0)
        os.setresgid(0, 0, 0)
        os.setgroups(own_groups)


def refusal(path):
    with pytest.raises(OSError) as caught:  # noqa: PT011
        write_atomically(path, b"new")
    return write_failure(path, caught.value)


@on_posix
def test_a_private_files_draft_is_never_readable_by_others(path, monkeypatch):
    path.chmod(0o600)
    modes, chown = [], os.chown
    monkeypatch.setattr(os, "chown", lambda draft, *ids: modes.append(draft.stat().st_mode) or chown(draft, *ids))
    monkeypatch.setattr(os, "fsync", lambda _: modes.extend(each.stat().st_mode for each in path.parent.iterdir()))
    write_atomically(path, b"new")
    assert set(map(stat.S_IMODE, modes)) == {0o600}


@on_posix
def test_a_new_file_has_the_usual_mode(path):
    write_atomically(new := path.with_name("new.carf"), b"new")
    assert new.stat().st_mode == path.stat().st_mode


def test_an_access_list_is_kept_and_none_is_gained_from_the_folder(path):
    set_acl(path.parent, "system.posix_acl_default", COLLEAGUE)
    write_atomically(path, b"new")
    assert ACL not in os.listxattr(path)
    set_acl(path, ACL, OWNER)
    write_atomically(path, b"newer")
    assert os.getxattr(path, ACL) == acl_that_lets_in(OWNER)


@as_root
def test_an_administrators_save_keeps_the_owner_and_group(path):
    os.chown(path, OWNER, TEAM)
    write_atomically(path, b"new")
    assert (path.stat().st_uid, path.stat().st_gid) == (OWNER, TEAM)


@as_root
@pytest.mark.parametrize("shared_by", ["group", "list"])
def test_a_colleagues_save_lets_in_the_same_people(path, shared_by):
    os.chown(path, OWNER, TEAM)
    path.chmod(0o660)
    if shared_by == "list":
        set_acl(path, ACL, COLLEAGUE)
    with acting_as(COLLEAGUE, *[TEAM] * (shared_by == "group")):
        write_atomically(path, b"new")
    with acting_as(OWNER):
        assert (path.read_bytes(), os.access(path, os.W_OK)) == (b"new", True)
    with acting_as(60003, COLLEAGUE):
        assert not os.access(path, os.R_OK)
    assert list(path.parent.iterdir()) == [path]


@as_root
def test_a_file_whose_owner_is_in_its_group_is_still_replaced_in_one_step(path):
    import pwd

    owner = pwd.getpwnam("daemon")
    os.chown(path, owner.pw_uid, owner.pw_gid)
    path.chmod(0o660)
    with path.open("rb") as reader, acting_as(COLLEAGUE, owner.pw_gid):
        write_atomically(path, b"new")
        assert reader.read() == b"the old contents"
    with acting_as(owner.pw_uid, owner.pw_gid):
        assert (path.read_bytes(), os.access(path, os.W_OK)) == (b"new", True)


def test_a_disk_that_fills_while_a_file_is_overwritten_gets_the_old_contents_back(path, monkeypatch):
    def full_once_overwritten(_):
        if path.read_bytes() != b"the old contents":
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("engine.study.atomic.copy_access", lambda *_: False)
    monkeypatch.setattr(os, "fsync", full_once_overwritten)
    assert "No space" in refusal(path)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (b"the old contents", [path])


@on_posix
def test_the_folder_is_flushed_once_the_new_file_is_in_place(path, monkeypatch):
    flushed = []
    monkeypatch.setattr(os, "fsync", lambda at: flushed.append((stat.S_ISDIR(os.fstat(at).st_mode), path.read_bytes())))
    write_atomically(path, b"new")
    assert flushed == [(False, b"the old contents"), (True, b"new")]


@pytest.mark.parametrize("refusals", [3, 1000])
def test_a_file_that_another_program_holds_is_waited_for(path, monkeypatch, refusals):
    pauses, replace = [], os.replace

    def held(draft, target):
        if len(pauses) < refusals:
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(draft, target)

    monkeypatch.setattr(os, "replace", held)
    monkeypatch.setattr(time, "sleep", pauses.append)
    if refusals == 3:
        write_atomically(path, b"new")
    else:
        assert "open in another program?" in refusal(path)
    assert path.read_bytes() == (b"new" if refusals == 3 else b"the old contents")
    assert (list(path.parent.iterdir()), sum(pauses) < 5) == ([path], True)


def test_a_read_only_file_is_named_as_such(path):
    path.chmod(0o444)
    assert "The file is read-only. Choose another name, or allow writing to it. Nothing" in refusal(path)
    path.chmod(0o644)


@as_root
def test_a_closed_folder_is_not_blamed_on_another_program(path):
    path.chmod(0o666)
    path.parent.chmod(0o755)
    with acting_as(COLLEAGUE):
        assert "Choose a folder that you may write to." in refusal(path)


def test_the_next_save_clears_the_draft_of_a_killed_one_and_nothing_else(path):
    script = (
        "import os, pathlib, sys; from engine.study.atomic import write_atomically;"
        "os.fsync = lambda _: os._exit(9); write_atomically(pathlib.Path(sys.argv[1]), b'lost')"
    )
    assert subprocess.run([sys.executable, "-c", script, path], check=False).returncode == 9
    (draft,) = set(path.parent.iterdir()) - {path}
    if os.name == "nt":
        os.utime(draft, (0, 0))
    others = {path.with_name(name) for name in (".other.carf.0123abcd.tmp", f".{path.name}.notes.tmp")}
    for other in others:
        other.write_bytes(b"not ours")
    write_atomically(path, b"new")
    assert set(path.parent.iterdir()) == {path, *others}


def test_saves_at_the_same_time_leave_each_others_drafts_alone(path):
    versions = [bytes([number]) * 10_000 for number in range(60)]
    with ThreadPoolExecutor(4) as savers:
        list(savers.map(lambda data: write_atomically(path, data), versions))
    assert (path.read_bytes() in versions, list(path.parent.iterdir())) == (True, [path])
