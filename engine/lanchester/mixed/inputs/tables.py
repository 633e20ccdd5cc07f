"""The rows of the two tables of `lanchester-mixed`."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, model_validator

from engine.core.inputs import About, Inputs
from engine.lanchester.fields.schedule import AttritionRate, FlowRate, RateScheduleRow, check_schedule
from engine.lanchester.fields.schedule_text import HOW_TO_WRITE, refuse_broken_schedule, schedule_in, written
from engine.lanchester.models.forces import MAX_UNITS, RATE_LIMITS

_FROM_TEXT = BeforeValidator(refuse_broken_schedule)


def _rate(label: str, meaning: str, *synonyms: str) -> About:
    return About(label, "per day", f"{meaning} {HOW_TO_WRITE}", synonyms=synonyms, written=written, read=schedule_in)


class RowWithRates(Inputs):
    @property
    def schedules(self) -> dict[str, list[RateScheduleRow]]:
        """The rates that are given as schedules, by field."""
        rates = {field: vars(self).get(field) for field in RATE_LIMITS}
        return {field: rate for field, rate in rates.items() if isinstance(rate, list)}

    @model_validator(mode="after")
    def _check_schedules(self) -> Self:
        for field, rows in self.schedules.items():
            check_schedule(field, rows, *RATE_LIMITS[field])
        return self


class UnitType(RowWithRates):
    """One type of equipment on one side."""

    side: Annotated[
        Literal["x", "y"], About("Side", help="The side that this type fights for.", choices={"x": "X", "y": "Y"})
    ]
    name: Annotated[
        str,
        About("Name", help="No other type on either side may have it.", synonyms=("unit", "type", "item", "equipment")),
    ]
    strength: Annotated[
        float,
        About(
            "Strength",
            help="On day 0. A side whose types all start at 0 is landing, and is not beaten while a wave is still due.",
            at_least=0,
            at_most=MAX_UNITS,
            synonyms=("quantity", "qty", "number", "count"),
        ),
    ]
    value: Annotated[
        float,
        About(
            "Value",
            help="What one counts for in its side's breakpoint. With 0, as for trucks, its losses decide nothing.",
            at_least=0,
            at_most=1e6,
            synonyms=("combat value", "score", "worth"),
        ),
    ] = 1
    loss_rate: Annotated[
        AttritionRate, _rate("Other losses", "The fraction lost in a day to breakdown and the like."), _FROM_TEXT
    ] = 0
    reinforcement: Annotated[
        FlowRate, _rate("Reinforcement", "Arrivals in a day, or negative for a withdrawal.", "arrivals"), _FROM_TEXT
    ] = 0


class FireRow(RowWithRates):
    """What one type can do to one of the enemy's."""

    firer: Annotated[
        str,
        About(
            "Firer",
            help="The type that fires, by its name in Forces.",
            synonyms=("shooter", "attacker"),
            refers_to="units",
        ),
    ]
    target: Annotated[
        str,
        About(
            "Target",
            help="The enemy's type that it fires at, by its name in Forces.",
            synonyms=("victim",),
            refers_to="units",
        ),
    ]
    kill_rate: Annotated[
        AttritionRate,
        _rate(
            "Kill rate",
            "The targets that one firer would kill in a day if it fired at nothing else. With area fire, the fraction "
            "of them.",
            "rate",
        ),
        _FROM_TEXT,
    ]
    fire: Annotated[
        Literal["aimed", "area"],
        About(
            "Fire",
            help="Aimed fire is shared among a firer's targets. Area fire falls on them all at once.",
            choices={"aimed": "Aimed", "area": "Area"},
            synonyms=("type of fire", "fire type"),
        ),
    ] = "aimed"
    preference: Annotated[
        float,
        About(
            "Preference",
            help="Higher draws more of this firer's aimed fire. With 0 it is fired at only when nothing else is left.",
            at_least=0,
            at_most=1e6,
        ),
    ] = 1
