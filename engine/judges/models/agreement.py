"""How far the judges agree with one another and with themselves: Kendall's u, circular triads, and outliers."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.judges.models.panel import MAX_RANKS_AT_ONCE, POOLED, PairedComparisons, Panel
from engine.stats.checked_blocks import checked_blocks

_MIN_PAIRS_TO_TELL = 6
"""All the pairs of four items. On fewer, a judge's share of agreement is mostly luck."""
_MIN_JUDGES_FOR_OUTLIERS = 3
"""Of two who differ, neither is the odd one."""
_MAD_TO_DEVIATION = 1.48
"""A normal law's standard deviation is this many median absolute deviations."""
_MIN_OUTLIER_DEVIATIONS = 3
"""Hampel's usual cut-off."""
_MAX_UPSIDE_DOWN_SHARE = 0.4
"""A judge who agrees more than this may be unusual, but does not say the opposite of the rest."""

_MIN_CAMP_LIST_LENGTH = 4
"""Shorter lists are often one another's reverse by chance."""
_MIN_JUDGES_FOR_CAMPS = 6
"""So that the smaller camp is never a single judge."""
_MIN_EXPLAINED_SHARE = 0.65
"""Of the lists' variance. With less, there are more opinions than one order and its reverse."""
_MIN_CAMP_CORRELATION = 0.5
"""A list that follows neither way of that order so closely is in no camp."""
_MIN_CAMP_SHARE = 0.25
"""Fewer dissenters are outliers, and not a camp."""
_MIN_NORM = 1e-9
"""A list that is all one tie has none to divide by."""

_MIN_DUPLICATE_LENGTH = 10
"""Lists this long do not match by chance."""


class JudgeCamps(NamedTuple):
    """Two sets of judges with opposite orders."""

    larger: IntArray
    smaller: IntArray


@dataclass(frozen=True, eq=False)
class JudgeDiagnostics:
    """How each judge stands to the rest of the panel."""

    agreement: FloatArray
    """The share of a judge's pairs that go with the majority of the others. An even split counts as half."""
    has_enough_pairs: BoolArray
    """Whether a judge ordered enough pairs for that share to mean much."""
    is_upside_down: BoolArray
    circular_triads: FloatArray
    """NaN for a judge who compared no pairs."""
    camps: JudgeCamps | None
    duplicates: dict[int, int]
    """For a judge whose long list repeats an earlier one, the earlier judge."""

    @property
    def comparable_judges(self) -> IntArray:
        """Those who ordered enough pairs or, if none did, all whose agreement is known."""
        return np.flatnonzero(self.has_enough_pairs if self.has_enough_pairs.any() else np.isfinite(self.agreement))


def panel_agreement(panel: Panel, f: FloatArray) -> float | None:
    """The chance that two judges who ordered the same pair ordered it alike, or None if no two did.

    Twice this, less one, is Kendall's coefficient of agreement u.
    """
    oneself = 1 if panel.is_counted else 0  # A judge is not paired with the same judge.
    couples = (f * np.maximum(f + f.T - oneself, 0)).sum()
    agreeing_couples = (f * np.maximum(f - oneself, 0)).sum()
    return float(agreeing_couples / couples) if couples else None


def diagnose_judges(panel: Panel, f: FloatArray, progress: Progress = UNWATCHED) -> JudgeDiagnostics:
    """Each judge's agreement and consistency. In a panel of two camps, nobody counts as upside down."""
    agreement, shared_pairs = _agreement_with_the_rest(panel, f, progress)
    has_enough_pairs = shared_pairs >= _MIN_PAIRS_TO_TELL
    camps = _opposed_camps(panel, progress)
    is_upside_down = np.zeros(panel.judge_count, bool) if camps else _low_outliers(agreement, has_enough_pairs)
    triads = _circular_triads_by_judge(panel, progress)
    return JudgeDiagnostics(agreement, has_enough_pairs, is_upside_down, triads, camps, _duplicate_lists(panel))


def circular_triads(pairs: PairedComparisons) -> int:
    """How many sets of three items go A above B, B above C and C above A: a third of the trace of the wins cubed."""
    items, indices = np.unique([pairs.higher, pairs.lower], return_inverse=True)
    higher, lower = indices.reshape(2, -1)
    wins = np.zeros((len(items), len(items)))
    np.add.at(wins, (higher, lower), pairs.counts)
    beats = (wins > wins.T).astype(float)
    return round(float(((beats @ beats) * beats.T).sum()) / 3)


