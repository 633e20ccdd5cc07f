"""Losses are drawn item by item, from a known mean time to loss."""

import math
from functools import cache

from tests.calibration.claims import coverage, design, detection, false_alarm, solved
from tests.helpers import force, phase

MTTL = 150
CARF = -100 * math.expm1(-30 / MTTL)


def checked(lost, in_use, days, current=CARF, **more):
    observed = {"observed_losses": int(lost), "observed_in_use": in_use, "observed_days": days, **more}
    return solved("cross-check", {"items": [{"item": "Truck", "current_carf": current, **observed}]})


def observed_claims(result):
    covered = result.checks[0].estimates["observed"].allows(CARF)
    yield coverage("The observed CARF", "estimates.low", covered, level=0.9, cautious=True)
    yield false_alarm("A right CARF is flagged", "flagged", result.flagged, level=0.1, cautious=True)


@design("cross-check", "Only 12 items, watched for 45 days and not replaced", trials=1000)
def few_items(random):
    yield from observed_claims(checked((random.exponential(MTTL, 12) < 45).sum(), 12, 45))


@design("cross-check", "40 items kept at strength for 200 days, so that more than 40 are lost", trials=1000)
def replaced_losses(random):
    lost = (random.exponential(MTTL, (40, 12)).cumsum(axis=1) < 200).sum()
    yield from observed_claims(checked(lost, 40, 200, observed_replaced=True))
    halved = checked(lost, 40, 200, current=CARF / 2, observed_replaced=True)
    yield detection("A CARF of half the truth is flagged", "flagged", halved.flagged, at_least=0.9)


@cache
def stock_for_two_groups():
    groups = (0.3, [phase("weibull", 40, 2)]), (0.7, [phase(mttl=MTTL)])
    return solved("carf", force(*groups, quantity=200)).losses_at_confidence


@design("carf", "200 items in two groups, of which one wears out", trials=2000)
def two_groups(random):
    worn = 40 / math.gamma(1.5) * random.weibull(2, 60)
    lost = (worn < 30).sum() + (random.exponential(MTTL, 140) < 30).sum()
    lasts = lost <= stock_for_two_groups()
    yield coverage("The stock covers the losses", "losses_at_confidence", lasts, level=0.9, cautious=True)
