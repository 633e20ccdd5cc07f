"""Matrices of numbers: judges by items with ranks in the cells, or items by items with counts or shares."""

from typing import NamedTuple

from engine.core.errors import InputError
from engine.core.numerals import DecimalMark, read_number, shifted, tidy
from engine.core.wording import quoted
from engine.judges.fields import MAX_ITEMS
from engine.judges.files.lists import are_position_headers
from engine.judges.files.parsed import ParsedRankings
from engine.judges.files.sheet import ITEM_WORDS, JUDGE_WORDS, MAX_ROWS_SAMPLED, SheetMargins, TextSheet, number_in
from engine.tables.numbers import number_style
from engine.tables.options import Question

_MIN_SHARE_OF_RANKS = 0.9
"""Of a rank matrix's filled cells. A few may be slips, which the reader then names."""
_MAX_PERCENT_ERROR = 1
"""Two rounded percentages may add to 99 or 101."""
_SHARE_DECIMALS = 12
"""So that 1 − 0.82 is kept as 0.18, with no trace of binary rounding."""


class _PairCell(NamedTuple):
    """A filled cell of a pair matrix."""

    lower: str
    higher: str
    text: str
    row: int


_PairCounts = dict[tuple[str, str], float]
"""By the codes of the lower and the higher item."""


def could_be_ranks(sheet: TextSheet) -> bool:
    """Whether the header could name items, and nearly all the cells are numbers no greater than their count."""
    top, left = _rank_margins(sheet)
    codes = sheet.rows[0][left:]
    if top:
        has_repeats = len(set(codes)) < len(codes)
        are_ordinals = are_position_headers(codes) and not codes[0].isdigit()
        if has_repeats or are_ordinals:
            return False
    numbers = [number_in(cell) for row in sheet.rows[top : top + MAX_ROWS_SAMPLED] for cell in row[left:] if cell]
    ranks = [number for number in numbers if number is not None and 0 <= number <= len(codes)]
    return len(codes) > 1 and len(ranks) > _MIN_SHARE_OF_RANKS * len(numbers)


def read_ranks(sheet: TextSheet, parsed: ParsedRankings) -> None:
    """Add a ranking for each row. Rank 1 is the highest, equal ranks are ties, and a blank or 0 is an omission."""
    top, left = _rank_margins(sheet)
    first = sheet.rows[0][left:]
    codes = first if top else [str(index + 1) for index in range(len(first))]
    _declare_items(codes, parsed)
    if not top:
        parsed.notes.append(f"No header names the items, so they were numbered 1 to {len(codes)}.")
    has_zeros = False
    for index, row in enumerate(sheet.rows[top:], start=top):
        ranks = []
        for code, cell in zip(codes, row[left:], strict=True):
            if not cell:
                continue
            rank = number_in(cell)
            if rank is None:
                where = sheet.where(index)
                raise InputError(f"The rank of {quoted(code)} in {where} must be a number, not {quoted(cell)}.")
            if rank == 0:
                has_zeros = True
            else:
                ranks.append((rank, code))
        parsed.add_ranks(row[0] if left else "", ranks, sheet.line(index))
    if has_zeros:
        parsed.notes.append("A rank of 0 was taken to mean that the item was omitted.")


def _rank_margins(sheet: TextSheet) -> SheetMargins:
    """Both, if the corner is blank or a heading. Otherwise each, if its cells cannot be ranks."""
    if not sheet.corner or sheet.corner in JUDGE_WORDS | ITEM_WORDS:
        return SheetMargins(top=1, left=1)
    first, *others = sheet.rows
    left = 1 if all(row[0] and number_in(row[0]) is None for row in others) else 0
    numbers = [number_in(cell) for cell in first[left:] if cell]
    are_ranks = all(number is not None and number <= len(first) - left for number in numbers)
    return SheetMargins(top=0 if are_ranks else 1, left=left)


