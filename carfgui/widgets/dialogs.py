"""Messages, questions and file choosers."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, Qt
from PySide6.QtGui import QStatusTipEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QWidget

from engine.version import PROGRAM

Role = QMessageBox.ButtonRole


def tell(parent: QWidget | None, text: str, details: str = "") -> None:
    box = _message_box(parent, text, QMessageBox.Icon.Warning)
    box.setDetailedText(details)
    box.addButton(QMessageBox.StandardButton.Ok)
    box.exec()
    box.deleteLater()


def announce(widget: QWidget, news: str) -> None:
    """Put a line in the window's status bar."""
    QApplication.sendEvent(widget.window(), QStatusTipEvent(news))


def ask(parent: QWidget | None, text: str, answers: Mapping[str, Role]) -> str:
    """The answer chosen. The first is the default, and Escape gives the last."""
    box = _message_box(parent, text, QMessageBox.Icon.Question)
    buttons = [box.addButton(answer, role) for answer, role in answers.items()]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    box.deleteLater()
    chosen = (answer for answer, each in zip(answers, buttons, strict=True) if each is box.clickedButton())
    return next(chosen, list(answers)[-1])


def choose_file(parent: QWidget, title: str, kind: str, suffixes: Sequence[str]) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, _last_folder(), _filters(kind, suffixes))
    return _remembered(name) if name else None


def choose_files(parent: QWidget, title: str, kind: str, suffixes: Sequence[str], name: str = "") -> list[Path]:
    """`name` is a file to start on, in the folder that was last used."""
    start = str(Path(_last_folder(), Path(name).name))
    names, _ = QFileDialog.getOpenFileNames(parent, title, start, _filters(kind, suffixes))
    return [_remembered(name) for name in names]


def choose_target(parent: QWidget, title: str, name: str, kinds: Mapping[str, str]) -> Path | None:
    """Where to save. `kinds` describes each suffix, and the result always has one of them."""
    filters = {f"{kind} (*{suffix})": suffix for suffix, kind in kinds.items()}
    start = str(Path(_last_folder()) / file_stem(name))
    typed, chosen = QFileDialog.getSaveFileName(parent, title, start, ";;".join(filters))
    if not typed:
        return None
    if Path(typed).suffix.lower() in kinds:
        return _remembered(typed)
    path = _remembered(typed + filters.get(chosen, next(iter(kinds))))
    answers = {"Replace": Role.AcceptRole, "Cancel": Role.RejectRole}
    if path.exists() and ask(parent, f"{path.name} already exists. Replace it?", answers) != "Replace":
        return None
    return path


def file_stem(name: str) -> str:
    """What every system allows of a name. Windows keeps a few, such as AUX and CON, for its devices."""
    stem = " ".join(re.findall(r"[\w-]+", name))[:80].strip() or "Untitled"
    return f"{stem} 1" if re.fullmatch(r"AUX|CON|NUL|PRN|(COM|LPT)\d", stem, re.IGNORECASE) else stem


def _message_box(parent: QWidget | None, text: str, icon: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(icon, PROGRAM, "", QMessageBox.StandardButton.NoButton, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def _filters(kind: str, suffixes: Sequence[str]) -> str:
    return f"{kind} ({' '.join('*' + suffix for suffix in suffixes)});;All files (*)"


def _last_folder() -> str:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return str(QSettings().value("last_folder", documents))


def _remembered(name: str) -> Path:
    QSettings().setValue("last_folder", str(Path(name).parent))
    return Path(name)
