"""Lists of codes, highest first, one judge to a row. Codes that share a cell, as in `40=42`, are tied."""

import re

from engine.judges.files.harvest import Harvest
from engine.judges.files.sheet import JUDGE_WORDS, Sheet
from engine.judges.orders import Order, order_of, words_in
from engine.tables.headers import simplified

_PLACE_WORDS = {"rank", "place", "position", "choice", "order"}
_PLACE = re.compile(r"(?:rank|place|position|choice|item|no)?(\d+)(?:st|nd|rd|th)?(?:place|choice)?")
_ORDINALS = ("first", "highest", "top", "best", "most")
_JUDGES_SAMPLED = 200


def names_places(cells: list[str]) -> bool:
    """Whether these are headers such as 1, 2, 3 or 1st, 2nd, 3rd."""
    found = [_PLACE.fullmatch(simplified(cell)) for cell in cells]
    counts_up = [each and each[1] for each in found] == [str(place + 1) for place in range(len(cells))]
    return bool(cells) and (counts_up or simplified(cells[0]) in _ORDINALS)


def has_written_orders(sheet: Sheet) -> bool:
    """Whether each judge's whole list is in one cell, as in quick entry."""
    headers = list(map(simplified, sheet.rows[0]))
    return sheet.corner in JUDGE_WORDS and headers[1:] in (["ranking"], ["order"], ["list"])


def read_lists(sheet: Sheet, harvest: Harvest) -> None:
    if has_written_orders(sheet):
        for place, (judge, text) in enumerate(sheet.rows[1:], start=1):
            harvest.add_ranking(judge, order_of(words_in(text)), sheet.line(place))
        return
    top, left = _margins(sheet)
    if top and not left:
        harvest.notes.append(f"{sheet.where(0).capitalize()} was taken as headers, and not as a judge's list.")
    if left and not top:
        harvest.notes.append("The first cell of each list was taken as the judge's name.")
    for place, row in enumerate(sheet.rows[top:], start=top):
        harvest.add_ranking(row[0] if left else "", _order(row[left:]), sheet.line(place))


def repeats_in_lists(sheet: Sheet) -> float | None:
    """The share of entries that repeat one in the same list. None if the rows cannot be lists of the same items."""
    if sheet.corner in JUDGE_WORDS and not names_places(sheet.rows[0][1:]):
        return None
    top, left = _margins(sheet)
    lists = [[code for group in _order(row[left:]) for code in group] for row in sheet.rows[top:][:_JUDGES_SAMPLED]]
    entries = sum(map(len, lists))
    if not lists or max(map(len, lists)) < 2 or (lists[1:] and set(lists[0]).isdisjoint(set().union(*lists[1:]))):
        return None
    ends = {each[-1] for each in lists if each}
    if len(ends) > 1 and ends.isdisjoint(code for each in lists for code in each[:-1]) and len(sheet.rows[0]) <= 4:
        return None  # Columns that hold different sorts of thing, as in a long table with no header.
    return 1 - sum(len(set(each)) for each in lists) / entries


def _order(cells: list[str]) -> Order:
    groups = ([cell] if "=" not in cell else [code.strip() for code in cell.split("=")] for cell in cells if cell)
    return [codes for group in groups if (codes := [code for code in group if code])]


def _margins(sheet: Sheet) -> tuple[int, int]:
    """Whether there is a row of headers, and whether a column of judges' names: 1 or 0 for each."""
    rows, first = sheet.rows, sheet.rows[0]
    if sheet.corner in JUDGE_WORDS or (sheet.corner in {"", *_PLACE_WORDS} and names_places(first[1:])):
        return 1, 1
    below = {cell for row in rows[1:] for cell in row}
    top = int(names_places(first) and below.isdisjoint(first) and len(rows) > 1)
    starts = [row[0] for row in rows[top:]]
    rest = {code for row in rows[top:] for group in _order(row[1:]) for code in group}
    are_names = len(set(starts)) == len(starts) > 1 and rest.isdisjoint(starts) and "=" not in "".join(starts)
    numbered = starts == [str(place + 1) for place in range(len(starts))] and any(row[0] in row[1:] for row in rows)
    return top, int(not top and (are_names or numbered))
