"""The tables of a judges' report."""

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.table import AS_GIVEN, Column, Style, Table
from engine.judges.findings import Findings
from engine.judges.inputs import METHOD_NAMES
from engine.judges.thurstone import deviates, proportions

SCORE = Style(decimals=2)
SHARE = Style(percent=True, decimals=0)


def all_tables(found: Findings) -> list[Table]:
    return [
        _scale(found),
        *([_judges(found)] if found.panel.judges else []),
        _methods(found),
        _array(found, "f", "f: judges who put the column above the row", found.f, AS_GIVEN),
        _array(found, "p", "p: share who put the column above the row", proportions(found.f), Style(decimals=3)),
        _array(found, "z", "z: normal deviates of p", deviates(found.f), Style(decimals=3)),
    ]


def _whole(numbers: FloatArray) -> list[int | None]:
    return [None if np.isnan(number) else int(number) for number in numbers]


def _item_columns(found: Findings) -> list[Column]:
    codes, labels = found.panel.codes, found.panel.labels
    return [
        Column("item", "Code", [codes[item] for item in found.order]),
        Column("name", "Item", [labels[item] for item in found.order]),
    ]


def _scale(found: Findings) -> Table:
    order, anchored, measure = found.order, found.anchored, found.inputs.measure
    (low, high), (best, worst) = found.score_interval, found.rank_range
    values = [
        Column("value", measure.label, anchored.values[order], measure.unit),
        Column("value_low", "Low", anchored.low[order]),
        Column("value_high", "High", anchored.high[order]),
    ]
    scores = [
        Column("score", "Score", found.scale.scores[order], style=SCORE),
        Column("score_low", "Lowest score", low[order], style=SCORE),
        Column("score_high", "Highest score", high[order], style=SCORE),
    ]
    ranks = [
        Column("rank", "Rank", _whole(found.scale.ranks[order])),
        Column("rank_low", "Rank from", _whole(best[order])),
        Column("rank_high", "Rank to", _whole(worst[order])),
    ]
    judges = found.panel.judges_by_item()[order] if found.panel.is_counted else [None] * len(order)
    basis = [
        Column("judges", "Judges", judges),
        Column("block", "Block", found.scale.blocks.of_item[order] + 1),
        Column("position", "Position", [found.positions[item] for item in order]),
    ]
    rest = [*values, *ranks, *scores, *basis] if found.has_values else [*scores, *ranks, *basis, *values]
    return Table("scale", "The scale", [*_item_columns(found), *rest])


def _judges(found: Findings) -> Table:
    panel, agreement = found.panel, found.agreement
    flags = [""] * len(panel.judges)
    for judge, twin in agreement.twins.items():
        flags[judge] = f"same list as {panel.judges[twin]}"
    for judge in agreement.camps[1] if agreement.camps else ():
        flags[judge] = "in the smaller camp"
    for judge in np.flatnonzero(agreement.upside_down).tolist():
        flags[judge] = "upside down?"
    return Table(
        "judges",
        "Each judge's agreement",
        [
            Column("judge", "Judge", panel.judges),
            Column("items", "Items ranked", panel.items_ranked),
            Column("pairs", "Pairs compared", np.bincount(panel.pairs.judge + 1, minlength=len(flags) + 1)[1:]),
            Column("agreement", "Agreement with the rest", agreement.of_judges, style=SHARE),
            Column("circular_triads", "Circular triads", _whole(agreement.circular_triads)),
            Column("flag", "Flag", flags),
        ],
    )


def _methods(found: Findings) -> Table:
    order, scales = found.order, found.scales.items()
    return Table(
        "methods",
        "The methods compared",
        [
            *_item_columns(found),
            *(Column(f"{key}_rank", f"{METHOD_NAMES[key]} rank", _whole(each.ranks[order])) for key, each in scales),
            Column("rank_shift", "Places apart", _whole(found.rank_shifts[order])),
            *(Column(key, f"{METHOD_NAMES[key]} score", each.scores[order], style=SCORE) for key, each in scales),
        ],
    )


def _array(found: Findings, key: str, title: str, cells: FloatArray, style: Style) -> Table:
    codes = [found.panel.codes[item] for item in found.order]
    columns = [
        Column(f"above_{code}", code, cells[found.order, item], style=style)
        for code, item in zip(codes, found.order, strict=True)
    ]
    return Table(key, title, [Column("item", "Item", codes), *columns])
