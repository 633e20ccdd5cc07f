import numpy as np
import pytest
from scipy import optimize

import engine
from tests.helpers import refusal, table, values

KIND = "life-limited-parts"
MEAN, FORCED = 5000, 7800


def engine_with(*disks, **more):
    fields = ("cost", "life_limit", "remaining")
    parts = [{"name": f"D{index}", **dict(zip(fields, disk, strict=True))} for index, disk in enumerate(disks)]
    return {"mean_time_between_removals": MEAN, "forced_removal_cost": FORCED, "parts": parts, **more}


def cost_and_life(disk, cutoff):
    """Equations 3 and 4."""
    return disk[0] + np.exp(-cutoff / MEAN) * FORCED, disk[1] - cutoff + MEAN * (1 - np.exp(-cutoff / MEAN))


def papers_rate(one, two, x1, x2):
    """Equations 5 to 9."""
    apart = two[2] - one[2]
    kept = 1 if x2 < apart else np.maximum(1 - np.exp(-(x1 + apart - x2) / MEAN), 0)
    together = two[1] - np.minimum(x2, x1 + apart) + MEAN * (1 - np.exp(-np.minimum(x2 - apart, x1) / MEAN))
    cost, life = cost_and_life(two, x2)
    second = (kept * cost + (1 - kept) * two[0]) / (kept * life + (1 - kept) * together)
    return np.divide(*cost_and_life(one, x1)) + second


def simulated(disks, cutoffs, count=100_000, seed=0):
    """Follows engines from visit to visit. Gives each part's chance of forcing a removal, and its mean life."""
    draw, (_, limits, remaining) = np.random.default_rng(seed), np.array(disks, dtype=float).T
    now, leader = np.zeros(count), np.zeros(count, dtype=int)
    forced, removed_at = np.zeros((2, count, len(disks)))
    while len(flying := np.flatnonzero(leader < len(disks))):
        visit, limit = now[flying] + draw.exponential(MEAN, len(flying)), remaining[leader[flying]]
        forced[flying, leader[flying]] = visit > limit
        now[flying] = np.minimum(visit, limit)
        for index, cutoff in enumerate(cutoffs):
            out = (leader == index) & (remaining[index] - now <= cutoff)
            removed_at[out, index] = now[out]
            leader[out] += 1
    return forced.mean(axis=0), limits - remaining + removed_at.mean(axis=0)


@pytest.mark.parametrize("apart", [0, 1000, 3000, 5000, 9000])
@pytest.mark.parametrize("second", [(18_000, 30_000), (4000, 25_000), (60_000, 40_000)])
def test_two_parts_follow_the_papers_equations_searched_hour_by_hour(second, apart):
    one, two, hours = (18_000, 30_000, 15_000), (*second, 15_000 + apart), np.arange(25_000)
    x2 = hours[np.divide(*cost_and_life(two, hours)).argmin()]
    rates = papers_rate(one, two, hours, x2)
    report = engine.run(KIND, engine_with(one, two)).to_dict()
    assert [row["cutoff"] for row in report["tables"]["rules"]] == pytest.approx([rates.argmin(), x2], abs=1.5)
    assert report["values"]["cost_rate"] == pytest.approx(rates.min(), rel=1e-5)


@pytest.mark.parametrize("seed", range(4))
def test_more_parts_agree_with_simulation(seed):
    draw, count = np.random.default_rng(seed), 3 + seed
    remaining = 15_000 + draw.exponential(2000, count).cumsum().round()
    disks = list(zip(draw.uniform(5000, 25_000, count), remaining + 5000, remaining, strict=True))
    report = engine.run(KIND, engine_with(*disks)).to_dict()
    forced, lives = simulated(disks, [row["cutoff"] for row in report["tables"]["rules"]])
    costs = report["tables"]["costs"]
    assert [row["forced_probability"] for row in costs] == pytest.approx(forced, abs=0.006)
    assert [row["expected_life"] for row in costs] == pytest.approx(lives, rel=0.002)
    rate = sum((np.array(disks)[:, 0] + FORCED * forced) / lives)
    assert report["values"]["cost_rate"] == pytest.approx(rate, rel=0.002)


