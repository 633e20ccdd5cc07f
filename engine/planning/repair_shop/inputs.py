"""The inputs of the `repair-shop` analysis."""

from typing import Annotated

from engine.core.inputs import About, Inputs

MAX_MACHINES = 2000
"""The work grows with the square of the fleet, and the answer should follow every edit."""


class ShopInputs(Inputs):
    """A fleet of like machines, and the one bay that repairs them."""

    machines: Annotated[int, About("Machines", help="All that this shop serves.", at_least=1, at_most=MAX_MACHINES)]
    failure_rate: Annotated[
        float,
        About(
            "Failure rate",
            "a day",
            "Of one running machine: 1 ÷ its mean days between failures.",
            at_least=1e-6,
            at_most=1e4,
        ),
    ]
    repair_mean: Annotated[
        float, About("Mean repair time", "days", "Not counting the queue.", at_least=1e-3, at_most=1e4)
    ]
    repair_cv: Annotated[
        float,
        About(
            "Spread of repair times",
            help="Their standard deviation ÷ their mean: 0 is a fixed time, and 1 is exponential.",
            at_least=0,
            at_most=10,
            explain=True,
        ),
    ] = 1
