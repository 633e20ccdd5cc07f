"""Lists of codes, highest first, one judge to a row. Codes that share a cell, as in `40=42`, are tied."""

import re

from engine.judges.files.orders import Order, read_order
from engine.judges.files.parsed import ParsedRankings
from engine.judges.files.sheet import JUDGE_WORDS, MAX_ROWS_SAMPLED, SheetMargins, TextSheet
from engine.tables.headers import simplified

_POSITION_WORDS = {"rank", "place", "position", "choice", "order"}
_POSITION = re.compile(r"(?:rank|place|position|choice|item|no)?(\d+)(?:st|nd|rd|th)?(?:place|choice)?")
_TOP_WORDS = ("first", "highest", "top", "best", "most")
_MAX_LONG_COLUMNS = 4
"""The layout `long` has a judge, a rank, an item and perhaps a name."""


def are_position_headers(cells: list[str]) -> bool:
    """Whether these are headers such as 1, 2, 3 or 1st, 2nd, 3rd."""
    if not cells:
        return False
    matches = [_POSITION.fullmatch(simplified(cell)) for cell in cells]
    numbers = [match[1] if match else "" for match in matches]
    return _count_from_one(numbers) or re.sub("choice|place", "", simplified(cells[0])) in _TOP_WORDS


def has_written_orders(sheet: TextSheet) -> bool:
    """Whether each judge's whole list is in one cell, as in quick entry."""
    headers = list(map(simplified, sheet.rows[0]))
    return sheet.corner in JUDGE_WORDS and headers[1:] in (["ranking"], ["order"], ["list"])


def read_lists(sheet: TextSheet, parsed: ParsedRankings) -> None:
    """Add a ranking for each row, with a note where the headers or the judges' names had to be guessed."""
    if has_written_orders(sheet):
        for index, (judge, text) in enumerate(sheet.rows[1:], start=1):
            parsed.add_ranking(judge, read_order(text), sheet.line(index))
        return
    top, left = _margins(sheet)
    if top and not left:
        parsed.notes.append(f"{sheet.where(0).capitalize()} was taken as headers, and not as a judge's list.")
    if left and not top:
        parsed.notes.append("The first cell of each list was taken as the judge's name.")
    for index, row in enumerate(sheet.rows[top:], start=top):
        parsed.add_ranking(row[0] if left else "", _order(row[left:]), sheet.line(index))


def repeats_in_lists(sheet: TextSheet) -> float | None:
    """The share of entries that repeat one in the same list. None if the rows cannot be lists of the same items."""
    if sheet.corner in JUDGE_WORDS and not are_position_headers(sheet.rows[0][1:]):
        return None
    top, left = _margins(sheet)
    lists = [_codes(row[left:]) for row in sheet.rows[top : top + MAX_ROWS_SAMPLED]]
    if all(len(codes) < 2 for codes in lists) or _is_first_unlike_the_rest(lists):
        return None
    if len(sheet.rows[0]) <= _MAX_LONG_COLUMNS and _is_last_column_unlike_the_rest(lists):
        return None
    return 1 - sum(len(set(codes)) for codes in lists) / sum(map(len, lists))


def _is_first_unlike_the_rest(lists: list[list[str]]) -> bool:
    """Whether the first list shares no code with the others, as a row of unknown headers would not."""
    first, *others = lists
    return bool(others) and set(first).isdisjoint(code for codes in others for code in codes)


def _is_last_column_unlike_the_rest(lists: list[list[str]]) -> bool:
    """Whether the lists end in codes that appear nowhere else, as in a long table with no header."""
    last_codes = {codes[-1] for codes in lists if codes}
    return len(last_codes) > 1 and last_codes.isdisjoint(code for codes in lists for code in codes[:-1])


def _order(cells: list[str]) -> Order:
    order = []
    for cell in cells:
        if "=" in cell:
            order.append([code.strip() for code in cell.split("=") if code.strip()])
        elif cell:
            order.append([cell])
    return [group for group in order if group]


def _codes(cells: list[str]) -> list[str]:
    return [code for group in _order(cells) for code in group]


def _count_from_one(cells: list[str]) -> bool:
    return all(cell == str(number) for number, cell in enumerate(cells, start=1))


def _margins(sheet: TextSheet) -> SheetMargins:
    """Both, if the corner says so. Otherwise a row of headers or a column of names, if the cells look like one."""
    first, *others = sheet.rows
    heads_positions = not sheet.corner or sheet.corner in _POSITION_WORDS
    if sheet.corner in JUDGE_WORDS or (heads_positions and are_position_headers(first[1:])):
        return SheetMargins(top=1, left=1)
    if others and are_position_headers(first) and set(first).isdisjoint(cell for row in others for cell in row):
        return SheetMargins(top=1, left=0)
    return SheetMargins(top=0, left=1 if _start_with_judges(sheet.rows) else 0)


def _start_with_judges(rows: list[list[str]]) -> bool:
    """Whether the first cells are names that no list holds, or numbers that would repeat a code in some list."""
    starts = [row[0] for row in rows]
    codes = {code for row in rows for code in _codes(row[1:])}
    are_distinct = len(starts) > 1 and len(set(starts)) == len(starts)
    are_names = are_distinct and codes.isdisjoint(starts) and not any("=" in start for start in starts)
    are_numbers = _count_from_one(starts) and any(row[0] in row[1:] for row in rows)
    return are_names or are_numbers
