"""What every editor does: show a raw value, show its problems, and report edits.

An editor keeps no data of its own. It reports an edit, and is then shown the new value.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QWidget

from engine.core.errors import FieldPath, Problem
from engine.core.measures import UNSTATED, Measures
from engine.core.raw import Raw
from engine.study.model import DataSource, Study

Problems = Mapping[FieldPath, Problem]
"""By their paths from the editor's own value."""


@dataclass(frozen=True)
class Origin:
    """Where imported rows came from."""

    name: str
    appended: bool
    """The scenario keeps some of the data that it had."""
    measures: Measures = UNSTATED
    """The currency and units that the study is to take from the file."""
    sources: Mapping[str, DataSource | None] = field(default_factory=dict)
    """What to remember of each table that was filled. None forgets."""
    suggested: Raw = field(default_factory=dict)
    """Other inputs that the file implies."""
    summary: str = ""
    """What changed, for the status bar."""
    is_refresh: bool = False


@dataclass(frozen=True, eq=False)
class Edit:
    path: FieldPath
    """From the value of the editor that reports it."""
    value: Any
    description: str
    """For the Undo menu: "change Quantity"."""
    gesture: object = None
    """Edits in a row that share one, such as the keystrokes of a number, are undone together."""
    origin: Origin | None = None

    def under(self, step: str | int) -> "Edit":
        return replace(self, path=(step, *self.path))


@dataclass
class Surroundings:
    """What editors need to know of the study round them."""

    editors: Mapping[str, Callable[[Any, "Surroundings"], "Editor"]]
    """The tab's own editors. See `carfgui.tabs`."""
    marking: str = ""
    inputs: Raw = field(default_factory=dict)
    """Of the scenario on show."""
    sources: Mapping[str, DataSource] = field(default_factory=dict)
    """Where its tables came from."""
    study: Study = field(default_factory=Study)
    scenario_id: str = ""


class FieldSource(NamedTuple):
    """What a linked field follows."""

    name: str
    """The scenario's."""
    in_words: str

    @property
    def tip(self) -> str:
        return f"Follows {self.in_words}. Right-click to unlink it."


class FieldGuide(Protocol):
    """What the study knows of the fields of the scenario on show, each by its whole path."""

    def source_of(self, path: FieldPath) -> FieldSource | None: ...

    def go_to_source(self, path: FieldPath) -> None: ...

    def add_field_entries(self, menu: QMenu, path: FieldPath) -> None: ...


class Editor(QWidget):
    edited = Signal(Edit)

    stands_beside_label = True
    """If not, it takes the form's whole width and shows its own heading."""
    annex: QWidget | None = None
    """A part too wide to stand beside the label, which the form puts underneath. The editor shows and hides it."""

    guide: FieldGuide | None = None
    """An editor in a dialog has none."""
    _place: tuple["Editor", FieldPath] | None = None

    @property
    def path(self) -> FieldPath:
        """Of its value, from the top of the form."""
        return (*self._place[0].path, *self._place[1]) if self._place else ()

    def show_links(self, guide: FieldGuide) -> None:
        """Mark what follows another scenario, and keep it from being typed in."""
        self.guide = guide

    def show_value(self, value: Any) -> None:
        raise NotImplementedError

    def show_problems(self, problems: Problems) -> None:
        """Mark what is wrong. An editor with nothing to mark leaves it to the form's message."""

    def import_files(self, paths: Sequence[Path] = ()) -> None:
        """For the editor of an analysis's main table: take in these files or, with none, ask for some."""
        raise NotImplementedError

    def refresh_files(self) -> None:
        """For an editor of imported tables: ask for newer files, and read them as the last were read."""
        raise NotImplementedError

    def pass_on(self, child: "Editor", step: str | int) -> None:
        """Report the edits of a child whose value lies one step down."""
        self.adopt(child, step)
        child.edited.connect(lambda edit: self.edited.emit(edit.under(step)))

    def adopt(self, child: "Editor", *steps: str | int) -> None:
        """Tell a child where its value lies."""
        child._place = self, steps


def problems_under(problems: Problems, step: str | int) -> Problems:
    return {path[1:]: problem for path, problem in problems.items() if path[:1] == (step,)}
