"""The `implied-mttl` analysis: does the mean time to loss behind a published CARF sound reasonable?"""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Annotated

import numpy as np

from engine.carf import presets
from engine.carf.common import (
    ABOUT_CLOCK,
    BASE_IN_USE,
    LINDSAY,
    MAX_ITEMS,
    SONG,
    Clock,
    DaysField,
    carf_axis,
    carf_in_words,
    carf_value,
)
from engine.carf.one_at_a_time import loss_count, too_many_renewals
from engine.core.analysis import Analysis
from engine.core.errors import FieldError
from engine.core.figure import Axis, Figure, Line, Points
from engine.core.inputs import About, Inputs
from engine.core.progress import Progress
from engine.core.report import FollowUp, Method, Report
from engine.core.table import AS_GIVEN, Column, Table, Value
from engine.core.wording import given, number
from engine.lifetimes.fields import LawField, ShapeField, law_in_words
from engine.lifetimes.laws import MAX_MTTL, MIN_MTTL, LifeLaw, mttl_for_loss
from engine.lifetimes.phases import Phase, loss_probability
from engine.lifetimes.renewal import TooManyRenewalsError

METHOD = Method(
    "The CARF formula is solved for the mean time to loss (MTTL). With all items exposed that is Lindsay's "
    "equation 4 and its like for the other laws. With one on line, the exact CARF for the quantity held is "
    "inverted numerically, and the unlimited-spares form (his equation 9) stands beside it.",
    ["One law, with one MTTL, acts throughout the period.", "Items are lost independently.", BASE_IN_USE],
    [LINDSAY, SONG],
)
_SONGS_SHAPE = 2.0


class ImpliedInputs(Inputs):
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
    replacement_clock: Annotated[Clock, replace(ABOUT_CLOCK, rare=True)] = "battle"


def compute(inputs: ImpliedInputs, progress: Progress) -> Report:
    mttl = _implied_mttl(inputs, progress)
    if mttl is None:
        reason = f"implies no mean time to loss from {MIN_MTTL:g} to {MAX_MTTL:g} days under this law"
        raise FieldError(("carf_percent",), reason)
    unlimited = _solve(inputs, progress, limited=False) if inputs.quantity else None
    stated = carf_in_words(inputs.carf_percent, inputs.days)
    exposure = f"one of {inputs.quantity:,} on line" if inputs.quantity else "all items exposed"
    return Report(
        kind="implied-mttl",
        headline=f"A CARF of {stated} means that an item lasts {number(mttl)} days on average "
        f"({law_in_words(inputs.law)} law, {exposure}).",
        values=[
            Value("mttl", "Mean time to loss", mttl, "days", prominent=True),
            carf_value("carf_percent", "CARF", inputs.carf_percent, inputs.days, prominent=True),
            Value(
                "unlimited_spares_mttl",
                "If spares were unlimited",
                unlimited,
                "days",
                prominent=bool(unlimited),
            ),
        ],
        tables=[_laws_table(inputs, mttl, progress)],
        figures=[_figure(inputs, mttl, progress)],
        warnings=_warnings(inputs),
        method=METHOD,
        follow_ups=[_as_scenario(inputs, mttl)],
    )


def _implied_mttl(inputs: ImpliedInputs, progress: Progress) -> float | None:
    if inputs.quantity:
        return _solve(inputs, progress, limited=True)
    mttl = float(mttl_for_loss(inputs.law, inputs.days, inputs.carf_percent / 100, inputs.shape or 1.0))
    return mttl if MIN_MTTL <= mttl <= MAX_MTTL else None


def _carf_at(inputs: ImpliedInputs, mttl: float, *, limited: bool = True) -> float:
    phases = [Phase.model_construct(from_day=0.0, law=inputs.law, mttl=mttl, shape=inputs.shape)]
    if inputs.quantity is None:
        return 100 * float(loss_probability(phases, inputs.days))
    count = loss_count(phases, inputs.days, inputs.replacement_clock)
    losses = count.expected(np.array([inputs.days]), inputs.quantity if limited else None)
    return 100 * float(losses[0]) / inputs.quantity


