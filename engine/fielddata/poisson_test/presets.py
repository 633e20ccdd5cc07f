"""Records to start from. Frazza's report prints no raw data, so these are made by a seeded simulation."""

import datetime
import math
import random
from collections.abc import Iterator
from itertools import accumulate

from engine.core.analysis import Preset
from engine.core.raw import Raw

_FIRST_DAY = datetime.date(2024, 1, 1)
_WEEKS, _TRUCKS_IN_A_UNIT = 52, 12
_MILES_TO_FAILURE, _MILES_TO_SERVICE = 700, 3000
_GARRISON_MILES, _EXERCISE_MILES = 12, 60
"""In a day."""
_EXERCISE_WEEKS = {"A Co": (9, 10, 24, 25, 40, 41), "B Co": (9, 10, 31, 32, 40, 41), "C Co": ()}
_MODULES = ("Starter",) * 2 + ("Alternator",) * 2 + ("Brakes",) * 4 + ("Fuel pump", "Radiator")
"""Each is listed as often as its share of the failures."""
_CHANCE_OF_BATTERY = 0.12
"""That a battery is changed at the same failure, which gives the log rows to merge."""
_HOURS_TO_FAILURE = 180
_SEED = 3


def _truck(serial: str, unit: str, draw: random.Random) -> Iterator[Raw]:
    """It fails at random with distance. Only `random()` is drawn on, which no version of Python changes."""
    odometer = 4000 + 20_000 * draw.random()
    for day in range(7 * _WEEKS):
        mean_miles = _EXERCISE_MILES if day // 7 in _EXERCISE_WEEKS[unit] else _GARRISON_MILES
        miles = mean_miles * 2 * draw.random()
        is_due = (odometer + miles) // _MILES_TO_SERVICE > odometer // _MILES_TO_SERVICE
        odometer += miles
        date = (_FIRST_DAY + datetime.timedelta(day)).isoformat()
        row = {"serial": serial, "date": date, "usage": round(odometer), "unit": unit}
        if is_due:
            yield {**row, "module": "Filters", "scheduled": True}
        if draw.random() < miles / _MILES_TO_FAILURE:
            yield {**row, "module": _MODULES[int(draw.random() * len(_MODULES))]}
            if draw.random() < _CHANCE_OF_BATTERY:
                yield {**row, "module": "Battery"}


def _log() -> list[Raw]:
    draw = random.Random(_SEED)
    rows: list[Raw] = []
    for unit in _EXERCISE_WEEKS:
        for number in range(_TRUCKS_IN_A_UNIT):
            rows.extend(_truck(f"{unit[0]}{number + 11}", unit, draw))
    return sorted(rows, key=lambda row: row["date"])


def _gaps() -> list[Raw]:
    draw = random.Random(_SEED)
    serials = [f"Generator {number}" for number in range(1, 6) for _ in range(16)]
    hours = [math.ceil(-_HOURS_TO_FAILURE * math.log1p(-draw.random())) for _ in serials]
    return [{"serial": serial, "gap": gap} for serial, gap in zip(serials, hours, strict=True)]


def _totals() -> list[Raw]:
    weekly = (40, 3, 5, 2, 4, 6, 3, 1, 4, 7, 2, 3, -2, 5, 4, 2, 6, 3, 4, 8, 2, 5, 3, 4, 1, 5, 3)
    rows = [
        {"date": (_FIRST_DAY + datetime.timedelta(weeks=week)).isoformat(), "cumulative": total}
        for week, total in enumerate(accumulate(weekly))
    ]
    del rows[18]  # The missing report.
    return rows


_FLEET = {"usage_unit": "miles", "platforms": _TRUCKS_IN_A_UNIT * len(_EXERCISE_WEEKS), "events": _log()}
_TRUCKS = (
    "An invented, synthetic log of 36 trucks that fail at random with distance. Two companies go on exercises, "
    "which bunches the failures by calendar but not by usage."
)
PRESETS = (
    Preset("Trucks, by week (synthetic)", {"basis": "calendar", **_FLEET}, _TRUCKS),
    Preset("Trucks, by distance (synthetic)", {"basis": "usage", **_FLEET}, _TRUCKS),
    Preset(
        "Running totals (invented)",
        {"basis": "counts", "counts": _totals()},
        "Invented weekly reports, with one total corrected downward and one report missing.",
    ),
    Preset(
        "Hours between failures (synthetic)",
        {"basis": "gaps", "usage_unit": "hours", "records_end": "failure", "gaps": _gaps()},
        "Invented, synthetic times for five generators that fail at random.",
    ),
)
