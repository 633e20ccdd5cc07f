"""The chances that the planning analyses promise, against missions, stocks, shops and patrols that are played out."""

import math
from collections import Counter
from functools import cache

import numpy as np

from tests.calibration.claims import coverage, design, detection, false_alarm, solved
from tests.engine.planning.kits import reaching
from tests.engine.planning.test_life_limited_parts import engine_with
from tests.engine.planning.test_life_limited_parts import simulated as simulated_engines
from tests.engine.planning.test_patrol_barrier import RANGE, TARGET, WIDTH, patrol
from tests.engine.planning.test_reorder_point import item, tallied
from tests.engine.planning.test_repair_shop import shop
from tests.engine.planning.test_spares_kit import mixed

BATCH = 20
"""Missions, lead times or targets in one trial."""


@cache
def kit_of_three_laws():
    pump = {"name": "Pump", "cost": 3, "mean_life": 40}
    belt = {"name": "Belt", "cost": 2, "law": "erlang", "stages": 4, "mean_life": 25}
    return solved("spares-kit", reaching([mixed(0.7, 0.05, 5), pump, belt], 0.9))


@design("spares-kit", "A kit for 90%, of parts that fail early, at random and by wear", trials=2000)
def missions(random):
    result, size = kit_of_three_laws(), (BATCH, 40)
    early = random.exponential(np.where(random.random(size) < 0.7, 20, 0.2))
    lives = np.array([early, random.exponential(40, size), random.gamma(4, 25 / 4, size)])
    lasts = (lives.cumsum(axis=2) < 90).sum(axis=2) <= result.kit[:, None]
    yield coverage("The kit lasts", "reliability", lasts.all(axis=0).mean(), level=result.reliability)
    first_lasts = 1 - result.run_out_chances[0]
    yield coverage("The part that fails early lasts", "kit.run_out_probability", lasts[0].mean(), level=first_lasts)


def logarithmic(random, count):
    return random.logseries(0.9, count)


def singles_and_packs(random, count):
    return np.where(random.random(count) < 0.05, 100, 1)


def few_large_orders(random, count):
    return np.where(random.random(count) < 0.02, 40, random.logseries(0.6, count))


def lead_time_demands(random, sizes, rate, mean=21, shape=9):
    requisitions = random.poisson(rate * random.gamma(shape, mean / shape, BATCH))
    owners = np.repeat(np.arange(BATCH), requisitions)
    return np.bincount(owners, sizes(random, len(owners)), BATCH)


def service_claims(random, result, sizes, demands):
    """The stock starts far above the reorder point, and falls requisition by requisition until it gets there."""
    stock = result.reorder_point
    yield coverage("No shortage", "service_achieved", np.mean(demands <= stock), level=result.service_achieved)
    levels = stock + random.integers(1000, 1500) - sizes(random, 1500).cumsum()
    lasts = np.mean(demands <= levels[levels <= stock][0])
    yield coverage(
        "No shortage, with undershoot", "service_with_undershoot", lasts, level=result.service_with_undershoot
    )


@cache
def lumpy_item():
    return solved("reorder-point", item(0.1, 0.9, 21, 0.5))


@design("reorder-point", "Logarithmic sizes and an erratic lead time", trials=2000)
def erratic_lead_times(random):
    yield from service_claims(random, lumpy_item(), logarithmic, lead_time_demands(random, logarithmic, 0.1, shape=0.5))


@cache
def packed_item():
    return solved("reorder-point", tallied({1: 95, 100: 5}))


@design("reorder-point", "Single items, and a pack of 100 one time in 20", trials=2000)
def packs(random):
    demands = lead_time_demands(random, singles_and_packs, 0.2)
    yield from service_claims(random, packed_item(), singles_and_packs, demands)


def from_a_record(random, sizes, requisitions, rate, shape=9):
    return solved("reorder-point", tallied(Counter(sizes(random, requisitions).tolist()), rate, shape=shape))


def service_from_a_record(random, result, sizes, rate):
    if not result.record_is_short:
        lasts = np.mean(lead_time_demands(random, sizes, rate) <= result.reorder_point)
        yield coverage("No shortage, unless the record is called too short", "reorder_point", lasts, level=0.95)


