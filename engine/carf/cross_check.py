"""The `cross-check` analysis: each current CARF beside independent estimates of it, as Lindsay proposed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.carf import cautions, presets
from engine.carf.common import BASE_IN_USE, LINDSAY, carf_unit
from engine.carf.cross_check_inputs import CheckedItem, CrossCheckInputs
from engine.carf.estimates import SOURCES, Estimate, estimates_of
from engine.core.analysis import Analysis
from engine.core.errors import FieldError
from engine.core.figure import Axis, Bars, Figure, Intervals, Mark, Points
from engine.core.progress import Progress
from engine.core.report import Method, Report
from engine.core.table import AS_GIVEN, MONEY, WHOLE, Column, Table, Value
from engine.core.wording import counted, listed, number

MAX_IN_A_FIGURE = 8
_CONFLICT = "estimates lie on both sides"

METHOD = Method(
    "Each estimate is put as a CARF for the same period. It disagrees with the current CARF when the two differ by "
    "more than the chosen factor and, where it has an interval, the current CARF lies outside that too. Observed "
    "losses get an exact binomial interval. The shortfall is what planning on an item's median estimate would add to "
    "the replacements, summed over the flagged items that it would raise.",
    [
        "A flag says that sources disagree. It does not say which is right.",
        "Losses observed over another period are carried to this one at a constant loss rate.",
        "The judges' values hang on two anchors, so they are no independent check of the anchor items.",
        "The intervals differ in kind: an MTTL's low and high, a panel's sampling error, and chance in the losses.",
        BASE_IN_USE,
    ],
    [LINDSAY],
)


@dataclass(frozen=True, eq=False)
class Check:
    row: CheckedItem
    estimates: dict[str, Estimate]
    disagreeing: list[Estimate]

    @property
    def median(self) -> float:
        return float(np.median([each.carf for each in self.estimates.values()])) if self.estimates else np.nan

    def items_at(self, carf: float | None) -> float:
        return np.nan if carf is None or self.row.quantity is None else self.row.quantity * carf / 100

    def more_items_at(self, carf: float) -> float:
        return self.items_at(carf) - self.items_at(self.row.current_carf)

    def cost_of(self, items: float) -> float:
        return np.nan if self.row.unit_cost is None else items * self.row.unit_cost


def compute(inputs: CrossCheckInputs, progress: Progress) -> Report:
    checks = []
    for row in inputs.items:
        progress.check()
        found = list(estimates_of(row, inputs.days, inputs.confidence))
        disagreeing = [each for each in found if each.disagrees_with(row.current_carf, inputs.tolerance)]
        checks.append(Check(row, {each.source: each for each in found}, disagreeing))
    if not any(check.estimates for check in checks):
        raise FieldError(
            ("items",), "must hold an estimate: an MTTL, the judges' or a battle's CARF, or observed losses"
        )

    checked = sum(bool(check.estimates) and check.row.current_carf is not None for check in checks)
    flagged = [check for check in checks if check.disagreeing]
    short = [(check, more) for check in flagged if (more := check.more_items_at(check.median)) > 0]
    shortfall = sum((more for _, more in short), 0.0)
    costs = [check.cost_of(more) for check, more in short]
    cost = float(np.nansum(costs)) if np.isfinite(costs).any() else None
    return Report(
        kind="cross-check",
        headline=_headline(checked, flagged),
        values=[
            Value("checked", "Current CARFs checked", checked, prominent=True),
            Value("flagged", "Flagged", len(flagged), prominent=True),
            Value(
                "shortfall", f"Shortfall in {counted(inputs.days, 'day')}", shortfall, "items", prominent=bool(short)
            ),
            Value(
                "shortfall_cost",
                "Cost of the shortfall",
                cost,
                inputs.measures.currency,
                MONEY,
                prominent=cost is not None,
            ),
        ],
        tables=[_items_table(inputs, checks), _estimates_table(inputs, checks)],
        figures=[_estimates_figure(inputs, checks), *_consequence_figures(inputs, checks)],
        warnings=list(_warnings(checks)),
        method=METHOD,
    )


def _headline(checked: int, flagged: Sequence[Check]) -> str:
    if not checked:
        return "There is nothing to check yet: give the current CARF of an item that has an estimate."
    if not flagged:
        return f"No current CARF disagrees with its independent estimates ({checked:,} checked)."
    names = listed((check.row.item for check in flagged), most=3)
    verb = "disagrees" if len(flagged) == 1 else "disagree"
    return f"{len(flagged):,} of {counted(checked, 'current CARF')} {verb} with an independent estimate: {names}."


def _flag(check: Check, inputs: CrossCheckInputs) -> str:
    current = check.row.current_carf
    if current is None or not check.disagreeing:
        return cautions.AGREES
    if len({each.carf > current for each in check.disagreeing}) > 1:
        return _CONFLICT
    against = np.median([each.carf for each in check.disagreeing])
    return cautions.flags(np.array([current]), np.array([against]), inputs.days, inputs.tolerance)[0]


def _items_table(inputs: CrossCheckInputs, checks: Sequence[Check]) -> Table:
    unit = carf_unit(inputs.days)
    by_source = [
        Column(
            f"{source}_carf", name, [c.estimates[source].carf if source in c.estimates else None for c in checks], unit
        )
        for source, name in SOURCES.items()
    ]
    return Table(
        "items",
        "CARFs side by side",
        [
            Column("item", "Item", [check.row.item for check in checks]),
            Column("current_carf", "Current", [check.row.current_carf for check in checks], unit, AS_GIVEN),
            *by_source,
            Column("flag", "Flag", [_flag(check, inputs) for check in checks]),
        ],
    )


def _estimates_table(inputs: CrossCheckInputs, checks: Sequence[Check]) -> Table:
    rows = [(check, each) for check in checks for each in check.estimates.values()]
    currency = inputs.measures.currency
    return Table(
        "estimates",
        "What each would mean",
        [
            Column("item", "Item", [check.row.item for check, _ in rows]),
            Column("source", "Source", [SOURCES[each.source] for _, each in rows]),
            Column("carf_percent", "CARF", [each.carf for _, each in rows], carf_unit(inputs.days)),
            Column("low", "Low", [each.low for _, each in rows], "%"),
            Column("high", "High", [each.high for _, each in rows], "%"),
            Column("replacements", "Items lost", [check.items_at(each.carf) for check, each in rows]),
            Column("cost", "Cost", [c.cost_of(c.items_at(each.carf)) for c, each in rows], currency, WHOLE),
            Column("more_items", "Items above current", [check.more_items_at(each.carf) for check, each in rows]),
            Column(
                "more_cost",
                "Cost above current",
                [c.cost_of(c.more_items_at(e.carf)) for c, e in rows],
                currency,
                WHOLE,
            ),
            Column("disagrees", "Disagrees", [each in check.disagreeing for check, each in rows]),
        ],
    )


def _estimates_figure(inputs: CrossCheckInputs, checks: Sequence[Check]) -> Figure:
    estimated = [check for check in checks if check.estimates]
    shown = sorted(estimated, key=lambda check: (not check.disagreeing, -check.median))[:MAX_IN_A_FIGURE]
    rows = np.arange(len(shown))
    marks: list[Mark] = []
    if any(check.row.current_carf is not None for check in shown):
        current = np.array([check.row.current_carf for check in shown], dtype=float)
        marks.append(Bars("Current CARF", rows, current, 0.78, colour=None, pattern=1))
    sources = [source for source in SOURCES if any(source in check.estimates for check in shown)]
    for place, source in enumerate(sources):
        found = [(row, check.estimates[source]) for row, check in enumerate(shown) if source in check.estimates]
        at = [row + 0.18 * (place - (len(sources) - 1) / 2) for row, _ in found]
        carfs, colour = [each.carf for _, each in found], list(SOURCES).index(source)
        if any((each.low, each.high) != (None, None) for _, each in found):
            low = [each.carf if each.low is None else each.low for _, each in found]
            high = [each.carf if each.high is None else each.high for _, each in found]
            marks.append(Intervals("", at, low, high, colour=colour))
        marks.append(Points(SOURCES[source], carfs, at, colour=colour))
    cut = f" {len(shown)} of {len(estimated):,} items are shown." if len(shown) < len(estimated) else ""
    return Figure(
        "estimates",
        "Estimates",
        f"Each current CARF beside its independent estimates, with flagged items first.{cut}",
        Axis("CARF", carf_unit(inputs.days), include=(0,)),
        Axis("", categories=[check.row.item + (" (flagged)" if check.disagreeing else "") for check in shown]),
        marks,
    )


def _consequence_figures(inputs: CrossCheckInputs, checks: Sequence[Check]) -> Iterator[Figure]:
    now = np.array([check.items_at(check.row.current_carf) for check in checks])
    then = np.array([check.items_at(check.median) for check in checks])
    price = np.array([check.cost_of(1.0) for check in checks])
    for key, title, label, scale in (("items", "In items", "Replacements", 1.0), ("cost", "In cost", "Cost", price)):
        gap = scale * (then - now)
        known = np.flatnonzero(np.isfinite(gap))
        if len(shown := known[np.argsort(-np.abs(gap[known]), kind="stable")][:MAX_IN_A_FIGURE]):
            rows, top = np.arange(len(shown)), float(gap[shown[0]])
            size = f"{number(abs(top))} items" if key == "items" else inputs.measures.money(abs(top))
            unit = "" if key == "items" else inputs.measures.currency
            verb = "loses" if key == "items" else "costs"
            yield Figure(
                key,
                title,
                f"The widest gap is for {checks[shown[0]].row.item}: the median estimate {verb} {size} "
                f"{'more' if top > 0 else 'fewer' if key == 'items' else 'less'}.",
                Axis(f"{label} in {counted(inputs.days, 'day')}", unit, include=(0,)),
                Axis("", categories=[checks[row].row.item for row in shown]),
                [
                    Bars("At the median estimate", rows - 0.19, (scale * then)[shown], 0.38),
                    Bars("At the current CARF", rows + 0.19, (scale * now)[shown], 0.38, colour=1),
                ],
            )


def _warnings(checks: Sequence[Check]) -> Iterator[str]:
    if names := [check.row.item for check in checks if not check.estimates or check.row.current_carf is None]:
        yield f"Not checked, for want of a current CARF or of any estimate: {listed(names, most=4)}."
    if names := [c.row.item for c in checks if c.disagreeing and None in (c.row.quantity, c.row.unit_cost)]:
        yield f"The shortfall or its cost leaves out {listed(names, most=4)}, with no quantity or no unit cost."


ANALYSIS = Analysis.in_one_step(CrossCheckInputs, compute, presets.CROSS_CHECK, main_table="items")
