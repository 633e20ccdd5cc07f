"""The faults of a network's tables are marked at their rows, and its workbooks are read."""

import openpyxl
import pytest

import engine
from carfgui.briefing.files import export_tables
from engine.catalog import analysis_for
from engine.core.raw import with_value
from engine.tables.book_export import blank_tables, filled_tables
from tests.engine.availability.network.networks import SURGE
from tests.engine.availability.network.plain import PlainNetwork
from tests.helpers import refusal, save_workbook, values

KIND = "spares-network"
NETWORK = {
    "sites": [
        {"site": "Depot"},
        {"site": "North", "parent": "Depot", "ship_days": 7, "platforms": 12, "hours_per_day": 2},
        {"site": "South", "parent": "Depot", "ship_days": 14, "platforms": 6, "hours_per_day": 3},
    ],
    "parts": [
        {"part": "Card", "parent": "007", "share": 0.6, "depot_days": 20, "cost": 2},
        {"part": "007", "mtbf_hours": 900, "quantity": 2, "local_share": 0.4, "local_days": 2, "depot_days": 30},
        {"part": "Fan", "parent": "007", "share": 0.3, "scrap_share": 1, "lead_days": 60, "cost": 1},
    ],
    "stock": [{"part": "007", "site": "North", "spares": 2}, {"part": "Card", "site": "Depot", "spares": 1}],
}


def changed(*changes):
    inputs = NETWORK
    for *path, value in changes:
        inputs = with_value(inputs, tuple(path), value)
    return inputs


def chain(table, name, length, first):
    return table, [
        first,
        *({name: f"{name} {at}", "parent": f"{name} {at - 1}" if at else first[name]} for at in range(length)),
    ]


@pytest.mark.parametrize(
    ("changes", "marked", "said"),
    [
        (
            [("sites", 1, "parent", "South"), ("sites", 2, "parent", "North")],
            "sites parent 1 2",
            "North → South → North",
        ),
        ([("sites", 0, "parent", "South")], "sites parent 0 2", "circle"),
        ([("parts", 1, "parent", "007")], "parts parent 1", "007 → 007"),
        ([("sites", 2, "parent", "Depott")], "sites parent 2", "the nearest there is ‘Depot’"),
        ([("parts", 0, "parent", "7")], "parts parent 0", "‘7’ is not in Parts"),
        ([("sites", 2, "parent", None)], "sites parent 2", "only the top site has none"),
        ([chain("sites", "site", 4, {"site": "Depot"}), ("stock", [])], "sites parent 4", "at most 4 echelons"),
        ([chain("parts", "part", 3, {"part": "Box"}), ("stock", [])], "parts parent 3", "at most 3 indentures"),
        ([("parts", 2, "share", 0.45)], "parts share 0 2", "adds up to 105%"),
        ([("parts", 2, "share", 1.2)], "parts share 2", "100%"),
        ([("parts", 2, "share", None)], "parts share 2", "is needed for a sub-part"),
        ([("parts", 2, "parent", None)], "parts parent 2", "is needed where there is a share"),
        ([("parts", 2, "part", " Card")], "parts part 2", "is also in row 1"),
        ([("parts", 1, "mtbf_hours", None)], "parts mtbf_hours 1", "is needed"),
        ([("parts", 1, "local_days", None)], "parts local_days 1", "is needed"),
        ([("parts", 0, "depot_days", None)], "parts depot_days 0", "is needed"),
        ([("parts", 2, "lead_days", None)], "parts lead_days 2", "is needed"),
        ([("sites", 2, "ship_days", None)], "sites ship_days 2", "is needed"),
        ([("goal", "budget"), ("budget", 9)], "parts cost 1", "is needed for a search"),
        ([("sites", 1, "cut_off_to", 4)], "sites cut_off_from 1", "is needed"),
        ([("sites", 1, "cut_off_from", 5), ("sites", 1, "cut_off_to", 4)], "sites cut_off_to 1", "must not be before"),
        ([("parts", 1, "mtbf_hours", 0.01)], "parts part 0 1 2", "check the units"),
        ([("exceptions", [{"repair_days": 1}])], "exceptions part 0", "or else a site"),
        ([("exceptions", [{"part": "Fan", "demands_per_day": 1}])], "exceptions demands_per_day 0", "for a sub-part"),
        ([("exceptions", [{"site": "North", "ship_days": n} for n in (1, 2)])], "exceptions ship_days 1", "row 1"),
        ([("phases", [{"from_day": 3, "factor": n} for n in (1, 2)])], "phases factor 1", "row 1"),
    ],
)
def test_a_fault_is_marked_at_its_rows(changes, marked, said):
    with pytest.raises(engine.InputError, match=said) as caught:
        engine.run(KIND, changed(*changes))
    table, field, *rows = marked.split()
    assert [problem.path for problem in caught.value.problems] == [(table, int(row), field) for row in rows]


