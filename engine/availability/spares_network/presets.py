"""Scenarios to start from."""

from collections.abc import Sequence

from engine.core.analysis import Preset
from engine.core.raw import Raw

_SITES: list[Raw] = [
    {"site": "Depot"},
    {"site": "Theatre hub", "parent": "Depot", "ship_days": 9},
    {"site": "Main base", "parent": "Theatre hub", "platforms": 12, "hours_per_day": 1.5, "ship_days": 2},
    {"site": "Forward base", "parent": "Theatre hub", "platforms": 6, "hours_per_day": 2, "ship_days": 4},
    {"site": "Ship", "parent": "Theatre hub", "platforms": 4, "hours_per_day": 2, "ship_days": 7},
]
_ASSEMBLY_FIELDS = ("part", "cost", "mtbf_hours", "quantity", "local_share", "local_days", "depot_days", "weight")
_ASSEMBLIES = (
    ("Engine", 1_150_000, 2600, 2, 0.3, 9, 70, 205),
    ("Main gearbox", 640_000, 3800, 1, 0.1, 10, 85, 520),
    ("Radar", 410_000, 520, 1, 0.55, 4, 38, 64),
    ("Infrared turret", 520_000, 900, 1, 0.35, 5, 52, 46),
    ("Mission computer", 185_000, 1100, 2, 0.6, 3, 30, 14),
    ("Flight computer", 142_000, 1700, 2, 0.5, 3, 32, 9),
    ("Auxiliary power unit", 230_000, 1500, 1, 0.4, 6, 48, 42),
    ("Rescue hoist", 165_000, 950, 1, 0.45, 5, 44, 50),
    ("Main rotor blade", 128_000, 5200, 4, 0.25, 7, 60, 98),
    ("Tail rotor blade", 54_000, 4400, 4, 0.2, 6, 45, 12),
    ("Tail gearbox", 96_000, 4100, 1, None, None, 62, 54),
    ("Swashplate", 118_000, 3600, 1, None, None, 58, 70),
    ("Blade damper", 9_800, 1400, 4, 0.15, 3, 28, 8),
    ("Primary servo", 61_000, 2900, 3, 0.1, 4, 42, 15),
    ("Hydraulic pump", 18_500, 1600, 3, 0.3, 3, 30, 7),
    ("Generator", 33_000, 1900, 2, 0.25, 4, 35, 18),
    ("Generator control", 14_200, 2700, 2, 0.5, 2, 24, 2),
    ("Fuel boost pump", 7_600, 2300, 2, None, None, 26, 3),
    ("Oil cooler fan", 21_000, 2100, 1, 0.2, 4, 33, 11),
    ("Landing gear strut", 47_000, 5600, 2, 0.35, 5, 50, 38),
    ("Wheel and brake", 5_400, 650, 2, 0.85, 2, 20, 24),
    ("Cockpit display", 58_000, 2200, 4, 0.2, 3, 36, 6),
    ("Inertial navigator", 104_000, 3100, 2, None, None, 40, 8),
    ("Radio", 39_000, 1300, 3, 0.45, 2, 25, 5),
    ("Radar altimeter", 16_800, 1800, 1, 0.3, 2, 27, 3),
    ("Transponder", 27_500, 2500, 1, 0.3, 2, 29, 4),
    ("Air data computer", 23_000, 3400, 2, 0.2, 3, 31, 2),
    ("Missile warner", 44_000, 3900, 4, None, None, 46, 2),
    ("Battery", 3_100, 800, 1, 0.9, 2, 15, 22),
    ("Cabin air unit", 36_000, 1250, 1, 0.4, 4, 34, 29),
)
_SUB_PART_FIELDS = ("part", "parent", "share", "cost", "local_share", "local_days", "depot_days", "weight")
_SUB_PARTS = (
    ("Hot section", "Engine", 0.35, 290_000, None, None, 55, 48),
    ("Fuel control", "Engine", 0.3, 64_000, 0.2, 5, 35, 9),
    ("Engine control unit", "Engine", 0.2, 38_000, 0.4, 3, 28, 4),
    ("Input module", "Main gearbox", 0.45, 88_000, None, None, 50, 41),
    ("Gearbox oil pump", "Main gearbox", 0.25, 8_900, None, None, 25, 4),
    ("Radar transmitter", "Radar", 0.4, 96_000, 0.4, 4, 34, 17),
    ("Radar receiver", "Radar", 0.25, 52_000, 0.3, 4, 30, 8),
    ("Antenna drive", "Radar", 0.25, 27_000, 0.2, 5, 36, 12),
    ("Power amplifier", "Radar transmitter", 0.55, 24_000, None, None, 40, 3),
    ("Modulator card", "Radar transmitter", 0.3, 6_200, None, None, 22, 0.5),
    ("Detector cooler", "Infrared turret", 0.45, 31_000, None, None, 45, 2),
    ("Gimbal drive", "Infrared turret", 0.25, 42_000, 0.2, 5, 38, 7),
    ("Video card", "Infrared turret", 0.2, 11_500, 0.3, 3, 24, 0.6),
    ("Processor card", "Mission computer", 0.35, 19_000, 0.2, 3, 26, 0.7),
    ("Bus interface card", "Mission computer", 0.25, 8_400, 0.3, 3, 22, 0.5),
    ("Computer power supply", "Mission computer", 0.3, 5_900, 0.5, 2, 20, 1.5),
    ("Servo driver card", "Flight computer", 0.4, 12_600, 0.2, 3, 25, 0.6),
    ("Rate gyro", "Flight computer", 0.35, 15_800, None, None, 34, 0.8),
    ("Starter motor", "Auxiliary power unit", 0.35, 9_300, 0.3, 3, 24, 5),
    ("Sequence unit", "Auxiliary power unit", 0.25, 13_400, 0.3, 3, 26, 2),
    ("Hoist motor", "Rescue hoist", 0.3, 22_000, 0.1, 4, 32, 11),
    ("Radio synthesizer", "Radio", 0.4, 7_100, None, None, 21, 0.4),
    ("Radio amplifier", "Radio", 0.35, 5_600, None, None, 19, 0.9),
    ("Air turbine", "Cabin air unit", 0.5, 12_900, None, None, 30, 6),
)
_CONSUMABLE_FIELDS = ("part", "parent", "share", "cost", "mtbf_hours", "quantity", "lead_days", "weight")
_CONSUMABLES = (
    ("Hoist cable", "Rescue hoist", 0.5, 4_300, None, None, 60, 9),
    ("Igniter", "Auxiliary power unit", 0.2, 850, None, None, 45, 0.2),
    ("Brake lining", "Wheel and brake", 0.7, 420, None, None, 40, 1),
    ("Windscreen", None, None, 11_000, 4800, 2, 90, 13),
    ("Pitch link", None, None, 2_700, 3000, 4, 75, 3),
    ("Searchlight lamp", None, None, 640, 450, 1, 30, 0.5),
)
_HELD = {
    **{row[0]: (1, 0, 0, 0, 0) for row in _SUB_PARTS},
    **{row[0]: (1, 1, 0, 0, 0) for row in _ASSEMBLIES},
    **{row[0]: (2, 1, 0, 0, 0) for row in _CONSUMABLES},
    "Engine": (2, 1, 0, 0, 0),
    "Blade damper": (2, 1, 1, 0, 0),
    "Hydraulic pump": (2, 1, 1, 0, 0),
    "Wheel and brake": (0, 2, 1, 1, 1),
    "Radio": (1, 1, 1, 0, 0),
    "Battery": (0, 1, 1, 1, 1),
    "Pitch link": (4, 1, 1, 0, 0),
    "Searchlight lamp": (3, 1, 1, 1, 1),
}
"""By site. Unless a part is named here, it has the usual stock of its sort."""


