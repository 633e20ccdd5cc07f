"""The `availability` analysis: how many platforms stay up, by simulation and by the diffusion approximation."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from engine.availability import presets
from engine.availability.common import (
    ASSUMPTIONS,
    ERROR,
    PLATFORMS,
    SILVEIRA,
    chance_in_words,
    chance_values,
    platforms_in_words,
    refuse_if_too_long,
    unused_inputs,
    with_another_crew,
)
from engine.availability.diffusion import diffuse
from engine.availability.findings import Findings
from engine.availability.fleet import Fleet
from engine.availability.inputs import MAX_CREWS
from engine.availability.outlook import from_diffusion, from_simulation
from engine.availability.readiness_figures import figures
from engine.availability.readiness_inputs import AvailabilityInputs
from engine.availability.readiness_tables import tables
from engine.availability.simulation import Simulation, Tally
from engine.core.analysis import Analysis
from engine.core.errors import FieldError
from engine.core.progress import Progress
from engine.core.report import FollowUp, Method, Report
from engine.core.table import AS_GIVEN, Style, Value
from engine.core.wording import amount, given, number

MAX_EVENTS_IN_A_REPLICATION = 2e6
MAX_EVENTS = 5e9
MAX_FAILURES_OF_A_PLATFORM = 5000
"""In the period, for the diffusion, whose steps must be short beside the time between failures."""

METHOD = Method(
    "The simulation plays out every failure and repair, in independent replications. Its band holds the middle "
    "90% of them. The diffusion approximation follows the mean and the covariance of the modules out of service "
    "by differential equations, and takes the number up as normal. It is meant for large fleets in heavy "
    "traffic, which is when a whole fleet would send the shop more work than it can do. Where both are run, the "
    "results are the simulation's. With cannibalization, the platforms that are down are blamed on the scarcest "
    "module of each replication.",
    ASSUMPTIONS,
    [SILVEIRA],
)


def compute(inputs: AvailabilityInputs, progress: Progress) -> Report:
    fleet = inputs.fleet()
    _refuse_too_much(inputs, fleet)
    days = fleet.stops(inputs.observed_days)
    chosen = int(np.searchsorted(days, inputs.day_in_focus))
    diffusion = None

    def report(tally: Tally | None) -> Report:
        simulation = from_simulation(fleet, days, chosen, inputs.required_up, tally) if tally else None
        return _report(Findings(inputs, fleet, chosen, simulation, diffusion))

    if inputs.method != "simulation":
        weights = np.array([module.weight for module in inputs.modules])
        path = diffuse(fleet, days, inputs.priority_exponent, weights, progress.check)
        diffusion = from_diffusion(fleet, days, chosen, inputs.required_up, path)
    if inputs.method == "diffusion":
        return report(None)
    if diffusion:
        progress.offer(partial(report, None))
    for tally in Simulation(fleet, days, chosen, inputs.replications, inputs.seed).tallies(progress.advance):
        if tally.replications < inputs.replications:
            progress.offer(partial(report, tally))
    return report(tally)


def _refuse_too_much(inputs: AvailabilityInputs, fleet: Fleet) -> None:
    if inputs.method != "diffusion":
        refuse_if_too_long(inputs, fleet, MAX_EVENTS_IN_A_REPLICATION, MAX_EVENTS)
    failures = fleet.demands.sum() / fleet.platforms + fleet.combat_loss_rate * fleet.days
    if inputs.method != "simulation" and failures > MAX_FAILURES_OF_A_PLATFORM:
        raise FieldError(
            ("days",),
            f"is too long for the diffusion at these rates: a platform would fail {amount(failures)} times, and "
            f"the limit is {MAX_FAILURES_OF_A_PLATFORM:,}",
        )


def _report(found: Findings) -> Report:
    return Report(
        kind="availability",
        headline=found.labelled(_headline(found)),
        values=list(_values(found)),
        tables=tables(found),
        figures=figures(found),
        warnings=[*_doubts_of_the_diffusion(found), *unused_inputs(found.inputs)],
        method=METHOD,
        follow_ups=list(_follow_ups(found.inputs)),
    )


def _headline(found: Findings) -> str:
    lead, inputs = found.lead, found.inputs
    expected = (
        f"Expect {platforms_in_words(lead.mean[found.chosen])} of {inputs.platforms:,} platforms up on {found.day}"
    )
    if lead.chance is None:
        return f"{expected}."
    return f"{expected}; the chance of at least {inputs.required_up:,} is {chance_in_words(lead.chance[found.chosen])}."


def _values(found: Findings) -> Iterator[Value]:
    lead, inputs, at = found.lead, found.inputs, found.chosen
    has_target, tenths = lead.chance is not None, Style(decimals=1)
    error = None if lead.error is None else float(lead.error[at])
    yield Value("expected_up", f"Up on {found.day}", float(lead.mean[at]), "platforms", tenths, prominent=True)
    yield Value("standard_error", "Standard error", error, style=ERROR, prominent=error is not None)
    yield from chance_values(None if lead.chance is None else float(lead.chance[at]), lead.replications)

    first, level = lead.first_day_below(inputs.confidence), given(100 * inputs.confidence)
    yield Value("first_day_short", f"First day under {level}%", first, style=AS_GIVEN, prominent=has_target)
    average = float(np.trapezoid(lead.mean, lead.days)) / inputs.days
    yield Value("average_up", "Up over the period", average, "platforms", tenths, prominent=not has_target)
    gap, gap_day = found.largest_gap or (None, None)
    yield Value("largest_gap", "Methods differ by up to", gap, "platforms", PLATFORMS, prominent=gap is not None)
    yield Value("largest_gap_day", "Day on which they differ most", gap_day, style=AS_GIVEN)

    yield Value("traffic", "Traffic", found.fleet.traffic)
    worst = inputs.names[lead.grounded.argmax()] if lead.grounded.any() else None
    yield Value("worst_module", "Module that grounds the most", worst)
    yield Value("combat_losses", "Lost in combat", inputs.platforms - float(lead.surviving[at]), "platforms")
    yield Value("replications", "Replications finished", lead.replications)


def _doubts_of_the_diffusion(found: Findings) -> Iterator[str]:
    if found.diffusion is None:
        return
    fleet = found.fleet
    advice = "Use the simulation." if found.inputs.method == "diffusion" else "Go by the simulation."
    if fleet.traffic <= 1:
        yield (
            f"The traffic is light ({number(fleet.traffic, 2)}, where heavy is above 1), so the shop is often idle "
            f"and the diffusion is too hopeful. {advice}"
        )
    elif (found.diffusion.load[1:] < 0.999).any():
        yield f"The traffic is light for part of the period, and there the diffusion is too hopeful. {advice}"
    elif (gap := found.largest_gap) and gap[0] > max(0.05 * fleet.platforms, 4 * _largest_error(found)):
        yield f"The two methods differ by {number(gap[0], 2)} platforms on day {given(gap[1])}. {advice}"
    elif fleet.platforms < 10 and found.inputs.method == "diffusion":
        yield f"The diffusion cannot judge so small a fleet. {advice}"


def _largest_error(found: Findings) -> float:
    return 0.0 if found.lead.error is None else float(found.lead.error.max())


def _follow_ups(inputs: AvailabilityInputs) -> Iterator[FollowUp]:
    raw, kind = inputs.as_raw(), "availability"
    policy = "fcfs" if inputs.policy == "lain" else "lain"
    yield FollowUp(f"Compare with {policy.upper()}", kind, policy.upper(), {**raw, "policy": policy})
    swapping = "without cannibalization" if inputs.cannibalize else "with cannibalization"
    yield FollowUp(f"Compare {swapping}", kind, swapping.capitalize(), {**raw, "cannibalize": not inputs.cannibalize})
    if all(module.cost for module in inputs.modules):
        goal = {"goal": "target"} if inputs.required_up else {"goal": "budget"}
        yield FollowUp("Plan spares", "spares-plan", "Spares for this fleet", {**inputs.fleet_as_raw(), **goal})
    elif inputs.crews < MAX_CREWS:
        yield with_another_crew(inputs, kind, "Compare with another crew")


ANALYSIS = Analysis.in_one_step(AvailabilityInputs, compute, presets.AVAILABILITY, main_table="modules")
