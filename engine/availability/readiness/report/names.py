"""What the headline, the figures and the tables call the chosen day, the leading forecast and its chances."""

from engine.availability.readiness.inputs import ReadinessInputs
from engine.availability.readiness.solve import ReadinessResult
from engine.availability.wording import chance_in_words
from engine.core.wording import given


def chosen_day_name(inputs: ReadinessInputs) -> str:
    """Such as "day 30"."""
    return f"day {given(inputs.day_in_focus)}"


def chosen_day_chance(inputs: ReadinessInputs, result: ReadinessResult) -> str:
    """Such as "over 99%". A number must be required."""
    assert result.chance is not None
    return chance_in_words(result.chance, result.replications, inputs.confidence)


def replications_done(inputs: ReadinessInputs, result: ReadinessResult) -> str:
    """Such as "250 of 1,000 replications"."""
    return f"{result.replications:,} of {inputs.replications:,} replications"


def forecast_name(inputs: ReadinessInputs, result: ReadinessResult) -> str:
    """The method of the leading forecast, and how far it has got if it is unfinished."""
    if result.simulation is None:
        return "Diffusion"
    return "Simulation" if result.complete else f"Simulation, {replications_done(inputs, result)}"
