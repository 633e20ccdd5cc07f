"""From columns of cells to the raw values of their fields."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from engine.core.inputs import FieldSpec, Form
from engine.core.measures import UNIT_SIZES, UNSTATED, Measure, Measures
from engine.core.numerals import DecimalMark, read_number, shifted, tidy
from engine.core.wording import exact, given, quoted, stated
from engine.tables import dates, units
from engine.tables.flags import TRUTH, AboutFlag, read_flags
from engine.tables.grid import Cell, Grid, Percentage, text_of
from engine.tables.headers import simplified, split_unit
from engine.tables.measures import StatedUnit, currency_in, stated_unit
from engine.tables.numbers import NumberStyle, bare_numbers, number_in, number_style
from engine.tables.options import Question, ReadOptions
from engine.tables.safe_text import unguarded

_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ","}


@dataclass(frozen=True, eq=False)
class SourceColumn:
    spec: FieldSpec
    header: str
    """Empty where cells were pasted with no header."""
    cells: Sequence[Cell]

    @property
    def name(self) -> str:
        return quoted(self.header or self.spec.about.label)

    def without_unit(self) -> "SourceColumn":
        """Cells often repeat their header's unit, as "620 km" does under "Time (km)"."""
        unit = split_unit(self.header)[1]
        if not (self.spec.is_numeric and unit.isalpha() and any(text_of(c).endswith(unit) for c in self.cells[:20])):
            return self
        cells = [cell.strip().removesuffix(unit).strip() if isinstance(cell, str) else cell for cell in self.cells]
        return SourceColumn(self.spec, self.header, cells)


