from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import engine
from tests.helpers import refusal, values

KIND = "paired-test"


def pairs(before, after, alternative="two-sided"):
    return {
        "alternative": alternative,
        "pairs": [{"before": b, "after": a} for b, a in zip(before, after, strict=True)],
    }


@given(
    st.lists(st.integers(-6, 6), min_size=2, max_size=9).filter(any), st.sampled_from(["greater", "less", "two-sided"])
)
def test_the_p_value_counts_every_sign_change_with_ties_despite_rounding(tenths, alternative):
    sums, seen = np.array(list(product((1, -1), repeat=len(tenths)))) @ tenths, sum(tenths)
    extreme = {"greater": sums >= seen, "less": sums <= seen, "two-sided": abs(sums) >= abs(seen)}[alternative]
    before = [700 + 37 * place for place in range(len(tenths))]
    after = [(start + change) / 10 for start, change in zip(before, tenths, strict=True)]
    found = values(KIND, pairs([start / 10 for start in before], after, alternative))
    assert found["p_value"] == pytest.approx(extreme.mean())


@pytest.mark.parametrize(("size", "within"), [(25, 1e-12), (60, 0.005)])
def test_changes_of_one_size_give_the_sign_test(size, within):
    rises = size * 3 // 5
    found = values(KIND, pairs([0] * size, [1] * rises + [-1] * (size - rises), "greater"))
    assert found["p_value"] == pytest.approx(stats.binom.sf(rises - 1, size, 0.5), abs=within)
    assert found["exact"] == (size <= 25)


def test_the_t_test_is_scipys():
    before, after = np.random.default_rng(1).normal(70, 3, (2, 14)).tolist()
    theirs, found = stats.ttest_rel(after, before), values(KIND, pairs(before, after))
    assert (found["t"], found["t_p_value"]) == pytest.approx((theirs.statistic, theirs.pvalue))
    assert (found["change_low"], found["change_high"]) == pytest.approx(tuple(theirs.confidence_interval()))


def test_records_that_cannot_show_a_change_say_so():
    assert "At least 6 are needed" in engine.run(KIND, pairs([1, 2, 3], [5, 7, 9])).warnings[0]
    assert "at least one pair that changed" in refusal(KIND, pairs([1, 2, 3], [1, 2, 3]))
    assert values(KIND, pairs([0.1, 0.2, 0.7], [1.1, 1.2, 1.7]))["t"] is None


def test_too_few_pairs_are_not_taken_for_no_change():
    """Five rises out of five have a two-sided p-value of 1 in 16, however large they are."""
    pairs = [{"before": 0, "after": 100 + row} for row in range(5)]
    assert engine.run("paired-test", {"pairs": pairs}).headline.startswith("Too few pairs changed")
