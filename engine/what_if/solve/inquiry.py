"""What a what-if asks: which result of which scenario, as which inputs vary."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any, NamedTuple

from engine.catalog import WHAT_IF, analysis_for, entry_for
from engine.core.errors import FieldError, FieldPath, InputError
from engine.core.inputs import applies, fields_of
from engine.core.paths import PathError, Place, locate
from engine.core.progress import Progress
from engine.core.result import Output
from engine.core.table import Scalar
from engine.core.wording import brief, listed, quoted
from engine.study.chain import Chain, Setting
from engine.study.delivery import fields_in
from engine.study.links import LinkedInputs, NumberLink
from engine.study.model import Scenario, Study
from engine.what_if.inputs import VariedInput, WhatIfInputs

Point = Sequence[float]
"""A value for each input that varies. NaN leaves one as it is."""


class Answer(NamedTuple):
    value: Scalar
    """None if the result does not exist there, or the inputs are invalid."""
    fault: str = ""
    """Why they are."""

    @property
    def number(self) -> float:
        """NaN if there is none."""
        return float(self.value) if isinstance(self.value, (int, float)) else math.nan


@dataclass(frozen=True, eq=False)
class Inquiry:
    """It holds only plain data, so that it can be handed to another process."""

    study: Study
    scenario: str
    result: str
    paths: Sequence[tuple[str, FieldPath]] = ()
    """Of each input that varies, with its scenario's id."""

    @property
    def modules(self) -> set[str]:
        """Of the analyses that it runs."""
        return {entry_for(scenario.kind).module for scenario in self.study.scenarios}

    @property
    def may_be_shared(self) -> bool:
        """A what-if within it would start helpers of its own."""
        return WHAT_IF.module not in self.modules

    def chain(self, progress: Progress) -> Chain:
        return Chain(self.study, self.scenario, progress)

    def answer(self, chain: Chain, point: Point) -> Answer:
        pairs = zip(self.paths, point, strict=True)
        settings = [Setting(scenario, path, value) for (scenario, path), value in pairs if not math.isnan(value)]
        try:
            return Answer(chain.value(self.result, settings))
        except InputError as error:
            return Answer(None, str(error))

    def answerer(self) -> Callable[[Sequence[Point]], list[Answer]]:
        """What a helper process answers each batch of points with, once all that it needs is imported."""
        chain = self.chain(Progress())
        for module in self.modules:
            import_module(module)
        return lambda points: [self.answer(chain, point) for point in points]


@dataclass(frozen=True, eq=False)
class Factor:
    """An input that varies, found in its scenario."""

    given: VariedInput
    scenario: Scenario
    place: Place
    name: str
    is_linked: bool

    @property
    def likely(self) -> float:
        low, high, present = self.given.low, self.given.high, self.place.value
        if self.given.likely is not None:
            return self.given.likely
        return present if present is not None and low <= present <= high else (low + high) / 2

    def taken(self, value: float) -> float:
        """A value as the input takes it, which may be as a whole number."""
        return float(math.floor(value + 0.5)) if self.place.is_whole else value


def asked_about(inputs: WhatIfInputs) -> tuple[Scenario, Output[Any]]:
    """The scenario and its result. Raises FieldError."""
    if not isinstance(inputs.study, Study) or (scenario := inputs.study.find(inputs.scenario)) is None:
        raise FieldError(
            ("scenario",), f"must be one of the study's other scenarios, and {quoted(inputs.scenario)} is not"
        )
    outputs = analysis_for(scenario.kind).result.outputs()
    if inputs.result not in outputs:
        raise FieldError(("result",), f"must be {listed(outputs, 'or', most=40)}, not {quoted(inputs.result)}")
    output = outputs[inputs.result]
    if not output.is_number and inputs.mode != "sweep":
        raise FieldError(("result",), f"must be a number for a {inputs.mode} run: “{output.label}” can only be swept")
    return scenario, output


def factors_of(inputs: WhatIfInputs, scenarios: dict[str, Scenario]) -> list[Factor]:
    """`scenarios` holds the one asked about and all that feed it, by id. Raises FieldError."""
    factors: list[Factor] = []
    for index, given in enumerate(inputs.vary):
        if (scenario := scenarios.get(given.scenario or inputs.scenario)) is None:
            asked = scenarios[inputs.scenario].name
            raise FieldError(("vary", index, "scenario"), f"must be “{asked}”, or one that feeds it through links")
        fields = fields_of(analysis_for(scenario.kind).inputs, inputs.study.measures)
        try:
            place = locate(fields, scenario.inputs, given.input)
        except PathError as error:
            raise FieldError(("vary", index, "input"), f"leads to no number in “{scenario.name}”: {error}") from None
        if any(each.scenario is scenario and each.place.path == place.path for each in factors):
            raise FieldError(("vary", index, "input"), "is varied twice: remove one of the two")
        name = given.name or place.label + ("" if scenario.id == inputs.scenario else f" in {brief(scenario.name)}")
        is_linked = LinkedInputs(fields, scenario.inputs, scenario.links).at(place.path) is not None
        taken = _within_whole_numbers(given, index, inputs.mode) if place.is_whole else given
        factors.append(Factor(taken, scenario, place, name, is_linked))
    return [replace(each, name=_told_apart(each, factors)) for each in factors]


def _within_whole_numbers(given: VariedInput, index: int, mode: str) -> VariedInput:
    low, high = math.ceil(given.low), math.floor(given.high)
    if high < low or (high == low and mode in ("sweep", "goal")):
        raise FieldError(
            ("vary", index, "high"), "must leave a range of whole numbers, since this input takes no other"
        )
    likely = None if given.likely is None else min(max(given.likely, low), high)
    return given.model_copy(update={"low": float(low), "likely": likely, "high": float(high)})


def _told_apart(factor: Factor, factors: list[Factor]) -> str:
    namesakes = [each for each in factors if each.name == factor.name]
    return factor.name if len(namesakes) == 1 else f"{factor.name} {namesakes.index(factor) + 1}"


def is_simulated(asked: Scenario, feeding: Collection[Scenario]) -> bool:
    """Whether it, or a scenario whose result is followed on the way, draws replications. No route sends those."""
    links = [link for scenario in feeding for link in scenario.links if isinstance(link, NumberLink)]
    keys = {asked.id, *(link.source for link in links if link.needs_results)}
    forms = ((fields_in(scenario), scenario.inputs) for scenario in feeding if scenario.id in keys)
    return any("replications" in fields and applies(fields["replications"], fields, raw) for fields, raw in forms)
