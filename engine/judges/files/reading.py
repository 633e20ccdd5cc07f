"""Telling which layout a file has, and reading it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from engine.core.errors import InputError
from engine.core.raw import Raw
from engine.core.wording import listed, quoted
from engine.judges.files import contests, headed, lists, matrices, preflib
from engine.judges.files.parsed import ParsedRankings
from engine.judges.files.sheet import ITEM_WORDS, JUDGE_WORDS, TextSheet, sheet_of
from engine.judges.files.surveys import survey_sheet
from engine.tables.files import TABLE_SUFFIXES, read_bytes, read_grids
from engine.tables.formats.text import decode
from engine.tables.framing import chosen_header, cropped, frame_table
from engine.tables.grid import Grid
from engine.tables.header_rows import HeaderRows
from engine.tables.loading import LoadedData, UnsettledError
from engine.tables.options import KEEP, OMIT, ChoiceError, Question, ReadOptions
from engine.tables.reading import SourceTable
from engine.tables.row_choice import choose_rows

SUFFIXES = (*TABLE_SUFFIXES, *preflib.SUFFIXES)
LAYOUTS = {
    "long": "a row for each judge, rank and item",
    "lists_in_rows": "each row lists one judge's items, highest first",
    "lists_in_columns": "each column lists one judge's items, highest first",
    "rank_matrix": "judges down, items across, ranks in the cells",
    "rank_matrix_by_item": "items down, judges across, ranks in the cells",
    "pairs": "a row for each higher and lower item",
    "contests": "a row for each two items, with their wins or the winner",
    "pair_matrix": "items by items, counting the column above the row",
    "preflib": "a PrefLib file of orders",
}
_CONFUSABLE_LAYOUTS = ("lists_in_rows", "lists_in_columns", "rank_matrix", "rank_matrix_by_item")
"""These are offered when none fits. The others show themselves by their headers or the file's ending."""
_MAX_REPEATS = 0.12
"""A few items listed twice are slips. More show that the cells are not lists."""


def load_panel(path: Path, options: ReadOptions) -> LoadedData:
    """The inputs that a file holds, with nobody at hand to answer questions. Raises InputError."""
    options.check_keys(("cells", "layout", "question"))
    parsed = ParsedRankings(options)
    try:
        read_file(path, parsed)
    except InputError as error:
        raise UnsettledError(str(error), {"rankings": parsed.reading}) from None
    inputs: Raw = {"rankings": parsed.rankings} if parsed.rankings else {"comparisons": parsed.comparisons}
    items = [{"item": code, "name": name} for code, name in parsed.items.items()] if parsed.names else []
    notes = [f"{path.name}: {note}" for note in parsed.notes]
    return LoadedData(
        path.name, inputs, notes, parsed.lines, {"items": items}, readings=dict.fromkeys(inputs, parsed.reading)
    )


def read_file(path: Path, parsed: ParsedRankings) -> None:
    """Fill `parsed`, or raise InputError. Either way it holds the questions that came up."""
    layout = parsed.options.layout
    if layout and layout not in LAYOUTS:
        raise InputError(f"There is no layout {quoted(layout)}. Choose {listed(LAYOUTS, 'or', most=len(LAYOUTS))}.")
    is_preflib = layout == "preflib" or (not layout and path.suffix.lower() in preflib.SUFFIXES)
    content = read_bytes(path) if is_preflib else read_grids(path, parsed.options)
    try:
        if isinstance(content, bytes):
            parsed.layout = "preflib"
            text, questions = decode(content, parsed.options)
            for question in questions:
                parsed.ask(question)
            preflib.read_preflib(text, parsed)
        else:
            _read_grid(_choose_sheet(content, parsed), parsed, path.stem)
        if not (parsed.comparisons or any(row["order"] for row in parsed.rankings)):
            raise InputError("No judge has ranked anything in it.")
    except ChoiceError as error:
        raise ChoiceError(f"{path.name}: {error}", answer=error.answer, column=error.column) from None
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _choose_sheet(grids: Sequence[Grid], parsed: ParsedRankings) -> Grid:
    if len(grids) == 1:
        return grids[0]
    likely = [grid.name for grid in grids if headed.headed_layout(grid, parsed.options)]
    sheets = {grid.name: f"the sheet {quoted(grid.name)}" for grid in grids}
    question = Question("sheet", "The workbook has several sheets.", sheets, likely[0] if len(likely) == 1 else None)
    return grids[list(sheets).index(parsed.ask(question))]


