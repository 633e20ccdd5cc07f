import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

import engine
from engine.api import reports_of
from engine.study.links import RouteLink
from engine.study.model import Study
from tests.engine.lanchester.battles import battle, side
from tests.helpers import force, phase, values
from tests.studies import IDLE_MODULE, MTTL, by, follows, refusal_of, reports, scenario, tanks


def vary(path, low, high, **more):
    return {"input": list(path), "low": low, "high": high, **more}


def what_if(mode, result, *varied, of="tanks", **inputs):
    return scenario("ask", "what-if", {"scenario": of, "result": result, "mode": mode, "vary": list(varied), **inputs})


def answer(ask, *scenarios):
    report = reports(ask, *(scenarios or [tanks()]))["ask"]
    json.dumps(report, allow_nan=False)
    return report


def lost(mttl=100, days=30, quantity=58):
    return -quantity * math.expm1(-days / mttl)


def test_a_sweep_of_two_inputs_runs_every_pair_and_whole_numbers_stay_whole():
    ask = what_if("sweep", "expected_losses", vary(MTTL, 20, 100, steps=3), vary(["quantity"], 1, 4, steps=9))
    runs = answer(ask)["tables"]["runs"]
    assert [(row["input_1"], row["input_2"]) for row in runs] == [(m, n) for m in (20, 60, 100) for n in (1, 2, 3, 4)]
    assert [row["result"] for row in runs] == pytest.approx([lost(row["input_1"], 30, row["input_2"]) for row in runs])


def test_a_factor_scales_a_whole_column_with_its_defaults_and_passes_over_blanks():
    rows = [{"item": "A", "quantity": 10, "mttl": 50}, {"item": "B", "quantity": 10, "current_carf": 40}]
    ask = what_if("sweep", "total_replacements", vary(["items", "*", "mttl"], 0.5, 2, steps=2), of="list")
    runs = answer(ask, scenario("list", "equipment-list", {"items": rows}))["tables"]["runs"]
    assert by(runs, "input_1", "result") == pytest.approx({0.5: lost(25, 30, 10) + 4, 2: lost(100, 30, 10) + 4})
    reserve = {"days": 30, "items": rows[:1], "schedule": [{"from_day": 0}]}
    ask = what_if("sweep", "expected_losses", vary(["schedule", "*", "intensity"], 1, 3, steps=2), of="reserve")
    assert answer(ask, scenario("reserve", "war-reserve", reserve))["values"]["highest"] == pytest.approx(18)


def test_a_column_and_one_of_its_cells_both_count():
    ask = what_if(
        "sweep",
        "expected_losses",
        vary(["groups", "*", "phases", "*", "mttl"], 1, 2, steps=2),
        vary(MTTL, 10, 20, steps=2),
    )
    assert answer(ask)["values"]["lowest"] == pytest.approx(lost(40))


def test_invalid_points_are_counted_named_and_kept():
    report = answer(what_if("sweep", "expected_losses", vary(MTTL, -10, 20, steps=4)))
    assert [row["result"] for row in report["tables"]["runs"]] == [
        None,
        None,
        pytest.approx(lost(10)),
        pytest.approx(lost(20)),
    ]
    assert report["headline"].startswith("2 of 4 points gave no result")
    assert report["values"]["invalid_points"] == len(report["tables"]["invalid"]) == 2
    assert "Mean time to loss must be at least" in report["warnings"][0]


def test_a_word_can_be_swept():
    """Under the square law, X needs more than 600 √2 = 849."""
    ask = what_if("sweep", "winner", vary(["x", "strength"], 700, 1000, steps=4), of="fight")
    report = answer(ask, scenario("fight", "lanchester", battle(side(1, 0.2), side(600, 0.4), 500)))
    assert [row["result"] for row in report["tables"]["runs"]] == ["y", "y", "x", "x"]
    assert "y from 700 and x from 900" in report["headline"]


@settings(max_examples=25)
@given(st.floats(0.5, 57), st.sampled_from([(0, 1e4), (0.01, 1e7), (-500, 4000)]))
def test_a_goal_is_found_however_wide_or_partly_invalid_the_range(target, ends):
    found = answer(what_if("goal", "expected_losses", vary(MTTL, *ends), target=target))["values"]
    assert found["solution"] == pytest.approx(-30 / math.log1p(-target / 58), rel=1e-7)


