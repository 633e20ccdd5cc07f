"""The inputs of the `availability` analysis, and the days on which it looks at the fleet."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from engine.availability.inputs import FleetInputs
from engine.core.arrays import FloatArray
from engine.core.errors import FieldError
from engine.core.inputs import About
from engine.core.wording import given

MAX_REPORTS = 500
_MAX_DRAWN = 200
_ROUND_STEPS = [digit * 10.0**power for power in range(-4, 4) for digit in (1, 2, 5)]


class AvailabilityInputs(FleetInputs):
    chosen_day: Annotated[
        float | None,
        About(
            "Look closely at day",
            help="The day of the headline, the distribution and the modules' figures. If blank, the last.",
            at_least=0,
        ),
    ] = None
    method: Annotated[
        Literal["both", "simulation", "diffusion"],
        About(
            "Method",
            help="The diffusion is instant, but is an approximation for large fleets with an overloaded shop.",
            choices={"both": "Simulation and diffusion", "simulation": "Simulation", "diffusion": "Diffusion"},
        ),
    ] = "both"
    report_every: Annotated[
        float | None,
        About("Report every", "days", "The rows of the tables. If blank, a round step.", at_least=1e-4, rare=True),
    ] = None
    priority_exponent: Annotated[
        float,
        About(
            "Priority exponent",
            help="How sharply the diffusion favours the scarcest module under LAIN.",
            at_least=1,
            at_most=1000,
            when=("method", ("both", "diffusion")),
            rare=True,
        ),
    ] = 40

    @model_validator(mode="after")
    def _days_fit_the_period(self) -> Self:
        if self.chosen_day is not None and self.chosen_day > self.days:
            raise FieldError(("chosen_day",), f"must be within the period of {given(self.days)} days")
        if self.report_every is not None and self.days / self.report_every > MAX_REPORTS:
            least = given(self.days / MAX_REPORTS)
            raise FieldError(("report_every",), f"must be at least {least}, which gives {MAX_REPORTS} rows")
        return self

    @property
    def day_in_focus(self) -> float:
        return self.days if self.chosen_day is None else self.chosen_day

    @property
    def reported_days(self) -> FloatArray:
        return self._every(self.report_every or self._round_step)

    @property
    def observed_days(self) -> FloatArray:
        """Figures keep their detail however few rows the tables have."""
        return np.unique(np.concatenate([self._every(self._round_step), self.reported_days, [self.day_in_focus]]))

    @property
    def _round_step(self) -> float:
        """A day, unless that gives too few points or too many."""
        if 20 <= self.days <= _MAX_DRAWN:
            return 1.0
        return next(step for step in _ROUND_STEPS if self.days / step <= _MAX_DRAWN / 2)

    def _every(self, step: float) -> FloatArray:
        days = np.round(np.arange(0, self.days, step), 9)
        return np.append(days[days < self.days], self.days)
