"""The report of the `equipment-list` analysis."""

import math
from collections.abc import Iterator

import numpy as np

from engine.carf.equipment_list.inputs import EquipmentListInputs
from engine.carf.equipment_list.report.cautions import cautions, flags
from engine.carf.equipment_list.report.figures import figures
from engine.carf.equipment_list.solve import EquipmentListResult
from engine.carf.wording import (
    AT_STRENGTH,
    BASE_IN_USE,
    LINDSAY,
    SONG,
    at_strength_display,
    at_strength_in_words,
    carf_unit,
    differs_at_strength,
    fits_a_reserve,
    hardest_hit_in_words,
    keeping_at_strength,
    leads_at_strength,
    reserve_offer,
)
from engine.core.numerals import significant
from engine.core.report import Decision, Display, FollowUp, Method, Report, values_of
from engine.core.table import AS_GIVEN, COUNT, MONEY, Column, Style, Table
from engine.core.wording import about, counted, number

METHOD = Method(
    "Each item's CARF is 100 times the chance, under its law and MTTL, that it is lost within the period. "
    "Replacements are the quantity times that chance. A current CARF is flagged when it is further from the "
    "computed one, over its own period, than the chosen factor. Where it would agree as a proportion, or as a "
    "percentage a day, the flag says so: those are the slips that Lindsay found. A WARF, or a CARF above 100%, is a "
    "rate, and is compared with the daily losses at strength: 100 / MTTL or, if it is nearer, their mean over the "
    "period. A row with a CARF and no MTTL loses that share of its items in the CARF's own period, carried to any "
    "other at a constant risk, and takes that share in every such period to stay at strength. A row with only a WARF "
    f"loses that share every day, so both its counts take in lost replacements. {AT_STRENGTH}",
    [
        "Every item is exposed for the whole period, and replacements are not, except to stay at strength.",
        "A flag says that two estimates disagree. It does not say which is right.",
        "An Army WARF converts to a CARF only if its base, the authorized strength in theatre, is the amount in use.",
        BASE_IN_USE,
    ],
    [LINDSAY, SONG],
)


def present(inputs: EquipmentListInputs, result: EquipmentListResult) -> Report:
    """The totals, a table of every row, and figures of the rows that weigh most."""
    names = inputs.items.texts("item")
    return Report(
        kind="equipment-list",
        headline=_headline(inputs, result, names),
        values=values_of(result, _displays(inputs, result), inputs.measures),
        tables=[_items_table(inputs, result, names)],
        figures=list(figures(inputs, result, names)),
        warnings=list(cautions(inputs, result, names)),
        method=METHOD,
        decision=_decision(inputs, result),
        follow_ups=list(_follow_ups(inputs, result, names)),
    )


def _decision(inputs: EquipmentListInputs, result: EquipmentListResult) -> Decision | None:
    """For the count with which the headline leads."""
    count, cost = result.total_replacements, result.total_cost
    if _leads_at_strength(result):
        count, cost = result.replacements_at_strength, result.cost_at_strength
    if not count:
        return None
    action = f"Plan to replace {about(count)} items in {counted(inputs.days, 'day')}"
    return Decision(action, "" if cost is None else _cost_in_words(inputs, result, cost), is_a_first_step=True)


def _leads_at_strength(result: EquipmentListResult) -> bool:
    """Whether the other count cannot be a share of the items, or would badly understate the need."""
    first_items = result.total_replacements
    return first_items > result.total_quantity or leads_at_strength(first_items, result.replacements_at_strength)


def _cost_in_words(inputs: EquipmentListInputs, result: EquipmentListResult, cost: float) -> str:
    return f"{'at least ' if np.isnan(result.costs).any() else ''}{inputs.measures.money(cost)}"


