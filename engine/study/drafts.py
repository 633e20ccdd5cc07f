"""The hidden file beside its target that a save writes first, and the clearing of those that a kill left behind."""

import os
import re
import sys
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

SECONDS_A_SAVE_MAY_PAUSE = 60
"""A draft that no lock speaks for is left alone for this long, since its save may still be going on."""
_MAX_NAME_LETTERS = 40
"""Of the target's name, so that the draft's own name is never too long."""


@contextmanager
def new_draft(target: Path) -> Iterator[tuple[Path, BinaryIO]]:
    """An empty draft, open for writing and gone afterwards. If the target exists, only its maker may read it."""
    draft = target.with_name(f"{_prefix(target)}{uuid.uuid4().hex[:8]}.tmp")
    mode = 0o600 if target.exists() else 0o666
    try:
        with open(draft, "xb", opener=lambda path, flags: os.open(path, flags, mode)) as file, _claimed(file):
            yield draft, file
    finally:
        with suppress(OSError):
            draft.unlink()


def clear_abandoned_drafts(target: Path) -> None:
    """Delete this target's drafts whose saves have died."""
    is_draft = re.compile(rf"{re.escape(_prefix(target))}[0-9a-f]{{8}}\.tmp").fullmatch
    with suppress(OSError):
        for draft in [each for each in target.parent.iterdir() if is_draft(each.name)]:
            with suppress(OSError):
                if _is_abandoned(draft):
                    draft.unlink()


def _prefix(target: Path) -> str:
    return f".{target.name[:_MAX_NAME_LETTERS]}."


def _is_old(draft: Path) -> bool:
    return time.time() - draft.stat().st_mtime > SECONDS_A_SAVE_MAY_PAUSE


if sys.platform == "win32":

    @contextmanager
    def _claimed(file: BinaryIO) -> Iterator[None]:
        """Windows deletes no file that is open, so that is claim enough."""
        yield

    _is_abandoned = _is_old

else:
    import fcntl

    @contextmanager
    def _claimed(file: BinaryIO) -> Iterator[None]:
        """Hold a lock that outlasts the closing of `file`, and that the system frees if the program dies."""
        with os.fdopen(os.dup(file.fileno()), "wb") as holder:
            with suppress(OSError):  # Some disks keep no locks.
                fcntl.flock(holder, fcntl.LOCK_EX)
            yield

    def _is_abandoned(draft: Path) -> bool:
        if draft.stat().st_size == 0 or not draft.is_file():  # Its maker may be about to lock it.
            return _is_old(draft)
        try:
            with draft.open("rb") as file:
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        except OSError:  # It is a colleague's, or the disk keeps no locks.
            return _is_old(draft)
        return True
