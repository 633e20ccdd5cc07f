"""The inputs of `sample-plan`, and scenarios to start from."""

from typing import Annotated, Self

from pydantic import model_validator

from engine.core.analysis import Preset
from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs
from engine.core.raw import Raw
from engine.core.wording import listed, quoted
from engine.fielddata.common import LARGEST


class Stratum(Inputs):
    name: Annotated[str, About("Stratum", synonyms=("group", "class", "category"))]
    size: Annotated[
        int,
        About(
            "Size",
            help="N: how many items the stratum holds.",
            at_least=1,
            at_most=10**9,
            synonyms=("n", "items", "population", "number", "count"),
        ),
    ]
    sd: Annotated[
        float,
        About(
            "Standard deviation",
            help="S: how much one item's value differs from the next, from past records or a pilot sample.",
            at_least=0,
            at_most=LARGEST,
            synonyms=("s", "std", "stdev", "std dev", "sigma"),
        ),
    ]


class Measurement(Inputs):
    stratum: Annotated[str, About("Stratum", synonyms=("name", "group", "class", "category"))]
    value: Annotated[float, About("Value", at_least=-LARGEST, at_most=LARGEST, synonyms=("amount", "cost", "y"))]


class SampleInputs(Inputs):
    expected_total: Annotated[
        float,
        About("Expected total", help="A rough figure for the sum over all items.", at_least=1e-6, at_most=1e18),
    ]
    relative_error: Annotated[
        float,
        About("Error allowed", help="Either way, as a share of the total.", at_least=1e-5, at_most=1, percent=True),
    ] = 0.05
    confidence: Annotated[
        float,
        About("Confidence", help="The chance of keeping within that.", at_least=0.5, at_most=0.999, percent=True),
    ] = 0.9
    periods: Annotated[
        int,
        About("Periods", help="The inspections are spread evenly over this many periods.", at_least=1, at_most=366),
    ] = 1
    strata: Annotated[
        list[Stratum], About("Strata", help="Groups of items that are alike.", rows=(1, 1000), row_name="row")
    ]
    measurements: Annotated[
        list[Measurement],
        About(
            "Results",
            help="Once the sample is in, give one row for each item inspected, to estimate the total.",
            rows=(0, 1_000_000),
            explain=True,
        ),
    ] = []  # noqa: RUF012 - pydantic copies a default.

    def places(self) -> list[int]:
        """The stratum of each measurement."""
        by_name = {_key(stratum.name): place for place, stratum in enumerate(self.strata)}
        return [by_name[_key(each.stratum)] for each in self.measurements]

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        room: dict[str, int] = {}
        for place, stratum in enumerate(self.strata):
            if _key(stratum.name) in room:
                raise FieldError(
                    ("strata", place, "name"), f"must differ from the others, not be {quoted(stratum.name)}"
                )
            room[_key(stratum.name)] = stratum.size
        for place, each in enumerate(self.measurements):
            path, key = ("measurements", place, "stratum"), _key(each.stratum)
            if key not in room:
                names = listed((quoted(stratum.name) for stratum in self.strata), "or")
                raise FieldError(path, f"must be {names}, not {quoted(each.stratum)}")
            room[key] -= 1
            if room[key] < 0:
                raise FieldError(path, f"{quoted(each.stratum)} has more results than it has items")
        return self


def _key(name: str) -> str:
    return name.strip().casefold()


def _strata(*rows: tuple[str, int, float]) -> list[Raw]:
    return [{"name": name, "size": size, "sd": sd} for name, size, sd in rows]


_FLEET = {
    "expected_total": 30_000,
    "relative_error": 0.1,
    "confidence": 0.9,
    "strata": _strata(("Tanks", 58, 70), ("Carriers", 120, 30), ("Trucks", 400, 12), ("Trailers", 250, 4)),
}
_HOURS_FOUND = {
    "Tanks": (95, 210, 160, 60, 245, 130, 185, 110, 275, 150, 90, 170, 140, 205, 120, 165, 80),
    "Carriers": (55, 80, 30, 95, 62, 41, 118, 70, 48, 85, 25, 66, 74, 52, 101),
    "Trucks": (22, 35, 18, 41, 27, 12, 30, 52, 25, 19, 33, 28, 8, 38, 24, 45, 16, 29, 31, 21),
    "Trailers": (6, 11, 4, 14, 8),
}
_BACKLOG = "The total is the fleet's backlog of repair work, in hours. All figures are invented."

PRESETS = (
    Preset("Repair backlog of a fleet", _FLEET, _BACKLOG),
    Preset(
        "With the sample in",
        {**_FLEET, "measurements": [{"stratum": s, "value": v} for s, values in _HOURS_FOUND.items() for v in values]},
        _BACKLOG,
    ),
    Preset(
        "Lieberman's five strata",
        {
            "expected_total": 7_000_000,
            "relative_error": 0.05,
            "confidence": 0.9,
            "periods": 3,
            "strata": _strata(("1", 20, 10_000), ("2", 50, 2000), ("3", 200, 3000), ("4", 250, 2500), ("5", 300, 1000)),
        },
        "The example of Lieberman, Olkin and Riddle (1982), section 3.3.",
    ),
)
