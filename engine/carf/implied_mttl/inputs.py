"""The inputs of the `implied-mttl` analysis."""

from dataclasses import replace
from typing import Annotated

from engine.carf.fields import ABOUT_CLOCK, MAX_ITEMS, DaysField
from engine.carf.models.one_on_line import ReplacementClock
from engine.core.inputs import About, Inputs
from engine.lifetimes.fields import LawField, ShapeField


class ImpliedMttlInputs(Inputs):
    """A stated CARF, and the law and the exposure under which it is to be read."""

    carf_percent: Annotated[
        float,
        About("CARF", "% in the period", "A percentage: 6.5 means 6.5 items in 100.", above=0, below=100),
    ]
    days: DaysField = 30
    law: LawField = "exponential"
    shape: ShapeField = None
    quantity: Annotated[
        int | None,
        About(
            "Quantity, if one is on line",
            help="Leave this blank if all items are exposed. Fill it in if one is exposed while the rest wait.",
            at_least=1,
            at_most=MAX_ITEMS,
            explain=True,
        ),
    ] = None
    replacement_clock: Annotated[ReplacementClock, replace(ABOUT_CLOCK, rare=True)] = "battle"
