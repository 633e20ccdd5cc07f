"""The few modules that matter most, with the rest as one, so that figures and tables stay readable."""

from collections.abc import Callable

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.figure import Axis, Bars

MAX_LEADERS = 20
_MAX_REST_OVER_LEADER = 6


class LeadingModules:
    """The modules with the largest sizes, largest first. Equal sizes keep the order of the table."""

    def __init__(self, names: list[str], sizes: FloatArray | IntArray, *, skip_zeros: bool = False) -> None:
        order = np.argsort(-sizes, kind="stable")
        if skip_zeros and sizes.any():
            order = order[: np.count_nonzero(sizes)]
        self.leaders, self.rest = order[:MAX_LEADERS], order[MAX_LEADERS:]
        self._sizes = sizes
        self._names = [names[index] for index in self.leaders]

    def names(self) -> list[str]:
        """The last stands for the rest, if there are any."""
        return [*self._names, f"The other {len(self.rest):,} together"] if len(self.rest) else list(self._names)

    def totals(self, by_module: FloatArray | IntArray) -> FloatArray:
        """For each of those names."""
        rest = [by_module[self.rest].sum()] if len(self.rest) else []
        return np.append(by_module[self.leaders], rest)

    def bars(self, shown: Callable[[float], str]) -> tuple[Axis, Bars, str]:
        """Their sizes as bars. A bar for the rest that would flatten the others becomes a sentence instead."""
        names, heights, sentence = self.names(), self.totals(self._sizes), ""
        if len(self.rest) and heights[-1] > _MAX_REST_OVER_LEADER * heights[0]:
            sentence = f" The other {len(self.rest):,}, with {shown(heights[-1])}, are not drawn."
            names, heights = names[:-1], heights[:-1]
        return Axis("Module", categories=names), Bars("", np.arange(len(heights)), heights), sentence
