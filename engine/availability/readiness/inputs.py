"""The inputs of the `availability` analysis."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import model_validator

from engine.availability.fields import FleetInputs
from engine.core.errors import FieldError
from engine.core.inputs import About
from engine.core.wording import given

MAX_REPORT_ROWS = 500
"""Every replication halts on each reported day, so more rows would slow the simulation."""


class ReadinessInputs(FleetInputs):
    """A fleet, the method by which to forecast it, and the days on which to report."""

    form_groups: ClassVar = {
        **FleetInputs.form_groups,
        "The forecast": ("chosen_day", "method", "report_every", "replications", "seed", "priority_exponent"),
    }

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
            help="The diffusion is an approximation for large fleets with an overloaded shop. If it is run alone, a "
            "small simulation checks it.",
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
        if self.report_every is not None and self.days / self.report_every > MAX_REPORT_ROWS:
            min_step = given(self.days / MAX_REPORT_ROWS)
            raise FieldError(("report_every",), f"must be at least {min_step}, which gives {MAX_REPORT_ROWS} rows")
        return self

    @property
    def day_in_focus(self) -> float:
        """The chosen day, or else the last."""
        return self.days if self.chosen_day is None else self.chosen_day
