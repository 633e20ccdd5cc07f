"""The input declarations that several planning analyses share."""

from collections.abc import Collection

from engine.core.inputs import About

MIN_COST, MAX_COST = 1e-4, 1e12
"""They allow any real price in any currency, and keep the ratio of two costs finite."""


def about_cost(label: str, meaning: str = "", synonyms: Collection[str] = ()) -> About:
    """The declaration of a cost that cannot be 0."""
    help_text = f"{meaning} In the study's currency.".lstrip()
    return About(label, help=help_text, at_least=MIN_COST, at_most=MAX_COST, synonyms=synonyms, measure="currency")
