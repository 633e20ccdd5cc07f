"""A what-if's headline and warnings."""

import math
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from engine.core.report import Aside
from engine.core.wording import counted, listed, percent
from engine.what_if.report.names import of_factor, of_result, of_solution, point_in_words, subject
from engine.what_if.solve import WhatIfResult

_NOTABLE_JUMP = 0.02
"""Of the range of the results. A smaller step past the target goes without saying."""
_FEW_DRAWS = 100
_MAX_STRETCHES_NAMED = 4


def finding(result: WhatIfResult) -> str:
    """It begins with the points that have no result, where leaving them out could change it."""
    if not any(answer.value is not None for _, answer in result.run):
        return f"{subject(result)} does not exist at any of the {counted(result.points, 'point')} run."
    words = {"sweep": _of_sweep, "goal": _of_goal, "tornado": _of_tornado, "uncertainty": _of_uncertainty}
    lacking = sum(answer.value is None for _, answer in result.run)
    caveat = f"{lacking:,} of {counted(result.points, 'point')} gave no result. " if lacking else ""
    return ("" if result.solution is not None else caveat) + words[result.inputs.mode](result)


def _of_sweep(result: WhatIfResult) -> str:
    if not result.asked.is_number:
        return _of_words(result)
    asked, values = of_result(result), result.numbers[result.has_number]
    points = [point for point, has_number in zip(result.planned, result.has_number, strict=True) if has_number]
    if result.is_flat:
        where = "all through this sweep" if len(values) == result.points else "at the others"
        return f"{subject(result)} is {asked.text(values[0])} {where}."
    steps = np.diff(values)
    if len(result.factors) == 1 and ((steps >= 0).all() or (steps <= 0).all()):
        factor = of_factor(result.factors[0])
        return (
            f"{subject(result)} {'rises' if steps.sum() > 0 else 'falls'} from {asked.text(values[0])} to "
            f"{asked.text(values[-1])} as {factor.label} goes from {factor.text(points[0][0])} to "
            f"{factor.text(points[-1][0])}."
        )
    low, high = (
        f"{asked.text(values[at])}, with {point_in_words(result, points[at])}"
        for at in (values.argmin(), values.argmax())
    )
    return f"{subject(result)} runs from {low}, to {high}."


def _of_words(result: WhatIfResult) -> str:
    asked, factor = of_result(result), of_factor(result.factors[0])
    words = [asked.text(answer.value) for _, answer in result.run]
    if len(result.factors) > 1 or len(set(words)) == 1:
        counts = (f"{word} at {counted(words.count(word), 'point')}" for word in dict.fromkeys(words))
        return f"{subject(result)} is {listed(counts, most=_MAX_STRETCHES_NAMED)}."
    stretches = groupby(zip(words, result.run, strict=True), key=lambda pair: pair[0])
    starts = (f"{word} from {factor.text(next(pairs)[1][0][0])}" for word, pairs in stretches)
    return f"As {factor.label} rises, {subject(result)} is {listed(starts, most=_MAX_STRETCHES_NAMED)}."


def _of_goal(result: WhatIfResult) -> str:
    (varied,), asked = result.factors, of_result(result)
    factor, target = of_solution(result), asked.as_given(result.inputs.target)
    ends = f"from {factor.text(varied.given.low)} to {factor.text(varied.given.high)}"
    if not result.complete:
        return f"The search for {subject(result)} to reach {target} has not ended."
    if result.solution is None:
        return (
            f"No value of {factor.label} {ends} was found that brings {subject(result)} to {target}. The nearest is "
            f"{asked.text(result.nearest_result)}, at {factor.text(result.nearest_input)}."
        )
    if (short := result.crossings[0].short) is None:
        return f"{subject(result)} is {target} at every value of {factor.label} that was tried, {ends}."
    here, there = result.tried[result.solution], result.tried[short]
    sentence = f"{subject(result)} reaches {target} when {factor.label} is {factor.text(result.solution)}."
    side = "below" if short < result.solution else "above"
    if factor.is_whole:
        sentence += f" It is {asked.text(here)} there, and {asked.text(there)} at {factor.text(short)}."
    elif abs(here - there) > _NOTABLE_JUMP * float(np.ptp(result.numbers[result.has_number])):
        sentence += f" It is {asked.text(here)} there, and {asked.text(there)} just {side}."
    if varied.place.value is not None and result.present_result is not None:
        sentence += f" At the present {factor.text(varied.place.value)} it is {asked.text(result.present_result)}."
    return sentence


