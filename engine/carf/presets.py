"""Scenarios to start from: the papers' own, and invented ones where the papers give no figures."""

from engine.core.analysis import Preset
from engine.core.raw import Raw


def _exponential(mttl: float, from_day: float = 0) -> Raw:
    return {"from_day": from_day, "law": "exponential", "mttl": mttl}


def _rate(from_day: float = 0, **terms: float) -> Raw:
    return {"from_day": from_day, "law": "rate", **terms}


def _group(name: str, share: float, *phases: Raw) -> Raw:
    return {"name": name, "share": share, "phases": list(phases)}


def _force(*groups: Raw) -> Raw:
    return {"item": "tanks", "quantity": 58, "days": 30, "confidence": 0.9, "groups": list(groups)}


def _alike(*phases: Raw) -> Raw:
    return _force(_group("Whole force", 1, *phases))


_INVENTED_FORCE = "The 58 tanks are invented."

EXPOSED = (
    Preset("One MTTL", _alike(_exponential(100)), f"A row of Lindsay's table 1. {_INVENTED_FORCE}"),
    Preset(
        "Front and rear",
        _force(
            _group("Front", 0.25, _exponential(30)),
            _group("Support", 0.25, _exponential(100)),
            _group("Rear", 0.5, _exponential(200)),
        ),
        f"Lindsay's example for his equation 5. {_INVENTED_FORCE}",
    ),
    Preset(
        "Amphibious phase",
        _alike(_exponential(40), _exponential(80, from_day=15)),
        f"A costly landing, then a steadier fight: a row of Song's appendix D. {_INVENTED_FORCE}",
    ),
    Preset(
        "Reserve committed",
        _force(
            _group("On line", 0.7, _exponential(40), _exponential(60, from_day=10)),
            _group("Reserve", 0.3, _rate(rate=0), _exponential(60, from_day=10)),
        ),
        "Lindsay describes this scenario: a safe reserve joins on day 10. The figures are invented.",
    ),
    Preset(
        "Uncertain MTTL",
        _alike({**_exponential(100), "mttl_low": 60, "mttl_high": 150}),
        "An MTTL given as low, likely and high. The figures are invented.",
    ),
    Preset("Linear loss rate", _alike(_rate(slope=1 / 150)), f"Song's figure 5.1. {_INVENTED_FORCE}"),
    Preset(
        "Quadratic loss rate",
        _alike(_rate(slope=1 / 75, curvature=-1 / 2250)),
        f"Song's figure 5.2. {_INVENTED_FORCE}",
    ),
    Preset(
        "Rise-and-fall loss rate",
        _alike(_rate(slope=0.001), _rate(15, rate=0.015, slope=-0.001)),
        f"Song's figure 5.3. {_INVENTED_FORCE}",
    ),
)

ON_LINE = (
    Preset("Constant risk", {"quantity": 5, "days": 30, "phases": [_exponential(10)]}, "A row of Song's table 1."),
    Preset(
        "Rising risk",
        {"quantity": 25, "days": 30, "phases": [_rate(slope=0.04)]},
        "Song's linear example in section V.D, where the two clocks differ widely.",
    ),
    Preset(
        "Risk that peaks",
        {"quantity": 20, "days": 30, "phases": [_rate(slope=2 / 15, curvature=-1 / 225)]},
        "Song's quadratic example in section V.D.",
    ),
)

IMPLIED = (
    Preset("Tanks", {"carf_percent": 39.02, "days": 30}, "Lindsay's reference value for tanks."),
    Preset("One on line", {"carf_percent": 57.31, "days": 30, "quantity": 5}, "A row of Song's table 1."),
)

_COLUMNS = ("item", "quantity", "mttl", "law", "shape", "current_carf", "unit_cost")
_EQUIPMENT = (
    ("Tank", 58, 100, "exponential", None, 39.02, 4_300_000),
    ("Assault vehicle", 94, 75, "gamma", 2, 21, 2_500_000),
    ("Towed howitzer", 24, 120, "weibull", 1.5, 11, 910_000),
    ("Cargo truck", 310, 500, "exponential", None, 4.8, 142_000),
    ("Radio set", 420, 350, "exponential", None, 0.27, 18_500),
    ("Generator", 96, 800, "exponential", None, 0.035, 27_000),
)
EQUIPMENT = (
    Preset(
        "Landing force",
        {
            "days": 30,
            "items": [
                {name: cell for name, cell in zip(_COLUMNS, row, strict=True) if cell is not None} for row in _EQUIPMENT
            ],
        },
        "Invented figures. Two current CARFs hold the slips that Lindsay warns of.",
    ),
)

CROSS_CHECK = (
    Preset(
        "Published factors",
        {
            "days": 30,
            "items": [
                {"item": "Tank", "quantity": 58, "unit_cost": 4_300_000, "current_carf": 39.02, "mttl": 75}
                | {"mttl_low": 50, "mttl_high": 110, "battle_carf": 36},
                {"item": "Assault vehicle", "quantity": 94, "unit_cost": 2_500_000, "current_carf": 14, "mttl": 90}
                | {"judges_carf": 35, "judges_low": 24, "judges_high": 48},
                {"item": "Cargo truck", "quantity": 310, "unit_cost": 142_000, "current_carf": 4.8, "mttl": 500}
                | {"observed_losses": 9, "observed_in_use": 280, "observed_days": 21},
                {"item": "Generator", "quantity": 96, "unit_cost": 27_000, "current_carf": 0.035, "mttl": 800},
            ],
        },
        "Invented figures.",
    ),
)
