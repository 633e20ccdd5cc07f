"""The layouts whose headers name their columns: `long`, `pairs`, and the form that a judge sends back."""

from dataclasses import replace
from typing import Annotated

from engine.core.errors import InputError
from engine.core.inputs import About, Inputs, fields_of
from engine.core.wording import counted, quoted
from engine.judges.files.harvest import Harvest
from engine.judges.inputs import CodeField, Comparison, JudgeField, NameField
from engine.tables.framing import find_header
from engine.tables.grid import Grid, text_of
from engine.tables.headers import match_headers
from engine.tables.options import ReadOptions
from engine.tables.reader import Reading, read_table

NAME_PROMPT = "Your name"
"""On a form, the cell beside this one holds the judge's name."""


class _Placing(Inputs):
    judge: JudgeField = ""
    rank: Annotated[float, About("Rank", synonyms=("ranking", "place", "position", "order", "your rank"))]
    item: CodeField
    name: NameField = ""


FIELDS = {"long": fields_of(_Placing), "pairs": fields_of(Comparison)}


def headed_layout(grid: Grid, options: ReadOptions) -> str | None:
    """The layout whose necessary columns are all named, by the header or by the user."""
    for layout, fields in FIELDS.items():
        header = find_header(grid, fields, list(options.columns.values()))[0]
        matching = match_headers([] if header is None else [text_of(cell) for cell in grid.rows[header]], fields, {})
        named = {*matching.columns, *matching.rivals, *options.columns}
        if all(name in named for name, spec in fields.items() if spec.required):
            return layout
    return None


def read_pairs(grid: Grid, harvest: Harvest) -> None:
    reading = _read(grid, "pairs", harvest)
    harvest.comparisons, harvest.lines["comparisons"] = reading.rows, reading.lines


def read_long(grid: Grid, harvest: Harvest, file_stem: str) -> None:
    """A table with no judge column is one judge's form. A row with no rank is an omission."""
    signer, grid = _signed(grid)
    reading = _read(grid, "long", harvest)
    judge = signer or file_stem
    placings: dict[str, list[tuple[float, str]]] = {}
    first_lines: dict[str, int] = {}
    unsigned = 0
    for row, line in zip(reading.rows, reading.lines, strict=True):
        if "judge" in reading.columns and "judge" not in row:
            if not placings:
                raise InputError(f"Line {line:,} names no judge.")
            unsigned += 1
        judge = row.get("judge", judge)
        ranks = placings.setdefault(judge, [])
        first_lines.setdefault(judge, line)
        if "item" in row and ("name" in row or "rank" not in row):
            harvest.names[row["item"]] = row.get("name") or harvest.names.get(row["item"], "")
        if isinstance(rank := row.get("rank"), str):
            raise InputError(f"The rank on line {line:,} must be a number, not {quoted(rank)}.")
        if rank is not None:
            if "item" not in row:
                raise InputError(f"Line {line:,} has a rank but no item.")
            ranks.append((rank, row["item"]))
    if unsigned:
        harvest.notes.append(f"The judge was blank on {counted(unsigned, 'line')}, and taken from the line above.")
    for judge, ranks in placings.items():
        harvest.add_ranks(judge, ranks, first_lines[judge])


def _signed(grid: Grid) -> tuple[str, Grid]:
    """The name on a form, and the form from below that line: what stands above is our own instructions."""
    for place, row in enumerate(grid.rows[:10]):
        if row and text_of(row[0]) == NAME_PROMPT:
            name = " ".join(filter(None, map(text_of, row[1:])))
            return name, replace(grid, rows=grid.rows[place + 1 :], lines=grid.lines[place + 1 :])
    return "", grid


def _read(grid: Grid, layout: str, harvest: Harvest) -> Reading:
    reading = read_table([replace(grid, questions=())], FIELDS[layout], harvest.options)
    harvest.headers, harvest.columns = reading.headers, reading.columns
    if reading.obstacles:
        raise InputError("\n".join(reading.obstacles))
    for question in reading.open_questions:
        harvest.ask(question)
    harvest.questions += reading.questions
    harvest.notes += reading.notes
    return reading
