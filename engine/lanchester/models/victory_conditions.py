"""What can be said of a battle without integrating it: Taylor's rule, and the classical laws' dividing lines."""

import math
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from engine.core.arrays import FloatArray
from engine.lanchester.models.forces import NOBODY, SIDES, Battle, X, Y

_MIN_KILL_RATE = 1e-100
"""Anything less counts as 0, since the formulas divide by it."""
_DETERMINANT_ROUNDING = 1e-12
"""ab must exceed αβ by this share, or the equilibrium would be all rounding."""
_DRAW_ROUNDING = 1e-14
"""The two sides of Taylor's inequality are equal if they are this close."""


class TaylorObstacle(Enum):
    """Why Taylor's rule has nothing to say of a battle."""

    AREA_FIRE = auto()
    CHANGING_RATES = auto()
    ZERO_KILL_RATE = auto()
    OTHER_LOSSES_DOMINATE = auto()


@dataclass(frozen=True)
class TaylorPrediction:
    """Taylor's inequality (6.2.3): X loses if x₀ - ξ < `steepness` (y₀ - η)."""

    winner: int
    equilibrium: tuple[float, float]
    """ξ and η, the levels at which each side's reinforcements would just make good its losses."""
    steepness: float
    theorem: int | None
    """The theorem that guarantees it in a battle with no time limit, if one does."""
    unsafe_side: int | None
    """The side whose equilibrium is below its breakpoint, if that is what keeps the theorems from applying."""

    def dividing_line(self, y: FloatArray) -> FloatArray:
        """The X strengths that just match `y`, which make the inequality an equation."""
        xi, eta = self.equilibrium
        return xi + self.steepness * (y - eta)


@dataclass(frozen=True)
class CombatIndices:
    """Taylor's R, S and √(ab), of (6.1.8) and (2.3). Each is None where it does not exist."""

    relative_effectiveness: float | None = None
    supporting_fire_balance: float | None = None
    intensity: float | None = None


def taylor_rule(battle: Battle) -> TaylorPrediction | TaylorObstacle:
    """The winner by Taylor's inequality (6.2.3), and whether a theorem proves it, or else the premise that fails."""
    if not battle.is_aimed:
        return TaylorObstacle.AREA_FIRE
    if not battle.is_constant:
        return TaylorObstacle.CHANGING_RATES
    b, beta, r, a, alpha, s = battle.opening_rates()
    if min(a, b) < _MIN_KILL_RATE:
        return TaylorObstacle.ZERO_KILL_RATE
    if a * b <= alpha * beta * (1 + _DETERMINANT_ROUNDING):
        return TaylorObstacle.OTHER_LOSSES_DOMINATE

    determinant = a * b - alpha * beta
    xi = (a * s - alpha * r) / determinant
    eta = (b * r - beta * s) / determinant
    delta = (beta - alpha) / 2
    theta = math.sqrt(a * b + delta**2)
    steepness = (theta + delta) / b if delta >= 0 else a / (theta - delta)  # The two are equal, and neither cancels.

    x_force, y_force = battle.forces
    x_excess = float(x_force.strength) - xi
    y_excess = steepness * (float(y_force.strength) - eta)
    winner = Y if x_excess < y_excess else X
    if math.isclose(x_excess, y_excess, rel_tol=_DRAW_ROUNDING):
        winner = NOBODY

    # Counting from the breakpoints (section 3) moves the equilibrium with the forces, and leaves the inequality alone.
    is_safe = xi >= x_force.breakpoint, eta >= y_force.breakpoint
    must_be_safe = SIDES if winner == NOBODY else (winner,)
    unsafe_side = next((side for side in must_be_safe if not is_safe[side]), None)
    theorem = None
    if unsafe_side is None and x_force.strength > 0 and y_force.strength > 0:
        theorem = 3 if all(is_safe) else 4
    return TaylorPrediction(winner, (xi, eta), steepness, theorem, unsafe_side)


def combat_indices(battle: Battle) -> CombatIndices:
    """R = a/b, S = (β - α)/√(ab) and √(ab), for aimed fire at constant rates."""
    if not (battle.is_aimed and battle.is_constant):
        return CombatIndices()
    b, beta, _, a, alpha, _ = battle.opening_rates()
    intensity = math.sqrt(a * b)
    return CombatIndices(
        relative_effectiveness=a / b if b else None,
        supporting_fire_balance=(beta - alpha) / intensity if intensity else None,
        intensity=intensity,
    )


def classical_dividing_line(battle: Battle, y: FloatArray) -> FloatArray | None:
    """The X strengths that just match `y` by the state equation, or None unless nothing acts but constant fire.

    Then b xᵐ/m - a yⁿ/n does not change, where a side's power is 2 under aimed fire and 1 under area fire. The
    dividing line is the trajectory that ends on both breakpoints at once.
    """
    b, beta, r, a, alpha, s = battle.opening_rates()
    if not battle.is_constant or any((beta, r, alpha, s)) or min(a, b) < _MIN_KILL_RATE:
        return None
    x_force, y_force = battle.forces
    m = 1 if y_force.area_fire else 2
    n = 1 if x_force.area_fire else 2
    y_fighting_strength = a * np.maximum(y**n - y_force.breakpoint**n, 0) / n
    return np.asarray((x_force.breakpoint**m + m * y_fighting_strength / b) ** (1 / m))
