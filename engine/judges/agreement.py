"""How far the judges agree with one another, and with themselves."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import Progress
from engine.judges.panel import POOLED, Pairs, Panel

_MIN_PAIRS_TO_TELL = 6
_TELLING_LENGTH = 10
"""Lists this long do not match by chance."""


@dataclass(frozen=True, eq=False)
class Agreement:
    of_panel: float
    """The chance that two judges who ordered the same pair ordered it alike. NaN if no two did."""
    of_judges: FloatArray
    """The share of a judge's pairs that go with the majority of the others. An even split counts as half."""
    is_telling: BoolArray
    """Whether a judge ordered enough pairs for that share to mean much."""
    upside_down: BoolArray
    circular_triads: FloatArray
    """NaN for a judge who compared no pairs."""
    camps: tuple[IntArray, IntArray] | None
    """The larger and the smaller, if the judges fall into two with opposite orders."""
    twins: dict[int, int]
    """For a judge whose long list repeats an earlier one, the earlier judge."""


def measure_agreement(panel: Panel, f: FloatArray, progress: Progress) -> Agreement:
    shares, pair_counts = _with_the_rest(panel, f, progress)
    camps = _camps(panel)
    upside_down = np.zeros(len(shares), bool)
    if (telling := pair_counts >= _MIN_PAIRS_TO_TELL).sum() > 2 and camps is None:
        usual = np.median(shares[telling])
        spread = 1.48 * np.median(np.abs(shares[telling] - usual))
        upside_down = telling & (shares < min(0.4, usual - 3 * spread))
    triads = np.full(len(shares), np.nan)
    order = np.argsort(panel.pairs.judge, kind="stable")
    judges, starts = np.unique(panel.pairs.judge[order], return_index=True)
    for judge, own in zip(judges, np.split(order, starts)[1:], strict=True):
        progress.check()
        if judge != POOLED:
            triads[judge] = circular_triads(panel.pairs.where(own))
    return Agreement(_of_panel(panel, f), shares, telling, upside_down, triads, camps, _twins(panel))


def circular_triads(pairs: Pairs) -> int:
    """How many sets of three items go round in a circle: A above B, B above C, and C above A."""
    items, places = np.unique([pairs.higher, pairs.lower], return_inverse=True)
    wins = np.zeros((len(items), len(items)))
    np.add.at(wins, tuple(places.reshape(2, -1)), pairs.counts)
    beats = (wins > wins.T).astype(float)
    return round(float(((beats @ beats) * beats.T).sum()) / 3)


def _of_panel(panel: Panel, f: FloatArray) -> float:
    """Twice this, less one, is Kendall's coefficient of agreement u."""
    itself = 1 if panel.is_counted else 0  # A judge is not paired with the same judge.
    couples = (f * np.maximum(f + f.T - itself, 0)).sum()
    return float((f * np.maximum(f - itself, 0)).sum() / couples) if couples else np.nan


def _with_the_rest(panel: Panel, f: FloatArray, progress: Progress) -> tuple[FloatArray, FloatArray]:
    """Each judge's agreement, and the number of their pairs that someone else ordered too."""
    shared = f + f.T > 1
    credit = shared * (1 + np.sign(f - 1 - f.T)) / 2
    by_cell = np.column_stack([credit.ravel(), shared.ravel()]).astype(np.float32)
    sums = np.zeros((len(panel.judges), 2))
    for judges, above in panel.preferences(progress):
        sums[judges] = above @ by_cell
    named = panel.pairs.where(panel.pairs.judge != POOLED)
    np.add.at(sums, named.judge, by_cell[named.lower * len(f) + named.higher])
    agreed, counts = sums.T
    return np.divide(agreed, counts, out=np.full(len(counts), np.nan), where=counts > 0), counts


def _camps(panel: Panel) -> tuple[IntArray, IntArray] | None:
    """Two camps: one order, taken either way up, explains most of the lists, and a quarter take it each way."""
    judges = np.flatnonzero(panel.items_ranked >= 4)
    if len(judges) < 6:
        return None
    lists = np.nan_to_num(panel.ranks[judges] - np.nanmean(panel.ranks[judges], axis=1, keepdims=True))
    lists /= np.maximum(np.linalg.norm(lists, axis=1, keepdims=True), 1e-9)
    strengths, orders = np.linalg.eigh(lists.T @ lists)
    leaning = lists @ orders[:, -1]
    smaller, larger = sorted((judges[leaning < -0.5], judges[leaning > 0.5]), key=len)
    return (larger, smaller) if strengths[-1] > 0.65 * len(judges) and 4 * len(smaller) >= len(judges) else None


def _twins(panel: Panel) -> dict[int, int]:
    first: dict[bytes, int] = {}
    long = np.flatnonzero(panel.items_ranked >= _TELLING_LENGTH).tolist()
    earlier = {judge: first.setdefault(panel.ranks[judge].tobytes(), judge) for judge in long}
    return {judge: twin for judge, twin in earlier.items() if twin != judge}