def _read_grid(grid: Grid, parsed: ParsedRankings, file_stem: str) -> None:
    options = parsed.options
    parsed.source = SourceTable(grid)
    parsed.layout = options.layout or headed.headed_layout(grid, options) or ("long" if options.columns else "")
    if parsed.layout == "long":
        headed.read_long(grid, parsed, file_stem)
    elif parsed.layout == "pairs":
        headed.read_pairs(grid, parsed)
    elif options.columns:
        raise InputError(f"Columns can be named only in the layouts long and pairs, not in {parsed.layout}.")
    else:
        sheet, layout = survey_sheet(grid, parsed) or (_chosen_sheet(grid, parsed), "")
        parsed.layout = parsed.layout or layout or _settle_layout(sheet, parsed)
        _read_sheet(sheet, parsed)


def _chosen_sheet(grid: Grid, parsed: ParsedRankings) -> TextSheet:
    """The cells that the analyst wants. The first row is a header only if they have chosen one, or rows by it."""
    options, inside = parsed.options, cropped(grid, parsed.options)
    has_header = "header" in options.answers or options.under(KEEP) or options.under(OMIT)
    header = chosen_header(inside, {}, options) if has_header else HeaderRows(range(0), [], 0)
    draft = frame_table(grid, {}, options, header)
    parsed.source = SourceTable.of(draft) if has_header else SourceTable.of(frame_table(grid, {}, options))
    choose_rows(draft)
    kept = set(draft.lines)
    rows = [row if line in kept else [] for row, line in zip(inside.rows, inside.lines, strict=True)]
    if header.rows:
        rows[header.rows[-1]] = header.titles
    sheet, left_out = sheet_of(replace(inside, rows=rows))
    draft.leave_out([row for row, line in enumerate(draft.lines) if line in left_out], "")
    draft.left_out |= left_out
    parsed.take_in(draft, faults_in=range(len(draft.columns)))
    return sheet


def _read_sheet(sheet: TextSheet, parsed: ParsedRankings) -> None:
    match parsed.layout:
        case "lists_in_rows":
            lists.read_lists(sheet, parsed)
        case "lists_in_columns":
            lists.read_lists(sheet.transposed, parsed)
        case "rank_matrix":
            matrices.read_ranks(sheet, parsed)
        case "rank_matrix_by_item":
            matrices.read_ranks(sheet.transposed, parsed)
        case "contests":
            contests.read_contests(sheet, parsed)
        case "pair_matrix":
            matrices.read_pair_matrix(sheet, parsed)


def _settle_layout(sheet: TextSheet, parsed: ParsedRankings) -> str:
    """The one layout that fits. If there is not just one, the user must say."""
    fitting = _fitting_layouts(sheet)
    if len(fitting) == 1:
        return fitting[0]
    text = "The table can be read in more than one way." if fitting else "The table's layout is not clear."
    return parsed.ask(Question("layout", text, {layout: LAYOUTS[layout] for layout in fitting or _CONFUSABLE_LAYOUTS}))


def _fitting_layouts(sheet: TextSheet) -> list[str]:
    """Those that the cells allow. Of the two ways to read lists, the one with fewer repeats is preferred."""
    if lists.has_written_orders(sheet):
        return ["lists_in_rows"]
    if matrices.is_pair_matrix(sheet):
        return ["pair_matrix"]
    if contests.has_contests(sheet):
        return ["contests"]
    are_judges_down = sheet.corner in JUDGE_WORDS
    are_rows_ranks = matrices.could_be_ranks(sheet)
    repeats = {"lists_in_rows": lists.repeats_in_lists(sheet)}
    do_rows_fit = are_rows_ranks or repeats["lists_in_rows"] is not None
    if not (are_judges_down and do_rows_fit):
        repeats["lists_in_columns"] = lists.repeats_in_lists(sheet.transposed)
    fewest = min([_MAX_REPEATS, *(share for share in repeats.values() if share is not None)])
    fitting = [layout for layout, share in repeats.items() if share == fewest]
    if are_rows_ranks and sheet.corner not in ITEM_WORDS:
        fitting.append("rank_matrix")
    if not are_judges_down and matrices.could_be_ranks(sheet.transposed):
        fitting.append("rank_matrix_by_item")
    return fitting
