"""A row for each pair of items, with the wins of each or with the name of the winner."""

import re
from collections.abc import Sequence

from engine.core.errors import InputError
from engine.core.numerals import tidy
from engine.core.raw import Raw
from engine.core.wording import quoted
from engine.judges.files.parsed import ParsedRankings
from engine.judges.files.sheet import JUDGE_WORDS, MAX_ROWS_SAMPLED, TextSheet, number_in
from engine.tables.headers import simplified, words_in

_WINS = {"win", "wins", "won", "votes", "preferred", "prefer", "chose", "chosen", "count", "losses", "score", "n", "w"}
_TIES = {"tie", "ties", "tied", "draw", "draws", "equal", "neither"}
_SECOND = re.compile(r"\b(2|b|j|second|right|away|losses)\b")
_FIRST = re.compile(r"\b(1|a|i|first|left|home)\b")


def has_contests(sheet: TextSheet) -> bool:
    """Whether two columns name the items, and the header says that others count wins or name the winner."""
    return _columns(sheet) is not None


def read_contests(sheet: TextSheet, parsed: ParsedRankings) -> None:
    """Add the comparisons of each row. A tie counts half each way."""
    if (found := _columns(sheet)) is None:
        raise InputError("This layout needs two columns of items, and two of wins or one of winners, named so.")
    headers = sheet.rows[0]
    judge = next((column for column, header in enumerate(headers) if simplified(header) in JUDGE_WORDS - {"id"}), None)
    ties = next((column for column, header in enumerate(headers) if _TIES.intersection(words_in(header))), None)
    for index, row in enumerate(sheet.rows[1:], start=1):
        pair, where = [row[column] for column in found[:2]], sheet.where(index)
        wins = (
            [_count(row[column], where) for column in found[2:]]
            if len(found) == 4
            else _wins(row[found[2]], pair, where)
        )
        shared = 0 if ties is None or len(found) == 3 else _count(row[ties], where) / 2
        for (higher, lower), count in zip((pair, pair[::-1]), wins, strict=True):
            if count + shared:
                comparison: Raw = {"higher": higher, "lower": lower, "count": tidy(count + shared)}
                parsed.comparisons.append(
                    comparison | ({"judge": row[judge]} if judge is not None and row[judge] else {})
                )
                parsed.lines.setdefault("comparisons", []).append(sheet.line(index) or 0)
    first, second, *outcomes = (quoted(headers[column]) for column in found)
    if len(outcomes) == 2:
        parsed.notes.append(f"{outcomes[0]} was read as the wins of {first}, and {outcomes[1]} as those of {second}.")
    if ties is not None:
        parsed.notes.append(f"Each of {quoted(headers[ties])} counts as half a win for both items.")


def _columns(sheet: TextSheet) -> list[int] | None:
    """Those of the two items, and then those of their wins or that of the winner."""
    headers, body = sheet.rows[0], sheet.rows[1 : 1 + MAX_ROWS_SAMPLED]
    words = [words_in(header) for header in headers]
    is_numeric = [
        all(number_in(row[column]) is not None for row in body if row[column]) for column in range(len(headers))
    ]
    wins = [column for column, each in enumerate(words) if is_numeric[column] and _WINS.intersection(each)]
    winners = [
        column for column, each in enumerate(words) if {"winner", "preferred", "chosen", "choice"} >= set(each) > set()
    ]
    rest = [
        column
        for column, each in enumerate(words)
        if column not in (*wins, *winners) and simplified(headers[column]) not in JUDGE_WORDS and not _TIES & set(each)
    ]
    sided = [
        column for column in rest if _FIRST.search(" ".join(words[column])) or _SECOND.search(" ".join(words[column]))
    ]
    items = sided if len(sided) == 2 else [column for column in rest if not is_numeric[column]]
    if len(items) != 2 or not body or any(row[items[0]] == row[items[1]] for row in body):
        return None
    if len(wins) == 2:
        return [*_first_then_second(items, words), *_first_then_second(wins, words)]
    if len(winners) == 1 and 2 * sum(row[winners[0]] in (row[items[0]], row[items[1]]) for row in body) > len(body):
        return [*items, *winners]
    return None


def _first_then_second(columns: Sequence[int], words: Sequence[Sequence[str]]) -> list[int]:
    return sorted(columns, key=lambda column: bool(_SECOND.search(" ".join(words[column]))))


def _count(text: str, where: str) -> float:
    count = number_in(text) if text else 0
    if count is None or count < 0 or re.search(r"[.,]\d{3}$", text):
        raise InputError(f"{quoted(text)} on {where} must be a count of wins, with no thousands separator.")
    return count


def _wins(winner: str, pair: Sequence[str], where: str) -> list[float]:
    if winner in pair:
        return [float(winner == item) for item in pair]
    if winner.casefold() in _TIES:
        return [0.5, 0.5]
    raise InputError(
        f"The winner on {where} must be {quoted(pair[0])}, {quoted(pair[1])} or “tie”, not {quoted(winner)}."
    )
