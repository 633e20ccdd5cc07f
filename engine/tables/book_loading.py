"""Filling several tables from files, with nobody at hand to answer questions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from engine.core.errors import InputError
from engine.core.inputs import FieldSpec
from engine.core.raw import Raw
from engine.core.wording import listed, quoted
from engine.tables.book import BookReading, read_book, source_sheets
from engine.tables.files import TEXT_SUFFIXES, read_grids
from engine.tables.loading import LoadedData, UnsettledError
from engine.tables.options import MEANS, PREFIXES, UNIT, ReadOptions


def load_book(
    tables: Mapping[str, FieldSpec], files: Sequence[tuple[Path, str]], options: ReadOptions, given: Raw
) -> LoadedData:
    """Read `files`, each with the table that it is for or nothing. `given` are the caller's own inputs."""
    by_table = {name: _options_for(name, tables, options) for name in tables}
    grids = [(path.name, read_grids(path, by_table.get(table, options)), table) for path, table in files]
    book = read_book(source_sheets(grids), tables, by_table, given)
    if obstacles := _obstacles(book, by_table):
        raise UnsettledError("\n".join(obstacles), book.readings)
    if not book.readings:
        labels = listed((spec.about.label for spec in tables.values()), "or")
        raise InputError(
            f"{listed(path.name for path, _ in files)}: No table of {labels} was found. Name the sheets so, or say "
            "which table each file is for."
        )
    filled = {name: reading for name, reading in book.readings.items() if reading.rows or name not in given}
    places = {name: book.sources[name].place for name in filled}
    return LoadedData(
        file_name=listed(path.name for path, _ in files),
        inputs={name: reading.rows for name, reading in filled.items()},
        notes=[*(f"{places[name]}: {note}" for name, each in filled.items() for note in each.notes), *book.notes],
        lines={name: reading.lines for name, reading in filled.items()},
        measures=book.measures,
        places=places,
        readings=filled,
    )


def fills_several(tables: Mapping[str, FieldSpec], paths: Sequence[Path]) -> bool:
    """Whether the files hold more than one of the tables. A file that cannot be read holds none."""
    if len(paths) == 1 and paths[0].suffix.lower() in TEXT_SUFFIXES:
        return False
    try:
        sheets = source_sheets([(path.name, read_grids(path, ReadOptions()), "") for path in paths])
    except InputError:
        return False
    return len(sheets) > 1 and len(read_book(sheets, tables, {}, {}).readings) > 1


def _options_for(name: str, tables: Mapping[str, FieldSpec], options: ReadOptions) -> ReadOptions:
    """A key may begin with its table, as "items.on_hand" does.

    Without one, what names a field is of the first table that has such a field, what names a place or a column in the
    file is of the first table, and any other answer is for all.
    """

    def owner(key: str, default: str) -> tuple[str, str]:
        table, _, rest = ("", "", key) if key.startswith(PREFIXES) or "." not in key else key.partition(".")
        if table and table not in tables:
            raise InputError(f"There is no table {quoted(table)}. The tables are {listed(tables)}.")
        return table or default, rest

    def first_with(field: str) -> str:
        return next((each for each, spec in tables.items() if field in spec.children), next(iter(tables)))

    columns, answers = {}, {"layout": options.layout} if options.layout else {}
    for key, header in options.columns.items():
        table, field = owner(key, first_with(key))
        if table == name:
            columns[field] = header
    for key, answer in sorted(options.answers.items(), key=lambda pair: pair[0].partition(".")[0] in tables):
        is_of_one = key in ("sheet", "header", "range") or key.startswith(PREFIXES)
        field = key.split(":")[1] if key.startswith((UNIT, MEANS)) else ""
        table, question = owner(key, first_with(field) if is_of_one else name)
        if table == name:
            answers[question] = answer
    own = ReadOptions(columns, None, answers)
    own.check_keys(["layout", "totals"])
    return own


def _obstacles(book: BookReading, options: Mapping[str, ReadOptions]) -> list[str]:
    obstacles = [
        replace(question, key=f"{name}.sheet").how_to_answer
        for name, question in book.sheet_questions.items()
        if question.answer(options[name]) is None
    ]
    for name, reading in book.readings.items():
        asked = (replace(question, key=f"{name}.{question.key}").how_to_answer for question in reading.open_questions)
        obstacles += [f"{book.sources[name].place}, read as {name}: {each}" for each in (*reading.obstacles, *asked)]
    return obstacles
