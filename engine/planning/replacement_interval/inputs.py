"""The inputs of the `replacement-interval` analysis."""

from typing import Annotated

from engine.core.inputs import About, MeasuredInputs
from engine.planning.fields import about_cost
from engine.planning.models.minimal_repair import CostForm


class ReplacementInputs(MeasuredInputs):
    """How a system ages, what it costs to patch and to replace, and how long it is needed."""

    shape: Annotated[
        float,
        About(
            "Weibull shape",
            help="Above 1, failures come faster with age. At 1 they are steady, and below 1 they slow.",
            at_least=0.1,
            at_most=50,
            explain=True,
        ),
    ]
    scale: Annotated[
        float,
        About("Weibull scale", "hours", "The age by which one failure is expected.", at_least=1e-3, at_most=1e9),
    ]
    replacement_cost: Annotated[float, about_cost("Replacement cost", "Of a planned replacement.")]
    repair_cost: Annotated[float, about_cost("Repair cost c", "Of one repair, before any growth.")]
    cost_form: Annotated[
        CostForm,
        About(
            "How repair cost grows",
            help="R is the number of failures expected by the age t.",
            choices={
                "exponential_in_hazard": "Compounds with failures: c exp(g R)",
                "power_of_hazard": "A power of failures: c R^g",
                "power_of_age": "A power of age: c t^g",
            },
            explain=True,
        ),
    ] = "exponential_in_hazard"
    cost_growth: Annotated[
        float, About("Growth g", help="With 0, every repair costs the same.", at_least=0, at_most=10)
    ] = 0
    horizon: Annotated[
        float | None,
        About(
            "Horizon",
            "hours",
            "How long the system is needed, starting new. Leave it blank for the long run.",
            at_least=1e-3,
            at_most=1e12,
        ),
    ] = None
