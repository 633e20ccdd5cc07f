"""The inputs of the `equipment-list` analysis."""

from dataclasses import replace
from typing import Annotated, Self

from pydantic import model_validator

from engine.carf.fields import (
    ABOUT_CODE,
    ABOUT_CODED_NAME,
    ABOUT_MTTL,
    ABOUT_QUANTITY,
    ABOUT_UNIT_COST,
    MAX_CARF,
    DaysField,
    ToleranceField,
)
from engine.core.columns import Columns
from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs, MeasuredInputs
from engine.lifetimes.fields import LawField, ShapeField


class EquipmentRow(Inputs):
    """One type of item, with an MTTL, a published factor, or both."""

    item: Annotated[str, ABOUT_CODED_NAME]
    code: Annotated[str | None, ABOUT_CODE] = None
    quantity: Annotated[int, ABOUT_QUANTITY]
    mttl: Annotated[float | None, replace(ABOUT_MTTL, or_else=("current_carf", "warf"))] = None
    law: LawField = "exponential"
    shape: ShapeField = None
    current_carf: Annotated[
        float | None,
        About(
            "Current CARF",
            "%",
            "The published factor. It is checked against the MTTL or, in a row with none, gives the replacements.",
            at_least=0,
            at_most=MAX_CARF,
            synonyms=(
                "carf",
                "published carf",
                "existing carf",
                "current carf percent",
                "replacement factor",
            ),
        ),
    ] = None
    unit_cost: Annotated[float | None, ABOUT_UNIT_COST] = None
    warf: Annotated[
        float | None,
        About(
            "Army WARF",
            "% a day",
            "The daily loss, as a percentage of a force kept at strength: 4 goes with an MTTL of 25 days. It is used "
            "where no current CARF is given.",
            at_least=0,
            at_most=100,
            rare=True,
        ),
    ] = None
    current_base: Annotated[
        int | None,
        About(
            "Base of current CARF",
            help="The amount that the current CARF was worked out on, if known. It should be the amount in use.",
            at_least=1,
            at_most=10**12,
            rare=True,
        ),
    ] = None

    @model_validator(mode="after")
    def _has_a_rate(self) -> Self:
        if self.mttl is None and self.current_carf is None and self.warf is None:
            raise FieldError(("mttl",), "is needed, or else a current CARF")
        return self


class EquipmentListInputs(MeasuredInputs):
    """A list of equipment, held by column, and how its current CARFs are to be checked."""

    days: DaysField = 30
    items: Annotated[
        Columns[EquipmentRow],
        About(
            "Equipment",
            help="A row for each type of item. Each needs a quantity, and an MTTL, a current CARF or a WARF.",
            rows=(1, 100_000),
        ),
    ]
    tolerance: ToleranceField = 1.5
    current_days: Annotated[
        float,
        About(
            "Period of current CARFs",
            "days",
            "Published CARFs are for 30 days. They are checked over their own period, whatever the one above.",
            at_least=0.001,
            at_most=1e6,
            rare=True,
        ),
    ] = 30
