"""What an analyst must know before quoting a panel's scale."""

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from engine.core.report import Aside
from engine.core.wording import counted, listed, percent, quoted
from engine.judges.models.anchoring import AnchorFault
from engine.judges.models.blocks import BlockPosition
from engine.judges.models.readings import MIN_JUDGES_TO_RESAMPLE
from engine.judges.ranking.inputs import METHOD_NAMES, RankingInputs
from engine.judges.ranking.solve import RankingResult
from engine.tables.headers import simplified

_MIN_JUDGES = 11
"""Lindsay warns against ten or fewer."""
_MAX_DUPLICATES = 2
"""More are a sign of agreement, and not of a slip."""
_MAX_SHIFT_PLACES = 2
_MAX_SHIFT_SHARE = 0.25
"""Methods often swap near neighbours. A warning takes a shift of more places than that, and than this of the list."""
_MAX_DROPPED_SHARE = 0.5
"""Beyond this, Thurstone's scale rests on a minority of the pairs."""
_MAX_ITEMS_NAMED = 8
"""So many still read as one sentence."""


def cautions(inputs: RankingInputs, result: RankingResult) -> Iterator[str]:
    """The warnings, with those that touch the values first."""
    if not result.complete:
        yield "The resampling is not finished, so there are no intervals yet."
    yield from _about_anchors(inputs, result)
    yield from _about_values(inputs, result)
    yield from _about_blocks(result)
    yield from _about_panel_size(result)
    yield from _about_judges(result)
    yield from _about_entry(inputs, result)
    yield from _about_spelling(result)
    yield from _about_methods(inputs, result)


def _items(result: RankingResult, items: Iterable[int]) -> str:
    labels = result.names.labels
    return listed((labels[item] for item in items), most=_MAX_ITEMS_NAMED)


def _judges(result: RankingResult, judges: Iterable[int]) -> str:
    names = [result.names.judges[judge] for judge in judges]
    if all(name.lower().startswith("judge") for name in names):
        return listed(names)
    return f"judge {names[0]}" if len(names) == 1 else f"judges {listed(names)}"


def _about_anchors(inputs: RankingInputs, result: RankingResult) -> Iterator[str]:
    if not inputs.anchors:
        return
    lower, upper = [result.names.labels[item] for item in result.anchoring.items]
    fault = result.anchoring.fault
    if fault is AnchorFault.DIFFERENT_BLOCKS:
        yield f"No values: the anchors {lower} and {upper} are not on one scale. Choose two in the same block."
    elif fault is AnchorFault.REVERSED:
        safer = " By mean time to loss, higher means safer." if inputs.ranked_by == "mttl" else ""
        yield (
            f"No values: the anchors contradict the judges, who put {lower} above {upper}, though it has the lower "
            f"value. Check the values, and what was ranked.{safer}"
        )
    elif fault is AnchorFault.TOO_CLOSE:
        yield (
            f"No values: the anchors {lower} and {upper} score too close together to carry the scale. Choose one near "
            "the top and one near the bottom."
        )
    elif result.are_anchors_unsure:
        yield (
            f"This panel cannot be sure of the order of the anchors {lower} and {upper}, so the values have no bounds "
            "and should not be quoted. Choose anchors that are farther apart, or that more judges ranked."
        )


def _about_values(inputs: RankingInputs, result: RankingResult) -> Iterator[str]:
    if not result.has_values or any(anchor.value < 0 for anchor in inputs.anchors):
        return
    values, quantity = result.values, inputs.quantity
    negative = [item for item in result.order if values[item] < 0]
    if negative:
        yield (
            f"The linear scale gives {counted(len(negative), 'item')} a negative {quantity.words}, from "
            f"{_items(result, negative[:1])} down. The chance scale keeps every value above zero."
        )
    beyond = [item for item in result.order if quantity.ceiling and values[item] > quantity.ceiling]
    if beyond:
        yield f"The linear scale puts {_items(result, beyond)} beyond certain loss. The chance scale cannot."


def _about_blocks(result: RankingResult) -> Iterator[str]:
    compared = result.compared_items
    if len(compared) < result.items:
        uncompared = _items(result, np.setdiff1d(result.order, compared))
        yield f"No judge put {uncompared} above or below another item, so there is no score for that."
    if not result.scaled_items:
        yield (
            "There is an order at most, and no scale. Distances come from disagreement, and the judges show too "
            f"little of it over {_items(result, compared)}."
        )
        return
    for position, side in ((BlockPosition.ABOVE, "above"), (BlockPosition.BELOW, "below")):
        off_the_scale = [item for item in result.order if result.positions[item] is position]
        if off_the_scale:
            yield (
                f"Off the scale, {side} it: {_items(result, off_the_scale)}. Next to no judge says otherwise, and "
                "without disagreement no distance can be measured."
            )
    not_placed = [item for item in compared if result.positions[item] is BlockPosition.NOT_PLACED]
    if not_placed:
        yield (
            f"Not placed: {_items(result, not_placed)}. No disputed pairs tie these to the main scale, and the answers "
            "do not put them wholly above or below it. Have more judges rank them together with the rest."
        )
    if len(result.scale.fits) > 1:
        yield f"There are {len(result.scale.fits)} separate scales. Compare scores only within one block."


