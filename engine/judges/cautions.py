"""What an analyst must know before quoting a panel's scale."""

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from engine.core.wording import counted, listed, percent, quoted
from engine.judges.findings import MIN_TO_RESAMPLE, Findings
from engine.judges.inputs import METHOD_NAMES
from engine.judges.thurstone import kept_pairs
from engine.tables.headers import simplified

TOO_FEW_JUDGES = 10
_BARELY_AGREEING = 0.525


def all_cautions(found: Findings) -> list[str]:
    checks = (
        _about_anchors,
        _about_values,
        _about_blocks,
        _about_numbers,
        _about_judges,
        _about_entry,
        _about_spelling,
        _about_methods,
    )
    return [caution for check in checks for caution in check(found)]


def _items(found: Findings, items: Iterable[int]) -> str:
    labels = found.panel.labels
    return listed((labels[item] for item in items), most=8)


def _judges(found: Findings, judges: Iterable[int]) -> str:
    names = [found.panel.judges[judge] for judge in judges]
    noun = "" if all(name.lower().startswith("judge") for name in names) else "judges " if names[1:] else "judge "
    return noun + listed(names)


def _about_anchors(found: Findings) -> Iterator[str]:
    if fault := found.anchored.fault:
        lower, upper = (found.panel.labels[item] for item in found.anchored.items)
        safer = " By mean time to loss, higher means safer." if found.inputs.ranked_by == "mttl" else ""
        yield {
            "apart": f"No values: the anchors {lower} and {upper} are not on one scale. Choose two in the same block.",
            "reversed": f"No values: the anchors contradict the judges, who put {lower} above {upper}, though it has "
            f"the lower value. Check the values, and what was ranked.{safer}",
            "close": f"No values: the anchors {lower} and {upper} score too close together to carry the scale. Choose "
            "one near the top and one near the bottom.",
            "unsure": f"The anchors {lower} and {upper} are too close for this panel to be sure of their order, so the "
            "values have no bounds and should not be quoted. Choose anchors farther apart.",
        }[fault]


def _about_values(found: Findings) -> Iterator[str]:
    inputs, values = found.inputs, found.anchored.values[found.order]
    if not found.has_values or min(anchor.value for anchor in inputs.anchors) < 0:
        return
    if len(negative := found.order[values < 0]):
        yield (
            f"The linear scale gives {counted(len(negative), 'item')} a negative {inputs.measure.words}, from "
            f"{_items(found, negative[:1])} down. The chance scale keeps every value above zero."
        )
    ceiling = inputs.measure.ceiling
    if ceiling and len(over := found.order[values > ceiling]):
        yield f"The linear scale puts {_items(found, over)} beyond certain loss. The chance scale cannot."


def _about_blocks(found: Findings) -> Iterator[str]:
    seen, positions = (found.f + found.f.T).sum(axis=0) > 0, found.positions
    if len(unseen := np.flatnonzero(~seen)):
        yield f"No judge put {_items(found, unseen)} above or below another item, so there is no score for that."
    if len(found.main) < 2:
        yield (
            "There is an order at most, and no scale. Distances come from disagreement, and the judges show too "
            f"little of it over {_items(found, (item for item in found.order if seen[item]))}."
        )
        return
    for position in ("above", "below"):
        if items := [item for item in found.order if positions[item] == position]:
            yield (
                f"Off the scale, {position} it: {_items(found, items)}. Next to no judge says otherwise, and "
                "without disagreement no distance can be measured."
            )
    if items := [item for item in found.order if positions[item] == "not placed" and seen[item]]:
        yield (
            f"Not placed: {_items(found, items)}. No disputed pairs tie these to the main scale, and the answers do "
            "not put them wholly above or below it. Have more judges rank them together with the rest."
        )
    if len(found.scale.models) > 1:
        yield f"There are {len(found.scale.models)} separate scales. Compare scores only within one block."


