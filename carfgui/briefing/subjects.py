"""What a study could brief: its scenarios and comparisons, and the figures and tables that each has on offer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from engine.catalog import analysis_for, kinds
from engine.core.comparison import Compared, can_overlay, comparison_table, overlay
from engine.core.errors import InputError
from engine.core.figure import Figure
from engine.core.input_tables import about_table, inputs_of_report
from engine.core.report import Report, values_table
from engine.core.table import Column, Table
from engine.core.wording import listed
from engine.study.briefing import Topic, comparison_subject
from engine.study.evaluator import evaluate
from engine.study.model import Scenario, Study

Exhibit = Figure | Table
ReportOrRefusal = Report | InputError


@dataclass(frozen=True, eq=False)
class Subject:
    """One scenario, or several of one kind compared."""

    topic: Topic
    name: str
    scenarios: Sequence[Scenario]


@dataclass(frozen=True, eq=False)
class Source:
    """A scenario that a section rests on, with all that is needed to defend it."""

    scenario: Scenario
    report: Report

    @property
    def inputs(self) -> list[Table]:
        return inputs_of_report(self.report, analysis_for(self.scenario.kind).inputs)

    @property
    def lineage(self) -> list[Table]:
        """Where its linked inputs come from. The list is empty if it has none."""
        return [self.report.lineage] if self.report.lineage else []

    @property
    def statements(self) -> Table:
        """The analyst's notes, then the finding, warnings, method, assumptions, sources and program."""
        about, notes = about_table(self.report), self.scenario.notes.strip()
        if not notes:
            return about
        topics, texts = about.columns
        columns = [
            Column(topics.key, topics.label, ["Notes", *topics.cells]),
            Column(texts.key, texts.label, [notes, *texts.cells]),
        ]
        return Table(about.key, about.title, columns)


def subjects_of(study: Study) -> list[Subject]:
    """Everything that could be briefed: in the order chosen, and then whatever is new since."""
    found = {scenario.id: (scenario.name, [scenario]) for scenario in study.scenarios}
    for kind in kinds():
        if len(ticked := [each for each in study.of_kind(kind) if each.overlaid]) > 1:
            found[comparison_subject(kind)] = f"{listed((each.name for each in ticked), most=3)} compared", ticked
    topics = {topic.subject: topic for topic in study.briefing.topics if topic.subject in found}
    return [Subject(topics.get(key, Topic(key)), *found[key]) for key in dict.fromkeys([*topics, *found])]


def scenarios_needed(study: Study) -> list[Scenario]:
    included = (subject for subject in subjects_of(study) if subject.topic.included)
    return list({scenario.id: scenario for subject in included for scenario in subject.scenarios}.values())


def run_scenarios(study: Study) -> dict[str, ReportOrRefusal]:
    return evaluate(study, scenarios_needed(study))


def template_of(study: Study, study_path: Path | None) -> Path | None:
    """The study's template or, if the study has travelled without that path, one of its name beside the study."""
    if not study.briefing.template:
        return None
    path = Path(study.briefing.template)
    beside = study_path.with_name(PureWindowsPath(study.briefing.template).name or "_") if study_path else path
    return beside if beside.is_file() and not path.is_file() else path


def sources_of(subject: Subject, results: Mapping[str, ReportOrRefusal]) -> list[Source]:
    """Those of its scenarios that have run without fault."""
    found = ((scenario, results.get(scenario.id)) for scenario in subject.scenarios)
    return [Source(scenario, result) for scenario, result in found if isinstance(result, Report)]


def exhibits_of(sources: Sequence[Source]) -> dict[str, Exhibit]:
    """Every figure and table on offer, by the key under which a study remembers it."""
    report = sources[0].report
    figures, tables = report.figures, [*report.tables, values_table(report)]
    if len(sources) > 1:
        compared = [Compared(each.scenario.name, colour, each.report) for colour, each in enumerate(sources)]
        figures = [both for one in figures if can_overlay(one) and (both := overlay(one, compared)) is not one]
        tables = [comparison_table(compared, key_figures_only=True)]
    return {f"figure:{each.key}": each for each in figures} | {f"table:{each.key}": each for each in tables}


def chosen_keys(topic: Topic, exhibits: Mapping[str, Exhibit], sources: Sequence[Source]) -> list[str]:
    """The exhibits that the analyst chose or, failing that, those that the report puts forward."""
    if topic.exhibits is not None:
        return list(topic.exhibits)
    if len(sources) == 1 and sources[0].report.briefed:
        return list(sources[0].report.briefed)
    figures = [key for key, each in exhibits.items() if isinstance(each, Figure)]
    tables = [(key, each.row_count) for key, each in exhibits.items() if isinstance(each, Table)]
    return figures[:1] + [key for key, rows in tables[:1] if rows > 1]
