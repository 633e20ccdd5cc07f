from tests.cancel.waits import near_limits
from tests.engine.availability.chain import fleet_of, with_each

PHASES = [{"from_day": day, "factor": 1 + day % 3} for day in range(100)]


def _many_types(types, **inputs):
    rows = [(1e-5 * (1 + row % 7), 0.5, row % 3, 1 + row % 11) for row in range(types)]
    fleet = fleet_of(rows, distant_repair="after", combat_loss_rate=1e-4, **inputs)
    return with_each(fleet, distant_share=0.3, distant_days=10)


@near_limits("availability")
def the_largest_diffusion():
    return _many_types(500, platforms=10_000, days=100, crews=200, required_up=9000, phases=PHASES, report_every=0.2)


@near_limits("availability")
def the_same_by_simulation_alone():
    return {**the_largest_diffusion.build(), "method": "simulation", "policy": "fcfs", "cannibalize": False}


@near_limits("availability")
def the_most_types_by_weight_in_combat():
    fleet = _many_types(10_000, platforms=500, days=100, crews=200, phases=PHASES, policy="weighted")
    return with_each({**fleet, "combat_loss_rate": 0.01}, quantity=2, variance_ratio=2)


@near_limits("availability")
def a_million_replications():
    return fleet_of([(0.01, 0.5, 1)], platforms=10, days=20, required_up=9, replications=10**6)


@near_limits("availability")
def many_days_of_a_quiet_large_fleet():
    return fleet_of([(1e-7, 0.5, 0)], platforms=10_000, days=500, required_up=9000, report_every=1, replications=50)


@near_limits("availability")
def the_longest_diffusion():
    return fleet_of([(0.01, 0.5, 1)] * 5, platforms=100, days=99_000, method="diffusion")


@near_limits("spares-plan")
def a_budget_for_the_most_types():
    fleet = _many_types(10_000, platforms=100, days=100, crews=5, budget=20_000, phases=PHASES, judged_on="worst_day")
    return with_each({**fleet, "max_weight": 3000, "crew_cost": 500}, unit_weight=2)


@near_limits("spares-plan")
def a_target_for_the_most_types():
    return _many_types(10_000, platforms=100, days=20, crews=5, goal="target", required_up=99, replications=50)


@near_limits("spares-plan")
def the_most_spares_for_the_most_platforms():
    rows = [(0.1, 0.5, 0, 1), (0.05, 0.5, 0, 3)]
    return fleet_of(rows, platforms=10_000, days=30, crews=200, budget=1e6, most_spares=100_000, replications=20)


@near_limits("spares-plan")
def a_million_replications_of_each_plan():
    rows = [(0.01, 0.5, 0, 1), (0.02, 0.5, 0, 3)]
    return fleet_of(rows, platforms=10, days=20, goal="target", required_up=9, replications=10**6)
