"""The currency of a study, and its units of weight and size."""

from dataclasses import asdict, dataclass, replace
from typing import Literal, get_args

from engine.core.wording import LEAST_PRICE_ROUNDED, amount, given, in_unit, number

Measure = Literal["currency", "weight", "area", "volume"]
MEASURES: tuple[Measure, ...] = get_args(Measure)
MAX_UNIT_LETTERS = 20

UNIT_SIZES: dict[Measure, dict[str, float]] = {
    "currency": {},
    "weight": {"t": 1000.0, "kg": 1.0, "lb": 0.45359237, "short tons": 907.18474, "long tons": 1016.0469088},
    "area": {"m²": 1.0, "ft²": 0.3048**2},
    "volume": {"m³": 1.0, "ft³": 0.3048**3, "measurement tons": 40 * 0.3048**3},
}
"""The units that an import can convert between, each in kilograms, square metres or cubic metres."""


@dataclass(frozen=True)
class Measures:
    """Labels only: no arithmetic depends on them. Each is empty where it is not stated."""

    currency: str = ""
    weight: str = ""
    area: str = ""
    volume: str = ""

    @property
    def stated(self) -> dict[str, str]:
        return {measure: unit for measure, unit in asdict(self).items() if unit}

    def of(self, measure: Measure) -> str:
        return str(getattr(self, measure))

    def updated(self, other: "Measures") -> "Measures":
        """These measures, with every one that `other` states in its place."""
        return replace(self, **other.stated)

    def money(self, estimate: float) -> str:
        """An estimated sum with its currency: "115 million USD"."""
        return in_unit(amount(estimate), self.currency)

    def price(self, exact: float) -> str:
        """A known sum: in full below a million, and otherwise as "2.95 million USD"."""
        return in_unit(given(exact), self.currency) if abs(exact) < LEAST_PRICE_ROUNDED else self.money(exact)

    def budget(self, given_sum: float) -> str:
        """A sum that the analyst gave: in words if that loses no digit, and otherwise in full."""
        is_round = given_sum >= 1e6 and float(f"{given_sum:.3g}") == given_sum
        return self.money(given_sum) if is_round else in_unit(given(given_sum), self.currency)

    def rate(self, estimate: float) -> str:
        """A small estimated sum, such as a cost an hour: "12.4 USD"."""
        return in_unit(number(estimate), self.currency)


UNSTATED = Measures()
