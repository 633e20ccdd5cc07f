"""Random landings, and two plain ways to fight them that share no code with the engine."""

import math

import numpy as np

from tests.engine.lanchester.battles import side, steps


def random_landing(draw, size=1.0, shapes=("step", "step", "ramp")):
    """Two to four waves on whole days, with lulls and withdrawals between them, and sometimes a withdrawal after."""
    rows, day = [], int(draw.integers(2))
    for _ in range(draw.integers(2, 5)):
        for rate in (draw.choice([15, 60, 300]) * draw.uniform(0.5, 1.5), draw.choice([0, 0, 0, -40])):
            rows.append((day, float(size * rate), str(draw.choice(shapes))))
            day += int(draw.integers(1, 3))
    rows.append((day, 0))
    breakpoints = [{}, {}, {"breakpoint": 60 * size}, {"breakpoint_share": draw.uniform(0.1, 0.7)}]
    return side(0, draw.uniform(0.05, 0.3), draw.choice([0, 0.05]), steps(*rows), **breakpoints[draw.integers(4)])


def random_enemy(draw, size=1.0, **more):
    """Mostly a garrison, which may waste away or leave, and sometimes another landing."""
    if draw.random() < 0.25:
        enemy = random_landing(draw, size, **more)
    else:
        strength, flow = round(size * draw.uniform(200, 700)), size * draw.choice([0, 0, 20, -15])
        enemy = side(strength, draw.uniform(0.05, 0.3), draw.choice([0, 0.15]), flow)
        enemy["breakpoint_share"] = draw.choice([0, 0.3])
    if draw.random() < 0.25:
        enemy |= {"fire": "area", "kill_rate": enemy["kill_rate"] / (200 * size)}
    return enemy


def flow_on(force, days):
    rows = force["reinforcement"]
    if not isinstance(rows, list):
        return np.full(len(days), float(rows))
    flow = np.zeros(len(days))
    for row, following in zip(rows, [*rows[1:], None], strict=True):
        rate = row["value"]
        if row.get("shape") == "ramp":
            rate = np.interp(days, [row["at"], following["at"]], [rate, following["value"]])
        flow = np.where(days >= row["at"], rate, flow)
    return flow


def _loss_rate(own, enemy, level, enemy_level):
    targets = level if enemy.get("fire") == "area" else 1
    return enemy["kill_rate"] * enemy_level * targets + own["loss_rate"] * level


def _breakpoint(force, landed):
    return max(force.get("breakpoint", 0), force.get("breakpoint_share", 0) * (force["strength"] or landed))


def _steps_to_land(force, flow):
    return 0 if force["strength"] else int(np.flatnonzero(np.array(flow) > 0)[-1]) + 1


def _winner(beaten):
    return {(False, True): "x", (True, False): "y"}.get(tuple(beaten), "none")


def by_fine_steps(x, y, duration, step=0.001):
    """The winner, the end, the final levels and the casualties, by Euler's method. No wave may start after day 40."""
    forces, middles = (x, y), np.arange(step / 2, max(duration, 40), step)
    flows = [flow_on(force, middles) for force in forces]
    last_waves = [_steps_to_land(force, flow) for force, flow in zip(forces, flows, strict=True)]
    floors = [_breakpoint(force, step * flows[own].clip(0).sum()) for own, force in enumerate(forces)]
    flows = [flow.tolist() for flow in flows]
    levels, lost = [x["strength"], y["strength"]], [0, 0]
    for count in range(round(duration / step)):
        rates = _loss_rate(x, y, *levels), _loss_rate(y, x, *levels[::-1])
        for own in (0, 1):
            present = max(levels[own] + step * flows[own][count], 0)
            losses = min(step * rates[own], present)
            levels[own], lost[own] = present - losses, lost[own] + losses
        beaten = [count + 1 >= last_waves[own] and levels[own] <= floors[own] for own in (0, 1)]
        if any(beaten):
            break
    return _winner(beaten), (count + 1) * step, levels, lost


def by_gillespie(x, y, duration, draw):
    """The winner, the end and X's final level in one chance battle. Rates must change in steps, on whole days."""
    forces, middles = (x, y), np.arange(0.5, max(duration, 40))
    flows = [flow_on(force, middles).tolist() for force in forces]
    last_waves = [_steps_to_land(force, flow) for force, flow in zip(forces, flows, strict=True)]
    levels, landed, day = [x["strength"], y["strength"]], [0, 0], 0.0
    while True:
        beaten = [day >= last_waves[own] and levels[own] <= _breakpoint(forces[own], landed[own]) for own in (0, 1)]
        if any(beaten) or day >= duration:
            return _winner(beaten), day, levels[0]
        today = math.floor(day)
        rates = [_loss_rate(x, y, *levels), _loss_rate(y, x, *levels[::-1]), abs(flows[0][today]), abs(flows[1][today])]
        day = min(day + draw.expovariate(sum(rates) + 1e-12), today + 1)
        if day < today + 1:
            is_move, own = divmod(draw.choices(range(4), rates)[0], 2)
            arrives = is_move and flows[own][today] > 0
            landed[own] += arrives
            levels[own] = levels[own] + 1 if arrives else max(levels[own] - 1, 0)
