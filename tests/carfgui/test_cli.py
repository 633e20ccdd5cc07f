import json
import os
import subprocess
import sys
from dataclasses import replace

import openpyxl
import pytest

import engine
from carfgui.bundled import EXAMPLE_STUDY
from carfgui.cli import main
from carfgui.preview import preview
from engine.study.format import load_study, save_study
from engine.study.model import Scenario, Study
from tests.helpers import SAMPLES

LIST = str(SAMPLES / "equipment_list.csv")


def test_list_names_every_kind(capsys):
    assert main(["list"]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == engine.kinds()


def test_run_prints_json_and_nothing_else(capsys, tmp_path):
    (tmp_path / "in.json").write_text('{"days": 30}', "utf-16")
    assert main(["run", "equipment-list", "--inputs", str(tmp_path / "in.json"), "--data", LIST, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["tables"]["items"][1]["carf_percent"] == pytest.approx(17.8, abs=0.05)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "nothing"], "no analysis of kind"),
        (["run", "carf", "--inputs", LIST], "is not JSON"),
        (["run", "carf", "--data", LIST], "reads no data file"),
        (["run", "equipment-list", "--data", "missing.csv"], "Cannot read missing.csv"),
        (["run", "equipment-list", "--data", LIST, "--column", "mttl"], "an equals sign"),
        (["run", "equipment-list", "--data", LIST, "--column", "mttl=Life"], "no column ‘Life’"),
        (["run", "equipment-list", "--data", LIST, "--layout", "wide"], "no layout ‘wide’"),
        (["run", "equipment-list", "--data", LIST, "--export", "x.doc"], "end the name with"),
        (["run", "equipment-list", "--data", LIST, "--export", LIST], "would overwrite the data"),
        (["run", "equipment-list", "--data", LIST, "--export", "no/such/folder.csv"], "Cannot write"),
        (["run", "equipment-list", "--data", LIST, "--export", "x.csv", "--table", "t"], "Choose items or results"),
        (["example", LIST], "already exists"),
    ],
)
def test_bad_input_is_one_message_and_status_2(capsys, arguments, message):
    assert main(arguments) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert message in printed.err


def test_the_example_study_opens_and_runs(tmp_path, capsys):
    assert main(["example", path := str(tmp_path / "example.carf")]) == 0
    assert main(["study", path, "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    for scenario in load_study(tmp_path / "example.carf").scenarios:
        assert printed[scenario.id]["kind"] == scenario.kind
        if scenario.kind not in ("what-if", "spares-plan"):  # It was saved with all that its links bring.
            assert printed[scenario.id]["values"] == engine.run(scenario.kind, scenario.inputs).to_dict()["values"]


def test_a_study_is_printed_by_name_or_refused_by_name(tmp_path, capsys):
    implied = Scenario("implied-mttl", "Tanks", {"carf_percent": 50, "days": 10}, id="t")
    save_study(Study(scenarios=(implied,)), path := tmp_path / "a.carf")
    assert main(["study", str(path)]) == 0
    assert capsys.readouterr().out.startswith("== Tanks ==\nA CARF of 50.0% in 10 days means that an item lasts 14.4")
    save_study(Study(scenarios=(replace(implied, inputs={}),)), path)
    assert main(["study", str(path)]) == 2
    assert capsys.readouterr().err.startswith("carf: Scenario “Tanks” (t): CARF (carf_percent) is needed")


def test_every_export_works_with_no_display(tmp_path):
    starts = {".png": b"\x89PNG", ".svg": b"<?xml", ".pdf": b"%PDF", ".xlsx": b"PK", ".csv": b"\xef\xbb\xbfGroup,"}
    environment = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "QT_QPA_PLATFORM")}
    exports = [f"--export={tmp_path}/out{suffix}" for suffix in starts]
    subprocess.run([sys.executable, "-m", "carfgui.cli", "run", "carf", *exports], env=environment, check=True)
    assert all((tmp_path / f"out{suffix}").read_bytes().startswith(start) for suffix, start in starts.items())
    assert {"Finding and method", "Inputs"} <= set(openpyxl.load_workbook(tmp_path / "out.xlsx").sheetnames)


def test_with_no_display_the_example_prints_its_headlines_and_where_its_exports_are(application, tmp_path, capsys):
    preview(tmp_path)
    *headlines, _, last = capsys.readouterr().out.splitlines()
    assert [line.partition(": ")[0] for line in headlines] == [
        each.name for each in load_study(EXAMPLE_STUDY).scenarios
    ]
    assert last.endswith(str(tmp_path))
    assert {"briefing.pptx", "briefing.pdf", "baseline-losses.png"} <= {path.name for path in tmp_path.iterdir()}
