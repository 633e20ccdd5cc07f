"""No analysis goes far without a check for Cancel. The benchmarks time the same waits."""

from dataclasses import replace

import pytest

from engine.catalog import analysis_for, kinds
from tests.cancel.waits import StepCounter, all_large_cases, longest_wait

MAX_STEPS_BETWEEN_CHECKS = 1_000_000
"""About a quarter of a second."""
MAX_STEPS_FOLLOWED = 2_000_000
"""Counting is slow, so a long run is cancelled here. Its later stages need a case that reaches them sooner."""


def test_every_analysis_has_a_case():
    assert {case.kind for case in all_large_cases()} == set(kinds())


@pytest.mark.parametrize("case", all_large_cases(), ids=lambda case: case.name)
def test_little_work_is_done_between_two_checks(case):
    run = case.warmed_up().start(case.build())
    with StepCounter() as steps:
        wait = longest_wait(lambda progress: replace(run, progress=progress).report(), steps, MAX_STEPS_FOLLOWED)
    assert 0 < wait.length < MAX_STEPS_BETWEEN_CHECKS, wait


@pytest.mark.parametrize(
    ("kind", "table", "row"),
    [
        ("equipment-list", "items", lambda at: {"item": f"Item {at}", "quantity": 10, "mttl": 20}),
        ("reorder-point", "sizes", lambda at: {"size": at + 1, "count": 1}),
        ("poisson-test", "counts", lambda at: at % 7),
    ],
    ids=["held by column", "a list of rows", "bare numbers"],
)
def test_the_checking_of_a_long_table_can_be_cancelled(kind, table, row):
    analysis = analysis_for(kind)
    inputs = {table: [row(at) for at in range(100_000)]}
    with StepCounter() as steps:
        wait = longest_wait(lambda progress: analysis.start(inputs, progress), steps, MAX_STEPS_BETWEEN_CHECKS / 2)
    assert 0 < wait.length < MAX_STEPS_BETWEEN_CHECKS / 2, wait
