"""From grids to the rows of an input table. `read_table` lists the steps."""

from collections.abc import Mapping, Sequence, Set

from engine.core.inputs import FieldSpec
from engine.core.raw import Raw
from engine.core.wording import listed, quoted
from engine.tables.columns import read_rows
from engine.tables.draft import AboutTable, Draft, needed_fields
from engine.tables.flags import AboutFlag
from engine.tables.framing import draft_of, frame_table, header_in
from engine.tables.grid import Grid, is_blank
from engine.tables.headers import match_headers
from engine.tables.leftovers import ask_about_leftovers, use_leftovers
from engine.tables.options import MEANS, UNIT, ChoiceError, Question, ReadOptions
from engine.tables.reading import Reading, SourceTable, reading_of
from engine.tables.row_choice import choose_rows, leave_out_by_meaning
from engine.tables.running_totals import difference_headed_totals
from engine.tables.sections import leave_out_headings
from engine.tables.totals import leave_out_totals
from engine.tables.unit_sources import ask_about_units_in_titles, find_unit_columns

NO_ROWS = "The table has a header but no rows."


def read_table(grids: Sequence[Grid], table: FieldSpec, options: ReadOptions, inputs: Raw | None = None) -> Reading:
    """Read the table in one of `grids`. `inputs` are the others of its scenario, which may bear on a unit."""
    own = table.about if isinstance(table.about, AboutTable) else AboutTable("")
    grid, questions = _choose_sheet(grids, table.children, options)
    draft = frame_table(grid, table.children, options)
    draft.questions, draft.inputs = {question.key: question for question in questions}, inputs or {}
    _check_fields_named(draft)

    _match_columns(draft, is_final=False)
    leave_out_totals(draft, by_label_alone=own.may_be_unfinished)
    leave_out_headings(draft, only_in_other_columns=own.may_be_unfinished, parent_field=table.parent_field)
    rivals = _match_columns(draft, is_final=True)  # The headings may have made another column.
    source = SourceTable.of(draft)
    choose_rows(draft)

    own.arrange(draft)
    use_leftovers(draft)
    find_unit_columns(draft)
    leave_out_by_meaning(draft)
    _ask_about_merged_rows(draft)
    ask_about_units_in_titles(draft)
    draft.obstacles += _unmatched(draft, {name: each for name, each in rivals.items() if name not in draft.roles})
    ask_about_leftovers(draft)

    columns = dict(draft.roles)
    read_rows(draft)
    if draft.rows:
        own.finish(draft)
    difference_headed_totals(draft)
    if not draft.lines:
        draft.obstacles.insert(0, NO_ROWS)
    if draft.leftover:
        draft.notes.insert(0, f"Columns not used: {listed(map(draft.name, draft.leftover))}.")
    return reading_of(draft, source, columns)


def read_cells(grid: Grid, fields: Sequence[FieldSpec], options: ReadOptions) -> Reading:
    """Read pasted cells that have no header, with one column for each of `fields` in turn.

    An empty row inside the block stays, so that every cell lands on the row it was meant for.
    """
    filled = [index for index, row in enumerate(grid.rows) if not is_blank(row)]
    draft = draft_of(grid, {spec.name: spec for spec in fields}, options, grid.rows[: filled[-1] + 1 if filled else 0])
    draft.roles = {spec.name: column for column, spec in enumerate(fields[: len(draft.columns)])}
    if len(draft.columns) > len(fields):
        draft.obstacles.append("The cells are wider than the table.")
    read_rows(draft)
    return reading_of(draft, SourceTable.of(draft), draft.roles)


def question_keys(table: FieldSpec) -> list[str]:
    """The keys of the questions that are asked of this table alone."""
    flags = [name for name, spec in table.children.items() if isinstance(spec.about, AboutFlag)]
    return [*flags, *(table.about.questions if isinstance(table.about, AboutTable) else ())]


