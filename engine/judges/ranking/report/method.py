"""The method and its assumptions, in words."""

from engine.core.report import Method
from engine.core.wording import stated
from engine.judges.ranking.inputs import RankingInputs
from engine.judges.ranking.solve import RankingResult

LINDSAY = (
    "G. F. Lindsay (1985), An Examination of the USMC Combat Active Replacement Factor (CARF) "
    "Determination System, Naval Postgraduate School, chapters III and IV and appendices B to D."
)
_SUMMARIES = {
    "thurstone": "Thurstone's case V, by least squares. For each pair, the share p of judges who put one item above "
    "the other becomes a normal deviate z, and the scores are those whose differences fit the deviates best. Pairs "
    "with p below 0.02 or above 0.98 are dropped.",
    "bradley_terry": "The Bradley-Terry model, by maximum likelihood. Each item has a worth, and is put above another "
    "with a chance in proportion to it. A ranking counts as all the pairs that it orders. Scores are log-worths.",
    "plackett_luce": "The Plackett-Luce model, by maximum likelihood. A judge picks the top item with a chance in "
    "proportion to its worth, then the next from those left, and so on. Scores are log-worths.",
}
_TIES_IN_PAIRS = "A tie, an omitted item and “can't say” add nothing to a pair's count."
_TIES_IN_LISTS = (
    "An omitted item was not offered to that judge. Each tied item counts as picked ahead of the items below the "
    "tie, and not ahead of its equals."
)


def method_of(inputs: RankingInputs, result: RankingResult) -> Method:
    """The account of the chosen method, and of the anchoring and the resampling where there are any."""
    panel = result.panel
    assumptions = [
        "The judges answered independently, count equally, and understood the question alike.",
        _TIES_IN_LISTS if inputs.method == "plackett_luce" else _TIES_IN_PAIRS,
        "Scores have mean zero. Only their differences mean anything, and only within one block.",
    ]
    if inputs.states_quantity:
        safer = ", so higher means safer" if inputs.ranked_by == "mttl" else ""
        assumptions.insert(0, f"The judges ranked by {inputs.quantity.words}, highest first{safer}.")
    if inputs.anchors:
        assumptions.append("The anchors' values are exact. The intervals hold only the judges' disagreement.")
    if result.resamples and panel.has_pairs and panel.size != panel.judge_count:
        assumptions.append("Pooled counts do not say who answered what, so each answer is resampled on its own.")
    parts = [_SUMMARIES[inputs.method], _anchoring(inputs), _resampling(inputs, result)]
    return Method(" ".join(filter(None, parts)), assumptions, [LINDSAY])


def _anchoring(inputs: RankingInputs) -> str:
    if not inputs.anchors:
        return ""
    if inputs.anchor_scale == "linear":
        return "Values lie on the straight line through the two anchors (Lindsay's equation 15)."
    straight = "ln(mean time to loss)" if inputs.ranked_by == "mttl" else "ln(−ln(1 − chance))"
    return (
        f"Values lie on the line through the two anchors that is straight in {straight}, so that the log of the loss "
        "rate is linear in the score. This chance scale is our extension, and is not in Lindsay's report."
    )


def _resampling(inputs: RankingInputs, result: RankingResult) -> str:
    if not result.resamples:
        return ""
    return (
        f"Intervals and rank ranges hold the middle {stated(inputs.confidence)} of {result.resamples:,} "
        "resamples, each of which gives every judge a random weight (the Bayesian bootstrap)."
    )
