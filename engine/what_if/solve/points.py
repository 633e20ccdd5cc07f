"""Running many points of an inquiry: on this thread and, once that is seen to pay, on the other cores too."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress

from engine.core.helper_process import HelperProcess, spare_core, spare_core_count
from engine.core.progress import Progress
from engine.study.chain import Chain
from engine.what_if.solve.inquiry import Answer, Inquiry, Point

_SECONDS_THAT_PAY = 1.5
"""Of work left for each helper. One takes most of a second to start."""
_SECONDS_TO_JUDGE = 0.2
_SECONDS_IN_A_BATCH = 0.1
"""Quick points go to a helper many at a time."""
_SECONDS_BETWEEN_LOOKS = 0.02


class PointRunner:
    """An answer depends on its point alone, so it is the same whoever works it out."""

    def __init__(self, inquiry: Inquiry, points: Sequence[Point]) -> None:
        self._inquiry, self._points = inquiry, points
        self.answers: list[Answer | None] = [None] * len(points)
        self._waiting = deque(range(len(points)))
        self._done_here = 0
        self._began = time.monotonic()
        self._is_over = threading.Event()
        self._helpers: list[HelperProcess] = []

    def run(self, chain: Chain, progress: Progress, on_answer: Callable[[], None]) -> list[Answer]:
        """Raises CancelledError. No helper outlives it."""
        helpers = min(spare_core_count(), len(self._points) - 1) if self._inquiry.may_be_shared else 0
        for number in range(1, helpers + 1):
            threading.Thread(target=self._help, args=(number,), daemon=True).start()
        try:
            done = 0
            while done < len(self._points):
                if batch := self._claim(1):
                    self.answers[batch[0]] = self._inquiry.answer(chain, self._points[batch[0]])
                    self._done_here += 1
                    done = len(self._points) - len(self._waiting) - 1
                else:
                    done = len(self._points) - self.answers.count(None)
                    time.sleep(_SECONDS_BETWEEN_LOOKS * (done < len(self._points)))
                on_answer()
                progress.advance(done / len(self._points))
        finally:
            self._is_over.set()
            for helper in list(self._helpers):
                helper.kill()
        return [answer for answer in self.answers if answer is not None]

    def _claim(self, most: int) -> list[int]:
        batch: list[int] = []
        with suppress(IndexError):
            while len(batch) < most:
                batch.append(self._waiting.popleft())
        return batch

    @property
    def _seconds_a_point(self) -> float:
        return (time.monotonic() - self._began) / max(self._done_here, 1)

    def _help(self, number: int) -> None:
        """On a thread of its own. It starts a helper once enough work is seen to be left, and a core is free."""
        while not self._is_over.wait(_SECONDS_TO_JUDGE):
            if self._seconds_a_point * len(self._waiting) > _SECONDS_THAT_PAY * number:
                with spare_core() as is_free:
                    if is_free:
                        self._lend_points()
                        return

    def _lend_points(self) -> None:
        """If the helper cannot start or dies, its points go back to those that wait."""
        batch: list[int] = []
        try:
            with HelperProcess() as helper:
                self._helpers.append(helper)
                if not self._is_over.is_set():
                    helper.prepare(self._inquiry.answerer)
                while not self._is_over.is_set() and (batch := self._claim(self._batch_size)):
                    answers = helper.ask([self._points[index] for index in batch])
                    for index, answer in zip(batch, answers, strict=True):
                        self.answers[index] = answer
        except (OSError, EOFError):
            pass
        finally:
            self._waiting.extend(index for index in batch if self.answers[index] is None)

    @property
    def _batch_size(self) -> int:
        return math.ceil(_SECONDS_IN_A_BATCH / self._seconds_a_point)
