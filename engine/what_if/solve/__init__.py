"""The arithmetic of the `what-if` analysis: the points that each mode runs."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from engine.core.errors import FieldError, InputError
from engine.core.progress import Progress
from engine.study.chain import Chain
from engine.what_if.inputs import WhatIfInputs
from engine.what_if.models.goal_seek import GoalSearch
from engine.what_if.models.latin_hypercube import latin_hypercube, triangular_quantile
from engine.what_if.solve.inquiry import Answer, Factor, Inquiry, Point, asked_about, factors_of, is_simulated
from engine.what_if.solve.points import PointRunner
from engine.what_if.solve.result import WhatIfResult

__all__ = ["WhatIfResult", "levels_of", "solve"]

_TOLERANCE, _TOLERANCE_IF_SIMULATED = 1e-9, 5e-4
"""Of a goal's solution, as a share of it. A simulation's own error is far larger than the second."""
_USUAL_GOAL_POINTS = 20
"""For the progress bar, since a search cannot know how many it will take."""


def solve(inputs: WhatIfInputs, progress: Progress) -> WhatIfResult:
    """Run every point. The result so far is offered as they finish."""
    scenario, output = asked_about(inputs)
    inquiry = Inquiry(inputs.study, scenario.id, inputs.result)
    chain = inquiry.chain(progress)
    standing, scenarios = chain.standing(inputs.result), chain.scenarios
    if standing.is_fraction and inputs.mode != "tornado" and not 0 <= (inputs.target or 0) <= 1:
        raise FieldError(("target",), "must be a fraction for this result, such as 0.9 for 90%")
    factors = factors_of(inputs, scenarios)
    inquiry = replace(inquiry, paths=[(factor.scenario.id, factor.given.input) for factor in factors])
    start = WhatIfResult(inputs, scenario, output, standing, factors, is_simulated(scenario, scenarios.values()))
    if inputs.mode == "goal":
        result = _seek_goal(start, inquiry, chain, progress)
    else:
        planned = {"sweep": _grid, "tornado": _ends, "uncertainty": _draws}[inputs.mode](inputs, factors)
        runner, start = PointRunner(inquiry, planned), replace(start, planned=planned)

        def so_far() -> WhatIfResult:
            return replace(start, answers=list(runner.answers), complete=False)

        result = replace(start, answers=runner.run(chain, progress, lambda: progress.offer(so_far)))
    if result.invalid_points == result.points:
        raise InputError(f"The inputs are invalid at every point. At the first, in {result.run[0][1].fault}")
    return result


def levels_of(factor: Factor) -> list[float]:
    """A sweep's even steps, without the traces of binary rounding. Whole numbers may come to fewer."""
    steps = np.linspace(factor.given.low, factor.given.high, factor.given.steps).tolist()
    return list(dict.fromkeys(factor.taken(float(f"{step:.14g}")) for step in steps))


def _grid(_: WhatIfInputs, factors: Sequence[Factor]) -> list[Point]:
    return list(product(*map(levels_of, factors)))


def _ends(_: WhatIfInputs, factors: Sequence[Factor]) -> list[Point]:
    return [
        [end if each is factor else math.nan for each in factors]
        for factor in factors
        for end in (factor.given.low, factor.given.high)
    ]


def _draws(inputs: WhatIfInputs, factors: Sequence[Factor]) -> list[Point]:
    columns = [
        map(factor.taken, triangular_quantile(shares, factor.given.low, factor.likely, factor.given.high).tolist())
        for factor, shares in zip(factors, latin_hypercube(inputs.samples, len(factors), inputs.seed).T, strict=True)
    ]
    return list(zip(*columns, strict=True))


def _seek_goal(start: WhatIfResult, inquiry: Inquiry, chain: Chain, progress: Progress) -> WhatIfResult:
    (factor,), target = start.factors, start.inputs.target
    assert target is not None
    answers: dict[float, Answer] = {}

    def with_points(more: dict[float, Answer | None], *, complete: bool) -> WhatIfResult:
        known = dict(sorted({**more, **answers}.items()))
        return replace(start, planned=[(each,) for each in known], answers=list(known.values()), complete=complete)

    def results(values: Sequence[float]) -> list[float]:
        runner = PointRunner(inquiry, [(value,) for value in values])

        def so_far() -> WhatIfResult:
            return with_points(dict(zip(values, runner.answers, strict=True)), complete=False)

        shares = (-math.expm1(-2 * count / _USUAL_GOAL_POINTS) for count in (len(answers), len(answers) + len(values)))
        found = runner.run(chain, progress.part(*shares), lambda: progress.offer(so_far))
        answers.update(zip(values, found, strict=True))
        return [answer.number for answer in found]

    search = GoalSearch(
        results, target, factor.place.is_whole, _TOLERANCE_IF_SIMULATED if start.is_simulated else _TOLERANCE
    )
    crossings = search.run(factor.given.low, factor.given.high)
    return replace(with_points({}, complete=True), crossings=crossings)
