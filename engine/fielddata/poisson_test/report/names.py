"""What the intervals and groups of each kind of record are called."""

from engine.core.figure import Axis
from engine.core.wording import given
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
    return f"{given(record.interval)} {unit or 'units of usage'}"


def position_axis(inputs: PoissonInputs, record: IntervalCounts) -> Axis:
    """The axis along which the intervals lie."""
    match record:
        case CalendarCounts():
            return Axis(f"Time from {record.log.start}", "days", include=[0])
        case UsageCounts():
            return Axis("Usage since each item's first removal", inputs.unit, include=[0])
        case GapCounts():
            return Axis("Time from the start of the record", inputs.unit, include=[0])
        case ReportedCounts() if record.dates is not None:
            return Axis(f"Time from {record.date_of(0)}", "days")
    return Axis("Row", whole=True)


def group_noun(record: IntervalCounts) -> str:
    """What the groups that are tested one by one are."""
    return "serial" if isinstance(record, GapCounts) else "unit"


def trend_verb(laplace: float) -> str:
    """Which way the rate moves, by the sign of Laplace's statistic."""
    return "rises" if laplace > 0 else "falls"
