"""The war reserve's tables, by item, period and unit."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from engine.carf.war_reserve.inputs import ReserveInputs
from engine.carf.war_reserve.report.names import unit_labels
from engine.carf.war_reserve.solve.reserve import Reserve
from engine.core.measures import Measure
from engine.core.table import AS_GIVEN, COUNT, MONEY, ROUNDED, Column, Style, Table

_TENTHS = Style(decimals=1)
_LOSSES = Style(decimals=1, in_briefing=COUNT.in_briefing)
_SHARE = Style(decimals=0, percent=True)
_MEASURED: tuple[tuple[str, str, Measure], ...] = (
    ("cost", "unit_cost", "currency"),
    ("weight", "weight", "weight"),
    ("area", "area", "area"),
    ("volume", "volume", "volume"),
)
"""What a count of items comes to: its word in a column's key, the items' field, and its measure."""


def tables(inputs: ReserveInputs, reserve: Reserve, labels: list[str]) -> Iterator[Table]:
    """The tables by item, period and unit, with the buy list if there is one."""
    yield _items(inputs, reserve)
    if reserve.buy:
        yield _buy(inputs, reserve, labels)
    yield _periods(inputs, reserve)
    yield _by_period("requirement_by_period", "Stock needed, by period", reserve.requirement_by_period, reserve, labels)
    yield _by_period("shortfall_by_period", "Shortfall, by period", reserve.shortfall_by_period, reserve, labels)
    yield _units(inputs, reserve)


def _table(key: str, title: str, columns: Sequence[Column]) -> Table:
    """Without the columns that have nothing in them."""
    absent = [column.key for column in columns if _is_empty(column.cells)]
    return Table(key, title, [column for column in columns if column.key not in absent], absent)


def _is_empty(cells: Any) -> bool:
    return bool(np.isnan(cells).all()) if isinstance(cells, np.ndarray) else not any(cells)


def _measured(inputs: ReserveInputs, key: str, label: str, cells: Any, measure: Measure) -> Column:
    style, is_size = MONEY if measure == "currency" else ROUNDED, measure in ("area", "volume")
    return Column(key, label, () if cells is None else cells, inputs.measures.of(measure), style, technical=is_size)


def _items(inputs: ReserveInputs, reserve: Reserve) -> Table:
    now, with_buy = reserve.cover_on_hand, reserve.covered_days_after_buy
    cost, *bulk = (
        _measured(inputs, f"shortfall_{word}", f"Shortfall {word}", reserve.by_item(reserve.shortfall, field), measure)
        for word, field, measure in _MEASURED
    )
    return _table(
        "items",
        "By item",
        [
            Column("item", "Item", inputs.items.texts("item")),
            Column("code", "Code", [code or None for code in inputs.items.texts("code")]),
            Column("requirement", "Requirement", reserve.requirement),
            Column("on_hand", "On hand", reserve.on_hand),
            Column("shortfall", "Shortfall", reserve.shortfall),
            cost,
            Column("covered_days", "Days of supply", now.covered_days),
            Column("buy", "Buy", reserve.bought if reserve.buy else ()),
            Column("covered_days_after_buy", "Days of supply after the buy", () if with_buy is None else with_buy),
            Column("quantity", "In use", reserve.force.allowance, style=AS_GIVEN, technical=True),
            Column("expected_losses", "Expected losses", reserve.losses[:, -1], style=_LOSSES),
            Column("delivered", "Delivered", reserve.drawdown.delivered[:, -1], style=AS_GIVEN, technical=True),
            Column("strength_at_end", "Strength at the end", reserve.strength[:, -1], style=_SHARE),
            Column("days_short", "Expected days short", now.days_short, style=_TENTHS, technical=True),
            Column(
                "days_short_at_requirement",
                "Days short if fully stocked",
                reserve.cover_at_requirement.days_short,
                style=_TENTHS,
                technical=True,
            ),
            *bulk,
        ],
    )


def _buy(inputs: ReserveInputs, reserve: Reserve, labels: list[str]) -> Table:
    chosen, left = reserve.dearest_buys, reserve.shortfall_after_buy
    assert left is not None
    columns = [
        Column("item", "Item", [labels[item] for item in chosen]),
        Column("buy", "Buy", reserve.bought[chosen]),
        _measured(inputs, "cost", "Cost", reserve.by_item(reserve.bought, "unit_cost")[chosen], "currency"),
        Column("shortfall", "Shortfall before", reserve.shortfall[chosen]),
        Column("shortfall_after_buy", "Shortfall after", left[chosen]),
    ]
    return Table("buy", "The best buy", columns)


def _periods(inputs: ReserveInputs, reserve: Reserve) -> Table:
    lost, short = reserve.losses_by_period, reserve.shortfall_by_period
    return _table(
        "periods",
        "By period",
        [
            Column("to_day", "To day", reserve.period_ends),
            Column("expected_losses", "Expected losses", lost.sum(axis=0), style=COUNT),
            *(
                _measured(inputs, word, f"Their {word}", reserve.total(lost, field), measure)
                for word, field, measure in _MEASURED
            ),
            Column("requirement", "Stock to last so far", reserve.requirement_by_period.sum(axis=0)),
            Column("shortfall", "Shortfall so far", short.sum(axis=0)),
            _measured(inputs, "shortfall_cost", "Its cost", reserve.total(short, "unit_cost"), "currency"),
            _measured(inputs, "shortfall_weight", "Its weight", reserve.total(short, "weight"), "weight"),
            Column("types_short", "Types short", np.count_nonzero(short, axis=0)),
        ],
    )


def _by_period(key: str, title: str, counts: Any, reserve: Reserve, labels: list[str]) -> Table:
    ends = reserve.period_ends.tolist()
    columns = [Column(f"to_day_{end}", f"To day {end:,}", counts[:, period]) for period, end in enumerate(ends)]
    return Table(key, title, [Column("item", "Item", labels), *columns])


def _units(inputs: ReserveInputs, reserve: Reserve) -> Table:
    units, labels = reserve.units_in_use, unit_labels(reserve)

    def lost(field: str) -> Any:
        each = inputs.items.numbers(field)
        return None if np.isnan(each).all() else reserve.losses_by_unit(each)[units]

    return _table(
        "units",
        "By unit",
        [
            Column("unit", "Unit", [labels[unit] for unit in units]),
            Column("quantity", "In use", reserve.unit_allowance[units], style=AS_GIVEN),
            Column("first_day", "In combat from day", reserve.first_day[units], style=AS_GIVEN),
            Column("combat_days", "Days of combat × intensity", reserve.combat_days[units], style=_TENTHS),
            Column("expected_losses", "Expected losses", reserve.losses_by_unit(np.ones(len(inputs.items)))[units]),
            *(_measured(inputs, word, f"Their {word}", lost(field), measure) for word, field, measure in _MEASURED),
        ],
    )
