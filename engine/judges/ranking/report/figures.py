"""The figures of a judges' report."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.figure import Axis, Bars, Figure, HeatMap, Intervals, Mark, Points, Rule
from engine.core.wording import counted, percent, shortened, stated
from engine.judges.models.scaling import MIN_SCORE_GAP, ItemBounds
from engine.judges.ranking.inputs import METHOD_NAMES, RankingInputs
from engine.judges.ranking.solve import RankingResult

_MAX_ROWS = 23
"""So many names can be read down the side of a slide."""
_MAX_LABEL_LENGTH = 36
"""A longer name down the side leaves too little room for the plot."""
_MAX_NUMBERED_LABEL_LENGTH = 28
"""The heat map's rows also carry a number, and its legend takes room."""
_MAX_END_LENGTH = 31
_MAX_QUANTITY_LENGTH = 20
"""The names of a scale's two ends and of its quantity must fit one finding."""
_MAX_LINEAR_RATIO = 50
"""If the top value is more times the bottom one, most would crowd at zero, so the axis is logarithmic."""
_CLEAR_MAJORITY = 0.75
"""The "three judges in four" of the heat map's finding."""
_METHOD_OFFSET = 0.2
"""In rows, so that the methods' points do not hide one another."""

_RANK_AXIS = Axis("Rank (1 is highest)", whole=True)


class _ItemRows(NamedTuple):
    """The items that a figure shows, the row of each, and the axis that names them."""

    items: IntArray
    rows: FloatArray
    axis: Axis


def figures(inputs: RankingInputs, result: RankingResult) -> Iterator[Figure]:
    """Those that this panel has something to show in."""
    if result.has_values:
        yield _values(inputs, result)
    if result.scaled_items:
        yield _scores(inputs, result)
    yield _ranks(inputs, result)
    yield _proportions(result)
    if result.rank_shift is not None:
        yield _methods(result, result.rank_shift)
    if result.typical_agreement is not None:
        yield _judges(result, result.typical_agreement)


def _label(name: str) -> str:
    return shortened(name, _MAX_LABEL_LENGTH)


def _item_rows(result: RankingResult, items: IntArray) -> _ItemRows:
    """All these items or, if they are too many, those at each end."""
    title = ""
    if len(items) > _MAX_ROWS:
        at_each_end = _MAX_ROWS // 2
        title = f"Top and bottom {at_each_end} of {len(items)}"
        items = np.concatenate([items[:at_each_end], items[-at_each_end:]])
    labels = result.names.labels
    axis = Axis(title, categories=[_label(labels[item]) for item in items])
    return _ItemRows(items, np.arange(len(items), dtype=float), axis)


def _end_names(side: Axis) -> tuple[str, str]:
    """Of the top and the bottom item."""
    return shortened(side.categories[0], _MAX_END_LENGTH), shortened(side.categories[-1], _MAX_END_LENGTH)


def _whiskers(
    inputs: RankingInputs, interval: ItemBounds, items: IntArray, rows: FloatArray, factor: float = 1
) -> list[Mark]:
    low, high = factor * interval.low[items], factor * interval.high[items]
    return [Intervals(f"{stated(inputs.confidence)} interval", rows, low, high)] if np.isfinite(low).any() else []


def _values(inputs: RankingInputs, result: RankingResult) -> Figure:
    items, rows, side = _item_rows(result, result.main_items)
    quantity, values = inputs.quantity, result.values[items]
    is_anchor = np.isin(items, result.anchoring.items)
    marks: list[Mark] = [Rule("", x=0, colour=None)] if values[-1] < 0 else []
    factor, unit = (100, "%") if quantity.is_chance else (1, quantity.unit)
    marks += [
        *_whiskers(inputs, result.value_interval, items[~is_anchor], rows[~is_anchor], factor),
        Points("From the judges", factor * values[~is_anchor], rows[~is_anchor]),
        Points("Anchor", factor * values[is_anchor], rows[is_anchor], colour=1),
    ]
    top, bottom = _end_names(side)
    finding = (
        f"{shortened(quantity.label, _MAX_QUANTITY_LENGTH)} runs from {quantity.text(values[0])} for {top} "
        f"to {quantity.text(values[-1])} for {bottom}."
    )
    if result.are_anchors_unsure:
        finding = "The panel cannot be sure of the anchors' order, so these values should not be quoted."
    spans_decades = inputs.anchor_scale == "chance" and values[0] > _MAX_LINEAR_RATIO * values[-1]
    axis = Axis(quantity.label, unit, log=spans_decades)
    return Figure("values", "Anchored values", finding, axis, side, marks)


