"""The inputs of the `equipment-list` analysis."""

from typing import Annotated

from engine.carf.common import DaysField
from engine.core.inputs import About, Inputs
from engine.lifetimes.laws import LONGEST_MTTL, SHORTEST_MTTL, LawField, ShapeField


class Equipment(Inputs):
    item: Annotated[
        str,
        About("Item", synonyms=("name", "item name", "equipment", "nomenclature", "description", "tamcn")),
    ]
    quantity: Annotated[
        int,
        About(
            "Quantity",
            help="The amount in use.",
            at_least=0,
            at_most=10**12,
            synonyms=("qty", "in use", "quantity in use", "amount", "count", "number", "density"),
        ),
    ]
    mttl: Annotated[
        float,
        About(
            "MTTL",
            "days",
            "Mean time to loss: how long an item lasts in combat, on average.",
            at_least=SHORTEST_MTTL,
            at_most=LONGEST_MTTL,
            synonyms=("mean time to loss", "mean time until loss", "mean life"),
        ),
    ]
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
    unit_cost: Annotated[
        float | None,
        About("Unit cost", at_least=0, at_most=1e15, synonyms=("cost", "price", "unit price", "cost each")),
    ] = None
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
    tolerance: Annotated[
        float,
        About(
            "Flag beyond a factor of",
            help="A current CARF is flagged if it is this many times larger or smaller than the computed one.",
            at_least=1,
            at_most=10,
            rare=True,
        ),
    ] = 1.5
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
