"""The event simulation against exact results, and the formulas against the simulation."""

import numpy as np
import pytest
from scipy import stats

from tests.engine.availability.network.networks import FIVE_BASES, random_network, solved, stocked_at_random, with_stock
from tests.engine.availability.network.test_formulas import PUMP, SHOP, exact_backorders


def checked(inputs, replications):
    return solved({**inputs, "simulate": True, "replications": replications})


def test_it_gives_the_exact_backorders_of_two_echelons():
    result = checked(with_stock(FIVE_BASES, [[2, 1, 1, 1, 1, 1]]), 1500)
    assert result.simulated_backorders == pytest.approx(
        exact_backorders(2, 1), abs=3 * result.simulated_backorders_error
    )
    assert result.simulated_backorders_error < 0.01


@pytest.mark.parametrize("cannibalize", [False, True])
def test_if_down_platforms_stop_it_is_the_machine_repair_model(cannibalize):
    """With no spares and no queue, a platform is up for its MTBF and then down for the repair time."""
    result = checked({**SHOP, "parts": [PUMP], "cannibalize": cannibalize}, 600)
    assert result.availability_if_down_stop == pytest.approx(20 / (20 + 8), abs=0.01)
    down = np.minimum(np.arange(50), 10) @ stats.poisson.pmf(np.arange(50), 4)
    assert result.simulated_availability == pytest.approx(1 - down / 10, abs=0.015)


@pytest.mark.parametrize("cannibalize", [False, True])
def test_the_formulas_hold_for_four_echelons_and_three_indentures(cannibalize):
    """A hub has platforms too, so it owes them only a share of its backorders."""
    inputs = stocked_at_random(random_network(4, (1, 2, 2), 3, (2, 1), mtbf=(900, 2000)), 4, most=1)
    inputs["sites"][2] |= {"platforms": 15, "hours_per_day": 3}
    result = checked(inputs | {"cannibalize": cannibalize}, 60)
    assert result.backorders == pytest.approx(result.simulated_backorders, rel=0.05)
    assert 1 - result.availability == pytest.approx(1 - result.simulated_availability, rel=0.05)


@pytest.mark.parametrize(
    "phases",
    [
        [{"from_day": 0, "factor": 3}, {"from_day": 15, "factor": 1.5}],
        [{"site": "Site 2", "from_day": 0, "factor": 6}, {"site": "Site 2", "from_day": 15, "factor": 0}],
    ],
    ids=["everywhere", "at one site, which then stands down"],
)
def test_the_formulas_hold_on_every_day_of_a_surge_with_a_cut_off(phases):
    inputs = stocked_at_random(random_network(5, (1, 2), 2, (2,), mtbf=(300, 600)), 5)
    inputs["parts"] = [{**part, "scrap_share": 0} for part in inputs["parts"]]
    inputs["sites"][1] |= {"cut_off_from": 8, "cut_off_to": 20}
    result = checked(inputs | {"days": 40, "phases": phases}, 400)
    formulas, simulated = result.plan.course.backorders, result.check.backorders
    assert formulas.max() > 1.5 * formulas[0]
    assert np.all(np.abs(formulas - simulated.mean) <= 0.02 * formulas + 3.5 * simulated.error)


def test_a_seed_gives_one_result_and_another_seed_another():
    inputs = {**SHOP, "parts": [PUMP]}
    first, again, other = (checked(inputs | {"seed": seed}, 5).simulated_backorders for seed in (1, 1, 2))
    assert first == again != other
