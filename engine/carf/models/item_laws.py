"""CARFs for many items at once: from each one's own life law, or from a published factor. NaN is a missing figure."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.lifetimes.at_strength import renewal_function
from engine.lifetimes.laws import LifeLaw, cumulative_hazard, mttl_for_loss
from engine.stats.checked_blocks import checked_blocks


@dataclass(frozen=True, eq=False)
class ItemLaws:
    """The life law of every item. Each method works on many items of one law at a time."""

    follows: dict[LifeLaw, BoolArray]
    """For each law, which items follow it."""
    mttl: FloatArray
    shape: FloatArray

    @property
    def has_mttl(self) -> BoolArray:
        """Which items have an MTTL. The others have a law only to imply one."""
        return ~np.isnan(self.mttl)

    def carf_percent(self, days: float, progress: Progress = UNWATCHED) -> FloatArray:
        """100 times each item's chance of being lost within `days`."""
        carf = np.full_like(self.mttl, np.nan)
        for law, rows in self._blocks(self.has_mttl, progress):
            carf[rows] = -100 * np.expm1(-cumulative_hazard(law, days, self.mttl[rows], self.shape[rows]))
        return carf

    def renewals(self, days: float, progress: Progress = UNWATCHED) -> FloatArray:
        """The losses for each item in use when every one is replaced at once: the renewal function at `days`."""
        losses = np.full_like(self.mttl, np.nan)
        for law, rows in self._blocks(self.has_mttl, progress):
            losses[rows] = renewal_function(law, days / self.mttl[rows], self.shape[rows], progress)
        return losses

    def nearest_daily_rate(self, stated: FloatArray, days: float, progress: Progress = UNWATCHED) -> FloatArray:
        """The losses at strength, as a percentage a day, for each item with a `stated` rate to compare them with.

        A WARF does not say how long a war it is for. Under a law that ages, the rate over the first `days` differs
        from that of the long run, 100 / MTTL, so whichever is nearer the stated rate is returned.
        """
        compared = replace(self, mttl=np.where(np.isnan(stated), np.nan, self.mttl))
        at_first, in_the_long_run = 100 * compared.renewals(days, progress) / days, 100 / compared.mttl
        midway = np.sqrt(at_first * in_the_long_run)
        lower, higher = np.minimum(at_first, in_the_long_run), np.maximum(at_first, in_the_long_run)
        return np.where(stated < midway, lower, higher)

    def implied_mttl(self, carf_percent: FloatArray, days: float, progress: Progress = UNWATCHED) -> FloatArray:
        """The MTTL that gives each CARF under its item's law, in closed form. NaN outside (0%, 100%)."""
        mttl = np.full_like(self.mttl, np.nan)
        for law, rows in self._blocks((carf_percent > 0) & (carf_percent < 100), progress):
            mttl[rows] = mttl_for_loss(law, days, carf_percent[rows] / 100, self.shape[rows])
        return mttl

    def _blocks(self, chosen: BoolArray, progress: Progress) -> Iterator[tuple[LifeLaw, IntArray]]:
        """The chosen rows, in blocks that each follow one law."""
        for law, follows in self.follows.items():
            rows = np.flatnonzero(follows & chosen)
            for block in checked_blocks(len(rows), progress):
                yield law, rows[block]


def carf_over_periods(carf_percent: FloatArray, periods: float) -> FloatArray:
    """A published CARF over so many of its own periods: the share lost of the items of day 0, at a constant risk.

    One of 100% or more cannot be such a share. It counts replacements too, and so grows with the time.
    """
    if periods == 1:
        return carf_percent
    is_share = carf_percent < 100
    log_survival = np.log1p(-np.where(is_share, carf_percent, 0) / 100)
    return np.where(is_share, -100 * np.expm1(periods * log_survival), carf_percent * periods)
