"""The losses, over time and by group."""

from engine.carf.exposed.inputs import CarfInputs
from engine.carf.exposed.solve import CarfResult, LossesByDay
from engine.carf.wording import DAY_AXIS, carf_unit
from engine.core.figure import Axis, Band, Figure, Line, Mark
from engine.core.table import AS_GIVEN, CHANCE, Column, Table
from engine.core.wording import about, given, stated


def losses_figure(inputs: CarfInputs, result: CarfResult) -> Figure:
    """The expected losses so far, within the band of likely outcomes, and at each end of the MTTLs' range."""
    by_day, curves = result.losses_by_day, result.loss_curves
    expected = curves.by_mttl["mttl"]
    coverage = stated(1 - 2 * by_day.tail)
    marks: list[Mark] = [
        Line("Expected losses", curves.days, expected),
        Band(f"{coverage} of outcomes", by_day.days, by_day.low, by_day.high),
    ]
    if "mttl_low" in curves.by_mttl:
        marks.append(Line("Expected at the low MTTL", curves.days, curves.by_mttl["mttl_low"], colour=1, detail=True))
        marks.append(Line("Expected at the high MTTL", curves.days, curves.by_mttl["mttl_high"], colour=2, detail=True))
    return Figure(
        "losses",
        "Losses over time",
        f"By day {given(inputs.days)}, expect {about(expected[-1])} lost; at least "
        f"{coverage} of outcomes lie from {by_day.low[-1]:,} to {by_day.high[-1]:,}.",
        DAY_AXIS,
        Axis("Losses so far", inputs.item, include=(0,)),
        marks,
    )


def losses_table(inputs: CarfInputs, by_day: LossesByDay) -> Table:
    """The losses so far, with a row for each reporting day."""
    return Table(
        "losses",
        "Losses over time",
        [
            Column("day", "Day", by_day.days, style=AS_GIVEN),
            Column("lost_percent", "Lost by this day", by_day.carf_percent, "%"),
            Column("expected_losses", "Expected losses", by_day.expected, inputs.item),
            Column("low", f"Low ({stated(by_day.tail)} point)", by_day.low),
            Column("high", f"High ({stated(1 - by_day.tail)} point)", by_day.high),
        ],
    )


def groups_table(inputs: CarfInputs, result: CarfResult) -> Table:
    """The period's losses, with a row for each group."""
    return Table(
        "groups",
        "Groups",
        [
            Column("group", "Group", inputs.group_names),
            Column("share", "Share", result.force.shares, style=CHANCE),
            Column("quantity", "In use", result.group_items, inputs.item),
            Column("carf_percent", "CARF", 100 * result.group_chances, carf_unit(inputs.days)),
            Column("expected_losses", "Expected losses", result.group_losses, inputs.item),
        ],
    )
