"""What a briefing says, whatever it is written as: its topics, each with a headline and its exhibits."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from engine.catalog import analysis_for, kinds
from engine.core.comparison import Compared, can_overlay, comparison_table, overlay
from engine.core.errors import InputError, first_fault
from engine.core.figure import Figure
from engine.core.input_tables import about_table, inputs_of_report
from engine.core.report import Report, values_table
from engine.core.table import Column, Table, Value
from engine.core.wording import listed
from engine.study.briefing import Topic, comparison_subject
from engine.study.evaluator import evaluate
from engine.study.model import Scenario, Study
from engine.version import PROGRAM, VERSION

Exhibit = Figure | Table
ReportOrRefusal = Report | InputError


@dataclass(frozen=True, eq=False)
class Subject:
    """One scenario, or several of one kind compared."""

    topic: Topic
    name: str
    scenarios: Sequence[Scenario]


@dataclass(frozen=True, eq=False)
class Section:
    name: str
    headline: str
    values: Sequence[Value]
    warnings: Sequence[str]
    exhibits: Sequence[Exhibit]
    sources: Sequence["Source"]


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


@dataclass(frozen=True, eq=False)
class Contents:
    title: str
    marking: str
    sections: Sequence[Section]
    left_out: Sequence[str]
    """Each scenario or exhibit that was asked for and is not here, with the reason."""

    @property
    def byline(self) -> str:
        today = datetime.date.today()
        return f"{today.day} {today:%B %Y}  ·  {PROGRAM} {VERSION}"

    @property
    def sources(self) -> list[Source]:
        return list({source.scenario.id: source for section in self.sections for source in section.sources}.values())

    @property
    def summary(self) -> Table:
        names = [*(section.name for section in self.sections), *["Left out"] * len(self.left_out)]
        findings = [*(section.headline for section in self.sections), *self.left_out]
        return Table("summary", "Summary", [Column("topic", "Topic", names), Column("finding", "Finding", findings)])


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
        tables = [comparison_table(compared)]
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


def gather(study: Study, results: Mapping[str, ReportOrRefusal]) -> Contents:
    """`results` holds the outcome of each of `scenarios_needed`. Raises InputError if nothing can be briefed."""
    left_out = [
        f"“{scenario.name}” has {'invalid inputs' if fault.problems else 'no results'}. {first_fault(fault)}"
        for scenario in scenarios_needed(study)
        if isinstance(fault := results[scenario.id], InputError)
    ]
    sections = []
    for subject in subjects_of(study):
        sources = sources_of(subject, results) if subject.topic.included else []
        if len(sources) >= min(len(subject.scenarios), 2):
            exhibits = exhibits_of(sources)
            keys = chosen_keys(subject.topic, exhibits, sources)
            sections.append(_section(subject, sources, [exhibits[key] for key in keys if key in exhibits]))
            gone = (key.partition(":") for key in keys if key not in exhibits)
            left_out += [f"“{subject.name}” no longer has the {form} “{key}”." for form, _, key in gone]
    if not sections:
        raise InputError("\n".join(["There is nothing to brief: no valid scenario is chosen.", *left_out]))
    return Contents(study.title or "Briefing", study.marking, sections, left_out)


def _section(subject: Subject, sources: Sequence[Source], exhibits: Sequence[Exhibit]) -> Section:
    report = sources[0].report
    if len(sources) == 1:
        values = [value for value in report.values if value.prominent]
        return Section(subject.name, report.headline, values, report.warnings, exhibits, sources)
    warnings = [f"{each.scenario.name}: {warning}" for each in sources for warning in each.report.warnings]
    return Section(subject.name, _comparison_headline(sources) or subject.name, [], warnings, exhibits, sources)


def _comparison_headline(sources: Sequence[Source]) -> str:
    """The leading result of each scenario."""
    lead = next((value for value in sources[0].report.values if value.prominent), None)
    if lead is None:
        return ""
    found = ((each.scenario.name, value) for each in sources for value in each.report.values if value.key == lead.key)
    return f"{lead.label}: {listed((f'{value.text} ({name})' for name, value in found), 'against', most=4)}."
