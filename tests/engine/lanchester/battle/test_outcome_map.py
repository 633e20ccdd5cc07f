"""The outcome map, against the state equations of the classical laws."""

import numpy as np
import pytest

import engine
from tests.engine.lanchester.battles import SQUARE, battle, side


def heat_map(inputs):
    return next(figure for figure in engine.run("lanchester", inputs).figures if figure.key == "map").marks[0]


def test_the_map_of_the_square_law():
    cells = heat_map({**SQUARE, "duration": 1e6, "map_up": "y_kill_rate"})
    x, a = np.meshgrid(cells.x, cells.y)
    ratio = 0.02 * x**2 / (a * 600**2)
    expected = 100 * np.sign(ratio - 1) * np.sqrt(1 - np.minimum(ratio, 1 / ratio))
    assert cells.values.shape == (100, 100)
    assert cells.values == pytest.approx(expected, abs=1e-4)


def test_the_map_of_the_linear_law():
    x, y = side(1000, 2e-5, fire="area", breakpoint=100), side(600, 4.13e-5, fire="area", breakpoint=100)
    cells = heat_map(battle(x, y, 1e5))
    x0, y0 = np.meshgrid(cells.x, cells.y)
    lead, in_play = (x0 - 100) - 2.065 * (y0 - 100), (x0 > 100) & (y0 > 100)
    expected = 100 * np.where(lead > 0, (100 + lead) / x0, (lead / 2.065 - 100) / y0)
    assert cells.values[in_play] == pytest.approx(expected[in_play], abs=0.01)
