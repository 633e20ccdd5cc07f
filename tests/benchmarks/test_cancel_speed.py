import time

import pytest

from tests.cancel.waits import all_large_cases, longest_wait

MAX_SECONDS = 20
"""A longer run is cancelled here."""


@pytest.mark.parametrize("case", all_large_cases(), ids=lambda case: case.name)
def test_cancel_is_heard_within_a_quarter_of_a_second(case, bench):
    analysis, inputs = case.warmed_up(), case.build()
    start = time.perf_counter()
    wait = longest_wait(lambda progress: analysis.start(inputs, progress).report(), time.perf_counter, MAX_SECONDS)
    bench.record(f"Longest wait for Cancel, {case.name}", wait.length, "the run", time.perf_counter() - start)
    assert wait.length < 0.25, wait
