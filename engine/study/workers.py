"""The threads on which the evaluator's jobs run, and the queue for them."""

import threading
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import partial

from engine.study.job import Job, Outcome
from engine.study.model import Scenario

MAX_WORKERS = 4
"""Python's threads take turns, so more would be no faster, and each may hold a large table."""
_SECONDS_TO_STOP = 5


@dataclass(frozen=True)
class Watcher:
    """Whoever follows scenarios that run in the background."""

    post: Callable[[Callable[[], None]], None]
    """Called from a worker, to have a function called soon on the thread that owns the evaluator."""
    on_outcome: Callable[[str, Outcome], None]
    """The scenario with this id has a new outcome."""
    on_activity: Callable[[], None]
    """Work has begun, advanced or ended."""
    give_way: Callable[[], None] = lambda: None
    """Called from a worker that has just posted a result so far. It may hold the worker back while that is drawn."""
    on_arrival: Callable[[Scenario], None] = lambda _: None
    """Its links have brought this scenario new inputs."""
    when_idle: Callable[[Callable[[], None]], None] | None = None
    """Has a function called once the edits have paused. Without it, each edit flows down its links at once."""


class Workers:
    """A job waits until the last of its sort for the same scenario has stopped, since they share a cache."""

    def __init__(self, watcher: Watcher | None, receive: Callable[[Job, float | Outcome], None]) -> None:
        """`receive` is told each job's news, on the thread that owns this."""
        self._watcher, self._receive = watcher, receive
        self._waiting: list[Job] = []
        self._at_work: dict[Job, threading.Thread] = {}

    def add(self, job: Job) -> None:
        self._waiting.append(job)

    def put_first(self, urgent: Collection[str]) -> Job | None:
        """Move the jobs of these scenarios to the front. Returns a job that must give way, if no worker is free."""
        self._waiting = [job for job in self._waiting if job.is_wanted]
        self._waiting.sort(key=lambda job: job.scenario.id not in urgent)
        is_full = len(self._at_work) == MAX_WORKERS and all(job.is_wanted for job in self._at_work)
        if is_full and self._waiting and self._waiting[0].scenario.id in urgent:
            return next((job for job in reversed(self._at_work) if job.scenario.id not in urgent), None)
        return None

    def start_waiting(self) -> None:
        """On as many threads as are free."""
        for job in list(self._waiting):
            is_free = not any(type(each) is type(job) and each.scenario.id == job.scenario.id for each in self._at_work)
            if is_free and len(self._at_work) < MAX_WORKERS:
                self._waiting.remove(job)
                self._at_work[job] = threading.Thread(target=partial(self._work, job), daemon=True)
                self._at_work[job].start()

    def next_waiting(self) -> Job | None:
        """For an owner with no watcher, which does the work itself."""
        return self._waiting.pop(0) if self._waiting else None

    def join(self) -> None:
        for thread in self._at_work.values():
            thread.join(_SECONDS_TO_STOP)

    def _work(self, job: Job) -> None:
        watcher = self._watcher
        assert watcher is not None

        def tell(news: float | Outcome) -> None:
            watcher.post(partial(self._receive, job, news))
            if isinstance(news, Outcome):
                watcher.give_way()

        watcher.post(partial(self._finish, job, job.work(tell)))

    def _finish(self, job: Job, outcome: Outcome) -> None:
        del self._at_work[job]
        self._receive(job, outcome)
