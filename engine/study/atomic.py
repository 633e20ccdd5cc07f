"""Writing a file so that a failure leaves the old one whole, and the same people may read the new one."""

import errno
import os
import stat
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from engine.study.access import copy_access
from engine.study.drafts import clear_abandoned_drafts, new_draft

RETRY_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 0.8)
"""In seconds. On Windows, virus scanners, indexers and backup programs hold a new file for a moment."""


def write_atomically(path: Path, data: bytes) -> None:
    """Write a draft beside the target, flush it to the disk, and only then put it in the target's place.

    Where the draft cannot be given the target's readers and writers, as with some colleagues' files, the target is
    overwritten instead. The whole draft stays beside it until that is done.
    """
    target = Path(os.path.realpath(path))  # A link stays a link.
    if target.exists() and not target.is_file():
        raise OSError(errno.EISDIR, "That is a folder or a device, not a file")
    if _is_read_only(target):
        raise OSError(errno.EACCES, "The file is read-only")
    with new_draft(target) as (draft, file):
        can_stand_in = not target.exists() or copy_access(target, draft)
        _fill(file, data)
        file.close()  # Windows renames no file that is open.
        if can_stand_in:
            _replace(target, draft)
        else:
            _overwrite(target, data)
    _flush_name(target)
    clear_abandoned_drafts(target)


def write_failure(path: Path, error: OSError) -> str:
    """Why a file could not be written, and what to try, for the person who asked for it."""
    hint = _remedy(path) if isinstance(error, PermissionError) else ""
    return f"Cannot write {path}: {error.strerror or error}.{hint} Nothing there was changed."


def _remedy(path: Path) -> str:
    with suppress(OSError):
        if _is_read_only(path):
            return " Choose another name, or allow writing to it."
        if path.exists() and os.access(path.parent, os.W_OK):
            return " Is it open in another program?"
    return " Choose a folder that you may write to."


def _is_read_only(path: Path) -> bool:
    writable_by_anyone = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
    return path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & writable_by_anyone)


def _fill(file: BinaryIO, data: bytes) -> None:
    """Make `data` the whole of the file, on the disk itself."""
    file.write(data)
    file.truncate()
    file.flush()
    os.fsync(file.fileno())


def _replace(target: Path, draft: Path) -> None:
    for pause in RETRY_PAUSES:
        try:
            draft.replace(target)
        except PermissionError:
            time.sleep(pause)
        else:
            return
    draft.replace(target)


def _overwrite(target: Path, data: bytes) -> None:
    """If this fails, as on a full disk, the old contents go back into the room that they had."""
    old = target.read_bytes()
    file = target.open("r+b")
    try:
        with file:
            _fill(file, data)
    except OSError:
        with target.open("r+b") as file:
            _fill(file, old)
        raise


def _flush_name(target: Path) -> None:
    """Until its folder is flushed, a power cut can undo the renaming. Windows flushes that with the file."""
    holder, flags = (target, os.O_RDWR) if sys.platform == "win32" else (target.parent, os.O_RDONLY)
    with suppress(OSError):  # Some disks cannot, and the file is saved all the same.
        descriptor = os.open(holder, flags)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
