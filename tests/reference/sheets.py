"""How a paper's table is set beside our results, for the tests and for the manual's validation page."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from importlib import import_module

from engine.catalog import families, slug


@dataclass(frozen=True)
class Misprint:
    correct: str
    """Worked out from the paper's own figures or formulas, and not by the program."""
    why: str


@dataclass(frozen=True)
class Cell:
    row: str
    column: str
    printed: str
    """As it stands in the paper, so that its last digit is known."""
    ours: float | str
    within: float | None = None
    """One unit of the last printed digit, unless the sheet's text gives a reason for more."""
    misprint: Misprint | None = None

    @property
    def expected(self):
        return self.misprint.correct if self.misprint else self.printed

    @property
    def decimals(self):
        return -Decimal(self.expected).as_tuple().exponent

    def matches(self, figure):
        if isinstance(self.ours, str):
            return self.ours == figure
        return abs(self.ours - float(figure)) <= (10.0**-self.decimals if self.within is None else self.within) + 1e-9


@dataclass(frozen=True)
class Sheet:
    title: str
    corner: str
    """The heading of the rows."""
    work_out: Callable[[], Iterator[Cell]]
    """Its docstring tells the analyst what the cells are."""

    @cached_property
    def cells(self):
        return list(self.work_out())


def sheet(title, corner):
    """Turns a generator of cells into a sheet."""
    return lambda work_out: Sheet(title, corner, work_out)


def sheets_of(family):
    module = import_module(f"tests.reference.{slug(family)}")
    return [each for each in vars(module).values() if isinstance(each, Sheet)]


def all_sheets():
    return [each for family in families() for each in sheets_of(family)]
