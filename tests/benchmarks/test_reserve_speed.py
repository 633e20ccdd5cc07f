import json
import math
import random
import statistics
import subprocess
import sys
from functools import partial

import pytest
import xlsxwriter

import engine
from engine.catalog import analysis_for
from tests.benchmarks.measures import bare_redraw, edit_to_paint

PEAK_MEMORY = """
import json, re, sys, engine
engine.run("war-reserve", json.loads(sys.argv[1]), data=sys.argv[2]).to_dict()
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def force(items, units):
    """Invented. Each item is held by 20 units, and the budget buys about a third of the shortfall."""
    draw, names = random.Random(1), [f"Item {number}" for number in range(items)]
    rows = [
        {"item": name, "carf_percent": round(draw.uniform(1, 30), 2), "on_hand": draw.randint(0, 500)}
        | {"assault_carf_percent": draw.randint(30, 90), "damage_percent": draw.randint(0, 20)}
        | {"repair_days": draw.randint(2, 20), "unit_cost": round(10 ** draw.uniform(2, 6.5))}
        | {"weight": draw.randint(1, 50)}
        for name in names
    ]
    return {
        "budget": items * 3e7,
        "items": rows,
        "holdings": [
            {"unit": f"Unit {unit}", "item": name, "quantity": draw.randint(1, 60)}
            for name in names
            for unit in draw.sample(range(units), 20)
        ],
        "schedule": [
            {"unit": f"Unit {unit}", "from_day": day, "intensity": draw.choice([0, 0.5, 1, 2]), "assault": not index}
            for unit in range(units)
            for index, day in enumerate(sorted(draw.sample(range(120), 4)))
        ],
        "deliveries": [{"item": name, "day": day, "quantity": 20} for name in names for day in (60, 120)],
    }


def as_workbook(inputs, path):
    """With the holdings as a matrix."""
    with xlsxwriter.Workbook(path) as book:
        for table in ("items", "schedule", "deliveries"):
            sheet = book.add_worksheet(table)
            for line, cells in enumerate([inputs[table][0], *map(dict.values, inputs[table])]):
                sheet.write_row(line, 0, list(cells))
        sheet, lines, columns = book.add_worksheet("holdings"), {"Item": 0}, {"Item": 0}
        for row in inputs["holdings"]:
            line, column = lines.setdefault(row["item"], len(lines)), columns.setdefault(row["unit"], len(columns))
            sheet.write(line, column, row["quantity"])
        sheet.write_row(0, 0, list(columns))
        sheet.write_column(0, 0, list(lines))
    return path


def plain_loop(inputs):
    """Only each item's requirement for its losses on the last day, by loops over its holdings, days and counts."""
    postures, means = {}, {}
    for row in inputs["schedule"]:
        postures.setdefault(row["unit"], [(0, False)] * 180)[row["from_day"] :] = [
            (row["intensity"], row["assault"])
        ] * (180 - row["from_day"])
    items = {item["item"]: item for item in inputs["items"]}
    for held in inputs["holdings"]:
        item, daily = items[held["item"]], means.setdefault(held["item"], [0.0] * 180)
        for day, (intensity, assault) in enumerate(postures[held["unit"]]):
            carf = item["assault_carf_percent"] if assault else item["carf_percent"]
            daily[day] += held["quantity"] * intensity * carf / 3000
    requirements = []
    for daily in means.values():
        mean, count, chance = sum(daily), -1, 0.0
        while chance < 0.9:
            count += 1
            chance += math.exp(count * math.log(mean) - mean - math.lgamma(count + 1))
        requirements.append(count)
    return requirements


@pytest.mark.parametrize("more", [{}, {"rate_cv": 0.3}], ids=["Poisson", "uncertain rates"])
def test_a_whole_force(bench, more):
    small, large = force(500, 20) | more, force(5000, 200) | more
    tenth = bench.seconds(lambda: all(engine.run("war-reserve", small) for _ in range(5))) / 5
    whole = bench.seconds(partial(engine.run, "war-reserve", large))
    name = f"5,000 items in 100,000 holdings, with a budget {more or ''}"
    bench.record(
        name, whole, "a plain loop for the last day's requirement", bench.seconds(partial(plain_loop, large), 1)
    )
    assert bench.record(name, whole, "a tenth of that", tenth) <= 12
    assert whole < 5


@pytest.mark.skipif(sys.platform != "linux", reason="Peak memory is read from /proc")
def test_a_whole_force_from_its_workbook(bench, tmp_path):
    def measure(inputs):
        path, budget = as_workbook(inputs, tmp_path / "force.xlsx"), {"budget": inputs["budget"]}
        peak = subprocess.check_output([sys.executable, "-c", PEAK_MEMORY, json.dumps(budget), path])
        return bench.seconds(partial(engine.run, "war-reserve", budget, data=path)), int(peak) / 1024

    (tenth, few), (whole, many) = measure(force(500, 20)), measure(force(5000, 200))
    assert bench.record("The same from its workbook", whole, "a tenth of that", tenth) <= 12
    bench.record("Its peak memory", many, "a tenth of that", few, "MB")
    assert whole < 5
    assert many < 500


def test_the_example_follows_an_edit(analyst, bench):
    analyst.window.show_kind("war-reserve")
    items, budget, redraw = analyst.field("items").model, analyst.field("budget"), bare_redraw(bench)
    on_hand = items.index(0, list(analysis_for("war-reserve").sheets()["items"].children).index("on_hand"))
    edits = {
        "A stock on hand": [partial(items.setData, on_hand, str(count)) for count in range(23, 43)],
        "The budget": [partial(budget.report, millions * 1e6) for millions in range(5, 205, 10)],
    }
    for name, each in edits.items():
        seconds = statistics.median(edit_to_paint(analyst, edit) for edit in each)
        bench.record(f"{name} of the war reserve, to the painted plot", seconds, "bare pyqtgraph redraw", redraw)
        assert seconds < 0.1
