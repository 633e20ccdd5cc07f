"""The report of the `availability` analysis."""

from collections.abc import Iterator

from engine.availability.fields import MAX_CREWS
from engine.availability.readiness.inputs import ReadinessInputs
from engine.availability.readiness.report.figures import figures
from engine.availability.readiness.report.names import chosen_day_name, replications_done
from engine.availability.readiness.report.tables import tables
from engine.availability.readiness.solve import ReadinessResult
from engine.availability.wording import (
    ASSUMPTIONS,
    CHANCE_DISPLAYS,
    ERROR,
    HEAVY_TRAFFIC,
    PLATFORMS,
    SILVEIRA,
    chance_in_words,
    platforms_in_words,
    unused_input_warnings,
    with_another_crew,
)
from engine.core.report import Display, FollowUp, Method, Report, values_of
from engine.core.table import AS_GIVEN, Style
from engine.core.wording import given, number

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

_MIN_BUSY_LOAD = 0.999
"""Below this the diffusion's shop has run out of work, and is not just rounded down from full load."""
_MAX_GAP_AS_SHARE_OF_FLEET = 0.05
_MAX_GAP_IN_STANDARD_ERRORS = 4
"""A gap between the methods that passes both of these is large enough to matter, and is no accident of sampling."""
_MIN_PLATFORMS_FOR_DIFFUSION = 10
"""The number up in a smaller fleet is far from normal."""


def present(inputs: ReadinessInputs, result: ReadinessResult) -> Report:
    """The report of a finished run, or of the diffusion and the replications so far."""
    return Report(
        kind="availability",
        headline=_headline(inputs, result),
        values=values_of(result, _displays(inputs)),
        tables=tables(inputs, result),
        figures=figures(inputs, result),
        warnings=[*_diffusion_warnings(inputs, result), *unused_input_warnings(inputs)],
        method=METHOD,
        follow_ups=list(_follow_ups(inputs)),
        extent=_extent(inputs, result),
    )


def _extent(inputs: ReadinessInputs, result: ReadinessResult) -> str:
    if result.complete:
        return ""
    return replications_done(inputs, result) if result.simulation else "diffusion only"


def _headline(inputs: ReadinessInputs, result: ReadinessResult) -> str:
    up = platforms_in_words(result.expected_up)
    expected = f"Expect {up} of {inputs.platforms:,} platforms up on {chosen_day_name(inputs)}"
    if result.chance is None:
        return f"{expected}."
    return f"{expected}; the chance of at least {inputs.required_up:,} is {chance_in_words(result.chance)}."


def _displays(inputs: ReadinessInputs) -> dict[str, Display]:
    has_target = inputs.required_up is not None
    tenths = Style(decimals=1)
    first_day_label = f"First day under {given(100 * inputs.confidence)}%"
    return {
        "expected_up": Display(tenths, label=f"Up on {chosen_day_name(inputs)}", prominent=True),
        "standard_error": Display(ERROR, label="Standard error", unit="", prominent=True),
        **CHANCE_DISPLAYS,
        "first_day_short": Display(AS_GIVEN, label=first_day_label, prominent=has_target, even_if_none=True),
        "average_up": Display(tenths, prominent=not has_target),
        "largest_gap": Display(PLATFORMS, label="Methods differ by up to", prominent=True),
        "largest_gap_day": Display(AS_GIVEN, label="Day on which they differ most"),
    }


def _diffusion_warnings(inputs: ReadinessInputs, result: ReadinessResult) -> Iterator[str]:
    """The strongest reason to doubt the diffusion, if there is one."""
    if result.diffusion is None:
        return
    advice = "Use the simulation." if inputs.method == "diffusion" else "Go by the simulation."
    gap, gap_day = result.largest_gap, result.largest_gap_day
    if result.traffic <= HEAVY_TRAFFIC:
        yield (
            f"The traffic is light ({number(result.traffic, 2)}, where heavy is above {HEAVY_TRAFFIC}), so the shop is "
            f"often idle and the diffusion is too hopeful. {advice}"
        )
    elif (result.diffusion.load[1:] < _MIN_BUSY_LOAD).any():
        yield f"The traffic is light for part of the period, and there the diffusion is too hopeful. {advice}"
    elif gap is not None and gap_day is not None and gap > _tolerable_gap(inputs, result):
        yield f"The two methods differ by {number(gap, 2)} platforms on day {given(gap_day)}. {advice}"
    elif inputs.platforms < _MIN_PLATFORMS_FOR_DIFFUSION and inputs.method == "diffusion":
        yield f"The diffusion cannot judge so small a fleet. {advice}"


def _tolerable_gap(inputs: ReadinessInputs, result: ReadinessResult) -> float:
    errors = result.forecast.standard_error
    largest_error = 0.0 if errors is None else float(errors.max())
    return max(_MAX_GAP_AS_SHARE_OF_FLEET * inputs.platforms, _MAX_GAP_IN_STANDARD_ERRORS * largest_error)


def _follow_ups(inputs: ReadinessInputs) -> Iterator[FollowUp]:
    raw, kind = inputs.as_raw(), "availability"
    other_policy = "fcfs" if inputs.policy == "lain" else "lain"
    yield FollowUp(f"Compare with {other_policy.upper()}", kind, other_policy.upper(), {**raw, "policy": other_policy})
    other_way = "without cannibalization" if inputs.cannibalize else "with cannibalization"
    yield FollowUp(f"Compare {other_way}", kind, other_way.capitalize(), {**raw, "cannibalize": not inputs.cannibalize})
    if all(module.cost for module in inputs.modules):
        goal = {"goal": "target"} if inputs.required_up else {"goal": "budget"}
        yield FollowUp("Plan spares", "spares-plan", "Spares for this fleet", {**inputs.fleet_as_raw(), **goal})
    elif inputs.crews < MAX_CREWS:
        yield with_another_crew(inputs, kind, "Compare with another crew")
