from tests.cancel.waits import near_limits
from tests.engine.availability.network.networks import SQUADRON, large_network, random_network

TARGET = {"goal": "target", "target_availability": 0.9}


@near_limits("spares-network")
def the_most_shelves():
    return large_network((19,), 50_000)


@near_limits("spares-network")
def a_search_of_four_echelons_and_three_indentures():
    return large_network((2, 2, 4), 300, (2, 2)) | TARGET


@near_limits("spares-network")
def a_search_of_thousands_of_parts():
    return large_network((20,), 3000) | TARGET


@near_limits("spares-network")
def the_longest_war_at_the_most_sites_with_cannibalization():
    phases = [{"site": f"Site {day + 20}", "from_day": day, "factor": 1 + day % 3} for day in range(40)]
    return large_network((9, 21), 20, (30,)) | {"days": 730, "phases": phases, "cannibalize": True}


@near_limits("spares-network")
def a_search_with_long_pipelines():
    return random_network(1, (2, 2), 3, (2,), mtbf=(1, 3)) | TARGET


@near_limits("spares-network")
def the_most_replications():
    return SQUADRON | {"goal": "evaluate", "simulate": True, "replications": 100_000}
