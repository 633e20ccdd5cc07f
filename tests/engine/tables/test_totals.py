"""Totals, subtotals and headings are left out, and entries that only look like them are not."""

import pytest

from tests.engine.tables.helpers import asked, cells, settled

HEAD = "Item,Quantity,MTTL / "
FOUR = "Truck,100,60 / Tanker,40,90 / Radio,200,120 / Mast,70,200"


def quantities(body, answers=None):
    return cells("quantity", "equipment-list", HEAD + body, answers)


@pytest.mark.parametrize(
    "body",
    [
        f"{FOUR} / Total,410,",
        f"TOTAL:,410,100 / {FOUR}",
        f"{FOUR} / Total,999,100",
        f"{FOUR} / Gesamt,410,117",
        f"{FOUR} / ,410,",
        f"{FOUR} / Battalion strength,410,",
        f"{FOUR} / All equipment,410,117",
        f"{FOUR} / Total equipment,410,117",
        f"{FOUR} / Total,410, / Average,102.5,117.5",
        f"{FOUR} / Mean,102.5,117.5",
        f"{FOUR} / of which tall,20,200 / -----,---,--- / Total,410,",
        "Truck,100,60 / Tanker,40,90 / Signals,, / Item,Quantity,MTTL / Radio,200,120 / Mast,70,200",
        "Truck,100,60 / Tanker,40,90 / Sub-total,140,75 / Radio,200,120 / Mast,70,200 / Sub-total,270,1 / Total,410,1",
        "Truck,100,60 / Tanker,40,90 / Vehicles Total,140,75 / Radio,200,120 / Mast,70,200 / Signals Total,270,160",
        "Truck,100,60 / Tanker,40,90 / Total vehicles,140,75 / Radio,200,120 / Mast,70,200 / Total signals,270,160",
        "Vehicles,140, / Truck,100,60 / Tanker,40,90 / Signals,270, / Radio,200,120 / Mast,70,200",
        "Truck,100,60 / ,100, / Tanker,40,90 / Radio,200,120 / Mast,70,200 / ,310, / ,410,",
        "Vehicles,, / Truck,100,60 / Tanker,40,90 / ,140, / Signals,, / Radio,200,120 / Mast,70,200 / ,270,",
        "1st Battalion,, / A Company,, / Truck,100,60 / Tanker,40,90 / B Company,, / Radio,200,120 / Mast,70,200",
        "Truck,100,60 / Tanker,40,90 / ,, / Signals,, / Radio,200,120 / Mast,70,200",
    ],
)
def test_they_are_left_out_and_every_line_is_accounted_for(body):
    found = settled("equipment-list", HEAD + body)
    assert [row["quantity"] for row in found.rows] == [100, 40, 200, 70]
    filled = {line for line, text in enumerate(body.split(" / "), start=2) if text.strip(",")}
    assert {*found.lines, *found.left_out} == filled
    assert "left out" in " ".join(found.notes)


@pytest.mark.parametrize(
    "body",
    [
        f"{FOUR} / Total station,3,400",
        f"Total Containment Vessel,2,400 / {FOUR}",
        "Truck,100,60 / Radio,60,90 / Tent,40,300",
        "Truck,100,60 / Radio,200,90 / All-terrain vehicle,300,300",
        "Truck,50,60 / Radio,50,90",
        "Truck,1,60 / Radio,2,90 / @SUM(A1),3,9 / Tent,7,5",
        f"{FOUR} / Sump pump,270,30 / Tent,5,5",
        "Good,10,60 / Poor,20,90 / Average,70,300",
        "Truck,0,60 / Radio,0,90 / Tent,0,300 / Mast,0,9",
    ],
)
def test_entries_that_look_like_totals_stay(body):
    assert quantities(body) == [int(row.split(",")[1]) for row in body.split(" / ")]


@pytest.mark.parametrize(
    "body",
    [
        f"Marine unit,410,100 / {FOUR}",
        f"{FOUR} / Total equipment,400,117",
        "Vehicles,140,75 / Truck,100,60 / Tanker,40,90 / Signals,270,160 / Radio,200,120 / Mast,70,200",
        "Corps,410,9 / Vehicles,140,7 / Truck,100,60 / Tanker,40,90 / Signals,270,1 / Radio,200,120 / Mast,70,200",
    ],
)
def test_a_complete_row_that_may_be_either_is_asked_about(body):
    assert asked("equipment-list", HEAD + body) == "sums"
    assert quantities(body, {"sums": "totals"}) == [100, 40, 200, 70]
    assert len(quantities(body, {"sums": "rows"})) == body.count("/") + 1