def _about_panel_size(result: RankingResult) -> Iterator[str]:
    size = result.judges
    if size is None:
        yield "Shares do not say how many judges there were, so there are no intervals. Give the panel's size for them."
    elif size < _MIN_JUDGES:
        no_intervals = " There are no intervals." if size < MIN_JUDGES_TO_RESAMPLE else ""
        yield f"Too few judges: this panel has {size}, and Lindsay warns against ten or fewer.{no_intervals}"
    else:
        seldom_ranked = [item for item in result.main_items if result.judges_by_item[item] < _MIN_JUDGES]
        if seldom_ranked:
            yield f"Ten judges or fewer ranked {_items(result, seldom_ranked)}, which is too few for a firm score."
    if result.resamples:
        unbounded = np.isfinite(result.scale.scores) & np.isnan(result.score_interval.low)
        if unbounded.any():
            yield f"No interval for {_items(result, np.flatnonzero(unbounded))}: that takes three judges of an item."


def _about_judges(result: RankingResult) -> Iterator[str]:
    diagnostics = result.diagnostics
    if diagnostics.camps:
        larger, smaller = diagnostics.camps
        yield (
            f"The panel is split: {len(larger):,} judges give one order and {len(smaller):,} nearly the opposite "
            f"({_judges(result, smaller)}). The scale speaks for neither camp. Did they read the question alike?"
        )
    elif result.agreement is not None and result.barely_agrees:
        yield (
            f"The panel is split: two judges order a pair alike {percent(result.agreement, 2)} of the time, and "
            "tossing coins would give 50%. The order means little."
        )
    upside_down = np.flatnonzero(diagnostics.is_upside_down)
    if len(upside_down):
        yield f"Entered upside down? The rest of the panel mostly says the opposite of {_judges(result, upside_down)}."
    circular = np.flatnonzero(diagnostics.circular_triads > 0)
    if len(circular):
        yield f"Some answers by {_judges(result, circular)} go round in circles: A above B, B above C, and C above A."


def _about_entry(inputs: RankingInputs, result: RankingResult) -> Iterator[str]:
    if result.has_top_lists:
        yield (
            "The lists seem to hold only each judge's top items. An omitted item counts as not offered, which squeezes "
            "the scale and can disturb its order. If they were thought lower, enter such items as a tie at the foot."
        )
    duplicates = result.diagnostics.duplicates
    if len(duplicates) <= _MAX_DUPLICATES:
        for judge, earlier in duplicates.items():
            yield f"The lists of {_judges(result, [earlier, judge])} are the same. Was one form entered twice?"
    repeated_names = [name for name, count in Counter(result.names.judges).items() if count > 1]
    if repeated_names:
        yield f"More than one ranking bears the name {listed(repeated_names)}. Each counts as a judge."
    did_both = np.flatnonzero((result.panel.items_ranked > 0) & (result.panel.pairs_compared > 0))
    if len(did_both):
        yield f"There is both a ranking and paired comparisons by {_judges(result, did_both)}, and both are counted."
    if inputs.method == "plackett_luce" and inputs.comparisons:
        yield "Plackett-Luce uses only the rankings. The paired comparisons are left out."


def _about_spelling(result: RankingResult) -> Iterator[str]:
    """Not for items that the analyst has named, and so has seen side by side."""
    names = result.names
    unnamed = [code for code, name in zip(names.codes, names.item_names, strict=True) if not name]
    for noun, words in (("items", unnamed), ("judges", names.judges)):
        if alike := _first_spelt_alike(words):
            yield f"{listed(map(quoted, alike))} count as different {noun}. If they are one, spell them alike."


def _first_spelt_alike(words: Iterable[str]) -> list[str]:
    """The first set of words that differ only in case, spaces and punctuation, if there is one."""
    spellings: dict[str, set[str]] = {}
    for word in words:
        spellings.setdefault(simplified(word) or word, set()).add(word)
    return next((sorted(alike) for alike in spellings.values() if len(alike) > 1), [])


def _about_methods(inputs: RankingInputs, result: RankingResult) -> Iterator[str]:
    max_shift = max(_MAX_SHIFT_PLACES, _MAX_SHIFT_SHARE * result.items)
    shifted = [item for item in result.order if result.rank_shifts[item] > max_shift]
    if shifted:
        methods = listed(METHOD_NAMES[method] for method in result.scales)
        yield Aside(f"{methods} disagree on {_items(result, shifted)}, by up to {result.rank_shift} places.")
    if inputs.method == "thurstone" and result.dropped_share > _MAX_DROPPED_SHARE:
        yield (
            f"Thurstone's method drops {percent(result.dropped_share, 2)} of the pairs as all but unanimous, which "
            "squeezes the scale and can disturb its order. Bradley-Terry and Plackett-Luce use them."
        )
