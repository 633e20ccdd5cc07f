"""A property that is kept once it has been read, for results and for the models behind them."""

from collections.abc import Callable
from typing import Any, Generic, Self, TypeVar, overload

Kept = TypeVar("Kept", covariant=True)


class OnDemand(Generic[Kept]):
    """A property that is worked out when it is first read, and then kept.

    `functools.cached_property` holds one lock for all instances in Python 3.11, so two runs would wait on each other.
    """

    def __init__(self, work_out: Callable[[Any], Kept]) -> None:
        self._work_out = work_out
        self.key = work_out.__name__

    @overload
    def __get__(self, result: None, owner: type) -> Self: ...

    @overload
    def __get__(self, result: object, owner: type) -> Kept: ...

    def __get__(self, result: object, owner: type) -> Self | Kept:
        if result is None:
            return self
        value = vars(result)[self.key] = self._work_out(result)
        return value
