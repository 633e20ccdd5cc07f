"""The `equipment-list` analysis: every item's CARF, replacements and cost, checked against its current CARF."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from engine.carf import cautions, presets
from engine.carf.common import BASE_IN_USE, LINDSAY, SONG, carf_unit, carf_value
from engine.carf.equipment_inputs import EquipmentListInputs
from engine.carf.equipment_losses import Assessment, assess
from engine.carf.models.drawdown import CARF_DAYS
from engine.carf.reserve_offer import (
    AT_STRENGTH,
    at_strength_in_words,
    at_strength_value,
    differ,
    fits_a_reserve,
    reserve_offer,
)
from engine.core.analysis import Analysis
from engine.core.arrays import FloatArray, IntArray
from engine.core.figure import Axis, Bars, Figure, Line, Points
from engine.core.numerals import significant
from engine.core.progress import Progress
from engine.core.report import FollowUp, Method, Report
from engine.core.table import AS_GIVEN, MONEY, Column, Table, Value
from engine.core.wording import amount, counted, given, in_unit, listed, number

MAX_BARS = 10
MAX_POINTS = 1000

METHOD = Method(
    "Each item's CARF is 100 times the chance, under its law and MTTL, that it is lost within the period. "
    "Replacements are the quantity times that chance. A current CARF is flagged when it is further from the "
    "computed one, over its own period, than the chosen factor. Where multiplying it by 100, or by the days "
    "of its period, would bring the two together, the flag says so: those are the slips that Lindsay found. "
    "A row with a CARF and no MTTL loses that share of its items in the CARF's own period, carried to any other at a "
    f"constant risk, and takes that share in every such period to stay at strength. {AT_STRENGTH}",
    [
        "Every item is exposed for the whole period, and replacements are not, except to stay at strength.",
        "A flag says that two estimates disagree. It does not say which is right.",
        "An Army WARF converts to a CARF only if its base, the authorized strength in theatre, is the amount in use.",
        BASE_IN_USE,
    ],
    [LINDSAY, SONG],
)


def compute(inputs: EquipmentListInputs, progress: Progress) -> Report:
    found = assess(inputs, progress)
    progress.check()
    in_use, replacements = int(found.quantity.sum()), float(found.replacements.sum())
    cost = float(np.nansum(found.cost)) if np.isfinite(found.cost).any() else None
    flagged, checked = (
        int(found.flagged.sum()),
        int((np.isfinite(found.current) & (found.has_mttl | found.flagged)).sum()),
    )
    at_strength, currency = float(found.at_strength.sum()), inputs.measures.currency
    costing = "" if cost is None else f", at a cost of {inputs.measures.money(cost)}"
    verdict = f" {flagged:,} of {counted(checked, 'current CARF')} flagged." if checked else ""
    return Report(
        kind="equipment-list",
        headline=f"Expect to replace {number(replacements, 2)} of {counted(in_use, 'item')} in "
        f"{counted(inputs.days, 'day')}{costing}.{at_strength_in_words(replacements, at_strength)}{verdict}",
        values=[
            Value("total_quantity", "In use", in_use, "items"),
            Value("total_replacements", "Replacements", replacements, "items", prominent=True),
            at_strength_value(replacements, at_strength, "items"),
            Value("total_cost", "Cost", cost, currency, MONEY, prominent=cost is not None),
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
        follow_ups=list(_follow_ups(inputs, found)) if differ(replacements, at_strength) else [],
    )


def _follow_ups(inputs: EquipmentListInputs, found: Assessment) -> Iterator[FollowUp]:
    """Each item goes with the CARF that gives its own losses at strength."""
    carfs = 100 * found.turnover * CARF_DAYS / inputs.days
    if fits_a_reserve(inputs.days, len(carfs), float(carfs.max())):
        rows = (
            {"item": row.item, "code": row.code, "quantity": row.quantity, "unit_cost": row.unit_cost}
            | {"carf_percent": significant(carf)}
            for row, carf in zip(inputs.items, carfs.tolist(), strict=True)
        )
        items = [{field: cell for field, cell in row.items() if cell is not None} for row in rows]
        yield reserve_offer({"days": math.ceil(inputs.days), "items": items})


def _items_table(inputs: EquipmentListInputs, found: Assessment) -> Table:
    codes = [row.code for row in inputs.items]
    return Table(
        "items",
        "Items",
        [
            Column("item", "Item", found.names),
            *([Column("code", "Code", codes)] if any(codes) else []),
            Column("quantity", "In use", found.quantity),
            Column("carf_percent", "CARF", found.carf, carf_unit(inputs.days)),
            Column("replacements", "Replacements", found.replacements),
            Column("cost", "Cost", found.cost, inputs.measures.currency),
            Column("current_carf", "Current CARF", found.current, carf_unit(inputs.current_days), AS_GIVEN),
            Column("implied_mttl", "Its MTTL", found.implied_mttl, "days"),
            Column("flag", "Flag", found.flags),
            Column("replacements_at_strength", "To stay at strength", found.at_strength),
        ],
        absent=() if any(codes) else ("code",),
    )


def _figures(inputs: EquipmentListInputs, found: Assessment) -> Iterator[Figure]:
    yield _carf_figure(inputs, found)
    yield _ranked_figure(found, "replacements", "Replacements", found.replacements, inputs.days)
    if np.isfinite(found.cost).any():
        yield _ranked_figure(found, "cost", "Cost", found.cost, inputs.days, inputs.measures.currency)
    if ((found.current > 0) & (found.estimate > 0)).any():
        yield _agreement_figure(inputs, found)


def _largest(values: FloatArray, most: int = MAX_BARS) -> IntArray:
    order = np.argsort(-values, kind="stable")[:most]
    return order[np.isfinite(values[order])]


def _cut_note(found: Assessment, shown: IntArray) -> str:
    return f" The top {len(shown)} of {len(found.names):,} are shown." if len(shown) < len(found.names) else ""


def _carf_figure(inputs: EquipmentListInputs, found: Assessment) -> Figure:
    shown = _largest(found.carf)
    rows, unit = np.arange(len(shown)), carf_unit(inputs.days)
    has_mttl = found.has_mttl[shown]
    marks = [Bars("From the MTTL" if has_mttl.all() else "", rows, found.carf[shown], 0.6)]
    if inputs.days == inputs.current_days and np.isfinite(found.current[shown]).any() and has_mttl.any():
        marks = [
            Bars("From the MTTL", rows - 0.19, np.where(has_mttl, found.carf[shown], np.nan), 0.38),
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


def _ranked_figure(found: Assessment, key: str, title: str, values: FloatArray, days: float, unit: str = "") -> Figure:
    shown = _largest(values)
    largest, total = (in_unit(amount(float(each)), unit) for each in (values[shown[0]], np.nansum(values)))
    return Figure(
        key,
        title,
        f"{title} for {found.names[shown[0]]}: {largest}, the largest part of a total of "
        f"{total}.{_cut_note(found, shown)}",
        Axis(f"{title} in {counted(days, 'day')}", unit, include=(0,)),
        Axis("", categories=[found.names[row] for row in shown]),
        [Bars("", np.arange(len(shown)), values[shown], 0.6)],
    )


def _agreement_figure(inputs: EquipmentListInputs, found: Assessment) -> Figure:
    usable = np.flatnonzero((found.current > 0) & (found.estimate > 0))
    shown = usable[:: -(-len(usable) // MAX_POINTS)]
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
    published = found.current[~found.has_mttl]
    if (published > 0).any() and not (published > 1).any() and all(row.warf is None for row in inputs.items):
        yield cautions.ALL_SMALL
    if names := [found.names[row] for row in np.flatnonzero(~found.has_mttl & (found.current >= 100))]:
        yield f"{listed(names, most=4)}: a CARF of 100% or more counts the replacements that are lost too."
    if 0 < (unpriced := int(np.isnan(found.cost).sum())) < len(found.names):
        yield f"The total cost leaves out {counted(unpriced, 'row')} with no unit cost."
    uses = Counter((row.item, row.code) for row in inputs.items)
    if repeated := [name for (name, _), count in uses.items() if count > 1]:
        yield f"Listed more than once, and counted each time: {listed(repeated, most=4)}."
    if idle := [row.item for row in inputs.items if row.law == "exponential" and row.shape not in (None, 1)]:
        yield f"{listed(idle, most=4)}: the shape is not used, because the law is exponential."


ANALYSIS = Analysis.in_one_step(EquipmentListInputs, compute, presets.EQUIPMENT, main_table="items")
