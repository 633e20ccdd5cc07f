"""The tables of a judges' report."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.table import AS_GIVEN, CHANCE, ROUNDED, Column, Style, Table
from engine.judges.models.blocks import BlockPosition
from engine.judges.ranking.inputs import METHOD_NAMES, RankingInputs
from engine.judges.ranking.solve import RankingResult

SHARE = Style(percent=True, decimals=0)
_SCORE = Style(decimals=2)
_ARRAY_CELL = Style(decimals=3)
_POSITIONS = {
    BlockPosition.WITHIN: "on the scale",
    BlockPosition.ABOVE: "above",
    BlockPosition.BELOW: "below",
    BlockPosition.ORDER_ONLY: "order only",
    BlockPosition.NOT_PLACED: "not placed",
}


def tables(inputs: RankingInputs, result: RankingResult) -> Iterator[Table]:
    """The scale, the judges if any answered one by one, the methods compared, and Lindsay's three arrays."""
    yield _scale(inputs, result)
    if result.names.judges:
        yield _judges(result)
    yield _methods(result)
    yield _array(result, "f", "f: judges who put the column above the row", result.f, AS_GIVEN)
    yield _array(result, "p", "p: share who put the column above the row", result.p, _ARRAY_CELL)
    yield _array(result, "z", "z: normal deviates of p", result.z, _ARRAY_CELL)


def _whole(numbers: FloatArray) -> list[int | None]:
    return [None if np.isnan(number) else int(number) for number in numbers]


def _item_columns(result: RankingResult) -> list[Column]:
    codes, labels = result.names.codes, result.names.labels
    return [
        Column("item", "Code", [codes[item] for item in result.order]),
        Column("name", "Item", [labels[item] for item in result.order]),
    ]


def _scale(inputs: RankingInputs, result: RankingResult) -> Table:
    order = result.order
    style = CHANCE if inputs.quantity.is_chance else ROUNDED
    values = [
        Column("value", inputs.quantity.label, result.values[order], inputs.quantity.unit, style),
        Column("value_low", "Low", result.value_interval.low[order], style=style),
        Column("value_high", "High", result.value_interval.high[order], style=style),
    ]
    scores = [
        Column("score", "Score", result.scale.scores[order], style=_SCORE),
        Column("score_low", "Lowest score", result.score_interval.low[order], style=_SCORE),
        Column("score_high", "Highest score", result.score_interval.high[order], style=_SCORE),
    ]
    ranks = [
        Column("rank", "Rank", _whole(result.ranks[order])),
        Column("rank_low", "Rank from", _whole(result.rank_interval.low[order])),
        Column("rank_high", "Rank to", _whole(result.rank_interval.high[order])),
    ]
    basis = [
        Column("judges", "Judges", result.judges_by_item[order] if result.panel.is_counted else [None] * len(order)),
        Column("block", "Block", result.scale.blocks.of_item[order] + 1),
        Column("position", "Position", [_POSITIONS[result.positions[item]] for item in order]),
    ]
    rest = [*values, *ranks, *scores, *basis] if result.has_values else [*scores, *ranks, *basis, *values]
    shown = {"rank", "rank_low", "rank_high", "judges", *(column.key for column in rest[:3])}
    columns = [replace(column, technical=column.key not in shown) for column in rest]
    return Table("scale", "The scale", [*_item_columns(result), *columns])


def _judges(result: RankingResult) -> Table:
    return Table(
        "judges",
        "Each judge's agreement",
        [
            Column("judge", "Judge", result.names.judges),
            Column("items", "Items ranked", result.panel.items_ranked),
            Column("pairs", "Pairs compared", result.panel.pairs_compared),
            Column("agreement", "Agreement with the rest", result.diagnostics.agreement, style=SHARE),
            Column("circular_triads", "Circular triads", _whole(result.diagnostics.circular_triads)),
            Column("flag", "Flag", _flags(result)),
        ],
    )


def _flags(result: RankingResult) -> list[str]:
    """For each judge, the gravest that applies."""
    names, diagnostics = result.names.judges, result.diagnostics
    flags = [""] * len(names)
    for judge, earlier in diagnostics.duplicates.items():
        flags[judge] = f"same list as {names[earlier]}"
    if diagnostics.camps:
        for judge in diagnostics.camps.smaller.tolist():
            flags[judge] = "in the smaller camp"
    for judge in np.flatnonzero(diagnostics.is_upside_down).tolist():
        flags[judge] = "upside down?"
    return flags


def _methods(result: RankingResult) -> Table:
    order = result.order
    rank_columns = [
        Column(f"{method}_rank", f"{METHOD_NAMES[method]} rank", _whole(ranks[order]))
        for method, ranks in result.ranks_by_method.items()
    ]
    shifts = Column("rank_shift", "Places apart", _whole(result.rank_shifts[order]))
    score_columns = [
        Column(method, f"{METHOD_NAMES[method]} score", scale.scores[order], style=_SCORE)
        for method, scale in result.scales.items()
    ]
    return Table("methods", "The methods compared", [*_item_columns(result), *rank_columns, shifts, *score_columns])


def _array(result: RankingResult, key: str, title: str, cells: FloatArray, style: Style) -> Table:
    codes = [result.names.codes[item] for item in result.order]
    columns = [
        Column(f"above_{code}", code, cells[result.order, item], style=style)
        for code, item in zip(codes, result.order, strict=True)
    ]
    return Table(key, title, [Column("item", "Item", codes), *columns])
