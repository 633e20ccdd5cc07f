from dataclasses import replace

import numpy as np
import pytest

from engine.core.figure import Axis, Figure, Line, Points


def figure(**changes):
    curve = Line("Tanks", [0, 1, 2], np.array([5, np.nan, 3]))
    return replace(Figure("up", "Up", "Most stay up.", Axis("Day"), Axis("Up"), [curve]), **changes)


def test_figures_of_equal_data_look_alike_even_with_gaps():
    assert figure().looks_like(figure())


@pytest.mark.parametrize(
    "changes",
    [
        {"finding": "Partial. Most stay up."},
        {"y": Axis("Up", log=True)},
        {"x": Axis("Day", include=np.array([0, 30]))},
        {"marks": []},
        {"marks": [Line("Tanks", [0, 1, 2], np.array([5, 4, 3]))]},
        {"marks": [Line("Tanks", [0, 1], np.array([5, np.nan]))]},
        {"marks": [Line("Trucks", [0, 1, 2], np.array([5, np.nan, 3]))]},
        {"marks": [Points("Tanks", [0, 1, 2], np.array([5, np.nan, 3]))]},
    ],
)
def test_any_change_that_shows_makes_a_figure_look_different(changes):
    assert not figure().looks_like(figure(**changes))
