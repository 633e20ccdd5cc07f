"""Each trial simulates a small fleet with a new seed. The truth is its exact Markov chain, or a Poisson law."""

from functools import cache

import numpy as np
from scipy.stats import poisson

from engine.availability.models.plans.evaluation import PlanOption
from tests.calibration.claims import coverage, design, false_alarm, solved
from tests.engine.availability.chain import Chain, fleet_of
from tests.engine.availability.network.networks import with_stock
from tests.engine.availability.network.test_formulas import PUMP, SHOP
from tests.engine.availability.small_fleets import OPTIONS
from tests.engine.availability.test_spares_plan import FLEET, exact

SELDOM_SHORT = fleet_of([(0.02, 1, 1)], platforms=3, days=8, required_up=3)
FLEETS = {"everything": OPTIONS["everything"], "seldom short": SELDOM_SHORT}


def seeded(random, inputs, replications):
    return {**inputs, "replications": replications, "seed": int(random.integers(2**31))}


def within_two_errors(label, keys, estimate, error, truth, *, cautious=False):
    covered = np.mean(np.abs(np.subtract(estimate, truth)) <= 1.96 * np.asarray(error) + 1e-9)
    return coverage(f"{label}, within 1.96 standard errors", keys, covered, level=0.95, cautious=cautious)


@cache
def mean_and_chance(name):
    inputs = FLEETS[name]
    chain = Chain(inputs)
    moments = chain.moments(inputs["days"], chain.up, lambda state: chain.up(state) >= inputs["required_up"])
    return [mean for mean, _ in moments]


def forecast_claims(random, name, replications, *, cautious=False):
    result = solved("availability", seeded(random, {**FLEETS[name], "method": "simulation"}, replications))
    mean, chance = mean_and_chance(name)
    keys = "standard_error simulation.standard_error"
    yield within_two_errors("The mean", keys, result.expected_up, result.standard_error, mean, cautious=cautious)
    yield within_two_errors("The chance", "chance_error", result.chance, result.chance_error, chance, cautious=cautious)


@design("availability", "3 platforms with a surge, distant repair and losses; 100 replications", trials=300)
def every_option(random):
    yield from forecast_claims(random, "everything", 100)


@design("availability", "A fleet that is short 1 time in 300, which 100 replications seldom see", trials=300)
def rare_shortage(random):
    yield from forecast_claims(random, "seldom short", 100, cautious=True)


def true_means_and_chances(estimates):
    options = zip(estimates.plans.tolist(), estimates.extra_crews.tolist(), strict=True)
    return np.array([exact(tuple(plan), extra_crews=crews) for plan, crews in options]).T


@design("spares-plan", "A budget for 3 platforms, searched with only 100 replications", trials=150)
def noisy_budget_search(random):
    result = solved("spares-plan", seeded(random, {**FLEET, "budget": 9}, 100))
    means, chances = true_means_and_chances(result.estimates)
    mean, estimates = means[PlanOption.CHOSEN], result.estimates
    yield within_two_errors("The plan's mean", "standard_error", result.expected_up, result.standard_error, mean)
    chance = chances[PlanOption.CHOSEN]
    yield within_two_errors("Its chance", "chance_error", result.chance, result.chance_error, chance)
    keys = "curve.standard_error options.standard_error"
    yield within_two_errors("Other plans' means", keys, estimates.mean, estimates.standard_error, means)
    gains = [result.gain_over_even, result.gain_over_proportional]
    errors = [result.gain_over_even_error, result.gain_over_proportional_error]
    true_gains = mean - means[[PlanOption.EVEN, PlanOption.PROPORTIONAL]]
    keys = "gain_over_even_error gain_over_proportional_error"
    yield within_two_errors("The gains over rules of thumb", keys, gains, errors, true_gains, cautious=True)


@design("spares-plan", "The same fleet, with a budget that pays for one crew and no spare", trials=200)
def noisy_crew_search(random):
    result = solved("spares-plan", seeded(random, {**FLEET, "budget": 1, "crew_cost": 1}, 200))
    means, _ = true_means_and_chances(result.estimates)
    gain, error = result.gain_from_crews or 0, result.gain_from_crews_error or 0
    true_gain = means[PlanOption.CHOSEN] - means[PlanOption.SPARES_ALONE]
    yield within_two_errors("The gain from the crew", "gain_from_crews_error", gain, error, true_gain)


@design("spares-plan", "A target of 90% for the same fleet, with 100 replications", trials=40)
def noisy_target_search(random):
    result = solved("spares-plan", seeded(random, {**FLEET, "goal": "target"}, 100))
    _, chance = exact(tuple(result.plan.tolist()))
    yield false_alarm("The plan's true chance is under 89%", "chance", chance < 0.89, level=0.05, cautious=True)


@design("spares-network", "A shop with 3 spares for a Poisson pipeline of 4; 30 replications", trials=200)
def network_simulation(random):
    counts = np.arange(50)
    owed, chances = np.maximum(counts - 3, 0), poisson.pmf(counts, 4)
    result = solved(
        "spares-network", seeded(random, with_stock({**SHOP, "parts": [PUMP], "simulate": True}, [[3]]), 30)
    )
    estimate, error = result.simulated_backorders, result.simulated_backorders_error
    yield within_two_errors("The backorders", "simulated_backorders_error", estimate, error, owed @ chances)
    estimate, error = result.simulated_availability, result.simulated_availability_error
    availability = 1 - np.minimum(owed, 10) @ chances / 10
    yield within_two_errors("The availability", "simulated_availability_error", estimate, error, availability)
