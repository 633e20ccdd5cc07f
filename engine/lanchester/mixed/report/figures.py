"""The figures of `lanchester-mixed`."""

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.figure import Axis, Bars, Figure, Line, Mark, Rule, Spans
from engine.core.wording import brief, number, percent
from engine.lanchester.fields import SIDE_KEYS
from engine.lanchester.mixed.inputs import MixedInputs
from engine.lanchester.mixed.solve import MixedResult
from engine.lanchester.models.forces import SIDES, enemy_of
from engine.lanchester.wording import DAY_AXIS, STRENGTH_AXIS, day_text, level_text

_MAX_LINES, _MAX_BARS, _MAX_KILLERS = 7, 14, 6
"""The palette has seven colours."""


def figures(inputs: MixedInputs, result: MixedResult) -> list[Figure]:
    """Strength by type, in one figure if the types are few enough, and then who killed whom."""
    types = np.arange(len(inputs.units))
    if len(types) <= _MAX_LINES:
        strengths = [_strengths(inputs, result, types, "levels", "Strength by type")]
    else:
        strengths = [
            _strengths(
                inputs,
                result,
                types[result.battle.sides == side],
                f"levels_{SIDE_KEYS[side]}",
                f"Strength of {brief(inputs.names[side], 16)}",
            )
            for side in SIDES
        ]
    kills = [_killers(inputs, result, side) for side in SIDES if result.casualties[result.battle.sides == side].any()]
    return [*strengths, *kills, _values(inputs, result), _shares_lost(inputs, result)]


def _largest(units: IntArray, sizes: FloatArray, most: int) -> IntArray:
    """In the order of the table."""
    return np.sort(units[np.argsort(-sizes[units], kind="stable")[:most]])


def _strengths(inputs: MixedInputs, result: MixedResult, units: IntArray, key: str, title: str) -> Figure:
    days, levels, _ = result.course
    named = _largest(units, result.casualties, _MAX_LINES).tolist()
    marks: list[Mark] = [
        Line("", days, levels[:, unit], colour=None, detail=True) for unit in units if unit not in named
    ]
    for place, unit in enumerate(named):
        marks.append(Line(brief(inputs.units[unit].name), days, levels[:, unit], colour=place))
    gone = units[np.isfinite(result.trajectory.wiped_out[units])]
    finding = f"No type is wiped out by {day_text(result.end_time)}."
    if len(gone):
        first = gone[result.trajectory.wiped_out[gone].argmin()]
        finding = (
            f"The first type to be gone is {brief(inputs.units[first].name)}, on "
            f"{day_text(result.trajectory.wiped_out[first])}."
        )
    if len(named) < len(units):
        finding += " The types that lose least are in grey."
    return Figure(key, title, finding, DAY_AXIS, STRENGTH_AXIS, marks)


def _killers(inputs: MixedInputs, result: MixedResult, side: int) -> Figure:
    """A bar for each of one side's types, in parts by what killed it."""
    sides, kills = result.battle.sides, result.books.kills
    targets = _largest(np.flatnonzero(sides == side), result.casualties, _MAX_BARS)
    by_firer = kills[:, sides == side].sum(axis=1)
    firers = _largest(np.flatnonzero(by_firer), by_firer, _MAX_KILLERS)
    others = np.setdiff1d(np.flatnonzero(sides == enemy_of(side)), firers)
    parts: list[tuple[str, int | None, FloatArray]] = [
        *((brief(inputs.units[firer].name), place, kills[firer, targets]) for place, firer in enumerate(firers)),
        ("Other firers", _MAX_KILLERS, kills[others][:, targets].sum(axis=0)),
        ("Other losses", None, result.other_losses[targets]),
    ]
    marks, ends = [], np.zeros(len(targets))
    for name, colour, sizes in (part for part in parts if part[2].any()):
        labels = [f"{name}: {number(size)}" for size in sizes]
        marks.append(Spans(name, np.arange(len(targets)), ends, ends + sizes, labels, colour=colour))
        ends = ends + sizes
    name, total = brief(inputs.names[side]), result.casualties[sides == side].sum()
    finding = f"{name}: {level_text(total)} casualties, none of them from fire."
    if by_firer.any():
        worst = brief(inputs.units[int(by_firer.argmax())].name)
        finding = (
            f"Of {level_text(total)} casualties of {name}, {percent(min(by_firer.max() / total, 1), 2)} fall to "
            f"{worst}."
        )
    categories = [brief(inputs.units[unit].name) for unit in targets]
    key, title = f"kills_{SIDE_KEYS[side]}", f"Who killed {brief(inputs.names[side], 16)}"
    return Figure(key, title, finding, Axis("Casualties", include=[0]), Axis("Target", categories=categories), marks)


def _values(inputs: MixedInputs, result: MixedResult) -> Figure:
    days, levels, _ = result.course
    marks: list[Mark] = []
    for side in SIDES:
        name, breakpoint_ = brief(inputs.names[side]), float(result.battle.breakpoints[side])
        marks.append(Line(name, days, levels @ result.battle.side_values[side], colour=side))
        marks += [Rule(f"Breakpoint of {name}", y=breakpoint_, colour=side, pattern=2, detail=True)] * (breakpoint_ > 0)
    finding = "A side is beaten when the sum of its types' value × strength falls to its breakpoint."
    return Figure("value", "Value by side", finding, DAY_AXIS, Axis("Value × strength", include=[0]), marks)


def _shares_lost(inputs: MixedInputs, result: MixedResult) -> Figure:
    shares, sides = np.nan_to_num(result.shares_lost), result.battle.sides
    shown = _largest(np.arange(len(shares)), shares, _MAX_BARS)
    which = "each type" if len(shown) == len(shares) else f"the {len(shown)} hardest hit of {len(shares)} types"
    marks = [
        Bars(
            brief(inputs.names[side]),
            np.flatnonzero(sides[shown] == side),
            100 * shares[shown][sides[shown] == side],
            colour=side,
        )
        for side in SIDES
        if (sides[shown] == side).any()
    ]
    return Figure(
        "shares_lost",
        "Share lost",
        f"The share of all who took part that is lost by {day_text(result.end_time)}, for {which}.",
        Axis("Lost", "%", include=[0, 100]),
        Axis("Type", categories=[brief(inputs.units[unit].name) for unit in shown]),
        marks,
    )
