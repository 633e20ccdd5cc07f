"""Every table of every worked example, saved as people save tables, must be read as it was."""

import csv
import io
import re
from itertools import product

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import engine
from carfgui.briefing.files import export_tables
from engine.catalog import analysis_for
from engine.core.input_tables import rows_table
from engine.core.inputs import Form, fields_of
from engine.core.validation import validate
from engine.core.wording import exact
from engine.tables.files import read_grids
from engine.tables.options import ReadOptions
from engine.tables.reader import read_table
from tests.disguises import DISGUISES, FORMATS, Sheet


def tables_in(fields, raw):
    for name, value in raw.items():
        spec = fields[name].holding(value)
        if spec.is_table and value:
            yield spec, value
        elif spec.form is Form.ROWS and value:
            yield from tables_in(spec.children, value[0])
        elif spec.form is Form.SECTION:
            yield from tables_in(spec.children, value)


def examples():
    """One of each set of columns that the presets use."""
    found = {}
    for kind in engine.kinds():
        analysis = analysis_for(kind)
        for preset in analysis.presets:
            for spec, rows in tables_in(fields_of(analysis.inputs), preset.inputs):
                found.setdefault(f"{kind} {spec.name} {sorted(set().union(*rows))}", (kind, spec, rows[:40]))
    return [pytest.param(*each, id=name) for name, each in found.items()]


def text(cells, delimiter=",", mark=".", above="", ending="\n"):
    def written(cell):
        return exact(cell).replace(".", mark) if isinstance(cell, float) else cell

    lines = io.StringIO()
    csv.writer(lines, delimiter=delimiter, lineterminator=ending).writerows(map(written, row) for row in cells)
    return above + lines.getvalue()


def workbook(cells):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in [["Quarterly return"], [], *cells]:
        book.active.append(row)
    book.save(data)
    return data.getvalue()


def with_header(cells, change):
    return [list(map(change, cells[0])), *cells[1:]]


WAYS = {
    "plain.csv": lambda cells: text(cells).encode(),
    "byte-order mark.csv": lambda cells: text(cells, ending="\r\n").encode("utf-8-sig"),
    "unicode.txt": lambda cells: text(cells, "\t", ending="\r\n").encode("utf-16"),
    "code page.csv": lambda cells: text(cells, above="Véhicules blindés\n").encode("cp1252"),
    "decimal commas.csv": lambda cells: text(cells, ";", ",").encode(),
    "titled.tsv": lambda cells: text(cells, "\t", above="Quarterly return\nAs of Monday\n\n").encode(),
    "empty rows.csv": lambda cells: text([*cells[:2], [], *cells[2:], [""] * len(cells[0])]).encode(),
    "capitals.csv": lambda cells: text(with_header(cells, lambda header: f" {header.upper()} ")).encode(),
    "units in brackets.csv": lambda cells: text(with_header(cells, lambda h: re.sub(", (.*)", r" (\1)", h))).encode(),
    "workbook.xlsx": workbook,
}


def read(kind, spec, path):
    """The rows, and the keys of the questions that had to be answered."""
    if spec.name == "rankings":
        return engine.run(kind, {"resamples": 0}, data=path).inputs[spec.name], set()
    answers = {"decimal": "comma" if "commas" in path.name else "point"}
    asked = read_table(read_grids(path, ReadOptions()), spec, ReadOptions()).open_questions
    reading = read_table(read_grids(path, ReadOptions()), spec, ReadOptions(answers=answers))
    assert (reading.obstacles, reading.open_questions) == ([], []), path.name
    return reading.rows, {question.key for question in asked}


def meaning(spec, rows):
    """To fewer digits than the 15 that a spreadsheet keeps."""
    dumps = (validate(spec.model, row).model_dump() for row in rows)
    return [
        {name: f"{cell:.12g}" if type(cell) in (int, float) else cell for name, cell in row.items()} for row in dumps
    ]


@pytest.mark.parametrize(("kind", "spec", "rows"), examples())
def test_it_is_read_alike_however_it_was_saved(kind, spec, rows, tmp_path):
    table = rows_table(spec, rows)
    cells = [[column.caption for column in table.columns], *map(list, table.rows())]
    for name, save in WAYS.items():
        (tmp_path / name).write_bytes(save(cells))
        assert meaning(spec, read(kind, spec, tmp_path / name)[0]) == meaning(spec, rows), name


@pytest.mark.parametrize(("kind", "spec", "rows"), examples())
def test_its_export_imports_again_with_no_question(kind, spec, rows, tmp_path):
    for path in (tmp_path / "table.csv", tmp_path / "table.xlsx"):
        export_tables([rows_table(spec, rows)], path, "UNCLASSIFIED")
        found, questions = read(kind, spec, path)
        assert (meaning(spec, found), questions) == (meaning(spec, rows), set()), path.name


TABLES = [each for each in examples() if each.values[1].name != "rankings"]


def disguised(spec, rows, path, disguises, pick):
    """The meaning of the rows as they are read, or None if the reader asks anything but the decimal mark."""
    sheet = Sheet.of(spec, rows)
    for disguise in disguises:
        disguise(sheet, pick)
    path.write_bytes(FORMATS[path.name](sheet))
    reading = read_table(read_grids(path, ReadOptions()), spec, ReadOptions(answers={"decimal": "point"}))
    return None if reading.obstacles or reading.open_questions else meaning(spec, reading.rows)


@pytest.mark.parametrize(("kind", "spec", "rows"), TABLES)
def test_each_structure_is_read_unaided(kind, spec, rows, tmp_path):
    for disguise, name in product(DISGUISES, FORMATS):
        found = disguised(spec, rows, tmp_path / name, [disguise], lambda choices: choices[0])
        assert found == meaning(spec, rows), (disguise.__name__, name)


@pytest.mark.parametrize(("kind", "spec", "rows"), TABLES)
@settings(max_examples=25)
@given(data=st.data())
def test_a_disguised_table_gives_the_clean_rows_or_a_question(kind, spec, rows, tmp_path, data):
    def pick(choices):
        return data.draw(st.sampled_from(choices))

    rows = rows[: data.draw(st.integers(min(2, len(rows)), len(rows)))]
    disguises = [disguise for disguise in DISGUISES if data.draw(st.booleans())]
    assert disguised(spec, rows, tmp_path / pick(list(FORMATS)), disguises, pick) in (None, meaning(spec, rows))


@pytest.mark.parametrize(("kind", "spec", "rows"), TABLES)
@pytest.mark.parametrize(("cell", "fault"), [("=1+1", "is a formula"), ("#REF!", "shows the error #REF!")])
def test_a_failed_formula_is_refused_in_any_column(kind, spec, rows, cell, fault, tmp_path):
    for column in range(len(Sheet.of(spec, rows).names)):
        sheet = Sheet.of(spec, rows[:5])
        sheet.body[-1][column % len(sheet.names)] = cell
        (path := tmp_path / "table.xlsx").write_bytes(FORMATS[path.name](sheet))
        assert fault in " ".join(read_table(read_grids(path, ReadOptions()), spec, ReadOptions()).obstacles)
