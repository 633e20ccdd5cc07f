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
    words, is_tied = [], False
    for token in _TOKEN.finditer(text):
        code = token[0] if token["quoted"] is None else token["quoted"].replace('""', '"')
        if code and not token["tie"]:
            words.append(Word(code, token.start(), token.end(), is_tied))
        is_tied = bool(token["tie"])
    return words


def order_of(words: Iterable[Word]) -> Order:
    order: Order = []
    for word in words:
        if word.is_tied and order:
            order[-1].append(word.code)
        else:
            order.append([word.code])
    return order


def written_code(code: str) -> str:
    return code if re.fullmatch(_BARE, code) else '"' + code.replace('"', '""') + '"'


def written(order: Sequence[Sequence[str]]) -> str:
    return " ".join("=".join(map(written_code, group)) for group in order)


def without(order: Order, code: str) -> Order:
    return [rest for group in order if (rest := [each for each in group if each != code])]


def placed(order: Order, code: str, place: int, *, tied: bool = False) -> Order:
    """With `code` just above the group now at `place`, or tied with that group."""
    groups = [[each for each in group if each != code] for group in order]
    if tied and groups:
        groups[place].append(code)
    else:
        groups.insert(place, [code])
    return [group for group in groups if group]


def place_of(order: Order, code: str) -> int:
    return next(place for place, group in enumerate(order) if code in group)


def moved(order: Order, code: str, step: int) -> Order:
    """One place up (-1) or down (1). A tied item first steps out of its tie."""
    place = place_of(order, code)
    past = 0 if len(order[place]) > 1 else step
    return placed(order, code, max(0, place + past + (step > 0)))


def tie_toggled(order: Order, code: str) -> Order:
    """Tied with the item above or, if it already is, parted from it."""
    place = place_of(order, code)
    if order[place][0] != code:
        return placed(order, code, place + 1)
    return placed(order, code, place - 1, tied=True) if place else order
