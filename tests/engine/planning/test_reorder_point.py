import re
from collections import Counter

import numpy as np
import pytest
from scipy import integrate, stats

import engine
from engine.catalog import analysis_for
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
    assert others == [pytest.approx(first)] * 2


def tallied(tally, rate=0.2, mean=21, shape=9, level=0.95):
    return item(rate, None, mean, shape, level) | {"sizes": [{"size": s, "count": n} for s, n in tally.items()]}


def services_by_recursion(inputs, last):
    """Panjer's recursion, for a negative binomial number of requisitions of the observed sizes."""
    sizes, counts = np.array([(row["size"], row["count"]) for row in inputs["sizes"]]).T
    shape, requisitions = inputs["lead_time_shape"], inputs["requisition_rate"] * inputs["lead_time_mean"]
    a, chances = requisitions / (requisitions + shape), np.zeros(last + 1)
    chances[0] = (1 - a) ** shape
    for units in range(1, last + 1):
        size, share = sizes[sizes <= units], counts[sizes <= units] / counts.sum()
        chances[units] = a * ((1 + (shape - 1) * size / units) * share) @ chances[units - size]
    return chances.cumsum()


MISFITS = {
    "single items and packs of 100": tallied({1: 95, 100: 5}),
    "by the dozen": tallied({12: 80}),
    "evenly spread": tallied(dict.fromkeys(range(1, 11), 30), rate=1, level=0.99),
    "one large order that the test of fit misses": tallied({1: 40, 2: 15, 3: 6, 4: 3, 40: 1}, level=0.98),
    "a tail that is too long to follow": tallied({1: 100_000, 3: 50_000, 10**6: 3}, rate=30, shape=1),
}


@pytest.mark.parametrize("inputs", MISFITS.values(), ids=MISFITS)
def test_sizes_that_the_law_does_not_fit_are_used_as_they_are(inputs):
    report = engine.run(KIND, inputs).to_dict()
    found, services = report["values"], services_by_recursion(inputs, 4000)
    stock = np.searchsorted(services, inputs["service_level"])
    assert (found["size_law"], found["reorder_point"]) == ("observed", stock)
    assert found["service_achieved"] == pytest.approx(services[stock], abs=1e-7)
    assert found["expected_shortage"] == pytest.approx(found["mean"] - (1 - services[:stock]).sum(), rel=1e-5)
    assert "observed sizes" in report["warnings"][0]


def test_single_items_and_packs_of_100_take_107_units():
    headline = engine.run(KIND, tallied({1: 95, 100: 5})).headline
    assert headline.startswith("Reorder at 107 units: by the observed sizes")
    assert "but may fall to" in headline


@pytest.mark.parametrize("seed", range(30))
def test_whichever_law_is_used_the_entered_sizes_give_the_service(seed):
    draw = np.random.default_rng(seed)
    sizes = [*draw.logseries(draw.uniform(0.3, 0.9), draw.integers(5, 200)), *draw.integers(1, 60, seed % 3)]
    inputs = tallied(Counter(map(int, sizes)), rate=draw.uniform(0.02, 1), level=draw.uniform(0.6, 0.99))
    found = values(KIND, inputs)
    really = services_by_recursion(inputs, found["reorder_point"])[-1]
    assert 1 - really <= 1.1 * (1 - found["service_achieved"]) + 1e-9


def test_the_papers_sizes_keep_the_papers_law():
    inputs = analysis_for(KIND).presets[-1].inputs
    found = values(KIND, inputs)
    assert found["size_law"] == "logarithmic"
    assert found["service_achieved"] == pytest.approx(
        service_by_integration(found["reorder_point"], 0.6, found["size_theta"], 30, 4)
    )


def test_the_figure_of_demand_keeps_the_peaks_of_whole_packs():
    curve = engine.run(KIND, tallied({97: 80})).figures[1].marks[0]
    packs = np.arange(10)
    assert np.interp(97 * packs, curve.x, curve.y) == pytest.approx(100 * stats.nbinom.pmf(packs, 9, 9 / 13.2))


@pytest.mark.parametrize(
    "inputs", [tallied({1: 2, 7: 1}), tallied({1: 50, 2: 25, 9: 25}, rate=100, shape=1e6)], ids=["few", "a fast mover"]
)
def test_a_record_that_is_too_short_leads_the_headline(inputs):
    assert re.match(r"A record of \d+ requisitions is too short to trust", engine.run(KIND, inputs).headline)


@pytest.mark.parametrize("tally", [{1: 50}, {12: 80}])
def test_requisitions_of_one_size_never_jump_below_the_reorder_point(tally):
    found = values(KIND, tallied(tally))
    assert found["service_with_undershoot"] == pytest.approx(found["service_achieved"])


def test_a_slow_mover_mostly_has_no_demand():
    finding = engine.run(KIND, item(1e-4, 0, 20, 1e9)).figures[1].finding
    assert finding.endswith(f"and {100 * np.exp(-0.002):.1f}% of the time there is none.")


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
