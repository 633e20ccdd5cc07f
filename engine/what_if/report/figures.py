"""A what-if's figures: curves, a map, a tornado, or a distribution and its drivers."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Bars, Figure, HeatMap, Line, Mark, Points, Rule
from engine.core.wording import counted, listed, percent, shortened
from engine.what_if.report.names import Quantity, of_factor, of_result, subject
from engine.what_if.solve import WhatIfResult, levels_of

_MAX_POINTS_MARKED = 40
_MAX_CURVES = 6
_MAX_BARS = 12
_MAX_BINS = 40
_NAME_LETTERS = 44
_BAR_WIDTH = 0.36


def figures(result: WhatIfResult) -> Iterator[Figure]:
    finding = f"{subject(result)}, against {listed(factor.name for factor in result.factors)}."
    if result.inputs.mode == "tornado":
        yield _tornado(result, f"{subject(result)}, with one input at a time at the ends of its range.")
    elif result.inputs.mode == "uncertainty":
        yield _distribution(result, f"{subject(result)}, in {counted(len(result.draws), 'draw')} of the inputs.")
        yield _drivers(result)
    elif len(result.factors) == 1:
        yield _curve(result, finding)
    else:
        across, up = map(np.array, map(levels_of, result.factors))
        if all(np.allclose(np.diff(levels), levels[1] - levels[0], rtol=1e-3, atol=0) for levels in (across, up)):
            yield _map(result, across, up, finding)
        if result.asked.is_number:
            yield _curves(result, across, up, finding)


def _heights(result: WhatIfResult) -> tuple[FloatArray, list[str]]:
    """The results as they are drawn. Words are drawn by their places in a list, which comes second."""
    asked = of_result(result)
    if result.asked.is_number:
        return asked.drawn(result.numbers), []
    words = [asked.text(answer.value) if answer and not answer.fault else "" for answer in result.answers]
    places = {word: place for place, word in enumerate(sorted(set(words) - {""}))}
    return np.array([places.get(word, np.nan) for word in words]), [shortened(each, _NAME_LETTERS) for each in places]


def _target(result: WhatIfResult, direction: str) -> Iterator[Mark]:
    if result.inputs.target is not None and result.asked.is_number:
        at = float(of_result(result).drawn(result.inputs.target))
        rule = Rule("Target", colour=None, pattern=1)
        yield replace(rule, x=at) if direction == "x" else replace(rule, y=at)


def _range_axis(result: WhatIfResult, index: int) -> Axis:
    factor, given = of_factor(result.factors[index]), result.factors[index].given
    return factor.axis(include=factor.drawn([given.low, given.high]).tolist())


def _curve(result: WhatIfResult, finding: str) -> Figure:
    asked, factor, (heights, words) = of_result(result), of_factor(result.factors[0]), _heights(result)
    inputs = factor.drawn([point[0] for point in result.planned])
    standing = None if words else _as_it_stands(result)
    marks: list[Mark] = [] if words else [Line(asked.label, inputs, heights)]
    if standing and result.inputs.mode == "goal":  # Its points are far apart, except near the solution.
        at = np.searchsorted(inputs, standing.x[0])
        marks = [Line(asked.label, np.insert(inputs, at, standing.x), np.insert(heights, at, standing.y))]
    if words or (result.solution is None and len(inputs) <= _MAX_POINTS_MARKED):  # They would hide a solution.
        marks.append(Points("", inputs[~np.isnan(heights)], heights[~np.isnan(heights)]))
    if standing:
        marks.append(standing)
    if result.solution is not None and result.result_at_solution is not None:
        marks.append(_point("Solution", factor, result.solution, asked, result.result_at_solution, 1))
    upright = Axis(asked.label, categories=words) if words else asked.axis()
    return Figure("curve", "Curve", finding, _range_axis(result, 0), upright, [*marks, *_target(result, "y")])


def _as_it_stands(result: WhatIfResult) -> Points | None:
    (varied,) = result.factors
    present = varied.place.value
    if present is None or result.present_result is None or not varied.given.low <= present <= varied.given.high:
        return None
    return _point("As it stands", of_factor(varied), present, of_result(result), result.present_result, 2)


def _point(name: str, across: Quantity, x: float, up: Quantity, y: float, colour: int) -> Points:
    return Points(name, across.drawn([x]), up.drawn([y]), colour=colour)


def _map(result: WhatIfResult, across: FloatArray, up: FloatArray, finding: str) -> Figure:
    asked, (heights, words) = of_result(result), _heights(result)
    known = heights[~np.isnan(heights)]
    low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 0.0)
    scale, middle = float(asked.drawn(1)), (low + high) / 2
    if not words and result.inputs.target is not None and low < scale * result.inputs.target < high:
        middle = scale * result.inputs.target  # The colour then changes at the target.
    legend = [(float(place), word) for place, word in enumerate(words[:_MAX_CURVES])]
    legend = legend or [(each, asked.text(each / scale)) for each in sorted({low, middle, high})]
    first, second = map(of_factor, result.factors)
    cells = heights.reshape(len(across), len(up)).T
    reach = max(high - middle, middle - low) or max(abs(low), 1)
    limits = middle - reach, middle + reach
    marks: list[Mark] = [HeatMap(asked.axis().caption, first.drawn(across), second.drawn(up), cells, limits, legend)]
    x, y = (factor.place.value for factor in result.factors)
    if x is not None and y is not None and across[0] <= x <= across[-1] and up[0] <= y <= up[-1]:
        marks.append(replace(_point("As it stands", first, x, second, y, 6), pattern=1))
    return Figure("map", "Map", finding, _range_axis(result, 0), _range_axis(result, 1), marks)


def _curves(result: WhatIfResult, across: FloatArray, up: FloatArray, finding: str) -> Figure:
    asked, (first, second) = of_result(result), map(of_factor, result.factors)
    heights = asked.drawn(result.numbers).reshape(len(across), len(up))
    drawn = np.unique(np.linspace(0, len(up) - 1, _MAX_CURVES).round().astype(int))
    name = shortened(second.label, _NAME_LETTERS)
    marks: list[Mark] = [
        Line(f"{name}: {second.text(up[index])}", first.drawn(across), heights[:, index], colour=colour)
        for colour, index in enumerate(drawn)
    ]
    return Figure("curves", "Curves", finding, _range_axis(result, 0), asked.axis(), [*marks, *_target(result, "y")])


def _tornado(result: WhatIfResult, finding: str) -> Figure:
    asked, swings = of_result(result), result.swings[:_MAX_BARS]
    rows, ends = np.arange(len(swings)), asked.drawn([swing[1:] for swing in swings])
    known = ends[~np.isnan(ends)]
    centre = float(np.median(known)) if len(known) else 0.0
    centre = centre if result.present_result is None else float(asked.drawn(result.present_result))
    marks: list[Mark] = []
    for side, name in enumerate(("Input at its low", "Input at its high")):
        has = ~np.isnan(ends[:, side])
        marks.append(
            Bars(name, rows[has] + (side - 0.5) * _BAR_WIDTH, ends[has, side], _BAR_WIDTH, centre, colour=side)
        )
    if result.present_result is not None:
        marks.append(Rule("As it stands", x=centre, colour=None))
    names = [shortened(swing.factor.name, _NAME_LETTERS) for swing in swings]
    return Figure("tornado", "Tornado", finding, asked.axis(), Axis("", categories=names), marks)


def _distribution(result: WhatIfResult, finding: str) -> Figure:
    asked = of_result(result)
    marks: list[Mark] = []
    if len(draws := asked.drawn(result.draws)):
        edges = _bin_edges(draws)
        shares = 100 * np.histogram(draws, edges)[0] / len(draws)
        marks.append(Bars("Draws", (edges[:-1] + edges[1:]) / 2, shares, 0.92 * (edges[1] - edges[0])))
        for name, value in (("5% and 95%", result.p5), ("", result.p95)):
            marks.append(Rule(name, x=float(asked.drawn(value)), colour=1, pattern=2))
    upright = Axis("Share of the draws", "%", include=[0])
    return Figure("distribution", "Spread", finding, asked.axis(), upright, [*marks, *_target(result, "x")])


def _bin_edges(draws: FloatArray) -> FloatArray:
    """Whole numbers get bins that each hold as many of them, so that none stands out by chance of rounding."""
    low, high, bins = draws.min(), draws.max(), min(int(np.sqrt(len(draws))) + 1, _MAX_BINS)
    if (draws == draws.round()).all() and max(-low, high) < 1e15:
        width = np.ceil((high - low + 1) / bins)
        return np.asarray(low - 0.5 + width * np.arange(np.ceil((high - low + 1) / width) + 1))
    margin = max(0.01 * abs(low), 1e-9) if high - low <= 1e-9 * abs(low) else 0
    return np.linspace(low - margin, high + margin, bins + 1)


def _drivers(result: WhatIfResult) -> Figure:
    drivers = result.drivers[:_MAX_BARS]
    finding = "No input explains the spread."
    if result.main_driver:
        finding = (
            f"{result.main_driver} alone explains about {percent(min(drivers[0].share, 0.99), 2)} of the variance."
        )
    names = [shortened(driver.factor.name, _NAME_LETTERS) for driver in drivers]
    bars = Bars("", np.arange(len(drivers)), [100 * driver.share for driver in drivers], 0.6)
    across = Axis("Share of the variance", "%", include=[0, 100])
    return Figure("drivers", "What drives it", finding, across, Axis("", categories=names), [bars])
