"""“What would it take?” as values, a table, a figure and scenarios to try."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.core.figure import Axis, Figure, Line, Mark
from engine.core.raw import Raw, with_value
from engine.core.report import FollowUp
from engine.core.table import AS_GIVEN, Column, Table, Value
from engine.core.wording import given, listed
from engine.lanchester.course import Course
from engine.lanchester.course_views import DAY_AXIS
from engine.lanchester.forces import KEYS, NOBODY, X, Y
from engine.lanchester.inputs import BattleInputs
from engine.lanchester.requirements import Goal, Requirement

KEY, TITLE = "requirements", "What it takes"
_KEYS = {
    "strength": "least_strength",
    "reinforcement": "least_reinforcement",
    "kill_rate": "least_kill_rate",
    "delay": "latest_arrival",
}
_NAMES = {"strength": "strength", "reinforcement": "reinforcement", "kill_rate": "kill rate", "delay": "arrival"}


def goal_of(inputs: BattleInputs, course: Course) -> Goal:
    if inputs.goal_side != "auto":
        side = "xy".index(inputs.goal_side)
    elif course.winner != NOBODY:
        side = 1 - course.winner
    else:
        lost = course.final_casualties
        side = Y if lost[Y] * course.final[X] > lost[X] * course.final[Y] else X
    return Goal(side, inputs.goal_day or inputs.duration, inputs.goal == "win")


@dataclass(frozen=True, eq=False)
class Advice:
    inputs: BattleInputs
    goal: Goal
    found: Sequence[Requirement]
    is_searched: bool = False

    def values(self) -> list[Value]:
        by_lever: dict[str, Requirement] = {each.lever: each for each in self.found}
        values = [Value("goal_side", "Side that the least values are for", KEYS[self.goal.side])]
        for lever, key in _KEYS.items():
            needed, unit = (by_lever[lever].needed, self._unit(by_lever[lever])) if lever in by_lever else (None, "")
            values.append(Value(key, f"{key.replace('_', ' ').capitalize()} for {self._aim}", needed, unit, AS_GIVEN))
        return values

    def table(self) -> Table:
        found = self.found
        columns = [
            Column("input", "Change only", [_NAMES[each.lever].capitalize() for each in found]),
            Column("now", "Now", [each.now for each in found], style=AS_GIVEN),
            Column("needed", "Needed", [each.needed for each in found], style=AS_GIVEN),
            Column("unit", "Unit", [self._unit(each) for each in found]),
            Column("finding", f"For {self._aim}", [_remark(each) if self.is_searched else "…" for each in found]),
        ]
        return Table(KEY, "What it would take", columns)

    def figure(self, course: Course) -> Figure:
        side, days = self.goal.side, course.drawn_days()
        marks: list[Mark] = [
            Line(f"{self.inputs.names[side]} as it stands", days, course.levels(days)[side], colour=None)
        ]
        for place, each in enumerate(self.found):
            if each.course and not each.is_free:
                days = each.course.drawn_days()
                levels = each.course.levels(days)[side]
                marks.append(
                    Line(f"With {self._phrase(each)}", days, levels, colour=place + 2, pattern=place, detail=True)
                )
        if useful := self._useful():
            finding = f"For {self._aim}: {listed(map(self._phrase, useful), 'or')}."
        elif any(each.is_free for each in self.found):
            finding = f"It takes nothing more for {self._aim}."
        elif any(each.is_doubtful for each in self.found):
            finding = f"No way was found for {self._aim}, but some values were too extreme to test."
        else:
            finding = f"No strength, reinforcement or kill rate is enough on its own for {self._aim}."
        return Figure(KEY, TITLE, finding, DAY_AXIS, Axis(f"{self.inputs.names[side]} strength", include=(0,)), marks)

    def follow_ups(self, raw: Raw) -> list[FollowUp]:
        key, name = KEYS[self.goal.side], self.inputs.names[self.goal.side]
        raw = {**raw, "goal_side": key, "duration": max(self.inputs.duration, self.goal.day)}
        return [
            FollowUp(
                f"Try {name[:12]} with {self._phrase(each)}",
                "lanchester",
                f"{name} with {self._phrase(each)}",
                with_value(raw, (key, each.lever), each.needed),
            )
            for each in self._useful()
            if each.lever != "delay" and not self._is_scheduled(each)
        ]

    @property
    def _aim(self) -> str:
        deed = "win by" if self.goal.must_win else "hold until"
        return f"{self.inputs.names[self.goal.side]} to {deed} day {given(self.goal.day)}"

    def _useful(self) -> list[Requirement]:
        return [each for each in self.found if each.needed is not None and not each.is_free]

    def _is_scheduled(self, requirement: Requirement) -> bool:
        return isinstance(getattr((self.inputs.x, self.inputs.y)[self.goal.side], requirement.lever, None), list)

    def _unit(self, requirement: Requirement) -> str:
        usual = {"strength": "", "delay": "days"}.get(requirement.lever, "per day")
        return "× its schedule" if self._is_scheduled(requirement) else usual

    def _phrase(self, requirement: Requirement) -> str:
        name, amount = _NAMES[requirement.lever], given(requirement.needed or 0)
        if self._is_scheduled(requirement):
            return f"{name} × {amount}"
        phrases = {"delay": f"arrival by day {amount}", "reinforcement": f"{amount} arriving a day"}
        return phrases.get(requirement.lever, f"{name} {amount}")


def _remark(requirement: Requirement) -> str:
    is_day = requirement.lever == "delay"
    if requirement.is_doubtful and not requirement.is_free:
        found = "None was found" if requirement.needed is None else "This is enough"
        return f"{found}; others were too extreme to test"
    if requirement.needed is None:
        return "No day is early enough" if is_day else "No amount is enough"
    if requirement.is_free:
        return "They need not arrive" if is_day else "Any amount will do"
    if is_day:
        return "They arrive in time" if requirement.now <= requirement.needed else "They must arrive sooner"
    if requirement.needed <= requirement.now:
        return "It has enough"
    rise = 100 * (requirement.needed / requirement.now - 1) if requirement.now > 0 else None
    return f"It needs {given(float(f'{rise:.3g}'))}% more" if rise and rise < 1e6 else "It needs more"
