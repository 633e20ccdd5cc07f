"""The report of the `availability` analysis."""

from collections.abc import Iterator
from dataclasses import replace

from engine.availability.fields import MAX_CREWS
from engine.availability.readiness.inputs import ReadinessInputs
from engine.availability.readiness.report.diffusion_doubts import diffusion_warnings, refuted_headline
from engine.availability.readiness.report.figures import figures
from engine.availability.readiness.report.names import chosen_day_chance, chosen_day_name, replications_done
from engine.availability.readiness.report.tables import tables
from engine.availability.readiness.solve import ReadinessResult
from engine.availability.wording import (
    ASSUMPTIONS,
    CHANCE_DISPLAYS,
    ERROR,
    MEAN_UP,
    PLATFORMS,
    SILVEIRA,
    few_replications_caveat,
    platforms_in_words,
    shortfall_in_words,
    unused_input_warnings,
    with_another_crew,
    worst_day_displays,
    worst_day_in_words,
)
from engine.core.report import Display, FollowUp, Method, Report, values_of
from engine.core.table import AS_GIVEN
from engine.core.wording import given

METHOD = Method(
    "The simulation plays out every failure and repair, in independent replications. Its band holds the middle "
    "90% of them. The diffusion approximation follows the mean and the covariance of the modules out of service "
    "by differential equations, and takes the number up as normal. It is meant for large fleets in heavy "
    "traffic, which is when a whole fleet would send the shop more work than it can do. Where both are run, the "
    "results are the simulation's. A diffusion that is run alone is checked by a small simulation. With "
    "cannibalization, the platforms that are down are blamed on the scarcest module of each replication.",
    ASSUMPTIONS,
    [SILVEIRA],
)


def present(inputs: ReadinessInputs, result: ReadinessResult) -> Report:
    """The report of a finished run, or of the diffusion and the replications so far."""
    return Report(
        kind="availability",
        headline=_headline(inputs, result),
        values=values_of(result, _displays(inputs, result)),
        tables=tables(inputs, result),
        figures=figures(inputs, result),
        warnings=[*diffusion_warnings(inputs, result), *unused_input_warnings(inputs)],
        method=METHOD,
        follow_ups=list(_follow_ups(inputs, result)),
        extent=_extent(inputs, result),
    )


def _extent(inputs: ReadinessInputs, result: ReadinessResult) -> str:
    if result.complete:
        return ""
    return replications_done(inputs, result) if result.simulation else "diffusion only"


def _headline(inputs: ReadinessInputs, result: ReadinessResult) -> str:
    """Any reason not to believe the finding, and then the finding."""
    if result.method == "diffusion":
        if result.discrepancy:
            return refuted_headline(inputs, result, result.discrepancy)
        caveat = "" if result.unchecked_after is None else "The diffusion is not fully checked. "
        return caveat + _finding(inputs, result)
    return few_replications_caveat(result.replications if result.complete else 0) + _finding(inputs, result)


def _finding(inputs: ReadinessInputs, result: ReadinessResult) -> str:
    """The chosen day, after the worst if it would hide that."""
    day, up = chosen_day_name(inputs), platforms_in_words(result.expected_up)
    if result.worst.is_hidden:
        worst = worst_day_in_words(inputs, result.worst, result.replications)
        if result.chance is None:
            return f"{worst} On {day} expect {up}."
        return f"{worst} On {day} it is {chosen_day_chance(inputs, result)}, with {up} up on average."
    expected = f"Expect {up} of {inputs.fielded_by(inputs.day_in_focus):,} platforms up"
    if result.chance is None:
        return f"{expected} on {day}."
    if result.is_short:
        return f"{shortfall_in_words(inputs, inputs.day_in_focus, result.chance, result.replications)} {expected}."
    return f"{expected} on {day}; the chance of at least {inputs.required_up:,} is {chosen_day_chance(inputs, result)}."


def _displays(inputs: ReadinessInputs, result: ReadinessResult) -> dict[str, Display]:
    has_target = inputs.required_up is not None
    first_day_label = f"First day under {given(100 * inputs.confidence)}%"
    displays = {
        "expected_up": Display(MEAN_UP, label=f"Up on {chosen_day_name(inputs)}", prominent=True),
        "standard_error": Display(ERROR, label="Standard error", unit="", prominent=True, technical=True),
        **CHANCE_DISPLAYS,
        **worst_day_displays(result.worst),
        "first_day_short": Display(AS_GIVEN, label=first_day_label, prominent=has_target, even_if_none=True),
        "average_up": Display(MEAN_UP, prominent=not has_target),
        "largest_gap": Display(PLATFORMS, label="Methods differ by up to", prominent=True, technical=True),
        "largest_gap_day": Display(AS_GIVEN, label="Day on which they differ most"),
    }
    if result.is_refuted:
        return {key: replace(display, prominent=key == "traffic", technical=True) for key, display in displays.items()}
    return displays


def _follow_ups(inputs: ReadinessInputs, result: ReadinessResult) -> Iterator[FollowUp]:
    raw, kind = inputs.as_raw(), "availability"
    if result.is_refuted:
        yield FollowUp("Simulate it", kind, "Simulated", {**raw, "method": "both"})
    other_policy = "fcfs" if inputs.policy == "lain" else "lain"
    yield FollowUp(f"Compare with {other_policy.upper()}", kind, other_policy.upper(), {**raw, "policy": other_policy})
    other_way = "without cannibalization" if inputs.cannibalize else "with cannibalization"
    yield FollowUp(f"Compare {other_way}", kind, other_way.capitalize(), {**raw, "cannibalize": not inputs.cannibalize})
    if (inputs.modules.numbers("cost") > 0).all():
        goal = {"goal": "target"} if inputs.required_up else {"goal": "budget"}
        yield FollowUp("Plan spares", "spares-plan", "Spares for this fleet", {**inputs.fleet_as_raw(), **goal})
    elif inputs.crews < MAX_CREWS:
        yield with_another_crew(inputs, kind, "Compare with another crew")