def _choose_sheet(
    grids: Sequence[Grid], fields: Mapping[str, FieldSpec], options: ReadOptions
) -> tuple[Grid, list[Question]]:
    """The sheet whose header fits best, unless another fits as well: then the user must say."""
    if len(grids) == 1:
        return grids[0], []
    headers = [header_in(grid, fields, options) for grid in grids]
    fits = [(*_completeness(header.titles, fields), header.fit) for header in headers]
    best = [grid.name for grid, fit in zip(grids, fits, strict=True) if fit == max(fits)]
    sheets = {grid.name: f"the sheet {quoted(grid.name)}" for grid in grids}
    question = Question("sheet", "The workbook has several sheets.", sheets, best[0] if len(best) == 1 else None)
    return grids[list(sheets).index(question.answer(options) or best[0])], [question]


def _completeness(titles: Sequence[str], fields: Mapping[str, FieldSpec]) -> tuple[bool, bool]:
    """Whether a sheet has every column that is needed, and whether it has them with none standing in for another."""
    matched = match_headers(titles, fields, {}).columns
    is_complete = not _missing(fields, set(matched))
    return is_complete, is_complete and all(name in matched for name, spec in fields.items() if spec.about.or_else)


def _missing(fields: Mapping[str, FieldSpec], found: Set[str]) -> list[str]:
    """The fields that need a column and have none, each with those that could stand in for it."""
    return [
        listed((f"{fields[name].about.label} ({name})" for name in names), "or")
        for names in needed_fields(fields)
        if found.isdisjoint(names)
    ]


def _check_fields_named(draft: Draft) -> None:
    options, known = draft.options, f"The fields are {listed(draft.fields, most=30)}."
    if unknown := [name for name in options.columns if name not in draft.fields]:
        raise ChoiceError(f"There is no field {quoted(unknown[0])} to fill. {known}", column=unknown[0])
    for key in (key for key in options.answers if key.startswith((UNIT, MEANS))):
        if (name := key.split(":")[1]) not in draft.fields:
            raise ChoiceError(f"There is no field {quoted(name)} for {key}. {known}", answer=key)


def _match_columns(draft: Draft, *, is_final: bool) -> dict[str, list[int]]:
    """Give the columns their roles by the analyst's choices and by their headers. Returns the rivals for a field."""
    chosen: dict[str, int | None] = {}
    for name, header in draft.options.columns.items():
        chosen[name] = draft.find_column(header) if header else None
        if header and chosen[name] is None and is_final:
            known = listed(map(quoted, draft.headers), most=30)
            raise ChoiceError(f"There is no column {quoted(header)} for {name}. The columns are {known}.", column=name)
    matching = match_headers(draft.titles, draft.fields, chosen)
    draft.roles, draft.settled = matching.columns, {*chosen, *matching.rivals}
    return matching.rivals


def _unmatched(draft: Draft, rivals: Mapping[str, Sequence[int]]) -> list[str]:
    obstacles = [
        f"{draft.fields[name].about.label} ({name}) could be {listed(map(draft.name, columns), 'or')}. "
        "Say which column holds it."
        for name, columns in rivals.items()
    ]
    found = draft.roles.keys() | rivals.keys()
    missing = _missing(draft.fields, found)
    if missing or not found:
        known = listed(map(quoted, draft.headers), most=12)
        obstacles.append(f"No column was found for {listed(missing or draft.fields)}. Say which it is, among {known}.")
    return obstacles


def _ask_about_merged_rows(draft: Draft) -> None:
    """A row that has nothing of its own in the columns used may only continue the one above."""
    merged, used = draft.grid.merged_cells, set(draft.roles.values())
    if not merged:
        return
    filled = {row: own for row, line in enumerate(draft.lines) if (own := {c for c in used if (line, c) in merged})}
    if filled:
        lines = listed(f"{draft.lines[row]:,}" for row in filled)
        draft.notes.append(f"Merged cells gave their value to every row that they span: line {lines}.")
    repeats = [row for row, own in filled.items() if all(draft.columns[column][row] == "" for column in used - own)]
    if repeats:
        text = f"In the columns that are used, line {draft.lines[repeats[0]]:,} is wholly merged with the one above."
        options = {"once": "such rows are one entry", "each": "each such row is an entry of its own"}
        if draft.ask(Question("merged", text, options)) == "once":
            draft.leave_out(repeats, "as merged with the line above")
