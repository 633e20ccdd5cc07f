import math

import pytest

import engine
from tests.helpers import SAMPLES, refusal, table


def radio(**fields):
    return {"item": "Radio", "quantity": 100, "mttl": 350, **fields}


def test_the_sample_list_against_songs_appendix_and_lindsays_table():
    report = engine.run("equipment-list", {"days": 30}, data=SAMPLES / "equipment_list.csv").to_dict()
    rows = report["tables"]["items"]
    assert [row["carf_percent"] for row in rows] == pytest.approx([8.2, 17.8, 5.8, 6.2, 3.7], abs=0.05)
    assert rows[0]["implied_mttl"] == pytest.approx(-30 / math.log(1 - 0.065))
    assert [bool(row["flag"]) for row in rows] == [False, True, False, True, True]
    assert "Generator" in report["warnings"][0]


def test_totals_leave_out_nothing_in_silence():
    report = engine.run("equipment-list", {"items": [radio(unit_cost=10), radio(item="Mast")]}).to_dict()
    each = 100 * -math.expm1(-30 / 350)
    assert report["values"]["total_replacements"] == pytest.approx(2 * each)
    assert report["values"]["total_cost"] == pytest.approx(10 * each)
    assert report["warnings"] == ["The total cost leaves out 1 row with no unit cost."]


@pytest.mark.parametrize(
    ("fields", "flag"),
    [
        ({}, ""),
        ({"current_carf": 8}, ""),
        ({"current_carf": 0.08}, "proportion, not percent?"),
        ({"current_carf": 0.27}, "daily rate (WARF)?"),
        ({"current_carf": 2}, "current CARF is low"),
        ({"current_carf": 0}, "current CARF is low"),
        ({"current_carf": 100}, "current CARF is high"),
        ({"warf": 0.27}, ""),
        ({"current_carf": 8, "current_base": 400}, "based on another amount"),
    ],
)
def test_lindsays_cautions_become_flags(fields, flag):
    assert table("items", "equipment-list", {"items": [radio(**fields)]})[0]["flag"] == flag


def test_a_current_carf_is_checked_over_its_own_period():
    (row,) = table("items", "equipment-list", {"days": 180, "items": [radio(current_carf=8.2)]})
    assert row["flag"] == ""
    assert row["implied_mttl"] == pytest.approx(350, rel=0.01)


def test_the_list_has_a_limit():
    assert "at most 100,000 rows" in refusal("equipment-list", {"items": [radio()] * 100_001})
