"""Which column of a table holds which field."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from engine.core.inputs import FieldSpec

_BRACKETED = re.compile(r"[(\[（]([^)\]）]*)[)\]）]")
_TRAILING_UNIT = re.compile(
    r"(?:,|\s/\s|\bin\b)(.+)$|[\s_/]*(%|[$€£]|(?<![a-z])(?:pct|percent|hours|hrs|days|weeks|months|years|usd|eur|gbp"
    r"|kg|lbs?|tonnes|(?:short |long )?tons|stons?|(?:m|ft)[23²³]|(?:sq|cu)[ _]?(?:ft|m)))\s*$",
    re.IGNORECASE,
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


def split_unit(header: str) -> tuple[str, str]:
    """A header's name and its unit: "MTTL (days)" and "MTTL, days" both give ("MTTL", "days")."""
    header = " ".join(header.split())
    if found := _BRACKETED.search(header) or _TRAILING_UNIT.search(header):
        name = header[: found.start()] + header[found.end() :]
        return name, found[found.lastindex or 0].strip()
    return header, ""


def match_headers(headers: Sequence[str], fields: Mapping[str, FieldSpec], fixed: Mapping[str, int | None]) -> Matching:
    """Match each field to a column by its name, its label, or failing those a synonym.

    `fixed` holds the user's own choices, with None for a field that is to have no column.
    """
    columns = {name: column for name, column in fixed.items() if column is not None}
    rivals: dict[str, list[int]] = {}
    spellings = list(map(_spellings, headers))
    for closeness in range(3):
        for name, spec in fields.items():
            if name in fixed or name in columns or name in rivals:
                continue
            wanted = _names_of(spec)[closeness]
            found = [
                column
                for column, spelt in enumerate(spellings)
                if not wanted.isdisjoint(spelt) and column not in columns.values()
            ]
            if len(found) == 1 or (found and spec.about.any_column):
                columns[name] = found[0]
            elif found:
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
    return simplified(header), simplified(split_unit(header)[0])


@cache
def _names_of(spec: FieldSpec) -> tuple[set[str], set[str], set[str]]:
    """What a field's column may be called, from the surest to the least sure."""
    own = {simplified(spec.name), simplified(spec.about.label), simplified(spec.caption)}
    synonyms = set(map(simplified, spec.about.synonyms))
    return own, synonyms, {f"{name}s" for name in own | synonyms}
