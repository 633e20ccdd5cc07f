import json
import math
from dataclasses import replace

import pytest

import engine
from engine.study.editing import with_edited, with_link, without_scenario
from engine.study.format import load_study, save_study
from engine.study.lineage import lineage_table
from engine.study.links import RouteLink
from engine.study.model import DataSource, Study
from engine.tables.options import ReadOptions
from tests.helpers import SAMPLES
from tests.studies import MTTL, by, follows, refusal_of, reports, scenario, settled, tanks

ROWS = [{"item": name, "quantity": count, "mttl": 60} for name, count in (("Truck", 300), ("Tank", 58), ("Gun", 7))]
LIST = scenario("list", "equipment-list", {"items": ROWS})


def edited(study, key, **inputs):
    old = study.find(key)
    return settled(with_edited(study, replace(old, inputs={**old.inputs, **inputs})))


def test_a_result_flows_down_a_chain_whatever_the_order_of_the_scenarios():
    last = scenario("last", "implied-mttl", {}, follows("tanks", "carf_percent", "carf_percent"))
    middle = tanks("tanks", follows("first", "mttl", *MTTL, factor=2))
    found = reports(last, middle, scenario("first", "implied-mttl", {"carf_percent": 50}))
    assert list(found) == ["last", "tanks", "first"]
    assert found["last"]["values"]["mttl"] == pytest.approx(2 * 30 / math.log(2), rel=1e-12)


def test_a_whole_number_stays_whole_and_a_blank_source_gives_its_default():
    links = follows("tanks", ("quantity",), "quantity", factor=0.25), follows("tanks", ("days",), "days")
    inputs = settled(Study(scenarios=(tanks(), tanks("part", *links, days=5)))).scenarios[1].inputs
    assert (inputs["quantity"], inputs["days"]) == (15, 30)


@pytest.mark.parametrize(
    ("link", "words"),
    [
        (follows("list", "no_such", "quantity"), "has no result ‘no_such’"),
        (follows("list", "total_cost", "quantity"), "has no number for Cost"),
        (follows("list", ("items", "Tanks", "quantity"), "quantity"), "(the nearest there is ‘Tank’)"),
        (follows("list", ("items", 3, "quantity"), "quantity"), "has no row 4"),
        (follows("list", ("items", -1, "quantity"), "quantity"), "has no row"),
        (follows("list", ("items", 0, "item"), "quantity"), "Item is not a number"),
        (follows("list", ("items", 0), "quantity"), "stops short"),
        (follows("list", ("days",), "groups", "*", "share"), "not a whole column"),
        (follows("list", ("days",), "days", 0, "x"), "has no rows"),
        (follows("list", ("days",), "nights"), "no input ‘nights’"),
        (RouteLink("list", "battle-to-carf", {"side": "x"}), "leads from a scenario of kind lanchester"),
        (follows("tanks", ("days",), "quantity"), "circle"),
    ],
)
def test_a_link_that_cannot_be_followed_is_refused_by_name(link, words):
    message = refusal_of(LIST, tanks("tanks", link))
    assert message.startswith("Scenario “tanks”")
    assert words in message


def test_an_invalid_source_is_the_one_that_is_named():
    follower = tanks("follower", follows("source", "expected_losses", "quantity"))
    assert refusal_of(follower, tanks("source", mttl=-1)).startswith("Scenario “source”: Group 1, phase 1")


def test_a_link_that_would_close_a_circle_is_not_made():
    study = Study(
        scenarios=(tanks("a"), tanks("b", follows("a", ("days",), "days")), tanks("c", follows("b", ("days",), "days")))
    )
    with pytest.raises(engine.InputError, match="circle"):
        with_link(study, study.find("a"), follows("c", ("quantity",), "quantity"))


def test_deleting_a_source_loses_nothing_and_a_missing_one_is_warned_of():
    study = settled(Study(scenarios=(LIST, tanks("tanks", follows("list", "total_quantity", "quantity")))))
    (left,) = without_scenario(study, LIST).scenarios
    assert (left.inputs["quantity"], left.links, "“list”" in left.notes) == (365, (), True)
    report = reports(study.find("tanks"))["tanks"]
    assert ("of 365" in report["headline"], "no longer in the study" in report["warnings"][0]) == (True, True)


@pytest.mark.parametrize("row", [1, "Tank"])
def test_a_link_and_a_what_if_keep_their_row_through_sorts_renames_and_insertions(row):
    path = ("items", row, "quantity")
    vary = [{"input": list(path), "low": 0, "high": 10, "steps": 2}]
    what_if = scenario(
        "ask", "what-if", {"scenario": "list", "result": "total_quantity", "mode": "sweep", "vary": vary}
    )
    study = Study(scenarios=(LIST, tanks("tanks", follows("list", path, "quantity")), what_if))
    for change in (
        lambda rows: [rows[1], rows[2], rows[0]],
        lambda rows: [{**rows[0], "item": "MBT"}, *rows[1:]],
        lambda rows: [{"item": "Tank", "quantity": 0, "mttl": 9}, *rows],
        lambda rows: [{**each, "mttl": 80} for each in rows[::-1]],
    ):
        study = edited(study, "list", items=change(study.find("list").inputs["items"]))
        found = reports(*study.scenarios)
        assert "of 58 " in found["tanks"]["headline"]
        assert found["ask"]["values"]["lowest"] == 307

    study = edited(study, "list", items=[each for each in study.find("list").inputs["items"] if each["item"] != "MBT"])
    assert (study.find("tanks").links, study.find("tanks").inputs["quantity"]) == ((), 58)
    assert "is not in Equipment" in refusal_of(*study.scenarios)


