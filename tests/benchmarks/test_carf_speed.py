import csv
import random
import statistics
from functools import partial

import pytest

import engine
from carfgui.forms.editor import Edit
from engine.catalog import analysis_for
from tests.benchmarks.measures import bare_redraw, edit_to_paint, run_until, stalls


def equipment_file(folder, count):
    draw, path = random.Random(1), folder / f"{count}.csv"
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["Item", "Quantity", "MTTL (days)", "Law", "Shape", "Current CARF (%)", "Unit cost"])
        for number in range(count):
            law = draw.choice(["exponential", "Weibull", "gamma", "lognormal"])
            figures = draw.randint(1, 900), round(draw.uniform(20, 900), 1), law, "" if law[0] == "e" else 1.5
            writer.writerow([f"Item {number}", *figures, round(draw.uniform(1, 40), 2), draw.randint(10, 10**6)])
    return path


def test_an_edit_reaches_the_plot(analyst, bench):
    quantity = analyst.field("quantity")
    seconds = statistics.median(edit_to_paint(analyst, partial(quantity.report, n)) for n in range(60, 90))
    bench.record("Edit to painted plot", seconds, "bare pyqtgraph redraw", bare_redraw(bench))
    assert seconds < 0.1


@pytest.mark.parametrize("preset", analysis_for("carf").presets, ids=lambda preset: preset.name)
def test_the_carf_alone_costs_little_of_a_report(bench, preset):
    analysis = analysis_for("carf")
    alone = bench.seconds(lambda: analysis.start(preset.inputs).value("carf_percent"), 50)
    whole = bench.seconds(partial(analysis.run, preset.inputs), 50)
    assert bench.record(f"The CARF alone, with validation ({preset.name})", alone, "the whole report", whole) < 0.2


def test_long_lists_import_and_compute(bench, tmp_path):
    short, long = equipment_file(tmp_path, 10_000), equipment_file(tmp_path, 100_000)
    plain = bench.seconds(lambda: list(csv.DictReader(short.read_text().splitlines())))
    # Ten short runs are timed as one, so that the machine's noise weighs alike on both sides.
    first = bench.seconds(lambda: all(engine.run("equipment-list", data=short) for _ in range(10))) / 10
    second = bench.seconds(partial(engine.run, "equipment-list", data=long))
    bench.record("10,000 items, file to report", first, "csv.DictReader alone", plain)
    assert bench.record("100,000 items", second, "10,000 items", first) <= 12
    assert first < 1


def test_a_list_full_of_subtotals(bench, tmp_path):
    """Its subtotals have no label, so each must be found by its sum."""
    draw, clean, messy = random.Random(1), ["Item,Quantity,MTTL (hours)"], ["Item,Quantity,MTTL", ",each,hours"]
    for group in range(10_000):
        quantities = [draw.randint(1, 900) for _ in range(8)]
        rows = [
            f"Item {group}-{index},{quantity},{draw.randint(500, 9000)}" for index, quantity in enumerate(quantities)
        ]
        clean += rows
        messy += [f"Group {group} equipment,,", *rows, f",{sum(quantities)},"]
    times = []
    for name, lines in (("clean.csv", clean), ("messy.csv", messy)):
        (tmp_path / name).write_text("\n".join(lines))
        times.append(bench.seconds(partial(engine.run, "equipment-list", data=tmp_path / name)))
    assert bench.record("80,000 items under 10,000 headings and subtotals", times[1], "the items alone", times[0]) <= 3


def test_a_table_of_100_000_rows_stays_smooth(analyst, bench, tmp_path):
    analyst.window.show_kind("equipment-list")
    editor = analyst.field("items")
    rows = engine.run("equipment-list", data=equipment_file(tmp_path, 100_000)).inputs["items"]

    def scroll_seconds(count):
        edit_to_paint(analyst, lambda: editor.edited.emit(Edit((), rows[:count], "import")))
        analyst.qtbot.wait(300)  # For the edit to flow on to the scenarios that follow this one.
        analyst.settle().window.recovery.keep_now().result()
        bar = editor.view.verticalScrollBar()
        return bench.seconds(lambda: (bar.setValue(bar.maximum() - bar.value()), editor.view.grab()), 15)

    few = scroll_seconds(100)
    assert bench.record("Scroll and paint, 100,000 rows", scroll_seconds(100_000), "100 rows", few) < 2
    with stalls() as gaps:
        editor.model.setData(editor.model.index(50_000, 1), "7")
        run_until(lambda: analyst.results.is_current)
    bench.record("Longest stall after editing one of 100,000 rows", max(gaps), "the whole recomputation", sum(gaps))
    assert max(gaps) < 0.25
