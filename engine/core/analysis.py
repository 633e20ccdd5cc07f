"""An analysis: a pure function from validated inputs to a report, and its worked examples."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from engine.core.errors import FieldError, InputError
from engine.core.inputs import Inputs
from engine.core.progress import Progress
from engine.core.raw import Raw
from engine.core.report import Report
from engine.core.validation import problem_at, validate


@dataclass(frozen=True)
class Preset:
    """A scenario to start from."""

    name: str
    inputs: Raw
    notes: str
    """Where its figures come from, or that they are invented."""


@dataclass(frozen=True)
class Analysis:
    inputs: type[Inputs]
    compute: Callable[[Any, Progress], Report]
    """Takes an instance of `inputs`."""
    presets: Sequence[Preset]
    """The first is the worked example."""
    main_table: str | None = None
    """The list that a data file fills."""
    on_demand: bool = False
    """A search that takes seconds. The window waits for its Run button, and does not follow every edit."""

    @property
    def example(self) -> Preset:
        return self.presets[0]

    def run(self, raw: Mapping[str, Any], progress: Progress | None = None) -> Report:
        inputs = validate(self.inputs, raw)
        progress = progress or Progress()
        progress.check()
        try:
            return replace(self.compute(inputs, progress), inputs=dict(raw))
        except FieldError as error:
            raise InputError.of([problem_at(self.inputs, error.path, error.reason)]) from None
