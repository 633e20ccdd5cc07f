"""A removal log as failures, with the names and dates for which its codes stand."""

import datetime
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.columns import Columns
from engine.core.errors import FieldError
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.fielddata.models.coded_names import UNNAMED_GROUP, UNNAMED_MODULE, code_names, largest_groups
from engine.fielddata.models.fleet_size import FleetSigns
from engine.fielddata.models.removal_log import FailureLog, NoFailuresError, RemovalLog, failures_in
from engine.fielddata.models.silences import Silence
from engine.fielddata.models.sorting import stable_order
from engine.fielddata.poisson_test.inputs import PoissonInputs
from engine.fielddata.poisson_test.inputs.tables import Removal
from engine.fielddata.poisson_test.solve.interval_counts import MIN_INTERVALS, ModuleCounts, RecordTotals


@dataclass(frozen=True, eq=False)
class NamedLog:
    """The failures of a log, with the names and dates for which their codes stand."""

    removals: Columns[Removal]
    failures: FailureLog
    start: datetime.date
    end: datetime.date
    serials: int
    """All that the log names, with or without a failure. It may name none."""
    unit_names: list[str]
    module_names: list[str]
    """Empty if it names none."""
    totals: RecordTotals
    progress: Progress

    @OnDemand
    def backward_readings(self) -> tuple[IntArray, IntArray]:
        """The failures whose reading is lower than the same serial's last, and those last ones."""
        self.progress.check()
        return self.failures.backward_readings()

    @OnDemand
    def without_reading(self) -> IntArray:
        """The failures that have no usage."""
        return np.flatnonzero(np.isnan(self.failures.usage))

    @OnDemand
    def silences(self) -> dict[str, list[Silence]]:
        """The long runs of days with no failure, for every unit that was searched."""
        units = largest_groups(self.failures.units)
        return {self.unit_names[unit]: self.failures.silences(unit, len(units)) for unit in self.progress.each(units)}

    @OnDemand
    def fleet_signs(self) -> FleetSigns:
        """What speaks against taking the serials for the fleet."""
        self.progress.check()
        return FleetSigns.of(self.failures.serials, self.failures.days, self.failures.period_days, self.serials)

    def units_to_test(self, units: IntArray) -> list[int]:
        """The codes of the units in order of name, if there are several, from the unit of every failure tested."""
        if len(self.unit_names) == 1:
            return []
        return sorted(largest_groups(units), key=lambda code: self.unit_names[code].casefold())

    def counts_by_module_and_days(self, days: int) -> ModuleCounts:
        """The same as `counts_by_module`, in whole intervals of so many days."""
        intervals = self.failures.period_days // days
        return self.counts_by_module(self.failures.days // days, np.ones(intervals), freedom=intervals - 1)

    def counts_by_module(self, indices: IntArray, exposures: FloatArray, freedom: float) -> ModuleCounts:
        """The modules that failed, with the commonest first, and their bunching, from each failure's interval."""
        failures = np.bincount(self.failures.removals.modules)
        order = stable_order(failures.max() - failures)[: np.count_nonzero(failures)]
        self.progress.check()
        names = np.array(self.module_names, dtype=object)[order].tolist() if self.module_names else []
        self.progress.check()
        if len(exposures) < MIN_INTERVALS:
            return ModuleCounts(names, failures[order], np.ones(len(order)), freedom=1)
        return ModuleCounts(names, failures[order], self.failures.vmr_by_module(indices, exposures)[order], freedom)


def read_log(inputs: PoissonInputs, progress: Progress) -> NamedLog:
    """The failures from the first day to the last. With no fleet size, the serials stand for the fleet."""
    removals = inputs.events
    assert removals is not None
    serials = code_names(removals.texts("serial"), UNNAMED_GROUP, progress)
    units = code_names(removals.texts("unit"), UNNAMED_GROUP, progress)
    modules = code_names(removals.texts("module"), UNNAMED_MODULE, progress)
    dates = removals.dates("date")
    start: datetime.date = inputs.start or dates.min().item()
    end: datetime.date = inputs.end or dates.max().item()
    _check_serials(inputs, removals, has_none=serials.are_all_blank)
    serial_count = 0 if serials.are_all_blank else len(serials.names)
    log = RemovalLog(
        serials=serials.codes if serial_count else np.arange(len(dates)),
        days=(dates - np.datetime64(start)).astype(np.int64),
        usage=removals.numbers("usage"),
        units=units.codes,
        modules=modules.codes,
        is_scheduled=removals.flags("scheduled"),
    )
    progress.check()
    try:
        failures = failures_in(log, (end - start).days + 1, progress)
    except NoFailuresError:
        raise FieldError(("events",), f"must include failures, but none from {start} to {end} is unscheduled") from None
    return NamedLog(
        removals=removals,
        failures=failures,
        start=start,
        end=end,
        serials=serial_count,
        unit_names=units.names,
        module_names=[] if modules.are_all_blank else modules.names,
        totals=RecordTotals(len(failures.rows), failures.period_days, inputs.platforms or serial_count or None),
        progress=progress,
    )


def _check_serials(inputs: PoissonInputs, removals: Columns[Removal], *, has_none: bool) -> None:
    """A log by calendar may do without serials, and then each row is a failure of its own."""
    if has_none and inputs.basis == "usage":
        raise FieldError(("events", 0, "serial"), "is needed to test by usage")
    if not has_none and "" in (serials := removals.texts("serial")):
        raise FieldError(("events", serials.index(""), "serial"), "is needed, since other rows have one")
