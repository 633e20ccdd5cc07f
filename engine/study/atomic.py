"""Writing a file so that it is at all times either the old one or the new one, whole."""

import errno
import os
import shutil
import uuid
from contextlib import suppress
from pathlib import Path


def write_atomically(path: Path, data: bytes) -> None:
    """Write beside the target, flush to the disk, and only then take the target's place."""
    target = Path(os.path.realpath(path))  # A link stays a link.
    if target.exists() and not target.is_file():
        raise OSError(errno.EISDIR, "That is a folder or a device, not a file")
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "The file is read-only")
    draft = target.with_name(f".{target.name[:40]}.{uuid.uuid4().hex[:8]}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # There may be no old file, or a disk that keeps no permissions.
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def write_failure(path: Path, error: OSError) -> str:
    """Why a file could not be written, for the person who asked for it."""
    hint = " Is it open in another program?" if isinstance(error, PermissionError) and path.exists() else ""
    return f"Cannot write {path}: {error.strerror or error}.{hint} Nothing there was changed."