def is_pair_matrix(sheet: TextSheet) -> bool:
    """Whether the same items run across and down. Numbered judges and items look so too, but for the diagonal."""
    across, down = sheet.rows[0][1:], [row[0] for row in sheet.rows[1:]]
    if len(across) < 2 or sorted(across) != sorted(down) or sheet.corner in JUDGE_WORDS:
        return False
    diagonal = {row[across.index(row[0]) + 1] for row in sheet.rows[1:]}
    return len(diagonal) == 1 or not across[0].isdigit()


def read_pair_matrix(sheet: TextSheet, parsed: ParsedRankings) -> None:
    """Add a comparison for each cell: the count or share of judges who put its column's item above its row's."""
    codes = sheet.rows[0][1:]
    _declare_items(codes, parsed)
    if sorted(codes) != sorted(row[0] for row in sheet.rows[1:]):
        raise InputError("A pair matrix must name the same items along its top and down its side.")
    cells = [
        _PairCell(row[0], higher, text, index)
        for index, row in enumerate(sheet.rows[1:], start=1)
        for higher, text in zip(codes, row[1:], strict=True)
        if text and higher != row[0]
    ]
    counts = _pair_counts(sheet, cells, parsed)
    if _are_percentages(cells, counts, parsed):
        counts = {pair: shifted(count, -2) for pair, count in counts.items()}
    are_shares = all(count <= 1 for count in counts.values()) and any(count % 1 for count in counts.values())
    if are_shares:  # Half a matrix will do.
        complements = {(higher, lower): round(1 - share, _SHARE_DECIMALS) for (lower, higher), share in counts.items()}
        counts = complements | counts
    parsed.comparisons = [
        {"higher": higher, "lower": lower, "count": tidy(count)} for (lower, higher), count in counts.items() if count
    ]
    parsed.notes.append("Each cell was read as the judges who put its column's item above its row's.")


def _pair_counts(sheet: TextSheet, cells: list[_PairCell], parsed: ParsedRankings) -> _PairCounts:
    mark = _decimal_mark([cell.text for cell in cells], parsed)
    counts = {}
    for cell in cells:
        count = read_number(cell.text, mark)
        if count is None or count < 0:
            raise InputError(f"{quoted(cell.text)} on {sheet.where(cell.row)} must be a count or a share.")
        counts[cell.lower, cell.higher] = count
    return counts


def _decimal_mark(texts: list[str], parsed: ParsedRankings) -> DecimalMark:
    """The one that the cells prove. If it matters and they do not, the user must say."""
    style = number_style(texts)
    if style.unclear is None or len(style.proofs) == 1:
        return next(iter(style.proofs), ".")
    marks = {"point": "a point marks the decimals", "comma": "a comma marks the decimals"}
    question = Question("decimal", f"{quoted(texts[style.unclear])} depends on the decimal mark.", marks)
    return "," if parsed.ask(question) == "comma" else "."


def _are_percentages(cells: list[_PairCell], counts: _PairCounts, parsed: ParsedRankings) -> bool:
    """Whether a cell has a percent sign, or every pair adds to 100 and the user says that they are."""
    if any("%" in cell.text for cell in cells):
        return True
    totals = [count + counts[higher, lower] for (lower, higher), count in counts.items() if (higher, lower) in counts]
    if not totals or any(abs(total - 100) > _MAX_PERCENT_ERROR for total in totals):
        return False
    meanings = {"counts": "they count judges", "percentages": "they are percentages"}
    return parsed.ask(Question("cells", "Every pair's cells add to 100.", meanings)) == "percentages"


def _declare_items(codes: list[str], parsed: ParsedRankings) -> None:
    if len(codes) > MAX_ITEMS:
        raise InputError(f"There are {len(codes):,} items, and the limit is {MAX_ITEMS}.")
    for code in codes:
        if not code:
            raise InputError("An item has no code in the header.")
        if code in parsed.names:
            raise InputError(f"The header names {quoted(code)} twice.")
        parsed.names[code] = ""
