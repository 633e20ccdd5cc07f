"""What the analyst can tell the reader: the header, the range, which rows to keep and what a value means."""

import pytest

import engine
from engine.catalog import analysis_for
from engine.core.inputs import fields_of
from engine.tables.changes import changes_in_words
from engine.tables.options import values_answer
from tests.engine.tables.helpers import asked, cells, reading, settled
from tests.helpers import save_workbook

TWO_TABLES = "Old,,,,New,, / Item,Qty,MTTL,,Item,Qty,MTTL / A,1,10,,A,2,20 / B,3,30,,B,4,40 / ,,,,C,5,50"
LIVES = "Hours,Status,Part,Seen / 10,F,Pump,2024-01-05 / 20,Gone,Pump,2024-02-05 / 30,S,A|B, / 40,F,Lamp,2024-03-05"


@pytest.mark.parametrize(("span", "quantities"), [("A2:C", [1, 3]), ("E2:G4", [2, 4]), ("e:g", [2, 4, 5])])
def test_a_range(span, quantities):
    assert cells("quantity", "equipment-list", TWO_TABLES, {"range": span}) == quantities


def test_lines_outside_the_range_are_declared():
    assert settled("equipment-list", TWO_TABLES, {"range": "E2:G4"}).left_out.keys() == {1, 5}


def test_the_header_can_be_named_or_denied():
    text = "Item,Qty,MTTL / A,1,10 / Item,Qty,MTTL (hours) / B,2,48"
    assert cells("mttl", "equipment-list", text, {"header": "3"}) == [2]
    columns = {"item": "column 1", "quantity": "column 3", "mttl": "column 2"}
    assert cells("quantity", "equipment-list", "A,10,1 / B,20,2", {"header": "none"}, columns=columns) == [1, 2]


@pytest.mark.parametrize(
    ("answers", "hours"),
    [
        ({"keep:part": "PUMP"}, [10, 20]),
        ({"keep:Part": values_answer(["Lamp", "A|B"])}, [30, 40]),
        ({"omit:Part": "Lamp|Valve"}, [10, 20, 30]),
        ({"omit:Seen": ""}, [10, 20, 40]),
        ({"keep:Hours": "20..30"}, [20, 30]),
        ({"keep:Seen": "2024-02-01.."}, [20, 40]),
        ({"means:failed:Gone": "omit"}, [10, 30, 40]),
        ({"means:time:10": "15"}, [15, 20, 30, 40]),
    ],
)
def test_rows_and_values(answers, hours):
    found = settled("life-fit", LIVES, {"means:failed:Gone": "yes", **answers})
    assert [row["time"] for row in found.rows] == hours
    assert len(found.left_out) == 4 - len(hours)


def test_an_unknown_status_is_asked_about():
    assert asked("life-fit", LIVES) == "means:failed:Gone"
    assert cells("failed", "life-fit", LIVES, {"means:failed:gone": "no"}) == [True, False, False, True]


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ({"range": "top"}, "like B3:F40"),
        ({"range": "X1:Y2"}, "nothing in the range"),
        ({"header": "40"}, "such as 3 or 2-4"),
        ({"keep:Port": "Pump"}, "no column ‘Port’"),
        ({"keep:Part": "Valve"}, "No row has ‘Valve’"),
        ({"keep:Hours": "soon..later"}, "like 10..50"),
        ({"unit:age": "hours"}, "no field ‘age’"),
        ({"unit:time": "blinks"}, "not understood"),
        ({"means:failed:Gone": "perhaps"}, "yes, no or omit"),
    ],
)
def test_a_choice_that_does_not_fit_is_refused_by_name(answers, message):
    with pytest.raises(engine.InputError, match=message):
        reading("life-fit", LIVES, answers)


