"""Shorthand for battles, and an independent way to integrate them."""

import numpy as np
from scipy.integrate import solve_ivp

from engine.lanchester.battle.inputs import BattleInputs
from engine.lanchester.battle.solve.forces import battle_of
from engine.lanchester.models.trajectory import integrate


def side(strength, kill_rate, loss_rate=0, reinforcement=0, **more):
    return {
        "strength": strength,
        "kill_rate": kill_rate,
        "loss_rate": loss_rate,
        "reinforcement": reinforcement,
        **more,
    }


def steps(*rows):
    return [dict(zip(("at", "value", "shape", "offset", "exponent"), row, strict=False)) for row in rows]


def battle(x, y, duration=1000, **more):
    return {"x": x, "y": y, "duration": duration, **more}


def model(*sides, **more):
    return battle_of(BattleInputs(**battle(*sides, **more)))


def integrated(*sides, **more):
    return integrate(model(*sides, **more))


def by_runge_kutta(slopes, start, duration, floors=(0, 0), **options):
    """The loser (0, 1 or None), the end and the final levels, by SciPy's explicit integrator."""
    events = [lambda _, levels, index=index: levels[index] - floors[index] for index in (0, 1)]
    for event in events:
        event.terminal, event.direction = True, -1
    options = {"method": "DOP853", "rtol": 1e-11, "atol": 1e-11, **options}
    path = solve_ivp(slopes, (0, duration), np.array(start, dtype=float), events=events, **options)
    return next((index for index in (0, 1) if path.t_events[index].size), None), path.t[-1], path.y[:, -1]


TABLE_I = battle(side(200, 2, 1), side(60, 2, 1, 150), 3.5)
SQUARE = battle(side(1000, 0.02), side(600, 0.04), 200)
