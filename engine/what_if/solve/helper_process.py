"""Another copy of the program, which works out points of a what-if on another core.

`multiprocessing` would start it by running the caller's script again, which a script that only calls `run_study`
does not expect. So it is a plain child process, which talks to its parent through its standard input and output.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import IO, Any, Self

from engine.core.progress import Progress
from engine.what_if.solve.inquiry import Answer, Inquiry, Point

HELPER_FLAG = "--what-if-helper"
"""Makes the built program serve as a helper. See packaging/launch.py."""


class HelperProcess:
    """Anything may raise OSError or EOFError, if it could not start or has been killed."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            _command(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()
        with suppress(OSError), self._process:  # This closes its pipes, and waits for it.
            pass

    def learn(self, inquiry: Inquiry) -> None:
        """Returns once it is ready for points."""
        self._ask(inquiry)

    def answers(self, points: Sequence[Point]) -> list[Answer]:
        return list(self._ask(points))

    def kill(self) -> None:
        self._process.kill()

    def _ask(self, message: object) -> Any:
        assert self._process.stdin is not None
        assert self._process.stdout is not None
        _write(message, self._process.stdin)
        try:
            return pickle.load(self._process.stdout)
        except pickle.UnpicklingError:
            raise EOFError from None


def serve() -> None:
    """The helper's whole life. It ends when its parent does."""
    requests, replies = os.fdopen(0, "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Some of SciPy's solvers print.
    with suppress(EOFError, BrokenPipeError):
        inquiry: Inquiry = pickle.load(requests)
        chain = inquiry.chain(Progress())
        for module in inquiry.modules:
            import_module(module)
        _write("ready", replies)
        while True:
            _write([inquiry.answer(chain, point) for point in pickle.load(requests)], replies)


def _write(message: object, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def _command() -> list[str]:
    if getattr(sys, "frozen", False):  # Of the two programs, `carf` is the one that always has standard streams.
        return [str(Path(sys.executable).with_stem("carf")), HELPER_FLAG]
    return [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
