"""The inputs of the `equipment-list` analysis."""

from typing import Annotated

from engine.carf.common import ABOUT_MTTL, ABOUT_NAME, ABOUT_QUANTITY, ABOUT_UNIT_COST, DaysField, ToleranceField
from engine.core.inputs import About, Inputs
from engine.lifetimes.laws import LawField, ShapeField


class Equipment(Inputs):
    item: Annotated[str, ABOUT_NAME]
    quantity: Annotated[int, ABOUT_QUANTITY]
    mttl: Annotated[float, ABOUT_MTTL]
    law: LawField = "exponential"
    shape: ShapeField = None
    current_carf: Annotated[
        float | None,
        About(
            "Current CARF",
            "%",
            "The published factor, to be checked against the one from the MTTL.",
            at_least=0,
            at_most=100,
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
            "Where no current CARF is given, this daily rate times the days of the period stands for it.",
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


class EquipmentListInputs(Inputs):
    days: DaysField = 30
    items: Annotated[list[Equipment], About("Equipment", rows=(1, 100_000))]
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
