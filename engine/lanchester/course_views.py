"""A battle's course as tables and figures."""

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Figure, Line, Mark, Points, Rule
from engine.core.rounding import round_above
from engine.core.table import Column, Style, Table
from engine.lanchester.course import Course
from engine.lanchester.forces import KEYS, NOBODY, SIDES, X, Y
from engine.lanchester.taylor import Prediction, classical_divide
from engine.lanchester.words import Names, day, units

DAY_AXIS = Axis("Time", "days", include=(0,))
STRENGTH_AXIS = Axis("Strength", include=(0,))
_DAYS = Style(digits=4)
_MAX_ROWS = 60


def _listed_days(course: Course) -> FloatArray:
    """Round days from 0, the days on which a rate changes, and the end."""
    if course.end < 1e-200:
        return np.unique([0.0, course.end])
    step = round_above(course.end / _MAX_ROWS)
    days = np.union1d([float(f"{step * count:.12g}") for count in range(_MAX_ROWS + 1)], course.battle.edges())
    return np.append(days[days < course.end * (1 - 1e-9)], course.end)


def course_table(course: Course, names: Names) -> Table:
    days = _listed_days(course)
    levels = course.levels(days)
    casualties = course.casualties(days, levels)
    columns = [
        Column("time", "Time", days, "days", _DAYS),
        *(Column(KEYS[side], f"{names[side]} strength", levels[side]) for side in SIDES),
        *(Column(f"{KEYS[side]}_casualties", f"{names[side]} casualties", casualties[side]) for side in SIDES),
    ]
    return Table("course", "Course of the battle", columns)


def formal_table(formal: Course, names: Names) -> Table:
    days = _listed_days(formal)
    levels = formal.formal_levels(days)
    columns = [Column(KEYS[side], names[side], levels[side], style=Style(decimals=2)) for side in SIDES]
    return Table("formal", "Formal solution", [Column("time", "Time", days, "days", _DAYS), *columns])


def levels_figure(course: Course, formal: Course | None, names: Names) -> Figure:
    (days, levels), lost = course.trace, course.final_casualties
    marks: list[Mark] = [Line(names[side], days, levels[side], colour=side) for side in SIDES]
    for side, force in enumerate(course.battle.forces):
        if force.breakpoint:
            marks.append(
                Rule(f"{names[side]} breakpoint", y=float(force.breakpoint), colour=side, pattern=2, detail=True)
            )
    if formal:
        later = formal.drawn_days(course.end)
        for side, beyond in enumerate(formal.formal_levels(later)):
            marks.append(Line(f"{names[side]}, formally", later, beyond, colour=None, pattern=side, detail=True))
    if course.fallen:
        marks.append(Rule("", x=course.end, colour=None, pattern=2, detail=True))
    ending = "End of the battle" if course.fallen else "Time runs out"
    marks.append(Points(ending, [course.end] * 2, course.final, names, colour=None, detail=True))
    finding = f"Losses by {day(course.end)} are {units(lost[X])} for {names[X]} and {units(lost[Y])} for {names[Y]}."
    return Figure("levels", "Force levels", finding, DAY_AXIS, STRENGTH_AXIS, marks)


def phase_figure(course: Course, prediction: Prediction | None, names: Names) -> Figure:
    _, (x, y) = course.trace
    width, height = 1.25 * max(x.max(), 1e-9), 1.25 * max(y.max(), 1e-9)
    marks: list[Mark] = [
        Line("Course of the battle", x, y, colour=2, pattern=0),
        Points("Start", x[:1], y[:1], colour=2, pattern=0, detail=True),
        Points("End", x[-1:], y[-1:], colour=None, pattern=2, detail=True),
    ]
    up = np.linspace(min(float(course.battle.forces[Y].breakpoint), height), height, 400)
    if (across := classical_divide(course.battle, up)) is not None:
        name, finding = (
            "Dividing line",
            f"A start below the dividing line goes to {names[X]}, and one above it to {names[Y]}.",
        )
    elif prediction:
        across = prediction.equilibrium[X] + prediction.steepness * (up - prediction.equilibrium[Y])
        name, proof = "Taylor's dividing line", "holds" if prediction.theorem else "is not guaranteed"
        finding = (
            f"Taylor's rule gives starts below the line to {names[X]}, and above it to {names[Y]}. Here it {proof}."
        )
    else:
        ending = "undecided" if course.winner == NOBODY else f"in a win for {names[course.winner]}"
        finding = f"The battle ends {ending}. No formula gives its dividing line: see the outcome map."
    if across is not None:
        shown = (across >= 0) & (across <= 2 * width)
        marks.append(Line(name, across[shown], up[shown], colour=None, pattern=1, detail=True))
    for side, force in enumerate(course.battle.forces):
        if level := float(force.breakpoint):
            at_x, at_y = (level, None) if side == X else (None, level)
            marks.append(Rule(f"{names[side]} breakpoint", at_x, at_y, colour=side, pattern=2, detail=True))
    x_axis, y_axis = (Axis(f"{name} strength", include=(0,)) for name in names)
    return Figure("phase", "Phase plane", finding, x_axis, y_axis, marks)
