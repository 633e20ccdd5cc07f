"""The warnings of `poisson-test`: faults in the record, doubts about the verdict, and what was left out."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.core.report import Aside
from engine.core.wording import counted, given, listed, number, percent
from engine.fielddata.models.inference import SIGNIFICANCE
from engine.fielddata.poisson_test.inputs import PoissonInputs
from engine.fielddata.poisson_test.report.assumptions import assumptions
from engine.fielddata.poisson_test.report.faults import FaultList
from engine.fielddata.poisson_test.report.names import trend_verb
from engine.fielddata.poisson_test.solve import PoissonResult
from engine.fielddata.poisson_test.solve.from_gaps import GapCounts
from engine.fielddata.poisson_test.solve.from_log import CalendarCounts, UsageCounts
from engine.fielddata.poisson_test.solve.from_reports import ReportedCounts
from engine.fielddata.poisson_test.solve.interval_counts import IntervalCounts
from engine.fielddata.poisson_test.solve.named_log import NamedLog
from engine.fielddata.wording import p_in_words, time_in_words

FEW_INTERVALS = 20
"""With fewer, Poisson allows a variance of over 1.7 times the mean."""
_MAX_ROWS_NAMED = 3
"""In one warning. The table of faults has the rest."""


class VerdictDoubt(NamedTuple):
    """A reason not to take the verdict as it stands."""

    clause: str
    """For the headline."""
    warning: str


def cautions(inputs: PoissonInputs, result: PoissonResult, faults: Sequence[FaultList]) -> Iterator[str]:
    """Every warning, with those about single rows first."""
    test, choices = result.dispersion, result.usage_choices
    yield from map(_faults_in_words, faults)
    yield from (doubt.warning for doubt in doubts(inputs, result))
    yield from assumptions(inputs, result)
    differing = [choice for choice in choices if choice.dispersion.is_rejected != test.is_rejected]
    if differing:
        yield f"The verdict differs for {len(differing)} of the {len(choices)} totals and intervals that are tabulated."
    if test.is_rough:
        yield "Failures so seldom share an interval that the test is rough. Lengthen the interval, or the record."
    elif test.intervals < FEW_INTERVALS and not test.is_rejected:
        yield f"With only {test.intervals} intervals, the test would miss all but severe bunching."
    yield from _left_out(inputs, result.record)


def doubts(inputs: PoissonInputs, result: PoissonResult) -> Iterator[VerdictDoubt]:
    """What the other tests have against the Poisson law."""
    record = result.record
    if isinstance(record, ReportedCounts) and record.look_cumulative:
        yield VerdictDoubt(
            "they look like running totals",
            "These counts hardly ever fall. If they are running totals, put them in that column.",
        )
    result.progress.check()
    rates = record.shared_rate if isinstance(record, GapCounts) else None
    if rates and rates.p_value <= SIGNIFICANCE:
        longest = time_in_words(rates.longest_mean, inputs.unit)
        yield VerdictDoubt(
            "the serials fail at different rates",
            f"The serials do not share one rate ({p_in_words(rates.p_value)}): their mean times between failures run "
            f"from {number(rates.shortest_mean)} to {longest}. Taken together they look bunched even if each is "
            "Poisson.",
        )
    if result.trend_p <= SIGNIFICANCE:
        moves = trend_verb(result.laplace)
        advice = "" if record.items else " If the fleet grew or shrank, test counts that each give its size."
        yield VerdictDoubt(
            f"the rate {moves}",
            f"The failure rate {moves} over the record ({p_in_words(result.trend_p)}), and a Poisson rate is steady. "
            f"Set stock from the latest part only.{advice}",
        )
    if result.kolmogorov_p <= SIGNIFICANCE and not result.poisson_rejected:
        yield VerdictDoubt(
            "the counts have another shape",
            f"The counts have the spread of Poisson counts, but not their shape ({p_in_words(result.kolmogorov_p)}). "
            f"The Poisson stock would have covered {percent(result.stock.covered)} of them.",
        )


def _faults_in_words(faults: FaultList) -> str:
    first, *others = sorted(faults.described)[:_MAX_ROWS_NAMED]
    entry = f" ({first.entry})" if first.entry else ""
    rest = [f"{fault.row + 1:,}" for fault in others]
    if faults.total > _MAX_ROWS_NAMED:
        rest.append(f"{faults.total - _MAX_ROWS_NAMED:,} more")
    rows = "rows" if len(rest) > 1 else "row"
    also = f" See also {rows} {listed(rest)}." if rest else ""
    return f"{faults.sort}: row {first.row + 1:,}{entry} {first.detail}.{also} {faults.remedy}"


def _left_out(inputs: PoissonInputs, record: IntervalCounts) -> Iterator[str]:
    if isinstance(record, CalendarCounts):
        yield from _rows_dropped(record.log)
        if record.failures_left_over:
            left = f"{counted(record.days_left_over, 'day')}, with {counted(record.failures_left_over, 'failure')}"
            yield Aside(
                f"What remains after the last whole interval ({left}) counts in the rates, but not in the test."
            )
    elif isinstance(record, UsageCounts):
        span = f"{given(record.total)} {inputs.unit}".strip()
        if record.histories.stop_at_a_count:
            yield (
                "Every serial has as many failures as the next, so each record is taken to end at its last. Each "
                f"counts for as far as it ran, up to {span} after its first removal, less the first tenth of that."
            )
        else:
            yield (
                f"The test pools {record.items:,} of {counted(record.log.serials, 'serial')}: those that ran "
                f"{span} after their first removal. The first tenth of that is left out."
            )
        yield from _rows_dropped(record.log)
    elif isinstance(record, ReportedCounts):
        if record.has_unused_totals:
            yield "There are both counts and running totals. The counts were used."
        if record.reports_left_over:
            yield f"Left out of the test for not filling an interval: {counted(record.reports_left_over, 'report')}."


def _rows_dropped(log: NamedLog) -> Iterator[str]:
    dropped = log.failures.dropped
    by_reason = {
        "scheduled": dropped.scheduled,
        "outside the period": dropped.outside_period,
        "on the same serial and date as another": dropped.repeated,
    }
    parts = [f"{count:,} {reason}" for reason, count in by_reason.items() if count]
    if parts:
        rows, failures = counted(len(log.removals), "row"), counted(log.totals.failures, "failure")
        yield Aside(f"The {rows} give {failures}. Not counted: {'; '.join(parts)}.")
