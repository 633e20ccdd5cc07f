"""Keeping a copy of unsaved work, so that it comes back after a crash.

Each window has a folder with a lock. A folder whose lock can be taken belongs to a window that died.
"""

import logging
import shutil
import uuid
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from carfgui.shell.document import Document
from engine.study.atomic import write_atomically
from engine.study.format import load_study, save_study
from engine.study.model import Study

MILLISECONDS_AFTER_AN_EDIT = 700
_STUDY, _ORIGIN, _LOCK = "unsaved.carf", "origin.txt", "lock"


@dataclass(frozen=True)
class Orphan:
    """The unsaved work of a window that is gone. It stays locked until it is discarded or released."""

    folder: Path
    lock: QLockFile

    @property
    def file(self) -> Path:
        return self.folder / _STUDY

    @property
    def origin(self) -> Path | None:
        """Where the study had been saved, if anywhere."""
        try:
            name = (self.folder / _ORIGIN).read_text("utf-8", "surrogatepass")
        except (OSError, UnicodeError):
            return None
        return Path(name) if name else None

    def load(self) -> Study:
        return load_study(self.file)

    def release(self) -> None:
        self.lock.unlock()

    def discard(self) -> None:
        self.release()
        shutil.rmtree(self.folder, ignore_errors=True)


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, root: Path) -> None:
        super().__init__(document)
        self._document, self._root = document, root
        self._folder = root / uuid.uuid4().hex
        self._lock = _lock_in(self._folder)
        self._writer = ThreadPoolExecutor(1)
        self._timer = QTimer(self, singleShot=True, interval=MILLISECONDS_AFTER_AN_EDIT)
        self._timer.timeout.connect(self.keep_now)
        document.changed.connect(self._schedule)

    def orphans(self) -> Iterator[Orphan]:
        """Newest first. Folders with nothing in them to recover are cleared away."""
        folders = [each for each in self._root.glob("*/") if each != self._folder]
        for folder in sorted(folders, key=_last_changed, reverse=True):
            orphan = Orphan(folder, _lock_in(folder))
            if not _take_over(orphan.lock):
                continue
            if orphan.file.exists():
                yield orphan
            else:
                orphan.discard()

    def keep_now(self) -> Future[bool]:
        """Bring the copy up to date, in the background. The result says whether that worked."""
        self._timer.stop()
        document = self._document
        return self._writer.submit(self._write, document.study if document.is_modified else None, document.path)

    def close(self) -> None:
        """The window is closing in good order, so there is nothing to recover."""
        self._document.changed.disconnect(self._schedule)
        self._timer.stop()
        self._writer.shutdown(cancel_futures=True)
        Orphan(self._folder, self._lock).discard()

    def _schedule(self) -> None:
        if not self._timer.isActive():  # Never put off: someone may type without a pause for minutes.
            self._timer.start()

    def _write(self, study: Study | None, origin: Path | None) -> bool:
        try:
            if study is None:
                (self._folder / _STUDY).unlink(missing_ok=True)
                return True
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            write_atomically(self._folder / _ORIGIN, str(origin or "").encode("utf-8", "surrogatepass"))
            save_study(study, self._folder / _STUDY)
        except OSError as error:
            logging.getLogger(__name__).warning("No recovery copy: %s", error)
            self.failed.emit(f"No recovery copy could be kept ({error.strerror or error}). Save your work.")
            return False
        return True


def _lock_in(folder: Path) -> QLockFile:
    lock = QLockFile(str(folder / _LOCK))
    lock.setStaleLockTime(0)  # Only its owner's death frees a lock, and never its age.
    return lock


def _take_over(lock: QLockFile) -> bool:
    """Take a lock that no living window holds.

    Qt judges by what the file says, which tells nothing if a power cut emptied it or the machine has a new name or id.
    But a living owner also holds the file itself, and Qt then refuses to remove it.
    """
    return lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0))


def _last_changed(folder: Path) -> float:
    try:
        return folder.stat().st_mtime
    except OSError:
        return 0.0