def test_a_goal_in_whole_numbers_gives_the_first_that_reaches_it_and_its_neighbour():
    report = answer(what_if("goal", "expected_losses", vary(["quantity"], 1, 5000), target=100))
    assert report["values"]["solution"] == math.ceil(100 / lost(quantity=1)) == 386
    assert "99.8 items at 385" in report["headline"]


def test_a_result_in_steps_is_solved_at_the_edge_of_its_step():
    solution = answer(what_if("goal", "losses_at_confidence", vary(MTTL, 20, 400), target=15))["values"]["solution"]
    assert stats.binom.cdf(15, 58, lost(solution, quantity=1)) == pytest.approx(0.9, abs=1e-6)


def test_a_goal_out_of_reach_gives_the_nearest_miss():
    found = answer(what_if("goal", "expected_losses", vary(MTTL, 50, 200), target=40))["values"]
    assert (found["solution"], found["nearest_input"], found["nearest_result"]) == (None, 50, pytest.approx(lost(50)))


def test_a_goal_near_the_top_of_a_hump_is_found_and_the_second_crossing_is_named():
    """The winner X has the most to do when the battle is closest, at 849, so its length peaks there."""
    fight = scenario("fight", "lanchester", battle(side(1, 0.2), side(600, 0.4), 500))
    report = answer(what_if("goal", "end_time", vary(["x", "strength"], 100, 2000), of="fight", target=10), fight)
    assert report["values"]["solution"] == pytest.approx(600 * math.sqrt(2) * math.tanh(10 * math.sqrt(0.08)), rel=1e-6)
    assert "also passes the target" in report["warnings"][0]


def test_which_mttl_keeps_38_tanks_up_on_day_30():
    inputs = {"days": 30, "modules": [IDLE_MODULE], "replications": 2000, "method": "simulation"}
    links = follows("tanks", ("quantity",), "platforms"), RouteLink("tanks", "carf-to-availability")
    ask = what_if("goal", "expected_up", vary(MTTL, 10, 500, scenario="tanks"), of="fleet", target=38)
    report = answer(ask, tanks(), scenario("fleet", "availability", inputs, *links))
    assert report["values"]["solution"] == pytest.approx(30 / math.log(58 / 38), rel=0.02)
    assert "sampling error" in report["warnings"][-1]


def test_a_varied_period_reaches_the_route_that_reads_it_and_overrides_a_link():
    links = follows("tanks", ("days",), "days"), RouteLink("tanks", "carf-to-reserve", {"item": "Tank"})
    ask = what_if("sweep", "expected_losses", vary(["days"], 50, 100, steps=2), of="reserve")
    report = answer(ask, tanks(), scenario("reserve", "war-reserve", {}, *links))
    assert by(report["tables"]["runs"], "input_1", "result") == pytest.approx({50: 29, 100: 58})
    assert "in place of their links" in report["warnings"][0]


def test_every_point_of_a_simulation_is_the_run_with_that_seed():
    fleet = {
        "platforms": 9,
        "days": 9,
        "modules": [{"name": "A", "mtbf": 9, "repair_days": 2}],
        "replications": 50,
        "seed": 7,
    }
    ask = what_if("sweep", "expected_up", vary(["crews"], 1, 3), of="fleet")
    runs = answer(ask, scenario("fleet", "availability", fleet))["tables"]["runs"]
    assert [row["result"] for row in runs] == [
        values("availability", {**fleet, "crews": n})["expected_up"] for n in (1, 2, 3)
    ]


def test_a_solution_can_be_followed():
    ask = what_if("goal", "expected_losses", vary(MTTL, 1, 500), target=10)
    found = reports(ask, tanks(), tanks("then", follows("ask", "solution", *MTTL)))
    assert found["then"]["values"]["expected_losses"] == pytest.approx(10)


