import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from engine.core import progress as progress_module
from engine.core.progress import UNWATCHED, Progress
from engine.stats.batches import even_batches, full_batches, seeded_batches


@given(st.integers(1, 500), st.integers(1, 60))
def test_the_batches_hold_every_trial_in_as_few_as_will_do(trials, max_size):
    for sizes in (full_batches(trials, max_size), even_batches(trials, max_size)):
        assert sum(sizes) == trials
        assert max(sizes) <= max_size < trials / max(len(sizes) - 1, 1e-9)
    assert np.ptp(even_batches(trials, max_size)) <= 1


def test_batches_draw_what_one_large_draw_would():
    drawn = np.empty(10)
    for batch in seeded_batches([3, 6, 1], 7, UNWATCHED):
        drawn[batch.trials] = batch.random.random(batch.size)
    assert drawn.tolist() == np.random.default_rng(7).random(10).tolist()


def test_a_batch_advances_through_its_own_share(monkeypatch):
    monkeypatch.setattr(progress_module, "SECONDS_BETWEEN_UPDATES", 0)
    progress, shares = Progress(), []
    progress.listen(shares.append, None)
    for batch in seeded_batches([2, 6], 1, progress):
        batch.progress.advance(0.5)
    assert shares == [0, 1 / 8, 2 / 8, 5 / 8]
