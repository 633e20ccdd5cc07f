"""What can be said of a battle without fighting it: Taylor's rule, and the classical laws' dividing lines."""

import math
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray
from engine.lanchester.forces import NOBODY, Battle, X, Y


@dataclass(frozen=True)
class Prediction:
    """Taylor's inequality (6.2.3): X loses if x₀ - ξ < `steepness` (y₀ - η)."""

    winner: int
    equilibrium: tuple[float, float]
    """ξ and η, the levels at which each side's reinforcements would just make good its losses."""
    steepness: float
    theorem: int | None
    """The theorem that guarantees it in a battle with no time limit, if one does."""


@dataclass(frozen=True)
class Character:
    """Taylor's R, S and √(ab), of (6.1.8) and (2.3)."""

    relative_effectiveness: float | None = None
    supporting_fire_balance: float | None = None
    intensity: float | None = None


def obstacle(battle: Battle) -> str:
    """Why Taylor's rule has nothing to say of this battle, or "" if it has."""
    if not battle.is_aimed:
        return "it needs aimed fire on both sides"
    if not battle.is_constant:
        return "it needs constant rates"
    b, beta, _, a, alpha, _ = battle.constants()
    if min(a, b) < 1e-100:
        return "it needs both kill rates above 0"
    if a * b <= alpha * beta * (1 + 1e-12):
        return "it needs the kill rates to outweigh the other losses (ab > αβ)"
    return ""


def predict(battle: Battle) -> Prediction | None:
    if obstacle(battle):
        return None
    b, beta, r, a, alpha, s = battle.constants()
    determinant, delta = a * b - alpha * beta, (beta - alpha) / 2
    theta = math.sqrt(a * b + delta**2)
    xi, eta = (a * s - alpha * r) / determinant, (b * r - beta * s) / determinant
    steepness = (theta + delta) / b if delta >= 0 else a / (theta - delta)
    x, y = (float(force.strength) for force in battle.forces)
    left, right = x - xi, steepness * (y - eta)
    winner = NOBODY if math.isclose(left, right, rel_tol=1e-14) else Y if left < right else X
    # Counting from the breakpoints (section 3) moves the equilibrium with the forces, and leaves the inequality alone.
    safe = [level >= force.breakpoint for level, force in zip((xi, eta), battle.forces, strict=True)]
    theorem = 3 if all(safe) else 4 if winner != NOBODY and safe[winner] else None
    return Prediction(winner, (xi, eta), steepness, theorem if x > 0 and y > 0 else None)


def character(battle: Battle) -> Character:
    if not (battle.is_aimed and battle.is_constant):
        return Character()
    b, beta, _, a, alpha, _ = battle.constants()
    intensity = math.sqrt(a * b)
    return Character(a / b if b else None, (beta - alpha) / intensity if intensity else None, intensity)


def classical_divide(battle: Battle, y: FloatArray) -> FloatArray | None:
    """The X strengths that just match `y`, if nothing acts but the two sides' constant fire.

    Then b xᵐ/m - a yⁿ/n does not change, where a side's power is 2 under aimed fire and 1 under area fire. The
    dividing line is the course that ends on both breakpoints at once.
    """
    b, beta, r, a, alpha, s = battle.constants()
    if not battle.is_constant or any((beta, r, alpha, s)) or min(a, b) < 1e-100:
        return None
    x_force, y_force = battle.forces
    m, n = (1 if enemy.area_fire else 2 for enemy in (y_force, x_force))
    to_overcome = a * np.maximum(y**n - y_force.breakpoint**n, 0) / n
    return np.asarray((x_force.breakpoint**m + m * to_overcome / b) ** (1 / m))
