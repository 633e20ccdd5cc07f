"""The warnings: where the formulas fail, what the answer hides, and what was given and not used."""

from collections.abc import Iterator

import numpy as np

from engine.availability.spares_network.inputs import NetworkInputs
from engine.availability.spares_network.report.names import (
    MOSTLY_DOWN,
    lowest_site,
    operating_names,
    part_names,
    share_up,
    site_names,
)
from engine.availability.spares_network.solve import NetworkResult
from engine.core.arrays import BoolArray
from engine.core.joins import NO_ROW
from engine.core.wording import brief, counted, listed, number, percent

_MANY_DOWN = 0.7
_GAP_WORTH_SAYING = 0.01
_BACKORDER_GAP_WORTH_SAYING = 0.1
_STANDARD_ERRORS = 3
_BELOW_THE_TARGET = 0.05
_MUCH_UNSPENT = 0.1
_STILL_WORSENING = 1e-3
_MAX_NAMES = 4


def cautions(inputs: NetworkInputs, result: NetworkResult) -> Iterator[str]:
    yield from _simulation_gaps(result)
    yield from _many_down(inputs, result)
    yield from _all_day(inputs, result)
    yield from _of_the_plan(inputs, result)
    yield from _of_the_war(inputs, result)
    yield from _scrapped_by_exception(inputs, result)
    yield from _not_used(inputs, result)
    if inputs.method == "metric":
        yield "METRIC understates backorders where a supplier or a sub-part has stock. VARI-METRIC is nearer the truth."


def _some(names: list[str], which: BoolArray) -> str:
    return listed((brief(names[index]) for index in np.flatnonzero(which).tolist()), most=_MAX_NAMES)


def _simulation_gaps(result: NetworkResult) -> Iterator[str]:
    gap, error = result.simulation_gap, result.simulated_availability_error or 0
    if gap is not None and abs(gap) > max(_GAP_WORTH_SAYING, _STANDARD_ERRORS * error):
        yield (
            f"The simulation gives {share_up(result.simulated_availability or 0)} up where the formulas give "
            f"{share_up(result.plan.availability)}. That is more than chance, so go by the simulation."
        )
    elif (simulated := result.simulated_backorders) and result.simulated_backorders_error:
        allowed = max(
            _BACKORDER_GAP_WORTH_SAYING * result.backorders, _STANDARD_ERRORS * result.simulated_backorders_error
        )
        if abs(simulated - result.backorders) > allowed:
            yield f"The simulation gives {number(simulated)} backorders, and the formulas {number(result.backorders)}."


def _many_down(inputs: NetworkInputs, result: NetworkResult) -> Iterator[str]:
    if result.availability is None:
        return
    site, _, lowest = lowest_site(result)
    if result.availability >= _MANY_DOWN and lowest >= MOSTLY_DOWN:
        return
    if result.availability < _MANY_DOWN:
        who = "The fleet is mostly down" if result.availability < MOSTLY_DOWN else "Much of the fleet is down"
    else:
        who = f"{brief(site)} is mostly down"
    if (if_stopped := result.availability_if_down_stop) is None:
        effect = "Check by simulation shows how many more."
    else:
        effect = f"The simulation then has {share_up(if_stopped)} of the fleet up."
    yield (
        f"{who}, and there the formulas' assumptions fail: they have every platform run its full hours, up or not. "
        f"If those that are down stop, more are up than shown, and fewer hours are run. {effect}"
    )


def _all_day(inputs: NetworkInputs, result: NetworkResult) -> Iterator[str]:
    """Blank hours are 24. That is suspect where other sites run less, or where it leaves many down."""
    has_platforms = inputs.sites.numbers("platforms") > 0
    runs_all_day = has_platforms & (inputs.sites.numbers("hours_per_day") == 24)
    if not runs_all_day.any() or np.isnan(inputs.parts.numbers("mtbf_hours")).all():
        return
    if (has_platforms & ~runs_all_day).any() or result.held.availability < _MANY_DOWN:
        yield f"The platforms at {_some(site_names(result), runs_all_day)} are taken to run 24 hours a day."


