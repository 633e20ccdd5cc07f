"""Benchmarks measure, each beside a baseline from the same run, and print a table at the end."""

import time

import pytest

_LINES = []


class Bench:
    @staticmethod
    def seconds(work, repeats=3):
        """The best of a few runs, which is the one least disturbed by the rest of the machine."""
        times = []
        for _ in range(repeats):
            start = time.perf_counter()
            work()
            times.append(time.perf_counter() - start)
        return min(times)

    @staticmethod
    def record(what, ours, baseline_name, baseline, unit="s"):
        """Returns the ratio of ours to the baseline."""
        _LINES.append(
            f"{what}: {ours:.3g} {unit} | {baseline_name}: {baseline:.3g} {unit} | ratio {ours / baseline:.3g}"
        )
        return ours / baseline


@pytest.fixture
def bench():
    return Bench


def pytest_terminal_summary(terminalreporter):
    terminalreporter.section("benchmarks")
    for line in _LINES:
        terminalreporter.line(line)
