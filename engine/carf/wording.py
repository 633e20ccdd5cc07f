"""The sources, phrases, figures and tables that several CARF reports share."""

import math
from collections.abc import Sequence

import numpy as np

from engine.carf.fields import MAX_CARF, MAX_RESERVE_DAYS, MAX_RESERVE_ITEMS
from engine.carf.models.discrepancy import Discrepancy
from engine.carf.models.losses import LikelyLosses
from engine.core.figure import Axis, Bars, Figure, Line, Rule
from engine.core.raw import Raw
from engine.core.report import Display, FollowUp
from engine.core.table import CHANCE, COUNT, Column, Table
from engine.core.wording import brief, counted, given, number, percent, stated
from engine.lifetimes.phases import LossRateCurve

LINDSAY = (
    "G. F. Lindsay (1985), An Examination of the USMC Combat Active Replacement Factor (CARF) "
    "Determination System, Naval Postgraduate School."
)
SONG = (
    "H. S. Song (1985), Application of Life Distributions to Estimate Equipment Losses in Combat, "
    "thesis, Naval Postgraduate School."
)
BASE_IN_USE = "A CARF is a percentage of the items in use. Apply it to that amount, and to no other."
AT_STRENGTH = (
    "To keep the force at strength, each lost item is replaced at once by a new one, which is exposed in its turn. "
    "At a constant risk that takes quantity × days / MTTL. Under another law it takes the renewal function."
)
ALL_SMALL = (
    "No CARF is above 1%. If they are proportions, or daily rates such as Army WARFs, the losses are understated 100 "
    "or 30 times."
)
FLAGS = {
    Discrepancy.NONE: "",
    Discrepancy.TOO_HIGH: "current CARF is high",
    Discrepancy.TOO_LOW: "current CARF is low",
    Discrepancy.PROPORTION: "proportion, not percent?",
    Discrepancy.DAILY_RATE: "daily rate (WARF)?",
    Discrepancy.BOTH_SIDES: "estimates lie on both sides",
}

DAY_AXIS = Axis("Day of combat", include=(0,))
PAIRED_BAR_WIDTH = 0.38
"""Two such bars side by side leave a gap before the next pair."""
MAX_NAMES_IN_A_WARNING = 4
"""The tables name the rest."""

_NOTABLE_DIFFERENCE = 0.1
"""The count at strength is pointed out only if it is further than this share from the losses of the first items."""
_MANY_TIMES = 2
"""A headline does not leave the reader with a figure that is exceeded by this factor."""
_HEAVY_LOSS_PERCENT = 50
"""A type or a group that loses this much is out of the fight, however well the whole force does."""
_MAX_STOCK_BARS = 800
"""Across a whole distribution. About half of them fall in its likely part, which is what is drawn."""
_BAR_FILL = 0.8
"""The share of the distance between two bars that one of them takes."""
_SAME_RATE = 1e-9
"""Loss rates that differ by a smaller share differ only by rounding."""


def carf_unit(days: float) -> str:
    """Such as "% in 30 days". A CARF never stands without its unit and its period."""
    return f"% in {counted(days, 'day')}"


def carf_in_words(carf_percent: float, days: float) -> str:
    """Such as "25.9% in 30 days"."""
    return f"{percent(carf_percent / 100)} in {counted(days, 'day')}"


def carf_with_range(carf_percent: float, low: float | None, high: float | None, days: float) -> str:
    """Such as "25.9% in 30 days, range 18.1% to 39.3%". A range whose ends read alike is left out."""
    carf = carf_in_words(carf_percent, days)
    if low is None or high is None or percent(low / 100) == percent(high / 100):
        return carf
    return f"{carf}, range {percent(low / 100)} to {percent(high / 100)}"


def carf_axis(days: float) -> Axis:
    """An axis of CARFs for this period, from zero."""
    return Axis("CARF", carf_unit(days), include=(0,))


def differs_at_strength(first_items: float, at_strength: float) -> bool:
    """Whether staying at strength takes notably more, or fewer, than are lost of the items of day 0."""
    return abs(at_strength - first_items) > _NOTABLE_DIFFERENCE * first_items


def at_strength_in_words(first_items: float, at_strength: float) -> str:
    """A sentence for the headline, or nothing where the two counts nearly agree."""
    if not differs_at_strength(first_items, at_strength):
        return ""
    why = ", since replacements are lost too" if at_strength > first_items else ", by the published factors"
    return f" Staying at strength takes {number(at_strength, 2)}{why}."


def leads_at_strength(first_items: float, at_strength: float) -> bool:
    """Whether staying at strength takes so many more that the headline must begin with that."""
    return at_strength > _MANY_TIMES * first_items


