import openpyxl
import pytest

import engine
from engine.judges.files.orders import written
from tests.engine.judges.panels import scale
from tests.helpers import refusal

ORDERS = ["Tank Radio=Truck Tent", "Radio Tank Truck", "Truck Tank Tent Radio"]
LONG = """Expert,Place,Item
Ann,1,Tank
Ann,2,Radio
Ann,2,Truck
Ann,4,Tent
Bo,3,Truck
Bo,1,Radio
Bo,2,Tank
Cy,1,Truck
Cy,2,Tank
Cy,3,Tent
Cy,4,Radio
"""
LISTS = "Ann,Tank,Radio=Truck,Tent\nBo,Radio,Tank,Truck\nCy,Truck,Tank,Tent,Radio\n"
MATRIX = "Judge,Tank,Radio,Truck,Tent\nAnn,1,2.5,2.5,4\nBo,2,1,3,\nCy,2,4,1,3\n"
PREFLIB = """# ALTERNATIVE NAME 1: Tank
# ALTERNATIVE NAME 2: Radio, field
# ALTERNATIVE NAME 3: Truck
# ALTERNATIVE NAME 4: Tent
2: 1, {2, 3}
1:3,1
"""


def turned(text):
    rows = [line.split(",") for line in text.splitlines()]
    width = max(map(len, rows))
    return "\n".join(map(",".join, zip(*(row + [""] * (width - len(row)) for row in rows), strict=True)))


@pytest.fixture
def saved(tmp_path):
    def save(text, name="panel.csv"):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return save


def read(path, **options):
    rankings = engine.run("judges", data=path, **options).inputs["rankings"]
    return {each["judge"]: written(each["order"]) for each in rankings}


@pytest.mark.parametrize(
    ("layout", "text"),
    [
        ("long", LONG),
        ("lists_in_rows", LISTS),
        ("lists_in_rows", "Judge,1st,2nd,3rd,4th\n" + LISTS),
        ("lists_in_columns", turned(LISTS)),
        ("lists_in_columns", turned("Rank,1,2,3,4\n" + LISTS)),
        ("rank_matrix", MATRIX),
        ("rank_matrix", MATRIX + "Total,5,7.5,6.5,7\n"),
        ("rank_matrix", "Tank,Radio,Truck,Tent,Judge\n1,2,2,4,Ann\n2,1,3,,Bo\n2,4,1,3,Cy\n"),
        ("rank_matrix", "Panel of 3 May\n\n" + MATRIX.replace(",", ";").replace(".", ",") + "\nSource: forms\n"),
        ("rank_matrix_by_item", turned(MATRIX.replace("Judge", "Item"))),
    ],
)
def test_every_layout_gives_the_same_rankings(saved, layout, text):
    expected = dict(zip(["Ann", "Bo", "Cy"], ORDERS, strict=True))
    assert read(saved(text), layout=layout) == expected
    assert read(saved(text)) == expected


def test_a_workbook_keeps_numeric_codes_as_text(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Judge", 10, "007", 30], [1, 1, 2, 3], [2, 3, 1, 2]):
        book.active.append(row)
    book.save(tmp_path / "ranks.xlsx")
    assert read(tmp_path / "ranks.xlsx") == {"1": "10 007 30", "2": "007 30 10"}


def test_numbers_that_could_be_lists_or_ranks_are_asked_about(saved):
    path = saved("Judge,1,2,3\nAnn,2,3,1\nBo,1,2,3\n")
    assert "layout=lists_in_rows" in refusal("judges", {}, data=path)
    assert "layout=rank_matrix" in refusal("judges", {}, data=path)
    assert read(path, layout="lists_in_rows")["Ann"] == "2 3 1"
    assert read(path, layout="rank_matrix")["Ann"] == "3 1 2"


def test_columns_can_be_named(saved):
    path = saved(LONG.replace("Expert,Place,Item", "Who,Where,What"))
    assert list(read(path, columns={"judge": "Who", "rank": "Where", "item": "What"}).values()) == ORDERS


def test_preflib(saved):
    path = saved(PREFLIB, "votes.toi")
    assert list(read(path).values()) == ['Tank "Radio, field"=Truck'] * 2 + ["Truck Tank"]
    assert scale({}, "position", data=path)["Tent"] == "not placed"


def test_the_callers_item_names_outrank_the_files(saved):
    items = [{"item": code, "name": code.upper()} for code in ("Tank", "Radio", "Truck", "Tent")]
    assert scale({"items": items}, "name", data=saved(MATRIX))["Tent"] == "TENT"


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("Winner,Loser,Votes\nA,B,30\nB,A,10\n", {}),
        (",A,B\nA,-,10\nB,30,-\n", {}),
        (",A,B\nA,0.5,0.25\nB,0.75,0.5\n", {}),
        (",A,B\nA,,25%\nB,,\n", {}),
        (",A,B\nA,,25\nB,75,\n", {"cells": "percentages"}),
    ],
)
def test_pairs_with_three_in_four_for_a(saved, text, answers):
    assert scale({}, data=saved(text), answers=answers)["A"] == pytest.approx(0.67449 / 2, abs=1e-5)


@pytest.mark.parametrize(
    ("text", "name", "said"),
    [
        (LONG + "Bo,4,Tank\n", "a.csv", "(line 6 of a.csv): Ranking (order) by ‘Bo’ lists ‘Tank’ twice"),
        (LONG + "Bo,last,Tent\n", "a.csv", "line 13 must be a number"),
        (",A,B\nA,,25\nB,75,\n", "a.csv", "cells=percentages"),
        (",A,B\nA,,many\nB,7,\n", "a.csv", "‘many’ on line 2"),
        (LONG.partition("\n")[2], "a.csv", "layout is not clear"),
        ("Judge,Tank,Radio\n", "a.csv", "layout is not clear"),
        ("just words\n", "a.csv", "layout is not clear"),
        (PREFLIB + "1: 1,9\n", "a.soi", "Line 7 ranks alternative 9"),
        (PREFLIB + "one: 1\n", "a.soi", "Line 7 is not a count"),
        (PREFLIB + "999999999: 1,2\n", "a.soi", "more than 20,000 judges"),
        ("", "a.soi", "No judge"),
    ],
)
def test_a_bad_file_is_refused_by_name(saved, text, name, said):
    assert said in refusal("judges", {}, data=saved(text, name))
