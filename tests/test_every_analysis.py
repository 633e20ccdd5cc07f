"""What every analysis in the catalog must do. A new one gets these tests with its catalog line."""

import csv
import io
import json
import re
from functools import cache
from xml.etree import ElementTree

import openpyxl
import pypdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QScrollArea

import engine
from carfgui.briefing.contents import gather
from carfgui.briefing.figure_data import figure_table
from carfgui.briefing.files import export_briefing, export_figure, export_tables
from carfgui.briefing.slide import SlideTable, SlideText
from carfgui.briefing.slide_charts import has_native_form
from carfgui.briefing.slide_charts.axes import scales_of
from carfgui.briefing.slide_layout import slides_of
from carfgui.briefing.slide_template import open_template
from carfgui.briefing.subjects import Source, exhibits_of
from carfgui.plots import pictures
from engine.catalog import analysis_for
from engine.core.comparison import Compared, can_overlay, overlay
from engine.core.inputs import fields_of
from engine.core.measures import Measures
from engine.core.progress import Progress
from engine.core.raw import with_value
from engine.core.report import Aside, values_table
from engine.core.table import plain
from engine.study.briefing import Briefing, Topic
from engine.study.figure_settings import AxisSettings, FigureSettings
from engine.study.format import load_study, save_study
from engine.study.model import Scenario, Study
from tests.decks import chart_of, checked_deck, layout_faults
from tests.helpers import AWKWARD, paths_in

pytestmark = pytest.mark.parametrize("kind", engine.kinds())


@cache
def example_report(kind):
    return engine.run(kind, analysis_for(kind).example.inputs)


def as_a_cell(value):
    if type(value) in (int, float):
        return pytest.approx(value, rel=1e-14, abs=0)
    return {True: "yes", False: "no", "": None}.get(value, value)


def assert_holds(rows, table):
    """The rows of a sheet are the table's header, and then every one of its rows, cell for cell."""
    assert list(rows[0]) == [column.caption for column in table.columns]
    for cells, row in zip(rows[1:], table.rows(), strict=True):
        assert list(cells) == list(map(as_a_cell, row))


def test_its_outputs_are_listed_with_no_run_and_are_the_reports_values(kind):
    outputs = analysis_for(kind).result.outputs()
    assert all(each.label and each.meaning.endswith(".") for each in outputs.values())
    assert len({each.label for each in outputs.values()}) == len(outputs)
    shown = [value.key for value in example_report(kind).values]
    assert shown == [key for key in outputs if key in shown]


def test_a_value_asked_for_alone_is_the_one_in_the_report(kind):
    analysis, reported = analysis_for(kind), example_report(kind).to_dict()["values"]
    run = analysis.start(analysis.example.inputs)
    result = analysis.solve(run.inputs, run.progress)
    assert result.complete
    assert {key: plain(getattr(result, key)) for key in reversed(reported)} == reported


def test_every_preset_gives_a_whole_report(kind):
    for preset in analysis_for(kind).presets:
        report = engine.run(kind, preset.inputs)
        result = json.loads(json.dumps(report.to_dict(), allow_nan=False))
        assert result.keys() == {"kind", "headline", "values", "tables", "warnings", "method"}
        assert result["kind"] == kind
        assert all([preset.notes, report.headline, report.figures, report.method.assumptions, report.method.citations])
        for keyed in (report.values, report.tables, report.figures):
            assert len({each.key for each in keyed}) == len(keyed)


def test_presets_save_and_reload_equal(kind, tmp_path):
    study = Study(scenarios=tuple(Scenario(kind, p.name, p.inputs, p.notes) for p in analysis_for(kind).presets))
    save_study(study, tmp_path / "study.carf")
    reloaded = load_study(tmp_path / "study.carf")
    assert reloaded == study
    assert engine.run(kind, reloaded.scenarios[0].inputs).to_dict() == example_report(kind).to_dict()


