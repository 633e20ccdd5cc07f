"""The inputs of the `carf-on-line` analysis."""

from typing import Annotated, Self

from pydantic import model_validator

from engine.carf.fields import (
    ABOUT_CLOCK,
    MAX_ITEMS,
    ConfidenceField,
    DaysField,
    ItemField,
    PhasesField,
    check_schedule,
)
from engine.carf.models.one_on_line import ReplacementClock
from engine.core.inputs import About, Inputs


class OnLineInputs(Inputs):
    """A quantity of which one item at a time meets the phases."""

    item: ItemField = "items"
    quantity: Annotated[
        int, About("Quantity", help="The item on line and all that wait.", at_least=1, at_most=MAX_ITEMS)
    ]
    days: DaysField = 30
    confidence: ConfidenceField = 0.9
    replacement_clock: Annotated[ReplacementClock, ABOUT_CLOCK] = "battle"
    phases: PhasesField

    @model_validator(mode="after")
    def _phases_are_in_order(self) -> Self:
        check_schedule(self.phases, self.days, ("phases",))
        return self
