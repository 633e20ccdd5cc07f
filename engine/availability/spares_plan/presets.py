"""Scenarios to start from: some of the `availability` analysis's fleets, with a budget or a target."""

from engine.availability.readiness.presets import CASE_A, DETACHMENT, SQUADRON
from engine.core.analysis import Preset

_PRICES = (90, 40, 65, 25, 120, 30, 55, 20, 75, 45)

PRESETS = (
    Preset(
        "Helicopters, on a budget",
        {"goal": "budget", "budget": 1_500_000, **DETACHMENT},
        "Twelve helicopters and one crew for a month. The figures are invented.",
    ),
    Preset(
        "Helicopters, to a target",
        {"goal": "target", **DETACHMENT},
        "The cheapest spares that keep ten of twelve up. The figures are invented.",
    ),
    Preset(
        "Helicopters, crews or spares",
        {"goal": "budget", "budget": 1_500_000, "crew_cost": 400_000, **DETACHMENT, "replications": 500},
        "The same budget, where it may also pay for repair crews. The figures are invented.",
    ),
    Preset(
        "A fly-away kit for a surge",
        {"goal": "budget", "budget": 900_000, "judged_on": "worst_day", "max_weight": 1000, **SQUADRON}
        | {"replications": 400},
        "A hundred parts, judged on the worst day, with a limit on weight. The figures are invented.",
    ),
    Preset(
        "Case A for three weeks",
        {
            "goal": "budget",
            "budget": 2000,
            **CASE_A,
            "days": 21,
            "required_up": 42,
            "modules": [{**module, "cost": cost} for module, cost in zip(CASE_A["modules"], _PRICES, strict=True)],
        },
        "The rates of Silveira's table 3.3. The costs, the budget and the 42 required are invented.",
    ),
)
