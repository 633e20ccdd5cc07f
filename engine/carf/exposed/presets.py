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

PRESETS = (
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
