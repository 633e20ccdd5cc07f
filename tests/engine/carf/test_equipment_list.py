import math

import pytest

import engine
from engine.carf.equipment_list.inputs import EquipmentListInputs
from tests.helpers import SAMPLES, refusal, table, values

TANKS = {"item": "Tank", "quantity": 100, "current_carf": 39.02}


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
        ({"mttl": 25, "warf": 4}, ""),
        ({"mttl": 25, "warf": 2.4}, "current CARF is low"),
        ({"mttl": 25, "warf": 4 / 30}, "current CARF is low"),
        ({"mttl": 25, "warf": 7}, "current CARF is high"),
        ({"mttl": 25, "warf": 0.04}, "proportion, not percent?"),
        ({"mttl": 25, "current_carf": 4}, "daily rate (WARF)?"),
        ({"mttl": 25, "current_carf": 120}, ""),
        ({"mttl": 5, "current_carf": 120}, "current CARF is low"),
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


def test_a_long_list_names_every_sort_of_fault_at_once():
    rows = [radio()] * 1500
    rows[9], rows[19], rows[29] = radio(mttl=None), radio(quantity=-1), radio(law="gamma")
    assert refusal("equipment-list", {"items": rows}).splitlines() == [
        "Row 10: MTTL (mttl) is needed, or else a current CARF.",
        "Row 20: Quantity (quantity) must be at least 0, not -1.",
        "Row 30: Shape (shape) is needed when law is Gamma.",
    ]


def test_checked_inputs_run_as_their_rows_do():
    raw = {"items": [radio(code="007", law="gamma", shape=2), TANKS]}
    checked = EquipmentListInputs.model_validate(raw)
    assert engine.run("equipment-list", checked).to_dict() == engine.run("equipment-list", raw).to_dict()


def test_a_published_carf_gives_its_own_share_in_30_days_and_that_each_month_at_strength():
    drones = {"item": "Drone", "quantity": 40, "current_carf": 250}
    month = engine.run("equipment-list", {"items": [TANKS, drones, {"item": "Gun", "quantity": 10, "warf": 0.5}]})
    assert [row["replacements"] for row in month.to_dict()["tables"]["items"]] == pytest.approx([39.02, 100, 1.5])
    assert month.follow_ups == []
    assert engine.run("equipment-list", {"days": 60, "items": [TANKS]}).headline == (
        "Expect to replace 63 of 100 items in 60 days. Staying at strength takes 78, since replacements are lost too."
    )


def test_a_row_needs_an_mttl_or_a_carf():
    assert "is needed, or else a current CARF" in refusal("equipment-list", {"items": [{"item": "A", "quantity": 1}]})


@pytest.mark.parametrize(
    ("header", "cells", "item", "code"),
    [
        ("TAMCN,Nomenclature", "007,Tank", "Tank", "007"),
        ("TAMCN", "007", "007", "007"),
        ("NSN,TAMCN", "2350,007", "007", "2350"),
        ("Item,NSN,TAMCN", "Tank,2350,007", "Tank", "2350"),
        ("Item", "Tank", "Tank", None),
    ],
)
def test_a_code_stands_beside_the_name_or_for_it(header, cells, item, code, tmp_path):
    (tmp_path / "a.csv").write_text(f"{header},Quantity,CARF\n{cells},58,39.02\n")
    (row,) = table("items", "equipment-list", {}, data=tmp_path / "a.csv")
    assert (row["item"], row["code"], row["replacements"]) == (item, code, pytest.approx(58 * 0.3902))


@pytest.mark.parametrize("lives", [0.05, 0.3, 1, 6, 400])
def test_two_stage_lives_follow_their_exact_renewal_function(lives):
    row = {"item": "A", "quantity": 1, "mttl": 180 / lives, "law": "gamma", "shape": 2}
    found = values("equipment-list", {"days": 180, "items": [row]})["replacements_at_strength"]
    assert found == pytest.approx(lives - (1 - math.exp(-4 * lives)) / 4, 2e-3)


def test_the_war_reserve_that_is_offered_has_the_same_losses():
    rows = [TANKS, {**TANKS, "mttl": 40, "law": "lognormal", "shape": 1}]
    report = engine.run("equipment-list", {"days": 90, "items": rows})
    (offer,) = [step for step in report.follow_ups if step.kind == "war-reserve"]
    at_strength = report.to_dict()["values"]["replacements_at_strength"]
    assert values(offer.kind, offer.inputs)["expected_losses"] == pytest.approx(at_strength, rel=1e-5)
    assert f"takes {at_strength:.0f}" in report.headline


@pytest.mark.parametrize("periods", [{}, {"days": 10}, {"days": 180}, {"current_days": 90}])
@pytest.mark.parametrize("mttl", [2, 25, 31, 400])
def test_a_warf_is_a_hundred_over_the_mttl(mttl, periods):
    rows = [radio(mttl=mttl, warf=100 / mttl), radio(mttl=None, warf=100 / mttl)]
    days = periods.get("days", 30)
    for row in table("items", "equipment-list", {"items": rows, "tolerance": 1, **periods}):
        assert (row["flag"], row["implied_mttl"]) == ("", pytest.approx(mttl))
        assert row["replacements_at_strength"] == pytest.approx(100 * days / mttl)


@pytest.mark.parametrize("days", [10, 30, 180])
def test_a_row_with_only_a_warf_loses_that_share_every_day(days):
    found = values("equipment-list", {"days": days, "items": [radio(mttl=None, warf=3)]})
    assert found["total_replacements"] == pytest.approx(3 * days)


def test_under_an_ageing_law_a_warf_may_be_for_the_period_or_for_the_long_run():
    in_30_days = 0.1 - (1 - math.exp(-0.4)) / 4  # The renewal function of two-stage lives, at a tenth of a life.
    rows = [radio(mttl=300, law="gamma", shape=2, warf=warf) for warf in (100 * in_30_days / 30, 1 / 3, 0.01, 1)]
    flags = [row["flag"] for row in table("items", "equipment-list", {"items": rows, "tolerance": 1.01})]
    assert flags == ["", "", "current CARF is low", "current CARF is high"]


def test_a_warf_does_not_excuse_other_rows_that_look_like_proportions():
    gun = {"item": "Gun", "quantity": 10, "warf": 0.02}
    assert engine.run("equipment-list", {"items": [gun]}).warnings == []
    assert "above 1%" in engine.run("equipment-list", {"items": [gun, TANKS | {"current_carf": 0.39}]}).warnings[0]


@pytest.mark.parametrize(
    ("days", "rows", "headline"),
    [
        (
            180,
            [radio(mttl=30, unit_cost=2)],
            "Keeping 100 items in use for 180 days takes 600 replacements, at a cost of 1,200, since replacements are "
            "lost too.",
        ),
        (
            90,
            [TANKS | {"current_carf": 250}],
            "Keeping 100 items in use for 90 days takes 750 replacements, since replacements are lost too.",
        ),
        (
            30,
            [
                TANKS | {"quantity": 10, "current_carf": 90, "unit_cost": 100},
                TANKS | {"item": "Gun", "current_carf": 2},
            ],
            "Expect to replace 11 of 110 items in 30 days, at a cost of at least 900. Hardest hit: Tank, with a CARF "
            "of 90.0%.",
        ),
    ],
)
def test_the_headline_leads_with_the_bad_news(days, rows, headline):
    assert engine.run("equipment-list", {"days": days, "items": rows}).headline == headline
