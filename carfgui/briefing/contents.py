"""What a briefing says, whatever it is written as: its pages, in order, with the analyst's own words on them."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from carfgui.briefing.pages import Page
from carfgui.briefing.sections import Section, backup_pages, section_of
from carfgui.briefing.subjects import (
    Exhibit,
    ReportOrRefusal,
    Source,
    Subject,
    chosen_keys,
    exhibits_of,
    scenarios_needed,
    sources_of,
    subjects_of,
)
from carfgui.briefing.summary import summary_pages
from engine.core.errors import InputError, first_fault
from engine.core.figure import Figure
from engine.study.briefing import Briefing, PartKey
from engine.study.model import Study
from engine.version import PROGRAM, VERSION


@dataclass(frozen=True, eq=False)
class Contents:
    marking: str
    cover: Page
    summary: Sequence[Page]
    sections: Sequence[Section]
    backup: Sequence[Page]
    """It begins with a cover of its own."""
    left_out: Sequence[str]
    """Each scenario or exhibit that was asked for and is not here, with the reason."""

    @property
    def pages(self) -> list[Page]:
        return [self.cover, *self.summary, *(page for each in self.sections for page in each.pages), *self.backup]

    @property
    def stale_texts(self) -> list[str]:
        return [text for page in self.pages for text in page.stale_texts]


def gather(study: Study, results: Mapping[str, ReportOrRefusal]) -> Contents:
    """`results` holds the outcome of each of `scenarios_needed`. Raises InputError if nothing can be briefed."""
    left_out = [
        f"“{scenario.name}” has {'invalid inputs' if fault.problems else 'no results'}. {first_fault(fault)}"
        for scenario in scenarios_needed(study)
        if isinstance(fault := results[scenario.id], InputError)
    ]

    def worded(pages: Iterable[Page]) -> list[Page]:
        return [replace(page, words=study.briefing.words_on(page.key)) for page in pages]

    sections = []
    for subject in subjects_of(study):
        sources = sources_of(subject, results) if subject.topic.included else []
        if len(sources) >= min(len(subject.scenarios), 2):
            exhibits, gone = _chosen_exhibits(subject, sources, study.briefing)
            section = section_of(subject, sources, exhibits)
            sections.append(replace(section, pages=worded(section.pages)))
            left_out += gone
    if not sections:
        raise InputError("\n".join(["There is nothing to brief: no valid scenario is chosen.", *left_out]))
    summary = worded(summary_pages(study, sections, left_out))
    everything = summary[0].sources
    cover = Page(PartKey("", "cover"), "cover", study.title or "Briefing", everything, detail=_byline())
    divider = Page(
        PartKey("", "backup"), "cover", "Backup", everything, detail="Inputs, all results, methods and sources"
    )
    backup = worded([divider, *(page for source in everything for page in backup_pages(source))])
    return Contents(study.marking, worded([cover])[0], summary, sections, backup, left_out)


def _chosen_exhibits(
    subject: Subject, sources: Sequence[Source], briefing: Briefing
) -> tuple[dict[str, Exhibit], list[str]]:
    """With the analyst's titles and axes, and a sentence for each that was chosen and no longer exists."""
    on_offer, chosen, gone = exhibits_of(sources), {}, []
    for key in chosen_keys(subject.topic, on_offer, sources):
        exhibit = on_offer.get(key)
        if isinstance(exhibit, Figure):
            settings = briefing.settings_of(PartKey(subject.topic.subject, key))
            exhibit = settings.applied_to(exhibit, [source.report for source in sources])
        if exhibit:
            chosen[key] = exhibit
        else:
            form, _, name = key.partition(":")
            gone.append(f"“{subject.name}” no longer has the {form} “{name}”.")
    return chosen, gone


def _byline() -> str:
    today = datetime.date.today()
    return f"{today.day} {today:%B %Y}  ·  {PROGRAM} {VERSION}"
