"""The method, and the standing of Taylor's rule."""

from engine.core.report import Method
from engine.core.wording import number
from engine.lanchester.battle.inputs import BattleInputs
from engine.lanchester.battle.solve import BattleResult
from engine.lanchester.fields import SideNames
from engine.lanchester.models.forces import NOBODY, X, Y
from engine.lanchester.models.victory_conditions import TaylorObstacle
from engine.lanchester.wording import TAYLOR

_TAYLOR_NEEDS = {
    TaylorObstacle.AREA_FIRE: "aimed fire on both sides",
    TaylorObstacle.CHANGING_RATES: "constant rates",
    TaylorObstacle.ZERO_KILL_RATE: "both kill rates above 0",
    TaylorObstacle.OTHER_LOSSES_DOMINATE: "the kill rates to outweigh the other losses (ab > αβ)",
}


def method(inputs: BattleInputs, result: BattleResult) -> Method:
    """This battle's equations, how they were solved, and what they assume."""
    fire_on_x = "a x y" if inputs.y.fire == "area" else "a y"
    fire_on_y = "b x y" if inputs.x.fire == "area" else "b x"
    summary = (
        f"dx/dt = −{fire_on_x} − β x + r and dy/dt = −{fire_on_y} − α y + s, where b, β and r are the kill rate, other "
        f"losses and reinforcement of {inputs.names[X]}, and a, α and s those of {inputs.names[Y]}. The battle ends "
        "the first time that a side falls to its breakpoint. The solution is exact for aimed fire at level rates, "
        f"and is otherwise integrated between changes of rate. {taylor_standing(result, inputs.names)}"
    )
    assumptions = [
        "Each force is of one kind, and all of it can fire on all of the enemy.",
        "Supporting weapons suffer no losses, and reinforcements fight as soon as they arrive.",
        "A side that starts at zero is not beaten while a wave is still due, and its breakpoint share is a share of "
        "all that land. If its arrivals never end, it can be beaten once it has risen above its breakpoint.",
        "Casualties include other losses, and leave out those who are withdrawn.",
        "Each answer to “what would it take” changes one input alone, and leaves no margin for chance.",
    ]
    if inputs.stochastic:
        assumptions.append(
            f"In chance battles, whole units are lost and arrive at random at the same rates (seed {inputs.seed}). "
            "The interval covers the error of sampling, and not any error in the rates."
        )
    return Method(summary, assumptions, [TAYLOR])


def taylor_standing(result: BattleResult, names: SideNames) -> str:
    """Whether the conditions of Taylor's rule hold, and why."""
    prediction = result.taylor_rule
    if isinstance(prediction, TaylorObstacle):
        return f"Taylor's rule does not apply: it needs {_TAYLOR_NEEDS[prediction]}."
    picked = "a draw" if prediction.winner == NOBODY else names[prediction.winner]
    if prediction.theorem:
        return f"Taylor's rule picks {picked} in the long run, and his theorem {prediction.theorem} guarantees it."
    side = prediction.unsafe_side
    if side is None:
        reason = "a side starts at zero"
    else:
        level = number(prediction.equilibrium[side])
        reason = f"the equilibrium level of {names[side]}, {level}, is below its breakpoint"
    return f"Taylor's rule picks {picked}, but its conditions do not hold: {reason}."
