"""Fleets small enough for the exact chain, one for each option of the simulation."""

import pytest

from tests.engine.availability.chain import fleet_of, with_each

REPLICATIONS = 30_000
SMALL = fleet_of([(0.15, 0.5, 1), (0.25, 1.5, 0)], platforms=3, days=8, required_up=2)
SENT_AWAY = with_each(SMALL, distant_share=0.4, distant_days=3)
SENT_AWAY["modules"][1] |= {"distant_share": 0.2, "distant_days": 7}
SURGE = [{"from_day": 2, "factor": 3}, {"from_day": 4.7, "factor": 0}, {"from_day": 6, "factor": 0.5}]
MIXED = {**with_each(SENT_AWAY, distant_after_share=0.3), "distant_repair": "mixed"}
LANDING = [{"from_day": 1, "loss_rate": 0.3}, {"from_day": 2.5, "loss_rate": 0.02}]
ARRIVALS = [{"day": 4, "platforms": 1}, {"day": 2.2, "platforms": 1}]
RESERVE = [{"day": 0, "platforms": 1, "in_reserve": True}, {"day": 4, "platforms": 2, "in_reserve": True}]


def with_first(inputs, **fields):
    first, *rest = inputs["modules"]
    return {**inputs, "modules": [{**first, **fields}, *rest]}


OPTIONS = {
    "plain": SMALL,
    "no cannibalization": {**SMALL, "cannibalize": False},
    "three crews": {**SMALL, "crews": 3},
    "distant before": {**SENT_AWAY, "distant_repair": "before"},
    "distant after": {**SENT_AWAY, "distant_repair": "after"},
    "surge": {**SMALL, "phases": SURGE},
    "combat": {**SMALL, "combat_loss_rate": 0.08},
    "ties": fleet_of([(0.2, 0.3, 0), (0.3, 3, 0), (0.3, 0.8, 0)], platforms=2, days=8, required_up=1),
    "everything": {**SENT_AWAY, "distant_repair": "after", "crews": 2, "cannibalize": False, "phases": SURGE}
    | {"combat_loss_rate": 0.05},
    "three to a platform": {**with_first(SMALL, quantity=3, failure_rate=0.06), "platforms": 2},
    "three to a platform, no cannibalization": {**with_first(SMALL, quantity=3), "cannibalize": False},
    "bunches": with_first(SMALL, variance_ratio=3),
    "bunches of a pair": {**with_first(SMALL, variance_ratio=2.5, quantity=2), "platforms": 2, "crews": 2},
    "mixed distant repair": MIXED,
    "combat in phases": {**SMALL, "combat_phases": LANDING},
    "arrivals": {**SMALL, "platforms": 1, "arrivals": ARRIVALS, "combat_loss_rate": 0.08},
    "a reserve": {**SMALL, "platforms": 2, "arrivals": [*RESERVE, ARRIVALS[1]], "combat_loss_rate": 0.25},
    "twelve crews": {**fleet_of([(0.5, 0.1, 6), (0.4, 0.17, 2)], platforms=3, days=8, required_up=1), "crews": 12},
    "everything else": with_first(MIXED, quantity=2, variance_ratio=2, spares=0)
    | {"platforms": 1, "arrivals": ARRIVALS[:1], "combat_phases": LANDING, "phases": SURGE},
}


def near(moments):
    mean, sd = moments
    return pytest.approx(mean, abs=4 * sd / REPLICATIONS**0.5 + 1e-9)
