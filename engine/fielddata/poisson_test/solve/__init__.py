"""The arithmetic of the `poisson-test` analysis."""

from engine.core.errors import FieldError
from engine.core.progress import Progress
from engine.fielddata.models.dispersion import MIN_FAILURES, DispersionTest
from engine.fielddata.poisson_test.inputs import TABLE_OF, PoissonInputs
from engine.fielddata.poisson_test.solve.from_gaps import count_gaps
from engine.fielddata.poisson_test.solve.from_log import count_by_calendar, count_by_usage
from engine.fielddata.poisson_test.solve.from_reports import count_reports
from engine.fielddata.poisson_test.solve.outputs import PoissonResult

__all__ = ["PoissonResult", "solve"]

_COUNTERS = {"calendar": count_by_calendar, "usage": count_by_usage, "counts": count_reports, "gaps": count_gaps}


def solve(inputs: PoissonInputs, progress: Progress) -> PoissonResult:
    """Count the failures in intervals, and test their dispersion. All else follows when it is asked for."""
    record = _COUNTERS[inputs.basis](inputs, progress)
    tested = int(record.counts.sum())
    if tested < MIN_FAILURES:
        reason = f"must put at least {MIN_FAILURES} failures into the intervals tested, and 20 for a useful test"
        raise FieldError((TABLE_OF[inputs.basis],), f"{reason}, not {tested}")
    progress.check()
    return PoissonResult(inputs, record, DispersionTest.of(record.counts, record.exposures), progress=progress)
