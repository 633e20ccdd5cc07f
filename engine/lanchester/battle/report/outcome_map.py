"""The outcome map as a figure."""

from engine.core.figure import Axis, Figure, HeatMap, Points
from engine.core.wording import percent
from engine.lanchester.battle.inputs import PARAMETER_NAMES, BattleInputs
from engine.lanchester.battle.report.parts import awaited_figure, parameter_unit
from engine.lanchester.battle.solve import BattleResult
from engine.lanchester.models.forces import SIDES, X, Y
from engine.lanchester.models.outcome_map import MapDimension

_KEY, _TITLE = "map", "Outcome map"
_LEGEND_MARGIN = 80.0
"""The legend shows each side's colour at this percentage, where it is deep enough to be told at a glance."""


def map_figure(inputs: BattleInputs, result: BattleResult) -> Figure:
    """A heat map of what the winner has left, with this scenario marked on it."""
    outcomes, names = result.outcome_map, inputs.names
    if outcomes is None:
        return awaited_figure(_KEY, _TITLE)
    cells = HeatMap(
        f"Winner's force left, % (negative for {names[Y]})",
        outcomes.across.values,
        outcomes.up.values,
        100 * outcomes.margins,
        limits=(-100, 100),
        legend=[
            (_LEGEND_MARGIN, f"Win for {names[X]}"),
            (-_LEGEND_MARGIN, f"Win for {names[Y]}"),
            (0.0, "Nobody wins in time"),
        ],
    )
    across, up = outcomes.present_point
    marks = [cells, Points("This scenario", [across], [up], colour=6, pattern=1)]
    won = [percent(outcomes.shares_won[side], 2) for side in SIDES]
    finding = (
        f"Of this map, {won[X]} goes to {names[X]} and {won[Y]} to {names[Y]}. A deeper colour means more survivors."
    )
    return Figure(_KEY, _TITLE, finding, _axis(inputs, outcomes.across), _axis(inputs, outcomes.up), marks)


def _axis(inputs: BattleInputs, dimension: MapDimension) -> Axis:
    label = f"{inputs.names[dimension.side]} {PARAMETER_NAMES[dimension.parameter]}"
    return Axis(label, parameter_unit(inputs.sides[dimension.side], dimension.parameter), include=dimension.limits)
