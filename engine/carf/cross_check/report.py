"""The report of the `cross-check` analysis."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.carf.cross_check.inputs import CrossCheckInputs
from engine.carf.cross_check.solve import CrossCheckResult, EstimateSource, ItemCheck, PlanningGaps
from engine.carf.models.estimates import MAX_INTERVAL_POINTS, MAX_INTERVAL_RATIO
from engine.carf.wording import (
    BASE_IN_USE,
    FLAGS,
    LINDSAY,
    MAX_NAMES_IN_A_WARNING,
    PAIRED_BAR_WIDTH,
    carf_axis,
    carf_unit,
)
from engine.core.arrays import IntArray
from engine.core.figure import Axis, Bars, Figure, Intervals, Mark, Points
from engine.core.report import Aside, Decision, Display, Method, Report, values_of
from engine.core.table import AS_GIVEN, COUNT, MONEY, Column, Style, Table
from engine.core.wording import brief, counted, listed, number, percent

METHOD = Method(
    "Each estimate is put as a CARF for the same period. It disagrees with the current CARF when the two differ by "
    "more than the chosen factor and, where it has an interval, the current CARF lies outside that too. Observed "
    "losses get an exact binomial interval. If they were replaced, their rate for each item-day gets an exact Poisson "
    "interval, and becomes a chance of loss, 1 − exp(−rate × days). An estimate tells nothing, and is set aside, if "
    f"its interval holds the current CARF and either is over {MAX_INTERVAL_POINTS} points wide, or spans more than a "
    f"factor of {MAX_INTERVAL_RATIO} and holds every firmer estimate too. The shortfall is what planning on the median "
    "of an item's other estimates would add to the replacements, summed over the flagged items that it would raise.",
    [
        "A flag says that sources disagree. It does not say which is right.",
        "Losses observed over another period are carried to this one at a constant loss rate.",
        "The judges' values hang on two anchors, so they are no independent check of the anchor items.",
        "The intervals differ in kind: an MTTL's low and high, a panel's sampling error, and chance in the losses.",
        BASE_IN_USE,
    ],
    [LINDSAY],
)

_SOURCE_NAMES: dict[EstimateSource, str] = {
    "mttl": "From the MTTL",
    "judges": "Judges",
    "battle": "Battle",
    "observed": "Observed",
}
_MAX_NAMES_IN_THE_HEADLINE = 3
"""So that it stays one line."""
_WHOLE_SUM = Style(decimals=0, in_briefing=MONEY)
_MAX_ITEMS_DRAWN = 8
"""More would crowd the estimates within each item's bar."""
_SOURCE_SPACING, _CURRENT_BAR_WIDTH = 0.18, 0.78
"""So that the points of all four sources lie within the bar of the current CARF."""


def present(inputs: CrossCheckInputs, result: CrossCheckResult) -> Report:
    """The current CARFs beside their estimates, and what the gaps mean in items and in cost."""
    displays = {
        "checked": Display(prominent=True),
        "flagged": Display(label="Flagged", prominent=True),
        "shortfall": Display(
            COUNT, label=f"Shortfall in {counted(inputs.days, 'day')}", prominent=result.shortfall > 0
        ),
        "shortfall_cost": Display(MONEY, prominent=True),
    }
    return Report(
        kind="cross-check",
        headline=_headline(inputs, result),
        values=values_of(result, displays, inputs.measures),
        tables=[_items_table(inputs, result), _estimates_table(inputs, result)],
        figures=[_estimates_figure(inputs, result.checks), *_gap_figures(inputs, result)],
        warnings=list(_warnings(result)),
        method=METHOD,
        decision=_decision(result),
    )


def _decision(result: CrossCheckResult) -> Decision | None:
    factors = "CARF" if result.flagged == 1 else "CARFs"
    action = f"Review the current {factors} of {_few_names(result.flagged_checks)}"
    return Decision(action, is_a_first_step=True) if result.flagged else None


def _headline(inputs: CrossCheckInputs, result: CrossCheckResult) -> str:
    with_a_carf = [check for check in result.checks if check.row.current_carf is not None]
    if not result.checked:
        if any(check.estimates for check in with_a_carf):
            return "No current CARF could be checked: the estimates are too loose to bear one out or to contradict it."
        return "There is nothing to check yet: give the current CARF of an item that has an estimate."
    verdict = _flags_in_words(inputs, result) if result.flagged else _no_flags_in_words(with_a_carf, result.checked)
    if not result.contradicted_checks:
        return verdict
    return f"{verdict} Estimates conflict for {_few_names(result.contradicted_checks, most=2)}."


