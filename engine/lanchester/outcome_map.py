"""Who wins, over a grid of any two inputs."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import cast

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Figure, HeatMap, Points
from engine.core.rounding import round_above
from engine.core.wording import percent
from engine.lanchester.course import Course
from engine.lanchester.forces import Battle, Lever, X, Y
from engine.lanchester.inputs import LEVER_NAMES, LIMITS, BattleInputs
from engine.lanchester.sweep import sweep

KEY, TITLE = "map", "Outcome map"
_CELLS = 100
_CELLS_WITHOUT_CLOSED_FORM = 50


@dataclass(frozen=True, eq=False)
class Dimension:
    side: int
    lever: Lever
    values: FloatArray


def margins(battle: Battle, across: Dimension, up: Dimension, check: Callable[[], None] = lambda: None) -> FloatArray:
    """By row and column, the share of all that the winner committed that is left: negative for Y, 0 if nobody wins."""
    grids = np.meshgrid(across.values, up.values)
    for dimension, grid in zip((across, up), grids, strict=True):
        battle = battle.moved(dimension.side, dimension.lever, grid.ravel())
    endings = sweep(battle, grids[0].size, check, tolerance=1e-4)
    margin = np.zeros(grids[0].size)
    for side, sign in ((X, 1), (Y, -1)):
        force = battle.forces[side]
        committed = force.strength + np.maximum(force.reinforcement.total(endings.end), 0)
        share = endings.final[side] / np.maximum(np.maximum(committed, endings.final[side]), 1e-300)
        margin += np.where(endings.winner == side, sign * share, 0.0)
    return np.where(endings.abandoned, np.nan, margin).reshape(grids[0].shape)


def map_figure(inputs: BattleInputs, course: Course, check: Callable[[], None]) -> Figure:
    battle, names = course.battle, inputs.names
    closed_form = battle.is_aimed and not any(rate.growth.any() for rate in battle.rates)
    cells = _CELLS if closed_form else _CELLS_WITHOUT_CLOSED_FORM
    across, up = (_dimension(key, course, inputs.map_reach, cells) for key in (inputs.map_across, inputs.map_up))
    margin = margins(battle, across, up, check)
    shares = float(np.mean(margin > 0)), float(np.mean(margin < 0))
    won = [percent(share, 2) for share in shares]
    legend = [(80.0, f"Win for {names[X]}"), (-80.0, f"Win for {names[Y]}"), (0.0, "Nobody wins in time")]
    here = [[float(battle.forces[each.side].setting(each.lever))] for each in (across, up)]
    return Figure(
        KEY,
        TITLE,
        f"Of this map, {won[X]} goes to {names[X]} and {won[Y]} to {names[Y]}. A deeper colour means more survivors.",
        _axis(across, inputs),
        _axis(up, inputs),
        [
            HeatMap(
                f"Winner's force left, % (negative for {names[Y]})",
                across.values,
                up.values,
                100 * margin,
                (-100, 100),
                legend,
            ),
            Points("This scenario", here[0], here[1], colour=6, pattern=1),
        ],
    )


def _dimension(key: str, course: Course, reach: float, cells: int) -> Dimension:
    side, lever = "xy".index(key[0]), cast(Lever, key[2:])
    force, days = course.battle.forces[side], max(course.end or course.battle.duration, 1e-6)
    size = float(force.strength) or max(*course.final, 1.0)
    now = float(force.setting(lever))
    if_zero = {"strength": size, "breakpoint": size / reach, "reinforcement": size / days}.get(lever, 1 / days)
    top = round_above(reach * max(abs(now) or if_zero, 1e-30))  # So that the axis stays put as the value moves.
    return Dimension(side, lever, np.linspace(-top if now < 0 else 0, top, 2 * cells + 1)[1::2])


def _axis(dimension: Dimension, inputs: BattleInputs) -> Axis:
    scheduled = isinstance(getattr((inputs.x, inputs.y)[dimension.side], dimension.lever), list)
    unit = "× its schedule" if scheduled else "per day" if dimension.lever in LIMITS else ""
    top = float(f"{dimension.values[-1] + (dimension.values[1] - dimension.values[0]) / 2:.12g}")
    edges = -top if dimension.values[0] < 0 else 0, top
    return Axis(f"{inputs.names[dimension.side]} {LEVER_NAMES[dimension.lever]}", unit, include=edges)
