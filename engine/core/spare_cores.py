"""Long jobs, shared between this thread and helper processes on the other cores."""

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, wait
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import Any, Self, TypeVar

from engine.core.helper_process import HelperProcess, spare_core, spare_core_count
from engine.core.progress import UNWATCHED, Progress

Answer = TypeVar("Answer")
Job = Callable[[Progress], Answer]
"""It is pickled for a helper. Its answer must not depend on who runs it, or when."""

_SECONDS_BEFORE_HELP = 0.4
"""Work that is over sooner would end before a helper had started."""
_SECONDS_BETWEEN_LOOKS = 0.01


class SpareCores:
    """Within a `with`, helpers start once the work has gone on for a while. Outside one, this thread does it all."""

    def __init__(self, module: str) -> None:
        """`module` holds the jobs' code. A helper imports it before it takes any job."""
        self._module = module
        self._waiting: deque[tuple[Job[Any], Future[Any]]] = deque()
        self._is_over = threading.Event()
        self._helpers: list[HelperProcess] = []

    def __enter__(self) -> Self:
        self._is_over = threading.Event()
        for _ in range(spare_core_count()):
            threading.Thread(target=self._help, args=(self._is_over,), daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._is_over.set()
        self._waiting.clear()
        while self._helpers:
            self._helpers.pop().kill()

    def answers(self, jobs: Sequence[Job[Answer]], progress: Progress) -> Iterator[Answer]:
        """The answers, in the order of the jobs. Raises CancelledError."""
        futures: deque[Future[Answer]] = deque(Future() for _ in jobs)
        self._waiting.extend(zip(jobs, futures, strict=True))
        while futures:
            done = len(jobs) - sum(not future.done() for future in futures)
            if futures[0].done():
                yield futures.popleft().result()
            elif claimed := self._claim():
                job, future = claimed
                future.set_result(job(progress.part(done / len(jobs), (done + 1) / len(jobs))))
            else:
                progress.check()
                wait([futures[0]], _SECONDS_BETWEEN_LOOKS)

    def _claim(self) -> tuple[Job[Any], Future[Any]] | None:
        with suppress(IndexError):
            return self._waiting.popleft()
        return None

    def _help(self, is_over: threading.Event) -> None:
        """On a thread of its own. If the helper cannot start or dies, its job goes back to those that wait."""
        is_over.wait(_SECONDS_BEFORE_HELP)
        while not self._waiting and not is_over.wait(_SECONDS_BETWEEN_LOOKS):
            pass
        with spare_core() as is_free, suppress(OSError, EOFError):
            if is_free and not is_over.is_set():
                with HelperProcess() as helper:
                    self._helpers.append(helper)
                    if not is_over.is_set():
                        helper.prepare(partial(_job_runner, self._module))
                    while not is_over.is_set():
                        self._lend(helper, is_over)

    def _lend(self, helper: HelperProcess, is_over: threading.Event) -> None:
        if (claimed := self._claim()) is None:
            is_over.wait(_SECONDS_BETWEEN_LOOKS / 5)
            return
        job, future = claimed
        try:
            future.set_result(helper.ask(job))
        finally:
            if not future.done() and not is_over.is_set():
                self._waiting.appendleft(claimed)


def _job_runner(module: str) -> Callable[[Job[Any]], Any]:
    import_module(module)
    return lambda job: job(UNWATCHED)