def keeping_at_strength(in_use: str, days: float, at_strength: float) -> str:
    """The opening of such a headline, with no full stop."""
    return f"Keeping {in_use} in use for {counted(days, 'day')} takes {number(at_strength, 2)} replacements"


def hardest_hit_in_words(name: str, carf_percent: float, overall_percent: float) -> str:
    """A sentence for the headline on a part whose heavy losses the total hides, or else nothing."""
    if carf_percent < max(_HEAVY_LOSS_PERCENT, _MANY_TIMES * overall_percent):
        return ""
    return f" Hardest hit: {brief(name)}, with a CARF of {percent(carf_percent / 100)}."


def at_strength_display(first_items: float, at_strength: float, unit: str) -> Display:
    """How `replacements_at_strength` is shown: under the headline only where the two counts differ."""
    return Display(
        COUNT, label="To stay at strength", unit=unit, prominent=differs_at_strength(first_items, at_strength)
    )


def fits_a_reserve(days: float, items: int, highest_carf: float) -> bool:
    """Whether the `war-reserve` analysis would accept such a force."""
    return days <= MAX_RESERVE_DAYS and items <= MAX_RESERVE_ITEMS and highest_carf <= MAX_CARF


def reserve_offer(days: float, inputs: Raw, route: str) -> FollowUp:
    """The button that opens a `war-reserve` scenario with these inputs, for a war of whole days."""
    raw = {"days": math.ceil(days), **inputs}
    return FollowUp("Work out the war reserve", "war-reserve", "War reserve", raw, route)


def stock_display(confidence: float, item: str, *, prominent: bool) -> Display:
    """How `losses_at_confidence` is shown. It is not `prominent` where it would be taken for a stock that is enough."""
    return Display(label=f"{stated(confidence)} sure of at most", unit=item, prominent=prominent)


def stock_in_words(losses: LikelyLosses, confidence: float) -> str:
    """The usual finding of `stock_figure`."""
    return f"A stock of {losses.stock:,} covers the losses with at least {stated(confidence)} confidence."


def stock_figure(losses: LikelyLosses, item: str, finding: str) -> Figure:
    """The distribution of losses as bars, evenly thinned, with those that the stock does not cover set apart."""
    stride = math.ceil(losses.support_size / _MAX_STOCK_BARS)
    counts = losses.counts[::stride]
    chances = 100 * losses.chances[::stride]
    width = _BAR_FILL * (stride if len(counts) > 1 else 1)
    uncovered = counts > losses.stock
    return Figure(
        "distribution",
        "Stock needed",
        finding,
        Axis("Losses", item, whole=True),
        Axis("Chance of exactly this many", "%", include=(0,)),
        [
            Bars("", counts, chances, width),
            Bars("Not covered", counts[uncovered], chances[uncovered], width, colour=1, detail=True),
            Rule(f"Stock of {losses.stock:,}", x=losses.stock + 0.5, colour=None, pattern=1, detail=True),
        ],
    )


def stock_table(losses: LikelyLosses, item: str) -> Table:
    """The distribution of losses, with a row for each likely count."""
    return Table(
        "distribution",
        "Stock needed",
        [
            Column("losses", "Losses", losses.counts, item),
            Column("probability", "Chance of exactly this many", losses.chances, style=CHANCE),
            Column("cumulative", "Chance that this stock is enough", losses.cumulative, style=CHANCE),
        ],
    )


def rate_figure(names: Sequence[str], curves: Sequence[LossRateCurve], axis: Axis = DAY_AXIS) -> Figure:
    """A named line for each curve of the loss rate."""
    with np.errstate(over="ignore"):
        lines = [Line(names[index], curve.days, 100 * curve.rates, colour=index) for index, curve in enumerate(curves)]
    rate_axis = Axis("Loss rate", "% a day", include=(0,))
    return Figure("loss_rate", "Loss rate", _rate_finding(names, curves), axis, rate_axis, lines)


def _rate_finding(names: Sequence[str], curves: Sequence[LossRateCurve]) -> str:
    name, highest = max(zip(names, curves, strict=True), key=lambda named: named[1].rates.max())
    if all(np.allclose(curve.rates, highest.rates[0], rtol=_SAME_RATE, atol=0) for curve in curves):
        return f"The loss rate is constant, at {percent(highest.rates[0])} a day."
    whose = f" ({name})" if len(curves) > 1 else ""
    peak = int(highest.rates.argmax())
    when = f"on day {given(round(float(highest.days[peak]), 1))}" if peak else "at the start"
    return f"The loss rate is highest {when}, at {percent(highest.rates[peak])} a day{whose}."