def test_sums_in_two_columns_need_no_question():
    text = "Item,Quantity,On hand,CARF / Truck,100,7,5 / Radio,200,11,6 / Mast,70,3,7 / Corps,370,21,6"
    assert cells("quantity", "war-reserve", text) == [100, 200, 70]


def test_a_sum_in_one_of_two_columns_or_of_two_entries_is_chance():
    text = "Item,Quantity,On hand,CARF / Truck,100,7,5 / Radio,200,11,6 / Mast,70,3,7 / Tent,55,21,6"
    assert cells("quantity", "war-reserve", text) == [100, 200, 70, 55]
    assert quantities("Vehicles,, / Truck,5,9 / Tanker,3,9 / Signals,, / Radio,2,9") == [5, 3, 2]


def test_a_sum_with_decimal_commas_and_thousands():
    text = "Item;Quantity;MTTL / Truck;1.200;60,5 / Radio;800;90 / ;2.000;"
    assert cells("quantity", "equipment-list", text) == [1200, 800]


def test_an_unfinished_row_is_not_taken_for_a_heading_or_a_subtotal():
    assert asked("equipment-list", HEAD + "Truck,100,60 / Mast,, / Radio,200,120") == "headings"
    assert quantities("Truck,100,60 / Mast,100, / Radio,200,120") == [100, 100, 200]
    assert quantities("Truck,100,60 / Mast,,") == [100, None]


def test_a_value_called_total_is_no_total():
    log = "Damage,Serial,Date / Total,V1,2024-01-01 / Partial,V2,2024-01-02 / Total,V3,2024-01-05"
    assert cells("serial", "poisson-test", log) == ["V1", "V2", "V3"]
    lives = "Damage,Hours,Status,Remark / Total,100,F,x / Light,200,F,x / Total,300,F,total loss / Light,400,S,x"
    assert cells("time", "life-fit", lives) == [100, 200, 300, 400]


def test_a_remark_or_a_name_that_speaks_of_totals_is_no_total():
    assert cells("quantity", "equipment-list", "Item,Qty,MTTL,Remark / A,1,9,not in the subtotal / B,5,9,x") == [1, 5]
    schedule = "Unit,From / A,10 / B,20 / All,30"
    assert cells("from_day", "war-reserve", schedule, table="schedule") == [10, 20, 30]


def test_lives_and_counts_that_add_up_by_chance_stay():
    assert len(settled("life-fit", "Hours,Status / 100,F / 200,F / 300,F / 400,F / 1000,S").rows) == 5
    assert len(settled("life-fit", "Hours,Count / 10,5 / 25,5 / 30,5 / 45,5 / 50,20").rows) == 5
    assert len(settled("poisson-test", "Count / 1 / 1 / 2 / 1 / 5", table="counts").rows) == 5


def test_a_nameless_sum_under_lives():
    assert cells("time", "life-fit", "Hours,Status,Count / 120,F,2 / 300,S,5 / ,,7") == [120, 300]
    assert cells("time", "life-fit", "Hours,Status / 120,F / 340,F / 300,S / 760,") == [120, 340, 300]
    assert asked("life-fit", "Hours / 120 / 340 / 410 / 300 / 1170") == "sums"


def test_a_stacked_series_of_totals():
    days = [f"{kind},2024-01-0{day},{count}" for day in (1, 2) for kind, count in (("A", 1), ("B", 3), ("Total", 4))]
    assert cells("count", "poisson-test", " / ".join(["Type,Date,Count", *days]), table="counts") == [1, 3, 1, 3]


def test_headings_fill_a_column_that_can_have_a_role():
    lives = "Hours / Failures / 120 / 340 / Suspensions / 300"
    assert cells("time failed", "life-fit", lives) == [(120, True), (340, True), (300, False)]
    holdings = "Item,Quantity / 1st Bn, / Truck,10 / 2nd Bn, / Truck,20"
    found = cells("unit quantity", "war-reserve", holdings, table="holdings", columns={"unit": "Section"})
    assert found == [("1st Bn", 10), ("2nd Bn", 20)]


@pytest.mark.parametrize("periods", [("Jan", "Feb", "Mar", "Apr"), ("2024-01", "2024-02", "2024-03", "2024-04")])
def test_a_period_with_no_report_is_no_heading(periods):
    text = "Period,Readiness / {}, / {},80 / {}, / {},82".format(*periods)
    assert cells("period", "readiness-trend", text) == list(periods)
