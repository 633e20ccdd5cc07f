"""The `equipment-list` analysis: every item's CARF, replacements and cost, checked against its current CARF."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import get_args

import numpy as np

from engine.carf import cautions, presets
from engine.carf.common import BASE_IN_USE, LINDSAY, SONG, carf_unit, carf_value
from engine.carf.equipment_inputs import EquipmentListInputs
from engine.core.analysis import Analysis
from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.figure import Axis, Bars, Figure, Line, Points
from engine.core.progress import Progress
from engine.core.report import Method, Report
from engine.core.table import AS_GIVEN, MONEY, Column, Table, Value
from engine.core.wording import amount, counted, given, listed, number
from engine.lifetimes.laws import LifeLaw, cumulative_hazard, mttl_for_loss

MOST_BARS = 10
MOST_POINTS = 1000

METHOD = Method(
    "Each item's CARF is 100 times the chance, under its law and MTTL, that it is lost within the period. "
    "Replacements are the quantity times that chance. A current CARF is flagged when it is further from the "
    "computed one, over its own period, than the chosen factor. Where multiplying it by 100, or by the days "
    "of its period, would bring the two together, the flag says so: those are the slips that Lindsay found.",
    [
        "Every item is exposed for the whole period, and replacements are not.",
        "A flag says that two estimates disagree. It does not say which is right.",
        "An Army WARF converts to a CARF only if its base, the authorized strength in theatre, is the amount in use.",
        BASE_IN_USE,
    ],
    [LINDSAY, SONG],
)


@dataclass(frozen=True, eq=False)
class Assessment:
    """One entry for each item, with NaN where a figure does not exist."""

    names: list[str]
    quantity: IntArray
    carf: FloatArray
    replacements: FloatArray
    cost: FloatArray
    current: FloatArray
    estimate: FloatArray
    """The computed CARF over the period of the current one."""
    implied_mttl: FloatArray
    flags: list[str]

    @cached_property
    def flagged(self) -> BoolArray:
        return np.array([bool(flag) for flag in self.flags])


def assess(inputs: EquipmentListInputs) -> Assessment:
    rows = inputs.items
    figures = attrgetter("quantity", "mttl", "shape", "current_carf", "warf", "current_base", "unit_cost")
    quantity, mttl, shape, stated, warf, base, unit_cost = np.array(list(map(figures, rows)), dtype=float).T
    laws = np.array([row.law for row in rows])
    current = np.where(np.isnan(stated), inputs.current_days * warf, stated)
    carf, estimate, implied = np.full((3, len(rows)), np.nan)
    for law in get_args(LifeLaw):
        here = laws == law
        for result, days in ((carf, inputs.days), (estimate, inputs.current_days)):
            result[here] = -100 * np.expm1(-cumulative_hazard(law, days, mttl[here], shape[here]))
        here &= (current > 0) & (current < 100)
        implied[here] = mttl_for_loss(law, inputs.current_days, current[here] / 100, shape[here])

    flags = cautions.flags(current, estimate, inputs.current_days, inputs.tolerance)
    for row in np.flatnonzero(np.abs(base - quantity) > 0):
        flags[row] = "; ".join(filter(None, (flags[row], cautions.OTHER_BASE)))
    replacements = quantity * carf / 100
    names, cost = [row.item for row in rows], replacements * unit_cost
    return Assessment(names, quantity.astype(np.int64), carf, replacements, cost, current, estimate, implied, flags)


def compute(inputs: EquipmentListInputs, progress: Progress) -> Report:
    found = assess(inputs)
    progress.check()
    in_use, replacements = int(found.quantity.sum()), float(found.replacements.sum())
    cost = float(np.nansum(found.cost)) if np.isfinite(found.cost).any() else None
    flagged, checked = int(found.flagged.sum()), int(np.isfinite(found.current).sum())
    costing = "" if cost is None else f", at a cost of {amount(cost)}"
    verdict = f" {flagged:,} of {counted(checked, 'current CARF')} flagged." if checked else ""
    return Report(
        kind="equipment-list",
        headline=f"Expect to replace {number(replacements, 2)} of {counted(in_use, 'item')} in "
        f"{counted(inputs.days, 'day')}{costing}.{verdict}",
        values=[
            Value("total_quantity", "In use", in_use, "items"),
            Value("total_replacements", "Replacements", replacements, "items", prominent=True),
            Value("total_cost", "Cost", cost, style=MONEY, prominent=cost is not None),
            carf_value(
                "carf_percent",
                "Overall CARF",
                100 * replacements / in_use if in_use else None,
                inputs.days,
                prominent=True,
            ),
            Value("flagged", "Flagged", flagged, prominent=checked > 0),
        ],
        tables=[_items_table(inputs, found)],
        figures=list(_figures(inputs, found)),
        warnings=list(_warnings(inputs, found)),
        method=METHOD,
    )


def _items_table(inputs: EquipmentListInputs, found: Assessment) -> Table:
    return Table(
        "items",
        "Items",
        [
            Column("item", "Item", found.names),
            Column("quantity", "In use", found.quantity),
            Column("carf_percent", "CARF", found.carf, carf_unit(inputs.days)),
            Column("replacements", "Replacements", found.replacements),
            Column("cost", "Cost", found.cost),
            Column("current_carf", "Current CARF", found.current, carf_unit(inputs.current_days), AS_GIVEN),
            Column("implied_mttl", "Its MTTL", found.implied_mttl, "days"),
            Column("flag", "Flag", found.flags),
        ],
    )


def _figures(inputs: EquipmentListInputs, found: Assessment) -> Iterator[Figure]:
    yield _carf_figure(inputs, found)
    yield _ranked_figure(found, "replacements", "Replacements", found.replacements, inputs.days)
    if np.isfinite(found.cost).any():
        yield _ranked_figure(found, "cost", "Cost", found.cost, inputs.days)
    if ((found.current > 0) & (found.estimate > 0)).any():
        yield _agreement_figure(inputs, found)


def _largest(values: FloatArray, most: int = MOST_BARS) -> IntArray:
    order = np.argsort(-values, kind="stable")[:most]
    return order[np.isfinite(values[order])]


def _cut_note(found: Assessment, shown: IntArray) -> str:
    return f" The top {len(shown)} of {len(found.names):,} are shown." if len(shown) < len(found.names) else ""


def _carf_figure(inputs: EquipmentListInputs, found: Assessment) -> Figure:
    shown = _largest(found.carf)
    rows, unit = np.arange(len(shown)), carf_unit(inputs.days)
    marks = [Bars("From the MTTL", rows, found.carf[shown], 0.6)]
    if inputs.days == inputs.current_days and np.isfinite(found.current[shown]).any():
        marks = [
            Bars("From the MTTL", rows - 0.19, found.carf[shown], 0.38),
            Bars("Current", rows + 0.19, found.current[shown], 0.38, colour=1),
        ]
    return Figure(
        "carf",
        "CARF by item",
        f"The highest CARF is {number(found.carf[shown[0]])}{unit}, for {found.names[shown[0]]}."
        + _cut_note(found, shown),
        Axis("CARF", unit, include=(0,)),
        Axis("", categories=[found.names[row] for row in shown]),
        marks,
    )


def _ranked_figure(found: Assessment, key: str, title: str, values: FloatArray, days: float) -> Figure:
    shown = _largest(values)
    return Figure(
        key,
        title,
        f"{title} for {found.names[shown[0]]}: {amount(values[shown[0]])}, the largest part of a total of "
        f"{amount(float(np.nansum(values)))}.{_cut_note(found, shown)}",
        Axis(f"{title} in {counted(days, 'day')}", include=(0,)),
        Axis("", categories=[found.names[row] for row in shown]),
        [Bars("", np.arange(len(shown)), values[shown], 0.6)],
    )


def _agreement_figure(inputs: EquipmentListInputs, found: Assessment) -> Figure:
    usable = np.flatnonzero((found.current > 0) & (found.estimate > 0))
    shown = usable[:: -(-len(usable) // MOST_POINTS)]
    flagged, unit = found.flagged, carf_unit(inputs.current_days)
    ends = [float(found.estimate[shown].min()) / 1.5, float(found.estimate[shown].max()) * 1.5]
    points = [
        Points(name, found.estimate[rows], found.current[rows], [found.names[r] for r in rows], colour=colour)
        for colour, (name, rows) in enumerate((("Agrees", shown[~flagged[shown]]), ("Flagged", shown[flagged[shown]])))
    ]
    sample = f" An even sample of {len(shown):,} is shown." if len(shown) < len(usable) else ""
    return Figure(
        "agreement",
        "Current or computed",
        f"{int((~flagged[usable]).sum()):,} of {len(usable):,} current CARFs agree with the computed ones "
        f"within a factor of {given(inputs.tolerance)}.{sample}",
        Axis("CARF from the MTTL", unit, log=True),
        Axis("Current CARF", unit, log=True),
        [Line("Equal", ends, ends, colour=None, pattern=1, detail=True), *points],
    )


def _warnings(inputs: EquipmentListInputs, found: Assessment) -> Iterator[str]:
    explanations = {
        cautions.PROPORTION: "the current CARF looks like a proportion in a percent column, which understates "
        "losses 100 times.",
        cautions.DAILY: "the current CARF looks like an Army WARF, which is a percentage a day. If the base is "
        f"the same, the CARF is {given(inputs.current_days)} times as large.",
        cautions.OTHER_BASE: "the current CARF was worked out on another amount than the one in use.",
    }
    for caution, explanation in explanations.items():
        if names := [name for name, flag in zip(found.names, found.flags, strict=True) if caution in flag]:
            yield f"{listed(names, most=4)}: {explanation}"
    if 0 < (unpriced := int(np.isnan(found.cost).sum())) < len(found.names):
        yield f"The total cost leaves out {counted(unpriced, 'row')} with no unit cost."
    if repeated := [name for name, count in Counter(found.names).items() if count > 1]:
        yield f"Listed more than once, and counted each time: {listed(repeated, most=4)}."
    if idle := [row.item for row in inputs.items if row.law == "exponential" and row.shape not in (None, 1)]:
        yield f"{listed(idle, most=4)}: the shape is not used, because the law is exponential."


ANALYSIS = Analysis(EquipmentListInputs, compute, presets.EQUIPMENT, main_table="items")
