"""What the report says against the diffusion."""

from collections.abc import Iterator

from engine.availability.models.diffusion import MAX_DIFFUSION_TYPES
from engine.availability.models.diffusion_check import CHECK_REPLICATIONS, DiffusionGap
from engine.availability.readiness.inputs import ReadinessInputs
from engine.availability.readiness.solve import ReadinessResult
from engine.availability.wording import HEAVY_TRAFFIC, chance_in_words, platforms_in_words, worst_day_in_words
from engine.core.report import Aside
from engine.core.wording import given, number

_OBSTACLES = {
    "types": f"more than {MAX_DIFFUSION_TYPES} types of module",
    "look_ahead": "the policy that looks ahead",
    "reserve": "replacements that wait in reserve",
}
_MIN_BUSY_LOAD = 0.999
"""Below this the diffusion's shop has run out of work, and is not just rounded down from full load."""


def refuted_headline(inputs: ReadinessInputs, result: ReadinessResult, found: DiffusionGap) -> str:
    """The headline of a diffusion that the small simulation shows to be wrong, with any day that fails by that."""
    simulated = _in_words(inputs, found, found.simulation, CHECK_REPLICATIONS)
    doubt = (
        f"Do not rely on the diffusion: it gives {_in_words(inputs, found, found.diffusion, 0)} on day "
        f"{given(found.day)}, and a simulation {simulated}."
    )
    if (worst := result.bad_day_of_trial) is None:
        return doubt
    finding = worst_day_in_words(inputs, worst, CHECK_REPLICATIONS)
    return f"By simulation, {finding[0].lower()}{finding[1:]} {doubt}"


def diffusion_warnings(inputs: ReadinessInputs, result: ReadinessResult) -> Iterator[str]:
    """The reasons to doubt the diffusion, with what to do about them."""
    if obstacle := result.diffusion_obstacle:
        yield Aside(f"The diffusion cannot follow {_OBSTACLES[obstacle]}, so these results are the simulation's alone.")
    if result.diffusion is None:
        return
    doubts = list(_findings_of_the_check(inputs, result))
    if result.traffic <= HEAVY_TRAFFIC:
        doubts.append(
            f"The traffic is light ({number(result.traffic, 2)}, where heavy is above {HEAVY_TRAFFIC}), so the shop is "
            "often idle and the diffusion is too hopeful."
        )
    elif (result.diffusion.load[1:] < _MIN_BUSY_LOAD).any():
        doubts.append("The traffic is light for part of the period, and there the diffusion is too hopeful.")
    if doubts and inputs.method == "diffusion":
        yield " ".join([*doubts, "Use the simulation."])
    elif doubts:
        yield Aside(" ".join([*doubts, "Go by the simulation."]))


def _findings_of_the_check(inputs: ReadinessInputs, result: ReadinessResult) -> Iterator[str]:
    if found := result.discrepancy:
        replications = result.replications or CHECK_REPLICATIONS
        yield (
            f"On day {given(found.day)} the diffusion gives {_in_words(inputs, found, found.diffusion, 0)}, and a "
            f"simulation of {replications:,} replications gives "
            f"{_in_words(inputs, found, found.simulation, replications)}."
        )
        if inputs.policy != "weighted" and len(set(result.fleet.weights.tolist())) > 1:
            yield "The weights may be the cause, since only the diffusion uses them."
        if inputs.cannibalize and (result.fleet.quantities > 1).any():
            yield "Where a platform has several of a module, the diffusion counts parts of platforms as up."
    elif result.unchecked_after == 0:
        yield "The diffusion is not checked, because a simulation would be slow."
    elif result.unchecked_after is not None:
        yield f"The diffusion is not checked after day {given(result.unchecked_after)}, because that would be slow."


def _in_words(inputs: ReadinessInputs, found: DiffusionGap, figure: float, replications: int) -> str:
    """Such as "16.1 up", or "a chance of 35%"."""
    if found.is_in_chance:
        return f"a chance of {chance_in_words(figure, replications, inputs.confidence)}"
    return f"{platforms_in_words(figure)} up"
