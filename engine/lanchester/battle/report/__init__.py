"""The report of the `lanchester` analysis.

Every report of a run has the same figures, tables, values and warnings, so that nothing on screen moves as the stages
come in. A side's name may be plural, so it is never the subject of a verb.
"""

from engine.core.report import FOR_THE_ANALYST, Display, FollowUp, Report, values_of
from engine.core.table import COUNT, WHOLE
from engine.lanchester.battle.inputs import BattleInputs
from engine.lanchester.battle.report import goal_seek, stochastic, trajectory
from engine.lanchester.battle.report.cautions import cautions
from engine.lanchester.battle.report.headline import headline
from engine.lanchester.battle.report.method import method
from engine.lanchester.battle.report.outcome_map import map_figure
from engine.lanchester.battle.solve import BattleResult
from engine.lanchester.fields import SIDE_KEYS, SideNames
from engine.lanchester.models.forces import SIDES, X, Y

_MIN_LEVEL_WITH_DECIMALS = 0.005
"""A force that has dwindled below this is shown as 0, and not as a string of zeros."""
_MAX_SUGGESTIONS = 2
"""Of the goal seek's answers, as buttons. They share one line with that for chance."""


def present(inputs: BattleInputs, result: BattleResult) -> Report:
    """The battle, with as many of the goal seek, the outcome map and the stochastic battles as are in."""
    names = inputs.names
    tables = [goal_seek.table(inputs, result), trajectory.levels_table(result, names)]
    figures = [
        trajectory.levels_figure(result, names),
        trajectory.phase_figure(result, names),
        map_figure(inputs, result),
        goal_seek.figure(inputs, result),
    ]
    if result.formal:
        tables.append(trajectory.formal_table(result.formal, names))
    if inputs.stochastic:
        tables.append(stochastic.table(result.stochastic, names))
        figures += stochastic.figures(result.stochastic, names)
    displays = _displays(result, names) | stochastic.displays(names) | goal_seek.displays(inputs, result)
    return Report(
        kind="lanchester",
        headline=headline(inputs, result),
        values=values_of(result, displays),
        tables=tables,
        figures=figures,
        warnings=list(cautions(inputs, result)),
        method=method(inputs, result),
        follow_ups=_follow_ups(inputs, result),
        extent=_extent(inputs, result),
    )


def _extent(inputs: BattleInputs, result: BattleResult) -> str:
    """Only the chances can still change once shown. Any earlier label would move the headline during a drag."""
    if result.battles_fought is None or result.battles_fought == inputs.replications:
        return ""
    return f"{result.battles_fought:,} of {inputs.replications:,} battles"


def _displays(result: BattleResult, names: SideNames) -> dict[str, Display]:
    displays = {
        "exchange_ratio": Display(
            label=f"Losses, {names[X]} ÷ {names[Y]}", prominent=True, even_if_none=True, technical=True
        ),
        "taylor_verdict": FOR_THE_ANALYST,
        "x_equilibrium": Display(label=f"Equilibrium level of {names[X]}, ξ"),
        "y_equilibrium": Display(label=f"Equilibrium level of {names[Y]}, η"),
    }
    for side in SIDES:
        key, name = SIDE_KEYS[side], names[side]
        style = WHOLE if result.trajectory.final[side] < _MIN_LEVEL_WITH_DECIMALS else COUNT
        displays[f"{key}_final"] = Display(style, label=f"{name} left", prominent=True)
        displays[f"{key}_casualties"] = Display(COUNT, label=f"{name} casualties")
    return displays


def _follow_ups(inputs: BattleInputs, result: BattleResult) -> list[FollowUp]:
    raw = inputs.model_dump(exclude_unset=True, exclude_none=True)
    if inputs.stochastic:
        toggle = FollowUp("Leave out chance", "lanchester", "Without chance", {**raw, "stochastic": False})
    else:
        toggle = FollowUp("Add chance", "lanchester", "With chance", {**raw, "stochastic": True})
    return [toggle, *goal_seek.suggestions(inputs, result, raw)[:_MAX_SUGGESTIONS]]
