"""What the headline, the figures and the tables call the chosen day and the leading forecast."""

from engine.availability.readiness.inputs import ReadinessInputs
from engine.availability.readiness.solve import ReadinessResult
from engine.core.wording import given


def chosen_day_name(inputs: ReadinessInputs) -> str:
    """Such as "day 30"."""
    return f"day {given(inputs.day_in_focus)}"


def replications_done(inputs: ReadinessInputs, result: ReadinessResult) -> str:
    """Such as "250 of 1,000 replications"."""
    return f"{result.replications:,} of {inputs.replications:,} replications"


def forecast_name(inputs: ReadinessInputs, result: ReadinessResult) -> str:
    """The method of the leading forecast, and how far it has got if it is unfinished."""
    if result.simulation is None:
        return "Diffusion"
    return "Simulation" if result.complete else f"Simulation, {replications_done(inputs, result)}"
