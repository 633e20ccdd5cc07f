"""Round numbers for the ends and steps of scales."""

import math


def round_above(value: float) -> float:
    """The least of 1, 2, 5, 10, 20... and their fractions that is not below a positive `value`."""
    power = math.floor(math.log10(value))
    return next(each for lead in (1, 2, 5, 10, 20) if (each := float(f"{lead}e{power}")) >= value)