def test_a_tornado_moves_one_input_at_a_time_and_puts_the_widest_first():
    report = answer(what_if("tornado", "expected_losses", vary(["days"], 20, 45), vary(MTTL, 50, 200, name="MTTL")))
    rows = [(row["input"], row["at_low"], row["at_high"]) for row in report["tables"]["tornado"]]
    assert [row[0] for row in rows] == ["MTTL", "Period"]
    assert [*rows[0][1:], *rows[1][1:]] == pytest.approx([lost(50), lost(200), lost(days=20), lost(days=45)])


def test_an_uncertainty_run_agrees_with_quadrature():
    mttl, days = stats.triang(0.25, 40, 160), stats.triang(0.5, 20, 20)
    varied = vary(MTTL, 40, 200, likely=80), vary(["days"], 20, 40), vary(["confidence"], 0.5, 0.99)
    report = answer(what_if("uncertainty", "expected_losses", *varied, samples=3000, target=20))
    grid = [(index + 0.5) / 200 for index in range(200)]
    results = [[lost(each, day) for day in days.ppf(grid)] for each in mttl.ppf(grid)]
    flat = [result for row in results for result in row]
    chance, _ = integrate.quad(lambda day: days.pdf(day) * mttl.cdf(-day / math.log1p(-20 / 58)), 20, 40)
    found = report["values"]
    assert found["mean"] == pytest.approx(stats.tmean(flat), rel=0.003)
    assert [found["p5"], found["p50"], found["p95"]] == pytest.approx(
        stats.scoreatpercentile(flat, [5, 50, 95]), rel=0.02
    )
    assert found["chance"] == pytest.approx(chance, abs=0.015)
    share = stats.tvar([stats.tmean(row) for row in results]) / stats.tvar(flat)
    shares = by(report["tables"]["drivers"], "input", "share")
    assert (shares["Mean time to loss"], shares["Confidence"]) == pytest.approx((share, 0), abs=0.03)
    assert report["tables"]["drivers"][0]["correlation"] < -0.8


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (what_if("sweep", "carf_percent", vary(MTTL, 1, 2), of="gone"), "‘gone’ is not"),
        (what_if("sweep", "carf_percent", vary(MTTL, 1, 2), of="ask"), "circle"),
        (what_if("sweep", "carf", vary(MTTL, 1, 2)), "must be carf_percent"),
        (what_if("sweep", "carf_percent", vary(MTTL, 1, 2, scenario="other")), "one that feeds it"),
        (what_if("sweep", "carf_percent", vary(["item"], 1, 2)), "is not a number"),
        (what_if("sweep", "carf_percent", vary(MTTL, 2, 1)), "at least the low value"),
        (what_if("sweep", "carf_percent", vary(MTTL, 1, 2), vary(MTTL, 1, 2)), "varied twice"),
        (what_if("sweep", "carf_percent", vary(["quantity"], 1.2, 1.9)), "whole numbers"),
        (what_if("sweep", "carf_percent", vary(MTTL, -2, -1)), "invalid at every point"),
        (what_if("sweep", "carf_percent", vary(MTTL, 1, 2, steps=999), vary(["days"], 1, 2, steps=999)), "100,000"),
        (what_if("goal", "carf_percent", vary(MTTL, 1, 2)), "needed for a goal"),
        (what_if("goal", "most_cautious_law", vary(MTTL, 1, 2), target=1), "can only be swept"),
        (what_if("uncertainty", "carf_percent", vary(MTTL, 1, 2, likely=3)), "from 1 to 2"),
    ],
)
def test_a_question_that_cannot_be_asked_is_refused(ask, words):
    assert words in refusal_of(ask, tanks(), scenario("other", "carf", force((1, [phase(mttl=9)]))))


def test_it_does_not_run_outside_a_study():
    with pytest.raises(engine.InputError, match="run_study"):
        engine.run("what-if", {})


def test_a_goals_curve_passes_through_the_point_where_things_stand():
    ask = what_if("goal", "expected_losses", vary(MTTL, 5, 2000), target=2)
    curve = reports_of(Study(scenarios=(ask, tanks())))["ask"].figures[0].marks[0]
    assert 100 in curve.x
    assert list(curve.x) == sorted(curve.x)
    assert list(curve.y) == pytest.approx([lost(mttl) for mttl in curve.x])
