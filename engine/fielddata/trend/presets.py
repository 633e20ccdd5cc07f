"""Records to start from. Singpurwalla and Talbott print no raw series, so these are made by a seeded simulation."""

import math
import random
from collections.abc import Callable
from statistics import NormalDist

from engine.core.analysis import Preset
from engine.core.raw import Raw

_MONTHS = 72


def _record(seed: int, name_of: Callable[[int], object], changed_by: Callable[[int], float]) -> list[Raw]:
    """Hard flying wears readiness down for two months, and chance has a memory."""
    draw = random.Random(seed)
    rows, noise, extra = [], 0.0, 0.0
    for month in range(1, _MONTHS + 1):
        shock, surge = (NormalDist().inv_cdf(draw.random()) for _ in range(2))
        last_extra, extra = extra, 0.4 * extra + 110 * surge + 50 * math.sin(month * math.pi / 6)
        noise = 0.45 * noise + 1.1 * shock
        readiness = 74 + changed_by(month) - 0.008 * extra - 0.005 * last_extra + noise
        rows.append({"period": name_of(month), "readiness": round(readiness, 1), "activity": round(1400 + extra)})
    return rows


def _month(number: int) -> str:
    return f"{2019 + (number - 1) // 12}-{(number - 1) % 12 + 1:02}"


PRESETS = (
    Preset(
        "A new parts contract (synthetic)",
        {
            "interventions": [{"name": "New contract", "from_period": "41", "form": "step"}],
            "series": _record(1, str, lambda month: 4.0 * (month >= 41)),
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
            "series": _record(2, _month, lambda m: -min(max((m - 25) // 3 + 1, 0), 6) + 6.0 * (52 <= m <= 55)),
            "activity_lags": 1,
        },
        "Invented, synthetic months in the pattern of Singpurwalla and Talbott's study: a fall of 1 point a "
        "quarter, and four months reported 6 points too high.",
    ),
)
