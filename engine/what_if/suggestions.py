"""A what-if that is already filled in, from the result or the field that it was asked of."""

import math
from collections.abc import Sequence

from engine.catalog import WHAT_IF, analysis_for
from engine.core.inputs import Form
from engine.core.numerals import tidy
from engine.core.raw import Raw, value_at
from engine.study.model import Scenario, Study
from engine.study.numbers import StudyNumber, feeding, numbers_of
from engine.what_if.inputs import MAX_VARIED_IN
from engine.what_if.solve.inquiry import is_simulated

_SPREADS = {"sweep": (0.5, 1.5), "goal": (0.25, 4), "tornado": (0.8, 1.2), "uncertainty": (0.8, 1.2)}
"""The low and the high, as multiples of the present value."""
_MAX_SUGGESTED = 8
_MAX_ROWS_SUGGESTED = 3
"""A longer table is varied by whole columns, and a shorter one cell by cell."""
_DRAWS_IF_SLOW = 100


def suggested(
    study: Study,
    scenario: Scenario,
    mode: str,
    result: str = "",
    numbers: Sequence[StudyNumber] = (),
    now: object = None,
) -> Raw:
    """The inputs of a what-if. The `numbers` come first, and `now` is the result's present value if that is known."""
    outputs = analysis_for(scenario.kind).result.outputs()
    result = result or next((key for key, output in outputs.items() if output.is_number), next(iter(outputs)))
    wanted = len(numbers) or 1 if mode in ("sweep", "goal") else _MAX_SUGGESTED
    chosen = {(each.scenario.id, each.place.path): each for each in (*numbers, *_likely_numbers(study, scenario))}
    vary = [varied(scenario, each, mode) for each in list(chosen.values())[: min(wanted, MAX_VARIED_IN[mode])]]
    inputs: Raw = {"scenario": scenario.id, "result": result, "mode": mode, "vary": vary}
    if mode == "goal" and isinstance(now, (int, float)):
        inputs["target"] = _rounded(now, 2)
    is_slow = is_simulated(scenario, feeding(study, scenario)) or scenario.kind == WHAT_IF.kind
    return inputs | ({"samples": _DRAWS_IF_SLOW} if mode == "uncertainty" and is_slow else {})


def varied(asked: Scenario, number: StudyNumber, mode: str) -> Raw:
    """A row of `vary`, with a range round the present value that keeps within the field's limits."""
    place = number.place
    row: Raw = {} if number.scenario.id == asked.id else {"scenario": number.scenario.id}
    row["input"] = list(number.path)
    if place.value is None:
        return row
    about, value = place.spec.about, place.value
    low, high = sorted(_rounded(value * spread, 3) for spread in _SPREADS[mode])
    if not value:
        high = about.slider or (10 if place.is_whole else 1)
    if place.is_whole:
        low, high = math.floor(low), math.ceil(high)
    if not place.is_column:
        low = max(low, -math.inf if about.at_least is None else about.at_least)
        high = min(high, math.inf if about.at_most is None else about.at_most)
        high = high if about.below is None or high < about.below else _rounded((value + 3 * about.below) / 4, 4)
    return row | {"low": tidy(low), "high": tidy(high)}


def _likely_numbers(study: Study, scenario: Scenario) -> list[StudyNumber]:
    """The typed rates, amounts and columns that feed a scenario. Shares, days of phases and settings are left out."""
    found = []
    for distance, each in enumerate(feeding(study, scenario)):
        for number in numbers_of(study, each):
            place, about = number.place, number.place.spec.about
            is_setting = about.rare or about.percent or about.day_zero or place.spec.name in ("replications", "at")
            is_typed = place.is_column or value_at(each.inputs, place.path) is not None
            table = each.inputs.get(str(place.path[0]))
            is_long = isinstance(table, list) and len(table) > _MAX_ROWS_SUGGESTED
            if place.value and is_typed and not (number.link or is_setting) and place.is_column == is_long:
                found.append(((place.spec.form is Form.WHOLE, len(place.path) == 1, distance), number))
    return [number for _, number in sorted(found, key=lambda pair: pair[0])]


def _rounded(value: float, digits: int) -> float:
    return tidy(float(f"{value:.{digits}g}"))