def _flags_in_words(inputs: CrossCheckInputs, result: CrossCheckResult) -> str:
    verb = "disagrees" if result.flagged == 1 else "disagree"
    share = f"{result.flagged:,} of {counted(result.checked, 'current CARF')}"
    flags = f"{share} {verb} with an independent estimate: {_few_names(result.flagged_checks)}."
    if not result.shortfall:
        return flags
    shortfall = f"{flags} The shortfall is {number(result.shortfall, 2)} items"
    if not result.shortfall_cost:
        return f"{shortfall}."
    at_least = "at least " if _left_out(result) else ""
    return f"{shortfall}, costing {at_least}{inputs.measures.money(result.shortfall_cost)}."


def _no_flags_in_words(with_a_carf: Sequence[ItemCheck], checked: int) -> str:
    unchecked = len(with_a_carf) - checked
    extent = f"{checked:,} checked" + (f", {unchecked:,} could not be" if unchecked else "")
    if unsettled := [check for check in with_a_carf if check.is_unsettled]:
        return (
            f"No current CARF is shown to be wrong ({extent}), but the estimates for {_few_names(unsettled)} are far "
            "off and too loose to settle it."
        )
    return f"No current CARF disagrees with its independent estimates ({extent})."


def _few_names(checks: Sequence[ItemCheck], most: int = _MAX_NAMES_IN_THE_HEADLINE) -> str:
    return listed((brief(check.row.item) for check in checks), most=most)


def _left_out(result: CrossCheckResult) -> list[str]:
    """The flagged items that the shortfall, or its cost, cannot take in."""
    rows = (check.row for check in result.flagged_checks)
    return [row.item for row in rows if row.quantity is None or row.unit_cost is None]


def _warnings(result: CrossCheckResult) -> Iterator[str]:
    set_aside = [_with_interval(check, source) for check in result.checks for source in check.set_aside]
    if set_aside:
        names = listed(set_aside, most=MAX_NAMES_IN_A_WARNING)
        yield Aside(f"Set aside, with an interval too wide to tell anything: {names}.")
    if result.contradicted_checks:
        names = _few_names(result.contradicted_checks, MAX_NAMES_IN_A_WARNING)
        yield f"The estimates cannot all be right, so their median is a poor guide, for {names}."
    unchecked = [check.row.item for check in result.checks if not check.is_checked]
    if unchecked:
        names = listed(unchecked, most=MAX_NAMES_IN_A_WARNING)
        yield f"Not checked, for want of a current CARF or of any estimate that tells something: {names}."
    if left_out := _left_out(result):
        names = listed(left_out, most=MAX_NAMES_IN_A_WARNING)
        yield f"The shortfall or its cost leaves out {names}, with no quantity or no unit cost."


def _with_interval(check: ItemCheck, source: EstimateSource) -> str:
    estimate = check.estimates[source]
    interval = f"{percent(estimate.least / 100, 2)} to {percent(estimate.greatest / 100, 2)}"
    return f"{check.row.item} ({_SOURCE_NAMES[source]}, {interval})"


def _items_table(inputs: CrossCheckInputs, result: CrossCheckResult) -> Table:
    checks, unit = result.checks, carf_unit(inputs.days)
    by_source = []
    for source, name in _SOURCE_NAMES.items():
        carfs = [check.estimates[source].carf if source in check.estimates else None for check in checks]
        by_source.append(Column(f"{source}_carf", name, carfs, unit))
    return Table(
        "items",
        "CARFs side by side",
        [
            Column("item", "Item", [check.row.item for check in checks]),
            Column("current_carf", "Current", [check.row.current_carf for check in checks], unit, AS_GIVEN),
            *by_source,
            Column("flag", "Flag", [FLAGS[discrepancy] for discrepancy in result.discrepancies]),
        ],
    )


def _estimates_table(inputs: CrossCheckInputs, result: CrossCheckResult) -> Table:
    rows = [(check, source) for check in result.checks for source in check.estimates]
    estimates = [check.estimates[source] for check, source in rows]
    consequences, currency = result.consequences, inputs.measures.currency
    return Table(
        "estimates",
        "What each would mean",
        [
            Column("item", "Item", [check.row.item for check, _ in rows]),
            Column("source", "Source", [_SOURCE_NAMES[source] for _, source in rows]),
            Column("carf_percent", "CARF", [each.carf for each in estimates], carf_unit(inputs.days)),
            Column("low", "Low", [each.low for each in estimates], "%"),
            Column("high", "High", [each.high for each in estimates], "%"),
            Column("replacements", "Items lost", [each.replacements for each in consequences]),
            Column("cost", "Cost", [each.cost for each in consequences], currency, _WHOLE_SUM),
            Column("more_items", "Items above current", [each.more_items for each in consequences]),
            Column("more_cost", "Cost above current", [each.more_cost for each in consequences], currency, _WHOLE_SUM),
            Column("disagrees", "Disagrees", [source in check.disagreeing for check, source in rows]),
            Column("set_aside", "Set aside", [source not in check.counted for check, source in rows]),
        ],
    )


