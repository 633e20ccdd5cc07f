"""The headline of a judges' report: what spoils the scale, and which item is highest, if the panel can tell."""

import math

from engine.core.wording import counted, shortened
from engine.judges.ranking.inputs import RankingInputs
from engine.judges.ranking.solve import RankingResult

_MAX_NAME_LENGTH = 40
"""Of the criterion and of an item, so that the headline fits a slide."""


def headline(inputs: RankingInputs, result: RankingResult) -> str:
    """The gravest fault and the top of the order or, with no fault, the top and any bottom that is sure."""
    top = _the_top(inputs, result)
    if fault := _gravest_fault(result):
        return f"{fault}. {top}."
    if result.sure_bottom_item is None:
        return f"{top}."
    bottom = _with_value(inputs, result, result.sure_bottom_item)
    return f"{top}, and {bottom} lowest." if len(result.contenders) == 1 else f"{top}. {bottom} is lowest."


def _the_top(inputs: RankingInputs, result: RankingResult) -> str:
    judges = "The judges" if result.judges is None else counted(result.judges, "judge")
    put = "puts" if result.judges == 1 else "put"
    highest = "highest"
    if inputs.states_quantity:
        highest += f" for {shortened(inputs.quantity.words, _MAX_NAME_LENGTH)}"

    contenders = result.contenders
    if len(contenders) == 1:
        return f"{judges} {put} {_with_value(inputs, result, contenders[0])} {highest}"
    if result.is_large_enough_to_test:
        doubt = f"{judges} cannot tell which of {len(contenders)} items is {highest}"
        if result.top_item is None:
            return doubt
        return f"{doubt}, but lean to {_with_value(inputs, result, result.top_item)}"
    if result.top_item is None:
        return f"{judges} {put} no single item {highest}"
    doubt = "with no panel size that may be chance" if result.judges is None else "that is too few to be sure"
    return f"{judges} {put} {_with_value(inputs, result, result.top_item)} {highest}, but {doubt}"


def _gravest_fault(result: RankingResult) -> str:
    """Or nothing, if there is none. The warnings have the rest."""
    off_the_scale, impossible = result.items - result.scaled_items, int(result.is_impossible.sum())
    faults = [
        (result.diagnostics.camps is not None, "The panel is split into two opposed camps"),
        (result.barely_agrees, "The answers agree little better than tossed coins"),
        (result.has_top_lists, "Lists of top items alone distort the scale"),
        (not result.scaled_items, "The answers give no scale"),
        (result.anchoring.fault is not None or result.are_anchors_unsure, "The anchors give no values to quote"),
        (len(result.scale.fits) > 1, f"The scale is in {len(result.scale.fits)} separate pieces"),
        (impossible > 0, f"The linear scale gives {counted(impossible, 'impossible value')}"),
        (off_the_scale > 0, f"The scale leaves out {off_the_scale} of the {result.items} items"),
    ]
    return next((words for applies, words in faults if applies), "")


def _with_value(inputs: RankingInputs, result: RankingResult, item: int) -> str:
    """An item's name, with its value if that can be quoted."""
    name, value = shortened(result.names.labels[item], _MAX_NAME_LENGTH), result.values[item]
    if not math.isfinite(value) or result.are_anchors_unsure or result.is_impossible[item]:
        return name
    return f"{name} ({inputs.quantity.text(value)})"
