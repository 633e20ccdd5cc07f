"""The arithmetic of the `life-limited-parts` analysis."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.result import Result, output
from engine.planning.life_limited_parts.inputs import LifeLimitedInputs
from engine.planning.models.curves import MAX_CURVE_POINTS, SampledCurve
from engine.planning.models.opportunistic_replacement import (
    Disk,
    DiskForecast,
    EngineMaintenance,
    best_cutoffs,
    forecast,
    hours_until_due,
    single_part_cutoffs,
    single_part_forecast,
)

_CURVE_SPAN = 2.5
"""In best cut-offs. The cost rises more slowly on the long side, which therefore gets more room."""
_SAVING_DECIMALS = 12
"""Beyond these a saving is only rounding, whose sign must not choose the report's words."""


@dataclass(frozen=True, eq=False)
class LifeLimitedResult(Result):
    """A cut-off for each part. The parts are in order of remaining life."""

    engine: EngineMaintenance
    names: list[str]
    disks: list[Disk]
    cutoffs: list[float]
    cutoff_if_closed: float | None
    """For a single part, at the visits that do not expose it. None if every visit does."""

    @output("First cut-off", "hours", "The remaining life below which a shop visit replaces the first part due.")
    def cutoff(self) -> float:
        return self.cutoffs[0]

    @output("Cost an hour", "", "The cost of the parts and of forced removals under the rule.", measure="currency")
    def cost_rate(self) -> float:
        return float(self.under_the_rule.cost_rate.item())

    @output("Cost an hour if run to the limits", "", "The cost if no part is replaced early.", measure="currency")
    def cost_rate_at_limits(self) -> float:
        return float(forecast(self.engine, self.disks, [0.0] * len(self.disks)).cost_rate.item())

    @output("Saving", "", "The share of the cost an hour that the rule saves against running to the limits.")
    def saving(self) -> float:
        return round(1 - self.cost_rate / self.cost_rate_at_limits, _SAVING_DECIMALS)

    @output("Cut-off if not exposed", "hours", "The remaining life below which it pays to open the engine for a part.")
    def closed_cutoff(self) -> float | None:
        return self.cutoff_if_closed

    @OnDemand
    def under_the_rule(self) -> DiskForecast:
        """Each part's life, cost and chance of forcing a removal, at its cut-off."""
        if self.cutoff_if_closed is None:
            return forecast(self.engine, self.disks, self.cutoffs)
        return single_part_forecast(self.engine, self.disks[0], self.cutoff_if_closed, self.cutoff)

    @OnDemand
    def forced_from_today(self) -> FloatArray:
        """The chance that each part now fitted forces a removal. One that is already due has less time for a visit."""
        windows = [min(cutoff, disk.remaining) for cutoff, disk in zip(self.cutoffs, self.disks, strict=True)]
        if self.cutoff_if_closed is None:
            return forecast(self.engine, self.disks, windows).forced_probability.ravel()
        closed = min(self.cutoff_if_closed, windows[0])
        return single_part_forecast(self.engine, self.disks[0], closed, windows[0]).forced_probability.ravel()

    @OnDemand
    def part_cost_rates(self) -> FloatArray:
        """What each part adds to the cost an hour."""
        return (self.under_the_rule.expected_cost / self.under_the_rule.expected_life).ravel()

    @OnDemand
    def due_in(self) -> FloatArray:
        """The hours until the rule would replace each part."""
        return hours_until_due(self.disks, self.cutoffs)

    @OnDemand
    def cost_curve(self) -> SampledCurve:
        """The cost an hour by the first cut-off, with the others held."""
        span = _CURVE_SPAN * self.cutoff if self.cutoff else self.engine.mean_time_between_removals
        tried = np.linspace(0, min(span, self.disks[0].life_limit), MAX_CURVE_POINTS)
        if self.cutoff_if_closed is None:
            outcomes = forecast(self.engine, self.disks, [tried, *self.cutoffs[1:]])
        else:
            outcomes = single_part_forecast(self.engine, self.disks[0], np.minimum(self.cutoff_if_closed, tried), tried)
        return SampledCurve(tried, outcomes.cost_rate)


def solve(inputs: LifeLimitedInputs, progress: Progress) -> LifeLimitedResult:
    """The cut-offs: optimal for one part, and by the paper's heuristic for several."""
    engine = EngineMaintenance(**inputs.model_dump(exclude={"parts"}))
    parts = sorted(inputs.parts, key=lambda part: part.remaining)
    names = [part.name for part in parts]
    disks = [Disk(part.cost, part.life_limit, part.remaining) for part in parts]
    if engine.access_probability < 1:
        closed, exposed = single_part_cutoffs(engine, disks[0])
        return LifeLimitedResult(engine, names, disks, [exposed], cutoff_if_closed=closed)
    return LifeLimitedResult(engine, names, disks, best_cutoffs(engine, disks, progress), cutoff_if_closed=None)
