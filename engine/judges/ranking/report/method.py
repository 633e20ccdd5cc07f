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
_POOLED_COUNTS = (
    "Pooled counts do not say who answered what. The more closely they fit one scale, the more they are taken to come "
    "from the same judges' rankings, and the wider the intervals are.",
    "The judges missing from a pair's total count as ties for the intervals, if the panel's size is given or the close "
    "pairs have clearly fewer answers. Ties that leave no such trace are not allowed for.",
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
        intervals = " The intervals hold only the judges' disagreement." if result.resamples else ""
        assumptions.append(f"The anchors' values are exact.{intervals}")
    if result.resamples and panel.has_pairs and panel.size != panel.judge_count:
        assumptions += _POOLED_COUNTS
    parts = [_SUMMARIES[inputs.method], _anchoring(inputs), _intervals(inputs, result), _sure_order(inputs, result)]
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


def _intervals(inputs: RankingInputs, result: RankingResult) -> str:
    if not result.resampled_scores:
        return ""
    confidence = stated(inputs.confidence)
    sentences = [
        f"An interval is meant to hold, at least {confidence} of the time, both the item's true score or value and the "
        f"one that an endless panel of such judges would give. It holds the estimate, and the middle {confidence} of "
        f"{result.resamples:,} resamples that give every judge a random weight (the Bayesian bootstrap), corrected "
        "for the bias and the narrowness of a small panel."
    ]
    if inputs.method == "thurstone":
        sentences.append("It also covers case V by maximum likelihood, which keeps the unanimous pairs.")
    if result.has_ties:
        sentences.append(
            "Leaving ties out stretches the scale, and splitting them evenly squeezes it, so the interval covers both."
        )
    if result.has_top_lists:
        sentences.append("It also covers the scale on which a judge's omitted items come last.")
    return " ".join(sentences)


def _sure_order(inputs: RankingInputs, result: RankingResult) -> str:
    if result.judges is None:
        return ""
    test = "the sign test on the judges who ordered the pair says so"
    if result.resamples:
        test = "the interval of their difference is above zero or, where there is none, the sign test says so"
    users = "The headline and the rank ranges take" if result.has_rank_ranges else "The headline takes"
    return f"{users} one item to be above another only if, at {stated(inputs.confidence)} confidence, {test}."
