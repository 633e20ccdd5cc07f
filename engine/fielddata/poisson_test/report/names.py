"""What the intervals and groups of each kind of record are called."""

from collections.abc import Collection

from engine.core.arrays import FloatArray
from engine.core.figure import Axis
from engine.core.serial_dates import to_serial
from engine.core.wording import counted, given
from engine.fielddata.poisson_test.inputs import PoissonInputs
from engine.fielddata.poisson_test.solve.from_gaps import GapCounts
from engine.fielddata.poisson_test.solve.from_log import CalendarCounts, UsageCounts
from engine.fielddata.poisson_test.solve.from_reports import ReportedCounts
from engine.fielddata.poisson_test.solve.interval_counts import IntervalCounts

_SPANS_WITH_NAMES = {1.0: "one day", 7.0: "one week"}


def interval_unit(inputs: PoissonInputs) -> str:
    """The unit of the interval, and of the times between failures."""
    return inputs.unit if inputs.basis in ("usage", "gaps") else "days"


def one_interval(inputs: PoissonInputs, record: IntervalCounts) -> str:
    """The interval as it reads in "failures in one week"."""
    if record.interval is None:
        return "one interval"
    unit = interval_unit(inputs)
    if unit == "days" and record.interval in _SPANS_WITH_NAMES:
        return _SPANS_WITH_NAMES[record.interval]
    if not unit:
        return counted(record.interval, "unit of usage", "units of usage")
    return f"{given(record.interval)} {unit}"


def position_axis(inputs: PoissonInputs, record: IntervalCounts) -> Axis:
    """The axis along which the intervals lie."""
    match record:
        case CalendarCounts():
            return Axis(f"Time from {record.log.start}", "days", include=[0])
        case UsageCounts():
            return Axis("Usage since each item's first removal", inputs.unit, include=[0])
        case GapCounts() if len(record.serials.names) > 1:
            return Axis("Time along the serials' records, end to end", inputs.unit, include=[0])
        case GapCounts():
            return Axis("Time from the start of the record", inputs.unit, include=[0])
        case ReportedCounts() if record.dates is not None:
            return Axis(f"Time from {record.date_of(0)}", "days")
    return Axis("Row", whole=True)


def by_date(record: IntervalCounts, positions: FloatArray, axis: Axis) -> tuple[FloatArray, Axis]:
    """Positions along that axis, as dates if the record has them."""
    first = record.log.start if isinstance(record, CalendarCounts) else None
    if isinstance(record, ReportedCounts):
        first = record.date_of(0)
    return (positions, axis) if first is None else (positions + to_serial(first), Axis("Date", dates=True))


def trend_axis(inputs: PoissonInputs, record: IntervalCounts) -> Axis:
    """The axis along which the rate may rise or fall."""
    if isinstance(record, GapCounts) and len(record.serials.names) > 1:
        return Axis("Time from the start of each serial's record", inputs.unit, include=[0])
    return position_axis(inputs, record)


def whose_failures(record: IntervalCounts) -> str:
    """The items or the fleet that a usual interval is of, as in "one week with 12 items", where that needs saying."""
    if record.items:
        return f" with {counted(record.items, 'item')}"
    if isinstance(record, ReportedCounts) and record.periods.latest_fleet:
        return f" with {counted(record.periods.latest_fleet, 'platform')}"
    return ""


def overall_name(groups: Collection[str]) -> str:
    """The name of all the groups together, which none of them has."""
    name = "Overall"
    while name in groups:
        name += " (all together)"
    return name


def group_noun(record: IntervalCounts) -> str:
    """What the groups that are tested one by one are."""
    return "serial" if isinstance(record, GapCounts) else "unit"


def trend_verb(laplace: float) -> str:
    """Which way the rate moves, by the sign of Laplace's statistic."""
    return "rises" if laplace > 0 else "falls"
