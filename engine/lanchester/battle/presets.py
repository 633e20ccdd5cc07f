"""Battles to start from."""

from engine.core.analysis import Preset
from engine.core.raw import Raw


def _battle(x: Raw, y: Raw, duration: float, **settings: object) -> Raw:
    return {"x": {"name": "Blue", **x}, "y": {"name": "Red", **y}, "duration": duration, **settings}


def _steps(*rows: tuple[float, float]) -> list[Raw]:
    return [{"at": at, "value": value} for at, value in rows]


_IWO_JIMA_LANDINGS = _steps((0, 54_000), (1, 0), (2, 6000), (3, 0), (5, 13_000), (6, 0))

PRESETS = (
    Preset(
        "Square law",
        _battle({"strength": 1000, "kill_rate": 0.02}, {"strength": 600, "kill_rate": 0.04}, 60),
        "Aimed fire: numbers count for more than quality. The figures are invented.",
    ),
    Preset(
        "Linear law",
        _battle(
            {"strength": 1000, "kill_rate": 0.00002, "fire": "area", "breakpoint_share": 0.3},
            {"strength": 600, "kill_rate": 0.00004, "fire": "area", "breakpoint_share": 0.3},
            120,
        ),
        "Area fire: numbers and quality count alike. The figures are invented.",
    ),
    Preset(
        "Ambush",
        _battle(
            {"name": "Column", "strength": 200, "kill_rate": 0.02, "fire": "area", "breakpoint_share": 0.5},
            {"name": "Ambush party", "strength": 50, "kill_rate": 20, "breakpoint_share": 0.5},
            0.5,
        ),
        "The mixed law: the hidden side aims, and the column can only fire at the area. The figures are invented.",
    ),
    Preset(
        "Taylor's table I",
        _battle(
            {"name": "X", "strength": 200, "kill_rate": 2, "loss_rate": 1},
            {"name": "Y", "strength": 60, "kill_rate": 2, "loss_rate": 1, "reinforcement": 150},
            3.5,
            formal=True,
        ),
        "Taylor's example of his rule failing: it picks Y, which is wiped out before its reinforcements can tell.",
    ),
    Preset(
        "Iwo Jima landing",
        _battle(
            {"name": "US", "strength": 0, "kill_rate": 0.0106, "reinforcement": _IWO_JIMA_LANDINGS},
            {"name": "Japan", "strength": 21_500, "kill_rate": 0.0544},
            40,
            goal_side="x",
            goal_day=30,
            map_across="x_reinforcement",
        ),
        "The landings and rates of Engel's 1954 study, as others quote them.",
    ),
    Preset(
        "Relief column",
        _battle(
            {"strength": 400, "kill_rate": 0.05, "reinforcement": _steps((12, 200), (15, 0)), "breakpoint_share": 0.4},
            {"strength": 900, "kill_rate": 0.03, "breakpoint_share": 0.5},
            30,
            goal_side="x",
            goal="hold",
        ),
        "How late can 600 reinforcements come? The figures are invented.",
    ),
    Preset(
        "Small units, by chance",
        _battle({"strength": 12, "kill_rate": 0.1}, {"strength": 10, "kill_rate": 0.12}, 60, stochastic=True),
        "With so few on each side, the weaker often wins. The figures are invented.",
    ),
)
