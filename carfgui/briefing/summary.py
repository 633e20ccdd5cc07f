"""A briefing's summary: what to do and what it costs, and then what each topic found."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from carfgui.briefing.pages import Page
from carfgui.briefing.sections import Section
from carfgui.briefing.subjects import Source
from engine.catalog import WHAT_IF, entry_for
from engine.core.table import Column, Table
from engine.core.wording import counted
from engine.study.briefing import PartKey
from engine.study.graph import LinkGraph
from engine.study.model import Study

SUMMARY = PartKey("", "summary")
_MAX_DECISIONS_IN_A_TITLE = 2
_MAX_ROWS_ON_ONE_PAGE = 4
"""Of decisions and findings together. With more, the findings have a page of their own."""


class _Recommendation(NamedTuple):
    action: str
    cost: str
    falls_short: bool
    section: Section

    @property
    def sentence(self) -> str:
        cost = f", at a cost of {self.cost}" if self.cost else ""
        return f"{self.action}{cost}{', which still falls short' if self.falls_short else ''}."


def summary_pages(study: Study, sections: Sequence[Section], left_out: Sequence[str]) -> Iterator[Page]:
    """Costs are not added up, since two scenarios may be alternatives, or may pay for the same things."""
    sources = list({source.scenario.id: source for section in sections for source in section.sources}.values())
    leads = _recommendations(study, sections)
    others = [section for section in sections if not any(section is lead.section for lead in leads)]
    warnings = list(_warnings(leads))
    tables = [_decisions_table(leads)] if leads else []
    findings = [_findings_table(others, sections)] if others else []
    stand_apart = bool(leads and others) and len(sections) > _MAX_ROWS_ON_ONE_PAGE
    shown = tables if stand_apart else tables + findings
    title = _title(leads) if leads else sections[0].headline
    about = "Summary" if leads or len(sections) == 1 else f"Summary, beginning with “{sections[0].name}”"
    yield Page(SUMMARY, "summary", title, sources, about=about, exhibits=shown, warnings=warnings, left_out=left_out)
    if stand_apart:
        yield Page(PartKey("", "findings"), "summary", "What the analysis found", sources, exhibits=findings)


def _recommendations(study: Study, sections: Sequence[Section]) -> list[_Recommendation]:
    """In the order of the topics, but with those that cost something first."""
    deciding = [(each, each.sources[0]) for each in sections if len(each.sources) == 1 and _decides(each.sources[0])]
    upstream = LinkGraph(study.scenarios).upstream
    built_on = {key for _, source in deciding for key in upstream[source.scenario.id]}
    kinds = Counter(source.scenario.kind for _, source in deciding)
    found = []
    for section, source in deciding:
        decision, scenario = source.report.decision, source.scenario
        if decision and not (decision.is_a_first_step and scenario.id in built_on):
            action = f"{section.name}: {decision.action}" if kinds[scenario.kind] > 1 else decision.action
            found.append(_Recommendation(action, decision.cost, decision.falls_short, section))
    return sorted(found, key=lambda each: not each.cost)


def _decides(source: Source) -> bool:
    return source.report.decision is not None and source.report.complete


def _title(leads: Sequence[_Recommendation]) -> str:
    if len(leads) <= _MAX_DECISIONS_IN_A_TITLE:
        return " ".join(lead.sentence for lead in leads)
    return f"{leads[0].sentence} Below are {counted(len(leads) - 1, 'more decision')}."


def _warnings(leads: Sequence[_Recommendation]) -> Iterator[str]:
    for lead in leads:
        yield from (f"{lead.section.name}: {each}" if len(leads) > 1 else each for each in lead.section.warnings)


def _decisions_table(leads: Sequence[_Recommendation]) -> Table:
    costs = [Column("cost", "Cost", [lead.cost for lead in leads])] if any(lead.cost for lead in leads) else []
    reasons = Column("why", "Why", [lead.section.headline for lead in leads])
    return Table(
        "decisions", "Decisions", [Column("decision", "Decision", [lead.action for lead in leads]), *costs, reasons]
    )


def _findings_table(shown: Sequence[Section], sections: Sequence[Section]) -> Table:
    """A topic goes by its question. Its name is added only where several topics answer the same one."""
    kinds = Counter(section.sources[0].scenario.kind for section in sections)

    def question(section: Section) -> str:
        kind = section.sources[0].scenario.kind
        if kind == WHAT_IF.kind:
            return section.name
        return entry_for(kind).question + (f" ({section.name})" if kinds[kind] > 1 else "")

    questions = Column("question", "Question", list(map(question, shown)))
    return Table("findings", "Findings", [questions, Column("answer", "Answer", [each.headline for each in shown])])
