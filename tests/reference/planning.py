"""The figures printed in the Naval Research Logistics Quarterly 29(4), 1982."""

import math

import numpy as np

from engine.catalog import analysis_for
from engine.planning.models.lead_time_demand import LeadTimeDemand
from engine.planning.models.logarithmic_law import LogarithmicSizes
from engine.planning.models.opportunistic_replacement import Disk, EngineMaintenance, forecast
from tests.helpers import table, values
from tests.reference.sheets import Cell, Misprint, sheet


def preset(kind, name):
    return next(each.inputs for each in analysis_for(kind).presets if each.name == name)


def demand(alpha, beta, theta, rate):
    return {"requisition_rate": rate, "size_theta": theta, "lead_time_mean": alpha / beta, "lead_time_shape": alpha}


@sheet("Van Dam and Raaijmakers, section 6: spares for 99%", "result")
def spares_for_one_unit():
    """A unit must last for 10 units of time. Of its spares, 70% fail at the rate 0.5 and the rest at 49.5.
    Their paper is the only source of `spares-kit` with a worked example.
    """
    mixed = preset("spares-kit", "Early failures")
    steady = {**mixed, "parts": [{"name": "Unit", "cost": 1, "mean_life": 0.7 / 0.5 + 0.3 / 49.5}]}
    found = values("spares-kit", mixed)
    yield Cell("Spares needed", "value", "18", found["spares"], within=0)
    yield Cell("Spares that an exponential law claims", "value", "14", values("spares-kit", steady)["spares"], within=0)
    yield Cell("True reliability with those, %", "value", "96", 100 * found["exponential_reliability"])


SIZES = """.3896 .1755 .1054 .0712 .0514 .0386 .0298 .0235 .0188 .0152
.0125 .0103 .0086 .0072 .0061 .0052 .0043 .0037 .0031 .0027"""


@sheet("Nahmias and Demmy, table 1: requisition sizes", "size")
def requisition_sizes():
    """The logarithmic law fitted to 219 requisitions, with the chance of each size.
    The authors find θ by a few steps of an iteration, so θ and the chances are allowed two units of the last digit.
    """
    found = values("reorder-point", preset("reorder-point", "From observed sizes"))
    theta = found["size_theta"]
    yield Cell("Mean", "fitted", "3.94", found["size_mean"])
    yield Cell("θ", "fitted", ".9012", theta, within=2e-4)
    chances = LogarithmicSizes.with_theta(theta).chances(np.arange(1, 26))
    for size, printed in enumerate(SIZES.split(), start=1):
        yield Cell(str(size), "fitted", printed, chances[size - 1], within=2e-4)
    yield Cell("25", "fitted", ".0008", chances[24], misprint=Misprint(".0013", "Their equation 1 gives this."))


CHANCES = """.5000 .1243 .0806 .0589 .0451 .0355 .0283 .0228 .0185 .0151 .0124
.0101 .0083 .0069 .0057 .0047 .0039 .0032 .0027 .0022 .0018"""
CUMULATIVE = """.5000 .6243 .7049 .7638 .8089 .8444 .8727 .8955 .9140 .9291 .9415
.9516 .9599 .9668 .9725 .9772 .9811 .9843 .9869 .9892 .9910"""
APPROXIMATE = """.1905 .3810 .5715 .6889 .7333 .7777 .8221 .8665 .8961 .9109 .9257
.9405 .9553 .9652 .9701 .9750 .9799 .9848 .9881 .9897 .9913"""


@sheet("Nahmias and Demmy, tables 2 and 4: lead-time demand", "units")
def lead_time_demand():
    """With α = β = λ = 1 and θ = 0.8. For the scaled negative binomial approximation, the authors round its parameter
    μ from 0.497 to 0.5, and so does this table. They also add up rounded chances, so that column is allowed five
    units of its last digit.
    """
    rows = table("demand", "reorder-point", demand(1, 1, 0.8, 1))
    scaled = LeadTimeDemand(0.5 * math.log(5) / 0.8, LogarithmicSizes(odds=4), shape=1).scaled_cumulative(np.arange(21))
    printed = zip(CHANCES.split(), CUMULATIVE.split(), APPROXIMATE.split(), strict=True)
    for units, (chance, cumulative, approximate) in enumerate(printed):
        yield Cell(str(units), "exactly this", chance, rows[units]["probability"])
        yield Cell(str(units), "no more than this", cumulative, rows[units]["cumulative"])
        yield Cell(str(units), "approximation", approximate, scaled[units], within=5e-4)


@sheet("Nahmias and Demmy, table 3: a fixed lead time", "units")
def fixed_lead_time():
    """With θ = 0.75 and λ = 2.77, at the demands where the table gives both the exact law and the approximation."""
    law = LeadTimeDemand(2 * math.log(4), LogarithmicSizes(odds=3), shape=1e9)
    rows = table("demand", "reorder-point", demand(1e9, 1e9, 0.75, law.requisitions))
    printed = {2: ".1055 .2231", 6: ".0779 .5578", 10: ".0387 .8088", 14: ".0167 .9343", 22: ".0026 .9955"}
    for units, pair in printed.items():
        chance, approximate = pair.split()
        yield Cell(str(units), "exactly this", chance, rows[units]["probability"])
        yield Cell(str(units), "no more, approximately", approximate, law.scaled_cumulative(np.array([units]))[0])


