"""A record to start from."""

from engine.core.analysis import Preset

_COLUMNS = ("time", "x_strength", "x_losses", "y_strength", "y_losses")
_RECORD = (
    (1, 5000, 119, 3200, 97),
    (2, 4881, 103, 3103, 107),
    (3, 4778, 121, 2996, 87),
    (4, 4657, 128, 2909, 82),
    (5, 4529, 170, 2827, 98),
    (6, 4359, 109, 2729, 87),
    (7, 4250, 108, 2642, 109),
    (8, 5642, 102, 2533, 118),
    (9, 5540, 85, 2415, 98),
    (10, 5455, 92, 2317, 106),
    (11, 5363, 93, 2211, 93),
    (12, 5270, 76, 2118, 91),
    (13, 5194, 97, 2027, 94),
    (14, 5097, 107, 3133, 86),
    (15, 4990, 81, 3047, 118),
    (16, 4909, 110, 2929, 97),
    (17, 4799, 127, 2832, 90),
    (18, 4672, 136, 2742, 99),
    (19, 4536, 84, 2643, 74),
    (20, 4452, 116, 2569, 113),
    (21, 4336, 88, 2456, 71),
)
PRESETS = (
    Preset(
        "Three-week battle",
        {"x_name": "Blue", "y_name": "Red", "rows": [dict(zip(_COLUMNS, row, strict=True)) for row in _RECORD]},
        "Invented: the square law with kill rates of 0.02 and 0.04, random scatter, and one reinforcement a side.",
    ),
)
