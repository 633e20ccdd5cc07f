"""What a battle's report says in words. A side's name may be plural, so it is never the subject of a verb."""

from collections.abc import Iterator

from engine.core.report import Method
from engine.core.wording import given, number
from engine.lanchester.course import Course
from engine.lanchester.forces import NOBODY, SIDES, X, Y
from engine.lanchester.inputs import BattleInputs
from engine.lanchester.taylor import Prediction, obstacle

TAYLOR = (
    "Taylor, J. G. (1982). Theoretical analysis of the general linear model for Lanchester-type combat between two "
    "homogeneous forces. Naval Research Logistics Quarterly 29(4)."
)

Names = tuple[str, str]


def units(level: float) -> str:
    """A force level, which in these equations need not be whole."""
    if 0 < level < 0.01:
        return "almost 0"
    return given(level) if level == round(level) else number(level)


def day(time: float) -> str:
    return f"day {given(time) if time == round(time) else number(time)}"


def headline(course: Course, names: Names) -> str:
    if course.winner != NOBODY:
        survivors = units(course.final[course.winner])
        return f"Victory for {names[course.winner]} on {day(course.end)}, with {survivors} left."
    if course.fallen:
        return f"Both sides are beaten together on {day(course.end)}."
    left = [f"{units(course.final[side])} of {names[side]}" for side in SIDES]
    return f"Nobody has won by {day(course.end)}: {left[X]} and {left[Y]} are left."


def verdict(prediction: Prediction | None, course: Course, names: Names) -> str:
    """Taylor's prediction and its standing, in a few words."""
    if prediction is None:
        return "does not apply"
    picked = "A draw" if prediction.winner == NOBODY else names[prediction.winner]
    return f"{picked} ({'proven' if prediction.theorem else 'wrong' if misleads(prediction, course) else 'unproven'})"


def standing(prediction: Prediction | None, course: Course, names: Names) -> str:
    """Whether the conditions of Taylor's rule hold, and why."""
    if prediction is None:
        return f"Taylor's rule does not apply: {obstacle(course.battle)}."
    picked = "a draw" if prediction.winner == NOBODY else names[prediction.winner]
    if prediction.theorem:
        return f"Taylor's rule picks {picked} in the long run, and his theorem {prediction.theorem} guarantees it."
    return f"Taylor's rule picks {picked}, but its conditions do not hold: {_failing(prediction, course, names)}."


def misleads(prediction: Prediction, course: Course) -> bool:
    return bool(course.fallen) and prediction.winner != course.winner


def _failing(prediction: Prediction, course: Course, names: Names) -> str:
    forces = course.battle.forces
    for side in SIDES if prediction.winner == NOBODY else (prediction.winner,):
        if (level := prediction.equilibrium[side]) < forces[side].breakpoint:
            return f"the equilibrium level of {names[side]}, {number(level)}, is below its breakpoint"
    return "a side starts at zero"


def cautions(inputs: BattleInputs, course: Course, prediction: Prediction | None) -> Iterator[str]:
    names, forces = inputs.names, course.battle.forces
    if prediction and misleads(prediction, course):
        yield f"Do not rely on the rule here. {standing(prediction, course, names)}"
    for side in SIDES:
        if course.landing[side]:
            yield f"The landing of {names[side]} starts from zero, and never gains a foothold above the breakpoint."
        elif not course.fallen and course.final[side] < min(1, forces[side].strength):
            cause = "Area fire" if forces[1 - side].area_fire else "This battle"
            yield f"{cause} wears {names[side]} down to less than one, but not to zero. Give it a breakpoint."
    if inputs.stochastic and any(side.strength % 1 for side in (inputs.x, inputs.y)):
        yield "Chance battles count whole units, so they start from rounded strengths."
    if any(rate.starts[-1] > inputs.duration for rate in course.battle.rates):
        yield f"A schedule runs on past day {given(inputs.duration)}, when the battle stops."


def method(inputs: BattleInputs, course: Course, prediction: Prediction | None) -> Method:
    fire_on_x = "a x y" if inputs.y.fire == "area" else "a y"
    fire_on_y = "b x y" if inputs.x.fire == "area" else "b x"
    summary = (
        f"dx/dt = −{fire_on_x} − β x + r and dy/dt = −{fire_on_y} − α y + s, where b, β and r are the kill rate, other "
        f"losses and reinforcement of {inputs.names[X]}, and a, α and s those of {inputs.names[Y]}. The battle ends "
        "the first time that a side falls to its breakpoint. The solution is exact for aimed fire at level rates, "
        f"and is otherwise integrated between changes of rate. {standing(prediction, course, inputs.names)}"
    )
    assumptions = [
        "Each force is of one kind, and all of it can fire on all of the enemy.",
        "Supporting weapons suffer no losses, and reinforcements fight as soon as they arrive.",
        "A side that starts at zero cannot be beaten until it rises above its breakpoint or its arrivals end.",
        "Casualties include other losses, and leave out those who are withdrawn.",
        "Each answer to “what would it take” changes one input alone, and leaves no margin for chance.",
    ]
    if inputs.stochastic:
        assumptions.append(
            f"In chance battles, whole units are lost and arrive at random at the same rates (seed {inputs.seed}). "
            "The interval covers the error of sampling, and not any error in the rates."
        )
    return Method(summary, assumptions, [TAYLOR])
