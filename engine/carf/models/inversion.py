"""The inverse problem: the mean time to loss (MTTL) that gives a stated CARF."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from engine.carf.models.one_on_line import (
    LossProcess,
    ReplacementClock,
    exact_carf,
    loss_process,
    unlimited_spares_carf,
)
from engine.core.progress import UNWATCHED, Progress
from engine.lifetimes.laws import MAX_MTTL, MIN_MTTL, LifeLaw, cumulative_hazard, mttl_for_loss
from engine.lifetimes.phases import Phases
from engine.stats.bisection import root_between

_LOG_STEP_DOWN, _LOG_STEP_UP = 0.5, 2
"""In the search for a bracket. Steps down are short, so as not to overshoot into more renewals than can be counted."""
_LOG_TOLERANCE = 1e-11
"""In ln MTTL, so it is the relative error of the MTTL."""
_MAX_CARF_IN_SEARCH = 1e6
"""With unlimited spares a CARF can overflow, and Brent's method needs finite values."""


@dataclass(frozen=True)
class AllExposedCarf:
    """The CARF as a function of the MTTL, under one law, when every item is exposed."""

    law: LifeLaw
    shape: float
    days: float

    def carf_at(self, mttl: float) -> float:
        """100 times the chance that an item is lost within the period."""
        return -100 * math.expm1(-float(cumulative_hazard(self.law, self.days, mttl, self.shape)))

    def mttl_for(self, carf_percent: float) -> float | None:
        """The inverse in closed form (Lindsay's eq. 4 and its like), or None if it is beyond the limits of an MTTL."""
        mttl = float(mttl_for_loss(self.law, self.days, carf_percent / 100, self.shape))
        return mttl if MIN_MTTL <= mttl <= MAX_MTTL else None


@dataclass(frozen=True)
class OneOnLineCarf:
    """The same when one of `quantity` items is on line. Every method may raise `TooManyRenewalsError`."""

    law: LifeLaw
    shape: float
    days: float
    quantity: int
    clock: ReplacementClock
    progress: Progress = UNWATCHED

    def carf_at(self, mttl: float) -> float:
        """The exact CARF, which counts no more losses than there are items."""
        return exact_carf(self._process(mttl), self.days, self.quantity)

    def mttl_for(self, carf_percent: float) -> float | None:
        """The inverse of the exact CARF by Brent's method, or None if it is beyond the limits of an MTTL."""
        return _invert(self.carf_at, carf_percent, self.days, self.progress)

    def unlimited_spares_mttl_for(self, carf_percent: float) -> float | None:
        """The same for the CARF that assumes unlimited spares (Lindsay's eq. 9)."""

        def carf_at(mttl: float) -> float:
            return unlimited_spares_carf(self._process(mttl), self.days, self.quantity)

        return _invert(carf_at, carf_percent, self.days, self.progress)

    def _process(self, mttl: float) -> LossProcess:
        return loss_process(Phases.of_one_law(self.law, mttl, self.shape), self.days, self.clock, self.progress)


def _invert(carf_at: Callable[[float], float], target: float, guess: float, progress: Progress) -> float | None:
    """Step in ln MTTL from `guess` until the target is bracketed, then find the root. The CARF falls with the MTTL."""

    def excess(log_mttl: float) -> float:
        progress.check()
        return min(carf_at(math.exp(log_mttl)), _MAX_CARF_IN_SEARCH) - target

    low = high = math.log(guess)
    while excess(low) < 0:
        low, high = low - _LOG_STEP_DOWN, low
        if low < math.log(MIN_MTTL):
            return None
    while excess(high) > 0:
        low, high = high, high + _LOG_STEP_UP
        if high > math.log(MAX_MTTL):
            return None
    if low == high:
        return math.exp(low)
    return math.exp(root_between(excess, low, high, _LOG_TOLERANCE))
