import json
import math
from itertools import combinations
from statistics import NormalDist

import choix
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

import engine
from tests.engine.judges.panels import LINDSAY, METHODS, anchors, drawn, panel, scale
from tests.helpers import table, values

orders = st.lists(st.tuples(st.sampled_from("ABCDEF"), st.sampled_from("   =")), unique_by=lambda each: each[0])
panels = st.lists(orders.map(lambda words: "".join(map("".join, words))), max_size=8).map(lambda rest: ["A B", *rest])


def test_the_example_matches_the_counts_in_the_report():
    judges = scale({**LINDSAY, "exclude": []}, "judges")
    assert (len(LINDSAY["rankings"]), judges["50"], judges["11"]) == (23, 9, 10)
    assert sum(any(len(group) > 1 for group in each["order"]) for each in LINDSAY["rankings"]) == 7


def test_thurstone_is_the_least_squares_fit_to_the_kept_pairs():
    codes = [each["item"] for each in LINDSAY["items"] if each["item"] not in LINDSAY["exclude"]]
    ranks = [{code: at for at, group in enumerate(each["order"]) for code in group} for each in LINDSAY["rankings"]]
    equations, deviates = [], []
    for i, j in combinations(range(20), 2):
        gaps = [each[codes[i]] - each[codes[j]] for each in ranks if codes[i] in each and codes[j] in each]
        p = sum(gap > 0 for gap in gaps) / sum(gap != 0 for gap in gaps)
        if 0.02 <= p <= 0.98:
            equations.append(np.eye(20)[j] - np.eye(20)[i])
            deviates.append(NormalDist().inv_cdf(p))
    assert scale(LINDSAY) == pytest.approx(dict(zip(codes, np.linalg.lstsq(equations, deviates)[0], strict=True)))


@pytest.mark.parametrize(("dissenters", "is_kept"), [(1, False), (2, True)])
def test_a_pair_is_kept_at_exactly_two_percent(dissenters, is_kept):
    scores = scale(panel(*["A B"] * (100 - dissenters), *["B A"] * dissenters))
    assert scores["A"] == (pytest.approx(2.05375 / 2, abs=1e-5) if is_kept else None)


def test_ties_and_omissions_add_nothing_to_the_arrays():
    tables = engine.run("judges", panel("A B C", "A=B C", "B A", "A B", "A B")).to_dict()["tables"]
    f, p, z = ({row["item"]: row for row in tables[key]} for key in "fpz")
    assert (f["B"]["above_A"], f["A"]["above_B"], f["C"]["above_A"], f["A"]["above_C"]) == (3, 1, 2, 0)
    assert (p["B"]["above_A"], p["C"]["above_A"]) == (0.75, 1)
    assert (z["B"]["above_A"], z["C"]["above_A"]) == (pytest.approx(0.67449, abs=1e-5), None)


@pytest.mark.parametrize("spread", [0.3, 3, 9])
def test_the_likelihood_methods_agree_with_choix(spread):
    inputs = drawn(np.linspace(0, spread, 12), 40, resamples=0)
    for place, each in enumerate(inputs["rankings"]):
        del each["order"][place % 12]
    lists = [[int(code[1:]) for (code,) in each["order"]] for each in inputs["rankings"]]
    pairs = [(higher, lower) for each in lists for at, higher in enumerate(each) for lower in each[at + 1 :]]
    for method, expected in (
        ("bradley_terry", choix.ilsr_pairwise(12, pairs, max_iter=5000)),
        ("plackett_luce", choix.ilsr_rankings(12, lists, max_iter=5000)),
    ):
        found = scale({**inputs, "method": method})
        assert [found[f"i{item}"] for item in range(12)] == pytest.approx(expected, abs=1e-5)


def test_plackett_luce_picks_each_tied_item_ahead_of_those_below():
    inputs = panel("A=B C D", "C A=B=D", "D B A", "B C=D A", "A D C=B", method="plackett_luce")

    def misfit(free):
        worth, total = dict(zip("ABCD", np.exp([*free, -sum(free)]), strict=True)), 0
        for order in (each["order"] for each in inputs["rankings"]):
            for at, group in enumerate(order):
                below = sum(worth[code] for later in order[at + 1 :] for code in later)
                total -= sum(math.log(worth[code] / (worth[code] + below)) for code in group)
        return total

    best = minimize(misfit, np.zeros(3)).x
    assert scale(inputs) == pytest.approx(dict(zip("ABCD", [*best, -sum(best)], strict=True)), abs=1e-4)