def test_months_that_are_stacked_are_asked_about_and_units_are_not():
    text = "Month,Item,Qty,MTTL / May,A,1,9 / May,B,2,9 / June,A,4,9 / June,B,8,9"
    assert asked("equipment-list", text) == "keep:Month"
    assert cells("quantity", "equipment-list", text, {"keep:Month": "June"}) == [4, 8]
    assert cells("quantity", "equipment-list", text, {"keep:Month": "*"}) == [1, 2, 4, 8]
    assert cells("quantity", "equipment-list", text.replace("Month", "Battalion")) == [1, 2, 4, 8]


def test_deliveries_as_running_totals():
    text = "Item,Day,Quantity (cumulative) / A,30,25 / B,10,4 / A,10,10 / B,20,9"
    assert cells("quantity", "war-reserve", text, table="deliveries") == [15, 4, 10, 5]


def test_each_table_of_a_workbook_takes_its_own_choices(tmp_path):
    sheets = {
        "Items": [["Item", "MTTL"], ["Truck", 2400], ["Radio", 1200]],
        "Holdings": [["Item", "1 Bn", "2 Bn"], ["Truck", 10, 20], ["Radio", 5, 7], [None, 15, 27]],
    }
    answers = {"unit:mttl": "hours", "holdings.omit:Item": "Radio"}
    inputs = engine.run(
        "war-reserve", {"days": 30}, save_workbook(tmp_path / "force.xlsx", sheets), answers=answers
    ).inputs
    assert [row["mttl"] for row in inputs["items"]] == [100, 50]
    assert [row["quantity"] for row in inputs["holdings"]] == [10, 20]


def test_a_matrix_with_groups_headings_and_totals(tmp_path):
    holdings = [
        [None, "1 Bde", None, "2 Bde", None],
        ["Item", "1 Bn", "2 Bn", "1 Bn", "2 Bn"],
        *(["Vehicles"], ["Truck", 10, 20, 3, 4], ["Tanker", 1, 2, 5, 7], ["Vehicles total", 11, 22, 8, 11]),
        *(["Radio", 5, 7, 9, 1], ["All", 16, 29, 17, 12]),
    ]
    sheets = {"Items": [["Item", "CARF"], ["Truck", 5], ["Tanker", 4], ["Radio", 3]], "Holdings": holdings}
    rows = engine.run("war-reserve", {"days": 30}, save_workbook(tmp_path / "force.xlsx", sheets)).inputs["holdings"]
    assert sum(row["quantity"] for row in rows) == 16 + 29 + 17 + 12
    assert list(dict.fromkeys(row["unit"] for row in rows)) == ["1 Bde 1 Bn", "1 Bde 2 Bn", "2 Bde 1 Bn", "2 Bde 2 Bn"]


def test_a_later_file_is_read_as_the_first_showed_itself_to_be():
    first = settled("poisson-test", "Serial,Date / V1,25/04/2024")
    later = settled("poisson-test", "Serial,Date / V1,03/05/2024", first.choices.answers, columns=first.choices.columns)
    assert later.rows[0]["date"] == "2024-05-03"


def test_changes_in_words():
    items = fields_of(analysis_for("equipment-list").inputs)["items"]
    old = [{"item": "Truck", "quantity": 100}, {"item": "Tent", "quantity": 5}]
    new = [{"item": "Truck", "quantity": 120}, {"item": "Mast", "quantity": 1}]
    assert changes_in_words(items, old, new) == [
        "Equipment: 2 rows in place of 2, with 1 added, 1 changed and 1 removed.",
        "In all: Quantity from 105 to 121.",
        "Added: ‘Mast’.",
        "Removed: ‘Tent’.",
        "‘Truck’: Quantity from 100 to 120.",
    ]
    assert changes_in_words(items, old, old[::-1]) == ["Equipment: no change."]
    lives = fields_of(analysis_for("life-fit").inputs)["observations"]
    assert "with 2 added" in changes_in_words(lives, [{"time": 5}], [{"time": 5}, {"time": 5}, {"time": 6}])[0]
