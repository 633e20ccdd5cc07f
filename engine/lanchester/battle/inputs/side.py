"""The inputs that each of the two sides has."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs
from engine.core.wording import given
from engine.lanchester.fields.schedule import AttritionRate, FlowRate, RateScheduleRow, check_schedule
from engine.lanchester.models.forces import MAX_UNITS, RATE_LIMITS


class BattleSide(Inputs):
    """One force. Each of its three rates is a number or a schedule."""

    name: Annotated[str, About("Name", help="What the results call this side, such as “Blue”.")] = ""
    strength: Annotated[
        float,
        About(
            "Strength",
            help="On day 0. A side that starts at 0 is landing, and is not beaten while a wave is still due.",
            at_least=0,
            at_most=MAX_UNITS,
            slider=1000,
        ),
    ]
    kill_rate: Annotated[
        AttritionRate,
        About(
            "Kill rate",
            "per day",
            help="The enemy that each one of this side kills in a day (Taylor's b for X, and a for Y). "
            "With area fire, the fraction of the enemy that each one kills.",
            slider=0.1,
            editor="kill rate",
        ),
    ]
    fire: Annotated[
        Literal["aimed", "area"],
        About(
            "Fire",
            help="Aimed fire kills in proportion to the firers. Area fire kills in proportion to the "
            "firers and to their targets, and so needs a far smaller kill rate.",
            choices={"aimed": "Aimed", "area": "Area"},
        ),
    ] = "aimed"
    loss_rate: Annotated[
        AttritionRate,
        About(
            "Other losses",
            "per day",
            help="The fraction of this side lost in a day to the enemy's supporting fire, "
            "sickness and breakdown (β for X, and α for Y).",
            slider=0.1,
            editor="rate",
        ),
    ] = 0
    reinforcement: Annotated[
        FlowRate,
        About(
            "Reinforcement",
            "per day",
            help="Arrivals in a day (r for X, and s for Y). Negative for a withdrawal.",
            slider=100,
            editor="rate",
        ),
    ] = 0
    breakpoint: Annotated[
        float,
        About(
            "Breakpoint",
            help="The side is beaten when it has only this many left.",
            at_least=0,
            at_most=MAX_UNITS,
            slider=1000,
        ),
    ] = 0
    breakpoint_share: Annotated[
        float,
        About(
            "Breakpoint share",
            help="The side is beaten when it has only this share left of its starting strength or, "
            "if it starts at 0, of all that land. If both breakpoints are given, the higher counts.",
            at_least=0,
            below=1,
            percent=True,
            slider=1,
        ),
    ] = 0

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        for field, rows in self.schedules.items():
            check_schedule(field, rows, *RATE_LIMITS[field])
        if 0 < self.strength <= self.breakpoint:
            reason = f"must be below the strength of {given(self.strength)}, or the side is beaten before it starts"
            raise FieldError(("breakpoint",), reason)
        return self

    @property
    def schedules(self) -> dict[str, list[RateScheduleRow]]:
        """The rates that are given as schedules, by field."""
        rates = {field: getattr(self, field) for field in RATE_LIMITS}
        return {field: rate for field, rate in rates.items() if isinstance(rate, list)}
