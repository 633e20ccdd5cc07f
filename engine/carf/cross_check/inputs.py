"""The inputs of the `cross-check` analysis."""

from dataclasses import replace
from typing import Annotated, Self

from pydantic import model_validator

from engine.carf.fields import (
    ABOUT_CODE,
    ABOUT_CODED_NAME,
    ABOUT_MTTL,
    ABOUT_QUANTITY,
    ABOUT_UNIT_COST,
    DaysField,
    ToleranceField,
)
from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs, MeasuredInputs
from engine.core.wording import given
from engine.lifetimes.fields import ABOUT_LAW, ShapeField
from engine.lifetimes.laws import LifeLaw


def _carf(label: str, meaning: str, *, rare: bool = True) -> About:
    return About(label, "%", f"{meaning} A percentage, for the period above.", at_least=0, at_most=100, rare=rare)


def _count(label: str, meaning: str, at_least: int) -> About:
    return About(label, help=meaning, at_least=at_least, at_most=10**12, rare=True)


class CheckedItem(Inputs):
    """One item, with its current CARF and whichever estimates of it there are."""

    item: Annotated[str, ABOUT_CODED_NAME]
    code: Annotated[str | None, ABOUT_CODE] = None
    quantity: Annotated[int | None, ABOUT_QUANTITY] = None
    unit_cost: Annotated[float | None, ABOUT_UNIT_COST] = None
    current_carf: Annotated[float | None, _carf("Current CARF", "The published factor.", rare=False)] = None
    mttl: Annotated[float | None, ABOUT_MTTL] = None
    mttl_low: Annotated[float | None, replace(ABOUT_MTTL, label="Low MTTL", synonyms=(), rare=True)] = None
    mttl_high: Annotated[float | None, replace(ABOUT_MTTL, label="High MTTL", synonyms=(), rare=True)] = None
    law: Annotated[LifeLaw, replace(ABOUT_LAW, rare=True)] = "exponential"
    shape: ShapeField = None
    judges_carf: Annotated[float | None, _carf("Judges' CARF", "From a panel's rankings.", rare=False)] = None
    judges_low: Annotated[float | None, _carf("Judges' low", "The low end of the panel's interval.")] = None
    judges_high: Annotated[float | None, _carf("Judges' high", "The high end of the panel's interval.")] = None
    battle_carf: Annotated[float | None, _carf("Battle CARF", "From a battle's losses.", rare=False)] = None
    observed_losses: Annotated[int | None, _count("Observed losses", "How many were really lost.", 0)] = None
    observed_in_use: Annotated[
        int | None, _count("Observed in use", "How many were in use at the start, or on average if replaced.", 1)
    ] = None
    observed_days: Annotated[
        float | None,
        About(
            "Observed for", "days", "Leave blank if it was the period above.", at_least=0.001, at_most=1e6, rare=True
        ),
    ] = None
    observed_replaced: Annotated[
        bool,
        About(
            "Observed replaced",
            help="Yes if each lost item was replaced, so that the force stayed at strength. The losses may then be "
            "more than the number in use.",
            synonyms=("replaced", "losses replaced", "were replaced", "kept at strength", "at strength"),
            rare=True,
        ),
    ] = False

    @model_validator(mode="after")
    def _parts_fit_together(self) -> Self:
        self._check_interval("mttl", "mttl_low", "mttl_high")
        self._check_interval("judges_carf", "judges_low", "judges_high")
        if self.observed_losses is not None:
            if self.observed_in_use is None:
                raise FieldError(("observed_in_use",), "is needed when observed losses are given")
            if self.observed_losses > self.observed_in_use and not self.observed_replaced:
                reason = (
                    f"must be at most the {self.observed_in_use:,} in use: if lost items were replaced, set "
                    "Observed replaced (observed_replaced) to yes"
                )
                raise FieldError(("observed_losses",), reason)
        return self

    def _check_interval(self, field: str, low_field: str, high_field: str) -> None:
        value, low, high = getattr(self, field), getattr(self, low_field), getattr(self, high_field)
        if value is None and (low is not None or high is not None):
            raise FieldError((field,), "is needed when its low or high is given")
        if low is not None and low > value:
            raise FieldError((low_field,), f"must be at most {given(value)}")
        if high is not None and high < value:
            raise FieldError((high_field,), f"must be at least {given(value)}")


class CrossCheckInputs(MeasuredInputs):
    """The items to check, and how far a current CARF may be from an estimate."""

    days: DaysField = 30
    items: Annotated[
        list[CheckedItem],
        About(
            "Items",
            help="Fill in whichever estimates you have. “Send to” on the other tabs brings theirs here, and "
            "More > Show all columns has intervals and observed losses.",
            rows=(1, 5000),
            explain=True,
        ),
    ]
    tolerance: ToleranceField = 1.5
    confidence: Annotated[
        float,
        About(
            "Confidence", help="Of the interval round observed losses.", at_least=0.5, below=1, percent=True, rare=True
        ),
    ] = 0.9
