"""The figures of the `availability` analysis."""

from collections.abc import Iterator

import numpy as np

from engine.availability.readiness.inputs import ReadinessInputs
from engine.availability.readiness.report.names import chosen_day_chance, chosen_day_name, forecast_name
from engine.availability.readiness.solve import ReadinessResult
from engine.availability.wording import platforms_in_words
from engine.availability.wording.leading_modules import LeadingModules
from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Band, Bars, Figure, Line, Mark, Rule
from engine.core.wording import brief, given, number, stated

_DAY_AXIS = Axis("Day", include=(0,))
_SIMULATION_COLOUR, _DIFFUSION_COLOUR, _SURVIVING_COLOUR = 0, 1, 2
_MIN_BAR_HEIGHT = 1e-4
"""As a share of the tallest. The tails beyond it could not be seen, and would only stretch the axis."""
_CHECK_NAME = "Simulation that checks it"
_REFUTED = "The diffusion strays from a simulation of the same fleet, so its figures should not be quoted."


def figures(inputs: ReadinessInputs, result: ReadinessResult) -> list[Figure]:
    """The platforms up, the chance of enough if a number is required, the chosen day, and the shop."""
    chance = result.forecast.chance
    return [
        _platforms_up(inputs, result),
        *([] if chance is None else [_chance(inputs, result, chance)]),
        _distribution(inputs, result),
        _modules(inputs, result),
        _queue(inputs, result),
        _load(inputs, result),
    ]


def _forecast_colour(result: ReadinessResult) -> int:
    return _SIMULATION_COLOUR if result.simulation else _DIFFUSION_COLOUR


def _platforms_up(inputs: ReadinessInputs, result: ReadinessResult) -> Figure:
    low, high = result.forecast.low[result.chosen_stop], result.forecast.high[result.chosen_stop]
    worst = result.worst
    dip = f" On day {given(worst.day)} expect only {platforms_in_words(worst.mean)}." if worst.is_hidden else ""
    up = f"{platforms_in_words(result.expected_up)} of {inputs.fielded_by(inputs.day_in_focus):,} platforms up"
    finding = f"On {chosen_day_name(inputs)} expect {up}, with a 90% range of {low:,.0f} to {high:,.0f}.{dip}"
    return Figure(
        "up",
        "Platforms up",
        _REFUTED if result.is_refuted else finding,
        _DAY_AXIS,
        Axis("Platforms up", whole=True, include=(0, result.fleet.max_platforms)),
        list(_platforms_up_marks(inputs, result)),
    )


def _platforms_up_marks(inputs: ReadinessInputs, result: ReadinessResult) -> Iterator[Mark]:
    forecast, days = result.forecast, result.days
    yield Band("5% to 95%", days, forecast.low, forecast.high, colour=_forecast_colour(result))
    yield Line(forecast_name(inputs, result), days, forecast.mean, colour=_forecast_colour(result))
    if result.simulation and result.diffusion:
        yield Line("Diffusion", days, result.diffusion.mean, colour=_DIFFUSION_COLOUR, detail=True)
    if result.trial and result.is_refuted:
        yield Line(_CHECK_NAME, days[: len(result.trial.mean)], result.trial.mean, colour=_SIMULATION_COLOUR)
    if result.fleet.combat_hazard:
        name = "Not lost, or replaced" if result.fleet.has_reserve else "Not lost in combat"
        yield Line(name, days, forecast.surviving, colour=_SURVIVING_COLOUR, detail=True)
    if inputs.required_up:
        yield Rule("Required", y=inputs.required_up, colour=None, pattern=2)
    for index, day in enumerate(result.fleet.surge.starts[1:]):
        yield Rule("New phase" if index == 0 else "", x=day, colour=None, pattern=3, detail=True)