def _headline(inputs: EquipmentListInputs, result: EquipmentListResult, names: list[str]) -> str:
    worst = result.hardest_hit
    hardest_hit = hardest_hit_in_words(names[worst], result.carfs[worst], result.carf_percent or 0.0)
    verdict = f" {result.flagged:,} of {counted(result.checked, 'current CARF')} flagged." if result.checked else ""
    return f"{_losses_in_words(inputs, result)}{hardest_hit}{verdict}"


def _losses_in_words(inputs: EquipmentListInputs, result: EquipmentListResult) -> str:
    first_items, at_strength = result.total_replacements, result.replacements_at_strength
    in_use, period = counted(result.total_quantity, "item"), counted(inputs.days, "day")

    def costing(cost: float | None) -> str:
        return "" if cost is None else f", at a cost of {_cost_in_words(inputs, result, cost)}"

    if _leads_at_strength(result):
        keeping = keeping_at_strength(in_use, inputs.days, at_strength)
        return f"{keeping}{costing(result.cost_at_strength)}, since replacements are lost too."
    expected = f"Expect to replace {number(first_items, 2)} of {in_use} in {period}{costing(result.total_cost)}."
    return expected + at_strength_in_words(first_items, at_strength)


def _displays(inputs: EquipmentListInputs, result: EquipmentListResult) -> dict[str, Display]:
    at_strength = at_strength_display(result.total_replacements, result.replacements_at_strength, "items")
    return {
        "total_quantity": Display(label="In use"),
        "total_replacements": Display(COUNT, prominent=True),
        "replacements_at_strength": at_strength,
        "total_cost": Display(MONEY, label="Cost", prominent=True),
        "cost_at_strength": Display(MONEY, label="Cost at strength", prominent=at_strength.prominent),
        "carf_percent": Display(unit=carf_unit(inputs.days), prominent=True, even_if_none=True),
        "flagged": Display(label="CARFs flagged", prominent=result.checked > 0),
    }


def _items_table(inputs: EquipmentListInputs, result: EquipmentListResult, names: list[str]) -> Table:
    codes = inputs.items.texts("code")
    code_column = [Column("code", "Code", [code or None for code in codes])] if any(codes) else []
    return Table(
        "items",
        "Items",
        [
            Column("item", "Item", names),
            *code_column,
            Column("quantity", "In use", result.quantities),
            Column("carf_percent", "CARF", result.carfs, carf_unit(inputs.days)),
            Column("replacements", "Replacements", result.replacements, style=COUNT),
            Column("cost", "Cost", result.costs, inputs.measures.currency, Style(in_briefing=MONEY)),
            Column("current_carf", "Current CARF", result.current_carfs, carf_unit(inputs.current_days), AS_GIVEN),
            Column("implied_mttl", "Its MTTL", result.implied_mttls, "days", technical=True),
            Column("flag", "Flag", flags(result)),
            Column("replacements_at_strength", "To stay at strength", result.at_strength, style=COUNT),
        ],
        absent=() if code_column else ("code",),
    )


def _follow_ups(inputs: EquipmentListInputs, result: EquipmentListResult, names: list[str]) -> Iterator[FollowUp]:
    """A war reserve, in which each item has the CARF that gives its own losses at strength."""
    if not differs_at_strength(result.total_replacements, result.replacements_at_strength):
        return
    if not fits_a_reserve(inputs.days, len(names), float(np.max(result.carfs_at_strength))):
        return
    rows = map(
        _reserve_row,
        result.progress.each(names),
        inputs.items.texts("code"),
        result.quantities.tolist(),
        inputs.items.numbers("unit_cost").tolist(),
        result.carfs_at_strength.tolist(),
    )
    yield reserve_offer(inputs.days, {"items": list(rows)}, "list-to-reserve")


def _reserve_row(name: str, code: str, quantity: int, unit_cost: float, carf: float) -> dict[str, object]:
    row: dict[str, object] = {"item": name}
    if code:
        row["code"] = code
    row["quantity"] = quantity
    if not math.isnan(unit_cost):
        row["unit_cost"] = unit_cost
    row["carf_percent"] = significant(carf)
    return row
