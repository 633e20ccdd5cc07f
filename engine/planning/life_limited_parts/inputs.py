"""The inputs of the `life-limited-parts` analysis."""

from typing import Annotated, Self

from pydantic import model_validator

from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs, MeasuredInputs
from engine.core.wording import given
from engine.planning.fields import MAX_COST, about_cost


class LimitedPart(Inputs):
    """One part that must come out at a fixed age."""

    name: Annotated[str, About("Part", help="What the results call this part.", synonyms=("disk", "item", "part name"))]
    cost: Annotated[float, about_cost("Cost", synonyms=("price", "unit cost"))]
    life_limit: Annotated[
        float,
        About(
            "Life limit", "hours", "The age at which it must come out.", at_least=0.01, at_most=1e8, synonyms=("limit",)
        ),
    ]
    remaining: Annotated[
        float,
        About(
            "Remaining", "hours", "Until it reaches its limit.", at_least=0, synonyms=("remaining life", "hours left")
        ),
    ]

    @model_validator(mode="after")
    def _is_within_its_life(self) -> Self:
        if self.remaining > self.life_limit:
            raise FieldError(("remaining",), f"must be at most the life limit, {given(self.life_limit)}")
        return self


class LifeLimitedInputs(MeasuredInputs):
    """An engine's shop visits, and the life-limited parts now fitted to it."""

    mean_time_between_removals: Annotated[
        float,
        About(
            "Mean time between removals",
            "hours",
            "λ: how often the engine comes to the shop for other reasons.",
            at_least=0.01,
            at_most=1e8,
        ),
    ]
    forced_removal_cost: Annotated[
        float,
        About(
            "Cost of a forced removal",
            measure="currency",
            help="Of bringing the engine in and opening it only because a part has reached its limit.",
            at_least=0,
            at_most=MAX_COST,
        ),
    ]
    parts: Annotated[
        list[LimitedPart],
        About(
            "Life-limited parts",
            help="A row for each part of the engine that must come out at a set age.",
            rows=(1, 40),
            row_name="part",
        ),
    ]
    access_probability: Annotated[
        float,
        About(
            "Chance of access",
            help="p: the share of shop visits that expose the part anyway. For a single part only.",
            at_least=0,
            at_most=1,
            percent=True,
            rare=True,
        ),
    ] = 1
    access_cost: Annotated[
        float,
        About(
            "Cost of access",
            measure="currency",
            help="Of opening the engine to reach the part, at a visit that does not expose it.",
            at_least=0,
            at_most=MAX_COST,
            rare=True,
        ),
    ] = 0

    @model_validator(mode="after")
    def _access_makes_sense(self) -> Self:
        if self.access_probability < 1 and len(self.parts) > 1:
            raise FieldError(("access_probability",), "must be 100% when there is more than one part")
        if self.access_cost > self.forced_removal_cost:
            raise FieldError(("access_cost",), "must be at most the cost of a forced removal, which includes it")
        return self
