"""The `lanchester` analysis: who wins, when, and what it would take.

The battle itself takes a moment and is offered at once, so that the curves follow a slider. The slower parts follow.
Every report of a run has the same figures, tables and warnings, so that nothing on screen moves as they come in.
"""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from engine.core.analysis import Analysis
from engine.core.figure import Axis, Figure
from engine.core.progress import Progress
from engine.core.report import FollowUp, Report
from engine.core.table import Style, Table, Value
from engine.lanchester import chance_views, outcome_map, presets, requirement_views, words
from engine.lanchester.chance import Sample, simulate
from engine.lanchester.course import Course, carry_on, fight
from engine.lanchester.course_views import course_table, formal_table, levels_figure, phase_figure
from engine.lanchester.forces import KEYS, SIDES, X, Y
from engine.lanchester.inputs import BattleInputs
from engine.lanchester.requirement_views import Advice, goal_of
from engine.lanchester.requirements import present_values, requirements
from engine.lanchester.taylor import Prediction, character, predict

_SECONDS_TO_DRAW = 0.06
_FORMAL_REACH = 2
"""The formal solution is followed until a level is this many times the largest of the battle."""


@dataclass(frozen=True, eq=False)
class _Findings:
    inputs: BattleInputs
    course: Course
    prediction: Prediction | None
    tables: Sequence[Table]
    advice: Advice
    figures: Mapping[str, Figure] = field(default_factory=dict)
    sample: Sample | None = None

    def with_figures(self, *figures: Figure) -> "_Findings":
        return replace(self, figures={**self.figures, **{figure.key: figure for figure in figures}})

    def report(self) -> Report:
        inputs, course, names = self.inputs, self.course, self.inputs.names
        figures, tables = self.figures, [self.advice.table(), *self.tables]
        if inputs.stochastic:
            tables.append(chance_views.chance_table(self.sample, names))
        if self.sample:
            figures = self.with_figures(*chance_views.chance_figures(self.sample, names)).figures
        raw = inputs.model_dump(exclude_unset=True, exclude_none=True)
        label = "Leave out chance" if inputs.stochastic else "Add chance"
        name = "Without chance" if inputs.stochastic else "With chance"
        other_way = FollowUp(label, "lanchester", name, {**raw, "stochastic": not inputs.stochastic})
        return Report(
            kind="lanchester",
            headline=words.headline(course, names),
            values=[
                *_outcome_values(course, names),
                *_theory_values(course, self.prediction, names),
                *chance_views.chance_values(self.sample, names),
                *self.advice.values(),
            ],
            tables=tables,
            figures=list(figures.values()),
            warnings=list(words.cautions(inputs, course, self.prediction)),
            method=words.method(inputs, course, self.prediction),
            follow_ups=[other_way, *self.advice.follow_ups(raw)[:2]],
        )


def compute(inputs: BattleInputs, progress: Progress) -> Report:
    course = fight(inputs.battle(), progress.check)
    found = _first_findings(inputs, course, progress)
    _offer_and_give_way(found, progress)
    needs = requirements(course.battle, found.advice.goal, progress.check)
    advice = replace(found.advice, found=needs, is_searched=True)
    found = replace(found, advice=advice).with_figures(advice.figure(course))
    _offer_and_give_way(found, progress)
    found = found.with_figures(outcome_map.map_figure(inputs, course, progress.check))
    if inputs.stochastic:
        progress.offer(found.report)
        for sample in simulate(course, inputs.replications, inputs.seed, progress.advance):
            found = replace(found, sample=sample)
            progress.offer(found.report)
    return found.report()


def _offer_and_give_way(found: _Findings, progress: Progress) -> None:
    """If someone takes the offer, rest while they draw it. Sharing Python's lock with them doubles their time."""
    resume_at = 0.0

    def build() -> Report:
        nonlocal resume_at
        resume_at = time.monotonic() + _SECONDS_TO_DRAW
        return found.report()

    progress.offer(build)
    while time.monotonic() < resume_at:
        time.sleep(0.002)
        progress.check()


def _first_findings(inputs: BattleInputs, course: Course, progress: Progress) -> _Findings:
    names, prediction = inputs.names, predict(course.battle)
    tables, formal = [course_table(course, names)], None
    if inputs.formal:
        _, levels = course.trace
        formal = carry_on(course, _FORMAL_REACH * max(levels.max(), 1), progress.check)
        tables.append(formal_table(formal, names))
    goal = goal_of(inputs, course)
    advice = Advice(inputs, goal, present_values(course.battle.forces[goal.side]))
    to_come = {outcome_map.KEY: outcome_map.TITLE, requirement_views.KEY: requirement_views.TITLE}
    to_come |= chance_views.TITLES if inputs.stochastic else {}
    return _Findings(inputs, course, prediction, tables, advice).with_figures(
        levels_figure(course, formal, names),
        phase_figure(course, prediction, names),
        *(_awaited(key, title) for key, title in to_come.items()),
    )


def _awaited(key: str, title: str) -> Figure:
    """Holds a figure's place. Its axes have a blank name in place of numbers, which also keeps it out of overlays."""
    blank = Axis("", categories=[""])
    return Figure(key, title, "This has yet to be worked out.", blank, blank, [])


def _outcome_values(course: Course, names: words.Names) -> list[Value]:
    lost = course.final_casualties.tolist()
    left = course.final.tolist()
    styles = [Style(decimals=0 if level < 0.005 else None) for level in left]
    ratio = lost[X] / lost[Y] if lost[Y] else None
    return [
        Value("winner", "Winning side", KEYS[course.winner]),
        Value("end_time", "Length of the battle", course.end, "days"),
        *(
            Value(f"{KEYS[side]}_final", f"{names[side]} left", left[side], style=styles[side], prominent=True)
            for side in SIDES
        ),
        *(Value(f"{KEYS[side]}_casualties", f"{names[side]} casualties", lost[side]) for side in SIDES),
        Value("exchange_ratio", f"Losses, {names[X]} ÷ {names[Y]}", ratio, prominent=True),
    ]


def _theory_values(course: Course, prediction: Prediction | None, names: words.Names) -> list[Value]:
    traits = character(course.battle)
    xi, eta = prediction.equilibrium if prediction else (None, None)
    return [
        Value("taylor_verdict", "Taylor's rule", words.verdict(prediction, course, names), prominent=True),
        Value("taylor_winner", "Side that Taylor's rule picks", KEYS[prediction.winner] if prediction else None),
        Value("taylor_applies", "The rule's conditions hold", bool(prediction and prediction.theorem)),
        Value("x_equilibrium", f"Equilibrium level of {names[X]}, ξ", xi),
        Value("y_equilibrium", f"Equilibrium level of {names[Y]}, η", eta),
        Value("relative_effectiveness", "Relative fire effectiveness, R = a/b", traits.relative_effectiveness),
        Value("supporting_fire_balance", "Balance of other losses, S = (β − α)/√(ab)", traits.supporting_fire_balance),
        Value("intensity", "Intensity of combat, √(ab)", traits.intensity, "per day"),
    ]


ANALYSIS = Analysis.in_one_step(BattleInputs, compute, presets.BATTLES)