def _of_tornado(result: WhatIfResult) -> str:
    if result.main_driver is None:
        return f"None of these inputs moves {subject(result)}."
    asked, (varied, at_low, at_high) = of_result(result), result.swings[0]
    factor, ends = of_factor(varied), ((at_low, varied.given.low), (at_high, varied.given.high))
    moves = (f"{asked.text(value)} at {factor.text(end)}" for value, end in ends if not math.isnan(value))
    return f"Over these ranges, {factor.label} matters most: {subject(result)} is {listed(moves)}."


def _of_uncertainty(result: WhatIfResult) -> str:
    asked = of_result(result)
    sentence = (
        f"{subject(result)} averages {asked.text(result.mean)}, and is from {asked.text(result.p5)} to "
        f"{asked.text(result.p95)} in nine draws of ten."
    )
    if result.chance is not None:
        hits, draws = round(result.chance * len(result.draws)), len(result.draws)
        share = f"{percent(result.chance, 2)} of the" if 0 < hits < draws else f"{'all' if hits else 'none'} of the"
        sentence += f" It is at least {asked.as_given(result.inputs.target)} in {share} {draws:,} draws."
    if result.main_driver and len(result.factors) > 1:
        sentence += f" {result.main_driver} drives the spread most."
    return sentence


def warnings(result: WhatIfResult) -> Iterator[str]:
    yield from _on_missing_points(result)
    if len(result.crossings) > 1:
        factor = of_factor(result.factors[0])
        others = listed((factor.text(crossing.reached) for crossing in result.crossings[1:]), most=3)
        yield f"The result also passes the target near {others}. Narrow the range to find that solution instead."
    if result.complete and result.has_number.sum() > 1 and result.is_flat:
        yield "The result is the same at every point. Check that these inputs are used, and can reach it."
    if result.inputs.mode == "uncertainty" and result.inputs.samples < _FEW_DRAWS:
        yield f"With only {result.inputs.samples} draws, the percentiles are rough."
    if linked := [factor.name for factor in result.factors if factor.is_linked]:
        yield f"These are varied in place of their links, so their sources stay as they are: {listed(linked, most=3)}."
    if result.standing.fault:
        yield f"As it stands, there is no result in {result.standing.fault}"
    elif own := result.standing.warnings:
        more = f" It has {counted(len(own) - 1, 'more warning')}." if len(own) > 1 else ""
        relayed = f"As it stands, “{result.scenario.name}” warns: {own[0]}{more}"
        yield Aside(relayed) if all(isinstance(warning, Aside) for warning in own) else relayed
    if result.is_simulated and result.inputs.mode in ("goal", "tornado"):
        yield Aside(
            "A simulated result keeps its sampling error. Before you trust a small difference, try another seed."
        )


def _on_missing_points(result: WhatIfResult) -> Iterator[str]:
    if invalid := [(point, answer) for point, answer in result.run if answer.fault]:
        point, answer = invalid[0]
        yield (
            f"The inputs are invalid at {len(invalid):,} of {counted(result.points, 'point')}, which the table "
            f"“Invalid points” lists. With {point_in_words(result, point)}, in {answer.fault}"
        )
    if absent := [point for point, answer in result.run if answer.value is None and not answer.fault]:
        first = point_in_words(result, absent[0])
        yield f"The result does not exist at {counted(len(absent), 'point')}, such as with {first}."
