"""The headline of a fit, and what in the record should give pause."""

from collections.abc import Iterator

from engine.core.wording import counted, listed, number, percent
from engine.lanchester.fields import SideNames
from engine.lanchester.fit.solve import AttritionFitResult
from engine.lanchester.models.regression import CLASSICAL_LAWS

_MAX_TELLING_WIDTH = 1
"""The exponents of the classical laws are 1 apart, so a wider interval cannot choose between them."""
_MAX_USEFUL_MISS = 0.5
"""A law that is typically further out than this may not be ruled out, but it cannot be said to fit."""
_NO_LOGARITHM = "no losses or a side absent (0 has no logarithm)"


def headline(result: AttritionFitResult) -> str:
    """A fault in the record comes before any verdict on the laws."""
    if any(result.looks_cumulative):
        return "Check the record before choosing a law: its losses look like running totals."
    if result.looks_by_period:
        return "Check the record before choosing a law: its losses look like totals over unequal periods."
    if result.has_too_few_losses:
        return "The record has too few losses to choose a law."
    accepted = [name for name, law in result.laws.items() if law.is_accepted]
    if not accepted:
        return f"No classical law fits the record. The {result.best_law} law comes closest."
    if len(accepted) > 1:
        others = "".join(f" It rules out the {name} law." for name in CLASSICAL_LAWS if name not in accepted)
        return f"The record cannot tell the {listed(accepted)} laws apart.{others}"
    return _one_law_left(result, accepted[0])


def _one_law_left(result: AttritionFitResult, name: str) -> str:
    survives = f"Only the {name} law is not ruled out"
    if result.p_value_of_no_law >= 1 - result.confidence:
        return f"The record does not show that losses depend on strength at all. {survives}."
    if (miss := result.laws[name].fit.typical_miss) > _MAX_USEFUL_MISS:
        return f"No law fits the record well. {survives}, and it typically misses by {percent(miss, 2)}."
    return f"The record fits the {name} law, and rules out the other two."


def cautions(result: AttritionFitResult, names: SideNames) -> Iterator[str]:
    """The warnings."""
    if result.widest_exponent_interval > _MAX_TELLING_WIDTH:
        width = number(result.widest_exponent_interval, 2)
        yield f"The exponents are poorly pinned: an interval is {width} wide, and the laws are 1 apart."
    for side, name in enumerate(names):
        yield from _cautions_for_a_side(result, side, name)
    if result.record.is_by_period:
        yield "The last row gives only the closing strengths. Its losses are left out, since its period has no end."
        if jumps := result.record.has_jump.sum():
            yield f"Left out: {counted(jumps, 'period')} in which many arrived or left, on a day that is not known."
    elif result.looks_by_period:
        yield "The losses grow with the time until the next row. If they cover that time, say so above the record."
    elif not result.is_daily:
        yield "The rows are not a day apart. If a row's losses are not those of one day, say so above the record."
    if result.has_too_few_losses:
        yield "So many days have no losses that leaving them out biases the fit, and there are too few to pool."
    if result.pattern.is_found:
        yield f"Misses {listed(_patterns(result))}. The intervals and tests are widened to allow for that."


def _cautions_for_a_side(result: AttritionFitResult, side: int, name: str) -> Iterator[str]:
    if left_out := result.days_left_out[side] - result.record.is_by_period - result.record.has_jump.sum():
        reason = "blank losses or a side absent" if result.is_pooled[side] else _NO_LOGARITHM
        yield f"Left out for {name}: {counted(left_out, 'day')} with {reason}."
    if result.is_pooled[side]:
        yield f"Many days have no losses for {name}, and 0 has no logarithm, so its days are pooled into runs."
    if result.looks_cumulative[side]:
        yield f"The losses of {name} never fall. If they are running totals, give each day's own losses."


def _patterns(result: AttritionFitResult) -> Iterator[str]:
    if result.pattern.has_streaks:
        yield "run in streaks"
    if result.pattern.is_shared:
        yield "are linked between the sides"
    if result.pattern.is_uneven:
        yield "differ in size"
