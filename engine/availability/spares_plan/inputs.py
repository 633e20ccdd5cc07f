"""The inputs of the `spares-plan` analysis."""

from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from engine.availability.fields import FleetInputs
from engine.availability.fields.modules import MAX_SPARES
from engine.core.arrays import IntArray
from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs

_MIN_DEFAULT_LIMIT = 20
"""A small fleet can use more spares of a type than it has platforms."""


class _SparesGoal(Inputs):
    """A base of its own, so that these fields stand first wherever the inputs are listed."""

    goal: Annotated[
        Literal["budget", "target"],
        About(
            "Goal",
            help="Keep the most platforms up for a sum of money, or find the least sum that keeps the "
            "required number up.",
            choices={"budget": "The most up for a budget", "target": "The required number at least cost"},
        ),
    ] = "budget"
    budget: Annotated[
        float | None,
        About(
            "Budget",
            help="In the money of the unit costs.",
            at_least=0,
            at_most=1e18,
            when=("goal", ("budget",)),
            measure="currency",
        ),
    ] = None
    judged_on: Annotated[
        Literal["last_day", "worst_day"],
        About(
            "Judged on",
            help="Choose the worst day if the fleet must be ready throughout, as in a surge.",
            choices={"last_day": "The last day", "worst_day": "The worst day"},
        ),
    ] = "last_day"
    crew_cost: Annotated[
        float | None,
        About(
            "Cost of a crew",
            help="Of one more repair crew, for the whole period. If it is given, the plan may add crews.",
            at_least=1e-6,
            at_most=1e18,
            measure="currency",
        ),
    ] = None
    max_weight: Annotated[
        float | None,
        About(
            "Weight limit",
            help="Of all the spares added. It needs each module's unit weight: choose More, Show all columns.",
            at_least=0,
            at_most=1e18,
            measure="weight",
        ),
    ] = None


class SparesPlanInputs(FleetInputs, _SparesGoal):
    """A fleet whose modules all have a cost, and what the spares are to achieve."""

    form_groups: ClassVar = {
        "The plan": ("goal", "budget", "judged_on", "crew_cost", "max_weight", "most_spares"),
        **FleetInputs.form_groups,
        "The simulation": ("replications", "seed"),
    }

    most_spares: Annotated[
        int | None,
        About(
            "Most to add of a module",
            help=f"If blank, as many as the platforms carry, or {_MIN_DEFAULT_LIMIT} if that is more.",
            at_least=1,
            at_most=MAX_SPARES,
            rare=True,
        ),
    ] = None

    @model_validator(mode="after")
    def _has_what_a_plan_needs(self) -> Self:
        if self.goal == "target" and self.required_up is None:
            raise FieldError(("required_up",), "is needed when it is the goal")
        self.require_column("cost", "is needed for a spares plan")
        self.require_column("unit_weight", "is needed when the weight is limited", self.max_weight is not None)
        return self

    @property
    def max_added(self) -> IntArray:
        """The most spares that a plan may add of each type."""
        fitted = self.fielded_by(self.days) * self.modules.numbers("quantity").astype(np.int64)
        return np.full_like(fitted, self.most_spares) if self.most_spares else np.maximum(fitted, _MIN_DEFAULT_LIMIT)

    def is_within_budget(self, cost: float) -> bool:
        """Whatever the rounding of the sum."""
        return cost <= (self.budget or 0) * (1 + 1e-9)