@pytest.mark.parametrize("method", METHODS)
def test_two_items_have_the_interval_of_a_binomial_share(method):
    """For 60 judges in 100, the lower 5% limit is 0.5130 by Clopper and Pearson, and 0.5178 by Wilson."""
    link = NormalDist().inv_cdf if method == "thurstone" else lambda p: math.log(p / (1 - p))
    inputs = panel(*["A B"] * 60, *["B A"] * 40, method=method, resamples=10_000)
    assert link(0.512) / 2 < scale(inputs, "score_low")["A"] < link(0.519) / 2
    if method != "plackett_luce":
        counts = [{"higher": "A", "lower": "B", "count": 60}, {"higher": "B", "lower": "A", "count": 40}]
        pooled = {**inputs, "rankings": [], "comparisons": counts}
        assert link(0.512) / 2 < scale(pooled, "score_low")["A"] < link(0.519) / 2


@pytest.mark.parametrize(("method", "split"), list(zip(METHODS, (0.6, 0.6, 9 / 16), strict=True)))
def test_an_interval_spans_the_ties_left_out_and_the_ties_split(method, split):
    """Of 10,000 judges, 3,000 put A higher and 1,000 B. That is 75% of those who chose, and 60% with ties split.

    Efron's likelihood counts a tie of two as a whole win for each, which gives 9,000 in 16,000.
    """
    link = NormalDist().inv_cdf if method == "thurstone" else lambda p: math.log(p / (1 - p))
    inputs = panel(*["A B"] * 3000, *["B A"] * 1000, *["A=B"] * 6000, method=method, resamples=200)
    top = table("scale", "judges", inputs)[0]
    assert top["score"] == pytest.approx(link(0.75) / 2, abs=1e-4)
    assert link(0.73) / 2 < top["score_high"] < link(0.77) / 2
    assert link(split - 0.02) / 2 < top["score_low"] < link(split) / 2


def test_the_seed_fixes_the_intervals():
    assert scale(LINDSAY, "value_low") == scale(LINDSAY, "value_low") != scale({**LINDSAY, "seed": 2}, "value_low")


@pytest.mark.parametrize(
    ("ranked_by", "line", "low", "high", "middle"),
    [
        ("chance_of_loss", "linear", 0.1, 0.5, 0.3),
        ("chance_of_loss", "chance", 1 - math.exp(-0.1), 1 - math.exp(-0.4), 1 - math.exp(-0.2)),
        ("carf", "chance", 100 * (1 - math.exp(-0.1)), 100 * (1 - math.exp(-0.4)), 100 * (1 - math.exp(-0.2))),
        ("mttl", "chance", 100, 400, 200),
    ],
)
def test_an_item_midway_between_the_anchors(ranked_by, line, low, high, middle):
    inputs = panel(*["A B C"] * 3, "C B A", ranked_by=ranked_by, anchor_scale=line, anchors=anchors(A=high, C=low))
    assert scale(inputs, "value") == pytest.approx({"A": high, "B": middle, "C": low})
    assert values("judges", inputs)["ranked_by"] == ranked_by


@given(panels, st.sampled_from(METHODS))
def test_any_small_panel_gives_consistent_ranks_and_no_nan(lists, method):
    report = engine.run("judges", panel(*lists, method=method, resamples=100, anchors=anchors(A=2, B=1)))
    rows = json.loads(json.dumps(report.to_dict(), allow_nan=False))["tables"]["scale"]
    assert (
        "nan" not in " ".join([report.headline, *report.warnings, *(each.finding for each in report.figures)]).split()
    )
    for row in rows:
        assert 1 <= row["rank_low"] <= (row["rank"] or row["rank_low"]) <= row["rank_high"] <= len(rows)
        block = [each["score"] for each in rows if each["block"] == row["block"]]
        assert block == [None] or sum(block) == pytest.approx(0, abs=1e-9)


@given(panels, st.sampled_from(METHODS[:2]))
def test_reversing_every_list_negates_the_scores(lists, method):
    scores = scale(panel(*lists, method=method, resamples=0))
    opposite = scale(panel(*(text[::-1].strip(" =") for text in lists), method=method, resamples=0))
    assert opposite == pytest.approx({code: score and -score for code, score in scores.items()}, abs=1e-6)
