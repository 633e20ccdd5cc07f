"""The currency, or the unit of weight or size, that a column's header states."""

import re
from dataclasses import dataclass

from engine.core.measures import MAX_UNIT_LETTERS, UNIT_SIZES, Measure
from engine.tables.headers import simplified

_SPELLINGS = {
    "kg": "kg kgs kilo kilos kilogram kilograms",
    "t": "t tonne tonnes metricton metrictons",
    "lb": "lb lbs pound pounds",
    "short tons": "st ston stons shortton shorttons",
    "long tons": "lton ltons longton longtons",
    "m²": "m2 sqm squaremetres squaremeters",
    "ft²": "ft2 sf sqft squarefeet",
    "m³": "m3 cbm cum cubicmetres cubicmeters",
    "ft³": "ft3 cft cuft cubicfeet",
    "measurement tons": "mton mtons measurementton measurementtons",
}
_UNIT_SPELT = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_CODES_OF_SIGN = {
    "$": {"USD", "CAD", "AUD", "NZD", "SGD"},
    "€": {"EUR"},
    "£": {"GBP"},
    "¥": {"JPY", "CNY"},
    "₩": {"KRW"},
    "₹": {"INR"},
    "₴": {"UAH"},
}
_CODES = {"CHF", "CZK", "DKK", "NOK", "PLN", "SEK"}.union(*_CODES_OF_SIGN.values())
_CURRENCY = re.compile("|".join([r"US\$", *sorted(_CODES), *map(re.escape, _CODES_OF_SIGN)]), re.IGNORECASE)
_MULTIPLES = (
    (re.compile(r"(?<![\d,])000s?\b|\bthousands?\b|\bk\b"), 1e3),
    (re.compile(r"\bmillions?\b|\b(m|mn|mil)\b"), 1e6),
    (re.compile(r"\bbillions?\b|\b(b|bn)\b"), 1e9),
)
_NO_UNIT = {"", "each", "ea", "unit", "peritem", "perunit"}


@dataclass(frozen=True)
class StatedUnit:
    name: str
    """As the program spells it if it is known, and empty if none is stated."""
    multiple: float = 1.0
    """As in "$000"."""

    def is_same(self, other: "StatedUnit") -> bool:
        """A sign such as $ may stand for any of its currencies."""
        one, another = self.name, other.name
        by_sign = one in _CODES_OF_SIGN.get(another, ()) or another in _CODES_OF_SIGN.get(one, ())
        return by_sign or one.casefold() == another.casefold()


def currency_in(text: str) -> str:
    """The first currency that the text names, or empty text."""
    found = _CURRENCY.search(text)
    return found[0].upper().replace("US$", "USD") if found else ""


def names_a_measure(text: str) -> bool:
    """Whether the text is no more than a currency, or a unit of weight or size."""
    return simplified(text) in _UNIT_SPELT or bool(re.fullmatch(rf"(?i)[km]?({_CURRENCY.pattern}) ?[km]?", text))


def stated_unit(text: str, measure: Measure) -> StatedUnit:
    """What the unit part of a header says, such as "lbs" or "$000"."""
    if measure == "currency":
        rest = _CURRENCY.sub(" ", text).casefold()
        multiple = next((size for pattern, size in _MULTIPLES if pattern.search(rest)), 1.0)
        return StatedUnit(currency_in(text), multiple)
    spelling = simplified(re.sub(r"(?i)\b(each|ea|per (item|unit))\b", "", text))
    if (unit := _UNIT_SPELT.get(spelling)) in UNIT_SIZES[measure]:
        return StatedUnit(str(unit))
    if scaled := re.fullmatch(r"(?:1?000s?|thousands?(?:of)?)(.*)", spelling):
        return StatedUnit(stated_unit(scaled[1], measure).name, 1e3)
    return StatedUnit("" if spelling in _NO_UNIT else text.strip()[:MAX_UNIT_LETTERS])