def test_a_network_with_no_platforms_needs_demands_and_has_no_target():
    empty = changed(("sites", 1, "platforms", 0), ("sites", 2, "platforms", 0))
    assert "have no demand" in refusal(KIND, empty)
    assert "until a site has platforms" in refusal(KIND, empty | {"goal": "target", "target_availability": 0.9})


def test_rows_of_stock_for_one_shelf_add_up_whatever_their_spelling():
    split = [{"part": "007", "site": name, "spares": 1} for name in ("North", " north")]
    found = values(KIND, {**NETWORK, "stock": [*split, NETWORK["stock"][1]]})
    assert found["backorders"] == pytest.approx(PlainNetwork(NETWORK).backorders())


SITES = [
    ["Supply network (invented)"],
    ["Location", "Supported by", "Aircraft", "Flying hours per day", "OST (weeks)"],
    ["Depot"],
    ["North", "Depot", 12, 2, 1],
    ["South", "Depot", 6, 3, 2],
]
PARTS = [
    [
        *("Part number", "Description", "NHA", "Share of repairs (%)", "MTBF (FH)", "QPA", "Base repair (%)"),
        *("Base repair time (hours)", "Depot TAT", "Condemnation rate (%)", "PLT (months)"),
    ],
    ["Card", "A card", "007", 60, None, None, None, None, 20],
    ["007", "A box", None, None, 900, 2, 40, 48, 30],
    ["Fan", "A fan", "007", 30, None, None, None, None, None, 100, 2],
]


@pytest.mark.parametrize(
    "stock",
    [
        [["Site", "Part", "Qty"], ["North", "007", 2], ["Depot", "Card", 1]],
        [["Part", "Depot", "North", "South", "Total"], ["007", None, 2, 0, 2], ["Card", 1, None, None, 1]],
        [["Site", "007", "Card"], ["Depot", 0, 1], ["North", 2, 0]],
    ],
    ids=["rows", "matrix", "turned"],
)
def test_a_workbook_with_other_headers_and_units_is_read(stock, tmp_path):
    path = save_workbook(tmp_path / "network.xlsx", {"Sheet1": PARTS, "Held": stock, "Sheet3": SITES})
    assert values(KIND, {}, data=path)["availability"] == pytest.approx(PlainNetwork(NETWORK).availability())


@pytest.mark.parametrize(
    ("sheet", "old", "new"),
    [
        ("Parts", "MTBF (FH)", "MTBF (days)"),
        ("Parts", "Base repair (%)", "Sent to depot (%)"),
        ("Parts", "NHA", "Indenture"),
        ("Parts", "Condemnation rate (%)", "BER %"),
        ("Parts", "QPA", "Qty installed"),
        ("Parts", "QPA", "Qty"),
        ("Sites", "Flying hours per day", "Utilization"),
        ("Sites", "Flying hours per day", "Flying hours per month"),
        ("Sites", "Aircraft", "Jets"),
    ],
)
def test_a_column_that_could_change_the_answer_is_not_passed_over(sheet, old, new, tmp_path):
    sheets = {"Sites": SITES, "Parts": PARTS}
    sheets[sheet] = [[new if cell == old else cell for cell in row] for row in sheets[sheet]]
    assert new in refusal(KIND, {}, data=save_workbook(tmp_path / "network.xlsx", sheets))


def test_a_share_that_is_sent_away_is_turned_into_the_share_that_is_repaired(tmp_path):
    parts = [[{"Base repair (%)": "NRTS (%)", 40: 60}.get(cell, cell) for cell in row] for row in PARTS]
    path = save_workbook(tmp_path / "network.xlsx", {"Sites": SITES, "Parts": parts})
    assert [row.get("local_share") for row in engine.run(KIND, {}, data=path).inputs["parts"]] == [None, 0.4, None]


def test_the_exported_workbook_imports_again(tmp_path):
    sheets = analysis_for(KIND).sheets()
    export_tables(filled_tables(sheets, SURGE), tmp_path / "network.xlsx")
    inputs = engine.run(KIND, {"days": 5}, data=tmp_path / "network.xlsx").inputs
    assert {name: inputs[name] for name in sheets} == {name: SURGE[name] for name in sheets}


def test_the_blank_workbook_is_read_once_it_is_filled_in(tmp_path):
    sheets, path = analysis_for(KIND).sheets(), tmp_path / "blank.xlsx"
    export_tables(blank_tables(sheets), path)
    book = openpyxl.load_workbook(path)
    for name in ("sites", "parts"):
        fields = sheets[name].children
        for row in NETWORK[name]:
            book[name.title()].append([row.get(f) and row[f] * (100 if fields[f].about.percent else 1) for f in fields])
    book["Stock"]["B1"], book["Stock"]["C1"] = "Depot", "North"
    for row in (["007", None, 2], ["Card", 1]):
        book["Stock"].append(row)
    book.save(path)
    assert values(KIND, {}, data=path)["backorders"] == pytest.approx(PlainNetwork(NETWORK).backorders())
