"""Numbers and lists as they read in a sentence."""

import math
import re
from collections.abc import Iterable

MAX_QUOTE_LETTERS = 60
_CURRENCY_SIGNS = frozenset("$€£¥₩₹₴")
_LEAST_WRITTEN_OUT = 1e-9
"""Only a smaller number gets an exponent, since its zeros could no longer be counted."""
_LEAST_SHARE_NAMED = 1e-6
_LEAST_ESTIMATE_ROUNDED = 100_000
LEAST_PRICE_ROUNDED = 1_000_000
"""A sum that is known exactly keeps all its digits below this."""


def number(value: float, digits: int = 3) -> str:
    """`value` to `digits` significant digits, with its whole part never rounded away."""
    if not math.isfinite(value):
        return "beyond measure"
    if value == 0:
        return "0"
    if not _LEAST_WRITTEN_OUT <= abs(value) < 1e15:
        return f"{value:.{digits - 1}e}"
    return f"{value:,.{decimal_places(value, digits)}f}"


def trimmed(value: float, digits: int) -> str:
    """Like `number`, without the zeros at the end of its decimals."""
    figures, e, exponent = number(value, digits).partition("e")
    return (figures.rstrip("0").rstrip(".") if "." in figures else figures) + e + exponent


def amount(value: float) -> str:
    """A sum as people say it, to three digits when it is large: "115 million", "495,000"."""
    if not _LEAST_ESTIMATE_ROUNDED <= abs(value) < 1e15:
        return number(value)
    rounded = float(f"{value:.3g}")
    for size, word in ((1e12, "trillion"), (1e9, "billion"), (1e6, "million")):
        if abs(rounded) >= size:
            return f"{trimmed(rounded / size, 3)} {word}"
    return number(rounded)


def about(count: float) -> str:
    """An expected number of things: "about 43" or "about 2.9", but just "10" or "51,983"."""
    return "about " * is_rough(count) + trimmed(count, 2)


def is_rough(count: float) -> bool:
    """Whether rounding it to whole things, or to two digits, changes it enough to be worth a word."""
    return bool(abs(count) < 1000 and count % 1)


def decimal_places(value: float, digits: int) -> int:
    """How many decimals show `digits` significant digits of a finite, non-zero value."""
    rounded = float(f"{abs(value):.{digits - 1}e}")
    return max(0, digits - 1 - math.floor(math.log10(rounded)))


def exact(value: float) -> str:
    """A number as it was given, with no trailing zeros and no trace of binary rounding."""
    return str(value) if isinstance(value, int) else f"{value:.15g}"


def given(value: float) -> str:
    """An input quoted in a sentence: like `exact`, but grouped, and cut to six digits after the point."""
    if _LEAST_WRITTEN_OUT <= abs(value) < 1e-3:
        return trimmed(value, 6)
    return f"{value:,.6f}".rstrip("0").rstrip(".") if 1e-3 <= abs(value) < 1e15 else f"{value:.6g}"


def stated(fraction: float) -> str:
    """A share that the analyst gave, as a percentage."""
    return f"{given(100 * fraction)}%"


def percent(fraction: float, digits: int = 3) -> str:
    """A computed chance or share. It never reads as 100% unless it is."""
    if 0 < fraction < _LEAST_SHARE_NAMED:
        return f"under {stated(_LEAST_SHARE_NAMED)}"
    text = number(100 * fraction, digits)
    return f"over {100 - 10 ** (2 - digits):g}%" if text == "100" and fraction < 1 else f"{text}%"


def counted(count: float, singular: str, plural: str = "") -> str:
    """A count with its noun: "1 day", "1,200 items"."""
    usual_plural = re.sub(r"(?<=[^aeiou])y$", "ie", singular) + "s"
    return f"{given(count)} {singular if count == 1 else plural or usual_plural}"


def listed(words: Iterable[str], joint: str = "and", most: int = 6) -> str:
    """A list in prose, cut short after `most` entries: "a, b and c", "a, b and 40 more"."""
    shown = list(words)
    if len(shown) > most:
        shown = [*shown[: most - 1], f"{len(shown) - most + 1:,} more"]
    return "".join(shown) if len(shown) < 2 else f"{', '.join(shown[:-1])} {joint} {shown[-1]}"


def quoted(value: object) -> str:
    """Something that a user wrote, fit to stand in a message."""
    return f"‘{shortened(str(value), MAX_QUOTE_LETTERS)}’"


def printable(text: str) -> str:
    """On one line, and without the control characters that XML cannot hold."""
    return text if text.isprintable() else "".join(letter if letter.isprintable() else " " for letter in text)


def shortened(text: str, most: int) -> str:
    """Printable text of at most this many characters, ending in an ellipsis if it was cut."""
    return printable(text if len(text) <= most else text[: most - 1] + "…")


def brief(name: str, most: int = 28) -> str:
    """A name that the analyst gave, short enough for a headline. Its end is kept, which often tells it from others."""
    if len(name) <= most:
        return printable(name)
    end = most * 2 // 5
    return printable(f"{name[: most - end - 1]}…{name[-end:]}")


def in_unit(shown: str, unit: str) -> str:
    """A number with its unit, each where people write it: "12 days", "12%", "$12"."""
    if unit in _CURRENCY_SIGNS:
        return f"-{unit}{shown[1:]}" if shown.startswith("-") else f"{unit}{shown}"
    return f"{shown}{'' if unit.startswith('%') else ' '}{unit}".strip()


def with_unit(label: str, unit: str) -> str:
    """A label with its unit, if it has one: "Period, days"."""
    return f"{label}, {unit}" if unit else label
