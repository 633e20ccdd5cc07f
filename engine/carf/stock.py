"""The distribution of losses as a report shows it, with the stock that covers them."""

import numpy as np

from engine.core.figure import Axis, Bars, Figure, Rule
from engine.core.table import CHANCE, Column, Table, Value
from engine.core.wording import stated
from engine.stats.counts import CountDistribution

_TAIL_LEFT_OUT = 1e-5
_MAX_BARS = 400


def stock_value(losses: CountDistribution, confidence: float, item: str) -> Value:
    label = f"{stated(confidence)} sure of at most"
    return Value("losses_at_confidence", label, losses.quantile(confidence), item, prominent=True)


def stock_figure(losses: CountDistribution, confidence: float, item: str) -> Figure:
    stock = losses.quantile(confidence)
    shown = _shown(losses, confidence)[:: -(-len(losses.chances) // (2 * _MAX_BARS))]
    counts, chances = losses.counts[shown], 100 * losses.chances[shown]
    width = 0.8 * (counts[1] - counts[0] if len(counts) > 1 else 1)
    covered = counts <= stock
    return Figure(
        "distribution",
        "Stock needed",
        f"A stock of {stock:,} covers the losses with at least {stated(confidence)} confidence.",
        Axis("Losses", item, whole=True),
        Axis("Chance of exactly this many", "%", include=(0,)),
        [
            Bars("", counts, chances, width),
            Bars("Not covered", counts[~covered], chances[~covered], width, colour=1, detail=True),
            Rule(f"Stock of {stock:,}", x=stock + 0.5, colour=None, pattern=1, detail=True),
        ],
    )


def stock_table(losses: CountDistribution, confidence: float, item: str) -> Table:
    shown = _shown(losses, confidence)
    return Table(
        "distribution",
        "Stock needed",
        [
            Column("losses", "Losses", losses.counts[shown], item),
            Column("probability", "Chance of exactly this many", losses.chances[shown], style=CHANCE),
            Column("cumulative", "Chance that this stock is enough", losses.cumulative[shown], style=CHANCE),
        ],
    )


def _shown(losses: CountDistribution, confidence: float) -> np.ndarray:
    low = losses.quantile(min(_TAIL_LEFT_OUT, confidence))
    high = losses.quantile(max(1 - _TAIL_LEFT_OUT, confidence))
    return np.arange(low, high + 1) - losses.first
