"""Worked examples, from Lindsay (1985)."""

from engine.core.analysis import Preset
from engine.judges.files.orders import read_order

# Table 2: the functional areas.
_ITEMS = {
    "10": "Radios",
    "11": "Communications Support Equipment",
    "13": "Air Command/Control Equipment",
    "14": "Air Support Radar/IFF Equipment",
    "16": "Electronic Equipment",
    "17": "Ground Support Radar",
    "19": "Intelligence/Surveillance Equipment",
    "20": "Generators",
    "21": "Environmental Control Equipment",
    "23": "Earth Moving Equipment",
    "26": "Materials Handling Equipment",
    "29": "Engineer Support",
    "30": "Trucks",
    "35": "Towed Motor Transport Equipment",
    "40": "Tanks",
    "41": "Amphibious Assault Vehicles",
    "42": "Light Armored Vehicles",
    "43": "Artillery",
    "46": "Infantry Weapons",
    "49": "Missile Systems",
    "50": "High Density/Low Deadline",
}
# Appendix D: a line for each judge. As in the report, an item that judge 4, 9 or 16 listed twice is dropped.
_RANKINGS = """\
46 41 42 40 10 16 43 49 13 30 35 14 17 23 26 19 20 29 21 50
40 41 42 43 49 13 14 16 30 17 23 35 29 26 20 19 46 21 10
40 41 42 19 14 13 30 10 26 43 49 16 17 20 21 29 23 35
10 16 20 19 14 17 46 42 41 40 49 30 35 29 26 23 21
41 40 42 43 13 30 35 49 46 29 23 10 17 14 19 20 26 21
40 41 42 30 46 10 20 43 29 16 17 19 14 13 21 23 26 35 49
13 14 49 43 41 40 42 46 30 19 10 29 23 50 26 11 20 35 16 21
13 14 49 40 42 43 41 17 11 16 30 35 10 19 23 20 26 21 29 46 50
20 26 29
46 40 41 42 13 49 43 14 17 19 30 23 26 35 16 20 21
41 40 42 23 30 35 29 19 10 11 26 13 14 16 17 20 21 46 43 49
41 40 42 23 30 35 29 19 10 11 26 13 14 16 17 20 21 46 43 49
41 11 10 16 40 42 43 30 35 26 49 23 46 20 29 17 19 13 14 21 50
13 14 49 43 40 17 42 19 10 16 46 11 30 29 35 23 26 20 21 50
14 17 13 41 42 30 40 43 20 35 10 29 26 21 49 46 16 23 19 11 50
42 41 43 14 10 30 35 40 17 29 46 49 20 19 21 23 26 50
16=10 41 42 49 40 43 13 14 17 30 35 19 23 29 26 20 21 46
40=43 42 30 46=49 13 14 16 20 10 19 29 35 26=21
13=14 43=49 17 16=19 40=41=42 29=30 10=11 20=26 21 23 46 35 50
13 49=17=14 40 41 10=11 43 16 42 30=19=35 26=23=29 20=46 21
13 43 49 14 40=41=42 10 16 17 30 35 29 26 19 20=21=23
49 13=14 17 20=19=16=21 40 43 42 41 29 10=23 26=46 30=35
13=19 49 40=41=42=43 30=35 10 14=17 46 16=20 23 11=29 26 21=50
"""
# Appendix C: how many judges put each item above each other.
_COUNTS = {
    "A": {"B": 167, "C": 195, "D": 155},
    "B": {"A": 33, "C": 166, "D": 82},
    "C": {"A": 1, "B": 30, "D": 24},
    "D": {"A": 45, "B": 118, "C": 172},
}

_PANEL = {
    "ranked_by": "chance_of_loss",
    "items": [{"item": code, "name": name} for code, name in _ITEMS.items()],
    "rankings": [
        {"judge": f"Judge {number}", "order": read_order(line)}
        for number, line in enumerate(_RANKINGS.splitlines(), start=1)
    ],
    "exclude": ["50"],
    "anchors": [{"item": "30", "value": 0.048}, {"item": "40", "value": 0.3902}],
}
_SOURCE = "The rankings and anchors are from Lindsay (1985), chapter IV and appendix D. As there, item 50 is left out."

PRESETS = (
    Preset("Lindsay's 23 judges", {**_PANEL, "anchor_scale": "chance"}, f"{_SOURCE} The chance scale is our own."),
    Preset("Lindsay's judges, linear scale", {**_PANEL, "anchor_scale": "linear"}, _SOURCE),
    Preset(
        "Four items, compared in pairs",
        {
            "comparisons": [
                {"higher": higher, "lower": lower, "count": count}
                for higher, row in _COUNTS.items()
                for lower, count in row.items()
            ],
            "anchors": [{"item": "C", "value": 10}, {"item": "D", "value": 30}],
        },
        "The numerical example in Lindsay (1985), appendix C.",
    ),
)
