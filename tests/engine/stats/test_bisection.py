import numpy as np
import pytest

from engine.stats.bisection import bisect_boundary, least_that_holds, least_that_holds_near, root_between


def test_the_answer_is_the_threshold_kept_within_bounds_however_bad_the_guess():
    draw = np.random.default_rng(1)
    low = draw.integers(0, 50, 2000)
    high = low + draw.integers(0, 200, 2000)
    threshold, guess = draw.integers(-20, 300, (2, 2000))

    def holds(problems, numbers):
        assert ((low[problems] <= numbers) & (numbers <= high[problems])).all()
        return numbers >= threshold[problems]

    assert (least_that_holds(holds, low, high) == np.clip(threshold, low, high)).all()
    assert (least_that_holds_near(holds, guess, low, high) == np.clip(threshold, low, high)).all()


def test_halving_brackets_the_boundary():
    assert bisect_boundary(lambda x: x * x <= 2, 0, 2, halvings=4) == (1.375, 1.5)
    assert bisect_boundary(lambda _: False, 0, 2, halvings=3) == (0, 0.25)


def test_a_root():
    assert root_between(lambda x: x**3 - 2, 0, 10) == pytest.approx(2 ** (1 / 3), rel=1e-11)
