"""The citation, assumptions, styles and phrases that the two reports share."""

import math
from collections.abc import Iterator
from dataclasses import replace

from engine.availability.fields import FleetInputs
from engine.availability.models.worst_day import WorstDay
from engine.core.report import Display, FollowUp
from engine.core.table import AS_GIVEN, Style
from engine.core.wording import counted, given, number, percent, stated
from engine.stats.binomial import wilson_interval

SILVEIRA = "R. G. Silveira (1990), Adaptive Logistics Support for Combat, thesis, Naval Postgraduate School."
SHERBROOKE = "C. C. Sherbrooke (2004), Optimal Inventory Modeling of Systems, 2nd edition, Kluwer."

ASSUMPTIONS = (
    "A platform needs all its modules. Only the modules of platforms that are up can fail.",
    "Where the variance ratio is above 1, failures come in bunches of geometric size, at the same mean rate.",
    "Times to failure, repair times and times away are exponential. A repair is never interrupted.",
    "Fitting a spare, or moving a module between platforms, takes no time and does no harm.",
    "LAIN counts a module on a bench as good. Ties go to the highest failure rate, then to the first listed.",
    "Combat takes only platforms that are up. Each is lost with all its modules, and only arrivals replace it.",
    "The error shown is only that of the simulation. Errors in the rates are usually larger.",
)

MEAN_UP = Style(decimals=1)
"""As in a sentence, so that one fleet never shows as two numbers. Plans can differ by less than a whole platform."""
PLATFORMS = Style(decimals=2, in_briefing=MEAN_UP)
SHARE = Style(decimals=1, percent=True)
CHANCE_OF_ENOUGH = replace(SHARE, in_briefing=Style(digits=2, percent=True, floor=0.01, ceiling=0.99))
ERROR = Style(digits=2)
ERROR_COLUMN = Style(decimals=3)
CHANCE_DISPLAYS = {
    "chance": Display(CHANCE_OF_ENOUGH, prominent=True),
    "chance_error": Display(Style(digits=2, percent=True), label="Standard error of that chance"),
}

HEAVY_TRAFFIC = 1
"""Above this, a whole fleet sends the shop more work than it can do."""
_MIN_STATED_CHANCE = 0.01
"""An estimate that never saw an exception is still no proof that there is none."""
_MAX_PERCENT_DECIMALS = 4
"""No simulation here could tell more."""
_FEW_REPLICATIONS = 100
"""With fewer, a chance may well be ten points out."""
_MIN_PLATFORMS_WITHOUT_TENTHS = 1000
"""Tenths of so many would be false precision."""


def unused_input_warnings(inputs: FleetInputs) -> Iterator[str]:
    """Warnings of what was given and plays no part."""
    yield from _distant_repair_warnings(inputs)
    column = inputs.modules.numbers
    if inputs.hours_per_day and not inputs.has_operating_mtbf:
        yield "No module has an Operating MTBF, so the operating hours a day play no part. The rates are by the day."
    if inputs.policy == "weighted" and len(set(column("weight").tolist())) == 1:
        yield "All the priority weights are equal, so this is plain LAIN. To give them, choose More, Show all columns."
    if (column("variance_ratio") < 1).any():
        yield "A variance ratio below 1 is taken as 1, so those failures are less regular here than in your records."
    if any(arrival.day > inputs.days for arrival in inputs.arrivals):
        yield f"Platforms that arrive after day {given(inputs.days)} play no part."
    if any(phase.from_day >= inputs.days for phase in inputs.phases):
        yield f"A phase that begins on or after day {given(inputs.days)} plays no part."


def _distant_repair_warnings(inputs: FleetInputs) -> Iterator[str]:
    any_share, any_after = (inputs.modules.numbers(name).any() for name in ("distant_share", "distant_after_share"))
    if inputs.distant_repair in ("before", "after") and any_after:
        yield "“Sent away after” plays no part, unless distant repair is “Some before, some after”."
    elif inputs.distant_repair != "none" and not (any_share or any_after):
        yield (
            "Distant repair is on, but no module is sent away. Above the module table choose More, Show all "
            "columns, and fill in “Sent away” and “Time away”."
        )
    if inputs.distant_repair == "none" and (any_share or any_after):
        yield "Distant repair is off, so the shares sent away play no part."


def with_another_crew(inputs: FleetInputs, kind: str, label: str) -> FollowUp:
    """The same scenario with one more crew."""
    crews = inputs.crews + 1
    return FollowUp(label, kind, f"With {counted(crews, 'crew')}", {**inputs.as_raw(), "crews": crews})


def worst_day_displays(worst: WorstDay) -> dict[str, Display]:
    """The worst day's chance, or else its mean, stands under the headline if it leads it."""
    day = f"day {given(worst.day)}, the worst"
    return {
        "worst_day": Display(AS_GIVEN),
        "worst_day_up": Display(MEAN_UP, label=f"Up on {day}", prominent=worst.is_hidden and worst.chance is None),
        "worst_day_chance": Display(CHANCE_OF_ENOUGH, label=f"Chance on {day}", prominent=worst.is_hidden),
    }


def worst_day_in_words(inputs: FleetInputs, worst: WorstDay, replications: int) -> str:
    """The sentence that leads a headline when another day would hide the worst."""
    if worst.chance is None:
        up = f"{platforms_in_words(worst.mean)} of {inputs.fielded_by(worst.day):,} platforms up"
        return f"Expect only {up} on day {given(worst.day)}, the worst."
    return shortfall_in_words(inputs, worst.day, worst.chance, replications)


def shortfall_in_words(inputs: FleetInputs, day: float, chance: float, replications: int) -> str:
    """The sentence that says that the requirement fails on a day."""
    return (
        f"On day {given(day)} the chance of at least {inputs.required_up:,} up is "
        f"{chance_in_words(chance, replications, inputs.confidence)}, short of the {stated(inputs.confidence)} wanted."
    )


def few_replications_caveat(replications: int) -> str:
    """What a headline begins with if it rests on very few."""
    return f"Rough: only {replications} replications. " if 0 < replications < _FEW_REPLICATIONS else ""


def chance_in_words(chance: float, replications: int, confidence: float) -> str:
    """A percentage, with the decimals that tell it from the confidence. Near 0 or 1 it is only a bound.

    The bound claims no more than the replications can show. The diffusion has none.
    """
    decimals = min(max(math.floor(-math.log10(1 - confidence) + 1e-9) - 1, 0), _MAX_PERCENT_DECIMALS)
    steps = 100 * 10**decimals
    low, high = wilson_interval(chance, replications) if replications else (chance, chance)
    if chance > 1 - 1 / steps:
        return f"over {min(math.floor(low * steps), steps - 1) / steps:.{decimals}%}"
    if chance < _MIN_STATED_CHANCE:
        return f"under {max(math.ceil(100 * high), 1)}%"
    return percent(chance, 2 + decimals)


def platforms_in_words(mean: float) -> str:
    """A mean number of platforms, to a tenth unless it is large."""
    return f"{mean:,.1f}" if mean < _MIN_PLATFORMS_WITHOUT_TENTHS else number(mean)
