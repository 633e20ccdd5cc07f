"""The figures of a judges' report."""

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.figure import Axis, Bars, Figure, HeatMap, Intervals, Mark, Points, Rule
from engine.core.wording import counted, percent, shortened, stated
from engine.judges.findings import Findings
from engine.judges.inputs import METHOD_NAMES
from engine.judges.thurstone import proportions

_MAX_ROWS = 23
_LONGEST_LABEL = 36


def all_figures(found: Findings) -> list[Figure]:
    return [
        *([_values(found)] if found.has_values else []),
        *([_scores(found)] if len(found.main) > 1 else []),
        _ranks(found),
        _shares(found),
        *([_methods(found)] if np.isfinite(found.rank_shifts).any() else []),
        *([_judges(found)] if np.isfinite(found.agreement.of_judges).any() else []),
    ]


def _named(label: str) -> str:
    return shortened(label, _LONGEST_LABEL)


def _rows(found: Findings, items: IntArray) -> tuple[IntArray, FloatArray, Axis]:
    """As many items as can be named down the side of a slide: those at each end."""
    title = ""
    if len(items) > _MAX_ROWS:
        title = f"Top and bottom {_MAX_ROWS // 2} of {len(items)}"
        items = np.concatenate([items[: _MAX_ROWS // 2], items[-(_MAX_ROWS // 2) :]])
    labels = found.panel.labels
    return items, np.arange(float(len(items))), Axis(title, categories=[_named(labels[item]) for item in items])


def _whiskers(found: Findings, rows: FloatArray, low: FloatArray, high: FloatArray) -> list[Mark]:
    name = f"{stated(found.inputs.confidence)} interval"
    return [Intervals(name, rows, low, high)] if np.isfinite(low).any() else []


def _values(found: Findings) -> Figure:
    anchored, measure = found.anchored, found.inputs.measure
    items, rows, side = _rows(found, found.main)
    values, is_anchor = anchored.values[items], np.isin(items, anchored.items)
    spans_decades = found.inputs.anchor_scale == "chance" and values[0] > 50 * values[-1]
    marks = [
        *([Rule("", x=0, colour=None)] if values[-1] < 0 else []),
        *_whiskers(found, rows[~is_anchor], anchored.low[items][~is_anchor], anchored.high[items][~is_anchor]),
        Points("From the judges", values[~is_anchor], rows[~is_anchor]),
        Points("Anchor", values[is_anchor], rows[is_anchor], colour=1),
    ]
    ends = [f"{measure.text(values[end])} for {shortened(side.categories[end], 31)}" for end in (0, -1)]
    finding = f"{shortened(measure.label, 20)} runs from {ends[0]} to {ends[1]}."
    return Figure(
        "values", "Anchored values", finding, Axis(measure.label, measure.unit, log=spans_decades), side, marks
    )


def _scores(found: Findings) -> Figure:
    items, rows, side = _rows(found, found.main)
    low, high = found.score_interval
    method, off = METHOD_NAMES[found.inputs.method], len(found.order) - len(found.main)
    scores = found.scale.scores[items]
    finding = f"The scale runs from {shortened(side.categories[0], 31)} down to {shortened(side.categories[-1], 31)}"
    if np.ptp(scores) < 1e-6:
        finding = "The judges' answers cancel out, and every score is the same"
    marks = [*_whiskers(found, rows, low[items], high[items]), Points("Score", scores, rows)]
    axis = Axis(f"{method} score (0 is the average item)")
    return Figure("scale", "Scale", finding + (f"; {off} off it." if off else "."), axis, side, marks)


def _ranks(found: Findings) -> Figure:
    items, rows, side = _rows(found, found.order)
    best, worst = found.rank_range
    contenders = int((best == 1).sum())
    finding = f"Any of {contenders} items could rank first."
    if contenders == 1:
        finding = f"Only {_named(found.panel.labels[int(best.argmin())])} can rank first on these answers."
    name = "Possible ranks" if found.draws is None else f"{stated(found.inputs.confidence)} range"
    marks = [Intervals(name, rows, best[items], worst[items]), Points("Rank", found.scale.ranks[items], rows)]
    return Figure("ranks", "Rank ranges", finding, Axis("Rank (1 is highest)", whole=True), side, marks)


def _shares(found: Findings) -> Figure:
    items, labels = found.order, found.panel.labels
    rows, p = np.arange(len(items)), proportions(found.f)
    clear = f"{int((p >= 0.75).sum()):,} of {counted(int(np.isfinite(p).sum()) // 2, 'pair')}"
    across = Axis("The column's item, by its number at the left", categories=[str(row + 1) for row in range(len(rows))])
    down = Axis("", categories=[f"{shortened(labels[item], 28)}  {row + 1}" for row, item in enumerate(items)])
    legend = [(0.0, "All put the row higher"), (0.5, "Evenly split"), (1.0, "All put the column higher")]
    mark = HeatMap("Share with the column higher", rows, rows, p[np.ix_(items, items)], (0, 1), legend)
    return Figure("p", "Pair by pair", f"At least three judges in four agree on {clear}.", across, down, [mark])


def _methods(found: Findings) -> Figure:
    items, rows, side = _rows(found, found.order)
    most = int(np.nanargmax(found.rank_shifts))
    finding = "The methods put the items in the same order."
    if shift := int(found.rank_shifts[most]):
        finding = f"The methods disagree most on {_named(found.panel.labels[most])}, by {counted(shift, 'place')}."
    marks = [
        Points(METHOD_NAMES[method], scale.ranks[items], rows + 0.2 * (place - 1), colour=place)
        for place, (method, scale) in enumerate(found.scales.items())
    ]
    return Figure("methods", "Methods", finding, Axis("Rank (1 is highest)", whole=True), side, marks)


def _judges(found: Findings) -> Figure:
    shares, flagged = found.agreement.of_judges, found.agreement.upside_down
    telling = found.agreement.is_telling
    known = np.flatnonzero(telling if telling.any() else np.isfinite(shares))
    judges = known[np.argsort(shares[known], kind="stable")][:_MAX_ROWS]
    rows, names = np.arange(len(judges)), [_named(found.panel.judges[judge]) for judge in judges]
    marks = [
        Bars(name, rows[chosen], 100 * shares[judges][chosen], colour=colour)
        for colour, (name, chosen) in enumerate([("", ~flagged[judges]), ("Upside down?", flagged[judges])])
        if chosen.any()
    ]
    side = Axis("Judge" if len(known) == len(judges) else f"The {len(judges)} judges who agree least", categories=names)
    return Figure(
        "judges",
        "Judges",
        f"The typical judge sides with the rest on {percent(float(np.median(shares[known])), 2)} of pairs, "
        f"and the least in step on {percent(shares[judges[0]], 2)}.",
        Axis("Pairs ordered as most of the others order them", "%", include=(0, 100)),
        side,
        [*marks, Rule("Tossing a coin", x=50, colour=None, pattern=1)],
    )
