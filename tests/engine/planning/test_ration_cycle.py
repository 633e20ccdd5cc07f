from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

import engine
from engine.catalog import analysis_for
from tests.helpers import table

KIND = "ration-cycle"


def cycle(meals, *foods, days=30):
    rows = [{"name": f"F{index}", "top_preference": a, "best_interval": t} for index, (a, t) in enumerate(foods)]
    return {"days": days, "meals": meals, "foods": rows}


@pytest.mark.parametrize("seed", range(20))
def test_no_other_menu_is_liked_more(seed):
    draw = np.random.default_rng(seed)
    meals, tops, intervals = int(draw.integers(1, 40)), draw.uniform(1, 10, 4), draw.uniform(2, 20, 4)
    menus = np.indices([meals + 1] * 3).reshape(3, -1).T
    menus = np.column_stack([menus, meals - menus.sum(axis=1)])[menus.sum(axis=1) <= meals]
    totals = (tops * menus * (1 - menus * intervals / 60)).sum(axis=1)
    report = engine.run(KIND, cycle(meals, *zip(tops, intervals, strict=True))).to_dict()
    assert report["values"]["total_preference"] == pytest.approx(totals.max())
    assert [row["servings"] for row in report["tables"]["menu"]] == menus[totals.argmax()].tolist()


def test_given_the_meals_that_they_want_people_get_each_food_at_its_best_interval():
    """Corollary 2."""
    menu = table("menu", KIND, cycle(19, (9, 5), (7, 3), (2, 10)))
    assert [row["interval"] for row in menu] == [5, 3, 10]


def test_the_two_curves_are_one_preference():
    """Definition d: g(x) = x f(T / x)."""
    _, by_servings, by_gap = engine.run(KIND, cycle(10, (9, 5), (7, 3))).figures
    totals, singles = by_servings.marks[0], by_gap.marks[0]
    servings = 30 / singles.x
    assert np.interp(servings, totals.x, totals.y) == pytest.approx(servings * singles.y, abs=0.01)


def test_the_order_serves_the_menu_with_no_food_twice_running():
    report = engine.run(KIND, analysis_for(KIND).example.inputs).to_dict()
    order = [row["food"] for row in report["tables"]["order"]]
    assert Counter(order) == {row["food"]: row["servings"] for row in report["tables"]["menu"]}
    assert [row["day"] for row in report["tables"]["order"]] == list(range(1, 31))
    assert all(one != following for one, following in pairwise([*order, order[0]]))


def test_too_few_foods_still_fill_every_meal_with_a_warning():
    report = engine.run(KIND, cycle(90, (9, 5))).to_dict()
    assert report["values"]["total_preference"] == pytest.approx(9 * 90 * (1 - 90 * 5 / 60))
    assert "people will tire of F0" in report["warnings"][0]


def test_a_food_that_is_left_out_is_named():
    assert engine.run(KIND, cycle(3, (9, 2), (1, 5))).warnings == ["The best menu leaves out F1."]


def test_too_few_foods_lead_the_headline_in_place_of_the_least_liked_food():
    """People want these 6, 5 and 3 times. At the optimum, the marginal gains 9 − 1.5x, 8 − 1.6x and 1 − x / 3 agree."""
    assert engine.run(KIND, cycle(90, (9, 5), (8, 6), (1, 10))).headline == (
        "Too few foods: they fill only 14 of 90 meals before people tire of them. Add foods, or F2 is served 56 times "
        "where people want it 3.0."
    )


@pytest.mark.parametrize(("meals", "opening"), [(14, "In 30 days, serve F0 6 times"), (15, "Too few foods")])
def test_foods_are_too_few_from_the_first_meal_beyond_those_wanted(meals, opening):
    assert engine.run(KIND, cycle(meals, (9, 5), (8, 6), (1, 10))).headline.startswith(opening)


@pytest.mark.parametrize(("foods", "meals"), [(8, 3), (8, 30), (4, 2), (20, 30)])
def test_a_figure_of_curves_says_how_many_it_draws(foods, meals):
    for figure in engine.run(KIND, cycle(meals, *[(5, 5)] * foods)).figures[1:]:
        drawn = len(figure.marks) - 1
        assert figure.finding.endswith(f" ({drawn} of {foods} shown).") == (drawn < foods)
