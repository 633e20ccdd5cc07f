"""The inputs of the `lanchester-fit` analysis: the daily record of a battle."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs
from engine.core.interruption import interruptible
from engine.core.wording import given
from engine.lanchester.fields import SideNames, side_names
from engine.lanchester.files import arrange_record, finish_record
from engine.lanchester.models.forces import MAX_UNITS
from engine.lanchester.models.rates import MAX_DAYS
from engine.tables.draft import AboutTable

_COUNT_HELP = {
    "strength": "How many the side had at the start of the day.",
    "losses": "How many the side lost, and not a running total. Leave it blank where that is not known.",
}


def _about_count(side: str, colour: str, noun: str, *other_nouns: str) -> About:
    """A column of counts, whose header may name the side by its letter or its colour, before or after the noun."""
    synonyms = []
    for name in (side, colour):
        for word in (noun, *other_nouns):
            synonyms += [f"{name} {word}", f"{word} {name}"]
    return About(
        f"{side} {noun}", help=_COUNT_HELP[noun], at_least=0, at_most=MAX_UNITS, synonyms=synonyms, adds_up=True
    )


class BattleDay(Inputs):
    """One row of the record."""

    time: Annotated[
        float,
        About(
            "Day",
            help="The number of the day, counted from any start.",
            at_least=-MAX_DAYS,
            at_most=MAX_DAYS,
            synonyms=("t", "day number"),
            far_synonyms=("date", "d day", "day of battle", "battle day", "day no"),
            day_zero="earliest",
            names_a_row=True,
        ),
    ]
    x_strength: Annotated[float, _about_count("X", "blue", "strength", "force", "forces")]
    x_losses: Annotated[float | None, _about_count("X", "blue", "losses", "casualties")] = None
    y_strength: Annotated[float, _about_count("Y", "red", "strength", "force", "forces")]
    y_losses: Annotated[float | None, _about_count("Y", "red", "losses", "casualties")] = None


class AttritionFitInputs(Inputs):
    """The record, in any order, and the confidence of the intervals and tests."""

    x_name: Annotated[str, About("Name of side X", help="What the results call side X, such as “Blue”.")] = ""
    y_name: Annotated[str, About("Name of side Y", help="What the results call side Y, such as “Red”.")] = ""
    confidence: Annotated[
        float,
        About(
            "Confidence",
            help="Of the intervals round the exponents and the rates.",
            at_least=0.5,
            at_most=0.9999,
            percent=True,
        ),
    ] = 0.95
    losses_cover: Annotated[
        Literal["day", "period"],
        About(
            "A row's losses cover",
            help="Choose the second for a record that is kept by the week, or at uneven times. "
            "The rates are then still for one day.",
            choices={"day": "That day alone", "period": "The days until the next row"},
        ),
    ] = "day"
    rows: Annotated[
        list[BattleDay],
        AboutTable(
            "Record",
            help="Each side's strength at the start of a day, and its losses, which are not a running total.",
            rows=(3, 100_000),
            row_name="row",
            arrange=arrange_record,
            finish=finish_record,
        ),
    ]

    @model_validator(mode="after")
    def _days_differ(self) -> Self:
        seen: set[float] = set()
        for index, row in enumerate(interruptible(self.rows)):
            if row.time in seen:
                raise FieldError(("rows", index, "time"), f"repeats day {given(row.time)}: give each day one row")
            seen.add(row.time)
        return self

    @property
    def names(self) -> SideNames:
        """What the results call the two sides."""
        return side_names(self.x_name, self.y_name)
