"""A life law as an input: its fields, their limits, and its name in a sentence."""

from typing import Annotated

from engine.core.inputs import About
from engine.lifetimes.laws import LifeLaw

LAW_NAMES: dict[str, str] = {
    "exponential": "Exponential",
    "weibull": "Weibull",
    "gamma": "Gamma",
    "lognormal": "Lognormal",
}
LAW_HELP = (
    "Exponential: the risk is the same every day. Weibull and gamma: it grows with time in combat if the "
    "shape is above 1, and falls if it is below. Lognormal: it rises, then falls."
)

ABOUT_LAW = About("Law", help=LAW_HELP, choices=LAW_NAMES, synonyms=("life law", "distribution", "life distribution"))
LawField = Annotated[LifeLaw, ABOUT_LAW]
ShapeField = Annotated[
    float | None,
    About(
        "Shape",
        help="k for the Weibull and gamma laws, where 1 is the exponential law. σ for the lognormal law.",
        at_least=0.001,
        at_most=10_000,
        when=("law", ("weibull", "gamma", "lognormal")),
        synonyms=("shape parameter", "k", "alpha", "beta", "sigma"),
    ),
]


def law_in_words(law: str) -> str:
    """The law's name as it stands in the middle of a sentence."""
    return "Weibull" if law == "weibull" else law
