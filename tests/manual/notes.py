"""What the reference says of tables and figures beyond their own labels, since they declare no meaning."""

NUMBERED_KEYS = {
    r"to_day_\d+": "to_day_N",
    r"site_\d+": "site_N",
    r"type_\d+": "type_N",
    r"question_\d+": "question_N",
    r"input_\d+": "input_N",
    r"above_.+": "above_CODE",
}
"""Keys of which there is one for each period, site or the like, with the name that stands for them all."""

_ITEM_CODE = "The item with that code"
LABELS = {
    "carf": {"losses.low": "Low", "losses.high": "High"},
    "spares-network": {"buy.site_N": "The site in row N", "course.site_N": "The site in row N"},
    "judges": {
        "scale.value": "The anchored value",
        **{f"{array}.above_CODE": _ITEM_CODE for array in "fpz"},
    },
    "expert-estimates": {"figure question_N": "The Nth question, with each judge beside the pool"},
    "lanchester": {"requirements.finding": "For the side to reach its goal"},
    "lanchester-mixed": {"course.type_N": "The type in row N"},
    "poisson-test": {"interval_counts.position": "The interval's place in the record"},
    "life-fit": {"survival": "Kaplan-Meier, or Turnbull"},
    "readiness-trend": {"noise.term": "The term of the ARIMA model"},
    "what-if": {"runs.input_N": "The Nth input that is varied", "runs.result": "The result"},
}
"""In place of a label that is made from the analyst's own data. A place is a table, a column or a figure."""

_OVER_20_TYPES = "Only with over 20 types."
_ON_CHOSEN_DAY = "On the chosen day."
NOTES = {
    ("carf", "losses"): "At a confidence of 0.9, `low` and `high` are the 10% and 90% points.",
    ("equipment-list", "items"): "`implied_mttl` is the MTTL that the current CARF implies.",
    ("war-reserve", "items"): (
        "`requirement` is the least opening stock that, with the deliveries, covers each day with the confidence. "
        "`shortfall` is that less `on_hand`, or 0. `covered_days` is the last day up to which `on_hand` meets the same "
        "test. `quantity` is the whole allowance, `expected_losses` leaves out damage, and `delivered` is what arrives "
        "in time. `strength_at_end` is the share of the allowance in use on the last day, with nothing bought."
    ),
    ("war-reserve", "periods"): (
        "`expected_losses`, with their `cost`, `weight`, `area` and `volume`, are those of the period. "
        "The rest are up to its last day."
    ),
    ("war-reserve", "requirement_by_period"): "A column for each period, such as `to_day_30`.",
    ("war-reserve", "buy"): "Only with a budget.",
    ("cross-check", "estimates"): "An estimate that is `set_aside` moves neither a flag nor the shortfall.",
    ("availability", "simulation"): "`chance` needs `required_up`, and `lost` needs combat losses.",
    ("availability", "modules"): _ON_CHOSEN_DAY,
    ("availability", "distribution"): _ON_CHOSEN_DAY,
    ("availability", "worst_modules"): f"{_OVER_20_TYPES} The 20 that ground the most, and the rest together.",
    ("spares-plan", "plan"): "`even` and `proportional` are what the two rules of thumb would add.",
    ("spares-plan", "options"): (
        "The plan beside the two rules of thumb, no more spares, another crew, and the best spares alone if the plan "
        "adds crews."
    ),
    ("spares-plan", "curve"): "From no spares to somewhat past the plan.",
    ("spares-plan", "largest_purchases"): f"{_OVER_20_TYPES} The 20 that cost the most, and the rest together.",
    ("spares-network", "largest_purchases"): "The ten largest, and the rest together.",
    ("spares-network", "grounding"): (
        "A row for each part on the platform. `repair`, `shipping`, `sub_parts` and `purchase` are the shares of its "
        "wait. A purchase replaces scrap."
    ),
    ("spares-network", "course"): "Only in a war.",
    ("spares-network", "check"): "Only with `simulate`.",
    ("judges", "scale"): (
        "`value` is a fraction if `ranked_by` is `chance_of_loss`, a percentage in 30 days for `carf`, and days for "
        "`mttl`. `position` says whether an item is on the main scale, above it, below it or not placed."
    ),
    ("judges", "f"): "This and the next two are Lindsay's arrays.",
    ("lanchester", "course"): "From day 0 to the end, with casualties as running totals.",
    ("lanchester", "formal"): "Only with `formal`.",
    ("lanchester", "chance"): "Only with `stochastic`. The distributions of the battle's length and of the survivors.",
    ("lanchester-mixed", "units"): (
        "`carf_percent` is the losses in 30 days at the battle's pace, as a percentage of the average strength."
    ),
    ("lanchester-fit", "laws"): "The square, linear and logarithmic laws, each with an F test against the free fit.",
    ("poisson-test", "rates"): "By module. The intervals widen if a module's counts suggest bunches.",
    ("poisson-test", "usage_choices"): "Only by usage.",
    ("life-fit", "fits"): "The lognormal law's `shape` is σ, and its `scale` is exp(μ).",
    ("life-fit", "selection"): "`scale_shape` is there only if every item was seen to fail.",
    ("life-fit", "survival"): "The record's own estimate, with no law.",
    ("life-fit", "forecast"): "Ten steps to the `horizon`.",
    ("repair-trend", "platforms"): "The worst first.",
    ("repair-trend", "mean_repairs"): "The `standard_error` is Lawless and Nadeau's.",
    ("sample-plan", "estimates"): "Only with `measurements`.",
    ("reorder-point", "methods"): "What a normal law and the paper's approximation would stock, and really achieve.",
    ("replacement-interval", "intervals"): "`replacements` and `total_cost` need a `horizon`.",
    ("life-limited-parts", "rules"): "`forced_from_today` is the chance that the part now fitted forces a removal.",
    ("life-limited-parts", "costs"): "As if each part had yet to reach its cut-off.",
    ("patrol-barrier", "needs"): "The speed, or the range, at which the upper bound reaches each `chance`.",
    ("ration-cycle", "menu"): "`wanted` is `days` ÷ `best_interval`.",
    ("what-if", "runs"): "The inputs are `input_1`, `input_2` and so on. A tornado has no such table.",
}
"""By kind and table."""
