from tests.cancel.waits import near_limits

LAWS = ("exponential", "weibull", "gamma", "lognormal")


def phases(count, days, mttl, laws=LAWS):
    """Evenly spaced, under each law in turn, and each with a range."""
    life = {"mttl": mttl, "mttl_low": 0.9 * mttl, "mttl_high": 2 * mttl, "shape": 1.5}
    return [{"from_day": days * at / count, "law": laws[at % len(laws)], **life} for at in range(count)]


def groups(count, their_phases):
    return {"quantity": 10_000_000, "groups": [{"share": 1 / count, "phases": their_phases}] * count}


@near_limits("carf")
def many_groups_of_many_phases():
    return groups(200, phases(1000, days=30, mttl=20))


@near_limits("carf")
def many_groups_at_a_constant_risk():
    return groups(200, phases(1000, days=30, mttl=20, laws=["exponential"]))


@near_limits("carf")
def one_group_of_many_phases():
    return groups(1, phases(1000, days=30, mttl=20))


@near_limits("carf-on-line")
def many_short_phases():
    return {"quantity": 10_000_000, "replacement_clock": "new", "phases": phases(1000, days=0.02, mttl=0.007)}


@near_limits("carf-on-line")
def very_uneven_lives():
    life = {"from_day": 0, "law": "gamma", "shape": 0.1, "mttl": 0.007}
    return {"quantity": 5000, "replacement_clock": "new", "phases": [life]}


@near_limits("carf-on-line")
def millions_of_losses():
    return {"quantity": 10_000_000, "phases": phases(1000, days=30, mttl=1e-5, laws=["exponential"])}


@near_limits("implied-mttl")
def many_renewals():
    return {"carf_percent": 60, "quantity": 5000, "replacement_clock": "new", "law": "gamma", "shape": 0.5}


def equipment(count):
    rows = [
        {"item": f"Item {at}", "code": f"C{at}", "quantity": 10 + at % 90, "unit_cost": 100 + at}
        | {"mttl": 2 + at % 400, "law": LAWS[at % 4], "shape": 0.5 + at % 3}
        | ({"warf": 1} if at % 5 == 0 else {"current_carf": 1 + at % 150})
        for at in range(count)
    ]
    return {"days": 180, "items": rows}


@near_limits("equipment-list")
def many_items():
    return equipment(100_000)


@near_limits("equipment-list")
def as_many_as_a_war_reserve_takes():
    return {"days": 180, "items": [row | {"law": "exponential"} for row in equipment(50_000)["items"]]}


@near_limits("cross-check")
def every_estimate_for_many_items():
    estimates = {"mttl": 90, "mttl_low": 60, "mttl_high": 150, "law": "gamma", "shape": 2, "battle_carf": 30}
    estimates |= {"judges_carf": 12, "judges_low": 8, "judges_high": 20, "observed_in_use": 50}
    rows = [
        {"item": f"Item {at}", "quantity": 100, "unit_cost": 5, "current_carf": 1 + at % 40, **estimates}
        | {"observed_losses": at % 20, "observed_replaced": at % 2 == 0}
        for at in range(5000)
    ]
    return {"items": rows}


def reserve(items, *, units, holdings, spells, days, **more):
    """Every item has damage and a delivery, and the budget buys a part of the shortfall."""
    rates = {"assault_carf_percent": 60, "damage_percent": 10, "repair_days": 7, "quantity": 50, "weight": 2}
    return {
        "items": [
            {"item": f"Item {at}", "carf_percent": 1 + at % 30, "on_hand": at % 200, "unit_cost": 100 + at, **rates}
            for at in range(items)
        ],
        "holdings": [
            {"unit": f"Unit {at % units}", "item": f"Item {at * items // holdings}", "quantity": 1 + at % 40}
            for at in range(holdings)
        ],
        "schedule": [
            {"unit": f"Unit {at % units}", "from_day": days * at / spells, "intensity": 1 + at % 7 / 4}
            | {"assault": at % 3 == 0}
            for at in range(spells)
        ],
        "deliveries": [{"item": f"Item {at}", "day": at % days, "quantity": 20} for at in range(items)],
        "days": days,
        "budget": 20 * items**2,
        **more,
    }


@near_limits("war-reserve")
def many_items_and_holdings():
    return reserve(50_000, units=50_000, holdings=1_000_000, spells=100_000, days=200, period_days=20)


@near_limits("war-reserve")
def a_long_war_with_uncertain_rates():
    return reserve(1250, units=2700, holdings=50_000, spells=5400, days=3650, period_days=10, rate_cv=0.5)


@near_limits("war-reserve")
def many_items_in_a_short_war():
    """It comes to the best buy soonest."""
    return reserve(50_000, units=1, holdings=0, spells=0, days=10, period_days=1)
