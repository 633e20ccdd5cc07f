import math

import numpy as np
import pytest
from scipy.spatial import KDTree

import engine
from tests.helpers import table, values

KIND = "patrol-barrier"
WIDTH, RANGE, TARGET = 60, 10, 10


def patrol(speed, **changes):
    sizes = {"channel_width": WIDTH, "detection_range": RANGE}
    return {**sizes, "searcher_speed": speed, "target_speed": TARGET, **changes}


def share_seen(corners, speed):
    """Lays a closed path on the moving water, lap after lap, and counts the targets within range of it."""
    across, down = np.array([*corners * 8, corners[0]], dtype=float).T
    hours = np.append(0, np.hypot(np.diff(across), np.diff(down)).cumsum()) / speed
    times = np.linspace(0, hours[-1], 8000)
    track = np.column_stack([np.interp(times, hours, across), np.interp(times, hours, down) - TARGET * times])
    targets = np.random.default_rng(0).uniform((0, 3), (WIDTH, 4), (20_000, 2)) * (1, -TARGET * hours[-1] / 8)
    return np.mean(KDTree(track, leafsize=64).query(targets, distance_upper_bound=RANGE)[0] <= RANGE)


def share_caught(speed, closing):
    """On the ideal path searchers pass one width apart. A target is caught if it comes in range where it can be met."""
    heading, times = math.hypot(speed, TARGET), np.linspace(-1.05, 1.05, 1500)[:, None]
    offsets = np.linspace(-RANGE, RANGE, 1500) * heading / TARGET
    along = times * RANGE / heading - offsets * speed / heading**2
    across, ahead = offsets + speed * along, -TARGET * along
    can_be_met = (ahead > 0) & (np.abs(across) * TARGET <= closing * np.hypot(across, ahead))
    caught = (can_be_met & (np.hypot(across, ahead) <= RANGE)).any(axis=0)
    return caught.mean() * np.ptp(offsets) / WIDTH


@pytest.mark.parametrize("speed", [3, 10, 15, 25])
def test_back_and_forth_is_close_to_a_patrol_that_is_really_sailed(speed):
    seen, found = share_seen([(RANGE, 0), (WIDTH - RANGE, 0)], speed), values(KIND, patrol(speed))
    assert -0.01 < found["back_and_forth"] - seen < 0.03
    assert seen < found["upper_bound"] + 0.01


@pytest.mark.parametrize("speed", [12, 15, 25])
def test_so_is_the_bow_tie(speed):
    slant = (WIDTH - 2 * RANGE) * math.tan(math.asin(TARGET / speed))
    seen = share_seen([(RANGE, 0), (WIDTH - RANGE, slant), (WIDTH - RANGE, 0), (RANGE, slant)], speed)
    assert -0.01 < values(KIND, patrol(speed))["bow_tie"] - seen < 0.06


@pytest.mark.parametrize(("speed", "closing"), [(2, 2), (5, 8), (9, 9), (8, 9.9), (3, 9.9), (10, 10)])
def test_closure_is_the_share_that_can_be_met(speed, closing):
    found = values(KIND, patrol(speed, closing_speed=closing))["closure"]
    assert found == pytest.approx(share_caught(speed, closing), abs=0.004)


def test_closing_more_slowly_than_the_patrol_is_flagged_as_beyond_the_formula():
    report = engine.run(KIND, patrol(20, closing_speed=6)).to_dict()
    assert report["values"]["closure"] < share_caught(20, 6)
    assert "may understate" in report["warnings"][0]


@pytest.mark.parametrize("ratio", [1, 1.5, 2.5])
def test_washburns_gaps_from_the_upper_bound(ratio):
    found, k = values(KIND, patrol(TARGET * ratio)), 2
    bound, bow_tie = (found[key] * (k + 1) for key in ("upper_bound", "bow_tie"))
    assert bound**2 - bow_tie**2 == pytest.approx(2 * ratio / ((1 + ratio) * (ratio + math.sqrt(ratio**2 - 1))))
    gap = ((math.hypot(ratio, 1) - 1) / 2) ** 2 / (k * (k + 1))
    assert found["upper_bound"] - found["back_and_forth"] == pytest.approx(gap)


def test_a_faster_searcher_catches_all_that_it_detects():
    found = values(KIND, patrol(5, closing_speed=10.01))
    assert found["closure"] == found["upper_bound"]
    assert found["bow_tie"] is None


def test_back_and_forth_stays_certain_beyond_the_speed_at_which_its_parabola_turns():
    certain = TARGET * 2 * math.sqrt(2 * 3)
    assert [values(KIND, patrol(certain * factor))["back_and_forth"] for factor in (1.001, 3, 100)] == [1, 1, 1]


@pytest.mark.parametrize("width", [20, 5])
def test_a_channel_within_range_is_sealed(width):
    report = engine.run(KIND, patrol(15, channel_width=width)).to_dict()
    assert set(report["values"].values()) == {1}
    assert report["headline"].startswith("Hold the middle")


def test_a_searcher_at_rest_sees_its_own_sweep():
    assert (
        engine.run(KIND, patrol(0)).headline == "Most targets pass unseen. A searcher at rest detects 33.3% of targets."
    )


@pytest.mark.parametrize(
    ("inputs", "opening"),
    [
        (patrol(15, channel_width=400), "Most targets pass unseen. Patrol"),
        (patrol(3, channel_width=25), "The searcher is too slow to catch more than 24.0% of targets. Patrol"),
        (patrol(3, channel_width=20), "The searcher is too slow to catch more than 30.0% of targets. Hold the middle"),
        (patrol(30), "Patrol in a bow tie to detect nearly every target, though a few in a hundred may slip by"),
    ],
)
def test_the_headline_leads_with_the_targets_that_get_away(inputs, opening):
    assert engine.run(KIND, inputs).headline.startswith(opening)


def test_the_speeds_and_ranges_needed_give_their_chances():
    for row in table("needs", KIND, patrol(15)):
        for field in ("searcher_speed", "detection_range"):
            assert values(KIND, patrol(15) | {field: row[field]})["upper_bound"] == pytest.approx(row["chance"])
