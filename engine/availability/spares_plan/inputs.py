"""The inputs of the `spares-plan` analysis."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from engine.availability.fields import MAX_SPARES, FleetInputs
from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs

_MIN_DEFAULT_LIMIT = 20
"""A small fleet can use more spares of a type than it has platforms."""


class _SparesGoal(Inputs):
    """A base of its own, so that these fields stand first in the form."""

    goal: Annotated[
        Literal["budget", "target"],
        About(
            "Goal",
            help="Either is judged on the last day.",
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


class SparesPlanInputs(FleetInputs, _SparesGoal):
    """A fleet whose modules all have a cost, and what the spares are to achieve."""

    most_spares: Annotated[
        int | None,
        About(
            "Most to add of a module",
            help=f"If blank, one for each platform, or {_MIN_DEFAULT_LIMIT} if that is more.",
            at_least=1,
            at_most=MAX_SPARES,
            rare=True,
        ),
    ] = None

    @model_validator(mode="after")
    def _has_what_a_plan_needs(self) -> Self:
        if self.goal == "target" and self.required_up is None:
            raise FieldError(("required_up",), "is needed when it is the goal")
        for index, module in enumerate(self.modules):
            if module.cost is None:
                raise FieldError(("modules", index, "cost"), "is needed for a spares plan")
        return self

    @property
    def max_added(self) -> int:
        """The most spares that a plan may add of one type."""
        return self.most_spares or max(self.platforms, _MIN_DEFAULT_LIMIT)