def test_the_example_shows_in_a_small_window(kind, analyst):
    analyst.menu("File", "New")
    analyst.window.show_kind(kind)
    if analyst.settle().results.run_button.isVisible():
        analyst.click("Run", analyst.results)
    assert analyst.report == example_report(kind).to_dict()
    for figure in analyst.results.report.figures:
        analyst.results.figures.picker.pick(figure.key)
        assert analyst.results.figures.view.figure is figure
        assert not analyst.window.grab().isNull()
    for table in analyst.results.report.tables:
        analyst.results.tables.picker.pick(table.key)
        assert analyst.results.tables.model.rowCount() == table.row_count
    assert analyst.window.minimumSizeHint().width() <= 1366
    assert analyst.window.minimumSizeHint().height() <= 700
    assert analyst.tab.findChild(QScrollArea).horizontalScrollBar().maximum() == 0
    assert not analyst.window.document.is_modified


def test_every_figure_exports(kind, application, tmp_path):
    report = example_report(kind)
    for figure in report.figures:
        for suffix in (".png", ".svg", ".pdf"):
            export_figure(figure, tmp_path / f"figure{suffix}", "UNCLASSIFIED")
        picture = QImage(str(tmp_path / "figure.png"))
        assert (picture.width(), picture.height(), picture.pixelColor(0, 0).name()) == (2880, 1620, "#ffffff")
        words = " ".join(ElementTree.parse(tmp_path / "figure.svg").getroot().itertext())
        assert words.count("UNCLASSIFIED") == 2
        assert all(word in words for word in figure.finding.split()[:3])
        assert b"/Font" in (tmp_path / "figure.pdf").read_bytes()
        if can_overlay(figure):
            assert b"Other" in pictures.svg(overlay(figure, [Compared("One", 0, report), Compared("Other", 1, report)]))


def test_every_figure_and_table_can_be_briefed(kind, application, tmp_path):
    scenario = Scenario(kind, "Example", analysis_for(kind).example.inputs)
    results = {scenario.id: (report := example_report(kind))}
    keys = tuple(exhibits_of([Source(scenario, report)]))
    contents = gather(Study(scenarios=(scenario,), briefing=Briefing((Topic(scenario.id, exhibits=keys),))), results)
    for suffix in (".pptx", ".xlsx", ".pdf"):
        export_briefing(contents, tmp_path / f"brief{suffix}", Progress())
    slides = checked_deck(tmp_path / "brief.pptx").slides
    assert [fault for slide in slides for fault in layout_faults(slide)] == []
    shapes = [shape for slide in slides for shape in slide.shapes]
    assert sum(shape.has_chart or hasattr(shape, "image") for shape in shapes) == len(report.figures)
    _summary, *sheets = openpyxl.load_workbook(tmp_path / "brief.xlsx")
    tables = [*map(figure_table, report.figures), *report.tables, values_table(report)]
    for table, sheet in zip(tables, sheets[: len(tables)], strict=True):
        heading, *rows = sheet.values
        assert heading[0] == f"Example: {table.title}"
        assert_holds(rows, table)
    assert report.headline.split()[0] in pypdf.PdfReader(tmp_path / "brief.pdf").pages[0].extract_text()


def test_its_findings_read_as_a_commander_would_say_them(kind, application):
    analysis, frame = analysis_for(kind), open_template(None).frame
    for preset in analysis.presets:
        quick = {"replications": 100} if "replications" in fields_of(analysis.inputs) else {}
        report = analysis.run(analysis.with_measures(preset.inputs | quick, Measures("USD")))
        scenario = Scenario(kind, "Example", preset.inputs)
        contents = gather(Study(scenarios=(scenario,)), {scenario.id: report})
        slides = [
            slide for page in (*contents.summary, *contents.sections[0].pages) for slide in slides_of(page, frame, "")
        ]
        parts = [part for slide in slides for part in (slide.title, *slide.parts)]
        said = "\n".join(part.text for part in parts if isinstance(part, SlideText))
        listed = "\n".join(
            cell for part in parts if isinstance(part, SlideTable) for row in part.piece.rows for cell in row
        )
        assert not re.search(r"\de-\d|\d,\d{3},\d{3}|Standard error|Methods differ|Taylor's rule", said + listed), (
            preset.name
        )
        assert "…\n" not in said
        assert all(warning in said for warning in report.warnings if not isinstance(warning, Aside))


