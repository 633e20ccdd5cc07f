import pytest

from engine.core.rounding import round_step

ROUND_STEPS = [float(f"{lead}e{power}") for power in range(-9, 12) for lead in (1, 2, 5)]


@pytest.mark.parametrize("span", [0.0037, 0.9, 1, 30, 100, 101, 365, 1e6, 7.3e9])
@pytest.mark.parametrize("max_steps", [3, 10, 100])
def test_the_step_is_the_first_round_one_that_is_long_enough(span, max_steps):
    assert round_step(span, max_steps) == pytest.approx(next(s for s in ROUND_STEPS if span / s <= max_steps))
