"""The fields, wording and drawing aids that the field-data analyses share."""

from typing import Annotated

import numpy as np
from scipy import special

from engine.core.arrays import IntArray
from engine.core.inputs import About
from engine.core.table import P_VALUE

LARGEST = 1e15
"""Of any measurement."""
MAX_POINTS = 400
"""Of one series in a figure."""
SIGNIFICANCE = 0.05

ConfidenceField = Annotated[
    float, About("Confidence", help="Of every interval.", at_least=0.5, at_most=0.999, percent=True, rare=True)
]


def p_in_words(p_value: float) -> str:
    text = P_VALUE.text(p_value)
    return f"p {text}" if text.startswith("<") else f"p = {text}"


def t_multiplier(confidence: float, freedom: float) -> float:
    """How many standard errors a two-sided interval reaches to each side."""
    return float(special.stdtrit(freedom, (1 + confidence) / 2))


def thinned(size: int, most: int = MAX_POINTS) -> IntArray:
    """The places in a series that are worth drawing: all of them, or `most` spread evenly, with both ends."""
    return np.unique(np.linspace(0, size - 1, min(size, most)).round().astype(np.int64))
