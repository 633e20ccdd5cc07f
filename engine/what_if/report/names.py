"""How a what-if's report words its inputs and its result."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.figure import Axis
from engine.core.table import WHOLE, Column, Style, Value
from engine.core.wording import brief, listed
from engine.what_if.solve import WhatIfResult
from engine.what_if.solve.inquiry import Factor, Point


@dataclass(frozen=True)
class Quantity:
    """The result that is asked about, or an input that varies."""

    label: str
    unit: str
    style: Style
    is_whole: bool = False

    def text(self, value: Any) -> str:
        is_a_count = self.is_whole and isinstance(value, float) and value.is_integer()
        return Value("", "", value, self.unit, self.column_style if is_a_count else self.style).text

    @property
    def column_style(self) -> Style:
        """For its values themselves. A mean of whole numbers keeps its decimals."""
        return WHOLE if self.is_whole and not self.style.in_words else self.style

    def as_given(self, value: Any) -> str:
        return Value("", "", value, self.unit, Style(percent=self.style.percent, digits=6, trimmed=True)).text

    def drawn(self, values: Any) -> FloatArray:
        """In the unit of its axis, where a fraction is a percentage."""
        return np.asarray(np.multiply(values, 100.0 if self.style.percent else 1.0))

    def axis(self, **settings: Any) -> Axis:
        unit = "" if self.unit in self.label.lower().split() else self.unit  # Not "Platforms up, platforms".
        return Axis(self.label, "%" if self.style.percent else unit, whole=self.is_whole, **settings)

    def column(self, key: str, cells: Any, label: str = "") -> Column:
        return Column(key, label or self.label, cells, self.unit, self.column_style)


def of_result(result: WhatIfResult) -> Quantity:
    asked = result.asked
    unit = result.inputs.study.measures.of(asked.measure) if asked.measure else asked.unit
    style = Style(percent=result.standing.is_fraction, in_words=asked.measure == "currency")
    return Quantity(asked.label, unit, style, result.is_whole)


def of_factor(factor: Factor, digits: int = 4) -> Quantity:
    place = factor.place
    style = WHOLE if place.is_whole else Style(digits=digits, percent=place.is_percent, trimmed=True)
    return Quantity(factor.name, "" if place.is_percent else place.unit, style, place.is_whole)


def of_solution(result: WhatIfResult) -> Quantity:
    """A simulation gives fewer digits that mean anything."""
    return of_factor(result.factors[0], 3 if result.is_simulated else 4)


def subject(result: WhatIfResult) -> str:
    """Such as "“Expected losses” in Baseline"."""
    return f"“{result.asked.label}” in {brief(result.scenario.name)}"


def point_in_words(result: WhatIfResult, point: Point) -> str:
    """The inputs that it sets."""
    settings = ((factor, value) for factor, value in zip(result.factors, point, strict=True) if not np.isnan(value))
    return listed((f"{factor.name} at {of_factor(factor).text(value)}" for factor, value in settings), most=3)
