"""The input declarations that several CARF analyses share, with their limits and refusals."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from engine.core.errors import FieldError, FieldPath
from engine.core.inputs import About, Inputs
from engine.core.interruption import interruptible
from engine.core.wording import given, number
from engine.lifetimes.fields import LAW_HELP, LAW_NAMES, ShapeField
from engine.lifetimes.laws import MAX_MTTL, MIN_MTTL
from engine.lifetimes.phases import LAW_CODES, Phases, Schedule, spans
from engine.lifetimes.renewal import MAX_RENEWALS

MAX_ITEMS = 10_000_000
"""In one force. It bounds the size of the exact distribution of losses."""
MAX_RESERVE_ITEMS, MAX_RESERVE_DAYS, MAX_RESERVE_SCHEDULE_ROWS = 50_000, 3650, 100_000
"""Of a war reserve, which keeps a figure for each item on each day. The analyses that offer one keep to them too."""
MAX_CARF = 1e6
"""A published CARF counts replacements of replacements, so it can be far above 100%."""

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
ABOUT_NAME = About(
    "Item",
    help="The name of a type of equipment.",
    synonyms=("name", "item name", "equipment", "nomenclature", "description", "tamcn"),
)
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
    adds_up=True,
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
    "Unit cost",
    help="The price of one item. Without it, the item adds nothing to any cost.",
    at_least=0,
    at_most=1e15,
    synonyms=("cost", "price", "unit price", "cost each"),
    measure="currency",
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

# A schedule of phases.
WhichMttl = Literal["mttl", "mttl_low", "mttl_high"]
_WHEN_A_LIFE_LAW = ("law", tuple(LAW_NAMES))
_WHEN_A_LOSS_RATE = ("law", ("rate",))


def _mttl_bound(label: str, which: str) -> About:
    return About(
        label,
        "days",
        f"The {which} mean time to loss that you would believe. It gives the CARF a range.",
        at_least=MIN_MTTL,
        at_most=MAX_MTTL,
        when=_WHEN_A_LIFE_LAW,
        optional=True,
        rare=True,
    )


def _rate_term(label: str, unit: str, meaning: str) -> About:
    formula = "Loss rate = rate + slope × u + curvature × u², u days into the phase."
    return About(label, unit, f"{meaning} {formula}", at_least=-1e6, at_most=1e6, when=_WHEN_A_LOSS_RATE)


class PhaseRow(Inputs):
    """One phase of a schedule, as the analyst gives it."""

    from_day: Annotated[
        float,
        About(
            "From day",
            help="A phase lasts until the next one begins. The first begins on day 0.",
            at_least=0,
            at_most=1e6,
            synonyms=("day", "start", "start day", "from"),
            day_zero="asked",
        ),
    ]
    law: Annotated[
        Literal["exponential", "weibull", "gamma", "lognormal", "rate"],
        About(
            "Law",
            help=f"{LAW_HELP} Loss rate: give the rate itself; 0 is a safe reserve.",
            choices={**LAW_NAMES, "rate": "Loss rate"},
        ),
    ] = "exponential"
    mttl: Annotated[
        float | None,
        About(
            "Mean time to loss",
            "days",
            "MTTL: how long an item would last, on average, if this phase went on for ever.",
            at_least=MIN_MTTL,
            at_most=MAX_MTTL,
            when=_WHEN_A_LIFE_LAW,
        ),
    ] = None
    shape: ShapeField = None
    rate: Annotated[float, _rate_term("Rate", "per day", "0.01 loses 1% of the survivors a day.")] = 0
    slope: Annotated[float, _rate_term("Slope", "per day²", "How fast the loss rate grows.")] = 0
    curvature: Annotated[float, _rate_term("Curvature", "per day³", "Below 0 it bends the rate down.")] = 0
    mttl_low: Annotated[float | None, _mttl_bound("Low MTTL", "shortest")] = None
    mttl_high: Annotated[float | None, _mttl_bound("High MTTL", "longest")] = None

    @model_validator(mode="after")
    def _range_holds_the_mttl(self) -> Self:
        if self.law != "rate" and self.mttl is not None:
            if self.mttl_low is not None and self.mttl_low > self.mttl:
                raise FieldError(("mttl_low",), f"must be at most the likely MTTL, {given(self.mttl)}")
            if self.mttl_high is not None and self.mttl_high < self.mttl:
                raise FieldError(("mttl_high",), f"must be at least the likely MTTL, {given(self.mttl)}")
        return self

    @property
    def has_range(self) -> bool:
        """Whether it has an MTTL with a low or a high."""
        return self.law != "rate" and (self.mttl_low is not None or self.mttl_high is not None)

    def as_numbers(self, at_mttl: WhichMttl) -> tuple[float, ...]:
        """Its entry in each column of `Phases`, at one of its MTTLs. The likely one stands in for a blank one."""
        if self.law == "rate":
            return self.from_day, LAW_CODES[self.law], math.nan, 1.0, self.rate, self.slope, self.curvature
        mttl = getattr(self, at_mttl) or self.mttl
        assert mttl is not None  # Every life law needs one.
        return self.from_day, LAW_CODES[self.law], mttl, self.shape or 1.0, 0.0, 0.0, 0.0


PhasesField = Annotated[
    list[PhaseRow],
    About(
        "Phases",
        help="An item keeps its age from phase to phase: only the law that acts on it changes.",
        rows=(1, 1000),
        row_name="phase",
    ),
]


def schedule_of(rows: Sequence[PhaseRow], at_mttl: WhichMttl = "mttl") -> Schedule:
    """The phases as the models take them, with every MTTL at its likely value, its low or its high."""
    from_day, law, *parameters = np.array([row.as_numbers(at_mttl) for row in rows]).T
    return Phases(from_day, law.astype(np.int64), *parameters)


def check_schedule(rows: Sequence[PhaseRow], days: float, path: FieldPath) -> None:
    """Refuse phases that are out of order, or whose loss rate turns negative. `path` leads to the list."""
    if rows[0].from_day != 0:
        raise FieldError((*path, 0, "from_day"), "must be 0, because this is the first phase")
    for index in interruptible(range(1, len(rows))):
        previous_day = rows[index - 1].from_day
        if rows[index].from_day <= previous_day:
            reason = f"must be later than day {given(previous_day)}, when the phase above begins"
            raise FieldError((*path, index, "from_day"), reason)
    if any(row.law == "rate" for row in rows):
        _check_loss_rates(schedule_of(rows), days, path)


def _check_loss_rates(schedule: Schedule, days: float, path: FieldPath) -> None:
    phases, ends = spans(schedule, days)
    negative_on = phases.day_of_negative_rate(ends)
    if np.isnan(negative_on).all():
        return
    index = int(np.isfinite(negative_on).argmax())
    reason = f"makes the loss rate negative by day {number(negative_on[index])}: raise it, or end the phase sooner"
    if phases.rate[index] < 0:
        raise FieldError((*path, index, "rate"), reason)
    raise FieldError((*path, index, "curvature" if phases.curvature[index] < 0 else "slope"), reason)


def too_many_renewals() -> FieldError:
    """The refusal that stands for a model's `TooManyRenewalsError`."""
    return FieldError(
        ("replacement_clock",),
        f"cannot start anew when the period holds more than {MAX_RENEWALS:,} lives: shorten the period, "
        "or let the risk follow the battle",
    )
