"""The inputs of `expert-estimates`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, PrivateAttr, model_validator

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.columns import Columns, blame_rows
from engine.core.errors import MAX_PROBLEMS, FieldError, FieldErrors
from engine.core.inputs import About, Inputs
from engine.core.joins import distinct
from engine.core.wording import given
from engine.judges.fields import POINTS, JudgeField
from engine.judges.files.estimates import arrange_estimates, finish_estimates
from engine.tables.draft import AboutTable
from engine.tables.flags import AboutFlag

MAX_EXPERTS, MAX_QUESTIONS = 300, 500
_MAX_SIZE = 1e15


def _point(label: str, meaning: str, *synonyms: str) -> About:
    return About(label, help=meaning, at_least=-_MAX_SIZE, at_most=_MAX_SIZE, synonyms=synonyms)


def _percentile(level: int) -> tuple[str, ...]:
    forms = ("{}", "p{}", "q{}", "{}th", "{}th percentile", "{} percentile", "{} quantile", "{} point", "p0{}", "q0{}")
    return tuple(form.format(level) for form in forms)


_ABOUT_QUESTION = About(
    "Question",
    help="The quantity that the judges are asked for, in a few words.",
    synonyms=("item", "equipment", "variable", "quantity", "question id"),
)
_ABOUT_TRUTH = _point(
    "Truth",
    "The known answer, which makes this a test question. The judges are never shown it.",
    *("true value", "realization", "realisation", "actual", "actual value", "known value", "known answer", "observed"),
)
_ABOUT_LOG = AboutFlag(
    "Log scale",
    help="Yes if being out by half is as bad as being out by double, as with a mean time to loss.",
    synonyms=("logarithmic", "scale"),
    yes_means="a log scale",
    no_means="an even scale",
    yes_words=("log", "logarithmic", "loguniform"),
    no_words=("uni", "uniform", "linear", "lin", "even"),
    usual=False,
)


class ExpertQuestion(Inputs):
    """A quantity that the judges are asked for."""

    question: Annotated[str, _ABOUT_QUESTION]
    unit: Annotated[str, About("Unit", help="Such as days. The judges are shown it.", synonyms=("units",))] = ""
    truth: Annotated[float | None, _ABOUT_TRUTH] = None
    log: Annotated[bool, _ABOUT_LOG, BeforeValidator(_ABOUT_LOG.from_word)] = False


class ExpertEstimate(Inputs):
    """One judge's answer to one question. A single file may also give the question's truth and scale here."""

    judge: JudgeField
    question: Annotated[str, _ABOUT_QUESTION]
    low: Annotated[
        float, _point("Low", "The truth is below this one time in twenty.", "lower", "lower bound", *_percentile(5))
    ]
    likely: Annotated[
        float,
        _point(
            "Likely",
            "The truth is as likely to be above this as below.",
            *("median", "best", "best estimate", "best guess", "most likely", "middle", "mid", *_percentile(50)),
        ),
    ]
    high: Annotated[
        float, _point("High", "The truth is above this one time in twenty.", "upper", "upper bound", *_percentile(95))
    ]
    truth: Annotated[float | None, replace(_ABOUT_TRUTH, rare=True)] = None
    log: Annotated[bool, replace(_ABOUT_LOG, rare=True), BeforeValidator(_ABOUT_LOG.from_word)] = False


@dataclass(frozen=True, eq=False)
class Questionnaire:
    """The two tables joined. The questions that are listed come first, and then those that only the estimates name."""

    judges: list[str]
    questions: list[str]
    units: list[str]
    truths: FloatArray
    is_log: BoolArray
    judge_of_row: IntArray
    question_of_row: IntArray


class EstimatesInputs(Inputs):
    """The questions, each judge's three points for them, and how the judges are to be weighed."""

    weighting: Annotated[
        Literal["equal", "performance"],
        About(
            "Weigh the judges",
            help="By performance, those who did well on the test questions count for more, and the worst for nothing.",
            choices={"equal": "Equally", "performance": "By performance on the test questions"},
        ),
    ] = "equal"
    estimates: Annotated[
        Columns[ExpertEstimate],
        AboutTable(
            "Estimates",
            help="A row for each judge and question, with the 5%, 50% and 95% points.",
            rows=(1, MAX_EXPERTS * MAX_QUESTIONS),
            row_name="estimate",
            sheet=("estimate", "assessment", "answer", "response"),
            arrange=arrange_estimates,
            finish=finish_estimates,
            may_be_unfinished=True,
        ),
    ]
    questions: Annotated[
        Columns[ExpertQuestion],
        AboutTable(
            "Questions",
            help="Give a truth to about ten, so that the judges can be scored.",
            rows=(0, MAX_QUESTIONS),
            row_name="question",
            sheet=("question", "truth", "realization", "realisation"),
            may_be_unfinished=True,
        ),
    ] = Columns.of(ExpertQuestion, [])

    _questionnaire: Questionnaire = PrivateAttr()

    @property
    def questionnaire(self) -> Questionnaire:
        return self._questionnaire

    @model_validator(mode="after")
    def _join_and_check(self) -> Self:
        listed, estimates = self.questions, self.estimates
        judges, judge_of_row = distinct(estimates.texts("judge"))
        questions, numbers = distinct([*listed.texts("question"), *estimates.texts("question")])
        of_listed, of_row = numbers[: len(listed)], numbers[len(listed) :]
        truths, is_log, units = (
            np.full(len(questions), np.nan),
            np.zeros(len(questions), dtype=bool),
            [""] * len(questions),
        )
        tables: list[tuple[Columns[Any], IntArray]] = [(estimates, of_row), (listed, of_listed)]
        for table, of_question in tables:
            has_truth = ~np.isnan(table.numbers("truth"))
            truths[of_question[has_truth]] = table.numbers("truth")[has_truth]
            is_log[of_question[table.flags("log")]] = True
        units[: len(listed)] = listed.texts("unit")
        self._questionnaire = Questionnaire(judges, questions, units, truths, is_log, judge_of_row, of_row)
        if faults := list(islice(self._faults(of_listed), MAX_PROBLEMS)):
            raise FieldErrors(faults)
        return self

    def _faults(self, of_listed: IntArray) -> Iterator[FieldError]:
        joined, listed, estimates = self._questionnaire, self.questions, self.estimates
        low, likely, high = map(estimates.numbers, POINTS)
        for row in np.flatnonzero(low >= likely).tolist():
            yield FieldError(("estimates", row, "low"), f"must be below the likely value, {given(likely[row])}")
        for row in np.flatnonzero(high <= likely).tolist():
            yield FieldError(("estimates", row, "high"), f"must be above the likely value, {given(likely[row])}")
        for field in ("judge", "question"):
            yield from blame_rows("estimates", field, estimates.equal_to(field, ""), "is needed")
        answers = joined.judge_of_row * len(joined.questions) + joined.question_of_row
        yield from blame_rows("estimates", "question", _repeats(answers), "has been answered by this judge already")
        yield from blame_rows("questions", "question", _repeats(of_listed), "is listed twice")
        is_log, truths = joined.is_log[joined.question_of_row], estimates.numbers("truth")
        on_a_log_scale = "must be above 0, since the question is on a log scale"
        yield from blame_rows("estimates", "low", is_log & (low <= 0), on_a_log_scale)
        yield from blame_rows("estimates", "truth", is_log & (truths <= 0), on_a_log_scale)
        yield from blame_rows(
            "questions", "truth", joined.is_log[of_listed] & (listed.numbers("truth") <= 0), on_a_log_scale
        )
        differs = ~np.isnan(truths) & (truths != joined.truths[joined.question_of_row])
        yield from blame_rows("estimates", "truth", differs, "differs from that given elsewhere for this question")
        if len(joined.judges) > MAX_EXPERTS or len(joined.questions) > MAX_QUESTIONS:
            yield FieldError(("estimates",), f"must be of at most {MAX_EXPERTS} judges and {MAX_QUESTIONS} questions")
        if self.weighting == "performance" and np.isnan(joined.truths[joined.question_of_row]).all():
            yield FieldError(("weighting",), "by performance needs test questions: give some questions their truth")


def _repeats(keys: IntArray) -> BoolArray:
    """Whether each has come before."""
    repeats = np.ones(len(keys), dtype=bool)
    repeats[np.unique(keys, return_index=True)[1]] = False
    return repeats