def test_every_figure_takes_the_analysts_axes(kind, application):
    for figure in example_report(kind).figures:
        scales = scales_of(figure)
        ends = [(scale.value_at(0.7 * scale.low + 0.3 * scale.high), scale.value_at(scale.high)) for scale in scales]
        x, y = (
            AxisSettings(*own, log=own[0] > 0, dates=scale.axis.dates) for own, scale in zip(ends, scales, strict=True)
        )
        cropped = FigureSettings(x=x, y=y).applied_to(figure, [])
        assert pictures.svg(cropped)
        for scale, own in zip(scales_of(cropped), ends, strict=True):
            assert scale.axis.categories or (scale.value_at(scale.low), scale.value_at(scale.high)) == pytest.approx(
                own
            )
        if has_native_form(cropped):
            assert chart_of(cropped).plots


def test_every_table_exports_with_its_numbers(kind, tmp_path):
    tables = example_report(kind).tables
    export_tables(tables, tmp_path / "tables.xlsx")
    for table, sheet in zip(tables, openpyxl.load_workbook(tmp_path / "tables.xlsx"), strict=True):
        export_tables([table], tmp_path / "table.csv")
        lines = list(csv.reader(io.StringIO((tmp_path / "table.csv").read_text("utf-8-sig"))))
        assert_holds(list(sheet.values), table)
        for row, texts in zip(table.rows(), lines[1:], strict=True):
            for value, text in zip(row, texts, strict=True):
                if type(value) in (int, float):
                    assert float(text.rstrip("%")) / (100 if "%" in text else 1) == pytest.approx(value, rel=1e-13)


@settings(max_examples=40)
@given(data=st.data())
def test_any_input_gives_a_finite_report_or_a_refusal(kind, application, data):
    inputs = data.draw(st.sampled_from(analysis_for(kind).presets)).inputs
    if "replications" in fields_of(analysis_for(kind).inputs):
        inputs = {**inputs, "replications": 20}
    inputs = with_value(inputs, data.draw(st.sampled_from(paths_in(inputs))), data.draw(st.sampled_from(AWKWARD)))
    try:
        report = engine.run(kind, inputs)
    except engine.InputError as error:
        said = str(error)
    else:
        said = " ".join([report.headline, *report.warnings, *(figure.finding for figure in report.figures)])
        assert json.dumps(report.to_dict(), allow_nan=False)
        assert all(map(pictures.svg, report.figures))
        assert not {"nan", "inf", "nan%", "inf%"} & set(said.split())
    assert said


def test_every_cost_shows_the_studys_currency(kind):
    analysis, is_cost = analysis_for(kind), re.compile(r"(^|_)(cost|budget)(_rate|_rate_at_limits)?$").search
    fields = fields_of(analysis.inputs, Measures("XTS"))
    specs = [*fields.values(), *(child for spec in fields.values() for child in spec.children.values())]
    costs = [spec for spec in specs if is_cost(spec.name)]
    assert bool(costs) == analysis.is_measured
    assert all(spec.caption.endswith(", XTS") for spec in costs)
    for preset in analysis.presets[:2] if costs else []:
        quick = {"replications": 20} if "replications" in fields else {}
        report = analysis.run(analysis.with_measures(preset.inputs | quick, Measures("XTS")))
        shown = [*report.values, *(column for table in report.tables for column in table.columns)]
        axes = [axis for figure in report.figures for axis in (figure.x, figure.y) if "cost" in axis.label.lower()]
        assert {each.unit for each in (*axes, *(each for each in shown if is_cost(each.key)))} <= {"XTS"}
        assert "cost" not in report.headline or "XTS" in report.headline