@design("reorder-point", "Sizes known from only 40 requisitions, which are logarithmic", trials=400)
def a_fair_record(random):
    result = from_a_record(random, logarithmic, 40, 0.2)
    yield from service_from_a_record(random, result, logarithmic, 0.2)
    rejected = result.chosen.record.fit.is_rejected
    yield false_alarm("The test of fit rejects the law", "size_law", rejected, level=0.05, cautious=True)


@design("reorder-point", "Sizes known from 200 requisitions, of which 1 in 50 is a large order", trials=400)
def a_record_with_large_orders(random):
    result = from_a_record(random, few_large_orders, 200, 0.5)
    yield from service_from_a_record(random, result, few_large_orders, 0.5)
    yield detection("The observed sizes are used", "size_law", result.size_law == "observed", at_least=0.9)


@design("reorder-point", "Sizes known from 60 requisitions, where a steady lead time brings 400", trials=100)
def a_fast_mover(random):
    result = from_a_record(random, logarithmic, 60, 19, shape=100)
    yield detection("The record is called too short", "reorder_point", result.record_is_short, at_least=0.95)


@cache
def erratic_shop():
    return solved("repair-shop", shop(8, 0.04, 2, 2))


def shop_on_day(random, last_day):
    """The machines down, from a start with all 8 up. Repairs are gamma, with mean 2 and standard deviation 4."""
    day, down, repair_ends = 0, 0, math.inf
    while True:
        failure = day + random.exponential(25 / (8 - down)) if down < 8 else math.inf
        day = min(failure, repair_ends)
        if day > last_day:
            return down
        was_repair = repair_ends < failure
        down += -1 if was_repair else 1
        if was_repair or down == 1:
            repair_ends = day + random.gamma(0.25, 8) if down else math.inf


@design("repair-shop", "8 machines and erratic repairs, seen on day 200", trials=2000)
def shops(random):
    result, down = erratic_shop(), shop_on_day(random, 200)
    yield coverage("The shop is busy", "utilization", down > 0, level=result.utilization)
    yield coverage("At most 3 are down", "down.cumulative", down <= 3, level=result.at_most_down[3])
    assured = 8 - down >= result.assured_up
    yield coverage("The number quoted for 90% of the time is up", "down.cumulative", assured, level=0.9, cautious=True)


DISKS = [(18_000, 30_000, 800), (9000, 25_000, 9000), (12_000, 30_000, 15_000)]


@cache
def worn_engine():
    return solved("life-limited-parts", engine_with(*DISKS))


@design("life-limited-parts", "3 parts, of which the first is already due", trials=2000)
def engines(random):
    result = worn_engine()
    forced, _ = simulated_engines(DISKS, result.cutoffs, BATCH, random)
    for place, seen, stated in zip(("first", "second", "third"), forced, result.forced_from_today, strict=True):
        yield coverage(f"The {place} part forces a removal", "rules.forced_from_today", seen, level=stated)


def share_detected(random, corners, speed):
    """Of targets that pass a searcher who sails round these corners, in steps of a third of a mile or less."""
    across, along = np.array([*corners, corners[0]], dtype=float).T
    hours = np.append(0, np.hypot(np.diff(across), np.diff(along)).cumsum()) / speed
    times = np.linspace(-5, 5, 900)
    in_lap = (times + random.uniform(0, hours[-1])) % hours[-1]
    gaps_across = np.interp(in_lap, hours, across) - random.uniform(0, WIDTH, (BATCH, 1))
    gaps_along = np.interp(in_lap, hours, along) - TARGET * times
    return np.mean((gaps_across**2 + gaps_along**2).min(axis=1) <= RANGE**2)


@cache
def fast_patrol():
    return solved("patrol-barrier", patrol(15))


@design("patrol-barrier", "A channel of 3 sweep widths, and a searcher 1.5 times as fast as the target", trials=1000)
def patrols(random):
    result, left, right = fast_patrol(), RANGE, WIDTH - RANGE
    slant = (right - left) * math.tan(math.asin(TARGET / 15))
    straight = share_detected(random, [(left, 0), (right, 0)], 15)
    bow_tie = share_detected(random, [(left, 0), (right, slant), (right, 0), (left, slant)], 15)
    yield coverage("Detected back and forth", "back_and_forth", straight, level=result.back_and_forth)
    yield coverage("Detected in a bow tie", "bow_tie", bow_tie, level=result.bow_tie)