def _estimates_figure(inputs: CrossCheckInputs, checks: Sequence[ItemCheck]) -> Figure:
    estimated = [check for check in checks if check.estimates]
    shown = sorted(estimated, key=_flagged_then_highest)[:_MAX_ITEMS_DRAWN]
    marks: list[Mark] = []
    current = np.array([check.row.current_carf for check in shown], dtype=float)
    if np.isfinite(current).any():
        marks.append(Bars("Current CARF", np.arange(len(shown)), current, _CURRENT_BAR_WIDTH, colour=None, pattern=1))
    sources = [source for source in _SOURCE_NAMES if any(source in check.estimates for check in shown)]
    middle = (len(sources) - 1) / 2
    for index, source in enumerate(sources):
        marks.extend(_source_marks(shown, source, offset=_SOURCE_SPACING * (index - middle)))
    cut = f" {len(shown)} of {len(estimated):,} items are shown." if len(shown) < len(estimated) else ""
    names = [f"{check.row.item} (flagged)" if check.disagreeing else check.row.item for check in shown]
    return Figure(
        "estimates",
        "Estimates",
        f"Each current CARF beside its independent estimates, with flagged items first.{cut}",
        carf_axis(inputs.days),
        Axis("", categories=names),
        marks,
    )


def _flagged_then_highest(check: ItemCheck) -> tuple[bool, float]:
    return not check.disagreeing, -check.median if check.counted else np.inf


def _source_marks(shown: Sequence[ItemCheck], source: EstimateSource, offset: float) -> Iterator[Mark]:
    """One source's estimates as points, with whiskers if any has an interval."""
    rows = [row for row, check in enumerate(shown) if source in check.estimates]
    estimates = [shown[row].estimates[source] for row in rows]
    positions = [row + offset for row in rows]
    colour = list(_SOURCE_NAMES).index(source)
    if any(each.low is not None or each.high is not None for each in estimates):
        low, high = [each.least for each in estimates], [each.greatest for each in estimates]
        yield Intervals("", positions, low, high, colour=colour)
    yield Points(_SOURCE_NAMES[source], [each.carf for each in estimates], positions, colour=colour)


def _gap_figures(inputs: CrossCheckInputs, result: CrossCheckResult) -> Iterator[Figure]:
    """The widest gaps in items, and in cost, where any is known."""
    period = counted(inputs.days, "day")
    shown = _widest(result.replacement_gaps)
    if len(shown):
        gap = float(result.replacement_gaps.gap[shown[0]])
        verdict = f"loses {number(abs(gap))} items {'more' if gap > 0 else 'fewer'}"
        axis = Axis(f"Replacements in {period}", include=(0,))
        yield _gap_figure(inputs, "items", "In items", verdict, axis, result.replacement_gaps, shown)
    shown = _widest(result.cost_gaps)
    if len(shown):
        gap = float(result.cost_gaps.gap[shown[0]])
        verdict = f"costs {inputs.measures.money(abs(gap))} {'more' if gap > 0 else 'less'}"
        axis = Axis(f"Cost in {period}", inputs.measures.currency, include=(0,))
        yield _gap_figure(inputs, "cost", "In cost", verdict, axis, result.cost_gaps, shown)


def _widest(gaps: PlanningGaps) -> IntArray:
    """The rows with the widest gaps either way, widest first."""
    known = np.flatnonzero(np.isfinite(gaps.gap))
    return known[np.argsort(-np.abs(gaps.gap[known]), kind="stable")][:_MAX_ITEMS_DRAWN]


def _gap_figure(
    inputs: CrossCheckInputs, key: str, title: str, verdict: str, axis: Axis, gaps: PlanningGaps, shown: IntArray
) -> Figure:
    names = [inputs.items[row].item for row in shown]
    positions, width = np.arange(len(shown)), PAIRED_BAR_WIDTH
    return Figure(
        key,
        title,
        f"The widest gap is for {names[0]}: the median estimate {verdict}.",
        axis,
        Axis("", categories=names),
        [
            Bars("At the median estimate", positions - width / 2, gaps.at_median[shown], width),
            Bars("At the current CARF", positions + width / 2, gaps.at_current[shown], width, colour=1),
        ],
    )
