"""The war reserve's warnings: inputs that may not mean what the analyst thinks, and what the answer leaves out."""

from collections import Counter
from collections.abc import Iterator
from itertools import compress

import numpy as np

from engine.carf.war_reserve.inputs import ReserveInputs
from engine.carf.war_reserve.report.names import unit_labels
from engine.carf.war_reserve.solve import ReserveResult
from engine.carf.war_reserve.solve.reserve import Reserve
from engine.carf.wording import ALL_SMALL, MAX_NAMES_IN_A_WARNING
from engine.core.arrays import BoolArray
from engine.core.joins import NO_ROW
from engine.core.wording import brief, counted, listed, number, percent, quoted, stated

_NOTABLE_GAP = 0.01
_NOTABLE_COUNT = 0.005


def cautions(inputs: ReserveInputs, result: ReserveResult, labels: list[str]) -> Iterator[str]:
    """Those that could make the whole answer wrong come first."""
    reserve = result.reserve
    topics = (
        _on_schedule(inputs, reserve),
        _on_items(inputs, reserve, labels),
        _on_totals(inputs, reserve, labels),
        _on_buy(inputs, result, labels),
    )
    for topic in reserve.progress.each(topics):
        yield from topic
    if result.short_at_requirement >= _NOTABLE_COUNT:
        yield (
            f"The {stated(inputs.confidence)} confidence is for one item on one day. Even with the shortfall made "
            f"good, expect {number(result.short_at_requirement, 2)} of {counted(len(labels), 'type')} to be short on "
            f"the worst day, against {number(result.short_on_worst_day, 2)} with the stock on hand."
        )


def _some(names: list[str], chosen: BoolArray) -> str:
    """The chosen names in prose, or nothing if there are none."""
    words = list(compress(names, chosen.tolist()))
    words[:MAX_NAMES_IN_A_WARNING] = map(brief, words[:MAX_NAMES_IN_A_WARNING])  # The rest are only counted.
    return listed(words, most=MAX_NAMES_IN_A_WARNING)


def _on_items(inputs: ReserveInputs, reserve: Reserve, labels: list[str]) -> Iterator[str]:
    force, column = reserve.force, inputs.items.numbers
    carf, quantity, in_use = column("carf_percent"), column("quantity"), force.allowance > 0
    has_carf, has_mttl = ~np.isnan(carf), ~np.isnan(column("mttl"))
    if (carf > 0).any() and not (carf > 1).any():
        yield ALL_SMALL
    if in_use.sum() > 1 and (reserve.on_hand == force.allowance)[in_use].all():
        yield "Every item's stock on hand equals the amount in use. It should be only the reserve, besides that amount."
    if names := _some(labels, ~in_use):
        yield f"No unit has any of these in use, so they need no reserve: {names}."
    if names := _some(labels, force.has_holdings & (np.abs(quantity - force.allowance) > 1e-9 * force.allowance)):
        yield f"The quantity in Items is not the sum of the holdings, and the holdings are used: {names}."
    if names := _some(labels, has_carf & has_mttl):
        yield f"These have both a CARF and an MTTL, and the CARF is used: {names}."
    if repeated := [brief(name) for name, count in Counter(labels).items() if count > 1]:
        names = listed(repeated, most=MAX_NAMES_IN_A_WARNING)
        yield f"Listed more than once in Items, and stocked apart each time: {names}."
    pairs, counts = np.unique(force.allowances.item * len(force.units) + force.allowances.unit, return_counts=True)
    if names := _some(labels, np.isin(np.arange(len(labels)), pairs[counts > 1] // len(force.units))):
        yield f"Listed more than once for the same unit in Holdings, and added up: {names}."
    if inputs.chosen_item and not inputs.directory("items").find(inputs.chosen_item):
        yield f"There is no item {quoted(inputs.chosen_item)} to draw, so the first to run out is drawn."


def _on_schedule(inputs: ReserveInputs, reserve: Reserve) -> Iterator[str]:
    force, labels, owners = reserve.force, unit_labels(reserve), inputs.join("schedule", "unit")
    in_use = reserve.unit_allowance > 0
    follows_common_rows = in_use & (force.timetable == len(labels) - 1)
    if len(owners) and NO_ROW not in owners and (names := _some(labels, follows_common_rows)):
        yield f"Not in the schedule, so taken to fight from day 0 at intensity 1: {names}."
    runs_of_blanks = np.count_nonzero((owners[1:] == NO_ROW) & (owners[:-1] != NO_ROW))
    if NO_ROW in owners and (runs_of_blanks > 1 or not follows_common_rows.any()):
        yield (
            "A schedule row with no unit is for units that have no rows of their own, and not for the unit above it. "
            "If that unit is meant, write its name in every row."
        )
    if names := _some(labels, in_use & (reserve.combat_days == 0)):
        yield f"Never in combat within {counted(inputs.days, 'day')}, so they lose nothing: {names}."
    if np.isin(inputs.schedule.numbers("to_day") + 1, inputs.schedule.numbers("from_day")).any():
        yield (
            "A schedule row ends one day before another begins, which leaves a day out of contact. Days count from 0, "
            "so write 0 to 30 and 30 to 60 for unbroken fighting."
        )
    has_assault_carfs = not np.isnan(inputs.items.numbers("assault_carf_percent")).all()
    if force.spells.assault.any() != has_assault_carfs:
        yield (
            "No unit is in an assault in the schedule, so the assault CARFs are not used."
            if has_assault_carfs
            else "No item has an assault CARF, so an assault costs no more than other fighting at its intensity."
        )
    if late := int((inputs.deliveries.numbers("day") >= inputs.days).sum()):
        yield f"Too late to be issued by day {inputs.days:,}, and not counted: {counted(late, 'delivery')}."


def _on_totals(inputs: ReserveInputs, reserve: Reserve, labels: list[str]) -> Iterator[str]:
    for field, word in (("unit_cost", "cost"), ("weight", "weight"), ("area", "area"), ("volume", "volume")):
        is_given = not np.isnan(inputs.items.numbers(field)).all()
        if is_given and (names := _some(labels, reserve.lacking(field, reserve.force.allowance))):
            bought = ", and they cannot be bought" if word == "cost" and inputs.budget is not None else ""
            yield f"These have no {field.replace('_', ' ')}, so every total {word} leaves them out{bought}: {names}."
    if names := _some(labels, (inputs.items.numbers("unit_cost") == 0) & (reserve.force.allowance > 0)):
        yield f"These have a unit cost of 0, and are taken to be free: {names}."


def _on_buy(inputs: ReserveInputs, result: ReserveResult, labels: list[str]) -> Iterator[str]:
    reserve, left = result.reserve, result.reserve.shortfall_after_buy
    if inputs.budget is None or left is None:
        return
    if left.any() and not result.total_buy:
        yield "The budget buys nothing that would cut the shortage."
    elif left.any() and reserve.covered_days_after_buy is not None:
        first = int(reserve.covered_days_after_buy.argmin())
        yield (
            f"After the buy, {brief(labels[first])} is still covered only to day {result.covered_days_after_buy:,}. "
            "The buy goes where money cuts the shortage most, which favours cheap items: a higher priority shifts it."
        )
    elif (reserve.bought > reserve.shortfall).any():
        whole = inputs.measures.money(result.shortfall_cost or 0)
        yield f"The buy goes beyond the requirement, which {whole} would meet. The rest only adds to the confidence."
    if (gap := result.buy_gap or 0) > _NOTABLE_GAP:
        yield f"This buy is not proved the best. Another may have up to {percent(gap, 2)} less shortage."
