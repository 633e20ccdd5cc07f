"""The rows of the three kinds of failure record, with the headers by which people keep them."""

import datetime
from typing import Annotated

from pydantic import BeforeValidator

from engine.core.inputs import About, Inputs
from engine.fielddata.fields import MAX_MEASUREMENT
from engine.fielddata.files.failures import (
    ABOUT_SCHEDULED,
)
from engine.tables.flags import AboutFlag

_SERIALS = (
    *("serial no", "serial number", "sn", "s/n", "vehicle", "vehicle no", "end item", "equipment", "asset", "id"),
    *("tail", "tail no", "tail number", "bumper no", "bumper number", "registration", "platform"),
)
_DATES = ("removal date", "date removed", "failure date", "date of failure", "report date", "week ending", "as of")
_PLATFORMS = (
    "machine",
    "asset",
    "equipment",
    "equip",
    "vehicle",
    "veh",
    "aircraft",
    "engine",
    "system",
    "device",
    "hull",
)
_OTHER_SERIALS = (
    *(f"{platform} {tag}" for platform in _PLATFORMS for tag in ("id", "no", "num", "number", "serial", "tag", "code")),
    *("machine", "serial num", "serial id", "serno", "vin", "buno", "unit id", "platform id"),
)
_OTHER_DATES = (
    *("datetime", "timestamp", "event date", "event time", "date reported", "reported", "julian date", "julian"),
    *("jdate", "fault date", "date of removal", "date opened", "open date"),
)
_ABOUT_RUNNING = AboutFlag(
    "Still running",
    help="This time ended with the serial's record, and not in a failure.",
    synonyms=("censored", "suspended"),
    yes_means="still running",
    no_means="failed",
    yes_words=("s", "stillrunning", "running", "censored", "suspended", "survived"),
    no_words=("f", "failed", "failure", "fail", "event"),
    unclear_headers=("status", "state"),
    usual=False,
    hints=r"\b(status|state|censor\w*|cens)\b",
)


class Removal(Inputs):
    """One row of a removal log."""

    serial: Annotated[
        str,
        About(
            "Serial",
            help="Of the vehicle or other end item. In a log with none, each row is a failure of its own.",
            synonyms=_SERIALS,
            far_synonyms=_OTHER_SERIALS,
        ),
    ] = ""
    date: Annotated[
        datetime.date,
        About("Date", help="The day of the removal.", synonyms=_DATES, far_synonyms=(*_OTHER_DATES, "day", "year")),
    ]
    usage: Annotated[
        float | None,
        About(
            "Usage",
            help="The odometer or hour meter at the removal.",
            at_least=0,
            at_most=MAX_MEASUREMENT,
            synonyms=("odometer", "odo", "meter", "hour meter", "mileage", "miles", "km", "hours", "rounds"),
            is_usage=True,
        ),
    ] = None
    unit: Annotated[
        str,
        About(
            "Unit",
            help="The unit that the item belongs to. By calendar, each unit is also tested alone.",
            synonyms=("uic", "battalion", "company", "squadron", "org", "site"),
        ),
    ] = ""
    module: Annotated[
        str,
        About("Module", help="The part removed.", synonyms=("part", "part name", "part number", "component", "lru")),
    ] = ""
    scheduled: Annotated[bool, ABOUT_SCHEDULED, BeforeValidator(ABOUT_SCHEDULED.from_word)] = False


class CountReport(Inputs):
    """One interval's failures, or the running total at its end."""

    date: Annotated[
        datetime.date | None,
        About("Date", help="It tells the interval's length.", synonyms=_DATES, far_synonyms=_OTHER_DATES),
    ] = None
    count: Annotated[
        int | None,
        About(
            "Count",
            help="The failures in one interval.",
            at_least=0,
            at_most=10**9,
            synonyms=("failures", "removals", "demands", "demand", "losses", "events"),
            far_synonyms=(
                "number of failures",
                "no of failures",
                "failure count",
                "total failures",
                "number of removals",
            ),
            adds_up=True,
        ),
    ] = None
    cumulative: Annotated[
        int | None,
        About(
            "Running total",
            help="In place of counts: all the failures up to the end of this interval.",
            at_least=0,
            at_most=10**12,
            synonyms=("cumulative total", "cumulative failures", "cumulative losses", "total to date", "cum"),
            adds_up=True,
        ),
    ] = None
    days_covered: Annotated[
        float | None,
        About(
            "Days covered",
            help="The interval's length, where the dates do not show it, as for part of a month.",
            at_least=1e-3,
            at_most=1e6,
            synonyms=("days in period", "period days", "period length"),
            signs=r"^(days|weeks|duration|length|interval)\b|\b(of|covered|observed|exposure) days\b",
        ),
    ] = None
    fleet_size: Annotated[
        float | None,
        About(
            "Fleet size",
            help="The platforms in use during the interval, if their number changed.",
            at_least=1e-3,
            at_most=10**9,
            synonyms=("platforms", "platforms in use"),
            signs=r"\b(fleet|vehicles|population|exposure|at risk|(flying|flight|operating) hours|miles|sorties)\b",
        ),
    ] = None


class FailureGap(Inputs):
    """The time from one failure of an item to its next."""

    serial: Annotated[
        str,
        About(
            "Serial",
            help="The vehicle or other end item that this time belongs to.",
            synonyms=(*_SERIALS, "aircraft", "machine", "system"),
            far_synonyms=_OTHER_SERIALS,
        ),
    ] = ""
    gap: Annotated[
        float,
        About(
            "Time since the last failure",
            help="Of the same serial. List each serial's times in the order in which they came.",
            at_least=0,
            at_most=MAX_MEASUREMENT,
            synonyms=("time between failures", "tbf", "interval", "interarrival", "interarrival time"),
            is_usage=True,
        ),
    ]
    still_running: Annotated[bool, _ABOUT_RUNNING, BeforeValidator(_ABOUT_RUNNING.from_word)] = False
