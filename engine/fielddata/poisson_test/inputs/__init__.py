"""The inputs of `poisson-test`: a removal log, counts, or times between failures."""

import datetime
from collections.abc import Mapping
from typing import Annotated, ClassVar, Literal, Self

from pydantic import model_validator

from engine.core.columns import Columns
from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs, SeedField
from engine.core.interruption import interruptible
from engine.core.raw import Raw
from engine.fielddata.fields import MAX_MEASUREMENT, ConfidenceField, unit_as_shown
from engine.fielddata.files.failures import (
    arrange_counts,
    arrange_gaps,
    arrange_log,
    finish_counts,
    finish_gaps,
    finish_log,
)
from engine.fielddata.poisson_test.inputs.tables import CountReport, FailureGap, Removal
from engine.tables.draft import AboutTable

Basis = Literal["calendar", "usage", "counts", "gaps"]
TABLE_OF: dict[str, str] = {"calendar": "events", "usage": "events", "counts": "counts", "gaps": "gaps"}
"""The table that each basis reads."""

_FROM_LOG = ("basis", ("calendar", "usage"))
_FROM_GAPS = ("basis", ("gaps",))
_ROWS = (1, 1_000_000)


class PoissonInputs(Inputs):
    """A record of failures in one of three tables, and how to cut it into intervals."""

    form_groups: ClassVar = {
        "The record": (
            "basis",
            "usage_unit",
            "records_end",
            "record_length",
            "events",
            "counts",
            "gaps",
            "start",
            "end",
            "platforms",
        ),
        "The test": ("interval", "total_usage", "protection", "confidence", "seed"),
    }

    basis: Annotated[
        Basis,
        About(
            "Records",
            help="The sort of record that you have. Importing a file sets this from its headers.",
            choices={
                "calendar": "Removal log, by calendar",
                "usage": "Removal log, by usage",
                "counts": "Counts or running totals",
                "gaps": "Times between failures",
            },
        ),
    ] = "calendar"
    interval: Annotated[
        float | None,
        About(
            "Interval",
            help="In days or, by usage and for times between failures, in their own unit. The time that resupply "
            "takes is a good choice. Leave it blank for a week of a log, or for a length that suits the data.",
            at_least=1e-6,
            at_most=MAX_MEASUREMENT,
            explain=True,
        ),
    ] = None
    usage_unit: Annotated[
        str,
        About(
            "Unit of usage",
            describes_the_data=True,
            help="Such as miles, hours or rounds.",
            when=("basis", ("usage", "gaps")),
        ),
    ] = ""
    total_usage: Annotated[
        float | None,
        About(
            "Usage to test",
            describes_the_data=True,
            help="Items that ran this far after their first removal are kept. Leave it blank to use the most data.",
            at_least=1e-6,
            at_most=MAX_MEASUREMENT,
            when=("basis", ("usage",)),
            optional=True,
        ),
    ] = None
    records_end: Annotated[
        Literal["unknown", "failure", "time"],
        About(
            "Each record ends",
            describes_the_data=True,
            help="Records that stop at a set time leave out each serial's last wait, so their times look too short.",
            choices={"unknown": "Judge from the times", "failure": "At its last failure", "time": "At a set time"},
            when=_FROM_GAPS,
        ),
    ] = "unknown"
    record_length: Annotated[
        float | None,
        About(
            "Length of each record",
            describes_the_data=True,
            help="How long every serial was watched, if that was a set time. Where lengths differ, give each serial "
            "a last row that is still running.",
            at_least=1e-6,
            at_most=MAX_MEASUREMENT,
            when=_FROM_GAPS,
            optional=True,
        ),
    ] = None
    events: Annotated[
        Columns[Removal] | None,
        AboutTable(
            "Removals",
            help="A row for each removal, with its date or the usage at which it came.",
            rows=_ROWS,
            when=_FROM_LOG,
            arrange=arrange_log,
            finish=finish_log,
        ),
    ] = None
    counts: Annotated[
        Columns[CountReport] | None,
        AboutTable(
            "Counts",
            help="A row for each report, with its count of failures or a running total.",
            rows=_ROWS,
            when=("basis", ("counts",)),
            arrange=arrange_counts,
            finish=finish_counts,
        ),
    ] = None
    gaps: Annotated[
        Columns[FailureGap] | None,
        AboutTable(
            "Times",
            help="A row for each time between two failures.",
            rows=_ROWS,
            when=_FROM_GAPS,
            arrange=arrange_gaps,
            finish=finish_gaps,
        ),
    ] = None
    start: Annotated[
        datetime.date | None,
        About(
            "First day",
            describes_the_data=True,
            help="By default the log's first.",
            when=_FROM_LOG,
            optional=True,
            rare=True,
        ),
    ] = None
    end: Annotated[
        datetime.date | None,
        About(
            "Last day",
            describes_the_data=True,
            help="By default the log's last.",
            when=_FROM_LOG,
            optional=True,
            rare=True,
        ),
    ] = None
    platforms: Annotated[
        int | None,
        About(
            "Platforms",
            describes_the_data=True,
            help="The size of the fleet, for rates. By default the number of serials, which misses any that never "
            "had a removal, and counts in full any that came and went.",
            at_least=1,
            at_most=10**9,
            rare=True,
        ),
    ] = None
    protection: Annotated[
        float,
        About(
            "Stock should cover",
            help="The share of intervals in which the stock should meet every demand.",
            at_least=0.5,
            at_most=0.9999,
            percent=True,
            rare=True,
        ),
    ] = 0.95
    confidence: ConfidenceField = 0.95
    seed: SeedField = 1

    @property
    def unit(self) -> str:
        """The unit of usage, as a report shows it."""
        return unit_as_shown(self.usage_unit)

    @model_validator(mode="after")
    def _check_dates(self) -> Self:
        if self.start and self.end and self.end < self.start:
            raise FieldError(("end",), f"must not come before the first day, {self.start}")
        return self


def with_counts_as_rows(raw: Raw) -> Raw:
    """The inputs with each bare count, as a script may give them, in the row that forms and exports need."""
    counts = raw.get("counts")
    if not isinstance(counts, (list, tuple)):
        return raw
    rows = [entry if isinstance(entry, Mapping) else {"count": entry} for entry in interruptible(counts)]
    return {**raw, "counts": rows}
