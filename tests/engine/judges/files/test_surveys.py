"""Survey tools' exports and tables of wins. The layouts follow each tool's, and the answers are invented."""

import csv

import pytest

import engine
from tests.helpers import refusal

ITEMS = ["Truck - cargo", "Radio", "Tent"]
RANKS = [[1, 2, 3], [2, 1, 3], [1, 3, 2], [3, 1, 2]]
ORDERS = [[item for _, item in sorted(zip(ranks, ITEMS, strict=True))] for ranks in RANKS]
WHEN = "2024-05-01 09:10:00"
ORDINALS = {1: "1st choice", 2: "2nd choice", 3: "3rd choice"}

EXPORTS = {
    "Microsoft Forms": [
        ["ID", "Start time", "Completion time", "Email", "Name", "Years served", "Used", "Order of risk"],
        *(
            [n, WHEN, WHEN, "anonymous", "", n + 1, "A;B;"[: 2 + n % 2 * 2], ";".join(o) + ";"]
            for n, o in enumerate(ORDERS)
        ),
    ],
    "Google Forms": [
        ["Timestamp", *(f"Risk [{item}]" for item in ITEMS), "Comments"],
        *(["2024/05/01 9:10:00 AM GMT+1", *map(ORDINALS.get, ranks), "none"] for ranks in RANKS),
    ],
    "Google Forms, by place": [
        ["Timestamp", "Your name", "First choice", "Second choice", "Third choice"],
        *([WHEN, f"Judge {n}", *order] for n, order in enumerate(ORDERS)),
    ],
    "Qualtrics": [
        ["StartDate", "Status", "Progress", "Finished", "ResponseId", "Q1", "Q2_1", "Q2_2", "Q2_3", "Q3_1", "Q3_2"],
        [
            *("Start Date", "Response Type", "Progress", "Finished", "Response ID", "Grade"),
            *(f"Risk - {item}" for item in ITEMS),
            *("Rate - Food", "Rate - Pay"),
        ],
        ['{"ImportId":"x"}'] * 11,
        [WHEN, "Survey Preview", 100, 1, "R_x", 1, 3, 2, 1, 5, 5],
        *([WHEN, "IP Address", 100, 1, f"R_{n}", 2, *ranks, 4, 4] for n, ranks in enumerate(RANKS)),
        [WHEN, "IP Address", 20, 0, "R_y", 2, -99, -99, -99, "", ""],
    ],
    "SurveyMonkey": [
        ["Survey", "Risk", "Exported on Monday"],
        ["Respondent ID", "Collector ID", "Start Date", "Role", "Risk", "", ""],
        ["", "", "", "Response", *ITEMS],
        *([9000 + n, 501, WHEN, "Driver", *ranks] for n, ranks in enumerate(RANKS)),
    ],
    "LimeSurvey": [
        [
            "Response ID",
            "Date submitted",
            "Last page",
            "Start language",
            "Seed",
            *(f"Risk [Rank {n}]" for n in (1, 2, 3)),
        ],
        *([n, WHEN, 1, "en", 77 + n, *order] for n, order in enumerate(ORDERS)),
    ],
    "LimeSurvey, by code": [
        ["id", "submitdate", "lastpage", "Q1[1]", "Q1[2]", "Q1[3]"],
        *([n, WHEN, 1, *order] for n, order in enumerate(ORDERS)),
    ],
    "a dated rank matrix": [
        ["Date", "Judge", *ITEMS],
        *(["2024-05-01", f"J{n}", *ranks] for n, ranks in enumerate(RANKS)),
    ],
    "a rank matrix with totals": [
        ["Judge", *ITEMS, "Total"],
        *([f"J{n}", *ranks, 6] for n, ranks in enumerate(RANKS[:2])),
        ["Subtotal", 3, 3, 6, 12],
        ["Officers", "", "", "", ""],
        *([f"K{n}", *ranks, 6] for n, ranks in enumerate(RANKS[2:])),
        ["Mean rank", 1.75, 1.75, 2.5, 6],
    ],
}


@pytest.fixture
def file(tmp_path):
    def write(rows):
        with (path := tmp_path / "survey.csv").open("w", newline="", encoding="utf-8") as stream:
            csv.writer(stream).writerows(rows)
        return path

    return write


def inputs(path, **answers):
    return engine.run("judges", {"resamples": 0}, data=path, answers=answers).inputs


def orders(path, **answers):
    return [[code for (code,) in row["order"]] for row in inputs(path, **answers)["rankings"] if row["order"]]


@pytest.mark.parametrize("tool", EXPORTS)
def test_an_export_imports_unaided(file, tool):
    assert orders(file(EXPORTS[tool])) == ORDERS
    assert orders(file([line for row in EXPORTS[tool] for line in (row, [])])) == ORDERS


def test_timestamps_never_become_items(file):
    path = file([["Timestamp", "Best", "Why"], [WHEN, "Truck", "big"], [WHEN, "Radio", "small"]])
    assert "no ranking question was found" in refusal("judges", {}, data=path)


def test_two_ranking_questions_are_asked_about(file):
    path = file([["Timestamp", "Risk", "Cost"], *([WHEN, ";".join(each), ";".join(each[::-1])] for each in ORDERS)])
    assert "question=2 (‘Cost’)" in refusal("judges", {}, data=path)
    assert orders(path, question="2") == [order[::-1] for order in ORDERS]


def test_ratings_are_not_taken_for_ranks(file):
    path = file([["Timestamp", *(f"Rate [{item}]" for item in ITEMS)], [WHEN, 5, 4, 4], [WHEN, 3, 5, 2]])
    assert "look like ratings" in refusal("judges", {}, data=path)


@pytest.mark.parametrize("tool", ["Google Forms, by place", "a rank matrix with totals"])
def test_judges_can_be_left_out_by_a_column(file, tool):
    answers = {"omit:Your name": "Judge 0"} if "Google" in tool else {"omit:Judge": "J0"}
    assert orders(file(EXPORTS[tool]), **answers) == ORDERS[1:]


@pytest.mark.parametrize(
    "rows",
    [
        [["player1", "player2", "win1", "win2"], ["A", "B", 3, 1], ["B", "C", 2, 0]],
        [["Item A", "A wins", "Item B", "B wins"], ["A", 3, "B", 1], ["B", 2, "C", 0]],
        [["Item A", "Item B", "Votes for B", "Votes for A"], ["A", "B", 1, 3], ["B", "C", 0, 2]],
        [["home.team", "away.team", "home.wins", "away.wins", "ties"], ["A", "B", 2, 0, 2], ["B", "C", 2, 0, 0]],
        [["Left", "Right", "Winner"], *[["A", "B", "A"]] * 3, ["A", "B", "B"], *[["C", "B", "B"]] * 2],
    ],
)
def test_win_counts(file, rows):
    found = {}
    for row in inputs(file(rows))["comparisons"]:
        found[row["higher"], row["lower"]] = found.get((row["higher"], row["lower"]), 0) + row["count"]
    assert found == {("A", "B"): 3, ("B", "A"): 1, ("B", "C"): 2}
