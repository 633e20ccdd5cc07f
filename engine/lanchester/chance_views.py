"""Chance battles as values, a table and figures."""

import math

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Band, Bars, Figure, Line, Mark
from engine.core.table import CHANCE, Column, Style, Table, Value
from engine.core.wording import percent
from engine.lanchester.chance import Sample
from engine.lanchester.course_views import DAY_AXIS, STRENGTH_AXIS
from engine.lanchester.forces import NOBODY, SIDES, X, Y
from engine.lanchester.words import Names, units

TITLES = {"chance": "Chance bands", "survivors": "Survivors"}
TABLE_KEY, TABLE_TITLE = "chance", "Chance battles"
_SHARES = np.array([0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95])
_MAX_BARS = 40


def chance_values(sample: Sample | None, names: Names) -> list[Value]:
    x, y, neither = (sample.share_won_by(side) if sample else None for side in (X, Y, NOBODY))
    low, high = sample.interval(X) if sample else (None, None)
    error = math.sqrt(x * (1 - x) / sample.count) if sample and x is not None else None
    label = f"Chance of a win for {names[X]}"
    return [
        Value("x_win_probability", label, x, style=CHANCE, prominent=sample is not None),
        Value("x_win_probability_error", f"{label}, standard error", error, style=CHANCE),
        Value("x_win_probability_low", f"{label}, 95% interval from", low, style=CHANCE),
        Value("x_win_probability_high", f"{label}, 95% interval to", high, style=CHANCE),
        Value("y_win_probability", f"Chance of a win for {names[Y]}", y, style=CHANCE),
        Value("undecided_probability", "Chance that nobody wins", neither, style=CHANCE),
        Value("battles_fought", "Chance battles fought", sample.count if sample else None),
    ]


def chance_table(sample: Sample | None, names: Names) -> Table:
    def points(values: FloatArray) -> FloatArray:
        return np.asarray(np.quantile(values, _SHARES, method="inverted_cdf"))

    end, x, y = map(points, (sample.end, *sample.final)) if sample else [np.empty(0)] * 3
    columns = [
        Column("share", "Share of battles at or below", _SHARES[: len(end)], style=Style(decimals=0, percent=True)),
        Column("end_time", "Length", end, "days"),
        Column("x_final", f"{names[X]} left", x.astype(np.int64)),
        Column("y_final", f"{names[Y]} left", y.astype(np.int64)),
    ]
    return Table(TABLE_KEY, TABLE_TITLE, columns)


def chance_figures(sample: Sample, names: Names) -> list[Figure]:
    return [_bands_figure(sample, names), _survivors_figure(sample, names)]


def _favourite(sample: Sample) -> int:
    return max(SIDES, key=sample.share_won_by)


def _bands_figure(sample: Sample, names: Names) -> Figure:
    low, middle, high = np.quantile(sample.levels, [0.05, 0.5, 0.95], axis=-1)
    marks: list[Mark] = []
    for side in SIDES:
        marks.append(Line(f"{names[side]}, median", sample.days, middle[:, side], colour=side))
        marks.append(Band("90% of battles", sample.days, low[:, side], high[:, side], colour=side, detail=True))
    side = _favourite(sample)
    least, most = map(percent, sample.interval(side))
    share = percent(sample.share_won_by(side))
    finding = f"Of {sample.count:,} battles, {share} go to {names[side]} (95% interval {least} to {most})."
    return Figure("chance", TITLES["chance"], finding, DAY_AXIS, STRENGTH_AXIS, marks)


def _survivors_figure(sample: Sample, names: Names) -> Figure:
    decided = bool((sample.winner != NOBODY).any())
    left = [sample.final[side, sample.winner == side] if decided else sample.final[side] for side in SIDES]
    lowest, highest = np.concatenate(left).min(), np.concatenate(left).max()
    width = math.ceil((highest - lowest + 1) / _MAX_BARS)
    marks = []
    for side in SIDES:
        counts = np.bincount(((left[side] - lowest) // width).astype(np.int64))
        bins = np.arange(len(counts))
        centres = lowest + width * bins + (width - 1) / 2 + (0.42 * side - 0.21) * width
        name = f"Wins for {names[side]}" if decided else names[side]
        marks.append(Bars(name, centres, 100 * counts / sample.count, 0.4 * width, colour=side))
    side = _favourite(sample)
    low, middle, high = map(units, np.quantile(left[side], [0.05, 0.5, 0.95], method="inverted_cdf"))
    opening = f"A win leaves {names[side]}" if decided else f"Nobody wins, and that leaves {names[side]}"
    return Figure(
        "survivors",
        TITLES["survivors"],
        f"{opening} with about {middle}, and nine times in ten with {low} to {high}.",
        Axis("Winner's survivors" if decided else "Survivors", whole=True),
        Axis("Share of battles", "%", include=(0,)),
        marks,
    )
