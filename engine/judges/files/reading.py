"""Telling which layout a file has, and reading it."""

from collections.abc import Sequence
from pathlib import Path

from engine.core.errors import InputError
from engine.core.raw import Raw
from engine.core.wording import listed, quoted
from engine.judges.files import headed, lists, matrices, preflib
from engine.judges.files.harvest import Harvest
from engine.judges.files.sheet import ITEM_WORDS, JUDGE_WORDS, Sheet, sheet_of
from engine.tables.files import TABLE_SUFFIXES, read_bytes, read_grids
from engine.tables.grid import Grid
from engine.tables.loading import QUESTION_KEYS, LoadedData, check_answers
from engine.tables.options import Question, ReadOptions
from engine.tables.text import decode

SUFFIXES = (*TABLE_SUFFIXES, *preflib.SUFFIXES)
LAYOUTS = {
    "long": "a row for each judge, rank and item",
    "lists_in_rows": "each row lists one judge's items, highest first",
    "lists_in_columns": "each column lists one judge's items, highest first",
    "rank_matrix": "judges down, items across, ranks in the cells",
    "rank_matrix_by_item": "items down, judges across, ranks in the cells",
    "pairs": "a row for each higher and lower item",
    "pair_matrix": "items by items, counting the column above the row",
    "preflib": "a PrefLib file of orders",
}
_MAX_REPEATS = 0.12
"""A few items listed twice are slips. More show that the cells are not lists."""


def load_panel(path: Path, options: ReadOptions) -> LoadedData:
    check_answers(options, (*QUESTION_KEYS, "cells", "layout"))
    harvest = Harvest(options)
    read_file(path, harvest)
    inputs: Raw = {"rankings": harvest.rankings} if harvest.rankings else {"comparisons": harvest.comparisons}
    items = [{"item": code, "name": name} for code, name in harvest.items.items()] if harvest.names else []
    notes = [f"{path.name}: {note}" for note in harvest.notes]
    return LoadedData(path.name, inputs, notes, harvest.lines, {"items": items})


def read_file(path: Path, harvest: Harvest) -> None:
    """Fill `harvest`, or raise InputError. Either way it holds the questions that came up."""
    layout = harvest.options.layout
    if layout and layout not in LAYOUTS:
        raise InputError(f"There is no layout {quoted(layout)}. Choose {listed(LAYOUTS, 'or', most=20)}.")
    is_preflib = layout == "preflib" or (not layout and path.suffix.lower() in preflib.SUFFIXES)
    content = read_bytes(path) if is_preflib else read_grids(path, harvest.options)
    try:
        if isinstance(content, bytes):
            harvest.layout = "preflib"
            text, questions = decode(content, harvest.options)
            for question in questions:
                harvest.ask(question)
            preflib.read_preflib(text, harvest)
        else:
            _read_grid(_choose_sheet(content, harvest), harvest, path.stem)
        if not (harvest.comparisons or any(each["order"] for each in harvest.rankings)):
            raise InputError("No judge has ranked anything in it.")
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _choose_sheet(grids: Sequence[Grid], harvest: Harvest) -> Grid:
    if len(grids) == 1:
        return grids[0]
    likely = [grid.name for grid in grids if headed.headed_layout(grid, harvest.options)]
    sheets = {grid.name: f"the sheet {quoted(grid.name)}" for grid in grids}
    question = Question("sheet", "The workbook has several sheets.", sheets, likely[0] if len(likely) == 1 else None)
    return grids[list(sheets).index(harvest.ask(question))]


def _read_grid(grid: Grid, harvest: Harvest, file_stem: str) -> None:
    options = harvest.options
    for question in grid.questions:
        harvest.ask(question)
    harvest.layout = options.layout or headed.headed_layout(grid, options) or ("long" if options.columns else "")
    if harvest.layout == "long":
        headed.read_long(grid, harvest, file_stem)
    elif harvest.layout == "pairs":
        headed.read_pairs(grid, harvest)
    elif options.columns:
        raise InputError(f"Columns can be named only in the layouts long and pairs, not in {harvest.layout}.")
    else:
        sheet, notes = sheet_of(grid)
        harvest.notes += notes
        harvest.layout = harvest.layout or _settle_layout(sheet, harvest)
        read = {"lists": lists.read_lists, "rank": matrices.read_ranks, "pair": matrices.read_pair_matrix}
        is_turned = harvest.layout in ("lists_in_columns", "rank_matrix_by_item")
        read[harvest.layout.partition("_")[0]](sheet.turned if is_turned else sheet, harvest)


def _settle_layout(sheet: Sheet, harvest: Harvest) -> str:
    """The one layout that fits. If there is not just one, the user must say."""
    if lists.has_written_orders(sheet):
        return "lists_in_rows"
    if matrices.is_pair_matrix(sheet):
        return "pair_matrix"
    repeats, are_ranks = {"lists_in_rows": lists.repeats_in_lists(sheet)}, matrices.could_be_ranks(sheet)
    if sheet.corner not in JUDGE_WORDS or (repeats["lists_in_rows"] is None and not are_ranks):
        repeats["lists_in_columns"] = lists.repeats_in_lists(sheet.turned)
    fewest = min([_MAX_REPEATS, *(share for share in repeats.values() if share is not None)])
    fitting = [layout for layout, share in repeats.items() if share == fewest]
    if sheet.corner not in ITEM_WORDS and are_ranks:
        fitting.append("rank_matrix")
    if sheet.corner not in JUDGE_WORDS and matrices.could_be_ranks(sheet.turned):
        fitting.append("rank_matrix_by_item")
    if len(fitting) == 1:
        return fitting[0]
    text = "The table can be read in more than one way." if fitting else "The table's layout is not clear."
    return harvest.ask(Question("layout", text, {layout: LAYOUTS[layout] for layout in fitting or list(LAYOUTS)[1:5]}))
