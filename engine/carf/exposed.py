"""The `carf` analysis: the replacement factor of a force whose items are all exposed."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from engine.carf import presets
from engine.carf.common import AGE_IS_KEPT, BASE_IN_USE, LINDSAY, SONG, carf_in_words, carf_unit, carf_value
from engine.carf.course import course_of_losses, losses_figure, losses_table, rate_figure
from engine.carf.groups import CarfInputs, carf_range, names_of, shares_of
from engine.carf.law_choice import LawComparison, compare_laws, law_figure, law_table
from engine.carf.losses import share_out, total_losses
from engine.carf.models.drawdown import CARF_DAYS
from engine.carf.reserve_offer import (
    AT_STRENGTH,
    at_strength_in_words,
    at_strength_value,
    differ,
    fits_a_reserve,
    reserve_offer,
)
from engine.carf.sensitivity import STEP, sensitivity_figure, sensitivity_table, swings
from engine.carf.stock import stock_figure, stock_table, stock_value
from engine.core.analysis import Analysis
from engine.core.arrays import FloatArray
from engine.core.numerals import significant, tidy
from engine.core.progress import Progress
from engine.core.report import FollowUp, Method, Report
from engine.core.table import CHANCE, Column, Table, Value
from engine.core.wording import counted, given, listed, number, percent
from engine.lifetimes.at_strength import losses_by_phase
from engine.lifetimes.fields import law_in_words
from engine.lifetimes.phases import loss_probability, spans

METHOD = Method(
    "Each phase adds to an item's cumulative hazard H, and the item is lost within the period with chance "
    "1 − exp(−H). The CARF is 100 times that chance, averaged over the groups by their shares. The number "
    "lost is a sum of binomial counts, one for each group, and its distribution is worked out exactly. "
    f"“What matters most” moves one input at a time by {STEP:.0%}. “Which law?” keeps the MTTLs and changes "
    f"the law, scaling all MTTLs together along its axis. {AT_STRENGTH}",
    [
        "Items are lost independently. One blow that takes many at once makes the true spread wider.",
        "The CARF and the stock count only the items in use on day 0, and not their replacements.",
        AGE_IS_KEPT,
        "For the spread of losses, whole items are shared among the groups by largest remainder.",
        "A CARF range puts every MTTL at its low, or at its high, together. It is a bound, not a probability.",
        BASE_IN_USE,
    ],
    [LINDSAY, SONG],
)


def compute(inputs: CarfInputs, progress: Progress) -> Report:
    days, item, names = inputs.days, inputs.item, names_of(inputs.groups)
    items = share_out(inputs.quantity, [group.share for group in inputs.groups])
    chances = np.array([loss_probability(group.phases, days) for group in inputs.groups])
    losses = total_losses(items, chances)
    course = course_of_losses(inputs, items, progress)
    carf = float(course.carf_percent[-1])
    expected = inputs.quantity * carf / 100
    turnover = [losses_by_phase(group.phases, days, progress) for group in inputs.groups]
    at_strength = inputs.quantity * float(shares_of(inputs.groups) @ np.array(list(map(sum, turnover))))
    extremes = carf_range(inputs.groups, days)
    low, high = (float(extremes[0]), float(extremes[1])) if extremes else (None, None)

    figures = [
        losses_figure(inputs, course),
        rate_figure([(name, group.phases) for name, group in zip(names, inputs.groups, strict=True)], days),
        stock_figure(losses, inputs.confidence, item),
    ]
    tables = [
        _groups_table(inputs, items, chances),
        losses_table(inputs, course),
        stock_table(losses, inputs.confidence, item),
    ]
    if laws := compare_laws(inputs):
        figures.append(law_figure(inputs, laws, carf))
        tables.append(law_table(inputs, laws))
    if found := swings(inputs, progress):
        figures.append(sensitivity_figure(found, carf, days))
        tables.append(sensitivity_table(found, days))

    spread = f", range {percent(low / 100)} to {percent(high / 100)}" if low is not None and high is not None else ""
    return Report(
        kind="carf",
        headline=f"Expect to replace {number(expected, 2)} of {inputs.quantity:,} {item} "
        f"(CARF {carf_in_words(carf, days)}{spread}).{at_strength_in_words(expected, at_strength)}",
        values=[
            carf_value("carf_percent", "CARF", carf, days, prominent=True),
            Value("expected_losses", "Expected losses", expected, item, prominent=True),
            stock_value(losses, inputs.confidence, item),
            at_strength_value(expected, at_strength, item),
            carf_value("carf_low_percent", "CARF at the high MTTLs", low, days),
            carf_value("carf_high_percent", "CARF at the low MTTLs", high, days),
            Value("most_cautious_law", "Most cautious law", laws.most_cautious if laws else None),
        ],
        tables=tables,
        figures=figures,
        warnings=list(_warnings(inputs, items, chances, carf)),
        method=METHOD,
        follow_ups=[
            *_plan_cautiously(inputs, laws, carf),
            *(_as_a_reserve(inputs, turnover) if differ(expected, at_strength) else []),
        ],
    )


def _groups_table(inputs: CarfInputs, items: Sequence[int], chances: FloatArray) -> Table:
    shares = shares_of(inputs.groups)
    return Table(
        "groups",
        "Groups",
        [
            Column("group", "Group", names_of(inputs.groups)),
            Column("share", "Share", shares, style=CHANCE),
            Column("quantity", "In use", items, inputs.item),
            Column("carf_percent", "CARF", 100 * chances, carf_unit(inputs.days)),
            Column("expected_losses", "Expected losses", inputs.quantity * shares * chances, inputs.item),
        ],
    )


def _warnings(inputs: CarfInputs, items: Sequence[int], chances: FloatArray, carf: float) -> Iterator[str]:
    late = sorted({p.from_day for group in inputs.groups for p in group.phases if p.from_day >= inputs.days})
    if late:
        yield (
            f"The period is {counted(inputs.days, 'day')}, so a phase from day {listed(map(given, late), 'or')} "
            "plays no part."
        )
    whole_carf = 100 * float(chances @ items) / inputs.quantity
    if abs(whole_carf - carf) > 0.05 * carf:
        yield (
            f"The shares do not divide {inputs.quantity:,} evenly. The spread of losses uses groups of "
            f"{listed(map(given, items))}, whose CARF is {carf_in_words(whole_carf, inputs.days)}."
        )
    if carf > 99:
        yield (
            "Nearly every item is lost. A CARF cannot pass 100% because replacements are not counted as "
            "exposed: if they fight too, more will be needed."
        )


def _plan_cautiously(inputs: CarfInputs, laws: LawComparison | None, carf: float) -> list[FollowUp]:
    if laws is None or laws.carf_percent[laws.most_cautious] <= 1.001 * carf:
        return []
    law = law_in_words(laws.most_cautious)
    cautious = inputs.model_copy(update={"groups": laws.groups[laws.most_cautious]})
    raw = cautious.model_dump(exclude_unset=True, exclude_none=True)
    return [FollowUp(f"Compare with the most cautious law ({law})", "carf", f"Under the {law} law", raw)]


def _as_a_reserve(inputs: CarfInputs, turnover: Sequence[Sequence[float]]) -> list[FollowUp]:
    """Each group becomes a unit, and each phase a row of its schedule, at the intensity that gives its own losses."""
    units = [f"{row}. {name}" for row, name in enumerate(names_of(inputs.groups), start=1)]
    rates = [
        (unit, phase.from_day, lost / (end - phase.from_day))
        for unit, group, losses in zip(units, inputs.groups, turnover, strict=True)
        for (phase, end), lost in zip(spans(group.phases, inputs.days), losses, strict=True)
    ]
    highest, item = max(rate for _, _, rate in rates), inputs.item.strip() or "items"
    if not fits_a_reserve(inputs.days, 1, carf := 100 * CARF_DAYS * highest):
        return []
    quantities = (inputs.quantity * shares_of(inputs.groups)).tolist()
    reserve = {
        "days": math.ceil(inputs.days),
        "confidence": inputs.confidence,
        "items": [{"item": item, "carf_percent": significant(carf)}],
        "holdings": [
            {"unit": unit, "item": item, "quantity": significant(held)}
            for unit, held in zip(units, quantities, strict=True)
        ],
        "schedule": [
            {"unit": unit, "from_day": tidy(day), "intensity": significant(rate / highest)} for unit, day, rate in rates
        ],
    }
    return [reserve_offer(reserve)]


ANALYSIS = Analysis.in_one_step(CarfInputs, compute, presets.EXPOSED)
