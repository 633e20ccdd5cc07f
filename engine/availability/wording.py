"""The citation, assumptions, styles and phrases that the two reports share."""

from collections.abc import Iterator

from engine.availability.fields import FleetInputs
from engine.core.report import Display, FollowUp
from engine.core.table import Style
from engine.core.wording import counted, given, number, percent

SILVEIRA = "R. G. Silveira (1990), Adaptive Logistics Support for Combat, thesis, Naval Postgraduate School."

ASSUMPTIONS = (
    "A platform needs one module of each type. Only the modules of platforms that are up can fail.",
    "Times to failure, repair times and times away are exponential. A repair is never interrupted.",
    "Fitting a spare, or moving a module between platforms, takes no time and does no harm.",
    "LAIN counts a module on a bench as good. Ties go to the highest failure rate, then to the first listed.",
    "Combat takes only platforms that are up. Each is lost with all its modules, and is not replaced.",
    "The error shown is only that of the simulation. Errors in the rates are usually larger.",
)

PLATFORMS = Style(decimals=2)
SHARE = Style(decimals=1, percent=True)
ERROR = Style(digits=2)
ERROR_COLUMN = Style(decimals=3)
CHANCE_DISPLAYS = {
    "chance": Display(SHARE, prominent=True),
    "chance_error": Display(Style(digits=2, percent=True), label="Standard error of that chance"),
}

MAX_BARS = 15
"""The names of more modules would not fit an axis."""
HEAVY_TRAFFIC = 1
"""Above this, a whole fleet sends the shop more work than it can do."""
_MIN_STATED_CHANCE, _MAX_STATED_CHANCE = 0.01, 0.99
"""An estimate that never saw an exception is still no proof that there is none."""
_MIN_PLATFORMS_WITHOUT_TENTHS = 1000
"""Tenths of so many would be false precision."""


def unused_input_warnings(inputs: FleetInputs) -> Iterator[str]:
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
    """The same scenario with one more crew."""
    crews = inputs.crews + 1
    return FollowUp(label, kind, f"With {counted(crews, 'crew')}", {**inputs.as_raw(), "crews": crews})


def chance_in_words(chance: float) -> str:
    """A percentage, or only a bound where it is close to 0 or 1."""
    if chance > _MAX_STATED_CHANCE:
        return f"over {_MAX_STATED_CHANCE:.0%}"
    if chance < _MIN_STATED_CHANCE:
        return f"under {_MIN_STATED_CHANCE:.0%}"
    return percent(chance, 2)


def platforms_in_words(mean: float) -> str:
    """A mean number of platforms, to a tenth unless it is large."""
    return f"{mean:,.1f}" if mean < _MIN_PLATFORMS_WITHOUT_TENTHS else number(mean)