def _scores(inputs: RankingInputs, result: RankingResult) -> Figure:
    items, rows, side = _item_rows(result, result.main_items)
    scores = result.scale.scores[items]
    top, bottom = _end_names(side)
    finding = f"The scale runs from {top} down to {bottom}"
    if np.ptp(scores) < MIN_SCORE_GAP:
        finding = "The judges' answers cancel out, and every score is the same"
    off_the_scale = result.items - result.scaled_items
    finding += f"; {off_the_scale} off it." if off_the_scale else "."
    marks = [*_whiskers(inputs, result.score_interval, items, rows), Points("Score", scores, rows)]
    axis = Axis(f"{METHOD_NAMES[inputs.method]} score (0 is the average item)")
    return Figure("scale", "Scale", finding, axis, side, marks)


def _ranks(inputs: RankingInputs, result: RankingResult) -> Figure:
    items, rows, side = _item_rows(result, result.order)
    best, worst = result.rank_interval
    contenders = np.flatnonzero(best == 1)
    finding = f"Any of {len(contenders)} items could rank first."
    if len(contenders) == 1:
        first = _label(result.names.labels[contenders[0]])
        finding = f"{first} ranks first, with no allowance for chance."
        if result.has_rank_ranges:
            finding = f"Only {first} can rank first, at {stated(inputs.confidence)} confidence."
    name = f"{stated(inputs.confidence)} range" if result.has_rank_ranges else "Possible ranks"
    marks = [Intervals(name, rows, best[items], worst[items]), Points("Rank", result.ranks[items], rows)]
    return Figure("ranks", "Rank ranges", finding, _RANK_AXIS, side, marks)


def _proportions(result: RankingResult) -> Figure:
    items, labels, p = result.order, result.names.labels, result.p
    clear_pairs = int((p >= _CLEAR_MAJORITY).sum())
    compared_pairs = int(np.isfinite(p).sum()) // 2
    finding = f"At least three judges in four agree on {clear_pairs:,} of {counted(compared_pairs, 'pair')}."
    rows = np.arange(len(items))
    across = Axis("The column's item, by its number at the left", categories=[str(row + 1) for row in rows])
    names = [f"{shortened(labels[item], _MAX_NUMBERED_LABEL_LENGTH)}  {row + 1}" for row, item in enumerate(items)]
    legend = [(0.0, "All put the row higher"), (0.5, "Evenly split"), (1.0, "All put the column higher")]
    mark = HeatMap("Share with the column higher", rows, rows, p[np.ix_(items, items)], (0, 1), legend)
    return Figure("p", "Pair by pair", finding, across, Axis("", categories=names), [mark])


def _methods(result: RankingResult, greatest_shift: int) -> Figure:
    items, rows, side = _item_rows(result, result.order)
    finding = "The methods put the items in the same order."
    if greatest_shift:
        most_shifted = result.names.labels[int(np.nanargmax(result.rank_shifts))]
        finding = f"The methods disagree most on {_label(most_shifted)}, by {counted(greatest_shift, 'place')}."
    marks = [
        Points(METHOD_NAMES[method], ranks[items], rows + _METHOD_OFFSET * (index - 1), colour=index)
        for index, (method, ranks) in enumerate(result.ranks_by_method.items())
    ]
    return Figure("methods", "Methods", finding, _RANK_AXIS, side, marks)


def _judges(result: RankingResult, typical_agreement: float) -> Figure:
    diagnostics = result.diagnostics
    comparable = diagnostics.comparable_judges
    judges = comparable[np.argsort(diagnostics.agreement[comparable], kind="stable")][:_MAX_ROWS]
    shares, is_flagged = diagnostics.agreement[judges], diagnostics.is_upside_down[judges]
    rows = np.arange(len(judges))
    bars = [
        Bars(name, rows[chosen], 100 * shares[chosen], colour=colour)
        for colour, (name, chosen) in enumerate([("", ~is_flagged), ("Upside down?", is_flagged)])
        if chosen.any()
    ]
    title = "Judge" if len(judges) == len(comparable) else f"The {len(judges)} judges who agree least"
    return Figure(
        "judges",
        "Judges",
        f"The typical judge sides with the rest on {percent(typical_agreement, 2)} of pairs, "
        f"and the least in step on {percent(shares[0], 2)}.",
        Axis("Pairs ordered as most of the others order them", "%", include=(0, 100)),
        Axis(title, categories=[_label(result.names.judges[judge]) for judge in judges]),
        [*bars, Rule("Tossing a coin", x=50, colour=None, pattern=1)],
    )
