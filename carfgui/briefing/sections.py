"""The pages of one topic, and those of a scenario's backup."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from carfgui.briefing.pages import Page, opening
from carfgui.briefing.subjects import Exhibit, Source, Subject
from engine.core.figure import Figure
from engine.core.report import Aside, Report
from engine.core.table import Value
from engine.core.wording import listed
from engine.study.briefing import PartKey


@dataclass(frozen=True, eq=False)
class Section:
    name: str
    headline: str
    warnings: Sequence[str]
    """Those that could change a decision."""
    pages: Sequence[Page]
    sources: Sequence[Source]


def section_of(subject: Subject, sources: Sequence[Source], exhibits: Mapping[str, Exhibit]) -> Section:
    """Its first page has the headline, the key figures and the warnings. Each later one has its own finding."""
    name, is_alone = subject.name, len(sources) == 1
    headline = sources[0].report.headline if is_alone else _comparison_headline(sources) or name
    values, warnings = _key_figures(sources[0].report) if is_alone else [], _warnings(sources)

    def page(part: str, exhibit: Exhibit | None, *, is_first: bool) -> Page:
        key, shown = PartKey(subject.topic.subject, part), [exhibit] if exhibit else []
        if is_first:
            about = f"{name}: {exhibit.title}" if exhibit and is_alone and not isinstance(exhibit, Figure) else name
            detail = exhibit.finding if isinstance(exhibit, Figure) and is_alone else ""
            return Page(
                key,
                "finding",
                headline,
                sources,
                about=about,
                detail=detail,
                exhibits=shown,
                values=values,
                warnings=warnings,
            )
        if isinstance(exhibit, Figure):
            return Page(key, "finding", exhibit.finding, sources, about=name, exhibits=shown)
        title = f"{name}: {exhibit.title}" if exhibit and is_alone else name
        return Page(key, "finding", title, sources, detail=opening(headline), exhibits=shown)

    pages = [page(part, exhibit, is_first=not index) for index, (part, exhibit) in enumerate(exhibits.items())]
    return Section(name, headline, warnings, pages or [page("headline", None, is_first=True)], sources)


def backup_pages(source: Source) -> Iterator[Page]:
    """The tables of the first are made when it is laid out, since they may be long."""
    scenario = source.scenario
    yield Page(
        PartKey(scenario.id, "backup:inputs"),
        "inputs",
        f"{scenario.name}: Inputs and results",
        [source],
        about="Backup",
    )
    for table in (*source.lineage, source.statements):
        key = PartKey(scenario.id, f"backup:{table.key}")
        yield Page(key, "backup", f"{scenario.name}: {table.title}", [source], about="Backup", exhibits=[table])


def _key_figures(report: Report) -> list[Value]:
    return [value.for_briefing() for value in report.values if value.prominent and not value.technical]


def _warnings(sources: Sequence[Source]) -> list[str]:
    """In a comparison, one that all the scenarios share is given once, and any other says whose it is."""
    by_source = [[warning for warning in each.report.warnings if not isinstance(warning, Aside)] for each in sources]
    shared = [warning for warning in by_source[0] if all(warning in others for others in by_source)]
    named = zip((source.scenario.name for source in sources), by_source, strict=True)
    return [*shared, *(f"{name}: {warning}" for name, own in named for warning in own if warning not in shared)]


def _comparison_headline(sources: Sequence[Source]) -> str:
    """The first key figure on which the scenarios differ, with its value in each."""
    by_source = [{value.key: value.for_briefing() for value in each.report.values} for each in sources]
    leads = [lead for lead in _key_figures(sources[0].report) if all(lead.key in values for values in by_source)]
    differing = [lead for lead in leads if len({values[lead.key].text for values in by_source}) > 1]
    if not differing:
        return ""
    lead = differing[0]
    is_one_label = len({values[lead.key].label for values in by_source}) == 1
    texts = (
        f"{values[lead.key].text} ({source.scenario.name}{'' if is_one_label else f': {values[lead.key].label}'})"
        for source, values in zip(sources, by_source, strict=True)
    )
    return f"{lead.label + ': ' if is_one_label else ''}{listed(texts, 'against', most=4)}."