def _chance(inputs: ReadinessInputs, result: ReadinessResult, chance: FloatArray) -> Figure:
    confidence = stated(inputs.confidence)
    trend = f"stays at {confidence} or more"
    if result.first_day_short is not None:
        trend = f"first falls below {confidence} on day {given(result.first_day_short)}"
    days = result.days
    marks: list[Mark] = [Line(forecast_name(inputs, result), days, 100 * chance, colour=_forecast_colour(result))]
    if result.simulation and result.diffusion and result.diffusion.chance is not None:
        marks.append(Line("Diffusion", days, 100 * result.diffusion.chance, colour=_DIFFUSION_COLOUR, detail=True))
    if result.trial and result.is_refuted and (checked := result.trial.chance) is not None:
        marks.append(Line(_CHECK_NAME, days[: len(checked)], 100 * checked, colour=_SIMULATION_COLOUR))
    return Figure(
        "chance",
        "Enough up?",
        _REFUTED if result.is_refuted else f"The chance of at least {inputs.required_up:,} up {trend}.",
        _DAY_AXIS,
        Axis(f"Chance of at least {inputs.required_up:,} up", "%", include=(0, 100)),
        [*marks, Rule("Confidence wanted", y=100 * inputs.confidence, colour=None, pattern=2)],
    )


def _distribution(inputs: ReadinessInputs, result: ReadinessResult) -> Figure:
    chances, required, day = result.forecast.distribution, inputs.required_up, chosen_day_name(inputs)
    visible = np.flatnonzero(chances >= _MIN_BAR_HEIGHT * chances.max())
    numbers_up = np.arange(visible[0], visible[-1] + 1)
    marks: list[Mark] = [Bars(forecast_name(inputs, result), numbers_up, 100 * chances[numbers_up])]
    finding = f"On {day} the likeliest number up is {chances.argmax():,}"
    if required:
        marks.append(Rule("Required", x=required - 0.5, colour=None, pattern=2))
        finding += f", and the chance of at least {required:,} is {chosen_day_chance(inputs, result)}"
    return Figure(
        "distribution",
        "Chosen day",
        f"{finding}.",
        Axis(f"Platforms up on {day}", whole=True),
        Axis("Chance", "%", include=(0,)),
        marks,
    )


def _modules(inputs: ReadinessInputs, result: ReadinessResult) -> Figure:
    grounded, names, day = result.forecast.grounded, inputs.module_names, chosen_day_name(inputs)
    worst = LeadingModules(names, grounded)
    finding = f"No module grounds a platform on {day}."
    if grounded.any():
        finding = (
            f"Of the {number(grounded.sum(), 2)} platforms down on {day}, the most, "
            f"{number(grounded.max(), 2)}, wait for {brief(names[worst.leaders[0]])}."
        )
    if result.modules_rank_by_chance:
        finding = f"No module stands out on {day}, so their order is largely chance."
    modules, bars, of_the_rest = worst.bars(lambda platforms: number(platforms, 2))
    size = Axis("Platforms grounded, on average", include=(0,))
    return Figure("modules", "Which modules", finding + of_the_rest, size, modules, [bars])


def _queue(inputs: ReadinessInputs, result: ReadinessResult) -> Figure:
    waiting = result.forecast.waiting
    return Figure(
        "queue",
        "Queue",
        f"On {chosen_day_name(inputs)}, {waiting[result.chosen_stop]:,.1f} modules are waiting for a crew, on average.",
        _DAY_AXIS,
        Axis("Modules waiting", include=(0,)),
        [Line(forecast_name(inputs, result), result.days, waiting)],
    )


def _load(inputs: ReadinessInputs, result: ReadinessResult) -> Figure:
    load = result.forecast.load
    return Figure(
        "load",
        "Shop load",
        f"The shop is {load[result.chosen_stop]:.0%} busy on {chosen_day_name(inputs)}. A whole fleet would need "
        f"{result.traffic:,.0%} of its time.",
        _DAY_AXIS,
        Axis("Crews busy", "%", include=(0, 100)),
        [Line(forecast_name(inputs, result), result.days, 100 * load)],
    )
