"""On Windows a program such as Excel can keep others from replacing, or even reading, a file that it has open."""

from contextlib import contextmanager

import pytest

from carfgui.cli import main

winapi = pytest.importorskip("_winapi")

NOBODY, READERS = 0, 1


@contextmanager
def held(path, shared_with):
    handle = winapi.CreateFile(str(path), winapi.GENERIC_READ, shared_with, 0, winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        winapi.CloseHandle(handle)


@pytest.fixture
def table(tmp_path):
    (path := tmp_path / "équipement 2.csv").write_text("Name,Quantity,MTTL\nTank,10,50\n")
    return path


def test_it_is_read_if_its_holder_allows_that(table, capsys):
    with held(table, READERS):
        assert main(["run", "equipment-list", "--data", str(table)]) == 0
    assert "Tank" in capsys.readouterr().out


def test_otherwise_the_likely_cause_is_named(table, capsys):
    with held(table, NOBODY):
        assert main(["run", "equipment-list", "--data", str(table)]) == 2
    assert "Is it open in another program?" in capsys.readouterr().err


@pytest.mark.parametrize("shared_with", [NOBODY, READERS])
def test_an_export_leaves_it_as_it_was_and_no_draft_beside_it(table, capsys, shared_with):
    before = table.read_bytes()
    with held(table, shared_with):
        assert main(["run", "carf", "--export", str(table)]) == 2
    assert "Is it open in another program?" in capsys.readouterr().err
    assert (list(table.parent.iterdir()), table.read_bytes()) == ([table], before)
