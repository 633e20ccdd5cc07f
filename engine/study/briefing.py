"""What a study's briefing shows, in what order, and in whose words. The study remembers all this."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self, TypeVar

from engine.study.figure_settings import FigureSettings
from engine.study.own_text import UNWRITTEN, OwnText

Setting = TypeVar("Setting")


@dataclass(frozen=True)
class Topic:
    subject: str
    """A scenario's id, or `comparison_subject(kind)` for the ticked scenarios of a kind together."""
    included: bool = True
    exhibits: tuple[str, ...] | None = None
    """Such as "figure:losses" and "table:groups", in order. None leaves the choice to the program."""


class PartKey(NamedTuple):
    """Which slide or figure of a study is meant."""

    subject: str
    """As for a `Topic`. It is empty for the cover, the summary and the like."""
    part: str
    """Such as "figure:losses" or "summary"."""


@dataclass(frozen=True)
class SlideWords:
    title: OwnText = UNWRITTEN
    so_what: OwnText = UNWRITTEN
    """On the summary, this is the bottom line."""


@dataclass(frozen=True)
class Briefing:
    topics: tuple[Topic, ...] = ()
    """A scenario or comparison that is not listed comes after these, with the defaults."""
    template: str = ""
    """The path of the unit's own PowerPoint template."""
    words: Mapping[PartKey, SlideWords] = field(default_factory=dict)
    figures: Mapping[PartKey, FigureSettings] = field(default_factory=dict)
    """These hold in the window, and in every export."""

    def words_on(self, key: PartKey) -> SlideWords:
        return self.words.get(key, SlideWords())

    def settings_of(self, key: PartKey) -> FigureSettings:
        return self.figures.get(key, FigureSettings())

    def with_words(self, key: PartKey, words: SlideWords) -> Self:
        return replace(self, words=_with_entry(self.words, key, words, blank=SlideWords()))

    def with_settings(self, key: PartKey, settings: FigureSettings) -> Self:
        return replace(self, figures=_with_entry(self.figures, key, settings, blank=FigureSettings()))

    def without_words_on(self, subject: str) -> Self:
        """What was written about a deleted scenario must not travel on unseen in the file."""
        words = {key: each for key, each in self.words.items() if key.subject != subject}
        figures = {key: each for key, each in self.figures.items() if key.subject != subject}
        return replace(self, words=words, figures=figures)


def comparison_subject(kind: str) -> str:
    """The key under which a briefing refers to the comparison of one kind's scenarios."""
    return f"compare:{kind}"


def figure_key(subject: str, figure: str) -> PartKey:
    return PartKey(subject, f"figure:{figure}")


def _with_entry(
    entries: Mapping[PartKey, Setting], key: PartKey, new: Setting, blank: Setting
) -> dict[PartKey, Setting]:
    return {each: setting for each, setting in {**entries, key: new}.items() if setting != blank}
