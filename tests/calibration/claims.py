"""How a test or an interval is tried on records that are simulated from a known truth.

    @design("paired-test", "6 pairs, no change", trials=400)
    def six_pairs(random):
        result = solved("paired-test", pairs_from(random))
        yield false_alarm("A change is found", "p_value", result.p_value < 0.05, level=0.05)

The function is one trial. It yields what became of each claim, and is called `trials` times with one seeded stream.
"""

import math
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from engine.catalog import analysis_for
from tests.helpers import declared_in

STANDARD_ERRORS_ALLOWED = 3
APPROXIMATION_ALLOWED = 0.02
"""Most tests and intervals hold only in large samples, so they may be this far off beyond the error of the trials."""


@dataclass(frozen=True)
class Claim:
    label: str
    keys: tuple[str, ...]
    """The values, or `table.column`s, that make the claim. An interval is named by its low end."""
    stated: float
    """How often the program says that the event happens."""
    safe_side: int
    """1 if the rate may well be higher than stated, -1 if it may be lower, and 0 if neither."""


def false_alarm(label, keys, rejected, *, level, cautious=False):
    """A test of something that is true. A `cautious` one, such as a test on few whole counts, may reject it less."""
    return Claim(label, tuple(keys.split()), level, -1 if cautious else 0), rejected


def coverage(label, keys, covered, *, level, cautious=False):
    """An interval, or a promised chance. `covered` may be the share of several that held the truth."""
    return Claim(label, tuple(keys.split()), level, 1 if cautious else 0), covered


def detection(label, keys, found, *, at_least):
    """Something that is really there, so that a test cannot pass by never finding anything."""
    return Claim(label, tuple(keys.split()), at_least, 1), found


@dataclass(frozen=True)
class Rate:
    claim: Claim
    seen: float
    trials: int

    @property
    def holds(self):
        stated = self.claim.stated
        allowed = STANDARD_ERRORS_ALLOWED * math.sqrt(stated * (1 - stated) / self.trials) + APPROXIMATION_ALLOWED
        excess = self.seen - stated
        return abs(excess) <= allowed or excess * self.claim.safe_side > 0


@dataclass(frozen=True)
class Design:
    kind: str
    title: str
    """The records and the truth behind them, for the manual's validation page."""
    trials: int
    trial: Callable[[np.random.Generator], Iterator[tuple[Claim, float]]]

    @cached_property
    def rates(self):
        random = np.random.default_rng(zlib.crc32(self.trial.__name__.encode()))
        outcomes = defaultdict(list)
        for _ in range(self.trials):
            for claim, outcome in self.trial(random):
                outcomes[claim].append(float(outcome))
        return [Rate(claim, float(np.mean(seen)), len(seen)) for claim, seen in outcomes.items()]


def design(kind, title, *, trials):
    """Turns one trial into a design."""
    return lambda trial: Design(kind, title, trials, trial)


def solved(kind, inputs):
    """The result with no report, so that a trial pays only for what it reads."""
    analysis = analysis_for(kind)
    run = analysis.start(inputs)
    return analysis.solve(run.inputs, run.progress)


def all_designs():
    return declared_in(Path(__file__).parent / "designs", Design)
