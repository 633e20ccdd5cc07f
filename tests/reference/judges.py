"""The results of Lindsay (1985), chapter IV and appendix C."""

from engine.judges.ranking.presets import PRESETS
from tests.engine.judges.panels import LINDSAY, scale
from tests.reference.sheets import Cell, Misprint, sheet

TABLE_4 = {
    "10": 48.9,
    "11": 41.1,
    "13": 82.6,
    "14": 67.1,
    "16": 44.1,
    "17": 44.5,
    "19": 34.6,
    "20": 10.0,
    "21": 21.9,
    "23": 33.9,
    "26": 29.3,
    "29": 37.3,
    "30": 51.2,
    "35": 37.2,
    "40": 85.8,
    "41": 90.0,
    "42": 75.5,
    "43": 63.7,
    "46": 36.9,
    "49": 47.1,
}


@sheet("Lindsay, appendix C", "Item")
def appendix_c():
    """The worked example, anchored on items C and D."""
    ours, misprints = scale(PRESETS[2].inputs, "value"), {"B": Misprint("26.6", "That is what his own figures give.")}
    for item, printed in {"A": "42.8", "B": "25.6", "C": "10.0", "D": "30.0"}.items():
        yield Cell(item, "Value", printed, ours[item], 0.05, misprints.get(item))


@sheet("Lindsay, table 4", "Item")
def table_4():
    """To spare hand work, Lindsay scaled two sets of 11 items apart, joined them through items 10 and 16, and
    stretched the scale from 10 to 90. Done his way, the program agrees within 3.5 points. Its own example scales all
    20 at once, which is the method proper and puts tanks first.
    His judges 11 and 12 gave the same list, and both are kept."""

    def scaled(codes):
        return scale({**LINDSAY, "anchors": [], "exclude": list({*TABLE_4, "50"} - set(codes.split()))})

    first, second = scaled("10 13 14 16 17 19 20 40 41 42 43"), scaled("10 11 16 21 23 26 29 30 35 46 49")
    slope = (first["10"] - first["16"]) / (second["10"] - second["16"])
    joined = {code: first["10"] + slope * (score - second["10"]) for code, score in second.items()} | first
    low, high = min(joined.values()), max(joined.values())
    names = {each["item"]: each["name"] for each in LINDSAY["items"]}
    for code, printed in TABLE_4.items():
        yield Cell(f"{code} {names[code]}", "Value", f"{printed}", 10 + 80 * (joined[code] - low) / (high - low), 3.5)
