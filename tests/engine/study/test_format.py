import errno
import json
import os
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

import engine
from engine.catalog import analysis_for
from engine.core.validation import validate
from engine.study.format import FORMAT_VERSION, load_study, save_study
from engine.study.model import Scenario, Study
from tests.helpers import SAMPLES

UNFINISHED = Study(
    "Véhicules <b>&</b>",
    "UNCLASSIFIED",
    (Scenario("carf", "=1+1", {"days": "thirty", "groups": [{"phases": [{}]}]}, "Two\nlines \ud83d", overlaid=True),),
)


@pytest.fixture
def path(tmp_path):
    save_study(UNFINISHED, tmp_path / "study.carf")
    return tmp_path / "study.carf"


def test_half_finished_work_comes_back_as_it_was(path):
    assert load_study(path) == UNFINISHED


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_every_format_version_opens_whole_and_runs(version):
    sample = SAMPLES / f"format-{version}.carf"
    saved, study = json.loads(sample.read_text("utf-8")), load_study(sample)
    assert (study.title, study.marking) == (saved["title"], saved["marking"])
    assert study.measures.stated == saved.get("measures", {})
    assert [vars(scenario) for scenario in study.scenarios] == [
        {**each, "sources": {}, "links": ()} for each in saved["scenarios"]
    ]
    assert all(engine.run(scenario.kind, scenario.inputs).headline for scenario in study.scenarios)


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_the_inputs_that_each_version_saved_are_still_valid(version):
    scenarios = load_study(SAMPLES / f"format-{version}-presets.carf").scenarios
    assert scenarios
    assert all(validate(analysis_for(scenario.kind).inputs, scenario.inputs) for scenario in scenarios)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 2', '"version": 99', "saved by a newer version"),
        ('"kind": "carf"', '"kind": "logistics-2040"', "‘logistics-2040’, which is unknown"),
        ('"carf-study"', '"other"', "is not a CARF Workbench study"),
        ('"scenarios": [', '"scenarios": [,', "damaged at line 8"),
        ('"thirty"', "NaN", "damaged"),
        ('"thirty"', "[1]", "'days' is not a single value"),
        ('"thirty"', "[" * 100_000, "damaged"),
        ('"days"', '"nights"', "no input called 'nights'"),
        ('"measures": {}', '"measures": {"currency": 5}', "measures.currency"),
        ('"name": "=1+1"', '"name": 5', "scenarios.0.name"),
    ],
    ids=lambda value: value[:30],
)
def test_a_damaged_or_newer_file_is_explained_and_untouched(path, old, new, message):
    damaged = path.read_text("utf-8").replace(old, new)
    path.write_text(damaged, "utf-8")
    with pytest.raises(engine.InputError, match=r"^study\.carf ") as caught:
        load_study(path)
    assert message in str(caught.value)
    assert path.read_text("utf-8") == damaged


def test_a_full_disk_leaves_the_old_file_whole(path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        save_study(Study("New"), path)
    assert load_study(path) == UNFINISHED
    assert list(path.parent.iterdir()) == [path]


def test_a_kill_during_a_save_leaves_the_old_file_whole(path):
    script = (
        "import os, pathlib, sys; from engine.study.format import Study, save_study;"
        "os.fsync = lambda _: os._exit(9); save_study(Study('New'), pathlib.Path(sys.argv[1]))"
    )
    assert subprocess.run([sys.executable, "-c", script, path], check=False).returncode == 9
    assert load_study(path) == UNFINISHED


@pytest.mark.skipif(os.name == "nt", reason="POSIX links and permissions")
def test_saving_keeps_a_link_and_the_permissions(path):
    path.chmod(0o640)
    (link := path.with_name("link.carf")).symlink_to(path)
    save_study(Study("New"), link)
    assert (link.is_symlink(), load_study(path).title, path.stat().st_mode & 0o777) == (True, "New", 0o640)


@given(data=st.data())
def test_a_file_damaged_anywhere_opens_or_is_refused_by_name(path, data):
    whole = (SAMPLES / "format-1.carf").read_bytes()
    start = data.draw(st.integers(0, len(whole)))
    filler = data.draw(st.binary(max_size=3) | st.sampled_from([b"null", b"[]", b"1e999", b"9" * 5000, b"[" * 10**5]))
    path.write_bytes(whole[:start] + filler + whole[start + data.draw(st.integers(0, 12)) :])
    try:
        said = f"{path.name} has {len(load_study(path).scenarios)} scenarios"
    except engine.InputError as error:
        said = str(error)
    assert said.startswith(path.name)


def test_an_oversized_file_is_refused_unread(path):
    with path.open("wb") as file:
        file.truncate(501 * 2**20)
    with pytest.raises(engine.InputError, match="500 MB"):
        load_study(path)
