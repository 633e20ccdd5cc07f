"""How a long computation says how far it is, offers its results so far, and stops."""

import threading
import time
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

SECONDS_BETWEEN_UPDATES = 0.15

Item = TypeVar("Item")
Offer = Callable[[], Any]
"""Builds an unfinished `Result`."""


class CancelledError(Exception):
    """The computation was told to stop."""


@dataclass(eq=False)
class _Audience:
    """Who follows a run, and what they have seen of it. All the parts of one `Progress` share it."""

    cancelled: threading.Event = field(default_factory=threading.Event)
    on_advance: Callable[[float], None] | None = None
    on_partial: Callable[[Any], None] | None = None
    last_offer: Offer | None = None
    unseen_offer: Offer | None = None
    next_advance: float = 0.0
    next_partial: float = 0.0

    def tell(self, fraction: float) -> None:
        if self.on_advance and time.monotonic() >= self.next_advance:
            self.next_advance = time.monotonic() + SECONDS_BETWEEN_UPDATES
            self.on_advance(fraction)

    def show_offer(self) -> None:
        if self.unseen_offer and self.on_partial and time.monotonic() >= self.next_partial:
            build, self.unseen_offer = self.unseen_offer, None
            self.on_partial(build())
            self.next_partial = time.monotonic() + SECONDS_BETWEEN_UPDATES


@dataclass(frozen=True, eq=False)
class Progress:
    """Handed to whatever may take long. It costs next to nothing while nobody listens."""

    _audience: _Audience = field(default_factory=_Audience)
    _start: float = 0.0
    _share: float = 1.0

    def check(self) -> None:
        """Raise `CancelledError` if the computation should stop. Call this at least every 50 ms."""
        if self._audience.cancelled.is_set():
            raise CancelledError

    def advance(self, fraction: float) -> None:
        """Like `check`, and say how much of the work is done."""
        self.check()
        self._audience.tell(self._start + self._share * fraction)
        self._audience.show_offer()

    def part(self, start: float, stop: float) -> "Progress":
        """The progress of one step, whose own 0 to 1 stands for `start` to `stop` of this."""
        return replace(self, _start=self._start + self._share * start, _share=self._share * (stop - start))

    def muted(self) -> "Progress":
        """For another analysis that runs within this one. It hears Cancel, and nobody hears its advances or offers."""
        return replace(self, _audience=_Audience(self._audience.cancelled))

    def each(self, items: Collection[Item]) -> Iterator[Item]:
        """The items, with an equal advance before each."""
        for done, item in enumerate(items):
            self.advance(done / len(items))
            yield item

    def offer(self, build: Offer) -> None:
        """Offer the result so far. `build` is called only when someone is ready to look at it.

        An offer that comes too soon after the last is held back until a later `advance`.
        """
        self._audience.last_offer = self._audience.unseen_offer = build
        self._audience.show_offer()

    def keep(self, build: Offer | None) -> None:
        """Like `offer`, but the result is shown only if the run is cancelled. None withdraws the last offer."""
        self._audience.last_offer, self._audience.unseen_offer = build, None

    def listen(self, on_advance: Callable[[float], None] | None, on_partial: Callable[[Any], None] | None) -> None:
        """Both are called on the computation's own thread: one with the share done, and one with an offered result."""
        self._audience.on_advance, self._audience.on_partial = on_advance, on_partial

    def cancel(self) -> None:
        """Ask the computation to stop. Safe from any thread."""
        self._audience.cancelled.set()

    def last_offer(self) -> Any:
        """The result last offered, which is what remains of a cancelled run, or None."""
        return self._audience.last_offer() if self._audience.last_offer else None


UNWATCHED = Progress()
"""The default of a model's `progress` argument. Nobody listens to it or cancels it, and nothing is offered to it."""
