"""The figures of the paired test, and its power against a true change."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Bars, Figure, Line, Points, Rule
from engine.core.rounding import round_above
from engine.core.table import AS_GIVEN, CHANCE, Column, Table
from engine.core.wording import counted, number
from engine.fielddata.common import p_in_words, thinned
from engine.fielddata.randomization import normal_power, randomization_power, t_power

_WANTED_POWER = 0.8
_STEPS, _STEPS_IN_A_ROW = 200, 20
_BARS = 41


@dataclass(frozen=True, eq=False)
class Power:
    shifts: FloatArray
    """In standard deviations of a difference."""
    sd: float
    randomization: FloatArray
    t_test: FloatArray
    known_sd: FloatArray

    @classmethod
    def of(cls, pairs: int, sd: float, level: float, sides: int, seed: int) -> Self:
        farthest = 2.5 * round_above(2.4 / math.sqrt(pairs))
        shifts = np.linspace(0, farthest, _STEPS + 1).round(12)
        test = pairs, shifts, level, sides
        return cls(shifts, sd, randomization_power(*test, seed), t_power(*test), normal_power(*test))

    @property
    def detectable(self) -> float | None:
        """The least true change that the randomization test finds four times in five."""
        enough = self.shifts[self.randomization >= _WANTED_POWER]
        return float(enough[0]) * self.sd if len(enough) and self.sd else None

    def table(self) -> Table:
        rows = slice(None, None, _STEPS_IN_A_ROW)
        columns = [
            Column("shift", "Shift", self.shifts[rows], "standard deviations", AS_GIVEN),
            Column("change", "True change", self.sd * self.shifts[rows]),
            Column("randomization", "Found by randomization", self.randomization[rows], style=CHANCE),
            Column("t_test", "Found by the t test", self.t_test[rows], style=CHANCE),
            Column("known_sd", "If the spread were known", self.known_sd[rows], style=CHANCE),
        ]
        return Table("power", "Power", columns)

    def figure(self) -> Figure:
        changes = self.shifts * (self.sd or 1)
        finding = "These pairs cannot say what change would be found 4 times in 5."
        if self.detectable:
            finding = f"A true change of {number(self.detectable, 2)} would be found 4 times in 5."
        return Figure(
            "power",
            "Power",
            finding,
            Axis("Size of the true change", "units of the measure" if self.sd else "standard deviations", include=[0]),
            Axis("Chance of finding it", "%", include=[0, 100]),
            [
                Line("Randomization test", changes, 100 * self.randomization),
                Line("t test", changes, 100 * self.t_test, colour=1, detail=True),
                Rule("4 times in 5", y=100 * _WANTED_POWER, colour=None, pattern=2),
            ],
        )


def pairs_figure(before: FloatArray, after: FloatArray, names: Sequence[str]) -> Figure:
    shown = thinned(len(before), 2000)
    ends = [min(before.min(), after.min()), max(before.max(), after.max())]
    return Figure(
        "pairs",
        "Before and after",
        f"Of {counted(len(before), 'unit')}, {(after > before).sum():,} rose and {(after < before).sum():,} fell.",
        Axis("Before"),
        Axis("After"),
        [
            Line("No change", ends, ends, colour=None, pattern=1, detail=True),
            Points("One unit", before[shown], after[shown], [names[place] for place in shown]),
        ],
    )


def signs_figure(means: FloatArray, seen: float, p_value: float) -> Figure:
    reach = max(float(abs(means).max()), 1e-100)
    tally, edges = np.histogram(means, _BARS, (-reach, reach))
    centres, width = (edges[1:] + edges[:-1]) / 2, 0.9 * float(edges[1] - edges[0])
    return Figure(
        "signs",
        "By chance alone",
        f"The mean change of {number(seen)}, among those that chance alone would give ({p_in_words(p_value)}).",
        Axis("Mean change", "units of the measure"),
        Axis("Share of sign changes", "%", include=[0]),
        [Bars("With signs changed", centres, 100 * tally / len(means), width), Rule("Seen", x=seen, colour=1)],
    )
