"""The daily record of a battle: the inputs of `lanchester-fit`."""

from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from engine.core.arrays import BoolArray, FloatArray
from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs
from engine.core.wording import given
from engine.lanchester.inputs import MAX_UNITS, names_of
from engine.lanchester.rates import MAX_DAYS
from engine.lanchester.regression import TERMS, Observations


def _count(side: str, colour: str, what: str, *also: str) -> About:
    synonyms = [name for who in (side, colour) for word in (what, *also) for name in (f"{who} {word}", f"{word} {who}")]
    return About(f"{side} {what}", at_least=0, at_most=MAX_UNITS, synonyms=synonyms)


class Day(Inputs):
    time: Annotated[float, About("Day", at_least=-MAX_DAYS, at_most=MAX_DAYS, synonyms=("t", "day number"))]
    x_strength: Annotated[float, _count("X", "blue", "strength", "force", "forces")]
    x_losses: Annotated[float | None, _count("X", "blue", "losses", "casualties")] = None
    y_strength: Annotated[float, _count("Y", "red", "strength", "force", "forces")]
    y_losses: Annotated[float | None, _count("Y", "red", "losses", "casualties")] = None


class FitInputs(Inputs):
    x_name: Annotated[str, About("Name of side X")] = ""
    y_name: Annotated[str, About("Name of side Y")] = ""
    confidence: Annotated[float, About("Confidence", at_least=0.5, at_most=0.9999, percent=True)] = 0.95
    rows: Annotated[
        list[Day],
        About(
            "Record",
            help="Each side's strength at the start of a day, and its losses on that day alone.",
            rows=(3, 100_000),
            row_name="row",
        ),
    ]

    @model_validator(mode="after")
    def _days_differ(self) -> Self:
        seen: set[float] = set()
        for place, row in enumerate(self.rows):
            if row.time in seen:
                raise FieldError(("rows", place, "time"), f"repeats day {given(row.time)}: give each day one row")
            seen.add(row.time)
        return self

    @property
    def names(self) -> tuple[str, str]:
        return names_of(self.x_name, self.y_name)


@dataclass(frozen=True, eq=False)
class Record:
    """In order of time, with a row for each side, and NaN for losses that were left blank."""

    days: FloatArray
    strengths: FloatArray
    losses: FloatArray

    @classmethod
    def of(cls, inputs: FitInputs) -> "Record":
        rows = sorted(inputs.rows, key=lambda row: row.time)
        cells = np.array([(r.time, r.x_strength, r.y_strength, r.x_losses, r.y_losses) for r in rows], dtype=float).T
        return cls(cells[0], cells[1:3], cells[3:])

    @property
    def contested(self) -> BoolArray:
        return np.asarray((self.strengths > 0).all(axis=0))

    @property
    def usable(self) -> BoolArray:
        """Only what is above zero has a logarithm."""
        return (self.losses > 0) & self.contested

    def observations(self) -> Observations:
        usable = self.usable
        for side, has_some in zip("XY", map(np.any, usable), strict=True):
            if not has_some:
                raise FieldError(("rows",), f"needs “{side} losses” above 0 on some day when both sides were present")
        if usable.sum() <= TERMS:
            raise FieldError(("rows",), f"must hold at least {TERMS + 1} losses above 0, counting both sides")
        return Observations(
            np.nonzero(usable)[0], self.strengths[::-1][usable], self.strengths[usable], self.losses[usable]
        )

    def fitted(self, terms: FloatArray) -> FloatArray:
        """The losses that a fit gives on each day."""
        logs = np.log(np.where(self.contested, self.strengths, np.nan))
        return np.asarray(np.exp(np.minimum(terms[:2, None] + terms[2] * logs[::-1] + terms[3] * logs, 200)))
