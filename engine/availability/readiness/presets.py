"""Scenarios to start from: the thesis's own, and invented ones for what it leaves open."""

from collections.abc import Sequence
from itertools import product

from engine.core.analysis import Preset
from engine.core.raw import Raw

# The failure rates and the repair rates of the thesis's ten modules, by the table that gives them.
_TABLE_3_2 = ((0.005,) * 5 + (0.009, 0.011, 0.013, 0.015, 0.025), (5,) * 5 + (2.5,) * 5)
_TABLE_3_3 = ((0.05, 0.04, 0.03, 0.02, 0.01, 0.009, 0.008, 0.007, 0.006, 0.005), (5,) * 5 + (2.5,) * 5)
_TABLE_3_10 = ((0.045, *_TABLE_3_3[0][1:]), (7.5,) * 5 + (4.5,) * 5)


def _air_unit(rates: tuple[Sequence[float], Sequence[float]], spares: Sequence[int] = (0,) * 10, **each: float) -> Raw:
    """The thesis's 50 aircraft over 100 days. Every module also gets the fields in `each`."""
    modules = [
        {"name": f"M{number}", "failure_rate": failure, "repair_rate": repair, "spares": stock, **each}
        for number, (failure, repair, stock) in enumerate(zip(*rates, spares, strict=True), start=1)
    ]
    return {"platforms": 50, "days": 100, "required_up": 30, "modules": modules}


def _thesis(name: str, inputs: Raw, where: str) -> Preset:
    return Preset(name, inputs, f"Silveira's {where}. The 30 required are invented.")


_COLUMNS = ("name", "mtbf", "repair_days", "spares", "cost")
_HELICOPTER = (
    ("Engine", 90, 2.5, 1, 700_000),
    ("Gearbox", 150, 3, 0, 450_000),
    ("Radar", 40, 1, 1, 220_000),
    ("Hydraulic pump", 60, 0.75, 0, 35_000),
    ("Radio", 30, 0.5, 0, 20_000),
)
DETACHMENT = {
    "platforms": 12,
    "days": 30,
    "required_up": 10,
    "modules": [dict(zip(_COLUMNS, row, strict=True)) for row in _HELICOPTER],
}
_SYSTEMS = ("Engine", "Rotor", "Drive", "Hydraulic", "Fuel", "Electrical", "Avionics", "Sensor", "Gear", "Cabin")
_PARTS = ("pump", "valve", "seal kit", "actuator", "harness", "controller", "bearing", "filter", "mount", "panel")


def _invented_part(number: int, name: str) -> Raw:
    """Its figures are spread by remainders, so that they are the same on every machine."""
    life, repair, price = (number * step % 101 / 100 for step in (37, 53, 71))
    return {
        "name": name,
        "mtbf_hours": int(round(400 * 100**life, -1)),
        "quantity": (1, 1, 2, 1, 4, 1, 2)[number % 7],
        "variance_ratio": 2 if number % 9 == 0 else 1,
        "repair_days": round(0.3 * 8**repair, 1),
        "cost": int(round(800 * 100**price, -2)),
        "unit_weight": round(2 * 40 ** ((price + repair) / 2)),
    }


SQUADRON = {
    "platforms": 24,
    "days": 45,
    "required_up": 20,
    "crews": 3,
    "hours_per_day": 2,
    "phases": [{"from_day": 10, "factor": 2.5}, {"from_day": 20, "factor": 0.5}],
    "modules": [_invented_part(number, " ".join(words)) for number, words in enumerate(product(_SYSTEMS, _PARTS))],
}
CASE_A = _air_unit(_TABLE_3_3)
_SENT_AWAY = _air_unit(_TABLE_3_3, distant_share=0.2, distant_days=30)

PRESETS = (
    _thesis("Case A: no spares", CASE_A, "tables 3.3 and 3.4"),
    _thesis("Case B: 2 spares of each", _air_unit(_TABLE_3_3, (2,) * 10), "table 3.5"),
    _thesis("Case C: 10 spares of each", _air_unit(_TABLE_3_3, (10,) * 10), "table 3.6"),
    _thesis("Case D: 10 of the five worst", _air_unit(_TABLE_3_3, (10,) * 5 + (0,) * 5), "table 3.7"),
    _thesis("Case E: 5 spares of each", _air_unit(_TABLE_3_3, (5,) * 10), "table 3.8"),
    _thesis("Case F: a faster shop", _air_unit(_TABLE_3_10), "tables 3.10 and 3.11"),
    _thesis("Case G: faster, with 10 spares", _air_unit(_TABLE_3_10, (10,) * 10), "table 3.12"),
    _thesis("No cannibalization", {**_air_unit(_TABLE_3_2), "cannibalize": False}, "tables 3.2 and 4.1"),
    _thesis("Distant repair before the shop", {**_SENT_AWAY, "distant_repair": "before"}, "figure 4.3"),
    _thesis("Distant repair after the shop", {**_SENT_AWAY, "distant_repair": "after"}, "figure 4.4"),
    Preset(
        "Surge and combat losses",
        {
            **DETACHMENT,
            "required_up": 7,
            "phases": [{"from_day": 10, "factor": 2.5}, {"from_day": 17, "factor": 1}],
            "combat_carf_percent": 10,
            "method": "simulation",
        },
        "Helicopters with a week's surge, given by MTBF and repair time. The figures are invented.",
    ),
    Preset(
        "A squadron's parts list",
        {**SQUADRON, "method": "simulation"},
        "A hundred parts by the flying hour, some fitted several times, through a surge. The figures are invented.",
    ),
    Preset(
        "A landing, with a reserve",
        {
            **DETACHMENT,
            "required_up": 8,
            "combat_phases": [{"from_day": 0, "loss_rate": 0.06}, {"from_day": 4, "loss_rate": 0.008}],
            "arrivals": [
                {"day": 0, "platforms": 1, "in_reserve": True},
                {"day": 14, "platforms": 3, "in_reserve": True},
            ],
            "method": "simulation",
        },
        "Four costly days, one replacement at hand, and three more on day 14. The figures are invented.",
    ),
)
