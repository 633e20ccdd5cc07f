"""Another copy of the program, which does a share of some work on another core.

`multiprocessing` would start it by running the caller's script again, which a script that only calls `engine.run`
does not expect. So it is a plain child process, which talks to its parent through its standard input and output.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, Self

HELPER_FLAG = "--helper"
"""Makes the built program serve as a helper. See packaging/launch.py."""
_MAX_HELPERS = 7
"""Each holds its own copy of the libraries, and of the work."""
_IS_HELPER = "CARF_IS_HELPER"
"""Set in a helper's environment, so that it starts none of its own."""

_cores_in_use: list[object] = []
_cores_lock = threading.Lock()


def usable_cores() -> int:
    """Those that this program may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def spare_core_count() -> int:
    """The most helpers that there may be at once."""
    return 0 if _IS_HELPER in os.environ else min(usable_cores() - 1, _MAX_HELPERS)


@contextmanager
def spare_core() -> Iterator[bool]:
    """Reserves a core for a helper, and says whether one was free. All the runs in this process share them."""
    claim = object()
    with _cores_lock:
        if is_free := len(_cores_in_use) < spare_core_count():
            _cores_in_use.append(claim)
    try:
        yield is_free
    finally:
        if is_free:
            _cores_in_use.remove(claim)


class HelperProcess:
    """Anything may raise OSError or EOFError, if it could not start or has been killed."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            _command(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), _IS_HELPER: "1"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()
        with suppress(OSError), self._process:  # This closes its pipes, and waits for it.
            pass

    def prepare(self, start: Callable[[], Callable[[Any], Any]]) -> None:
        """The helper calls `start` for the function that answers all later questions. Returns once it has."""
        self.ask(start)

    def kill(self) -> None:
        self._process.kill()

    def ask(self, question: object) -> Any:
        assert self._process.stdin is not None
        assert self._process.stdout is not None
        _write(question, self._process.stdin)
        try:
            return pickle.load(self._process.stdout)
        except pickle.UnpicklingError:
            raise EOFError from None


def serve() -> None:
    """The helper's whole life. It ends when its parent does."""
    requests, replies = os.fdopen(0, "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Some of SciPy's solvers print.
    with suppress(EOFError, BrokenPipeError):
        answer = pickle.load(requests)()
        _write("ready", replies)
        while True:
            _write(answer(pickle.load(requests)), replies)


def _write(message: object, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def _command() -> list[str]:
    if getattr(sys, "frozen", False):  # Of the two programs, `carf` is the one that always has standard streams.
        return [str(Path(sys.executable).with_stem("carf")), HELPER_FLAG]
    return [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
