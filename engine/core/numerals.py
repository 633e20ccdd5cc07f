"""The one place where written numbers are read, whether typed, pasted or imported."""

import math
import re
from decimal import Decimal
from typing import Literal

from engine.core.wording import quoted

DecimalMark = Literal[".", ","]

_CURRENCY = r"(?:US\$|[$€£¥₩₹₴]|USD|EUR|GBP|CAD|AUD|CHF)"
_DRESSED = re.compile(
    rf"(?P<sign>[+-]?)\s*{_CURRENCY}?\s*(?P<late_sign>[+-]?)"
    r"(?P<digits>[0-9.,](?:[0-9.,' _]*[0-9.,])?)(?P<exponent>[eE][+-]?[0-9]{1,3})?"
    rf"\s*(?:%|{_CURRENCY})?"
)
_LOOKALIKES = str.maketrans("\u2212\u2013\u00a0\u202f\u2009\u2019０１２３４５６７８９．，％", "--   '0123456789.,%")
_DIGITS = {
    mark: re.compile(
        rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?:[{group}' _][0-9]{{3}})+|[1-9][0-9]?(?:{comma}[0-9]{{2}})+,[0-9]{{3}})"
        rf"(?:[{mark}][0-9]*)?"
    )
    for mark, group, comma in ((".", ",", ","), (",", ".", "(?!)"))
}
_FRACTION = re.compile(r"([0-9.]+)\s*/\s*([0-9.]+)")
_MAX_LETTERS = 60


def read_number(text: str, mark: DecimalMark) -> float | None:
    """The number in `text` if `mark` is its decimal mark, or None.

    Thousands separators, currency signs and a percent sign are passed over. Accountants' brackets negate.
    """
    if len(text) > _MAX_LETTERS:
        return None
    text = text.translate(_LOOKALIKES).strip()
    bracketed = text.startswith("(") and text.endswith(")")
    match = _DRESSED.fullmatch(text[1:-1] if bracketed else text)
    if not match or not _DIGITS[mark].fullmatch(match["digits"]):
        return None
    sign = match["sign"] + match["late_sign"] + ("-" if bracketed else "")
    digits = re.sub(rf"[^0-9{mark}]", "", match["digits"]).replace(mark, ".")
    try:
        value = float(sign + digits + (match["exponent"] or ""))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def read_typed(text: str) -> float:
    """A number typed by hand, read the same way in every locale. Raises ValueError with the reason.

    A point is always a decimal point. So is a comma, unless it could as well separate thousands.
    A fraction such as 1/150 is worked out.
    """
    if fraction := _FRACTION.fullmatch(text.strip()):
        top, bottom = (read_number(part, ".") for part in fraction.groups())
        if top is not None and bottom:
            return top / bottom
    by_point, by_comma = read_number(text, "."), read_number(text, ",")
    if by_point is not None and by_comma is not None and "," in text and by_point != by_comma:
        raise ValueError(f"is unclear as {quoted(text)}: write {by_point:g} or {by_comma:g}")
    value = by_comma if by_point is None else by_point
    if value is None:
        raise ValueError(f"must be a number, not {quoted(text)}")
    return value


def shifted(value: float, places: int) -> float:
    """`value` times ten to the `places`, in decimal, so that 7% is 0.07 and back with no stray digits."""
    return float(Decimal(repr(value)).scaleb(places))


def tidy(value: float) -> float:
    """A whole number as an int, which is how it should look in a saved study."""
    return int(value) if float(value).is_integer() and abs(value) < 1e15 else value


def significant(value: float) -> float:
    """A result that is to become an input: with enough digits to change nothing, and few enough to read."""
    return tidy(float(f"{value:.6g}"))
