"""A scenario with all that it depends on, worked out again and again as some of their inputs are changed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from engine.catalog import WHAT_IF, analysis_for
from engine.core.columns import ColumnCache
from engine.core.errors import FieldPath, InputError, first_fault
from engine.core.paths import EVERY_ROW, PathError, changed
from engine.core.progress import Progress
from engine.core.raw import Raw
from engine.core.table import Scalar, plain
from engine.study.delivery import deliver, fields_in
from engine.study.graph import LinkGraph
from engine.study.model import Scenario, Study
from engine.transfers.sender import Sender


@dataclass(frozen=True)
class Setting:
    """One input of one scenario at another value. For a whole column the value is a factor."""

    scenario: str
    path: FieldPath
    value: float

    def made_in(self, scenario: Scenario) -> Scenario:
        def change(old: float | None) -> float | None:
            return self.value if EVERY_ROW not in self.path else None if old is None else old * self.value

        return replace(scenario, inputs=changed(fields_in(scenario), scenario.inputs, self.path, change))


@dataclass(frozen=True)
class Standing:
    """One result of a scenario as it stands."""

    value: Scalar = None
    is_fraction: bool = False
    """Its report shows it as a percentage."""
    warnings: Sequence[str] = ()
    fault: str = ""
    """Why there is no report, if there is none."""


def raw_for_run(scenario: Scenario, study: Study) -> Raw:
    """A scenario's inputs, with what it needs of its study: the measures or, for a what-if, what it asks about."""
    if scenario.kind != WHAT_IF.kind:
        return analysis_for(scenario.kind).with_measures(scenario.inputs, study.measures)
    upstream = LinkGraph(study.with_scenario(scenario).scenarios).upstream[scenario.id] - {scenario.id}
    needed = (replace(each, notes="", overlaid=False) for each in study.scenarios if each.id in upstream)
    return {**scenario.inputs, "study": Study(scenarios=tuple(needed), measures=study.measures)}


def sender_of(scenario: Scenario, study: Study, progress: Progress, **more: Any) -> Sender:
    """`more` gives any other fields of the sender, such as its report."""
    return Sender(scenario.name, analysis_for(scenario.kind), raw_for_run(scenario, study), progress.muted(), **more)


class Chain:
    """Whatever the settings leave as it was the last time is not worked out again."""

    def __init__(self, study: Study, last: str, progress: Progress) -> None:
        graph, by_id = LinkGraph(study.scenarios), {scenario.id: scenario for scenario in study.scenarios}
        self._study, self._progress, self._sources = study, progress, graph.sources
        self._scenarios = [by_id[key] for key in graph.chain_to(last)]
        self._columns = {scenario.id: ColumnCache() for scenario in self._scenarios}
        self._last: dict[str, tuple[object, Scenario, Sender]] = {}

    def value(self, key: str, settings: Sequence[Setting] = ()) -> Any:
        """An output of the last scenario. Raises InputError, which names the scenario at fault."""
        last = self._scenarios[-1]
        sender = self._senders(settings)[last.id]
        return self._blaming(last, lambda: sender.value(key))

    def standing(self, key: str) -> Standing:
        """That output with no settings, from the last scenario's whole report."""
        try:
            sender = self._senders(())[self._scenarios[-1].id]
            report = self._blaming(self._scenarios[-1], lambda: sender.run.report())
        except InputError as error:
            return Standing(fault=str(error))
        value = next((value for value in report.values if value.key == key), None)
        return Standing(plain(value.value), value.style.percent, report.warnings) if value else Standing()

    @property
    def scenarios(self) -> dict[str, Scenario]:
        """Each by its id, as it was last worked out."""
        return {each.id: self._last[each.id][1] if each.id in self._last else each for each in self._scenarios}

    def _senders(self, settings: Sequence[Setting]) -> dict[str, Sender]:
        senders: dict[str, Sender] = {}
        for scenario in self._scenarios:
            own = [setting for setting in settings if setting.scenario == scenario.id]
            basis = own, [senders[source] for source in self._sources[scenario.id]]
            if scenario.id not in self._last or self._last[scenario.id][0] != basis:
                self._work_out(scenario, own, senders, basis)
            senders[scenario.id] = self._last[scenario.id][2]
        return senders

    def _work_out(self, scenario: Scenario, own: list[Setting], senders: Mapping[str, Sender], basis: object) -> None:
        for link in scenario.links:  # So that a source whose inputs are wrong is blamed, and not the link.
            if link.needs_results and link.source in senders:
                self._blaming(self._last[link.source][1], partial(getattr, senders[link.source], "result"))
        current = self._blaming(scenario, lambda: self._with_settings(scenario, own, senders))
        study = self._study
        if scenario.kind == WHAT_IF.kind:
            study = replace(study, scenarios=tuple(self._last[key][1] for key in senders))
        sender = sender_of(current, study, self._progress, columns=self._columns[scenario.id])
        if scenario.id in self._last and self._last[scenario.id][2].raw == sender.raw:
            sender = self._last[scenario.id][2]
        self._last[scenario.id] = basis, current, sender

    def _with_settings(self, scenario: Scenario, own: list[Setting], senders: Mapping[str, Sender]) -> Scenario:
        """A setting overrides a link. One such as the period is also made first, since a route may read it."""
        if scenario.links:
            first = [setting for setting in own if len(setting.path) == 1]
            for setting in first:
                scenario = setting.made_in(scenario)
            paths = {setting.path for setting in first}
            links = tuple(link for link in scenario.links if getattr(link, "to", None) not in paths)
            scenario = deliver(replace(scenario, links=links), senders).scenario
        for setting in sorted(own, key=lambda setting: EVERY_ROW in setting.path):  # A factor scales a set cell too.
            scenario = setting.made_in(scenario)
        return scenario

    @staticmethod
    def _blaming(scenario: Scenario, work: Callable[[], Any]) -> Any:
        try:
            return work()
        except PathError as error:
            raise InputError(f"In “{scenario.name}”, {error}.") from None
        except InputError as error:
            raise InputError(f"“{scenario.name}”: {first_fault(error)}") from None
