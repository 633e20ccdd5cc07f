import numpy as np
import pytest
from scipy import integrate, stats

import engine
from tests.helpers import refusal, table, values

KIND = "reorder-point"


def item(rate, theta, mean, shape, level=0.95):
    times = {"lead_time_mean": mean, "lead_time_shape": shape}
    return {"requisition_rate": rate, "size_theta": theta, **times, "service_level": level}


def service_by_integration(stock, rate, theta, mean, shape, level=None):
    """Demand in a fixed time is negative binomial (eq. 4). This averages it over the lead time (eq. 5)."""
    lead_time = stats.gamma(shape, scale=mean / shape)

    def given_lead_time(quantiles):
        return stats.nbinom.cdf(stock, -rate * lead_time.ppf(quantiles) / np.log1p(-theta), 1 - theta)

    return integrate.tanhsinh(given_lead_time, 1e-14, 1 - 1e-14, atol=1e-11, minlevel=5).integral


CASES = {
    "ordinary": (0.4, 0.9, 21, 3, 0.98),
    "an erratic lead time": (2, 0.5, 10, 0.4, 0.9),
    "a slow mover": (0.002, 0.3, 30, 2, 0.99),
    "θ near 1": (0.5, 0.9999, 10, 2.5, 0.95),
    "thousands of units": (40, 0.9, 45, 9, 0.99),
    "a nearly fixed lead time": (100, 0.6, 60, 1e6, 0.999),
}


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_the_reorder_point_is_the_least_stock_that_gives_the_service(case):
    found = values(KIND, item(*case))
    stock, level = found["reorder_point"], case[-1]
    assert found["service_achieved"] == pytest.approx(service_by_integration(stock, *case), abs=1e-8)
    assert service_by_integration(stock - 1, *case) < level <= found["service_achieved"]


def test_simulated_lead_times_agree():
    draw = np.random.default_rng(3)
    requisitions = draw.poisson(0.4 * draw.gamma(3, 7, 200_000))
    owners = np.repeat(np.arange(len(requisitions)), requisitions)
    demand = np.bincount(owners, draw.logseries(0.9, len(owners)), len(requisitions))
    found = values(KIND, item(0.4, 0.9, 21, 3))
    stock = found["reorder_point"]
    assert found["service_achieved"] == pytest.approx(np.mean(demand <= stock), abs=0.002)
    assert found["expected_shortage"] == pytest.approx(np.maximum(demand - stock, 0).mean(), rel=0.04)
    assert [found["mean"], found["variance"]] == pytest.approx([demand.mean(), demand.var()], rel=0.015)


@pytest.mark.parametrize("case", [(1, 0.8, 1, 1), (3, 0.95, 4, 2.5), (0.5, 0.1, 2, 7)])
def test_the_moments_are_those_of_the_distribution(case):
    report = engine.run(KIND, item(*case)).to_dict()
    chances = np.array([row["probability"] for row in report["tables"]["demand"]])
    law = stats.rv_discrete(values=(range(len(chances)), chances / chances.sum()))
    mean, variance, skewness, excess = law.stats(moments="mvsk")
    found = [report["values"][key] for key in ("mean", "variance", "skewness", "kurtosis")]
    assert found == pytest.approx([mean, variance, skewness, excess + 3], rel=1e-3)


def test_single_units_in_a_fixed_time_are_poisson():
    assert values(KIND, item(5, 0, 20, 1e9))["reorder_point"] == stats.poisson.ppf(0.95, 100)


def test_the_approximations_show_the_service_that_they_really_give():
    case = CASES["ordinary"]
    report = engine.run(KIND, item(*case)).to_dict()
    _, normal, _ = methods = report["tables"]["methods"]
    mean, deviation = report["values"]["mean"], report["values"]["variance"] ** 0.5
    assert normal["reorder_point"] == np.ceil(stats.norm.ppf(0.98, mean, deviation))
    for row in methods:
        assert row["service_achieved"] == pytest.approx(service_by_integration(row["reorder_point"], *case))
    assert "normal formula would reorder at" in report["warnings"][0]


def test_sizes_may_be_a_mean_a_tally_or_a_list():
    inputs = item(1, None, 10, 2)
    tally = [{"size": 1, "count": 2}, {"size": 2, "count": 0}, {"size": 7}]
    ways = [{"size_mean": 3}, {"sizes": tally}, {"sizes": [{"size": size} for size in (1, 7, 1)]}]
    first, *others = (values(KIND, inputs | way) for way in ways)
    assert stats.logser.mean(first["size_theta"]) == pytest.approx(3)
    assert others == [first, first]


def test_sizes_that_the_law_does_not_fit_are_flagged():
    by_the_dozen = item(1, None, 10, 2) | {"sizes": [{"size": 12, "count": 80}]}
    assert any("fits the observed sizes poorly" in each for each in engine.run(KIND, by_the_dozen).warnings)


def test_a_long_table_of_demand_says_that_it_skips_rows():
    inputs = item(*CASES["θ near 1"])
    step = table("demand", KIND, inputs)[1]["units"]
    assert f"one value in every {step}" in engine.run(KIND, inputs).warnings[-1]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"size_theta": None}, "is needed, or else θ"),
        ({"size_mean": 3}, "must be blank when θ is given"),
        ({"size_theta": None, "sizes": [{"size": 2, "count": 0}]}, "above 0 for at least one size"),
        ({"size_theta": 1}, "Size parameter θ"),
        ({"size_theta": 1 - 1e-12}, "count in larger units"),
    ],
)
def test_refusals_name_the_cause(changes, words):
    assert words in refusal(KIND, item(1, 0.5, 10, 2) | changes)
