"""Which column of a table holds which field."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import islice

from engine.core.inputs import FieldSpec
from engine.tables.units import Unit, opens_a_unit, parse_unit

_BRACKETED = re.compile(r"[(\[（]([^)\]）]*)[)\]）]")
_TRAILING_UNIT = re.compile(
    r"(?:,|\s/\s|\bin\b)(.+)$|[\s_/]*(%|[$€£]|(?<![a-z])(?:pct|percent|hours|hrs|days|weeks|months|years|usd|eur|gbp"
    r"|kg|lbs?|tonnes|(?:short |long )?tons|stons?|(?:m|ft)[23²³]|(?:sq|cu)[ _]?(?:ft|m)))\s*$",
    re.IGNORECASE,
)
_WORD_START = re.compile(r"(?<=[\s_])\S|/|(?<=[a-z])[A-Z]|(?<=[A-Z]{2})[A-Z](?=[a-z]{2})")
_NO_UNIT_AT_THE_END = re.compile(
    r"(?i)(hour|day|week|month|quarter|year|second|min|y|oh|mo|mi|k|round|cycle|landing|sortie|fit)\.?|[\d\W]+"
)
"""In "Start week" and "Qty OH", the last word is part of the name."""
_MAX_WORDS, _MAX_LETTERS = 12, 300
_RUNNING_TOTAL = re.compile(
    r"(?i)(?<![a-z])(cumul\w*|cum|accumulated|running[ _](total|sum)|(total[ _])?to[ _]date|ytd|so[ _]far)(?![a-z])"
)


@dataclass(frozen=True)
class Matching:
    columns: dict[str, int]
    """The column of each field that has one."""
    rivals: dict[str, list[int]]
    """The columns that fit a field equally well, where there are several."""


def simplified(text: str) -> str:
    """Text without case, accents, spaces or punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def words_in(header: str) -> list[str]:
    """A header's words in lower case, however they are run together: "machineID" gives "machine" and "id"."""
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).casefold())


def is_running_total(header: str) -> bool:
    """Whether a header says that each figure includes those before it."""
    return bool(_RUNNING_TOTAL.search(" ".join(words_in(header))))


def without_running_total(header: str) -> str:
    """The words of a header, less those which say that it is a running total."""
    return _RUNNING_TOTAL.sub("", " ".join(words_in(header))).strip()


@lru_cache(maxsize=4096)
def split_unit(header: str) -> tuple[str, str]:
    """A header's name and its unit: "MTTL (days)" and "MTTL, days" both give ("MTTL", "days")."""
    header = " ".join(header[:_MAX_LETTERS].split())
    if bracketed := list(dict.fromkeys(unit.strip() for unit in _BRACKETED.findall(header))):
        name, unit = _split_at_known_unit(" ".join(_BRACKETED.sub(" ", header).split()))
        whole = " ".join(dict.fromkeys(filter(None, [unit, *bracketed])))
        if name and parse_unit(whole):
            return name, whole
        return _BRACKETED.sub("", header), " ".join(bracketed) if name or parse_unit(whole) is None else whole
    name, unit = _split_at_known_unit(header)
    found = _TRAILING_UNIT.search(header)
    if found and (not unit or found.start() < len(name)):
        return header[: found.start()], found[found.lastindex or 0].strip()
    return name, unit


def _split_at_known_unit(header: str) -> tuple[str, str]:
    """At the longest ending that is a unit, as in "FailuresPer1000Hrs". A header may be a unit and no more."""
    for start in (0, *(found.start() for found in islice(_WORD_START.finditer(header), _MAX_WORDS))):
        ending = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[start:]).replace("_", " ")
        first_word = re.split(r"(?<=\w)\W", ending)[0]
        if _NO_UNIT_AT_THE_END.fullmatch(ending) or not opens_a_unit(first_word):
            continue
        if ((unit := parse_unit(ending)) and not unit.is_plain and _ends_in_its_unit(ending, unit)) or (
            start and first_word.casefold() == "per" and unit is None
        ):
            return header[:start].strip(" _,"), ending.removeprefix("in ")
    return header, ""


def _ends_in_its_unit(ending: str, unit: Unit) -> bool:
    """In "Days covered", the unit is not the ending."""
    shorter = ending.rpartition(" ")[0]
    return not shorter or parse_unit(shorter) != unit


def match_headers(headers: Sequence[str], fields: Mapping[str, FieldSpec], fixed: Mapping[str, int | None]) -> Matching:
    """Match each field to a column by its name, its label, or failing those a synonym.

    `fixed` holds the user's own choices, with None for a field that is to have no column.
    """
    columns = {name: column for name, column in fixed.items() if column is not None}
    rivals: dict[str, list[int]] = {}
    spellings = list(map(_spellings, headers))
    for closeness in range(4):
        for name, spec in fields.items():
            if name in fixed or name in columns or name in rivals:
                continue
            wanted = _names_of(spec)[closeness]
            found = [
                column
                for column, spelt in enumerate(spellings)
                if not wanted.isdisjoint(spelt) and column not in columns.values()
            ]
            if len(found) > 1:  # As "mtbf_hours" is, when it stands beside "mtbf".
                found = [column for column in found if headers[column] not in fields.keys() - {name}] or found
            if len(found) == 1 or (found and spec.about.any_column):
                columns[name] = found[0]
            elif found and (closeness < 3 or spec.required):
                rivals[name] = found
    for name, spec in fields.items():
        resorts = (simplified(header) for header in spec.about.last_resorts)
        found = [column for resort in resorts for column, spelt in enumerate(spellings) if resort in spelt]
        if found and not (name in fixed or name in columns or name in rivals):
            columns[name] = found[0]
    return Matching(columns, rivals)


@lru_cache(maxsize=4096)
def _spellings(header: str) -> tuple[str, str]:
    """With and without its unit. The search for a header row meets the same cells many times."""
    name, unit = split_unit(header)
    is_part_of_the_name = header.endswith(unit) and unit.casefold().startswith("per ") and parse_unit(unit) is None
    return simplified(header), simplified(header if is_part_of_the_name else name)


@cache
def _names_of(spec: FieldSpec) -> tuple[set[str], ...]:
    """What a field's column may be called, from the surest to the least sure."""
    own = {simplified(spec.name), simplified(spec.about.label), simplified(spec.caption)}
    synonyms = set(map(simplified, spec.about.synonyms))
    return own, synonyms, {f"{name}s" for name in own | synonyms}, set(map(simplified, spec.about.far_synonyms))
