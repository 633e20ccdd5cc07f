"""Records to start from. Singpurwalla and Talbott print no raw series, so these are made by a seeded simulation."""

import math
import random
from collections.abc import Callable
from statistics import NormalDist

from engine.core.analysis import Preset
from engine.core.raw import Raw

_MONTHS = 72
_USUAL_READINESS, _USUAL_HOURS = 74, 1400
_HOURS_MEMORY, _HOURS_SD, _HOURS_SEASON = 0.4, 110, 50
"""Flying hours above the usual keep this share of last month's, and add a random surge and a yearly wave."""
_WEAR, _WEAR_A_MONTH_LATER = 0.008, 0.005
"""The points of readiness that one extra hour costs."""
_NOISE_MEMORY, _NOISE_SD = 0.45, 1.1


def _record(seed: int, name_of: Callable[[int], str], effect_in: Callable[[int], float]) -> list[Raw]:
    """Hard flying wears readiness down for two months, and chance has a memory."""
    draw = random.Random(seed)
    rows = []
    noise = extra_hours = 0.0
    for month in range(1, _MONTHS + 1):
        shock = NormalDist().inv_cdf(draw.random())
        surge = NormalDist().inv_cdf(draw.random())
        last_hours = extra_hours
        extra_hours = _HOURS_MEMORY * last_hours + _HOURS_SD * surge + _HOURS_SEASON * math.sin(month * math.pi / 6)
        noise = _NOISE_MEMORY * noise + _NOISE_SD * shock
        readiness = _USUAL_READINESS + effect_in(month) - _WEAR * extra_hours - _WEAR_A_MONTH_LATER * last_hours + noise
        activity = _USUAL_HOURS + extra_hours
        rows.append({"period": name_of(month), "readiness": round(readiness, 1), "activity": round(activity)})
    return rows


def _year_and_month(month: int) -> str:
    years, months = divmod(month - 1, 12)
    return f"{2019 + years}-{months + 1:02}"


def _new_contract(month: int) -> float:
    return 4.0 if month >= 41 else 0.0


def _longer_intervals(month: int) -> float:
    quarters_begun = min(max((month - 25) // 3 + 1, 0), 6)
    reporting_error = 6.0 if 52 <= month <= 55 else 0.0
    return reporting_error - quarters_begun


PRESETS = (
    Preset(
        "A new parts contract (synthetic)",
        {
            "interventions": [{"name": "New contract", "from_period": "41", "form": "step"}],
            "series": _record(1, str, _new_contract),
            "activity_lags": 1,
        },
        "Invented, synthetic months of readiness and flying hours. The true effect is a rise of 4 points.",
    ),
    Preset(
        "Longer service intervals (synthetic)",
        {
            "interventions": [
                {
                    "name": "Longer intervals",
                    "from_period": "2021-01",
                    "to_period": "2022-06",
                    "form": "staircase",
                    "every": 3,
                },
                {"name": "Reporting error", "from_period": "2023-04", "to_period": "2023-07", "form": "pulse"},
            ],
            "series": _record(2, _year_and_month, _longer_intervals),
            "activity_lags": 1,
        },
        "Invented, synthetic months in the pattern of Singpurwalla and Talbott's study: a fall of 1 point a "
        "quarter, and four months reported 6 points too high.",
    ),
)
