"""From the inputs to a `Panel` and its names, refusing codes that are repeated or unknown."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from engine.core.errors import FieldError, FieldPath
from engine.core.interruption import in_blocks
from engine.core.progress import UNWATCHED, Progress
from engine.core.wording import quoted
from engine.judges.fields import MAX_ITEMS, MAX_JUDGES
from engine.judges.models.panel import POOLED, PairedComparisons, Panel
from engine.judges.models.pooled_counts import with_the_rest_undecided
from engine.judges.ranking.inputs import RankingInputs

_MAX_SUM_OF_SHARES = 1.02
"""The two shares of a pair may add to a little over 1 once they are rounded."""
_MIN_COUNT = 1e-6
"""A smaller count is no share of any real panel, and would only strain the fits."""


@dataclass(frozen=True, eq=False)
class PanelNames:
    """What a panel's items and judges are called, by their indices."""

    codes: list[str]
    item_names: list[str]
    """Empty for an item that has only a code."""
    judges: list[str]

    @property
    def labels(self) -> list[str]:
        """Each item's name, or else its code."""
        return [name or code for code, name in zip(self.codes, self.item_names, strict=True)]


def build_panel(inputs: RankingInputs, progress: Progress = UNWATCHED) -> tuple[Panel, PanelNames]:
    """The answers that the chosen method uses, without the items left out and the judges who have yet to answer."""
    name_of = _item_names(inputs, progress)
    index_of = {code: index for index, code in enumerate(name_of)}
    judges = _judge_names(inputs, progress)
    codes = [code for code in name_of if code not in inputs.exclude]
    ranks = _ranks(inputs, judges, index_of, progress)
    of_all_items = Panel(ranks, *_decided_and_undecided(inputs, judges, index_of, progress))
    progress.check()
    panel = of_all_items.of_items(np.array([index_of[code] for code in codes], np.int64))
    progress.check()
    if len(codes) < 2 or not (panel.has_rankings or panel.has_pairs):
        raise FieldError(("rankings",), "are needed: at least one judge must put one item above another")
    for index, anchor in enumerate(inputs.anchors):
        if anchor.item not in index_of:
            raise FieldError(("anchors", index, "item"), f"is {quoted(anchor.item)}, which is not among the items")

    if inputs.method == "plackett_luce":
        if not panel.has_rankings:
            reason = "cannot be Plackett-Luce, which needs rankings: choose Bradley-Terry for pairs"
            raise FieldError(("method",), reason)
        panel = Panel(panel.ranks)
    progress.check()
    panel, judges = _without_silent_judges(panel, judges)
    progress.check()
    if _has_shares(panel):
        panel = _with_shares_counted(panel, inputs.panel_size)
    progress.check()
    panel = with_the_rest_undecided(panel, inputs.panel_size)
    return panel, PanelNames(codes, [name_of[code] for code in codes], judges)


def _item_names(inputs: RankingInputs, progress: Progress) -> dict[str, str]:
    """By code: the items left out, and those that are listed or, with none listed, those that the judges used."""
    listed: dict[str, str] = {}
    for index, row in enumerate(inputs.items):
        if not row.item.strip():
            raise FieldError(("items", index, "item"), "is needed")
        if row.item in listed:
            raise FieldError(("items", index, "item"), f"{quoted(row.item)} is listed twice")
        listed[row.item] = row.name
    used: dict[str, str] = {}
    for ranking in inputs.rankings:
        progress.check()
        used.update({code: "" for group in ranking.order for code in group if code.strip()})
    for rows in in_blocks(inputs.comparisons):
        progress.check()
        used.update({code: "" for row in rows for code in (row.higher, row.lower) if code.strip()})
    if not listed and len(used) > MAX_ITEMS:
        field = "rankings" if inputs.rankings else "comparisons"
        raise FieldError((field,), f"name {len(used):,} different items, and the limit is {MAX_ITEMS}")
    for code in inputs.exclude:
        if code not in listed and code not in used:
            raise FieldError(("exclude",), f"include {quoted(code)}, which is not among the items")
    return dict.fromkeys(inputs.exclude, "") | (listed or used)


