"""The report of the `poisson-test` analysis."""

from engine.core.report import Display, Method, Report, values_of
from engine.core.table import AS_GIVEN, P_VALUE
from engine.fielddata.models.kolmogorov import SIMULATIONS
from engine.fielddata.poisson_test.inputs import PoissonInputs
from engine.fielddata.poisson_test.report.cautions import cautions
from engine.fielddata.poisson_test.report.faults import faults_in
from engine.fielddata.poisson_test.report.figures import figures
from engine.fielddata.poisson_test.report.headline import headline
from engine.fielddata.poisson_test.report.names import interval_unit
from engine.fielddata.poisson_test.report.tables import tables
from engine.fielddata.poisson_test.solve import PoissonResult
from engine.fielddata.wording import STATISTIC

METHOD = Method(
    "Failures are counted in intervals. Poisson counts have a variance equal to their mean, so Poisson is "
    "rejected when the ratio of the two (VMR) lies outside χ²(k − 1)/(k − 1) at 2.5% and 97.5%, for k intervals. "
    "Where intervals differ in length or in fleet size, each count is set against its own mean (Pearson's χ²). "
    f"As checks, the Kolmogorov distance from the fitted law is set against {SIMULATIONS} simulated records, and "
    "Laplace's test looks for a trend. Stock is the least that meets all of one interval's demands, under the "
    "Poisson law and under the negative binomial law with the ratio seen. Rates have exact Poisson intervals. "
    "These and the trend test are widened if the counts suggest bunches.",
    [
        "Every failure was reported, and the fleet kept its size unless each count gives it.",
        "Scheduled removals are not failures. Removals from one serial on one date are one failure.",
        "Each failure takes one spare, and the stock is made up again after each interval.",
        "Passing the test does not prove that each part fails at random: many regular streams add up to one "
        "that looks Poisson.",
    ],
    ["S. Frazza, Test of Poisson Failure Assumption, US Army Materiel Systems Analysis Activity, AD-A137 285."],
)


def present(inputs: PoissonInputs, result: PoissonResult) -> Report:
    """The verdict and what it means for stock, with the rows of the record that deserve a second look."""
    faults = faults_in(result.record)
    return Report(
        kind="poisson-test",
        headline=headline(inputs, result, faults),
        values=values_of(result, _displays(inputs, result)),
        tables=list(tables(inputs, result, faults)),
        figures=list(figures(inputs, result)),
        warnings=list(cautions(inputs, result, faults)),
        method=METHOD,
    )


def _displays(inputs: PoissonInputs, result: PoissonResult) -> dict[str, Display]:
    return {
        **dict.fromkeys(("mean", "intervals", "stock_poisson"), Display(prominent=True)),
        **dict.fromkeys(("vmr_low", "vmr_high", "laplace"), Display(STATISTIC)),
        **dict.fromkeys(("vmr_p", "trend_p"), Display(P_VALUE)),
        "vmr": Display(STATISTIC, prominent=True, technical=True),
        "stock_bunched": Display(label="Allowing for bunches", prominent=result.dispersion.is_bunched),
        "kolmogorov_limit": Display(label="Frazza's limit for that distance"),
        "kolmogorov_p": Display(P_VALUE, label="Simulated p-value of that distance"),
        "interval": Display(AS_GIVEN, unit=interval_unit(inputs)),
        "days": Display(AS_GIVEN),
        "usage_between_failures": Display(unit=interval_unit(inputs)),
    }