def _circular_triads_by_judge(panel: Panel, progress: Progress) -> FloatArray:
    progress.check()
    triads = np.full(panel.judge_count, np.nan)
    by_judge = np.argsort(panel.pairs.judge, kind="stable")
    judges, starts = np.unique(panel.pairs.judge[by_judge], return_index=True)
    for judge, entries in zip(judges, np.split(by_judge, starts)[1:], strict=True):
        progress.check()
        if judge != POOLED:
            triads[judge] = circular_triads(panel.pairs.where(entries))
    return triads


def _agreement_with_the_rest(panel: Panel, f: FloatArray, progress: Progress) -> tuple[FloatArray, FloatArray]:
    """Each judge's agreement, and the number of their pairs that someone else ordered too."""
    is_shared = f + f.T > 1
    margin_of_the_rest = f - 1 - f.T
    credit = np.where(is_shared, (1 + np.sign(margin_of_the_rest)) / 2, 0)
    by_cell = np.column_stack([credit.ravel(), is_shared.ravel()]).astype(np.float32)
    sums = np.zeros((panel.judge_count, 2))
    for judges, preferences in panel.preference_matrices(progress):
        sums[judges] = preferences @ by_cell
    own = panel.pairs.where(~panel.pairs.is_pooled)
    for column, of_pairs in zip(sums.T, by_cell[own.lower * len(f) + own.higher].T, strict=True):
        progress.check()
        column += np.bincount(own.judge, of_pairs, len(column))
    agreed, shared = sums.T
    return np.divide(agreed, shared, out=np.full(len(shared), np.nan), where=shared > 0), shared


def _low_outliers(agreement: FloatArray, has_enough_pairs: BoolArray) -> BoolArray:
    """The judges who mostly disagree with the rest, and far more than is usual by the median absolute deviation."""
    shares = agreement[has_enough_pairs]
    if len(shares) < _MIN_JUDGES_FOR_OUTLIERS:
        return np.zeros(len(agreement), bool)
    median = float(np.median(shares))
    deviation = _MAD_TO_DEVIATION * float(np.median(np.abs(shares - median)))
    cutoff = min(_MAX_UPSIDE_DOWN_SHARE, median - _MIN_OUTLIER_DEVIATIONS * deviation)
    return has_enough_pairs & (agreement < cutoff)


def _opposed_camps(panel: Panel, progress: Progress) -> JudgeCamps | None:
    """Two camps, if the lists' first principal component explains most of them, and many take it each way up."""
    judges = np.flatnonzero(panel.items_ranked >= _MIN_CAMP_LIST_LENGTH)
    if len(judges) < _MIN_JUDGES_FOR_CAMPS:
        return None
    lists = panel.ranks[judges]
    products = np.zeros((panel.item_count, panel.item_count), np.float32)
    for rows in checked_blocks(len(lists), progress, panel.item_count, MAX_RANKS_AT_ONCE):
        lists[rows] = _standardized(lists[rows])
        products += lists[rows].T @ lists[rows]
    variances, components = np.linalg.eigh(products)
    progress.check()
    correlations = lists @ components[:, -1]
    opposed = judges[correlations < -_MIN_CAMP_CORRELATION]
    aligned = judges[correlations > _MIN_CAMP_CORRELATION]
    smaller, larger = sorted((opposed, aligned), key=len)
    if variances[-1] > _MIN_EXPLAINED_SHARE * len(judges) and len(smaller) >= _MIN_CAMP_SHARE * len(judges):
        return JudgeCamps(larger, smaller)
    return None


def _standardized(ranks: NDArray[np.float32]) -> NDArray[np.float32]:
    """Each list with mean 0 and length 1, and with 0 for an omitted item."""
    lists: NDArray[np.float32] = np.nan_to_num(ranks - np.nanmean(ranks, axis=1, keepdims=True))
    lists /= np.maximum(np.linalg.norm(lists, axis=1, keepdims=True), _MIN_NORM)
    return lists


def _duplicate_lists(panel: Panel) -> dict[int, int]:
    first_with_list: dict[bytes, int] = {}
    duplicates = {}
    for judge in np.flatnonzero(panel.items_ranked >= _MIN_DUPLICATE_LENGTH).tolist():
        first = first_with_list.setdefault(panel.ranks[judge].tobytes(), judge)
        if first != judge:
            duplicates[judge] = first
    return duplicates
