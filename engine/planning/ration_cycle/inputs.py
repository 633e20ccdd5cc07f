"""The inputs of the `ration-cycle` analysis."""

from typing import Annotated

from engine.core.inputs import About, Inputs


class Food(Inputs):
    """One food, and how much and how often people want it."""

    name: Annotated[
        str, About("Food", help="A dish or a ration that can fill one meal.", synonyms=("meal", "dish", "item", "menu"))
    ]
    top_preference: Annotated[
        float,
        About(
            "Top preference",
            help="a: how much it is liked after a very long gap, on any scale that starts at 0.",
            at_least=1e-6,
            at_most=1e6,
            synonyms=("preference", "rating", "score"),
        ),
    ]
    best_interval: Annotated[
        float,
        About(
            "Best interval",
            "days",
            "t*: how often people would choose to have it.",
            at_least=0.01,
            at_most=1e5,
            synonyms=("interval",),
        ),
    ]


class RationInputs(Inputs):
    """A menu cycle, and the foods that may fill its meals."""

    days: Annotated[float, About("Cycle", "days", "T: the menu repeats after this.", at_least=0.01, at_most=1e5)]
    meals: Annotated[int, About("Meals in the cycle", help="All are filled.", at_least=1, at_most=10_000)]
    foods: Annotated[
        list[Food], About("Foods", help="A row for each food that may be served.", rows=(1, 1000), row_name="food")
    ]
