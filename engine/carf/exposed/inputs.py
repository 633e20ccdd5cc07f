"""The inputs of the `carf` analysis."""

import math
from typing import Annotated, Self

from pydantic import model_validator

from engine.carf.fields import MAX_ITEMS, ConfidenceField, DaysField, ItemField, PhasesField, check_schedule
from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs
from engine.core.wording import stated

_SHARE_ALLOWANCE = 1e-4 * (1 + 1e-9)
"""Lets three shares of 33.33% pass, binary rounding included. Shares are scaled to sum to exactly 1."""


class ForceGroup(Inputs):
    """A part of the force that meets its own phases."""

    name: Annotated[str | None, About("Name", help="What the results call this group, such as “Front line”.")] = None
    share: Annotated[
        float,
        About("Share", help="This group's part of the items in use.", at_least=0, at_most=1, percent=True),
    ]
    phases: PhasesField


class CarfInputs(Inputs):
    """A force whose items are all exposed, in one group or in several."""

    item: ItemField = "items"
    quantity: Annotated[
        int,
        About(
            "Quantity in use",
            help="The amount in use on day 0: the CARF's base.",
            at_least=1,
            at_most=MAX_ITEMS,
        ),
    ] = 100
    days: DaysField = 30
    confidence: ConfidenceField = 0.9
    groups: Annotated[
        list[ForceGroup],
        About(
            "Groups",
            help="Parts of the force that run different risks, such as the front and the rear.",
            rows=(1, 200),
            row_name="group",
        ),
    ]
    comparison_shape: Annotated[
        float,
        About(
            "Shape for comparing laws",
            help="Used when the laws are compared, for a phase with no Weibull or gamma shape of its own.",
            at_least=0.1,
            at_most=100,
            rare=True,
        ),
    ] = 2

    @model_validator(mode="after")
    def _groups_make_up_the_force(self) -> Self:
        total = math.fsum(group.share for group in self.groups)
        if abs(total - 1) > _SHARE_ALLOWANCE:
            reason = f"must bring the groups' shares to 100%, but they add up to {stated(total)}"
            raise FieldError(("groups", len(self.groups) - 1, "share"), reason)
        for index, group in enumerate(self.groups):
            check_schedule(group.phases, self.days, ("groups", index, "phases"))
        return self

    @property
    def group_names(self) -> list[str]:
        """Each group's name, or its number if it has none."""
        return [group.name or f"Group {index + 1}" for index, group in enumerate(self.groups)]
