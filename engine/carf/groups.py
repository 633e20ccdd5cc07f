"""A force whose items are all exposed, in groups that each meet their own phases."""

import math
from collections.abc import Sequence
from typing import Annotated, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from engine.carf.common import MAX_ITEMS, ConfidenceField, DaysField, ItemField
from engine.core.arrays import FloatArray
from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs
from engine.core.wording import stated
from engine.lifetimes.phases import PhasesField, at_extreme, check_schedule, loss_probability

SHARE_ALLOWANCE = 1e-4
"""Lets three shares of 33.333% pass. Shares are scaled to sum to exactly 1."""


class Group(Inputs):
    name: Annotated[str | None, About("Name")] = None
    share: Annotated[
        float,
        About("Share", help="This group's part of the items in use.", at_least=0, at_most=1, percent=True),
    ]
    phases: PhasesField


class CarfInputs(Inputs):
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
        list[Group],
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
        if abs(total - 1) > SHARE_ALLOWANCE * (1 + 1e-9):
            reason = f"must bring the groups' shares to 100%, but they add up to {stated(total)}"
            raise FieldError(("groups", len(self.groups) - 1, "share"), reason)
        for row, group in enumerate(self.groups):
            check_schedule(group.phases, self.days, ("groups", row, "phases"))
        return self


def names_of(groups: Sequence[Group]) -> list[str]:
    return [group.name or f"Group {row + 1}" for row, group in enumerate(groups)]


def shares_of(groups: Sequence[Group]) -> FloatArray:
    shares = np.array([group.share for group in groups])
    return np.asarray(shares / math.fsum(shares))


def carf_percent(groups: Sequence[Group], day: ArrayLike, mttl_factor: ArrayLike = 1.0) -> FloatArray:
    """The expected percentage of the force that is lost by `day` (Song 1985, eq. 5.3)."""
    chances = np.array([loss_probability(group.phases, day, mttl_factor) for group in groups])
    return np.asarray(np.minimum(100 * (shares_of(groups) @ chances), 100.0))


def carf_range(groups: Sequence[Group], day: ArrayLike) -> tuple[FloatArray, FloatArray] | None:
    """The CARF with every MTTL at its high, and with every one at its low. None if no range was given."""
    if not any(phase.has_range for group in groups for phase in group.phases):
        return None
    safest = [group.model_copy(update={"phases": at_extreme(group.phases, "mttl_high")}) for group in groups]
    worst = [group.model_copy(update={"phases": at_extreme(group.phases, "mttl_low")}) for group in groups]
    return carf_percent(safest, day), carf_percent(worst, day)
