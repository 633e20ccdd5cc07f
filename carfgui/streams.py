"""Standard output that loses no letter, and that a reader may close early."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from engine.core.errors import InputError

_READER_HAS_GONE = (errno.EPIPE, errno.EINVAL)
"""The second is how Windows reports it."""


@contextmanager
def standard_streams() -> Iterator[None]:
    """A file or a pipe gets UTF-8. Windows would give it a code page, which has few of the world's letters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")
    try:
        try:
            yield
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except OSError as error:
        if error.filename or error.errno not in (*_READER_HAS_GONE, errno.ENOSPC):
            raise
        _discard_output()
        if error.errno == errno.ENOSPC:
            raise InputError(f"Cannot write the output: {error.strerror}.") from None


def _discard_output() -> None:
    """Or Python would try once more at exit to write what is left, and report that too."""
    if sys.stdout is sys.__stdout__ and sys.stdout:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    else:
        sys.stdout = io.StringIO()