def test_parts_that_are_already_due_force_removals_as_often_as_in_simulation():
    disks = [(18_000, 30_000, 800), (9000, 25_000, 2500), (12_000, 30_000, 9000)]
    report = engine.run(KIND, engine_with(*disks))
    rules = report.to_dict()["tables"]["rules"]
    forced, _ = simulated(disks, [row["cutoff"] for row in rules])
    assert [row["forced_from_today"] for row in rules] == pytest.approx(forced, abs=0.006)
    assert report.headline.startswith(f"D0 is already due, with 800 hours left and a chance of {np.exp(-0.16):.1%}")


@pytest.mark.parametrize(("remaining", "ending"), [(100, "next shop visit."), (5000, "visit that exposes it.")])
def test_a_part_that_is_due_is_worth_opening_the_engine_for_only_near_its_limit(remaining, ending):
    inputs = engine_with((18_000, 30_000, remaining), access_probability=0.4, access_cost=3000)
    assert engine.run(KIND, inputs).headline.endswith(ending)


def test_a_part_at_its_limit_must_come_out_now():
    assert engine.run(KIND, engine_with((18_000, 30_000, 0))).headline.endswith("must come out now.")


def test_parts_of_one_age_act_as_one_part_with_their_joint_cost():
    four = values(KIND, engine_with(*[(9000, 30_000, 20_000)] * 4))
    one = values(KIND, engine_with((36_000, 30_000, 20_000)))
    for key in ("cutoff", "cost_rate", "cost_rate_at_limits"):
        assert four[key] == pytest.approx(one[key], rel=1e-5)


@pytest.mark.parametrize(("access", "opening"), [(0.4, 3000), (0.05, 500), (0.9, 7800), (0.5, 0), (1e-6, 3000)])
def test_one_part_that_is_seldom_exposed_has_the_least_of_equations_1_and_2(access, opening):
    def rate(cutoffs):
        closed, further = cutoffs
        unexposed, unvisited = np.exp(-further * access / MEAN), np.exp(-closed / MEAN)
        cost = 18_000 + unexposed * ((1 - access) * (1 - unvisited) * opening + unvisited * FORCED)
        return cost / (30_000 - closed - further + MEAN * (1 / access + unexposed * (1 - 1 / access - unvisited)))

    best = optimize.minimize(rate, [2000, 2000], method="Nelder-Mead", bounds=[(0, 14_000)] * 2, tol=1e-9)
    found = values(KIND, engine_with((18_000, 30_000, 9000), access_probability=access, access_cost=opening))
    assert found["cost_rate"] == pytest.approx(best.fun, rel=1e-8)
    assert found["cost_rate"] == pytest.approx(rate([found["closed_cutoff"], found["cutoff"] - found["closed_cutoff"]]))


def test_the_rules_run_from_the_least_remaining_life_and_stop_at_the_first_part_kept():
    dear, cheap = 90_000, 500
    inputs = engine_with((cheap, 30_000, 9000), (dear, 30_000, 100), (dear, 30_000, 8000), (dear, 30_000, 100))
    rules = table("rules", KIND, inputs)
    assert [row["part"] for row in rules] == ["D1", "D3", "D2", "D0"]
    assert [row["action"] for row in rules] == ["Replace", "Replace", "Keep", "Keep"]
    assert rules[-1]["remaining"] < rules[-1]["cutoff"]


def test_only_several_parts_are_called_a_heuristic():
    disk = (18_000, 30_000, 9000)
    assert "heuristic" in engine.run(KIND, engine_with(disk, disk)).warnings[0]
    assert not engine.run(KIND, engine_with(disk)).warnings


def test_a_free_removal_leaves_nothing_to_save():
    report = engine.run(KIND, engine_with((18_000, 30_000, 9000), forced_removal_cost=0))
    assert report.headline.startswith("Run D0 to its limit")
    assert report.to_dict()["values"]["cost_rate"] == pytest.approx(0.6)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        (engine_with((1, 100, 101)), "must be at most the life limit, 100"),
        (engine_with((1, 100, 9), (1, 100, 9), access_probability=0.5), "more than one part"),
        (engine_with((1, 100, 9), access_cost=9000), "at most the cost of a forced removal"),
    ],
)
def test_refusals_name_the_cause(inputs, words):
    assert words in refusal(KIND, inputs)