def _judge_names(inputs: RankingInputs, progress: Progress) -> list[str]:
    """One for each ranking, and then those who only compared pairs."""
    rankers = [ranking.judge or f"Judge {number}" for number, ranking in enumerate(inputs.rankings, start=1)]
    has_ranked = set(rankers)
    others: dict[str, None] = {}
    for rows in in_blocks(inputs.comparisons):
        progress.check()
        others |= dict.fromkeys(row.judge for row in rows if row.judge and row.judge not in has_ranked)
    if len(rankers) + len(others) > MAX_JUDGES:
        raise FieldError(("comparisons",), f"must come from at most {MAX_JUDGES:,} judges")
    return [*rankers, *others]


def _ranks(
    inputs: RankingInputs, judges: list[str], index_of: dict[str, int], progress: Progress
) -> NDArray[np.float32]:
    ranks = np.full((len(judges), len(index_of)), np.nan, np.float32)
    for judge, ranking in enumerate(inputs.rankings):
        progress.check()
        codes = [code for group in ranking.order for code in group]
        path = "rankings", judge, "order"
        lead = f"by {quoted(judges[judge])} lists"
        if len(set(codes)) < len(codes):
            repeated, _ = Counter(codes).most_common(1)[0]
            raise FieldError(path, f"{lead} {quoted(repeated)} twice")
        try:
            items = [index_of[code] for code in codes]
        except KeyError as error:
            raise _unknown_item(path, lead, error.args[0]) from None
        ranks[judge, items] = [rank for rank, group in enumerate(ranking.order) for _ in group]
    return ranks


def _decided_and_undecided(
    inputs: RankingInputs, judges: list[str], index_of: dict[str, int], progress: Progress
) -> tuple[PairedComparisons, PairedComparisons]:
    """The comparisons with a count, and those where a named judge's count of 0 records "can't say"."""
    judge_index = {judge: index for index, judge in enumerate(judges)}
    entries = np.empty((len(inputs.comparisons), 3), np.int64)
    counts = np.empty(len(inputs.comparisons))
    for index, row in enumerate(inputs.comparisons):
        progress.check()
        for field, code in (("higher", row.higher), ("lower", row.lower)):
            if code not in index_of:
                raise _unknown_item(("comparisons", index, field), "is", code)
        if row.higher == row.lower:
            raise FieldError(("comparisons", index, "lower"), f"must be another item than {quoted(row.higher)}")
        if 0 < row.count < _MIN_COUNT:
            raise FieldError(("comparisons", index, "count"), f"must be 0, or at least {_MIN_COUNT:f}")
        entries[index] = judge_index.get(row.judge, POOLED), index_of[row.higher], index_of[row.lower]
        counts[index] = row.count
    judge, higher, lower = entries.T
    pairs = PairedComparisons(judge, higher, lower, np.where(counts > 0, counts, 1))
    return pairs.where(counts > 0), pairs.where((counts == 0) & ~pairs.is_pooled)


def _unknown_item(path: FieldPath, lead: str, code: str) -> FieldError:
    return FieldError(path, f"{lead} {quoted(code)}, which is not among the items: correct it, list it or leave it out")


def _without_silent_judges(panel: Panel, judges: list[str]) -> tuple[Panel, list[str]]:
    """The panel of those who have answered, numbered afresh, and their names."""
    has_answered = (panel.items_ranked > 0) | (panel.pairs_compared > 0)
    if has_answered.all():
        return panel, judges
    pairs, undecided = panel.pairs.of_judges(has_answered), panel.undecided.of_judges(has_answered)
    names = [judges[judge] for judge in np.flatnonzero(has_answered)]
    return replace(panel, ranks=panel.ranks[has_answered], pairs=pairs, undecided=undecided), names


def _has_shares(panel: Panel) -> bool:
    """Whether the pooled counts are shares: some are fractions, and no pair's add to more than one."""
    has_fractions = (panel.pairs.counts[panel.pairs.is_pooled] % 1).any()
    return bool(has_fractions and panel.pooled_answers.max() <= _MAX_SUM_OF_SHARES)


def _with_shares_counted(panel: Panel, panel_size: int | None) -> Panel:
    """With its shares turned into counts or, if the size is unknown, marked as not counted."""
    if panel_size:
        counts = panel.pairs.counts * np.where(panel.pairs.is_pooled, panel_size, 1)
        return replace(panel, pairs=panel.pairs._replace(counts=counts))
    if panel.judge_count:
        raise FieldError(("panel_size",), "is needed to weigh the shares against the other judges' answers")
    return replace(panel, is_counted=False)
