"""Scenarios to start from. All their figures are invented."""

from collections.abc import Sequence

from engine.core.analysis import Preset
from engine.core.raw import Raw

_UNITS = (
    "1st Infantry Bn",
    "2nd Infantry Bn",
    "3rd Infantry Bn",
    "Tank Bn",
    "Amphibian Bn",
    "Artillery Bn",
    "Engineer Bn",
    "Logistics Bn",
)
_ITEM_FIELDS = (
    *("code", "item", "carf_percent", "assault_carf_percent", "damage_percent", "repair_days"),
    *("on_hand", "unit_cost", "weight", "priority"),
)
_EQUIPMENT = (  # An item's fields, and then how many of it each unit has.
    (("X101", "Tank", 14, 45, 12, 10, 22, 4_300_000, 62, 5), (0, 0, 0, 58, 0, 0, 0, 0)),
    (("X102", "Assault vehicle", 11, 60, 15, 8, 55, 2_500_000, 29, 5), (0, 0, 0, 0, 94, 0, 6, 0)),
    (("X103", "Scout vehicle", 12, 30, 10, 6, 30, 1_400_000, 13, 3), (8, 8, 8, 12, 0, 0, 0, 0)),
    (("X104", "Recovery vehicle", 6, 15, 6, 10, 6, 2_900_000, 58, 3), (0, 0, 0, 8, 5, 0, 0, 4)),
    (("X105", "Breaching vehicle", 15, 70, 10, 12, 5, 3_700_000, 55, 3), (0, 0, 0, 0, 0, 0, 6, 0)),
    (("X106", "Bridge launcher", 8, 20, None, None, 4, 3_100_000, 56, 2), (0, 0, 0, 2, 0, 0, 4, 0)),
    (("X201", "Towed howitzer", 7, None, 8, 7, 9, 910_000, 4.2, 4), (0, 0, 0, 0, 0, 24, 0, 0)),
    (("X202", "Rocket launcher", 5, None, 4, 10, 2, 4_800_000, 16, 4), (0, 0, 0, 0, 0, 6, 0, 0)),
    (("X203", "Mortar, 81 mm", 9, 25, None, None, 20, 48_000, 0.05, 2), (8, 8, 8, 0, 0, 0, 0, 0)),
    (("X204", "Mortar, 60 mm", 10, 28, None, None, 12, 21_000, 0.02, 1), (9, 9, 9, 0, 0, 0, 0, 0)),
    (("X205", "Anti-tank launcher", 13, 35, None, None, 34, 210_000, 0.03, 3), (16, 16, 16, 4, 0, 0, 0, 0)),
    (("X206", "Air defence launcher", 6, 15, None, None, 18, 160_000, 0.02, 2), (4, 4, 4, 4, 2, 8, 0, 6)),
    (("X207", "Heavy machine gun", 8, 22, None, None, 150, 16_000, 0.06, 1), (24, 24, 24, 66, 94, 30, 14, 40)),
    (("X208", "Medium machine gun", 9, 25, None, None, 130, 8_500, 0.012, 1), (54, 54, 54, 116, 20, 24, 18, 36)),
    (("X209", "Grenade launcher", 8, 22, None, None, 75, 24_000, 0.06, 1), (12, 12, 12, 0, 94, 8, 6, 12)),
    (("X301", "Cargo truck", 4.8, 10, 9, 5, 70, 142_000, 13, 2), (14, 14, 14, 30, 18, 72, 28, 120)),
    (("X302", "Utility vehicle", 7, 16, 10, 4, 130, 230_000, 7, 1), (52, 52, 52, 34, 22, 60, 30, 64)),
    (("X303", "Fuel truck", 6, None, 7, 5, 8, 260_000, 15, 3), (0, 0, 0, 12, 6, 4, 2, 26)),
    (("X304", "Water trailer", 3, None, None, None, 18, 19_000, 1.3, 1), (6, 6, 6, 6, 4, 8, 4, 30)),
    (("X305", "Ambulance", 5, 12, 6, 4, 14, 190_000, 4.5, 2), (4, 4, 4, 2, 2, 2, 2, 12)),
    (("X306", "Wrecker", 4, None, 5, 7, 7, 520_000, 22, 1), (1, 1, 1, 2, 2, 3, 2, 8)),
    (("X307", "Heavy transporter", 3, None, 5, 9, 2, 640_000, 38, 1), (0, 0, 0, 0, 0, 0, 4, 14)),
    (("X308", "Cargo trailer", 3, None, None, None, 50, 14_000, 2.6, 1), (16, 16, 16, 14, 10, 40, 20, 80)),
    (("X401", "Manpack radio", 9, 24, 12, 5, 210, 18_500, 0.008, 2), (96, 96, 96, 20, 24, 44, 30, 36)),
    (("X402", "Vehicle radio", 6, 16, 8, 5, 260, 42_000, 0.03, 2), (48, 48, 48, 110, 120, 64, 30, 70)),
    (("X403", "Satellite terminal", 3, None, 5, 14, 8, 380_000, 0.4, 2), (2, 2, 2, 2, 2, 3, 1, 4)),
    (("X404", "Counter-battery radar", 9, None, 8, 20, 2, 6_500_000, 9, 4), (0, 0, 0, 0, 0, 4, 0, 0)),
    (("X405", "Small drone", 140, 300, None, None, 190, 35_000, 0.02, 3), (12, 12, 12, 4, 2, 8, 2, 0)),
    (("X406", "Jammer", 7, 18, 6, 10, 26, 120_000, 0.04, 1), (10, 10, 10, 6, 6, 4, 6, 12)),
    (("X407", "Thermal sight", 8, 20, 6, 12, 95, 27_000, 0.003, 1), (60, 60, 60, 8, 6, 10, 8, 0)),
    (("X408", "Night goggles", 7, 18, None, None, 900, 6_200, 0.001, 1), (620, 620, 620, 240, 300, 260, 220, 280)),
    (("X409", "Laser designator", 6, 16, None, None, 12, 290_000, 0.02, 2), (4, 4, 4, 2, 0, 10, 0, 0)),
    (("X501", "Bulldozer", 6, 25, 8, 8, 4, 780_000, 24, 2), (0, 0, 0, 0, 0, 2, 10, 4)),
    (("X502", "Rough-terrain forklift", 3, None, 6, 6, 11, 240_000, 14, 1), (0, 0, 0, 1, 1, 4, 4, 22)),
    (("X503", "Mine detector", 10, 30, None, None, 44, 23_000, 0.01, 1), (6, 6, 6, 2, 2, 0, 48, 0)),
    (("X504", "Line charge trailer", 18, 65, None, None, 12, 110_000, 2.8, 2), (0, 0, 0, 0, 6, 0, 12, 0)),
    (("X505", "Generator, 10 kW", 3.5, None, 7, 5, 28, 27_000, 0.5, 1), (8, 8, 8, 8, 6, 14, 12, 32)),
    (("X506", "Generator, 60 kW", 2.5, None, 5, 7, 9, 64_000, 1.9, 1), (1, 1, 1, 2, 1, 3, 6, 18)),
    (("X507", "Water purifier", 2, None, 4, 10, 4, 410_000, 4.7, 2), (0, 0, 0, 0, 0, 0, 4, 8)),
    (("X508", "Field hospital set", 1.5, None, None, None, 2, 1_900_000, 18, 2), (0, 0, 0, 0, 0, 0, 0, 3)),
)
_SCHEDULE = (
    (None, 10, 0.4, None),
    ("1st Infantry Bn", 0, 1, True),
    ("1st Infantry Bn", 7, 1, None),
    ("1st Infantry Bn", 60, 0, None),
    ("1st Infantry Bn", 90, 1, None),
    ("2nd Infantry Bn", 0, 1, True),
    ("2nd Infantry Bn", 7, 1, None),
    ("2nd Infantry Bn", 120, 0.5, None),
    ("3rd Infantry Bn", 30, 1, None),
    ("3rd Infantry Bn", 95, 1.5, None),
    ("3rd Infantry Bn", 120, 1, None),
    ("Tank Bn", 3, 1, True),
    ("Tank Bn", 7, 1, None),
    ("Tank Bn", 95, 1.5, None),
    ("Tank Bn", 120, 0.5, None),
    ("Amphibian Bn", 0, 1, True),
    ("Amphibian Bn", 7, 0.5, None),
    ("Artillery Bn", 5, 1, None),
    ("Engineer Bn", 0, 1, True),
    ("Engineer Bn", 7, 0.7, None),
)
_DELIVERIES = (
    ("Tank", 90, 10),
    ("Utility vehicle", 90, 20),
    ("Manpack radio", 60, 30),
    ("Small drone", 45, 60),
    ("Small drone", 90, 60),
    ("Small drone", 135, 60),
)


def _row(fields: Sequence[str], cells: Sequence[object]) -> Raw:
    return {field: cell for field, cell in zip(fields, cells, strict=True) if cell is not None}


_BRIGADE = {
    "days": 180,
    "items": [_row(_ITEM_FIELDS, cells) for cells, _ in _EQUIPMENT],
    "holdings": [
        {"unit": unit, "item": cells[1], "quantity": held[index]}
        for index, unit in enumerate(_UNITS)
        for cells, held in _EQUIPMENT
        if held[index]
    ],
    "schedule": [_row(("unit", "from_day", "intensity", "assault"), cells) for cells in _SCHEDULE],
    "deliveries": [_row(("item", "day", "quantity"), cells) for cells in _DELIVERIES],
}

PRESETS = (
    Preset("Landing brigade", _BRIGADE, "Invented units, codes and figures, thought of in dollars and tonnes."),
    Preset(
        "One item",
        {"days": 180, "items": [{"item": "Tank", "quantity": 100, "carf_percent": 39.02, "on_hand": 60}]},
        "Lindsay's reference CARF for tanks. The quantity and the stock are invented.",
    ),
)
