"""The next steps that the report offers: the most cautious law, and a war reserve."""

from collections.abc import Iterator

from engine.carf.exposed.inputs import CarfInputs
from engine.carf.exposed.solve import CarfResult, EquivalentReserve
from engine.carf.fields import MAX_RESERVE_SCHEDULE_ROWS
from engine.carf.models.law_comparison import LawComparison
from engine.carf.wording import differs_at_strength, fits_a_reserve, reserve_offer
from engine.core.numerals import significant, tidy
from engine.core.progress import Progress
from engine.core.raw import Raw
from engine.core.report import FollowUp
from engine.lifetimes.fields import law_in_words
from engine.lifetimes.laws import LifeLaw

_MIN_CAUTIOUS_RATIO = 1.001
"""A law that raises the CARF by less would hardly change the three digits that are shown."""


def follow_ups(inputs: CarfInputs, result: CarfResult) -> Iterator[FollowUp]:
    """Each step that would give a different answer from this scenario's."""
    laws = result.laws
    if laws and laws.carf_percent[laws.most_cautious] > _MIN_CAUTIOUS_RATIO * result.carf_percent:
        yield _under_the_cautious_law(inputs, laws, result.progress)
    if differs_at_strength(result.expected_losses, result.replacements_at_strength):
        reserve = result.equivalent_reserve
        schedule_rows = sum(map(len, reserve.first_days))
        if fits_a_reserve(inputs.days, 1, reserve.carf_percent) and schedule_rows <= MAX_RESERVE_SCHEDULE_ROWS:
            yield _as_a_reserve(inputs, reserve, result.progress)


def _under_the_cautious_law(inputs: CarfInputs, laws: LawComparison, progress: Progress) -> FollowUp:
    law, groups = laws.most_cautious, []
    for group, schedule in zip(progress.each(inputs.groups), laws.forces[law].schedules, strict=True):
        raw_group = group.model_dump(exclude_unset=True, exclude_none=True)
        shapes = zip(raw_group["phases"], schedule.shape.tolist(), strict=True)
        groups.append({**raw_group, "phases": [_with_law(row, law, shape) for row, shape in shapes]})
    raw = {**inputs.model_dump(exclude={"groups"}, exclude_unset=True, exclude_none=True), "groups": groups}
    name = law_in_words(law)
    return FollowUp(f"Compare with the most cautious law ({name})", "carf", f"Under the {name} law", raw)


def _with_law(row: Raw, law: LifeLaw, shape: float) -> Raw:
    if row.get("law") == "rate":
        return row
    shapeless = {field: value for field, value in row.items() if field != "shape"} | {"law": law}
    return shapeless if law == "exponential" else shapeless | {"shape": shape}


def _as_a_reserve(inputs: CarfInputs, reserve: EquivalentReserve, progress: Progress) -> FollowUp:
    item = inputs.item.strip() or "items"
    holdings, schedule = [], []
    for index, name in enumerate(progress.each(inputs.group_names)):
        unit = f"{index + 1}. {name}"  # Groups may share a name, and units may not.
        holdings.append({"unit": unit, "item": item, "quantity": significant(reserve.quantities[index])})
        for day, intensity in zip(reserve.first_days[index].tolist(), reserve.intensities[index].tolist(), strict=True):
            schedule.append({"unit": unit, "from_day": tidy(day), "intensity": significant(intensity)})
    items = [{"item": item, "carf_percent": significant(reserve.carf_percent)}]
    raw = {"confidence": inputs.confidence, "items": items, "holdings": holdings, "schedule": schedule}
    return reserve_offer(inputs.days, raw, "carf-to-reserve")
