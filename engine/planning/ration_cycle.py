"""The `ration-cycle` analysis: how many times to serve each food in a menu cycle."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from engine.core.analysis import Analysis
from engine.core.arrays import FloatArray, IntArray
from engine.core.figure import Axis, Figure, Line, Mark, Points
from engine.core.inputs import About, Inputs
from engine.core.progress import Progress
from engine.core.report import Method, Report, in_quarterly
from engine.core.table import Column, Table, Value
from engine.core.wording import brief, counted, listed, number
from engine.planning import presets
from engine.planning.common import MAX_NAMES, cut_short, paired_bars
from engine.planning.servings import Appetite, serving_order, share_meals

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

_MAX_CURVES = 6
_CURVE_POINTS = 80


class Food(Inputs):
    name: Annotated[str, About("Food", synonyms=("meal", "dish", "item", "menu"))]
    top_preference: Annotated[
        float,
        About(
            "Top preference",
            help="a: how much it is liked after a very long gap, on any scale that starts at 0.",
            at_least=1e-6,
            at_most=1e6,
            synonyms=("preference", "rating", "score"),
        ),
    ]
    best_interval: Annotated[
        float,
        About(
            "Best interval",
            "days",
            "t*: how often people would choose to have it.",
            at_least=0.01,
            at_most=1e5,
            synonyms=("interval",),
        ),
    ]


class RationInputs(Inputs):
    days: Annotated[float, About("Cycle", "days", "T: the menu repeats after this.", at_least=0.01, at_most=1e5)]
    meals: Annotated[int, About("Meals in the cycle", help="All are filled.", at_least=1, at_most=10_000)]
    foods: Annotated[list[Food], About("Foods", rows=(1, 1000), row_name="food")]


@dataclass(frozen=True, eq=False)
class _Menu:
    days: float
    names: list[str]
    appetites: list[Appetite]
    servings: IntArray

    @property
    def wanted(self) -> FloatArray:
        return np.array([self.days / appetite.best_interval for appetite in self.appetites])

    @property
    def totals(self) -> FloatArray:
        return np.array(
            [each.total(count, self.days) for each, count in zip(self.appetites, self.servings, strict=True)]
        )

    def most_served(self, count: int) -> list[int]:
        return [int(food) for food in np.argsort(-self.servings, kind="stable")[:count]]


def compute(inputs: RationInputs, progress: Progress) -> Report:
    appetites = [Appetite(food.top_preference, food.best_interval) for food in inputs.foods]
    servings = share_meals(appetites, inputs.meals, inputs.days)
    menu = _Menu(inputs.days, [food.name for food in inputs.foods], appetites, servings)
    total, served = float(menu.totals.sum()), int(np.count_nonzero(servings))
    counts = [f"{brief(menu.names[food])} {counted(int(servings[food]), 'time')}" for food in menu.most_served(served)]
    if served > 3:
        rest = inputs.meals - int(servings[menu.most_served(2)].sum())
        counts = [*counts[:2], f"{served - 2:,} other foods {counted(rest, 'time')} in all"]
    return Report(
        kind="ration-cycle",
        headline=f"In {counted(inputs.days, 'day')}, serve {listed(counts)}.",
        values=[
            Value("total_preference", "Total preference", total, prominent=True),
            Value("mean_preference", "Preference a meal", total / inputs.meals, prominent=True),
            Value("foods_served", "Foods served", served, prominent=True),
            Value("meals_wanted", "Meals at the best intervals", float(menu.wanted.sum())),
        ],
        tables=[_menu_table(menu), _order_table(menu)],
        figures=[_servings_figure(menu), _frequency_figure(menu), _gap_figure(menu)],
        warnings=list(_warnings(menu)),
        method=METHOD,
    )


def _menu_table(menu: _Menu) -> Table:
    return Table(
        "menu",
        "Servings",
        [
            Column("food", "Food", menu.names),
            Column("servings", "Servings", menu.servings),
            Column("wanted", "Wanted", menu.wanted),
            Column("interval", "Served every", [menu.days / n if n else None for n in menu.servings], "days"),
            Column("preference", "Total preference", menu.totals),
        ],
    )


def _order_table(menu: _Menu) -> Table:
    foods = serving_order(menu.servings)
    meals = np.arange(len(foods))
    return Table(
        "order",
        "Suggested order",
        [
            Column("meal", "Meal", meals + 1),
            Column("day", "Day", (meals * menu.days // len(foods)).astype(np.int64) + 1),
            Column("food", "Food", [menu.names[food] for food in foods]),
        ],
    )


def _servings_figure(menu: _Menu) -> Figure:
    shown = menu.most_served(MAX_NAMES)
    return Figure(
        "servings",
        "Servings",
        f"There are {counted(int(menu.servings.sum()), 'meal')} to fill, and people want these foods "
        f"{number(menu.wanted.sum())} times in all{cut_short(len(menu.names))}.",
        Axis(f"Servings in {counted(menu.days, 'day')}", whole=True, include=(0,)),
        Axis("Food", categories=[menu.names[food] for food in shown]),
        paired_bars("Served", menu.servings[shown], "Wanted", menu.wanted[shown]),
    )


def _frequency_figure(menu: _Menu) -> Figure:
    shown, marks = menu.most_served(_MAX_CURVES), list[Mark]()
    for colour, food in enumerate(shown):
        counts = np.linspace(0, max(2 * menu.wanted[food], menu.servings[food]), _CURVE_POINTS)
        marks.append(Line(menu.names[food], counts, menu.appetites[food].total(counts, menu.days), colour=colour))
    names = [menu.names[food] for food in shown]
    return Figure(
        "frequency",
        "Preference by servings",
        f"Total preference peaks at the servings that people want{cut_short(len(menu.names), _MAX_CURVES)}.",
        Axis(f"Servings in {counted(menu.days, 'day')}", whole=True, include=(0,)),
        Axis("Total preference", include=(0,)),
        [*marks, Points("This menu", menu.servings[shown], menu.totals[shown], names, colour=None)],
    )


def _gap_figure(menu: _Menu) -> Figure:
    shown = [food for food in menu.most_served(_MAX_CURVES) if menu.servings[food]]
    gaps, marks = menu.days / menu.servings[shown], list[Mark]()
    longest = 2 * max(gaps.max(), *(menu.appetites[food].best_interval for food in shown))
    for colour, (food, gap) in enumerate(zip(shown, gaps, strict=True)):
        tried = np.geomspace(min(menu.appetites[food].best_interval / 2, gap), longest, _CURVE_POINTS)
        marks.append(Line(menu.names[food], tried, menu.appetites[food].after(tried), colour=colour))
    liked = menu.totals[shown] / menu.servings[shown]
    return Figure(
        "gap",
        "Preference by gap",
        f"Liking for a food recovers with the days since it was served{cut_short(len(menu.names), _MAX_CURVES)}.",
        Axis("Gap since last served", "days", include=(0,)),
        Axis("Preference for one serving", include=(0,)),
        [*marks, Points("This menu", gaps, liked, [menu.names[food] for food in shown], colour=None)],
    )


def _warnings(menu: _Menu) -> Iterator[str]:
    if tiring := [brief(menu.names[food]) for food in np.flatnonzero(menu.servings > menu.wanted + 0.5)]:
        yield f"There are too few foods for this many meals: people will tire of {listed(tiring)}."
    if unused := [brief(menu.names[food]) for food in np.flatnonzero(menu.servings == 0)]:
        yield f"The best menu leaves out {listed(unused)}."


ANALYSIS = Analysis.in_one_step(RationInputs, compute, presets.RATION_CYCLE, main_table="foods")
