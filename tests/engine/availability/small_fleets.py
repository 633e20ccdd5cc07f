"""Fleets small enough for the exact chain, one for each option of the simulation."""

import pytest

from tests.engine.availability.chain import fleet_of, with_each

REPLICATIONS = 30_000
SMALL = fleet_of([(0.15, 0.5, 1), (0.25, 1.5, 0)], platforms=3, days=8, required_up=2)
SENT_AWAY = with_each(SMALL, distant_share=0.4, distant_days=3)
SENT_AWAY["modules"][1] |= {"distant_share": 0.2, "distant_days": 7}
SURGE = [{"from_day": 2, "factor": 3}, {"from_day": 4.7, "factor": 0}, {"from_day": 6, "factor": 0.5}]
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
}


def near(moments):
    mean, sd = moments
    return pytest.approx(mean, abs=4 * sd / REPLICATIONS**0.5 + 1e-9)
