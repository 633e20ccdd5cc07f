"""Random forces, and their war reserves by routes that share nothing with the program."""

import math
import random

import numpy as np
from scipy import stats


def random_force(seed, items=4, days=90, **more):
    draw = random.Random(seed)
    names, units = [f"Item {number}" for number in range(items)], ["Assault", "Follow-on", "Rear"]
    rows = []
    for name in names:
        row = {"item": name, "on_hand": draw.randint(0, 12), "unit_cost": draw.randint(1, 40)}
        row |= {"carf_percent": draw.uniform(2, 25)} if draw.random() < 0.7 else {"mttl": draw.uniform(100, 600)}
        row |= {"assault_carf_percent": draw.uniform(30, 90)} if draw.random() < 0.5 else {}
        row |= (
            {"damage_percent": draw.uniform(5, 60), "repair_days": draw.randint(1, 20)} if draw.random() < 0.6 else {}
        )
        rows.append(row | {"priority": draw.choice([1, 1, 3])})
    schedule = [{"from_day": draw.randint(0, 9), "intensity": 0.25}] if draw.random() < 0.5 else []
    for unit in units[:2]:
        for day in draw.sample(range(days + 10), 4):
            intensity = draw.choice([0, 0.5, 1, 1, 3])
            schedule.append({"unit": unit, "from_day": day, "intensity": intensity, "assault": draw.random() < 0.3})
    return {
        "days": days,
        "items": rows,
        "holdings": [{"unit": unit, "item": name, "quantity": draw.randint(1, 25)} for name in names for unit in units],
        "schedule": schedule,
        "deliveries": [
            {"item": draw.choice(names), "day": draw.randint(0, days), "quantity": draw.randint(1, 9)} for _ in names
        ],
        **more,
    }


def posture(inputs, unit, time):
    """A unit's intensity at a moment, and whether it is in an assault."""
    schedule = inputs.get("schedule", [])
    rows = [row for row in schedule if row.get("unit") == unit] or [row for row in schedule if "unit" not in row]
    begun = [row for row in rows if row["from_day"] <= time]
    if not begun:
        return (0, False) if rows else (1, False)
    row = max(begun, key=lambda row: row["from_day"])
    return row.get("intensity", 1), row.get("assault", False)


def daily_flows(inputs, item):
    """An item's expected losses and damage on each day from 1, with every unit at strength."""

    def rate(carf):
        return -math.log(1 - carf / 100) / 30 if inputs.get("carf_basis") == "chance_of_loss" else carf / 3000

    usual = rate(item["carf_percent"]) if "carf_percent" in item else 1 / item["mttl"]
    in_assault = rate(item["assault_carf_percent"]) if "assault_carf_percent" in item else usual
    losses, damage = np.zeros((2, inputs["days"]))
    for held in (row for row in inputs["holdings"] if row["item"] == item["item"]):
        for day in range(inputs["days"]):
            intensity, assault = posture(inputs, held["unit"], day + 0.5)
            losses[day] += held["quantity"] * intensity * (in_assault if assault else usual)
            damage[day] += held["quantity"] * intensity * item.get("damage_percent", 0) / 3000
    return losses, damage


def drawn_down(losses, damage, repair_days):
    """From daily losses and damage, along the last axis, to the stock that is out at the end of each day."""
    damaged = np.cumsum(damage, axis=-1)
    repaired = np.zeros_like(damaged)
    if 0 < repair_days < damaged.shape[-1]:
        repaired[..., repair_days:] = damaged[..., :-repair_days]
    return np.cumsum(losses, axis=-1) + damaged - repaired


def delivered(inputs, item):
    own = [row for row in inputs.get("deliveries", []) if row["item"] == item["item"]]
    return np.array([sum(row["quantity"] for row in own if row["day"] < day) for day in range(1, inputs["days"] + 1)])


def allowance(inputs, item):
    return sum(row["quantity"] for row in inputs["holdings"] if row["item"] == item["item"])


def law(inputs, item):
    """SciPy's distribution of the drawdown on each day."""
    mean = np.maximum(drawn_down(*daily_flows(inputs, item), item.get("repair_days", 0)), 1e-14)
    cv = inputs.get("rate_cv", 0)
    return stats.nbinom(cv**-2, 1 / (1 + cv**2 * mean)) if cv else stats.poisson(mean)


def shortage_by_buy(inputs, item, most):
    """An item's part of the weighted shortage for each buy from 0 to `most`, by summing over every count."""
    days, step = inputs["days"], inputs.get("period_days", 30)
    ends = np.array([*range(step, days, step), days]) - 1
    counts = np.arange(1500)[:, None]
    chances, supply = law(inputs, item).pmf(counts)[:, ends], item["on_hand"] + delivered(inputs, item)[ends]
    shortages = [(chances * np.maximum(counts - supply - buy, 0)).sum(axis=0).mean() for buy in range(most + 1)]
    share = item.get("priority", 1) / sum(row.get("priority", 1) for row in inputs["items"])
    return share * np.array(shortages) / allowance(inputs, item)
