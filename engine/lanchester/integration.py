"""One piece of a battle that has no closed form: a ramp, a power law, area fire, or a landing under fire."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.core.arrays import BoolArray, FloatArray
from engine.core.errors import FieldError
from engine.lanchester.forces import SIDES, Battle

_MAX_STEPS = 20_000

Curve = Callable[[FloatArray], FloatArray]
"""Both force levels, at times since a piece began."""


@dataclass(frozen=True, eq=False)
class Piece:
    curve: Curve
    span: float
    """How long it lasts, which is less than was asked if something ended it."""
    fallen: Sequence[int] = ()


def integrate(
    battle: Battle,
    days: tuple[float, float],
    start: FloatArray,
    floors: FloatArray,
    landing: BoolArray,
    check: Callable[[], None],
    bound: float = np.inf,
) -> Piece:
    """Follow both levels until one falls to its floor or outgrows `bound`.

    A side that is `landing` cannot fall, and is held at zero while it is destroyed as fast as it arrives. Its flag
    is cleared, in place, when it rises above its floor.
    """
    from scipy.integrate import LSODA, OdeSolution

    slopes, span = _slopes(battle, days, landing), days[1] - days[0]
    arrivals = [abs(float(f.reinforcement.total(days[1]) - f.reinforcement.total(days[0]))) for f in battle.forces]
    size = np.maximum(np.where(start != 0, np.abs(start), np.minimum(arrivals, 1e3)), 1e-6)
    longest = span / 50 if landing.any() else np.inf
    solver = LSODA(slopes, 0.0, start, span, rtol=1e-9, atol=1e-12 * size, max_step=longest)  # type: ignore[arg-type]
    times, steps, before = [0.0], list[Any](), slopes(0.0, start)
    beaten_at = (floors - 1e-9 * size).tolist()  # Clear of the integrator's own error.
    falls: dict[int, float] = {}
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        while solver.status == "running" and not falls and np.abs(solver.y).max() <= bound:
            check()
            if solver.step() or len(steps) > _MAX_STEPS or solver.t <= times[-1] or not np.isfinite(solver.y).all():
                raise FieldError(("duration",), "is too long to follow at these rates: shorten it, or lower them")
            step, after = solver.dense_output(), slopes(solver.t, solver.y)
            for side in SIDES:
                if landing[side]:
                    landing[side] = solver.y[side] <= floors[side] + 1e-9 * size[side]
                elif solver.y[side] < beaten_at[side] or before[side] < 0 < after[side]:
                    falls |= _fall_within(step, side, beaten_at[side], times[-1], solver.t)
            times.append(solver.t)
            steps.append(step)
            before = after
    end = min(falls.values(), default=times[-1])
    return Piece(OdeSolution(times, steps), end, [side for side, time in falls.items() if time <= end * (1 + 1e-9)])


def _slopes(battle: Battle, days: tuple[float, float], landing: BoolArray) -> Callable[[float, Any], list[float]]:
    b, beta, r, a, alpha, s = (rate.formula(sum(days) / 2) for rate in battle.rates)
    x_area, y_area = (force.area_fire for force in battle.forces)

    def slopes(time: float, levels: FloatArray) -> list[float]:
        day, (x, y) = days[0] + time, levels.tolist()
        dx = r(day) - beta(day) * x - a(day) * y * (x if y_area else 1)
        dy = s(day) - alpha(day) * y - b(day) * x * (y if x_area else 1)
        return [max(dx, 0) if x <= 0 and landing[0] else dx, max(dy, 0) if y <= 0 and landing[1] else dy]

    return slopes


def _fall_within(step: Any, side: int, floor: float, early: float, late: float) -> dict[int, float]:
    """The side with the time of its fall, if it falls in this step, even for a moment."""
    from scipy.optimize import brentq, minimize_scalar

    def gap(time: float) -> float:
        return float(step(time)[side]) - floor

    if gap(late) >= 0:
        late = float(minimize_scalar(gap, bounds=(early, late), options={"xatol": 1e-6 * (late - early)}).x)
    if gap(late) >= 0:
        return {}
    return {side: float(brentq(gap, early, late, xtol=1e-14 * late)) if gap(early) > 0 else early}
