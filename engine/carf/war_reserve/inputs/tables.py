"""The rows of the war reserve's four tables."""

from dataclasses import replace
from typing import Annotated

from engine.carf.fields import ABOUT_CODE, ABOUT_CODED_NAME, ABOUT_MTTL, ABOUT_QUANTITY, ABOUT_UNIT_COST, MAX_CARF
from engine.core.inputs import About, Inputs
from engine.core.measures import Measure

MAX_QUANTITY = 10**10
_LATEST_DAY = 100_000
_UNIT_HEADERS = (
    "unit name",
    "formation",
    "organization",
    "organisation",
    "uic",
    "command",
    "element",
    "force",
    "battalion",
)


def _percentage(label: str, meaning: str, *synonyms: str) -> About:
    return About(label, "%", meaning, at_least=0, at_most=MAX_CARF, synonyms=synonyms, rare=True)


def _bulk(measure: Measure, meaning: str, *synonyms: str) -> About:
    headers = (f"unit {measure}", f"{measure} each", *synonyms)
    label = measure.capitalize()
    return About(label, help=meaning, at_least=0, at_most=1e12, synonyms=headers, measure=measure, rare=True)


def _day(label: str, meaning: str, *synonyms: str, rare: bool = False) -> About:
    return About(label, help=meaning, at_least=0, at_most=_LATEST_DAY, synonyms=synonyms, rare=rare, day_zero="asked")


class Item(Inputs):
    item: Annotated[str, ABOUT_CODED_NAME]
    code: Annotated[str | None, ABOUT_CODE] = None
    carf_percent: Annotated[
        float | None,
        About(
            "CARF",
            "%",
            "For 30 days of combat, and perhaps above 100. Every item needs this or an MTTL: write 0 if none is lost.",
            at_least=0,
            at_most=MAX_CARF,
            synonyms=(
                "published carf",
                "current carf",
                "replacement factor",
                "sustained carf",
                "monthly carf",
                "30 day carf",
            ),
            or_else=("mttl",),
        ),
    ] = None
    mttl: Annotated[float | None, replace(ABOUT_MTTL, help="Mean time to loss, in place of a CARF.", rare=True)] = None
    quantity: Annotated[
        float | None,
        replace(
            ABOUT_QUANTITY,
            help="The amount in use, for an item that is not in Holdings.",
            at_most=MAX_QUANTITY,
            synonyms=(*ABOUT_QUANTITY.synonyms, "allowance", "authorized", "authorised"),
            rare=True,
        ),
    ] = None
    on_hand: Annotated[
        int,
        About(
            "On hand",
            help="The reserve stock on day 0, besides what the units hold.",
            at_least=0,
            at_most=MAX_QUANTITY,
            synonyms=(
                *("stock", "in stock", "stock on hand", "reserve stock", "war reserve", "opening stock"),
                *("oh", "qty on hand", "quantity on hand", "on hand qty", "on hand quantity", "reserve on hand"),
            ),
            adds_up=True,
            sought=True,
        ),
    ] = 0
    unit_cost: Annotated[float | None, ABOUT_UNIT_COST] = None
    assault_carf_percent: Annotated[
        float | None,
        _percentage(
            "Assault CARF",
            "Stands in for the CARF while a unit is in an assault. It too is for 30 days.",
            *("carf assault", "assault factor", "intense carf"),
        ),
    ] = None
    damage_percent: Annotated[
        float | None,
        _percentage(
            "Damage",
            "The share of the allowance that takes repairable damage in 30 days, on top of the CARF.",
            *("damaged", "repairable", "repairable damage", "battle damage", "damage rate"),
        ),
    ] = None
    repair_days: Annotated[
        float | None,
        About(
            "Repair time",
            "days",
            "How long a damaged item is away. The reserve stands in for it meanwhile.",
            at_least=0,
            at_most=_LATEST_DAY,
            synonyms=("repair", "turnaround", "turnaround time", "days to repair", "repair cycle time"),
            rare=True,
        ),
    ] = None
    weight: Annotated[float | None, _bulk("weight", "Of one item, as shipped.", "mass", "wt")] = None
    area: Annotated[float | None, _bulk("area", "The deck space of one item.", "square", "footprint")] = None
    volume: Annotated[float | None, _bulk("volume", "Of one item, as shipped.", "cube")] = None
    priority: Annotated[
        float,
        About(
            "Priority",
            help="A weight, and not a rank: a shortage of an item with 3 counts three times as much as one with 1.",
            at_least=0,
            at_most=1e6,
            synonyms=("priority weight", "importance", "essentiality"),
            rare=True,
        ),
    ] = 1


_ItemName = Annotated[str, replace(ABOUT_CODED_NAME, help="Its name or its code in Items.", refers_to="items")]
_ItemCode = Annotated[str | None, replace(ABOUT_CODE, help="Where it is given, it decides which item is meant.")]


class Holding(Inputs):
    unit: Annotated[
        str,
        About(
            "Unit", help="The unit that holds the item, by the name that it has in Schedule.", synonyms=_UNIT_HEADERS
        ),
    ]
    item: _ItemName
    code: _ItemCode = None
    quantity: Annotated[
        float,
        replace(
            ABOUT_QUANTITY,
            help="The unit's allowance: the amount that it has in use.",
            at_most=MAX_QUANTITY,
            synonyms=(*ABOUT_QUANTITY.synonyms, "allowance", "authorized", "authorised", "held", "holding"),
        ),
    ]


class ScheduleRow(Inputs):
    unit: Annotated[
        str | None,
        About(
            "Unit",
            help="Leave it blank for a row that every unit follows unless it has rows of its own.",
            synonyms=_UNIT_HEADERS,
            refers_to="holdings",
            sought=True,
        ),
    ] = None
    from_day: Annotated[
        float,
        _day(
            "From day",
            "A row lasts until the unit's next one. Before its first, a unit is out of contact.",
            *("day", "start", "start day", "from", "first day", "d day", "committed", "day committed"),
        ),
    ]
    to_day: Annotated[
        float | None,
        _day(
            "To day",
            "Where it is given, the unit is out of contact from this day until its next row.",
            *("to", "end", "end day", "until", "until day", "last day", "finish", "withdrawn"),
            rare=True,
        ),
    ] = None
    intensity: Annotated[
        float,
        About(
            "Intensity",
            help="Multiplies losses and damage. 1 is the combat that the CARFs are for, and 0 is out of contact.",
            at_least=0,
            at_most=1000,
            synonyms=("combat intensity", "intensity factor", "factor", "multiplier", "tempo"),
            is_multiplier=True,
            sought=True,
        ),
    ] = 1
    assault: Annotated[
        bool, About("Assault", help="Items that have an assault CARF are lost at that rate.", synonyms=("in assault",))
    ] = False


class Delivery(Inputs):
    item: _ItemName
    code: _ItemCode = None
    day: Annotated[
        float,
        _day(
            "Day",
            "It arrives at the end of this day, and can be issued on the next.",
            *("delivery day", "arrival day", "arrival", "arrives", "due", "due day", "eta", "on day"),
        ),
    ]
    quantity: Annotated[
        int,
        About(
            "Quantity",
            help="How many arrive on that day.",
            at_least=0,
            at_most=MAX_QUANTITY,
            synonyms=("qty", "amount", "count", "number", "delivered"),
            adds_up=True,
        ),
    ]
