"""What `poisson-test` took for granted about the record's exposure: its fleet, its periods and its ends."""

import math
from collections.abc import Iterator

from engine.core.wording import counted, number, percent
from engine.fielddata.poisson_test.inputs import PoissonInputs
from engine.fielddata.poisson_test.solve import PoissonResult
from engine.fielddata.poisson_test.solve.from_gaps import GapCounts, RecordEnd
from engine.fielddata.poisson_test.solve.from_log import CalendarCounts, UsageCounts
from engine.fielddata.poisson_test.solve.from_reports import ReportedCounts
from engine.fielddata.poisson_test.solve.interval_counts import IntervalCounts
from engine.fielddata.poisson_test.solve.named_log import NamedLog
from engine.fielddata.wording import time_in_words

_COVERS = {
    "period_closed": "the period that ends at its date",
    "period_opened": "the period that starts at its date",
    "since_last": "the days since the last report",
    "until_next": "the days until the next report",
}
_MATERIAL_EXCESS = 1.1
"""Two rates that differ by a smaller factor would seldom change a decision."""


def assumptions(inputs: PoissonInputs, result: PoissonResult) -> Iterator[str]:
    """A warning for each thing that the analyst did not say, and that bears on the answer."""
    record = result.record
    if isinstance(record, CalendarCounts) and not record.log.serials:
        remedy = "" if inputs.platforms else " For the rates of one platform, give Platforms."
        yield f"The log names no serials, so each row is one failure.{remedy}"
    elif log := log_with_no_fleet_size(inputs, record):
        yield _fleet_of_a_log(log)
    elif isinstance(record, ReportedCounts):
        yield from _periods(inputs, record)
    elif isinstance(record, GapCounts):
        yield from _ends(inputs, record)
        yield from _fleet_of_gaps(inputs, record)


def greatest_guess(inputs: PoissonInputs, record: IntervalCounts) -> str:
    """A sentence for the headline, if the record itself casts doubt on what was assumed. Otherwise nothing."""
    log = log_with_no_fleet_size(inputs, record)
    if log and log.serials and (log.fleet_signs.misses_platforms or log.fleet_signs.presence is not None):
        return "Rates need the fleet's size."
    is_cut_unasked = isinstance(record, GapCounts) and record.is_end_guessed and record.end is not RecordEnd.FAILURE
    if is_cut_unasked or record.totals.possible_excess > _MATERIAL_EXCESS:
        return "Where each record ends is a guess."
    return ""


def log_with_no_fleet_size(inputs: PoissonInputs, record: IntervalCounts) -> NamedLog | None:
    """The log, if its serials have to stand for the fleet."""
    return record.log if isinstance(record, (CalendarCounts, UsageCounts)) and not inputs.platforms else None


def _fleet_of_a_log(log: NamedLog) -> str:
    signs = log.fleet_signs
    if signs.presence is not None:
        risk = (
            f"Each serial's failures span only {percent(signs.presence, 2)} of the time that they should, as if "
            "serials came and went, so those rates are likely to be too low."
        )
    elif signs.misses_platforms:
        risk = "So many failed only once that others will not have failed at all, so those rates are likely too high."
    else:
        risk = "They are too high if others never had a removal, and too low if serials came and went."
    return (
        f"The size of the fleet is not given, so the rates for one platform take it to be the "
        f"{counted(log.serials, 'serial')} in the log. {risk} Give Platforms: the number in use on a usual day."
    )


def _periods(inputs: PoissonInputs, record: ReportedCounts) -> Iterator[str]:
    periods = record.periods
    if periods.cover and (periods.lengths_differ or periods.cover in ("since_last", "until_next")):
        unread = ""
        if len(periods.reports) < len(record.reports.rows):
            end = "first" if periods.cover == "since_last" else "last"
            unread = f" The length of the {end} is not known, so it is left out of the test."
        yield (
            f"Each count is taken to cover {_COVERS[periods.cover]}, and is judged by that length.{unread} If that is "
            "wrong, give Days covered."
        )
    if periods.latest_fleet and inputs.platforms:
        yield "Each count gives the size of its fleet, so Platforms is not used."


def _ends(inputs: PoissonInputs, record: GapCounts) -> Iterator[str]:
    at_failures, at_times = (time_in_words(mean, inputs.unit) for mean in record.mean_gaps)
    if record.is_end_guessed and record.end is RecordEnd.FAILURE:
        other = f", and the mean is {at_times}" if math.isfinite(record.mean_gaps.if_at_times) else ""
        yield (
            f"Each record is taken to end at its last failure, which gives a mean of {at_failures} between failures. "
            f"If the records stopped at a set time, the last waits are missing{other}. Say where each record ends."
        )
    elif record.is_end_guessed:
        yield (
            "The records look as if they stopped at set times, so only what comes before each serial's last failure "
            f"is used. That gives a mean of {at_times} between failures, and not the {at_failures} of records that "
            "end at a failure. Say where each record ends."
        )
    elif record.end is RecordEnd.UNKNOWN_TIME:
        lacking = "The serials that never failed are" if record.are_lengths_given else "The lengths of the records are"
        remedy = "Platforms" if record.are_lengths_given else "their length and Platforms"
        yield (
            f"{lacking} not given, so only what comes before each serial's last failure is used. Give {remedy} for "
            "a closer answer."
        )


def _fleet_of_gaps(inputs: PoissonInputs, record: GapCounts) -> Iterator[str]:
    serials = len(record.serials.names)
    if record.serials.are_all_blank or not record.totals.days:
        return
    if not inputs.platforms and record.end is not RecordEnd.FAILURE:
        yield f"The size of the fleet is not given, so it is taken to be the {counted(serials, 'serial')} listed."
    elif inputs.platforms and inputs.platforms > serials and record.end is RecordEnd.FAILURE:
        yield (
            f"The rate for one platform takes the other {counted(inputs.platforms - serials, 'platform')} to have "
            f"run {number(record.totals.days)} days with no failure. If the serials are a sample, clear Platforms."
        )