def _solve(inputs: ImpliedInputs, progress: Progress, *, limited: bool) -> float | None:
    """The MTTL that gives the stated CARF with one item on line. The CARF falls as the MTTL grows."""
    from scipy.optimize import brentq  # Half a second to import, and only this case needs it.

    def excess(log_mttl: float) -> float:
        progress.check()
        return min(_carf_at(inputs, math.exp(log_mttl), limited=limited), 1e6) - inputs.carf_percent

    low = high = math.log(inputs.days)
    try:
        while excess(low) < 0:
            low, high = low - 0.5, low
            if low < math.log(MIN_MTTL):
                return None
        while excess(high) > 0:
            low, high = high, high + 2
            if high > math.log(MAX_MTTL):
                return None
    except TooManyRenewalsError:
        raise too_many_renewals() from None
    return math.exp(brentq(excess, low, high, xtol=1e-11) if low < high else low)


def _laws_table(inputs: ImpliedInputs, mttl: float, progress: Progress) -> Table:
    """The same question under each of Song's three laws, since the law is seldom known."""
    shape = inputs.shape if inputs.law in ("weibull", "gamma") else _SONGS_SHAPE
    shapes: dict[LifeLaw, float | None] = {"exponential": None, "weibull": shape, "gamma": shape}
    if inputs.law == "lognormal":
        shapes["lognormal"] = inputs.shape
    mttls = [
        mttl if law == inputs.law else _implied_mttl(inputs.model_copy(update={"law": law, "shape": k}), progress)
        for law, k in shapes.items()
    ]
    return Table(
        "laws",
        "Under each law",
        [
            Column("law", "Law", list(shapes)),
            Column("shape", "Shape", list(shapes.values()), style=AS_GIVEN),
            Column("mttl", "Mean time to loss", mttls, "days"),
        ],
    )


def _figure(inputs: ImpliedInputs, mttl: float, progress: Progress) -> Figure:
    mttls = mttl * np.geomspace(0.2, 5, 41)
    carfs = np.full(len(mttls), np.nan)
    for place, each in enumerate(mttls):
        progress.advance(place / len(mttls))
        with suppress(TooManyRenewalsError):
            carfs[place] = _carf_at(inputs, each)
    return Figure(
        "curve",
        "CARF against MTTL",
        f"A CARF of {carf_in_words(inputs.carf_percent, inputs.days)} goes with an MTTL of {number(mttl)} days.",
        Axis("Mean time to loss", "days", log=True),
        carf_axis(inputs.days),
        [
            Line(f"CARF under the {law_in_words(inputs.law)} law", mttls, carfs),
            Points("The stated CARF", [mttl], [inputs.carf_percent], colour=1),
        ],
    )


def _warnings(inputs: ImpliedInputs) -> list[str]:
    if inputs.carf_percent >= 1:
        return []
    return [
        f"Check that {given(inputs.carf_percent)} is a percentage for the whole period. If it is a proportion, "
        f"enter {given(100 * inputs.carf_percent)}. If it is an Army WARF, which is a percentage a day, enter "
        f"{given(inputs.days * inputs.carf_percent)}."
    ]


def _as_scenario(inputs: ImpliedInputs, mttl: float) -> FollowUp:
    phase = {"from_day": 0, "law": inputs.law, "mttl": float(f"{mttl:.6g}")}
    phases = [phase if inputs.law == "exponential" else {**phase, "shape": inputs.shape}]
    label, name = "Start a scenario from this MTTL", f"MTTL of {number(mttl)} days"
    if inputs.quantity is None:
        return FollowUp(label, "carf", name, {"days": inputs.days, "groups": [{"share": 1, "phases": phases}]})
    same = inputs.model_dump(include={"days", "quantity", "replacement_clock"})
    return FollowUp(label, "carf-on-line", name, {**same, "phases": phases})


ANALYSIS = Analysis.in_one_step(ImpliedInputs, compute, presets.IMPLIED)
