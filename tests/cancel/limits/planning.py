from tests.cancel.waits import near_limits
from tests.engine.planning.kits import limits_for, random_parts, reaching, within


@near_limits("spares-kit")
def many_parts_under_three_limits():
    parts = random_parts(1000, 0)
    return within(parts, **limits_for(parts, 2.5))


@near_limits("spares-kit")
def many_parts_that_fail_often():
    return reaching([part | {"mean_life": 0.046 + part["mean_life"] / 1e5} for part in random_parts(1000, 0)], 0.99)


@near_limits("spares-kit")
def parts_of_many_stages():
    return reaching([part | {"mean_life": 0.046, "stages": 100} for part in random_parts(1000, 0)], 0.99)


@near_limits("spares-kit")
def a_part_that_fails_early():
    mixture = {"law": "hyperexponential", "share": 0.01, "rate_1": 0.2, "rate_2": 1e6}
    return reaching([{"name": "Unit", "cost": 1, **mixture}], 0.999999)


def _item(rate, shape, **sizes):
    return {"requisition_rate": rate, "lead_time_mean": 10, "lead_time_shape": shape, **sizes}


@near_limits("reorder-point")
def millions_of_units():
    return _item(35_000, 1e4, size_mean=10, service_level=0.999999)


@near_limits("reorder-point")
def many_observed_sizes():
    return _item(0.002, 9, sizes=[{"size": 10 * row + 1, "count": 10**6 // (row + 1)} for row in range(100_000)])


@near_limits("reorder-point")
def a_tail_too_long_to_follow():
    return _item(30_000, 1e4, sizes=[{"size": 1, "count": 10**9}, {"size": 10**6, "count": 1000}])


@near_limits("repair-shop")
def the_largest_fleet():
    return {"machines": 2000, "failure_rate": 0.001, "repair_mean": 1, "repair_cv": 10}


@near_limits("replacement-interval")
def the_longest_horizon():
    return {"shape": 2, "scale": 1000, "replacement_cost": 400, "repair_cost": 400, "horizon": 9.9e8}


@near_limits("life-limited-parts")
def the_most_parts():
    parts = [{"name": f"Disk {row}", "cost": 9000, "life_limit": 30_000, "remaining": 500 * row} for row in range(40)]
    return {"mean_time_between_removals": 5000, "forced_removal_cost": 7800, "parts": parts}


@near_limits("patrol-barrier")
def the_widest_channel():
    return {"channel_width": 1e6, "detection_range": 1e-3, "searcher_speed": 1e5, "target_speed": 1e-3}


@near_limits("ration-cycle")
def the_most_foods_and_meals():
    foods = [{"name": f"Food {row}", "top_preference": 1 + row % 9, "best_interval": 5 + row} for row in range(1000)]
    return {"days": 365, "meals": 10_000, "foods": foods}
