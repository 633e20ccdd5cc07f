import numpy as np

from engine.stats.bisection import least_that_holds, least_that_holds_near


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
