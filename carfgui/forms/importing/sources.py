"""Where tables come from: a file or the clipboard, read afresh or as it was the last time."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QWidget

from carfgui.widgets import dialogs
from engine.core.errors import InputError
from engine.study.model import DataSource
from engine.tables.files import read_grids
from engine.tables.formats.text import grid_from_text
from engine.tables.grid import Grid
from engine.tables.options import ChoiceError, ReadOptions

Outcome = TypeVar("Outcome")
REFRESH_TIP = "Read a newer file in the same way as the last, and see what it changes."


@dataclass(frozen=True)
class GridSource:
    name: str
    grids: Callable[[str | None], Sequence[Grid]]
    """For the code page chosen, if one was."""
    is_file: bool = True

    def remembered(self, choices: ReadOptions) -> DataSource | None:
        """What the study keeps. A paste cannot be read again."""
        return DataSource((self.name,), choices) if self.is_file else None


def file_source(path: Path) -> GridSource:
    return GridSource(
        path.name, cache(lambda page: read_grids(path, ReadOptions(answers={"encoding": page} if page else {})))
    )


def pasted_source(text: str) -> GridSource:
    return GridSource("the clipboard", cache(lambda _: [grid_from_text(text)]), is_file=False)


def choose_newer_files(parent: QWidget, sources: Iterable[DataSource], suffixes: Sequence[str]) -> list[Path]:
    """The chooser opens on the name of the last file."""
    names = list(dict.fromkeys(name for source in sources for name in source.files))
    return dialogs.choose_files(
        parent, f"Refresh from a file like {', '.join(names[:3])}", "Tables", suffixes, names[0]
    )


def with_choices_that_fit(
    read: Callable[[ReadOptions], Outcome], options: ReadOptions
) -> tuple[Outcome, ReadOptions, list[str]]:
    """Read with remembered choices, less any that no longer fit the file. Also returns why each of those went."""
    lapsed: list[str] = []
    while True:
        try:
            return read(options), options, lapsed
        except ChoiceError as error:
            if (fewer := options.without(error)) == options:
                raise
            options = fewer
            lapsed.append(lapse_in_words(error))


def lapse_in_words(error: ChoiceError) -> str:
    return f"An earlier choice no longer fits, and is dropped. {error}"


def refusing(parent: QWidget, attempt: Callable[[], None]) -> None:
    """Try an import or a paste, and say why if it cannot be read at all."""
    try:
        attempt()
    except InputError as error:
        dialogs.tell(parent, str(error))