class ColumnReader:
    """Reads the columns of one table, and keeps what it had to ask and what it has to declare.

    A cell that cannot be read keeps its text, so that it can be shown and mended.
    """

    def __init__(self, grid: Grid, lines: Sequence[int], options: ReadOptions) -> None:
        self._grid, self._lines, self._options = grid, lines, options
        self.questions: dict[str, Question] = {}
        self.notes: list[str] = []
        self.measures = UNSTATED
        """Those that the headers state, and that the study is to take."""

    def read(self, columns: Sequence[SourceColumn]) -> list[list[Any]]:
        columns = [column.without_unit() for column in columns]
        numeric = [column for column in columns if column.spec.is_numeric]
        bare = {
            column: found for column in numeric if self._is_as_wanted(column) and (found := bare_numbers(column.cells))
        }
        styles = {column: bare[column][0] if column in bare else number_style(column.cells) for column in numeric}

        def values(column: SourceColumn) -> list[Any]:
            if column in bare:
                return bare[column][1]
            return (
                self._numbers(column, self._decimal_mark(column, styles)) if column in styles else self._other(column)
            )

        return list(map(values, columns))

    def _is_as_wanted(self, column: SourceColumn) -> bool:
        """Whether plain digits in this column need no conversion and no comment."""
        unit = split_unit(column.header)[1]
        is_same_unit = not unit if column.spec.about.measure else units.conversion(unit, column.spec) == 1
        return bool(self._grid.delimiter) and not column.spec.about.percent and is_same_unit

    def _ask(self, question: Question) -> str | None:
        return self.questions.setdefault(question.key, question).answer(self._options)

    def _where(self, column: SourceColumn, row: int) -> str:
        return f"{quoted(text_of(column.cells[row]))} on line {self._lines[row]:,}, under {column.name},"

    def _decimal_mark(self, column: SourceColumn, styles: Mapping[SourceColumn, NumberStyle]) -> DecimalMark:
        """From the column itself if it can tell, then from the other columns, and last from the user."""
        style = styles[column]
        if style.unclear is None or len(style.proofs) == 1:
            return next(iter(style.proofs), ".")
        cell, where = text_of(column.cells[style.unclear]), self._where(column, style.unclear)
        elsewhere = {mark for other in styles.values() for mark in other.proofs}
        if not elsewhere and self._grid.delimiter == "," and not any("," in text_of(c) for c in column.cells):
            return "."  # Where commas part the cells, points mark the decimals.
        meanings = {name: given(read_number(cell, mark) or 0) for name, mark in _MARKS.items()}
        question = Question(
            "decimal",
            f"{where} depends on the decimal mark.",
            {name: f"it is {meaning.replace(',', ' ')}" for name, meaning in meanings.items()},
            next(name for name, mark in _MARKS.items() if mark in elsewhere) if len(elsewhere) == 1 else None,
        )
        return _MARKS[self._ask(question) or "point"]

    def _numbers(self, column: SourceColumn, mark: DecimalMark) -> list[Any]:
        values: list[Any] = [number_in(cell, mark) for cell in column.cells]
        signed = [isinstance(c, Percentage) or (isinstance(c, str) and "%" in c) for c in column.cells]
        factor, places = self._unit_factor(column), self._percent_places(column, values, signed)
        wants_percent = units.is_percent(column.spec.about.unit)
        spelt_out = (row for row, value in enumerate(values) if value is None and text_of(column.cells[row]))
        if (first := next(spelt_out, None)) is not None:
            self.notes.append(f"{self._where(column, first)} and any like it were read as blank.")
        for row, value in enumerate(values):
            if isinstance(value, float):
                shift = (0 if wants_percent else -2) if signed[row] else places
                value = shifted(value, shift) if shift else value
                values[row] = tidy(value if factor == 1 else float(exact(value * factor)))
        return values

    def _unit_factor(self, column: SourceColumn) -> float:
        unit, about = split_unit(column.header)[1], column.spec.about
        if about.measure:
            return self._measure_factor(column, about.measure)
        if simplified(column.header) in (simplified(about.label), simplified(column.spec.caption)):
            return 1.0
        factor = units.conversion(unit, column.spec)
        if factor is None and about.unit:
            self.notes.append(f"The column {column.name} was read as it stands, in {about.unit}.")
        elif factor not in (None, 1):
            target = f" to give {about.unit}" if about.unit else ""
            self.notes.append(f"The column {column.name} was multiplied by {given(factor)}{target}.")
        return factor or 1.0

    def _measure_factor(self, column: SourceColumn, measure: Measure) -> float:
        """What turns a cost, a weight or a size into the study's unit. A study that has none takes the header's."""
        unit, studys_unit = split_unit(column.header)[1], column.spec.about.unit
        if unit.casefold() == studys_unit.casefold() and unit:
            return 1.0
        found, wanted = stated_unit(unit, measure), stated_unit(studys_unit, measure)
        factor = found.multiple / wanted.multiple if unit else 1.0
        if not studys_unit:
            self.measures = self.measures.updated(Measures(**{str(measure): found.name}))
        elif measure == "currency":
            in_cells = currency_in(" ".join(cell for cell in column.cells[:20] if isinstance(cell, str)))
            self._check_currency(column, StatedUnit(found.name or in_cells), wanted)
        elif found.name and not found.is_same(wanted):
            factor *= self._size_ratio(column, measure, found.name, wanted.name)
        if factor != 1:
            target = f" to give {studys_unit}" if studys_unit else ""
            self.notes.append(f"The column {column.name} was multiplied by {given(factor)}{target}.")
        return factor

    def _check_currency(self, column: SourceColumn, found: StatedUnit, wanted: StatedUnit) -> None:
        if found.name and not found.is_same(wanted):
            studys = column.spec.about.unit
            options = {"file": f"make {found.name} the study's currency", "study": f"take its figures as {studys}"}
            text = f"The column {column.name} is in {found.name}, and the study in {studys}. Nothing is exchanged."
            if self._ask(Question("currency", text, options)) == "file":
                self.measures = self.measures.updated(Measures(currency=found.name))

    def _size_ratio(self, column: SourceColumn, measure: Measure, found: str, wanted: str) -> float:
        """A unit that is not known, or is unclear as "tons" is, is asked."""
        sizes = UNIT_SIZES[measure] if wanted in UNIT_SIZES[measure] else {wanted: 1.0}
        if found not in sizes:
            text = f"The column {column.name} is in {quoted(found)}, and the study in {wanted}."
            found = self._ask(Question(measure, text, {unit: f"its figures are {unit}" for unit in sizes})) or wanted
        return sizes[found] / sizes[wanted]

    def _percent_places(self, column: SourceColumn, values: Sequence[Any], signed: Sequence[bool]) -> int:
        """How far to move the decimal point of the numbers that have no percent sign."""
        about = column.spec.about
        if not (about.percent or about.unit == "%"):
            return 0
        bare = [row for row, value in enumerate(values) if isinstance(value, float) and value and not signed[row]]
        said_percent = units.is_percent(split_unit(column.header)[1]) or not column.header
        small = all(values[row] <= 1 for row in bare)
        are_fractions = about.percent and small and not said_percent
        if bare and small and self._grid.percent_cells == "unknown" and not are_fractions:
            value = values[bare[0]]
            question = Question(
                "percent",
                f"{self._where(column, bare[0])} may be formatted as a percentage in the workbook.",
                {"plain": f"it is {given(value)}%", "formatted": f"it is {stated(value)}"},
            )
            are_fractions = self._ask(question) == "formatted"
        elif bare and about.percent and not small and not said_percent:
            self.notes.append(f"The column {column.name} was read as percentages.")
        return (2 if are_fractions else 0) - (2 if about.percent else 0)

    def _other(self, column: SourceColumn) -> list[Any]:
        texts = self._texts(column.cells)
        if column.spec.form is Form.TEXT:
            return [text or None for text in texts]
        if isinstance(column.spec.about, AboutFlag):
            flags, note = read_flags(column.spec, column.header, texts, self._ask)
            self.notes += [note] if note else []
            return flags
        if column.spec.form is Form.DATE:
            return self._dates(column, texts)
        meanings = {text: word_value(column.spec, text) for text in set(texts)}
        return [meanings[text] for text in texts]

    def _texts(self, cells: Sequence[Cell]) -> list[str]:
        if not self._grid.delimiter:  # A workbook's text needs no guard, and has none.
            return list(map(text_of, cells))
        read = {cell: unguarded(text_of(cell)) for cell in set(cells)}
        return [read[cell] for cell in cells]

    def _dates(self, column: SourceColumn, texts: Sequence[str]) -> list[str | None]:
        """A long log repeats its dates, so each is read once."""
        distinct = list(dict.fromkeys(texts))
        order = self._date_order(column, texts, distinct)
        read = {text: day.isoformat() if (day := dates.date_in(text, order)) else text or None for text in distinct}
        return [read[text] for text in texts]

    def _date_order(self, column: SourceColumn, texts: Sequence[str], distinct: Sequence[str]) -> dates.DateOrder:
        orders, index = dates.possible_orders(distinct)
        if len(orders) == 1 or index is None:
            return orders[0]
        row = texts.index(distinct[index])
        found = {order: dates.date_in(column.cells[row], order) for order in orders}
        options = {str(order): f"it is {day:%d %B %Y}" if day else "it is no date" for order, day in found.items()}
        answer = self._ask(Question("dates", f"{self._where(column, row)} can be read two ways.", options))
        return "month-first" if answer == "month-first" else "day-first"


def word_value(spec: FieldSpec, text: str) -> Any:
    """The choice, or the yes or no, that a word stands for. A word that is neither stays as it is."""
    word = simplified(text)
    if spec.form is Form.FLAG:
        return TRUTH.get(word, text or None)
    choices = _choices_by_word(spec)
    begun = {value for spelling, value in choices.items() if len(word) >= 3 and spelling.startswith(word)}
    return choices.get(word, begun.pop() if len(begun) == 1 else text or None)


@cache
def _choices_by_word(spec: FieldSpec) -> dict[str, str]:
    return {simplified(word): value for value, label in spec.about.choices.items() for word in (value, label)}