@pytest.fixture
def stocked():
    deliveries = [{"item": "Tank", "day": 9, "quantity": 1}]
    inputs = {"days": 30, "items": [{"item": "Tank", "on_hand": 20}], "deliveries": deliveries}
    return settled(
        Study(scenarios=(LIST, scenario("reserve", "war-reserve", inputs, RouteLink("list", "list-to-reserve"))))
    )


def test_a_route_keeps_a_row_that_is_renamed_at_either_end(stocked):
    study = edited(stocked, "list", items=[ROWS[0], {**ROWS[1], "item": "MBT"}, ROWS[2]])
    inputs = study.find("reserve").inputs
    assert (by(inputs["items"], "item", "quantity"), inputs["deliveries"][0]["item"]) == (
        {"MBT": 58, "Truck": 300, "Gun": 7},
        "MBT",
    )
    study = edited(
        study, "reserve", items=[inputs["items"][0], {**inputs["items"][1], "item": "Lorry"}, inputs["items"][2]]
    )
    study = edited(study, "list", items=[{**ROWS[0], "quantity": 1}, *study.find("list").inputs["items"][1:]])
    assert by(study.find("reserve").inputs["items"], "item", "quantity") == {"MBT": 58, "Lorry": 1, "Gun": 7}


def test_a_row_that_leaves_the_sender_takes_its_figures_with_it_but_not_the_analysts_own(stocked):
    study = edited(stocked, "list", items=ROWS[:1])
    assert study.find("reserve").inputs["items"][0] == {"item": "Tank", "on_hand": 20}
    assert [row["item"] for row in study.find("reserve").inputs["items"]] == ["Tank", "Truck"]
    assert "CARF (carf_percent) is needed" in refusal_of(*study.scenarios)


def test_where_two_routes_fill_a_row_the_later_is_used_and_the_earlier_comes_back(stocked):
    other = scenario("other", "equipment-list", {"items": [{"item": "Gun", "quantity": 1, "mttl": 9}]})
    reserve = stocked.find("reserve")
    study = settled(
        Study(scenarios=(LIST, other, replace(reserve, links=(*reserve.links, RouteLink("other", "list-to-reserve")))))
    )
    report = reports(*study.scenarios)["reserve"]
    assert (report["values"]["total_quantity"], "Those of “other” are used" in report["warnings"][0]) == (359, True)
    study = edited(
        study, "other", items=[{"item": "Boat", "quantity": 1, "mttl": 9}, {"item": "Raft", "quantity": 1, "mttl": 9}]
    )
    assert by(study.find("reserve").inputs["items"], "item", "quantity")["Gun"] == 7


def test_the_lineage_leads_back_to_what_was_typed_or_imported():
    imported = replace(LIST, sources={"items": DataSource(("force.xlsx",), ReadOptions())})
    middle = tanks("middle", follows("list", ("items", "Tank", "quantity"), "quantity"), mttl=25)
    last = tanks("last", follows("middle", "expected_losses", "quantity", factor=2))
    study = settled(Study(scenarios=(imported, middle, last)))
    rows = list(lineage_table(study, study.find("last")).rows())
    assert rows[0] == ("last", "Quantity in use: 81", "Follows Expected losses of “middle”, times 2")
    assert ("middle", "Share: 100%; Mean time to loss: 25 days", "Typed") in rows
    assert rows[-1] == ("list", "Quantity (Tank): 58", "Imported from force.xlsx")


def test_links_are_saved_and_the_saved_sample_runs(stocked, tmp_path):
    for study in (stocked, load_study(SAMPLES / "format-2-links.carf")):
        save_study(study, tmp_path / "again.carf")
        assert load_study(tmp_path / "again.carf") == study
    saved = json.loads((SAMPLES / "format-2-links.carf").read_text("utf-8"))["scenarios"]
    assert [len(each.links) for each in study.scenarios] == [len(each.get("links", ())) for each in saved]
    without_the_search = [each for each in study.scenarios if each.kind != "spares-plan"]
    assert reports(*without_the_search)["with-reserve"]["values"]["carf_percent"] == pytest.approx(
        100 - 70 * math.exp(-5 / 25 - 25 / 120) - 30 * math.exp(-20 / 120)
    )


@pytest.mark.parametrize(
    ("link", "words"),
    [
        ({"from": "a"}, "must have a route"),
        ({"from": "a", "value": "x"}, "must have a route"),
        ({"from": "a", "value": "x", "input": ["y"], "to": ["z"]}, "must have a route"),
        ({"from": "a", "route": "by-sea"}, "by the route ‘by-sea’"),
        ({"from": "a", "route": "battle-to-carf", "filled": {"days": {"rows": {}}}}, "does not have"),
        ({"from": "a", "value": "x", "to": ["z"], "factor": "2"}, "factor"),
    ],
)
def test_a_damaged_link_is_explained(link, words, tmp_path):
    saved = {"id": "b", "kind": "carf", "name": "B", "inputs": {}, "links": [link]}
    (tmp_path / "a.carf").write_text(json.dumps({"format": "carf-study", "version": 2, "scenarios": [saved]}))
    with pytest.raises(engine.InputError, match=words):
        engine.run_study(tmp_path / "a.carf")
