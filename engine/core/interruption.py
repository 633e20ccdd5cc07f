"""Letting Cancel reach the checking of long tables, which pydantic calls with no `Progress` of ours in hand."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain, islice
from typing import TypeVar

from engine.core.progress import UNWATCHED, Progress

ROWS_BETWEEN_CHECKS = 10_000

Item = TypeVar("Item")
_HEEDED: ContextVar[Progress] = ContextVar("heeded", default=UNWATCHED)


@contextmanager
def heeding(progress: Progress) -> Iterator[None]:
    """Within this, on this thread, the functions below raise `CancelledError` once `progress` is cancelled."""
    token = _HEEDED.set(progress)
    try:
        yield
    finally:
        _HEEDED.reset(token)


def check_for_cancel() -> None:
    """Raise `CancelledError` if the progress that is heeded has been cancelled."""
    _HEEDED.get().check()


def in_blocks(items: Iterable[Item]) -> Iterator[list[Item]]:
    """The items some thousands at a time, with a check before each block."""
    remaining = iter(items)
    while block := list(islice(remaining, ROWS_BETWEEN_CHECKS)):
        check_for_cancel()
        yield block


def interruptible(items: Iterable[Item]) -> Iterator[Item]:
    """The items one by one, with a check before each block of them."""
    return chain.from_iterable(in_blocks(items))