# α, β, θ and λ; the four printed moments; then skewness and kurtosis from the corrected equations.
MOMENTS = """
1  1  .8  1   2.49  18.60   1.78  20.94     2.93  15.22
1  1  .8  5   12.43 216.56  1.38  7771.43   2.11  9.51
1  1  .8  10  24.85 741.96  1.57  84723.23  2.03  9.15
2  1  .8  1   4.97  37.21   1.26  76.94     2.07  9.11
5  1  .8  1   12.43 93.02   .79   789.73    1.31  5.44
10 1  .8  1   24.85 186.04  .56   5393.6    .93   4.22
1  2  .8  1   1.24  7.76    2.77  54.77     3.84  24.19
1  5  .8  1   .50   2.73    5.01  169.02    5.83  52.75
1  10 .8  1   .25   1.30    7.53  366.37    8.15  101.18
1  1  .1  1   1.05  2.28    1.09  3.34      2.17  9.76
1  1  .3  1   1.20  3.16    1.18  9.99      2.29  10.45
1  1  .5  1   1.44  4.97    1.32  20.35     2.45  11.53
1  1  .9  1   3.91  54.36   2.15  17.12     3.29  18.53
1  1  .95 1   6.34  167.07  2.52  16.85     3.64  22.13
1  1  .99 1   21.50 2611.9  3.35  22.89     4.39  31.08
"""
THIRD = "Skewness: with q = cθ, the braces of equation 38 lack the term 3βq."
FOURTH = (
    "Kurtosis: with q = cθ, the braces of equation 39 should hold "
    "β³(1 + 4θ + θ²) + β²q(3α + 7 + 4θ) + 6βq²(α + 2) + q³(3α + 6)."
)


@sheet("Nahmias and Demmy, table 5: moments of demand", "α, β, θ, λ")
def moments():
    """The means and variances are right. No printed skewness or kurtosis is, as summing the distribution confirms.
    The reorder point does not depend on them.
    """
    for line in MOMENTS.strip().splitlines():
        *parameters, mean, variance, skewness, kurtosis, third, fourth = line.split()
        row, found = ", ".join(parameters), values("reorder-point", demand(*map(float, parameters)))
        yield Cell(row, "mean", mean, found["mean"])
        yield Cell(row, "variance", variance, found["variance"])
        yield Cell(row, "skewness", skewness, found["skewness"], misprint=Misprint(third, THIRD))
        yield Cell(row, "kurtosis", kurtosis, found["kurtosis"], misprint=Misprint(fourth, FOURTH))


def two_disks(apart):
    disks = [{"name": "Disk", "cost": 18_000, "life_limit": 30_000, "remaining": 20_000 + gap} for gap in (0, apart)]
    return {"mean_time_between_removals": 5000, "forced_removal_cost": 7800, "parts": disks}


@sheet("Epstein and Wilamowsky, examples 2 to 4: the best cut-offs", "hours apart")
def best_cutoffs():
    """Two disks that cost 18,000 and last 30,000 hours, with a shop visit every 5,000 hours and 7,800 for a forced
    removal. The cost is nearly flat about its least, and the authors give round cut-offs, which are allowed 60 hours.
    """
    for apart, first, rate in ((0, "3800", "1.373"), (3000, "4250", "1.444"), (6000, "5650", "1.48")):
        inputs, row = two_disks(apart), f"{apart:,}"
        rules = table("rules", "life-limited-parts", inputs)
        yield Cell(row, "cut-off of disk 1", first, rules[0]["cutoff"], within=60)
        yield Cell(row, "cut-off of disk 2", "5650", rules[1]["cutoff"], within=60)
        yield Cell(row, "cost an hour", rate, values("life-limited-parts", inputs)["cost_rate"])


@sheet("Epstein and Wilamowsky, examples 1 and 3: costs and lives", "hours apart, first cut-off")
def costs_and_lives():
    """The same disks at the authors' own cut-offs, with 5,650 hours for disk 2. Lives are allowed two hours."""
    printed = {
        (0, 5650): "20520 27735 18000 27735 1.389",
        (0, 3800): "21648 28863 18000 28863 1.373",
        (3000, 4250): "21334 28613 18677 26754 1.444",
    }
    why = "At these cut-offs their equation 9 keeps disk 2 with the chance 0.274, which goes into equations 6 and 8."
    slips = {"18677": Misprint("18690", why), "26754": Misprint("26771", why)}
    for (apart, cutoff), figures in printed.items():
        disks = [Disk(18_000, 30_000, 20_000 + gap) for gap in (0, apart)]
        found, row = forecast(EngineMaintenance(5000, 7800), disks, [cutoff, 5650]), f"{apart:,}, {cutoff:,}"
        ours = {
            "cost of disk 1": found.expected_cost[0],
            "life of disk 1": found.expected_life[0],
            "cost of disk 2": found.expected_cost[1],
            "life of disk 2": found.expected_life[1],
            "cost an hour": found.cost_rate,
        }
        for column, figure in zip(ours, figures.split(), strict=True):
            within = 2 if column.startswith("life") else None
            yield Cell(row, column, figure, ours[column].item(), within, slips.get(figure))
