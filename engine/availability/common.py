"""The wording, cautions and limits that the two analyses share."""

from collections.abc import Iterator

from engine.availability.fleet import Fleet
from engine.availability.inputs import FleetInputs
from engine.core.errors import FieldError
from engine.core.figure import Axis
from engine.core.report import FollowUp
from engine.core.table import Style, Value
from engine.core.wording import amount, counted, given, number, percent

SILVEIRA = "R. G. Silveira (1990), Adaptive Logistics Support for Combat, thesis, Naval Postgraduate School."

ASSUMPTIONS = (
    "A platform needs one module of each type. Only the modules of platforms that are up can fail.",
    "Times to failure, repair times and times away are exponential. A repair is never interrupted.",
    "Fitting a spare, or moving a module between platforms, takes no time and does no harm.",
    "LAIN counts a module on a bench as good. Ties go to the highest failure rate, then to the first listed.",
    "Combat takes only platforms that are up. Each is lost with all its modules, and is not replaced.",
    "The error shown is only that of the simulation. Errors in the rates are usually larger.",
)

DAY_AXIS = Axis("Day", include=(0,))
PLATFORMS = Style(decimals=2)
SHARE = Style(decimals=1, percent=True)
ERROR = Style(digits=2)
MAX_BARS = 15


def refuse_if_too_long(inputs: FleetInputs, fleet: Fleet, most_in_one: float, most_in_all: float) -> None:
    """The limits are on the expected events, in one replication and in all of them."""
    if fleet.events > most_in_one:
        raise FieldError(
            ("days",),
            f"is too long for this fleet and these failure rates: one replication could take {amount(fleet.events)} "
            f"events, and the limit is {amount(most_in_one)}",
        )
    if fleet.events * inputs.replications > most_in_all:
        raise FieldError(
            ("replications",),
            f"must be at most {int(most_in_all / fleet.events):,} for this fleet, to stay within the limit of "
            f"{amount(most_in_all)} events",
        )


def unused_inputs(inputs: FleetInputs) -> Iterator[str]:
    """Warnings of what was given and plays no part."""
    any_share = any(module.distant_share for module in inputs.modules)
    if inputs.distant_repair != "none" and not any_share:
        yield (
            "Distant repair is on, but no module is sent away. Above the module table choose More, Show all "
            "columns, and fill in “Sent away” and “Time away”."
        )
    if inputs.distant_repair == "none" and any_share:
        yield "Distant repair is off, so the shares sent away play no part."
    if any(phase.from_day >= inputs.days for phase in inputs.phases):
        yield f"A phase that begins on or after day {given(inputs.days)} plays no part."


def with_another_crew(inputs: FleetInputs, kind: str, label: str) -> FollowUp:
    crews = inputs.crews + 1
    return FollowUp(label, kind, f"With {counted(crews, 'crew')}", {**inputs.as_raw(), "crews": crews})


def chance_values(chance: float | None, replications: int) -> list[Value]:
    """The chance of the required number, if there is one, and its error, if it was simulated."""
    error = (chance * (1 - chance) / replications) ** 0.5 if chance is not None and replications else None
    return [
        Value("chance", "Chance of enough", chance, style=SHARE, prominent=chance is not None),
        Value("chance_error", "Standard error of that chance", error, style=Style(digits=2, percent=True)),
    ]


def chance_in_words(chance: float) -> str:
    """An estimate that never saw an exception is still no proof that there is none."""
    return "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else percent(chance, 2)


def platforms_in_words(mean: float) -> str:
    return f"{mean:,.1f}" if mean < 1000 else number(mean)
