"""An analysis: two pure functions, from inputs to a result and from there to a report, and its worked examples."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from engine.core.columns import ColumnCache
from engine.core.errors import FieldError, InputError
from engine.core.inputs import FieldSpec, Inputs, MeasuredInputs, fields_of
from engine.core.interruption import heeding
from engine.core.measures import UNSTATED, Measures
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.raw import Raw
from engine.core.report import Report, labelled_partial
from engine.core.result import Result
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
    result: type[Result]
    solve: Callable[[Any, Progress], Result]
    """All the arithmetic and none of the wording. It takes an instance of `inputs`, and returns one of `result`."""
    present: Callable[[Any, Any], Report]
    """All the wording and none of the arithmetic. It takes those two instances."""
    presets: Sequence[Preset]
    """The first is the worked example."""
    main_table: str | None = None
    """The list that a data file fills."""
    on_demand: bool = False
    """A search that takes seconds. The window waits for its Run button, and does not follow every edit."""
    expand: Callable[[Raw], Raw] = dict
    """Rewrites any shorthand that scripts may use into the inputs that forms and exports know."""

    @property
    def example(self) -> Preset:
        return self.presets[0]

    @property
    def is_measured(self) -> bool:
        """Whether it shows costs, weights or sizes, and so takes the study's measures."""
        return issubclass(self.inputs, MeasuredInputs)

    def sheets(self, measures: Measures = UNSTATED) -> dict[str, FieldSpec]:
        """The tables that one workbook fills together. Most analyses have none."""
        return {name: spec for name, spec in fields_of(self.inputs, measures).items() if spec.about.sheet}

    @property
    def file_tables(self) -> list[str]:
        """The tables that a file can be given for."""
        return list(self.sheets()) or list(filter(None, [self.main_table]))

    def with_measures(self, raw: Raw, measures: Measures) -> Raw:
        """A scenario's inputs with its study's measures, where it has a use for them."""
        return {**raw, "measures": measures.stated} if self.is_measured and measures.stated else raw

    def run(self, raw: Mapping[str, Any]) -> Report:
        """The whole report, with nobody watching. Raises InputError."""
        return self.start(raw).report()

    def start(
        self, raw: Mapping[str, Any], progress: Progress | None = None, cache: ColumnCache | None = None
    ) -> "Run":
        """Check the inputs, and compute nothing yet. Raises InputError, or CancelledError if it is stopped."""
        progress = progress or Progress()
        with heeding(progress):
            expanded = self.expand(dict(raw))
            return Run(self, expanded, validate(self.inputs, expanded, cache), progress)


@dataclass(frozen=True, eq=False)
class Run:
    """An analysis with one set of valid inputs. A model that blames a field raises InputError from here."""

    analysis: Analysis
    raw: Raw
    inputs: Inputs
    progress: Progress

    @OnDemand
    def result(self) -> Any:
        """It works out its costly parts when they are read, which is to be done within `blaming_fields`."""
        self.progress.check()
        return self.analysis.solve(self.inputs, self.progress)

    def value(self, key: str) -> Any:
        """One output, at the cost of only what it needs."""
        with self.blaming_fields():
            return getattr(self.result, self.analysis.result.outputs()[key].key)

    def report(self) -> Report:
        """The whole report. Raises CancelledError if the run is stopped."""
        with self.blaming_fields():
            self.result.work_through_stages()
            report = self._present(self.result)
        self.progress.keep(None)  # The last offer and the result hold each other, and may be large.
        return report

    def interim_report(self, unfinished: Result) -> Report:
        """Of a result that was offered while the run goes on. Findings that will not change carry no label."""
        report = self._present(unfinished)
        return labelled_partial(report, report.extent) if report.extent else report

    def cancelled_report(self) -> Report | None:
        """Of the last result that a cancelled run offered, if it offered any."""
        if (unfinished := self.progress.last_offer()) is None:
            return None
        report = self._present(unfinished)
        return labelled_partial(report, report.extent or "cancelled before the end")

    def _present(self, result: Result) -> Report:
        report = self.analysis.present(self.inputs, result)
        measures = self.inputs.measures if isinstance(self.inputs, MeasuredInputs) else UNSTATED
        return replace(report, inputs=self.raw, measures=measures, complete=result.complete)

    @contextmanager
    def blaming_fields(self) -> Iterator[None]:
        """Turns a model's `FieldError` into an `InputError` in the form's own words."""
        try:
            yield
        except FieldError as error:
            raise InputError.of([problem_at(self.analysis.inputs, error.path, error.reason)]) from None
