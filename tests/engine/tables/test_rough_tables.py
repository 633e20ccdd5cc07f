"""Whatever a table holds, and whatever the analyst answers, the outcome is its rows or a refusal in words."""

import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

import engine
from engine.api import load
from engine.catalog import analysis_for
from engine.tables.options import ReadOptions

HEADERS = {
    "equipment-list": ["Item", "Quantity", "MTTL", "CARF (%)", "Cost", "Unit", "Month", "Quantity (cumulative)"],
    "war-reserve": ["Item", "CARF", "Unit", "Quantity", "1 Bn", "From", "Day", "Weight", "Intensity"],
    "availability": ["Part", "MTBF (FH)", "Failure rate", "MTBF (hours)", "MTTR", "QPA", "Unit"],
    "life-fit": ["Hours", "Status", "Failures", "Suspensions", "Start", "End", "id", "Cumulative failures", "Mode"],
    "poisson-test": ["Date", "Serial", "Count", "Cumulative", "Type", "Day", "TBF", "Cumulative hours"],
    "lanchester-fit": ["Day", "Side", "Strength", "Losses", "Blue force", "Red force", "Blue losses to date"],
    "readiness-trend": ["Month", "Readiness", "Unit", "Hours (cumulative)"],
    "judges": ["Timestamp", "Judge", "Q [A]", "Q [B]", "Rank", "Item", "player1", "player2", "win1", "win2", "Winner"],
}
CELLS = [
    *("", "", "0", "1", "1", "2", "3", "-4", "1,500", "2.5", "1e308", "24003", "2001.5", "9999", "²", "١", "50%"),
    *("A", "B", "F", "S", "PM", "CM", "Total", "Mean", "Total station", "hours", "(0 h)", "n/a", "-", "#REF!", "*"),
    *("2024-01-01", "03/04/2024", "D+1", "120:30", "48 h", "300+", "A;B;", "1st choice", "per 0 h", "1e99 h"),
]


@pytest.mark.parametrize("kind", HEADERS)
@given(data=st.data())
def test_no_table_makes_the_reader_fail(kind, tmp_path, data):
    header = data.draw(st.lists(st.sampled_from([*HEADERS[kind], ""]), min_size=1, max_size=6))
    pools = [data.draw(st.lists(st.sampled_from(CELLS), min_size=1, max_size=4)) for _ in header]
    rows = data.draw(st.lists(st.tuples(*map(st.sampled_from, pools)), max_size=9))
    with (path := tmp_path / "table.csv").open("w", newline="", encoding="utf-8") as stream:
        csv.writer(stream).writerows([header, *rows])
    answers = {}
    for _ in range(4):
        try:
            outcome = load(analysis_for(kind), {}, path, ReadOptions(answers=answers)).file_name
        except engine.InputError as error:
            outcome = str(error)
            for reading in getattr(error, "readings", {}).values():
                answers |= {each.key: data.draw(st.sampled_from(list(each.options))) for each in reading.open_questions}
        assert outcome.endswith((".", "table.csv"))
