"""The figures of an equipment list: the rows that weigh most, and how well the current CARFs agree."""

import math
from collections.abc import Iterator

import numpy as np

from engine.carf.equipment_list.inputs import EquipmentListInputs
from engine.carf.equipment_list.solve import EquipmentListResult
from engine.carf.wording import PAIRED_BAR_WIDTH, carf_axis, carf_unit
from engine.core.arrays import FloatArray, IntArray
from engine.core.figure import Axis, Bars, Figure, Line, Points
from engine.core.wording import amount, counted, given, in_unit, number

_MAX_BARS = 10
"""More would crowd their names."""
_MAX_POINTS = 1000
"""More would slow the drawing, and show nothing new."""
_BAR_WIDTH = 0.6
"""Of a bar that stands alone in its row."""
_DIAGONAL_OVERHANG = 1.5
"""The line of equality runs past the outermost points by this factor, so that it shows even beside a single one."""


def figures(inputs: EquipmentListInputs, result: EquipmentListResult, names: list[str]) -> Iterator[Figure]:
    """Every figure for which the list has something to draw."""
    yield _carf_figure(inputs, result, names)
    yield _ranked_figure(names, "replacements", "Replacements", result.replacements, inputs.days)
    if result.total_cost is not None:
        yield _ranked_figure(names, "cost", "Cost", result.costs, inputs.days, inputs.measures.currency)
    on_log_axes = np.flatnonzero((result.current_carfs > 0) & (result.estimates > 0))
    if len(on_log_axes):
        yield _agreement_figure(inputs, result, names, on_log_axes)


def _largest(values: FloatArray) -> IntArray:
    """The rows with the largest values, largest first."""
    order = np.argsort(-values, kind="stable")[:_MAX_BARS]
    return order[np.isfinite(values[order])]


def _cut_note(names: list[str], shown: IntArray) -> str:
    return f" The top {len(shown)} of {len(names):,} are shown." if len(shown) < len(names) else ""


def _carf_figure(inputs: EquipmentListInputs, result: EquipmentListResult, names: list[str]) -> Figure:
    shown = _largest(result.carfs)
    positions = np.arange(len(shown))
    carfs, current, has_mttl = result.carfs[shown], result.current_carfs[shown], result.laws.has_mttl[shown]
    can_compare = inputs.days == inputs.current_days and np.isfinite(current).any() and has_mttl.any()
    if can_compare:
        marks = [
            Bars("From the MTTL", positions - PAIRED_BAR_WIDTH / 2, result.estimates[shown], PAIRED_BAR_WIDTH),
            Bars("Current", positions + PAIRED_BAR_WIDTH / 2, current, PAIRED_BAR_WIDTH, colour=1),
        ]
    else:
        marks = [Bars("From the MTTL" if has_mttl.all() else "", positions, carfs, _BAR_WIDTH)]
    highest = f"{number(carfs[0])}{carf_unit(inputs.days)}"
    return Figure(
        "carf",
        "CARF by item",
        f"The highest CARF is {highest}, for {names[shown[0]]}.{_cut_note(names, shown)}",
        carf_axis(inputs.days),
        Axis("", categories=[names[row] for row in shown]),
        marks,
    )


def _ranked_figure(names: list[str], key: str, title: str, values: FloatArray, days: float, unit: str = "") -> Figure:
    shown = _largest(values)
    largest = in_unit(amount(float(values[shown[0]])), unit)
    total = in_unit(amount(float(np.nansum(values))), unit)
    return Figure(
        key,
        title,
        f"{title} for {names[shown[0]]}: {largest}, the largest part of a total of {total}.{_cut_note(names, shown)}",
        Axis(f"{title} in {counted(days, 'day')}", unit, include=(0,)),
        Axis("", categories=[names[row] for row in shown]),
        [Bars("", np.arange(len(shown)), values[shown], _BAR_WIDTH)],
    )


def _agreement_figure(
    inputs: EquipmentListInputs, result: EquipmentListResult, names: list[str], rows: IntArray
) -> Figure:
    def points(name: str, chosen: IntArray, colour: int) -> Points:
        labels = [names[row] for row in chosen]
        return Points(name, result.estimates[chosen], result.current_carfs[chosen], labels, colour=colour)

    shown = rows[:: math.ceil(len(rows) / _MAX_POINTS)]
    is_flagged, estimates = result.is_flagged[shown], result.estimates[shown]
    ends = [float(estimates.min()) / _DIAGONAL_OVERHANG, float(estimates.max()) * _DIAGONAL_OVERHANG]
    agreeing = np.count_nonzero(~result.is_flagged[rows])
    sample = f" An even sample of {len(shown):,} is shown." if len(shown) < len(rows) else ""
    unit = carf_unit(inputs.current_days)
    return Figure(
        "agreement",
        "Current or computed",
        f"{agreeing:,} of {len(rows):,} current CARFs agree with the computed ones "
        f"within a factor of {given(inputs.tolerance)}.{sample}",
        Axis("CARF from the MTTL", unit, log=True),
        Axis("Current CARF", unit, log=True),
        [
            Line("Equal", ends, ends, colour=None, pattern=1, detail=True),
            points("Agrees", shown[~is_flagged], colour=0),
            points("Flagged", shown[is_flagged], colour=1),
        ],
    )
