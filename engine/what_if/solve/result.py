"""The points that a what-if has run, and what they come to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from engine.core.arrays import BoolArray, FloatArray
from engine.core.on_demand import OnDemand
from engine.core.result import Output, Result, output
from engine.study.chain import Standing
from engine.study.model import Scenario
from engine.what_if.inputs import WhatIfInputs
from engine.what_if.models.goal_seek import Crossing, nearest_miss
from engine.what_if.models.latin_hypercube import first_order_share, rank_correlation
from engine.what_if.solve.inquiry import Answer, Factor, Point

_ROUNDING = 1e-9
"""Results that differ by less than this share are the same."""


class Swing(NamedTuple):
    """The result with one input at its low and at its high. Each is NaN where there is none."""

    factor: Factor
    at_low: float
    at_high: float


class Driver(NamedTuple):
    factor: Factor
    share: float
    correlation: float


@dataclass(frozen=True, eq=False)
class WhatIfResult(Result):
    inputs: WhatIfInputs
    scenario: Scenario
    asked: Output[Any]
    standing: Standing
    """The result with nothing varied."""
    factors: Sequence[Factor]
    is_simulated: bool
    planned: Sequence[Point] = ()
    """For a tornado, each factor's low and then its high, alone. For a goal, those tried so far in rising order."""
    answers: Sequence[Answer | None] = ()
    """None where a point has yet to be run."""
    crossings: Sequence[Crossing] = ()

    @output("As it stands", "", "The result with nothing varied.")
    def present_result(self) -> float | None:
        return self.standing.value if isinstance(self.standing.value, (int, float)) else None

    @output("Solution", "", "For a goal: the first input, going up from the low end, at which the target is reached.")
    def solution(self) -> float | None:
        return self.crossings[0].reached if self.crossings else None

    @output("Result at the solution", "", "It is past the target where the result moves in steps.")
    def result_at_solution(self) -> float | None:
        return None if self.solution is None else self.tried[self.solution]

    @output("Input of the nearest miss", "", "For a goal that is out of reach: the input that comes closest.")
    def nearest_input(self) -> float | None:
        if self.inputs.mode != "goal" or self.inputs.target is None or self.crossings:
            return None
        return nearest_miss(self.tried, self.inputs.target)

    @output("Nearest miss", "", "The result at that input.")
    def nearest_result(self) -> float | None:
        return None if self.nearest_input is None else self.tried[self.nearest_input]

    @output("Mean", "", "For an uncertainty run: the mean result of the draws.")
    def mean(self) -> float | None:
        return float(self.draws.mean()) if len(self.draws) else None

    @output("5th percentile", "", "One draw in twenty gives less.")
    def p5(self) -> float | None:
        return self._percentile(5)

    @output("Median", "", "Half of the draws give less.")
    def p50(self) -> float | None:
        return self._percentile(50)

    @output("95th percentile", "", "One draw in twenty gives more.")
    def p95(self) -> float | None:
        return self._percentile(95)

    @output("Chance of reaching the target", "", "The share of the draws whose result is at least the target.")
    def chance(self) -> float | None:
        target = self.inputs.target
        return float((self.draws >= target).mean()) if len(self.draws) and target is not None else None

    @output("Input that matters most", "", "That with the widest swing, or the largest share of the spread.")
    def main_driver(self) -> str | None:
        moving = [each.factor for each in self.swings if self.width_of(each)]
        moving += [each.factor for each in self.drivers if each.share]
        return moving[0].name if moving else None

    @output("Lowest result", "", "Of all the points that were run.")
    def lowest(self) -> float | None:
        return float(np.nanmin(self.numbers)) if self.has_number.any() else None

    @output("Highest result", "", "Of all the points that were run.")
    def highest(self) -> float | None:
        return float(np.nanmax(self.numbers)) if self.has_number.any() else None

    @output("Points run", "", "Those with invalid inputs included.")
    def points(self) -> int:
        return len(self.run)

    @output("Points with invalid inputs", "", "They have no result, and play no part in the figures above.")
    def invalid_points(self) -> int:
        return sum(bool(answer.fault) for _, answer in self.run)

    @OnDemand
    def run(self) -> list[tuple[Point, Answer]]:
        """The points that have been run."""
        return [(point, answer) for point, answer in zip(self.planned, self.answers, strict=True) if answer]

    @OnDemand
    def numbers(self) -> FloatArray:
        """The result at each planned point, and NaN where there is none."""
        return np.array([answer.number if answer else np.nan for answer in self.answers])

    @OnDemand
    def has_number(self) -> BoolArray:
        return ~np.isnan(self.numbers)

    @OnDemand
    def is_whole(self) -> bool:
        """Whether the result is a count."""
        return all(type(answer.value) is int for _, answer in self.run if answer.value is not None)

    @OnDemand
    def is_flat(self) -> bool:
        """Whether the result is the same wherever it exists."""
        return not _spread_of(self.numbers[self.has_number])

    @OnDemand
    def tried(self) -> Mapping[float, float]:
        """For a goal: the result at each input."""
        return {point[0]: answer.number for point, answer in self.run}

    @OnDemand
    def draws(self) -> FloatArray:
        """For an uncertainty run: the results that exist."""
        return self.numbers[self.has_number] if self.inputs.mode == "uncertainty" else np.empty(0)

    @OnDemand
    def swings(self) -> list[Swing]:
        """For a tornado: the widest first."""
        if self.inputs.mode != "tornado":
            return []
        ends = self.numbers.reshape(-1, 2).tolist()
        swings = [Swing(factor, *pair) for factor, pair in zip(self.factors, ends, strict=True)]
        return sorted(swings, key=self.width_of, reverse=True)

    def width_of(self, swing: Swing) -> float:
        """From the least to the greatest of its two ends and the result as it stands, where those exist."""
        values = [value for value in (*swing[1:], self.present_result) if value is not None and not np.isnan(value)]
        return _spread_of(np.array(values))

    @OnDemand
    def drivers(self) -> list[Driver]:
        """For an uncertainty run: the input with the largest share of the spread first."""
        if not len(self.draws):
            return []
        draws = np.zeros_like(self.draws) if self.is_flat else self.draws
        columns = np.array(self.planned)[self.has_number].T
        drivers = [
            Driver(factor, first_order_share(column, draws), rank_correlation(column, draws))
            for factor, column in zip(self.factors, columns, strict=True)
        ]
        return sorted(drivers, key=lambda driver: driver.share, reverse=True)

    def _percentile(self, percent: float) -> float | None:
        return float(np.percentile(self.draws, percent, method="hazen")) if len(self.draws) else None


def _spread_of(values: FloatArray) -> float:
    spread = float(np.ptp(values)) if len(values) else 0.0
    return spread if spread and spread > _ROUNDING * np.abs(values).max() else 0.0
