"""Values and tables: the numbers of a report, with the words and the rounding that go with them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.core import wording

Scalar = float | int | str | bool | None
_COUNTED = ("days", "hours", "items", "units", "periods")


def plain(value: Any) -> Scalar:
    """A value as strict JSON can hold it: no NumPy type, and None for a number that does not exist."""
    scalar: Scalar = value.item() if isinstance(value, np.generic) else value
    return None if isinstance(scalar, float) and not math.isfinite(scalar) else scalar


@dataclass(frozen=True)
class Style:
    """How a number is shown. It is always kept, and exported, with all its digits."""

    digits: int = 3
    decimals: int | None = None
    """A fixed number of decimals, in place of significant `digits`."""
    percent: bool = False
    """A fraction, shown as a percentage."""
    exact: bool = False
    """Something that the analyst gave, shown as it was given."""
    in_words: bool = False
    """A sum, shown as "115 million" when it is that large."""
    trimmed: bool = False
    """With no zeros at the end of its decimals, as suits a value that was chosen and not measured."""
    floor: float | None = None
    """Anything less is shown only as being less, as a p-value is."""
    ceiling: float | None = None
    """Likewise anything more, as for a chance that a simulation cannot tell from certainty."""
    is_about: bool = False
    """An expected number of things, which standing alone reads "about 43"."""
    in_briefing: "Style | None" = None
    """How a briefing's findings show it, if a commander needs fewer digits than the analyst."""

    def text(self, value: Any) -> str:
        value = plain(value)
        if value is None or isinstance(value, str):
            return value or ""
        if isinstance(value, bool):
            return "yes" if value else "no"
        sign, factor = ("%", 100) if self.percent else ("", 1)
        if self.floor is not None and value < self.floor:
            return f"< {wording.given(factor * self.floor)}{sign}"
        if self.ceiling is not None and value > self.ceiling:
            return f"> {wording.given(factor * self.ceiling)}{sign}"
        scaled = factor * value
        is_exact = self.exact or isinstance(value, int)
        if self.in_words and (abs(value) >= wording.LEAST_PRICE_ROUNDED or not is_exact):
            return wording.amount(value)
        if is_exact:
            return wording.given(scaled) + sign
        if self.trimmed:
            return wording.trimmed(scaled, self.digits) + sign
        if self.decimals is not None and abs(scaled) < 1e15:
            return f"{scaled:z,.{self.decimals}f}{sign}"
        return wording.percent(value, self.digits) if self.percent else wording.number(value, self.digits)


ROUNDED = Style()
AS_GIVEN = Style(exact=True)
MONEY = Style(in_words=True)
"""An estimated sum."""
PRICE = Style(exact=True, in_briefing=Style(exact=True, in_words=True))
"""A sum that is known to the penny."""
COUNT = Style(in_briefing=Style(digits=2, trimmed=True, is_about=True))
"""An expected number of things, such as losses."""
WHOLE = Style(decimals=0)
CHANCE = Style(percent=True)
P_VALUE = Style(digits=2, floor=0.001)


@dataclass(frozen=True)
class Value:
    """One named result."""

    key: str
    label: str
    value: Scalar
    unit: str = ""
    style: Style = ROUNDED
    _: KW_ONLY
    prominent: bool = False
    """Shown under the headline, and not only in the list of results."""
    technical: bool = False
    """It says how the answer was reached and not what it is, so a briefing keeps it for the backup."""

    @property
    def text(self) -> str:
        shown = self.style.text(self.value)
        if not shown:
            return "none"
        unit = self.unit.removesuffix("s") if shown == "1" and self.unit in _COUNTED else self.unit
        is_rough = self.style.is_about and isinstance(self.value, float) and wording.is_rough(self.value)
        return "about " * is_rough + wording.in_unit(shown, unit)

    def for_briefing(self) -> "Value":
        return replace(self, style=self.style.in_briefing or self.style)


@dataclass(frozen=True, eq=False)
class Column:
    key: str
    label: str
    cells: Sequence[Scalar] | NDArray[Any]
    unit: str = ""
    style: Style | Sequence[Style] = ROUNDED
    """One style, or one for each row where the rows are different quantities."""
    technical: bool = False
    """As for a `Value`. A briefing's slides and pages leave it out, and its workbook has it."""

    @property
    def caption(self) -> str:
        return wording.with_unit(self.label, self.unit)

    def style_at(self, row: int) -> Style:
        return self.style if isinstance(self.style, Style) else self.style[row]

    def text_at(self, row: int) -> str:
        return self.style_at(row).text(self.cells[row])

    def for_briefing(self) -> "Column":
        if isinstance(self.style, Style):
            return replace(self, style=self.style.in_briefing or self.style)
        return replace(self, style=[style.in_briefing or style for style in self.style])

    def plain_cells(self) -> list[Scalar]:
        cells = self.cells.tolist() if isinstance(self.cells, np.ndarray) else self.cells
        return [plain(cell) for cell in cells]


@dataclass(frozen=True, eq=False)
class Table:
    key: str
    title: str
    columns: Sequence[Column]
    absent: Sequence[str] = ()
    """The keys of columns that have nothing to show this time. Only `to_records` has them, as None."""

    @property
    def row_count(self) -> int:
        return len(self.columns[0].cells)

    def rows(self) -> Iterator[tuple[Scalar, ...]]:
        return zip(*(column.plain_cells() for column in self.columns), strict=True)

    def for_briefing(self) -> "Table":
        """With the commander's columns and digits."""
        return replace(self, columns=[column.for_briefing() for column in self.columns if not column.technical])

    def to_records(self) -> list[dict[str, Scalar]]:
        keys = [column.key for column in self.columns]
        blanks = dict.fromkeys(self.absent)
        return [dict(zip(keys, row, strict=True), **blanks) for row in self.rows()]
