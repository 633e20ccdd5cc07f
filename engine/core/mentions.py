"""Finding the rows that a warning, or the label of a bar, speaks of."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.core.wording import brief

_ROW_NUMBER = re.compile(r"\brow (\d+(?:,\d{3})*)")


class _Mention(NamedTuple):
    start: int
    end: int
    row: int


def rows_named(text: str, columns: Sequence[Sequence[object]]) -> list[int]:
    """The rows whose name the text is, or else those whose names it holds, in the order in which it has them.

    Each column holds a name or a code for every row. A name counts only as whole words, and not within a longer name.
    """
    names = [(row, name) for column in columns for row, name in enumerate(column) if isinstance(name, str) and name]
    if same := [row for row, name in names if _reads_as(text, name)]:
        return list(dict.fromkeys(same))
    mentions = [mention for row, name in names for mention in _mentions(text, name, row)]
    spans = {mention[:2] for mention in mentions}
    within_longer = {one for one in spans for other in spans - {one} if other[0] <= one[0] and one[1] <= other[1]}
    return list(dict.fromkeys(mention.row for mention in sorted(mentions) if mention[:2] not in within_longer))


def rows_numbered(text: str) -> list[int]:
    """The indices of the rows that it gives by number, as in "row 17"."""
    return [int(number.replace(",", "")) - 1 for number in _ROW_NUMBER.findall(text)]


def _reads_as(text: str, name: str) -> bool:
    """A label may have lost its middle or its end."""
    start, ellipsis, end = text.partition("…")
    return name == text or (bool(ellipsis) and name.startswith(start) and name.endswith(end))


def _mentions(text: str, name: str, row: int) -> Iterator[_Mention]:
    """A code of digits alone cannot be told from any other number in a sentence."""
    for written in () if name.isdigit() else {name, brief(name)}:
        if written in text:
            found = re.finditer(rf"(?<!\w){re.escape(written)}(?!\w)", text)
            yield from (_Mention(*each.span(), row) for each in found)
