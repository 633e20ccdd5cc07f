"""A page of a briefing: one thing to say, under one title. It may take several slides."""

import re
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Literal

from carfgui.briefing.subjects import Exhibit, Source
from engine.core.figure import Figure
from engine.core.report import values_table
from engine.core.table import Table, Value
from engine.study.briefing import PartKey, SlideWords
from engine.study.own_text import STALE_MARK, fingerprint

PageForm = Literal["cover", "summary", "finding", "inputs", "backup"]
_MAX_TITLE_LETTERS = 170
"""So many fill two lines of a slide in type that is still large."""


@dataclass(frozen=True, eq=False)
class Page:
    key: PartKey
    form: PageForm
    finding: str
    """The program's own title."""
    sources: Sequence[Source]
    _: KW_ONLY
    about: str = ""
    """What it is of, such as a scenario's name."""
    detail: str = ""
    """More of the finding, for smaller type."""
    exhibits: Sequence[Exhibit] = ()
    values: Sequence[Value] = ()
    warnings: Sequence[str] = ()
    left_out: Sequence[str] = ()
    words: SlideWords = field(default_factory=SlideWords)

    @cached_property
    def basis(self) -> str:
        """The fingerprint of its numbers, against which the analyst's words are checked."""
        sources = sorted(self.sources, key=lambda source: source.scenario.id)
        return fingerprint((source.report for source in sources), self.key.part)

    @property
    def own_title(self) -> str:
        return self.words.title.marked(self.basis) if self.words.title.text else ""

    @property
    def so_what(self) -> str:
        return self.words.so_what.marked(self.basis) if self.words.so_what.text else ""

    @property
    def so_what_label(self) -> str:
        return "Bottom line" if self.key.part == "summary" else "So what"

    @property
    def figure(self) -> Figure | None:
        return next((each for each in self.exhibits if isinstance(each, Figure)), None)

    @property
    def tables(self) -> list[Table]:
        return [each for each in self.exhibits if isinstance(each, Table)]

    @property
    def printed_tables(self) -> list[Table]:
        """For a slide or a PDF page, where a finding has only the commander's columns and digits."""
        if self.form == "inputs":
            return [*self.sources[0].inputs, values_table(self.sources[0].report)]
        return [table.for_briefing() for table in self.tables] if self.form == "finding" else self.tables

    @property
    def labelled_warnings(self) -> list[str]:
        return [*(f"Warning: {each}" for each in self.warnings), *(f"Left out: {each}" for each in self.left_out)]

    @property
    def usual_title(self) -> str:
        """Its title if the analyst gives the slide none."""
        return (self.figure and self.figure.own_title) or opening(self.finding)

    @property
    def title(self) -> str:
        return self.own_title or self.usual_title

    @property
    def byline(self) -> str:
        """What the title leaves unsaid. Under the analyst's title, that is all of the program's finding."""
        figure_title = self.figure.own_title if self.figure and self.own_title else ""
        is_retitled = self.title != opening(self.finding)
        rest = self.finding if is_retitled else self.finding.removeprefix(self.title)
        runs_on = bool(rest and self.about) and not is_retitled
        order = (rest, self.detail, f"({self.about})") if runs_on else (self.about, figure_title, rest, self.detail)
        parts = [part.strip() for part in order if part.strip()]
        return " ".join([part if part[-1] in ".?!" else f"{part}." for part in parts[:-1]] + parts[-1:])

    @property
    def stale_texts(self) -> list[str]:
        """The analyst's words on it whose numbers have changed."""
        texts = [self.own_title, self.so_what, self.figure.own_title if self.figure else ""]
        return [text.removeprefix(STALE_MARK).strip() for text in texts if text.startswith(STALE_MARK)]


def opening(finding: str) -> str:
    """As many whole sentences as make a title, and at least one."""
    ends = [*(found.end() for found in re.finditer(r"\.(?= [^a-z\d])", finding)), len(finding)]
    return finding[: max((end for end in ends if end <= _MAX_TITLE_LETTERS), default=ends[0])]
