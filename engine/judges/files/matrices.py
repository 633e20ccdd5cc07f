"""Matrices of numbers: judges by items with ranks in the cells, or items by items with counts or shares."""

from engine.core.errors import InputError
from engine.core.numerals import DecimalMark, read_number, shifted, tidy
from engine.core.wording import quoted
from engine.judges.files.harvest import Harvest
from engine.judges.files.lists import names_places
from engine.judges.files.sheet import ITEM_WORDS, JUDGE_WORDS, Sheet, number_in
from engine.judges.inputs import MAX_ITEMS
from engine.tables.numbers import number_style
from engine.tables.options import Question

_ROWS_SAMPLED = 200


def _rank_margins(sheet: Sheet) -> tuple[int, int]:
    """Whether there is a row of item codes, and whether a column of judges' names: 1 or 0 for each."""
    rows = sheet.rows
    is_labelled = not sheet.corner or sheet.corner in JUDGE_WORDS | ITEM_WORDS
    left = int(is_labelled or all(row[0] and number_in(row[0]) is None for row in rows[1:]))
    first = [number_in(cell) for cell in rows[0][left:] if cell]
    are_ranks = all(number is not None and number <= len(rows[0]) - left for number in first)
    return int(is_labelled or not are_ranks), left


def could_be_ranks(sheet: Sheet) -> bool:
    top, left = _rank_margins(sheet)
    codes = sheet.rows[0][left:]
    if top and (len(set(codes)) < len(codes) or (names_places(codes) and not codes[0].isdigit())):
        return False
    numbers = [number_in(cell) for row in sheet.rows[top:][:_ROWS_SAMPLED] for cell in row[left:] if cell]
    fitting = sum(number is not None and 0 <= number <= len(codes) for number in numbers)
    return len(codes) > 1 and fitting > 0.9 * len(numbers)


def read_ranks(sheet: Sheet, harvest: Harvest) -> None:
    """Rank 1 is the highest, equal ranks are ties, and a blank or 0 is an omission."""
    top, left = _rank_margins(sheet)
    codes = sheet.rows[0][left:] if top else [str(place + 1) for place in range(len(sheet.rows[0]) - left)]
    _declare(codes, harvest)
    if not top:
        harvest.notes.append(f"No header names the items, so they were numbered 1 to {len(codes)}.")
    zeros = False
    for place, row in enumerate(sheet.rows[top:], start=top):
        ranks = []
        for code, cell in zip(codes, row[left:], strict=True):
            if cell and (rank := number_in(cell)):
                ranks.append((rank, code))
            elif cell and number_in(cell) is None:
                raise InputError(
                    f"The rank of {quoted(code)} in {sheet.where(place)} must be a number, not {quoted(cell)}."
                )
            elif cell:
                zeros = True
        harvest.add_ranks(row[0] if left else "", ranks, sheet.line(place))
    if zeros:
        harvest.notes.append("A rank of 0 was taken to mean that the item was omitted.")


def is_pair_matrix(sheet: Sheet) -> bool:
    """The same items across and down. Numbered judges and numbered items look so too, but for the diagonal."""
    across, down = sheet.rows[0][1:], [row[0] for row in sheet.rows[1:]]
    if len(across) < 2 or sorted(across) != sorted(down) or sheet.corner in JUDGE_WORDS:
        return False
    return len({row[across.index(row[0]) + 1] for row in sheet.rows[1:]}) == 1 or not across[0].isdigit()


def read_pair_matrix(sheet: Sheet, harvest: Harvest) -> None:
    """A cell is the count or share of judges who put its column's item above its row's."""
    codes = sheet.rows[0][1:]
    _declare(codes, harvest)
    if sorted(codes) != sorted(row[0] for row in sheet.rows[1:]):
        raise InputError("A pair matrix must name the same items along its top and down its side.")
    texts = {
        (row[0], higher): (cell, place)
        for place, row in enumerate(sheet.rows[1:], start=1)
        for higher, cell in zip(codes, row[1:], strict=True)
        if cell and higher != row[0]
    }
    cells = _numbers(sheet, texts, harvest)
    totals = [count + cells[pair[::-1]] for pair, count in cells.items() if pair[::-1] in cells]
    are_percentages = any("%" in cell for cell, _ in texts.values())
    if not are_percentages and totals and all(abs(total - 100) <= 1 for total in totals):
        meanings = {"counts": "they count judges", "percentages": "they are percentages"}
        are_percentages = harvest.ask(Question("cells", "Every pair's cells add to 100.", meanings)) == "percentages"
    if are_percentages:
        cells = {pair: shifted(count, -2) for pair, count in cells.items()}
    if all(count <= 1 for count in cells.values()) and any(count % 1 for count in cells.values()):
        cells = {pair[::-1]: round(1 - share, 12) for pair, share in cells.items()} | cells  # Half a matrix will do.
    harvest.comparisons = [
        {"higher": higher, "lower": lower, "count": tidy(count)} for (lower, higher), count in cells.items() if count
    ]
    harvest.notes.append("Each cell was read as the judges who put its column's item above its row's.")


def _numbers(
    sheet: Sheet, texts: dict[tuple[str, str], tuple[str, int]], harvest: Harvest
) -> dict[tuple[str, str], float]:
    written = [cell for cell, _ in texts.values()]
    style = number_style(written)
    mark: DecimalMark = next(iter(style.proofs), ".")
    if style.unclear is not None and len(style.proofs) != 1:
        marks = {"point": "a point marks the decimals", "comma": "a comma marks the decimals"}
        question = Question("decimal", f"{quoted(written[style.unclear])} depends on the decimal mark.", marks)
        mark = "," if harvest.ask(question) == "comma" else "."
    numbers = {}
    for pair, (cell, place) in texts.items():
        number = read_number(cell, mark)
        if number is None or number < 0:
            raise InputError(f"{quoted(cell)} on {sheet.where(place)} must be a count or a share.")
        numbers[pair] = number
    return numbers


def _declare(codes: list[str], harvest: Harvest) -> None:
    if len(codes) > MAX_ITEMS:
        raise InputError(f"There are {len(codes):,} items, and the limit is {MAX_ITEMS}.")
    for code in codes:
        if not code or code in harvest.names:
            raise InputError(
                f"The header names {quoted(code)} twice." if code else "An item has no code in the header."
            )
        harvest.names[code] = ""
