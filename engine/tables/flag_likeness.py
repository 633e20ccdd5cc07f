"""Whether a column under an unknown header holds a flag, such as a status or a type of work."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import Enum, auto

from engine.tables.flags import MAX_VALUES, NO_CAUSE, TRUTH, AboutFlag, header_fits, word_of
from engine.tables.headers import words_in

_MAX_LETTERED = 4
"""Among more single letters than this, F and S are there by chance."""
_FALSE_FRIENDS = frozenset({"am", "left"})
"""Beside these, PM is the afternoon and Right is a side."""


class Likeness(Enum):
    """How far a column's values show that it holds a flag."""

    NONE = auto()
    POSSIBLE = auto()
    SURE = auto()


def likeness(about: AboutFlag, header: str, tally: Counter[str]) -> Likeness:
    """For a column whose header is not one of the flag's own. One that would change no row counts as none."""
    texts = [text for text in tally if text]
    if header_fits(about.never, header):
        return Likeness.NONE
    if len(texts) > MAX_VALUES:
        return Likeness.POSSIBLE if _tells_of_exceptions(about, texts) else Likeness.NONE
    words = set(map(word_of, texts))
    if words <= TRUTH.keys() and words != {"f"}:
        return _likeness_of_codes(about, header) if len(tally) > 1 else Likeness.NONE
    meanings = {text: about.meaning_of_phrase(text) for text in texts}
    exceptions = [text for text, meaning in meanings.items() if meaning is (not about.usual)]
    has_usual, has_unknown = about.usual in meanings.values(), None in meanings.values()
    if words & _FALSE_FRIENDS and not has_usual:
        return Likeness.NONE
    is_spelt_out, is_cause = any(len(text) > 1 for text in exceptions), header_fits(about.causes, header)
    if (exceptions and has_usual and (not has_unknown or header_fits(about.hints, header))) or (
        is_cause and is_spelt_out
    ):
        return Likeness.SURE
    is_partly_blank = len(tally) > 1 and any(word_of(text) in (*NO_CAUSE, "0") for text in tally)
    names_the_usual = any(about.meaning(word) is about.usual for word in words.difference(about.vague) if len(word) > 1)
    is_numbered = len(texts) > _MAX_LETTERED and all(map(str.isdigit, texts))
    signs = (
        is_spelt_out,
        exceptions and (not has_unknown or (has_usual and len(texts) <= _MAX_LETTERED)),
        has_unknown and len(tally) > 1 and (names_the_usual or (header_fits(about.hints, header) and not is_numbered)),
        is_partly_blank and (is_cause or (about.is_often_coded and not has_unknown)),
        _tells_of_exceptions(about, texts),
    )
    return Likeness.POSSIBLE if any(signs) else Likeness.NONE


def _likeness_of_codes(about: AboutFlag, header: str) -> Likeness:
    """A column of 1 and 0 has only its header to go by."""
    words = [word for word in words_in(header) if word not in ("is", "flag", "indicator", "y", "n")]
    if about.meaning("".join(words)) is not None and len("".join(words)) > 1:
        return Likeness.SURE
    is_named = any(about.meaning(word) is not None for word in words if len(word) > 1 and word not in about.vague)
    return Likeness.POSSIBLE if is_named or about.is_often_coded or header_fits(about.hints, header) else Likeness.NONE


def _tells_of_exceptions(about: AboutFlag, texts: Sequence[str]) -> bool:
    """Whether free text, such as a remark, says in so many words that some rows are not of the usual sort."""
    strong = r"\b(" + "|".join(about.unmistakable) + r")\b"
    return bool(about.unmistakable and re.search(strong, "\n".join(texts), re.IGNORECASE))