def _about_numbers(found: Findings) -> Iterator[str]:
    size = found.panel.size
    if size is None:
        yield "Shares do not say how many judges there were, so there are no intervals. Give the panel's size for them."
    elif size <= TOO_FEW_JUDGES:
        intervals = "There are no intervals." if size < MIN_TO_RESAMPLE else "The intervals may be too narrow."
        yield f"Too few judges: this panel has {size}, and Lindsay warns against ten or fewer. {intervals}"
    else:
        counts = found.panel.judges_by_item()
        if thin := [item for item in found.main if counts[item] <= TOO_FEW_JUDGES]:
            yield f"Ten judges or fewer ranked {_items(found, thin)}, which is too few for a firm score."


def _about_judges(found: Findings) -> Iterator[str]:
    agreement = found.agreement
    if agreement.camps:
        larger, smaller = agreement.camps
        yield (
            f"The panel is split: {len(larger):,} judges give one order and {len(smaller):,} nearly the opposite "
            f"({_judges(found, smaller)}). The scale speaks for neither camp. Did they read the question alike?"
        )
    elif agreement.of_panel < _BARELY_AGREEING:
        yield (
            f"The panel is split: two judges order a pair alike {percent(agreement.of_panel, 2)} of the time, and "
            "tossing coins would give 50%. The order means little."
        )
    if len(reversed_ := np.flatnonzero(agreement.upside_down)):
        yield f"Entered upside down? The rest of the panel mostly says the opposite of {_judges(found, reversed_)}."
    if len(circular := np.flatnonzero(agreement.circular_triads > 0)):
        yield f"Some answers by {_judges(found, circular)} go round in circles: A above B, B above C, and C above A."


def _about_entry(found: Findings) -> Iterator[str]:
    panel, twins = found.panel, found.agreement.twins
    if 0 < len(twins) <= 2:  # Many are a sign of agreement, and not of a slip.
        for judge, twin in twins.items():
            yield f"The lists of {_judges(found, [twin, judge])} are the same. Was one form entered twice?"
    if repeated := [name for name, count in Counter(panel.judges).items() if count > 1]:
        yield f"More than one ranking bears the name {listed(repeated)}. Each counts as a judge."
    ranked = np.flatnonzero(panel.items_ranked)
    if len(both := np.intersect1d(ranked, panel.pairs.judge)):
        yield f"There is both a ranking and paired comparisons by {_judges(found, both)}, and both are counted."
    if found.inputs.method == "plackett_luce" and found.inputs.comparisons:
        yield "Plackett-Luce uses only the rankings. The paired comparisons are left out."


def _about_spelling(found: Findings) -> Iterator[str]:
    """Not for items that the analyst has named, and so has seen side by side."""
    panel = found.panel
    unnamed = [code for code, name in zip(panel.codes, panel.names, strict=True) if not name]
    for noun, words in (("items", unnamed), ("judges", panel.judges)):
        spellings: dict[str, set[str]] = {}
        for word in words:
            spellings.setdefault(simplified(word) or word, set()).add(word)
        if alike := next((sorted(each) for each in spellings.values() if len(each) > 1), None):
            yield f"{listed(map(quoted, alike))} count as different {noun}. If they are one, spell them alike."


def _about_methods(found: Findings) -> Iterator[str]:
    shifts = found.rank_shifts
    if moved := [item for item in found.order if shifts[item] > max(2, len(shifts) / 4)]:
        methods = listed(METHOD_NAMES[method] for method in found.scales)
        yield f"{methods} disagree on {_items(found, moved)}, by up to {np.nanmax(shifts):.0f} places."
    f = found.f[np.ix_(found.main, found.main)]
    compared = (f + f.T > 0).sum()
    if found.inputs.method == "thurstone" and (dropped := compared - kept_pairs(f).sum()) > compared / 2:
        yield (
            f"Thurstone's method drops {percent(dropped / compared, 2)} of the pairs as all but unanimous, which "
            "squeezes the scale and can disturb its order. Bradley-Terry and Plackett-Luce use them."
        )
