"""The chance of a win against exact chains, and the fitted law against battles that follow a known one."""

import math
from functools import cache

import numpy as np
from scipy.linalg import expm

from tests.calibration.claims import coverage, design, detection, false_alarm, solved
from tests.engine.lanchester.battles import battle, side, steps
from tests.engine.lanchester.records import LAWS, as_inputs, by_period, counted_battle, scattered_battle


@cache
def chance_of_a_win(x, y, b, a):
    """For X under the square law, by recursion on who loses the next."""
    if not (x and y):
        return float(x > 0)
    return (b * x * chance_of_a_win(x, y - 1, b, a) + a * y * chance_of_a_win(x - 1, y, b, a)) / (b * x + a * y)


@cache
def chance_of_a_landing(waves, garrison, b, a, most=30):
    """For X, which lands at these rates on successive days, by the forward equations and then by recursion."""
    states = [(x, y) for x in range(most) for y in range(garrison + 1)]
    chances = np.array([state == (0, garrison) for state in states], dtype=float)
    for wave in waves:
        generator = np.zeros((len(states), len(states)))
        for index, (x, y) in enumerate(states):
            for target, rate in (((x - 1, y), a * y), ((x, y - 1), b * x), ((x + 1, y), wave)):
                if y and target in states:
                    generator[index, states.index(target)] += rate
                    generator[index, index] -= rate
        chances = chances @ expm(generator)
    return chances @ [chance_of_a_win(x, y, b, a) if y else 1 for x, y in states]


def chance_battles(random, x, y, replications):
    seed = int(random.integers(1_000_000))
    return solved("lanchester", battle(x, y, 1e4, stochastic=True, replications=replications, seed=seed))


def interval_claim(result, truth):
    is_covered = result.x_win_probability_low <= truth <= result.x_win_probability_high
    return coverage("Interval for the chance of a win", "x_win_probability_low", is_covered, level=0.95)


def error_claim(result, truth):
    is_near = abs(result.x_win_probability - truth) <= 1.96 * result.x_win_probability_error
    return coverage("The chance, ± 1.96 standard errors", "x_win_probability_error", is_near, level=0.95)


@design("lanchester", "200 chance battles of 4 against 3, against the exact chance", trials=150)
def even_battle(random):
    result, truth = chance_battles(random, side(4, 0.1), side(3, 0.15), 200), chance_of_a_win(4, 3, 0.1, 0.15)
    yield interval_claim(result, truth)
    yield error_claim(result, truth)


@design("lanchester", "Only 30 chance battles of 2 against 4, which are seldom won", trials=150)
def long_shot(random):
    yield interval_claim(chance_battles(random, side(2, 0.1), side(4, 0.1), 30), chance_of_a_win(2, 4, 0.1, 0.1))


@design("lanchester", "200 chance landings in two waves, of which the first is mostly wiped out", trials=100)
def landing_in_two_waves(random):
    landing = side(0, 0.4, 0, steps((0, 1), (1, 0), (2, 5), (3, 0)))
    result, truth = chance_battles(random, landing, side(3, 0.6), 200), chance_of_a_landing((1, 0, 5), 3, 0.4, 0.6)
    yield interval_claim(result, truth)
    yield error_claim(result, truth)


def fit_claims(inputs, law, *, cautious=False, finds_law=0.0):
    """Those of every fit. `finds_law` is how often the record should be enough to pick out the true law."""
    result = solved("lanchester-fit", inputs)
    truth = LAWS[law]

    def covers(key):
        low, high = getattr(result, f"{key}_low"), getattr(result, f"{key}_high")
        return (-math.inf if low is None else low) <= getattr(truth, key) <= (math.inf if high is None else high)

    for label, keys in (("exponents", ("firer_exponent", "target_exponent")), ("rates", ("a", "b"))):
        claimed = " ".join(f"{key}_low" for key in keys)
        share = np.mean([covers(key) for key in keys])
        yield coverage(f"Intervals for the {label}", claimed, share, level=0.95, cautious=cautious)
    is_rejected = not result.laws[law].is_accepted
    yield false_alarm(
        "The true law is ruled out", "laws.p_value laws.verdict", is_rejected, level=0.05, cautious=cautious
    )
    if finds_law:
        is_alone = [name for name, test in result.laws.items() if test.is_accepted] == [law]
        yield detection("The true law alone fits", "best_law", is_alone and result.best_law == law, at_least=finds_law)


@design("lanchester-fit", "Only 4 days of the square law, with 20% scatter", trials=400)
def four_days(random):
    yield from fit_claims(as_inputs(scattered_battle(random, "square", 4)), "square")


@design("lanchester-fit", "30 days of the linear law, with 20% scatter", trials=400)
def a_month(random):
    yield from fit_claims(as_inputs(scattered_battle(random, "linear", 30)), "linear", finds_law=0.8)


@design("lanchester-fit", "30 days of the square law, with one side's losses four times as scattered", trials=400)
def one_noisy_side(random):
    yield from fit_claims(as_inputs(scattered_battle(random, "square", 30, scatter=(0.1, 0.4))), "square")


@design("lanchester-fit", "40 days of the square law, whose pace drifts (correlation 0.6)", trials=400)
def drifting_pace(random):
    yield from fit_claims(as_inputs(scattered_battle(random, "square", 40, streaks=0.6)), "square")


@design("lanchester-fit", "30 days of the logarithmic law, where a hard day is hard for both sides", trials=400)
def shared_hard_days(random):
    yield from fit_claims(as_inputs(scattered_battle(random, "logarithmic", 30, shared=0.8)), "logarithmic")


@design("lanchester-fit", "30 days of the square law, with about 5 to 20 lost at random each day", trials=400)
def noisy_counts(random):
    yield from fit_claims(as_inputs(counted_battle(random, "square", 30, size=0.1)), "square")


@design("lanchester-fit", "90 days of the square law, about half of them with no loss", trials=400)
def sparse_counts(random):
    yield from fit_claims(as_inputs(counted_battle(random, "square", 90, size=0.008)), "square")


@design("lanchester-fit", "40 days of the square law, totalled over periods of 1 to 7 days", trials=400)
def unequal_periods(random):
    rows = by_period(counted_battle(random, "square", 41), [1, 1, 7, 2, 7, 1, 3, 7, 1, 5, 2, 3, 1])
    yield from fit_claims(as_inputs(rows, losses_cover="period"), "square", finds_law=0.8)
