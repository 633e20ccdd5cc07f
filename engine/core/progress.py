"""How a long computation reports, shows partial results, and stops."""

import threading
import time
from collections.abc import Callable

from engine.core.report import Report

SECONDS_BETWEEN_UPDATES = 0.15
_PARTIAL = "Partial ("


def marked_partial(sentence: str, extent: str) -> str:
    """A headline or a finding from a run that has not finished. `extent` says how far it got."""
    return f"{_PARTIAL}{extent}). {sentence}"


def is_partial(report: Report) -> bool:
    return not report.complete or report.headline.startswith(_PARTIAL)


class CancelledError(Exception):
    """The computation was told to stop."""


class Progress:
    """Handed to every analysis. It costs nothing while nobody listens."""

    def __init__(self) -> None:
        self._on_advance: Callable[[float], None] | None = None
        self._on_partial: Callable[[Report], None] | None = None
        self._cancelled = threading.Event()
        self._latest: Callable[[], Report] | None = None
        self._unseen: Callable[[], Report] | None = None
        self._next_advance = self._next_partial = 0.0

    def listen(self, on_advance: Callable[[float], None] | None, on_partial: Callable[[Report], None] | None) -> None:
        self._on_advance, self._on_partial = on_advance, on_partial

    def cancel(self) -> None:
        """Ask the computation to stop. Safe from any thread."""
        self._cancelled.set()

    def check(self) -> None:
        """Raise `CancelledError` if the computation should stop. Call this at least every 50 ms."""
        if self._cancelled.is_set():
            raise CancelledError

    def advance(self, fraction: float) -> None:
        """Like `check`, and say how much of the work is done."""
        self.check()
        if self._on_advance and time.monotonic() >= self._next_advance:
            self._next_advance = time.monotonic() + SECONDS_BETWEEN_UPDATES
            self._on_advance(fraction)
        self._pass_on_offer()

    def offer(self, build: Callable[[], Report]) -> None:
        """Offer the results so far. `build` is called only when someone is ready to look at them.

        An offer that comes too soon after the last is held back until a later `advance`.
        """
        self._latest = self._unseen = build
        self._pass_on_offer()

    def partial_report(self) -> Report | None:
        """The last results offered, which are what remains of a cancelled run."""
        return self._latest() if self._latest else None

    def _pass_on_offer(self) -> None:
        if self._unseen and self._on_partial and time.monotonic() >= self._next_partial:
            build, self._unseen = self._unseen, None
            self._on_partial(build())
            self._next_partial = time.monotonic() + SECONDS_BETWEEN_UPDATES
