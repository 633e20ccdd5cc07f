"""Words that the analyst wrote about some results, and whether those results still stand."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.core.figure import Figure
from engine.core.report import Report
from engine.core.table import Table

STALE_MARK = "[Check: the numbers have changed]"
_NUMBER = re.compile(r"\d+(?:[.,]\d+)*")
_DECIMALS = 6
"""Of the largest number in a series. Any further digits may differ from one computer to the next."""


@dataclass(frozen=True)
class OwnText:
    text: str = ""
    basis: str = ""
    """The `fingerprint` of the results when it was written."""

    def is_stale(self, basis: str) -> bool:
        return bool(self.text) and self.basis != basis

    def marked(self, basis: str) -> str:
        """As it is shown and exported. The mark comes first, where no shortening can cut it off."""
        return f"{STALE_MARK} {self.text}" if self.is_stale(basis) else self.text


UNWRITTEN = OwnText()


def fingerprint(reports: Iterable[Report], exhibit: str = "") -> str:
    """A short code that changes with the numbers of the headlines, the key figures and one figure or table.

    `exhibit` is its key, such as "figure:losses". Mere wording, such as a scenario's name, plays no part.
    """
    digest = hashlib.sha256()
    for report in reports:
        for series in _series_of(report, exhibit):
            digest.update(_rounded(series))
    return digest.hexdigest()[:12]


def _series_of(report: Report, exhibit: str) -> Iterator[Sequence[Any]]:
    yield _NUMBER.findall(report.headline)
    is_of_all_values = exhibit in ("table:results", "table:comparison")
    yield from ([value.value] for value in report.values if value.prominent or is_of_all_values)
    for figure in report.figures:
        if exhibit == f"figure:{figure.key}":
            yield from _series_drawn(figure)
    for table in report.tables:
        if exhibit == f"table:{table.key}":
            yield from _series_listed(table)


def _series_drawn(figure: Figure) -> Iterator[Sequence[Any]]:
    yield [*figure.x.categories, *figure.y.categories]
    for mark in figure.marks:
        for name in ("x", "y", "low", "high", "positions", "values"):
            if (numbers := getattr(mark, name, None)) is not None:
                yield np.ravel(numbers).tolist()


def _series_listed(table: Table) -> Iterator[Sequence[Any]]:
    return (column.plain_cells() for column in table.columns)


def _rounded(series: Sequence[Any]) -> bytes:
    if any(isinstance(each, str) for each in series):
        words = (f"{each:.{_DECIMALS}g}" if isinstance(each, float) else str(each) for each in series)
        return "\n".join(words).encode("utf-8", "replace")
    numbers = np.array(series, dtype=float)
    is_known = np.isfinite(numbers)
    largest = float(np.abs(numbers[is_known]).max(initial=0))
    shares = np.round(numbers[is_known] / (largest or 1) * 10**_DECIMALS).astype("<i8")
    return b"".join([f"{largest:.{_DECIMALS}g}".encode(), is_known.tobytes(), shares.tobytes()])
