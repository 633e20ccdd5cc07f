"""Round numbers for the ends and steps of scales."""

import math

_LEADS = (1, 2, 5, 10, 20)
"""The last is there for a logarithm that was rounded down across a whole number."""


def round_above(value: float) -> float:
    """The least of 1, 2, 5, 10, 20... and their fractions that is not below a positive `value`."""
    power = math.floor(math.log10(value))
    return next(each for lead in _LEADS if (each := float(f"{lead}e{power}")) >= value)


def round_step(span: float, max_steps: float) -> float:
    """The least step of 1, 2 or 5 times a power of ten that crosses a positive `span` in at most `max_steps`."""
    power = 10.0 ** math.floor(math.log10(span / max_steps))
    return next(power * lead for lead in _LEADS if span / (power * lead) <= max_steps)
