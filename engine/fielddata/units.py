"""The unit of life or usage that a column's header names."""

import re

_SPELLINGS = {
    "hours": "hours?|hrs?|h",
    "days": "days?",
    "weeks": "weeks?",
    "months": "months?",
    "years": "years?",
    "minutes": "minutes?|mins",
    "km": "kms?|kilomet(?:er|re)s?",
    "miles": "miles?|mi|mileage",
    "rounds": "rounds?|rds",
    "cycles": "cycles?",
    "sorties": "sorties?",
    "landings": "landings?",
}
_MULTIPLE = re.compile(r"thousand|million|hundred|00|\bk\b")


def unit_in(header: str) -> str:
    """Empty unless the header names one unit, and no multiple of it."""
    text = header.casefold().replace("_", " ")
    found = [unit for unit, spellings in _SPELLINGS.items() if re.search(rf"\b(?:{spellings})\b", text)]
    return found[0] if len(found) == 1 and not _MULTIPLE.search(text) else ""
