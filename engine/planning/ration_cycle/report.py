"""The report of the `ration-cycle` analysis."""

from collections.abc import Iterator, Mapping

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.figure import Axis, Figure, Line, Mark, Points
from engine.core.report import Display, Method, Report, in_quarterly, values_of
from engine.core.table import Column, Table, plain
from engine.core.wording import brief, counted, listed, number
from engine.planning.models.curves import SampledCurve
from engine.planning.ration_cycle.inputs import RationInputs
from engine.planning.ration_cycle.solve import RationResult
from engine.planning.wording import MAX_NAMES, paired_bars, shown_of

METHOD = Method(
    "A food served t days after the last time is liked a × (1 − t* ÷ 2t), where a is its top preference and t* its "
    "best interval. So x evenly spaced servings in T days are worth a × x × (1 − x t* ÷ 2T), which peaks at "
    "x = T ÷ t*. Each meal in turn goes to the food that adds most, which gives the exact optimum in whole servings.",
    [
        "Each meal is one food, and the liking for one food does not depend on the others.",
        "Servings are evenly spaced. The suggested order comes close to that, but cannot always achieve it.",
        "Only preference counts: not nutrition, cost or supply.",
    ],
    [
        in_quarterly(
            "J. L. Balintfy and E. S. Melachrinoudis", "Equivalence Relations in the Theory of Repetitive Consumption"
        )
    ],
)

_DISPLAYS = dict.fromkeys(("total_preference", "mean_preference", "foods_served"), Display(prominent=True))

_MAX_HEADLINE_ENTRIES = 3
"""More would not fit one line. If there are more foods, the last entry sums up the rest."""


def present(inputs: RationInputs, result: RationResult) -> Report:
    """The servings of each food, an order for them, and the curves of preference behind them."""
    names = [food.name for food in inputs.foods]
    return Report(
        kind="ration-cycle",
        headline=_too_few_foods(result, names) if result.overserved else _menu_in_words(result, names),
        values=values_of(result, _DISPLAYS),
        tables=[_menu_table(result, names), _order_table(result, names)],
        figures=[_servings_figure(result, names), _frequency_figure(result, names), _gap_figure(result, names)],
        warnings=list(_warnings(result, names)),
        method=METHOD,
    )


def _too_few_foods(result: RationResult, names: list[str]) -> str:
    filled = f"only {result.meals_before_tiring:,}" if result.meals_before_tiring else "none"
    worst = result.overserved[0]
    return (
        f"Too few foods: they fill {filled} of {counted(int(result.servings.sum()), 'meal')} before people tire of "
        f"them. Add foods, or {brief(names[worst])} is served {counted(int(result.servings[worst]), 'time')} where "
        f"people want it {number(result.wanted[worst], 2)}."
    )


def _menu_in_words(result: RationResult, names: list[str]) -> str:
    named = result.most_served[: result.foods_served]
    others: list[int] = []
    if len(named) > _MAX_HEADLINE_ENTRIES:
        named, others = named[: _MAX_HEADLINE_ENTRIES - 1], named[_MAX_HEADLINE_ENTRIES - 1 :]
    entries = [f"{brief(names[food])} {counted(int(result.servings[food]), 'time')}" for food in named]
    if others:
        entries.append(f"{len(others):,} other foods {counted(int(result.servings[others].sum()), 'time')} in all")
    return f"In {counted(result.days, 'day')}, serve {listed(entries)}."


def _menu_table(result: RationResult, names: list[str]) -> Table:
    return Table(
        "menu",
        "Servings",
        [
            Column("food", "Food", names),
            Column("servings", "Servings", result.servings),
            Column("wanted", "Wanted", result.wanted),
            Column("interval", "Served every", [plain(gap) for gap in result.gaps], "days"),
            Column("preference", "Total preference", result.totals),
        ],
    )


def _order_table(result: RationResult, names: list[str]) -> Table:
    schedule = result.schedule
    return Table(
        "order",
        "Suggested order",
        [
            Column("meal", "Meal", np.arange(len(schedule.foods)) + 1),
            Column("day", "Day", schedule.days),
            Column("food", "Food", [names[food] for food in schedule.foods]),
        ],
    )


def _servings_figure(result: RationResult, names: list[str]) -> Figure:
    shown = result.most_served[:MAX_NAMES]
    return Figure(
        "servings",
        "Servings",
        f"There are {counted(int(result.servings.sum()), 'meal')} to fill, and people want these foods "
        f"{number(result.meals_wanted)} times in all{shown_of(len(names))}.",
        _servings_axis(result),
        Axis("Food", categories=[names[food] for food in shown]),
        paired_bars("Served", result.servings[shown], "Wanted", result.wanted[shown]),
    )


def _frequency_figure(result: RationResult, names: list[str]) -> Figure:
    return Figure(
        "frequency",
        "Preference by servings",
        f"Total preference peaks at the servings that people want{shown_of(len(names), len(result.frequency_curves))}.",
        _servings_axis(result),
        Axis("Total preference", include=(0,)),
        _curves_with_menu(result.frequency_curves, names, result.servings, result.totals),
    )


def _gap_figure(result: RationResult, names: list[str]) -> Figure:
    return Figure(
        "gap",
        "Preference by gap",
        f"Liking for a food recovers with the days since it was served{shown_of(len(names), len(result.gap_curves))}.",
        Axis("Gap since last served", "days", include=(0,)),
        Axis("Preference for one serving", include=(0,)),
        _curves_with_menu(result.gap_curves, names, result.gaps, result.preference_a_serving),
    )


def _servings_axis(result: RationResult) -> Axis:
    return Axis(f"Servings in {counted(result.days, 'day')}", whole=True, include=(0,))


def _curves_with_menu(
    curves: Mapping[int, SampledCurve], names: list[str], menu_x: FloatArray | IntArray, menu_y: FloatArray
) -> list[Mark]:
    """A line for each food that has a curve, and the point on it at which this menu stands."""
    foods = list(curves)
    lines = [Line(names[food], curves[food].x, curves[food].y, colour=colour) for colour, food in enumerate(foods)]
    return [*lines, Points("This menu", menu_x[foods], menu_y[foods], [names[food] for food in foods], colour=None)]


def _warnings(result: RationResult, names: list[str]) -> Iterator[str]:
    if result.overserved:
        overserved = listed(brief(names[food]) for food in result.overserved)
        yield (
            f"There are too few foods for this many meals: people will tire of {overserved}. The extra meals go "
            "mostly to the foods with the least liking to lose, so this menu is no guide to what people prefer."
        )
    left_out = [brief(names[food]) for food in np.flatnonzero(result.servings == 0)]
    if left_out:
        yield f"The best menu leaves out {listed(left_out)}."
