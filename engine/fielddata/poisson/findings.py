"""Everything that `poisson-test` works out, before it is put into words."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from scipy import special

from engine.core.errors import FieldError
from engine.core.progress import Progress
from engine.fielddata.poisson import dispersion
from engine.fielddata.poisson.counts import from_counts
from engine.fielddata.poisson.dispersion import Dispersion
from engine.fielddata.poisson.gaps import from_gaps
from engine.fielddata.poisson.inputs import TABLE_OF, PoissonInputs
from engine.fielddata.poisson.removal_log import by_calendar
from engine.fielddata.poisson.tally import Tally
from engine.fielddata.poisson.usage import by_usage

_TALLIES = {"calendar": by_calendar, "usage": by_usage, "counts": from_counts, "gaps": from_gaps}


class Stock(NamedTuple):
    """What it takes to meet all of one interval's demands with the chance `protection`."""

    protection: float
    poisson: int
    covered: float
    """The share of the record's intervals that the Poisson stock would have covered."""
    bunched: int | None
    """Under the negative binomial law, if the counts vary more than Poisson counts do."""


@dataclass(frozen=True, eq=False)
class Findings:
    inputs: PoissonInputs
    tally: Tally
    spread: Dispersion
    kolmogorov: float
    kolmogorov_p: float
    laplace: float

    @property
    def trend_p(self) -> float:
        """Bunches would pass for a trend, so the statistic is first scaled down to allow for them."""
        return 2 * float(special.ndtr(-abs(self.laplace) / math.sqrt(self.widening)))

    @property
    def widening(self) -> float:
        """By how much the variance of a count exceeds the Poisson, where it surely does."""
        return self.spread.vmr if self.spread.is_bunched else 1.0

    @property
    def platforms(self) -> int | None:
        return self.inputs.platforms or self.tally.exposure.serials

    def stock(self, protection: float) -> Stock:
        mean, vmr = self.spread.mean, self.spread.vmr
        poisson = dispersion.stock_for(protection, mean)
        bunched = dispersion.stock_for(protection, mean, vmr) if vmr > 1 else None
        return Stock(protection, poisson, float((self.tally.counts <= poisson).mean()), bunched)


def examine(inputs: PoissonInputs, progress: Progress) -> Findings:
    tally = _TALLIES[inputs.basis](inputs)
    if (tested := int(tally.counts.sum())) < 2:
        reason = f"must put at least 2 failures into the intervals tested, and 20 for a useful test, not {tested}"
        raise FieldError((TABLE_OF[inputs.basis],), reason)
    progress.check()
    spread, distance = Dispersion.of(tally.counts), dispersion.kolmogorov(tally.counts)
    p_value = dispersion.kolmogorov_p_value(distance, spread.intervals, spread.mean, inputs.seed)
    trend = dispersion.laplace(tally.counts, tally.positions, tally.records)
    return Findings(inputs, tally, spread, distance, p_value, trend)
