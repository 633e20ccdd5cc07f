"""One judge's order, as tied groups from the top down: its written form, and the ways to rearrange it.

`41 40=42 13` puts 41 first, ties 40 with 42, and puts 13 last. A code with a space in it stands in quotes.
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

Order = list[list[str]]

_BARE = r'[^\s,;>="]+'
_TOKEN = re.compile(rf'(?P<tie>=)|"(?P<quoted>(?:[^"]|"")*)"?|{_BARE}')


class Word(NamedTuple):
    """One code in a written order."""

    code: str
    start: int
    end: int
    is_tied: bool
    """With the code before it."""


def words_in(text: str) -> list[Word]:
    """The codes in a written order, with where each stands in the text. A quote may be left open."""
    words = []
    follows_tie = False
    for token in _TOKEN.finditer(text):
        is_tie = token["tie"] is not None
        code = token[0] if token["quoted"] is None else token["quoted"].replace('""', '"')
        if code and not is_tie:
            words.append(Word(code, token.start(), token.end(), follows_tie))
        follows_tie = is_tie
    return words


def order_of(words: Iterable[Word]) -> Order:
    """The tied groups that the words form."""
    order: Order = []
    for word in words:
        if word.is_tied and order:
            order[-1].append(word.code)
        else:
            order.append([word.code])
    return order


def read_order(text: str) -> Order:
    """The tied groups of a written order."""
    return order_of(words_in(text))


def written_code(code: str) -> str:
    """The code, in quotes if it would not be read as one word without them."""
    return code if re.fullmatch(_BARE, code) else '"' + code.replace('"', '""') + '"'


def written(order: Sequence[Sequence[str]]) -> str:
    """The text that `read_order` turns back into this order."""
    return " ".join("=".join(map(written_code, group)) for group in order)


def without(order: Order, code: str) -> Order:
    """The order with `code` omitted."""
    return [group for group in _groups_without(order, code) if group]


def placed(order: Order, code: str, index: int, *, tied: bool = False) -> Order:
    """The order with `code` just above the group now at `index`, or tied with that group."""
    groups = _groups_without(order, code)
    if tied and groups:
        groups[index].append(code)
    else:
        groups.insert(index, [code])
    return [group for group in groups if group]


def moved(order: Order, code: str, step: int) -> Order:
    """The order with `code` one place up (-1) or down (1). A tied item first steps out of its tie."""
    index = _group_index(order, code)
    is_tied = len(order[index]) > 1
    group_to_pass = index if is_tied else index + step
    return placed(order, code, group_to_pass + 1 if step > 0 else max(group_to_pass, 0))


def tie_toggled(order: Order, code: str) -> Order:
    """The order with `code` tied with the item above or, if it already is, parted from it."""
    index = _group_index(order, code)
    if order[index][0] != code:
        return placed(order, code, index + 1)
    return placed(order, code, index - 1, tied=True) if index else order


def _groups_without(order: Order, code: str) -> Order:
    """A group that this empties stays, so that the others keep their indices."""
    return [[other for other in group if other != code] for group in order]


def _group_index(order: Order, code: str) -> int:
    return next(index for index, group in enumerate(order) if code in group)
