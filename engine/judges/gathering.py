"""From the inputs to a `Panel`, refusing codes that are repeated or unknown."""

from collections import Counter
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from engine.core.errors import FieldError, FieldPath
from engine.core.progress import Progress
from engine.core.wording import quoted
from engine.judges.inputs import MAX_ITEMS, MAX_JUDGES, JudgesInputs
from engine.judges.panel import POOLED, Pairs, Panel

_ROUNDED_WHOLE = 1.02
"""The two shares of a pair may add to a little over 1 once they are rounded."""


def gather(inputs: JudgesInputs, progress: Progress) -> Panel:
    """Items that are left out, and judges who have yet to answer, are not in the panel."""
    names = _item_names(inputs, progress)
    places = {code: place for place, code in enumerate(names)}
    judges = [ranking.judge or f"Judge {place + 1}" for place, ranking in enumerate(inputs.rankings)]
    listed = set(judges)
    judges += dict.fromkeys(each.judge for each in inputs.comparisons if each.judge and each.judge not in listed)
    if len(judges) > MAX_JUDGES:
        raise FieldError(("comparisons",), f"must come from at most {MAX_JUDGES:,} judges")
    ranks = _ranks(inputs, judges, places, progress)
    pairs = _pairs(inputs, judges, places, progress)
    kept = [place for code, place in places.items() if code not in inputs.exclude]
    panel = Panel(list(names), list(names.values()), judges, ranks, pairs).of_items(np.array(kept, np.int64))
    if len(kept) < 2 or not (panel.has_rankings or len(panel.pairs.counts)):
        raise FieldError(("rankings",), "are needed: at least one judge must put one item above another")
    for place, anchor in enumerate(inputs.anchors):
        if anchor.item not in places:
            raise FieldError(("anchors", place, "item"), f"is {quoted(anchor.item)}, which is not among the items")
    return _with_shares_counted(_without_silent_judges(panel), inputs.panel_size)


def _item_names(inputs: JudgesInputs, progress: Progress) -> dict[str, str]:
    names: dict[str, str] = {}
    for place, item in enumerate(inputs.items):
        if item.item in names or not item.item.strip():
            reason = f"{quoted(item.item)} is listed twice" if item.item.strip() else "is needed"
            raise FieldError(("items", place, "item"), reason)
        names[item.item] = item.name
    used: dict[str, str] = {}
    for ranking in inputs.rankings:
        progress.check()
        used.update({code: "" for group in ranking.order for code in group if code.strip()})
    used.update({code: "" for each in inputs.comparisons for code in (each.higher, each.lower) if code.strip()})
    if not names and len(used) > MAX_ITEMS:
        field = "rankings" if inputs.rankings else "comparisons"
        raise FieldError((field,), f"name {len(used):,} different items, and the limit is {MAX_ITEMS}")
    for code in inputs.exclude:
        if code not in names and code not in used:
            raise FieldError(("exclude",), f"include {quoted(code)}, which is not among the items")
    return {**dict.fromkeys(inputs.exclude, ""), **(names or used)}


def _unknown(path: FieldPath, lead: str, code: str) -> FieldError:
    return FieldError(path, f"{lead} {quoted(code)}, which is not among the items: correct it, list it or leave it out")


def _ranks(inputs: JudgesInputs, judges: list[str], places: dict[str, int], progress: Progress) -> NDArray[np.float32]:
    ranks = np.full((len(judges), len(places)), np.nan, np.float32)
    for judge, ranking in enumerate(inputs.rankings):
        progress.check()
        codes = [code for group in ranking.order for code in group]
        path, lists = ("rankings", judge, "order"), f"by {quoted(judges[judge])} lists"
        if len(set(codes)) < len(codes):
            raise FieldError(path, f"{lists} {quoted(Counter(codes).most_common(1)[0][0])} twice")
        try:
            items = [places[code] for code in codes]
        except KeyError as error:
            raise _unknown(path, lists, error.args[0]) from None
        ranks[judge, items] = [rank for rank, group in enumerate(ranking.order) for _ in group]
    return ranks


def _pairs(inputs: JudgesInputs, judges: list[str], places: dict[str, int], progress: Progress) -> Pairs:
    numbers = {judge: place for place, judge in enumerate(judges)}
    rows = np.empty((len(inputs.comparisons), 3), np.int64)
    for place, each in enumerate(inputs.comparisons):
        progress.check()
        for field, code in (("higher", each.higher), ("lower", each.lower)):
            if code not in places:
                raise _unknown(("comparisons", place, field), "is", code)
        if each.higher == each.lower:
            raise FieldError(("comparisons", place, "lower"), f"must be another item than {quoted(each.higher)}")
        if 0 < each.count < 1e-6:
            raise FieldError(("comparisons", place, "count"), "must be 0, or at least 0.000001")
        rows[place] = numbers.get(each.judge, POOLED), places[each.higher], places[each.lower]
    pairs = Pairs(rows[:, 0], rows[:, 1], rows[:, 2], np.array([each.count for each in inputs.comparisons], float))
    return pairs.where(pairs.counts > 0)


def _without_silent_judges(panel: Panel) -> Panel:
    pairs = panel.pairs
    heard = panel.items_ranked > 0
    heard[pairs.judge[pairs.judge != POOLED]] = True
    numbers = np.append(np.cumsum(heard) - 1, POOLED)
    judges = [judge for judge, kept in zip(panel.judges, heard, strict=True) if kept]
    return replace(panel, judges=judges, ranks=panel.ranks[heard], pairs=pairs._replace(judge=numbers[pairs.judge]))


def _with_shares_counted(panel: Panel, panel_size: int | None) -> Panel:
    """Pooled counts are shares if some are fractions and no pair's add to more than one."""
    pairs, pooled = panel.pairs, panel.pairs.judge == POOLED
    cells = np.minimum(pairs.higher, pairs.lower) * len(panel.codes) + np.maximum(pairs.higher, pairs.lower)
    counts = pairs.counts[pooled]
    if not (counts % 1).any() or np.bincount(cells[pooled], counts).max() > _ROUNDED_WHOLE:
        return panel
    if panel_size:
        return replace(panel, pairs=pairs._replace(counts=pairs.counts * np.where(pooled, panel_size, 1)))
    if panel.judges:
        raise FieldError(("panel_size",), "is needed to weigh the shares against the other judges' answers")
    return replace(panel, is_counted=False)
