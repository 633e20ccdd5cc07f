"""Yes-or-no columns with words of their own, such as Failed and Suspended.

A word such as "Suspended" says what it means under any header. A 1 or a "yes" does not: under "Censored" it means
the reverse of what it means under "Failed".
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any

from engine.core.inputs import About, FieldSpec
from engine.core.wording import counted, listed, quoted
from engine.tables.headers import simplified, split_unit
from engine.tables.options import Question

TRUTH = {
    **dict.fromkeys(("true", "yes", "y", "t", "1", "x"), True),
    **dict.fromkeys(("false", "no", "n", "f", "0"), False),
}
_WHOLE = re.compile(r"(\d)[.,]0+")
_LEGEND = re.compile(r"(\w+)\s*=\s*(\w+)")


@dataclass(frozen=True, eq=False, kw_only=True)
class AboutFlag(About):
    """Words are given in lower case, with no spaces or punctuation. They serve for headers as well as for cells."""

    yes_means: str
    no_means: str
    yes_words: Collection[str]
    no_words: Collection[str]
    unclear_headers: Collection[str] = ()
    """Those under which 1 means yes in some programs and no in others."""

    def meaning(self, word: str) -> bool | None:
        return True if word in self.yes_words else False if word in self.no_words else None

    def phrase(self, value: bool) -> str:
        return self.yes_means if value else self.no_means

    def from_word(self, value: object) -> object:
        """A validator, without which pydantic would take the F of "failed" for "false"."""
        if not isinstance(value, str):
            return value
        word = simplified(value)
        if word == "t" and "f" in self.yes_words:
            raise ValueError(f"is unclear as {quoted(value)}, since F means {self.yes_means}: write yes or no")
        return value if (found := self.meaning(word)) is None else found


def read_flags(
    spec: FieldSpec, header: str, texts: Sequence[str], ask: Callable[[Question], str | None]
) -> tuple[list[Any], str]:
    """The column's values, and a note that says how each word was read. A word that is not known stays as it is."""
    about, tally, name = spec.about, Counter(texts), quoted(header or spec.about.label)
    assert isinstance(about, AboutFlag)
    words = {text: _word(text) for text in tally}
    values = {text: about.meaning(word) for text, word in words.items()}
    f_is_false = not {"t", "true"}.isdisjoint(words.values())
    plain = [t for t, word in words.items() if word in TRUTH and (values[t] is None or (word == "f" and f_is_false))]
    if plain:
        is_reversed = ask(_question(spec.name, about, header, name, plain[0])) == "reversed"
        values |= {text: TRUTH[words[text]] != is_reversed for text in plain}
    if "" in tally:
        said = {value for value in values.values() if value is not None}
        values[""] = not said.pop() if len(said) == 1 else spec.default  # Often only the exceptions are marked.
    readings = [
        f"{quoted(text) if text else 'a blank'} means {about.phrase(value)} ({counted(tally[text], 'row')})"
        for text, value in values.items()
        if value is not None
    ]
    cells = {text: text if value is None else value for text, value in values.items()}
    return [cells[text] for text in texts], f"In the column {name}, {listed(readings)}." if readings else ""


def _word(text: str) -> str:
    """A number keeps its sign and its point, since -1 is not 1."""
    if whole := _WHOLE.fullmatch(text):
        return whole[1]
    return text if any(map(str.isdigit, text)) else simplified(text)


def _question(key: str, about: AboutFlag, header: str, name: str, example: str) -> Question:
    value = TRUTH[_word(example)]
    options = {
        "plain": f"{quoted(example)} means {about.phrase(value)}",
        "reversed": f"{quoted(example)} means {about.phrase(not value)}",
    }
    sense = _sense_of(about, header)
    assumed = None if sense is None else "plain" if sense else "reversed"
    return Question(key, f"The column {name} can be read either way round.", options, assumed)


def _sense_of(about: AboutFlag, header: str) -> bool | None:
    """What a "yes" stands for under this header. None if only the user can say."""
    for code, word in _LEGEND.findall(header.casefold()):  # As in "Status (0 = failed)".
        if code in TRUTH and word not in TRUTH and (meaning := about.meaning(word)) is not None:
            return TRUTH[code] == meaning
    title = split_unit(header)[0]
    if (meaning := about.meaning(simplified(title))) is not None:
        return meaning
    parts = {part for part in re.findall(r"[a-z]+", title.casefold()) if len(part) > 1}
    senses = {about.meaning(part) for part in parts} - {None}
    if len(senses) > 1 or not parts.isdisjoint({"no", "not", "non", *about.unclear_headers}):
        return None
    return senses.pop() if senses else True
