"""The next steps that the report offers: the most cautious law, and a war reserve."""

from collections.abc import Iterator

from engine.carf.exposed.inputs import CarfInputs
from engine.carf.exposed.solve import CarfResult, EquivalentReserve
from engine.carf.fields import PhaseRow
from engine.carf.models.law_comparison import LawComparison
from engine.carf.wording import differs_at_strength, fits_a_reserve, reserve_offer
from engine.core.numerals import significant, tidy
from engine.core.report import FollowUp
from engine.lifetimes.fields import law_in_words
from engine.lifetimes.phases import HazardPhase, LossRatePhase

_MIN_CAUTIOUS_RATIO = 1.001
"""A law that raises the CARF by less would hardly change the three digits that are shown."""


def follow_ups(inputs: CarfInputs, result: CarfResult) -> Iterator[FollowUp]:
    """Each step that would give a different answer from this scenario's."""
    laws = result.laws
    if laws and laws.carf_percent[laws.most_cautious] > _MIN_CAUTIOUS_RATIO * result.carf_percent:
        yield _under_the_cautious_law(inputs, laws)
    if differs_at_strength(result.expected_losses, result.replacements_at_strength):
        reserve = result.equivalent_reserve
        if fits_a_reserve(inputs.days, 1, reserve.carf_percent):
            yield _as_a_reserve(inputs, reserve)


def _under_the_cautious_law(inputs: CarfInputs, laws: LawComparison) -> FollowUp:
    groups = []
    for group, schedule in zip(inputs.groups, laws.forces[laws.most_cautious].schedules, strict=True):
        rows = [_with_law_of(phase, row) for phase, row in zip(schedule, group.phases, strict=True)]
        groups.append(group.model_copy(update={"phases": rows}))
    raw = inputs.model_copy(update={"groups": groups}).model_dump(exclude_unset=True, exclude_none=True)
    law = law_in_words(laws.most_cautious)
    return FollowUp(f"Compare with the most cautious law ({law})", "carf", f"Under the {law} law", raw)


def _with_law_of(phase: HazardPhase, row: PhaseRow) -> PhaseRow:
    if isinstance(phase, LossRatePhase):
        return row
    return row.model_copy(update={"law": phase.law, "shape": None if phase.law == "exponential" else phase.shape})


def _as_a_reserve(inputs: CarfInputs, reserve: EquivalentReserve) -> FollowUp:
    item = inputs.item.strip() or "items"
    holdings, schedule = [], []
    for index, name in enumerate(inputs.group_names):
        unit = f"{index + 1}. {name}"  # Groups may share a name, and units may not.
        holdings.append({"unit": unit, "item": item, "quantity": significant(reserve.quantities[index])})
        for day, intensity in reserve.intensities[index].items():
            schedule.append({"unit": unit, "from_day": tidy(day), "intensity": significant(intensity)})
    items = [{"item": item, "carf_percent": significant(reserve.carf_percent)}]
    raw = {"confidence": inputs.confidence, "items": items, "holdings": holdings, "schedule": schedule}
    return reserve_offer(inputs.days, raw)
