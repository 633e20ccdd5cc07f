"""A what-if that is already filled in works on every analysis, with no code of that analysis's own."""

import json

import pytest

import engine
from carfgui.briefing.figure_data import figure_table
from carfgui.plots import pictures
from engine.api import reports_of
from engine.catalog import analysis_for
from engine.core.inputs import fields_of
from engine.core.paths import changed
from engine.study.model import Study
from engine.what_if.inputs import MODES
from engine.what_if.suggestions import suggested
from tests.studies import scenario

QUICK = {"replications": 20, "resamples": 0}


@pytest.mark.parametrize("kind", engine.kinds())
def test_each_mode_runs_and_draws_and_a_sweeps_end_is_a_plain_run(kind, application):
    analysis = analysis_for(kind)
    fields = fields_of(analysis.inputs)
    source = scenario("source", kind, analysis.example.inputs | {k: v for k, v in QUICK.items() if k in fields})
    reported = engine.run(kind, source.inputs).values
    result = next(each.key for each in reported if each.value and analysis.result.outputs()[each.key].is_number)
    for mode in ["sweep"] if analysis.on_demand else MODES:
        inputs = suggested(Study(scenarios=(source,)), source, mode, result, now=1)
        inputs |= {"samples": 10, "vary": [{**row, "steps": 3} for row in inputs["vary"][:3]]}
        report = reports_of(Study(scenarios=(source, scenario("ask", "what-if", inputs))))["ask"]
        assert json.dumps(report.to_dict(), allow_nan=False)
        assert not {"nan", "inf", "none"} & set(report.headline.replace(".", " ").split())
        assert all(pictures.svg(figure) and figure_table(figure) for figure in report.figures)
        if mode == "sweep":
            row = next(row for row in report.to_dict()["tables"]["runs"] if row["result"] is not None)
            path, value = tuple(inputs["vary"][0]["input"]), row["input_1"]
            plain = changed(
                fields, source.inputs, path, lambda old, p=path, v=value: old and old * v if "*" in p else v
            )
            assert row["result"] == engine.run(kind, plain).to_dict()["values"][inputs["result"]]
