"""The fields, wording and sources that the CARF analyses share."""

from dataclasses import replace
from typing import Annotated, Literal

from engine.core.figure import Axis
from engine.core.inputs import About
from engine.core.table import Value
from engine.core.wording import counted, percent
from engine.lifetimes.laws import MAX_MTTL, MIN_MTTL

MAX_ITEMS = 10_000_000
MAX_RESERVE_ITEMS, MAX_RESERVE_DAYS = 50_000, 3650
MAX_CARF = 1e6
"""A published CARF counts replacements of replacements, so it can be far above 100%."""

LINDSAY = (
    "G. F. Lindsay (1985), An Examination of the USMC Combat Active Replacement Factor (CARF) "
    "Determination System, Naval Postgraduate School."
)
SONG = (
    "H. S. Song (1985), Application of Life Distributions to Estimate Equipment Losses in Combat, "
    "thesis, Naval Postgraduate School."
)
BASE_IN_USE = "A CARF is a percentage of the items in use. Apply it to that amount, and to no other."
AGE_IS_KEPT = "An item keeps its age from phase to phase: only the law that acts on it changes."

DAY_AXIS = Axis("Day of combat", include=(0,))

Clock = Literal["battle", "new"]
CLOCK_NAMES = {"battle": "Follows the battle", "new": "Starts anew"}

DaysField = Annotated[
    float,
    About(
        "Period",
        "days",
        "The length of combat. CARFs are by convention for 30 days.",
        at_least=0.001,
        at_most=1e6,
    ),
]
ItemField = Annotated[
    str, About("What is counted", help="A plural, such as “tanks”. It is used in headlines and on figures.")
]
ConfidenceField = Annotated[
    float,
    About(
        "Confidence",
        help="How sure you want to be that the stock covers the losses.",
        above=0,
        below=1,
        percent=True,
    ),
]
ABOUT_CLOCK = About(
    "A replacement's risk",
    help=(
        "Follows the battle: the phases belong to the battle, so an item put in on day 20 faces the risk of "
        "day 20. The papers compute this. Starts anew: the phases belong to the item, so every "
        "replacement begins at day 0 of them, as Song's text describes. The two agree only if the risk "
        "is constant."
    ),
    choices=CLOCK_NAMES,
    explain=True,
)

# The columns that lists of equipment share.
ABOUT_NAME = About("Item", synonyms=("name", "item name", "equipment", "nomenclature", "description", "tamcn"))
_CODE_HEADERS = ("tamcn", "code", "item code", "nsn", "niin", "lin", "stock number", "part number")
ABOUT_CODE = About("Code", help="Such as a TAMCN or an NSN.", synonyms=_CODE_HEADERS, any_column=True, rare=True)
ABOUT_CODED_NAME = replace(
    ABOUT_NAME, synonyms=[name for name in ABOUT_NAME.synonyms if name not in _CODE_HEADERS], last_resorts=_CODE_HEADERS
)
"""For a list that has a column for codes too. Where it has no names, the codes stand for them."""
ABOUT_QUANTITY = About(
    "Quantity",
    help="The amount in use.",
    at_least=0,
    at_most=10**12,
    synonyms=("qty", "in use", "quantity in use", "amount", "count", "number", "density"),
)
ABOUT_MTTL = About(
    "MTTL",
    "days",
    "Mean time to loss: how long an item lasts in combat, on average.",
    at_least=MIN_MTTL,
    at_most=MAX_MTTL,
    synonyms=("mean time to loss", "mean time until loss", "mean life"),
)
ABOUT_UNIT_COST = About(
    "Unit cost", at_least=0, at_most=1e15, synonyms=("cost", "price", "unit price", "cost each"), measure="currency"
)
ToleranceField = Annotated[
    float,
    About(
        "Flag beyond a factor of",
        help="A current CARF is flagged if it is this many times larger or smaller than its estimate.",
        at_least=1,
        at_most=10,
        rare=True,
    ),
]


def carf_unit(days: float) -> str:
    return f"% in {counted(days, 'day')}"


def carf_in_words(carf_percent: float, days: float) -> str:
    return f"{percent(carf_percent / 100)} in {counted(days, 'day')}"


def carf_value(key: str, label: str, carf_percent: float | None, days: float, *, prominent: bool = False) -> Value:
    """A CARF never stands without its unit and its period."""
    return Value(key, label, carf_percent, carf_unit(days), prominent=prominent)


def carf_axis(days: float) -> Axis:
    return Axis("CARF", carf_unit(days), include=(0,))
