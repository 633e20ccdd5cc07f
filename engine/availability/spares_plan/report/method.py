"""How a spares plan is found, for the report."""

from engine.availability.wording import ASSUMPTIONS, SHERBROOKE, SILVEIRA
from engine.core.report import Method

METHOD = Method(
    "First plans come from marginal analysis of the modules that each type has out of service. Simulation chooses "
    "the settings of that model, and then improves its plans by moving money between modules. Where few plans fit "
    "the budget, all are tried. For a target, the budget is narrowed to the least that meets it, and a plan that is "
    "too close to call is simulated for longer. If crews have a price, the most promising numbers of crews each get "
    "such a search. Every figure shown comes from fresh random numbers, so the luck that chose the plan does not "
    "flatter it. Its chance and its worst day come from a longer simulation of it alone. The two rules of thumb get "
    "the same money and weight: an equal sum for each module, or spares in proportion to the failure rates. If one "
    "of them proves better, it becomes the plan.",
    [
        "A plan is judged on one day: the last, or its own worst. All its spares and crews are there on day 0.",
        "The plan is the best that the search found. One that is better by about the error may exist.",
        *ASSUMPTIONS,
    ],
    [SILVEIRA, SHERBROOKE],
)
