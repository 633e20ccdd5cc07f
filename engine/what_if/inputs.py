"""The inputs of the `what-if` analysis."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictInt, StrictStr, model_validator

from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs, SeedField
from engine.core.wording import given

MAX_POINTS = 100_000
MAX_VARIED = 30
MODES = {"sweep": "Sweep", "goal": "Goal", "tornado": "Tornado", "uncertainty": "Uncertainty"}
MAX_VARIED_IN = {"sweep": 2, "goal": 1, "tornado": MAX_VARIED, "uncertainty": MAX_VARIED}

Mode = Literal["sweep", "goal", "tornado", "uncertainty"]


def _amount(label: str, meaning: str) -> About:
    return About(label, help=f"{meaning} For a whole column it is a factor.", at_least=-1e18, at_most=1e18)


def _path_in_words(path: Any) -> str:
    return " / ".join(map(str, path)) if isinstance(path, (list, tuple)) else str(path)


class VariedInput(Inputs):
    """One input, or one column, and the range that it is given."""

    name: Annotated[str | None, About("Name", help="What the results call it, in place of its label.")] = None
    scenario: Annotated[str | None, About("Scenario", help="The one asked about, or any that feeds it.")] = None
    input: Annotated[
        tuple[StrictStr | StrictInt, ...],
        About("Input", help="The number to vary, or a whole column of a table.", written=_path_in_words),
    ]
    low: Annotated[float, _amount("Low", "The least value to try.")]
    likely: Annotated[
        float | None, _amount("Likely", "The peak of its triangle. If blank, its present value, or else the middle.")
    ] = None
    high: Annotated[float, _amount("High", "The greatest value to try.")]
    steps: Annotated[int, About("Steps", help="Evenly spaced, from low to high.", at_least=2, at_most=MAX_POINTS)] = 11

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.high < self.low:
            raise FieldError(("high",), f"must be at least the low value, {given(self.low)}")
        return self


class WhatIfInputs(Inputs):
    """A question about one result of one scenario."""

    study: Any = Field(None, exclude=True)
    """That scenario and all that it depends on. The evaluator adds it to each run, so it is in no form or file."""
    scenario: Annotated[str, About("Scenario", help="The one whose result you are asking about.", editor="scenario")]
    result: Annotated[
        str, About("Result", help="The result of that scenario to watch as the inputs change.", editor="result")
    ]
    mode: Annotated[
        Mode,
        About(
            "Ask",
            help="The sort of question. It decides how the ranges below are used.",
            choices={
                "sweep": "Sweep: how does it change with one or two inputs?",
                "goal": "Goal: what would it take to reach a target?",
                "tornado": "Tornado: which input matters most?",
                "uncertainty": "Uncertainty: how sure is it, given the ranges?",
            },
        ),
    ]
    target: Annotated[
        float | None,
        About(
            "Target",
            help="In the result's own unit. Give a chance as a fraction, such as 0.9.",
            at_least=-1e18,
            at_most=1e18,
            when=("mode", ("sweep", "goal", "uncertainty")),
            optional=True,
        ),
    ] = None
    samples: Annotated[
        int,
        About("Draws", help="Each is one run.", at_least=10, at_most=MAX_POINTS, when=("mode", ("uncertainty",))),
    ] = 1000
    vary: Annotated[
        list[VariedInput],
        About(
            "Inputs to vary",
            help="Each with its range. A goal takes one input, a sweep one or two, and the others up to 30.",
            rows=(1, MAX_VARIED),
            row_name="input",
            editor="vary",
        ),
    ]
    seed: SeedField = 1

    @model_validator(mode="after")
    def _fits_the_mode(self) -> Self:
        if len(self.vary) > (most := MAX_VARIED_IN[self.mode]):
            raise FieldError(("vary",), f"must be at most {most} for a {self.mode}: remove the others")
        if self.mode == "goal" and self.target is None:
            raise FieldError(("target",), "is needed for a goal")
        if self.mode == "sweep" and math.prod(each.steps for each in self.vary) > MAX_POINTS:
            raise FieldError(("vary", 1, "steps"), f"must leave at most {MAX_POINTS:,} points in all")
        for index, each in enumerate(self.vary):
            if self.mode in ("sweep", "goal") and each.low == each.high:
                raise FieldError(("vary", index, "high"), "must be above the low value")
            if self.mode == "uncertainty" and each.likely is not None and not each.low <= each.likely <= each.high:
                raise FieldError(("vary", index, "likely"), f"must be from {given(each.low)} to {given(each.high)}")
        return self
