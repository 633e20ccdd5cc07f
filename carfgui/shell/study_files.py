"""New, Open, Save and recovery: all that moves a study between the window and the disk."""

import datetime
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QWidget

from carfgui.bundled import EXAMPLE_STUDY
from carfgui.shell.document import Document
from carfgui.shell.recovery import Orphan, Recovery
from carfgui.widgets import dialogs
from carfgui.widgets.cells import finish_typing
from carfgui.widgets.dialogs import Role, announce
from carfgui.widgets.waiting import wait_for
from engine.core.errors import InputError
from engine.study.atomic import write_failure
from engine.study.format import SUFFIX, load_study, save_study
from engine.study.model import Study

MAX_RECENT_FILES = 8


def recent_files() -> list[Path]:
    stored = QSettings().value("recent_files", [], list)
    return [Path(name) for name in stored] if isinstance(stored, list) else []


class StudyFiles:
    def __init__(self, window: QWidget, document: Document, recovery: Recovery) -> None:
        self._window, self._document, self._recovery = window, document, recovery
        self._on_disk: tuple[int, int] | None = None

    def new(self) -> None:
        if self.may_discard():
            self._document.reset(Study(), None)
            announce(self._window, "The study is empty. Each question shows an example until you change or replace it.")

    def open_example(self) -> None:
        if self.may_discard():
            self._document.reset(load_study(EXAMPLE_STUDY), None)

    def choose_and_open(self) -> None:
        if path := dialogs.choose_file(self._window, "Open a study", "Studies", [SUFFIX]):
            self.open(path)

    def open(self, path: Path) -> bool:
        path = path.absolute()
        if not self.may_discard(f" before opening “{path.stem}”"):
            return False
        stamp = _stamp(path)
        try:
            study = wait_for(self._window, "Opening…", lambda: load_study(path))
        except InputError as error:
            dialogs.tell(self._window, f"{error}\n\nNothing was opened, and nothing was changed.")
            return False
        self._document.reset(study, path)
        self._remember(path, stamp)
        return True

    def save(self) -> bool:
        finish_typing(self._window)
        path = self._document.path
        if path is None:
            return self.save_as()
        if _stamp(path) not in (None, self._on_disk):
            answer = dialogs.ask(
                self._window,
                f"{path.name} may have been changed by another window or program since it was opened here.",
                {"Save as…": Role.AcceptRole, "Overwrite": Role.DestructiveRole, "Cancel": Role.RejectRole},
            )
            if answer != "Overwrite":
                return answer == "Save as…" and self.save_as()
        return self._write(path)

    def save_as(self) -> bool:
        finish_typing(self._window)
        path = dialogs.choose_target(self._window, "Save the study", self._document.name, {SUFFIX: "Study"})
        return path is not None and self._write(path)

    def may_discard(self, occasion: str = "") -> bool:
        """Whether the open study may go, having asked about any unsaved work."""
        finish_typing(self._window)
        if not self._document.is_modified:
            return True
        answer = dialogs.ask(
            self._window,
            f"Save the changes to “{self._document.name}”{occasion}?",
            {"Save": Role.AcceptRole, "Don't save": Role.DestructiveRole, "Cancel": Role.RejectRole},
        )
        return self.save() if answer == "Save" else answer == "Don't save"

    def recover(self) -> bool:
        """Offer the work that a crash left behind. Returns whether some is now open."""
        return any(map(self._offer, self._recovery.orphans()))

    def _offer(self, orphan: Orphan) -> bool:
        try:
            study = wait_for(self._window, "Recovering…", orphan.load)
        except InputError as error:
            dialogs.tell(self._window, f"Unsaved work in {orphan.folder} cannot be recovered. {error}")
            orphan.release()
            return False
        origin, when = orphan.origin, datetime.datetime.fromtimestamp(orphan.file.stat().st_mtime)
        answer = dialogs.ask(
            self._window,
            f"The program stopped before “{origin.stem if origin else study.title or 'Untitled'}” was saved. "
            f"A copy was kept on {when:%d %B %Y at %H:%M}.",
            {"Recover": Role.AcceptRole, "Discard": Role.DestructiveRole, "Ask me later": Role.RejectRole},
        )
        finished_with = answer == "Discard"
        if answer == "Recover":
            stamp = _stamp(origin) if origin else None
            self._on_disk = stamp if stamp and stamp[0] <= orphan.file.stat().st_mtime_ns else None
            self._document.reset(study, origin, modified=True)
            finished_with = self._recovery.keep_now().result()  # Not before this window has its own copy.
        if finished_with:
            orphan.discard()
        else:
            orphan.release()
        return answer == "Recover"

    def _write(self, path: Path) -> bool:
        study = self._document.study
        try:
            wait_for(self._window, "Saving…", lambda: save_study(study, path))
        except OSError as error:
            dialogs.tell(self._window, f"{write_failure(path, error)}\n\nYour work is still open here.")
            return False
        self._document.mark_saved(path)
        self._recovery.keep_now()
        self._remember(path, _stamp(path))
        announce(self._window, f"Saved to {path}")
        return True

    def _remember(self, path: Path, stamp: tuple[int, int] | None) -> None:
        self._on_disk = stamp
        recent = [path, *(other for other in recent_files() if other != path)]
        QSettings().setValue("recent_files", [str(each) for each in recent[:MAX_RECENT_FILES]])


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
