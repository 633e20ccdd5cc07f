"""The report of the `carf` analysis."""

from collections.abc import Iterator

from engine.carf.exposed.inputs import CarfInputs
from engine.carf.exposed.report.follow_ups import follow_ups
from engine.carf.exposed.report.laws import law_figure, law_table
from engine.carf.exposed.report.losses import groups_table, losses_figure, losses_table
from engine.carf.exposed.report.sensitivity import STEP_IN_WORDS, sensitivity_figure, sensitivity_table, swing_labels
from engine.carf.exposed.solve import CarfResult
from engine.carf.wording import (
    AT_STRENGTH,
    BASE_IN_USE,
    LINDSAY,
    SONG,
    at_strength_display,
    at_strength_in_words,
    carf_in_words,
    carf_unit,
    carf_with_range,
    differs_at_strength,
    hardest_hit_in_words,
    keeping_at_strength,
    leads_at_strength,
    rate_figure,
    stock_display,
    stock_figure,
    stock_in_words,
    stock_table,
)
from engine.core.report import Display, Method, Report, values_of
from engine.core.table import COUNT
from engine.core.wording import counted, given, listed, number

METHOD = Method(
    "Each phase adds to an item's cumulative hazard H, and the item is lost within the period with chance "
    "1 − exp(−H). The CARF is 100 times that chance, averaged over the groups by their shares. The number "
    "lost is a sum of binomial counts, one for each group, and its distribution is worked out exactly. "
    f"“What matters most” moves one input at a time by {STEP_IN_WORDS}. “Which law?” keeps the MTTLs and changes "
    f"the law, scaling all MTTLs together along its axis. {AT_STRENGTH}",
    [
        "Items are lost independently. One blow that takes many at once makes the true spread wider.",
        "The CARF and the stock count only the items in use on day 0, and not their replacements.",
        "An item keeps its age from phase to phase: only the law that acts on it changes.",
        "For the spread of losses, whole items are shared among the groups by largest remainder.",
        "A CARF range puts every MTTL at its low, or at its high, together. It is a bound, not a probability.",
        BASE_IN_USE,
    ],
    [LINDSAY, SONG],
)

_MAX_ROUNDING_SHIFT = 0.05
"""If sharing out whole items moves the CARF by more than this share of itself, the spread would seem not to fit it."""
_NEARLY_ALL_PERCENT = 99
"""Above this, a CARF no longer tells a hard fight from a far harder one."""


def present(inputs: CarfInputs, result: CarfResult) -> Report:
    """The CARF and its losses, with the laws compared and the inputs ranked where there is anything to compare."""
    figures = [
        losses_figure(inputs, result),
        rate_figure(inputs.group_names, result.rate_curves),
        stock_figure(result.losses, inputs.item, _stock_finding(inputs, result)),
    ]
    tables = [
        groups_table(inputs, result),
        losses_table(inputs, result.losses_by_day),
        stock_table(result.losses, inputs.item),
    ]
    if result.laws and result.law_curves:
        figures.append(law_figure(inputs, result.laws, result.law_curves, result.carf_percent))
        tables.append(law_table(inputs, result.laws, result.losses_by_law))
    if result.swings:
        labels = swing_labels(inputs, result.swings, result.progress)
        figures.append(sensitivity_figure(inputs, result.swings, labels, result.carf_percent))
        tables.append(sensitivity_table(inputs, result.swings, labels))
    return Report(
        kind="carf",
        headline=_headline(inputs, result),
        values=values_of(result, _displays(inputs, result)),
        tables=tables,
        figures=figures,
        warnings=list(_warnings(inputs, result)),
        method=METHOD,
        follow_ups=list(follow_ups(inputs, result)),
    )


def _displays(inputs: CarfInputs, result: CarfResult) -> dict[str, Display]:
    unit = carf_unit(inputs.days)
    at_strength = at_strength_display(result.expected_losses, result.replacements_at_strength, inputs.item)
    is_misleading = leads_at_strength(result.expected_losses, result.replacements_at_strength)
    return {
        "carf_percent": Display(unit=unit, prominent=True),
        "expected_losses": Display(COUNT, unit=inputs.item, prominent=True),
        "losses_at_confidence": stock_display(inputs.confidence, inputs.item, prominent=not is_misleading),
        "replacements_at_strength": at_strength,
        "carf_low_percent": Display(unit=unit),
        "carf_high_percent": Display(unit=unit),
    }


def _headline(inputs: CarfInputs, result: CarfResult) -> str:
    carf = carf_with_range(result.carf_percent, result.carf_low_percent, result.carf_high_percent, inputs.days)
    first_items, at_strength = result.expected_losses, result.replacements_at_strength
    in_use, worst = f"{inputs.quantity:,} {inputs.item}", result.hardest_hit
    hardest_hit = hardest_hit_in_words(
        inputs.group_names[worst], 100 * result.group_chances[worst], result.carf_percent
    )
    if leads_at_strength(first_items, at_strength):
        keeping = keeping_at_strength(in_use, inputs.days, at_strength)
        return f"{keeping}, since replacements are lost too (CARF {carf}).{hardest_hit}"
    expected = f"Expect to replace {number(first_items, 2)} of {in_use} (CARF {carf})."
    return f"{expected}{at_strength_in_words(first_items, at_strength)}{hardest_hit}"


def _stock_finding(inputs: CarfInputs, result: CarfResult) -> str:
    finding = stock_in_words(result.losses, inputs.confidence)
    if differs_at_strength(result.expected_losses, result.replacements_at_strength):
        return f"{finding} That leaves out the replacements that are lost too."
    return finding


def _warnings(inputs: CarfInputs, result: CarfResult) -> Iterator[str]:
    if too_late := [given(day) for day in result.progress.each(result.late_phase_days.tolist())]:
        period = counted(inputs.days, "day")
        yield f"The period is {period}, so a phase from day {listed(too_late, 'or')} plays no part."
    if abs(result.carf_of_whole_items - result.carf_percent) > _MAX_ROUNDING_SHIFT * result.carf_percent:
        yield (
            f"The shares do not divide {inputs.quantity:,} evenly. The spread of losses uses groups of "
            f"{listed(map(given, result.group_items))}, whose CARF is "
            f"{carf_in_words(result.carf_of_whole_items, inputs.days)}."
        )
    if result.carf_percent > _NEARLY_ALL_PERCENT:
        yield (
            "Nearly every item is lost. A CARF cannot pass 100% because replacements are not counted as "
            "exposed: if they fight too, more will be needed."
        )
