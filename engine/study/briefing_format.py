"""The part of the study file that holds the briefing and the figures' settings. See docs/files.md."""

from dataclasses import asdict
from typing import Any

from pydantic import BaseModel, ConfigDict

from engine.study.briefing import Briefing, PartKey, SlideWords, Topic
from engine.study.figure_settings import AxisSettings, FigureSettings
from engine.study.own_text import OwnText


class SavedPart(BaseModel):
    """The base of every part of the file."""

    model_config = ConfigDict(extra="forbid", strict=True)


class _SavedTopic(SavedPart):
    subject: str
    included: bool = True
    exhibits: list[str] | None = None

    def read(self) -> Topic:
        return Topic(self.subject, self.included, None if self.exhibits is None else tuple(self.exhibits))


class _SavedText(SavedPart):
    text: str = ""
    basis: str = ""

    def read(self) -> OwnText:
        return OwnText(self.text, self.basis)


class _SavedAxis(SavedPart):
    low: float | None = None
    high: float | None = None
    log: bool | None = None
    dates: bool = False

    def read(self) -> AxisSettings:
        return AxisSettings(self.low, self.high, self.log, self.dates)


class _SavedWords(SavedPart):
    subject: str
    part: str
    title: _SavedText = _SavedText()
    so_what: _SavedText = _SavedText()

    def read(self) -> SlideWords:
        return SlideWords(self.title.read(), self.so_what.read())


class _SavedFigure(SavedPart):
    subject: str
    part: str
    title: _SavedText = _SavedText()
    x: _SavedAxis = _SavedAxis()
    y: _SavedAxis = _SavedAxis()

    def read(self) -> FigureSettings:
        return FigureSettings(self.title.read(), self.x.read(), self.y.read())


class SavedBriefing(SavedPart):
    topics: list[_SavedTopic] = []
    template: str = ""
    words: list[_SavedWords] = []
    figures: list[_SavedFigure] = []

    def read(self) -> Briefing:
        return Briefing(
            tuple(topic.read() for topic in self.topics),
            self.template,
            {PartKey(each.subject, each.part): each.read() for each in self.words},
            {PartKey(each.subject, each.part): each.read() for each in self.figures},
        )


def saved_briefing(briefing: Briefing) -> dict[str, Any]:
    """As plain data for the file."""
    saved: dict[str, Any] = {"template": briefing.template, "topics": list(map(asdict, briefing.topics))}
    if briefing.words:
        saved["words"] = [key._asdict() | asdict(words) for key, words in briefing.words.items()]
    if briefing.figures:
        saved["figures"] = [key._asdict() | asdict(settings) for key, settings in briefing.figures.items()]
    return saved
