"""The report of the `expert-estimates` analysis."""

import numpy as np

from engine.core.report import FOR_THE_ANALYST, Display, Method, Report, values_of
from engine.core.table import AS_GIVEN, CHANCE, P_VALUE, WHOLE, Column, Table
from engine.judges.estimates.inputs import EstimatesInputs
from engine.judges.estimates.report.figures import figures
from engine.judges.estimates.report.findings import cautions, headline
from engine.judges.estimates.solve import EstimatesResult

_SCORING = (
    "Cooke's classical model. Each judge gives the 5%, 50% and 95% points of a quantity, and their distribution is "
    "uniform between those, out to a range that is a tenth wider at each end than all the answers. On the test "
    "questions, calibration is the χ² p-value of the numbers of truths in the four bins, and information is how "
    "concentrated the distributions are within the range. The pool is the weighted mean of the distribution functions."
)
_BY_PERFORMANCE = (
    " A judge's weight is calibration × information. Those below a calibration cut-off get none, and the cut-off is "
    "the one that gives the pool itself the highest such product."
)
_ASSUMPTIONS = [
    "The judges answered alone, understood each question alike, and did not know the truths.",
    "The test questions are like the others, so that skill at the one means skill at the other.",
    "A mistake that all the judges share is not in the pool's range.",
]
_CHOSEN_ON_THE_TESTS = "The pool is scored on the same questions that chose its weights, so its scores flatter it."
_SOURCES = ["The method goes by its textbook name: Cooke's classical model of structured expert judgement."]


def present(inputs: EstimatesInputs, result: EstimatesResult) -> Report:
    """The pooled answer to each question, and how far the test questions bear the judges out."""
    by_performance = inputs.weighting == "performance"
    displays = {
        "calibration": Display(P_VALUE, prominent=True, technical=True),
        "information": FOR_THE_ANALYST,
        **dict.fromkeys(("judges", "test_questions"), Display(prominent=True)),
        "judges_weighted": Display(prominent=by_performance),
        **dict.fromkeys(("cutoff", "equal_calibration"), Display(P_VALUE)),
    }
    return Report(
        kind="expert-estimates",
        headline=headline(inputs, result),
        values=values_of(result, displays),
        tables=[_pooled(result), _judges(result)],
        figures=figures(result),
        warnings=list(cautions(inputs, result)),
        method=Method(
            _SCORING + _BY_PERFORMANCE * by_performance,
            [*_ASSUMPTIONS, *[_CHOSEN_ON_THE_TESTS] * by_performance],
            _SOURCES,
        ),
    )


def _pooled(result: EstimatesResult) -> Table:
    """With the test questions last."""
    order = np.argsort(result.elicitation.is_test, kind="stable")
    low, likely, high = result.pooled[order].T
    columns = [
        Column("question", "Question", [result.question_names[row] for row in order]),
        Column("low", "Low (5%)", low),
        Column("likely", "Likely", likely),
        Column("high", "High (95%)", high),
        Column("unit", "Unit", [result.units[row] for row in order]),
        Column("truth", "Truth", result.truths[order], style=AS_GIVEN),
        Column("judges", "Judges", result.counts_in_pool.sum(axis=0)[order]),
    ]
    absent = ["unit"] * (not any(result.units)) + ["truth"] * (not result.test_questions)
    return Table("pooled", "Pooled estimates", [each for each in columns if each.key not in absent], absent)


def _judges(result: EstimatesResult) -> Table:
    scores = result.elicitation.judges_scores
    of_tests = [
        Column("calibration", "Calibration", scores.calibration, style=P_VALUE),
        Column("information", "Information", scores.information),
        Column("tests", "Test questions", scores.counts.sum(axis=1), style=WHOLE),
        Column("truths_in_range", "Truths in range", scores.counts[:, 1:3].sum(axis=1), style=WHOLE),
    ]
    columns = [
        Column("judge", "Judge", result.judge_names),
        Column("weight", "Weight", result.weights, style=CHANCE),
        Column("answers", "Answers", result.elicitation.answered.sum(axis=1)),
    ]
    if result.test_questions:
        return Table("judges", "Judges", [*columns, *of_tests])
    return Table("judges", "Judges", columns, [column.key for column in of_tests])