def _rows(fields: Sequence[str], table: Sequence[Sequence[object]]) -> list[Raw]:
    return [{field: cell for field, cell in zip(fields, cells, strict=True) if cell is not None} for cells in table]


_SQUADRON: Raw = {
    "goal": "budget",
    "budget": 4_000_000,
    "sites": _SITES,
    "parts": [
        *_rows(_ASSEMBLY_FIELDS, _ASSEMBLIES),
        *_rows(_SUB_PART_FIELDS, _SUB_PARTS),
        *({**row, "scrap_share": 1} for row in _rows(_CONSUMABLE_FIELDS, _CONSUMABLES)),
    ],
    "stock": [
        {"part": part, "site": site["site"], "spares": spares}
        for part, held in _HELD.items()
        for site, spares in zip(_SITES, held, strict=True)
        if spares
    ],
    "exceptions": [{"part": "Engine", "site": "Ship", "repair_share": 0}],
}
_SURGE: Raw = {
    **{name: value for name, value in _SQUADRON.items() if name != "budget"},
    "goal": "target",
    "target_availability": 0.8,
    "days": 60,
    "sites": [{**site, "cut_off_from": 10, "cut_off_to": 30} if site["site"] == "Ship" else site for site in _SITES],
    "phases": [
        {"from_day": 0, "factor": 3},
        {"from_day": 20, "factor": 1.5},
        {"site": "Forward base", "from_day": 40, "factor": 3},
    ],
}
_BASES = [f"Base {number}" for number in range(1, 6)]
_FIVE_BASES: Raw = {
    "goal": "budget",
    "budget": 8,
    "objective": "backorders",
    "sites": [{"site": "Depot"}, *({"site": base, "parent": "Depot", "ship_days": 3.65} for base in _BASES)],
    "parts": [{"part": "Unit", "cost": 1, "local_share": 0.2, "local_days": 3.65, "depot_days": 9.23815}],
    "exceptions": [{"part": "Unit", "site": base, "demands_per_day": 0.06356164384} for base in _BASES],
}

PRESETS = (
    Preset("Helicopter squadron", _SQUADRON, "Invented sites, parts and figures, thought of in dollars and kilograms."),
    Preset(
        "The squadron in a surge",
        _SURGE,
        "Invented. It flies three times its hours at first, the ship is cut off, and one base surges again.",
    ),
    Preset(
        "Sherbrooke's five bases",
        _FIVE_BASES,
        "Sherbrooke's example, as the R package xmetric gives it. Each base has 23.2 demands a year, and repairs 20% "
        "in 0.01 year. Shipping takes 0.01 year, and the depot 0.02531 year. Each spare costs 1.",
    ),
)