def _of_the_plan(inputs: NetworkInputs, result: NetworkResult) -> Iterator[str]:
    if (target := result.goal.target) is not None and not result.is_out_of_reach:
        site, _, lowest = lowest_site(result)
        if lowest < target - _BELOW_THE_TARGET:
            yield f"The target is for the whole fleet. {brief(site)} falls to {share_up(lowest)}."
    budget = inputs.budget if inputs.goal == "budget" else None
    if budget and result.is_final and result.spares_added and result.cost < (1 - _MUCH_UNSPENT) * budget:
        yield f"{percent(1 - result.cost / budget, 2)} of the budget is left: it would buy nothing more that helps."
    if inputs.has_platforms and (lacks_platforms := result.plan.course.platforms == 0).any():
        names = _some(operating_names(result), lacks_platforms)
        yield f"There is demand but no platforms at {names}. It counts in the backorders, and not in the availability."


def _of_the_war(inputs: NetworkInputs, result: NetworkResult) -> Iterator[str]:
    cut_off_from, starts = inputs.sites.numbers("cut_off_from"), inputs.phases.numbers("from_day")
    if inputs.days is None:
        if len(starts) or not np.isnan(cut_off_from).all():
            yield "This is peace: the phases and cut-offs apply only once the length of the war is given."
        return
    if not len(starts) and np.isnan(cut_off_from).all():
        yield "There are no phases and no cut-offs, so every day of the war is as in peace."
    before, last = result.plan.course.backorders[-2:]
    if result.plan.worst_day == inputs.days and last > before * (1 + _STILL_WORSENING):
        yield f"It is still getting worse on day {inputs.days:,}, the last. A longer war would have a worse day."
    if late := int(np.count_nonzero(np.append(starts, cut_off_from) >= inputs.days)):
        yield f"{counted(late, 'phase or cut-off begins', 'phases or cut-offs begin')} too late to matter in this war."
    is_idle = np.isin(np.arange(len(inputs.sites)), inputs.join("phases", "site")) & ~result.network.own_demand.any(0)
    if is_idle.any():
        yield f"The phases for {_some(site_names(result), is_idle)} change nothing: name the sites that have platforms."


def _scrapped_by_exception(inputs: NetworkInputs, result: NetworkResult) -> Iterator[str]:
    """A repaired share that names no site is easily meant for the bases alone."""
    network, parts = result.network, inputs.join("exceptions", "part")
    shares = inputs.exceptions.numbers("repair_share")
    at_the_top = network.repair_share[np.argsort(inputs.built.part_rows)[parts], network.sites.by_echelon[0][0]]
    scraps = (inputs.join("exceptions", "site") == NO_ROW) & (shares < 1) & (at_the_top == shares)
    if scraps.any() and len(network.sites) > 1:
        names = _some(inputs.exceptions.texts("part"), scraps)
        yield f"The exception for {names} names no site, so its share holds at the top site too, which scraps the rest."


def _not_used(inputs: NetworkInputs, result: NetworkResult) -> Iterator[str]:
    network, names = result.network, inputs.parts.texts("part")
    has_mtbf = (inputs.join("parts", "parent") != NO_ROW) & ~np.isnan(inputs.parts.numbers("mtbf_hours"))
    if has_mtbf.any():
        yield f"The MTBF of {_some(names, has_mtbf)} is not used: a sub-part's demand comes from its share."
    if (stranded := network.held * (network.demand == 0)).any():
        part, site = np.unravel_index(stranded.argmax(), stranded.shape)
        yield (
            f"{counted(int(stranded.sum()), 'spare is', 'spares are')} held where no demand for the part arises, such "
            f"as {brief(part_names(result)[part])} at {brief(site_names(result)[site])}. Stock is never moved."
        )
