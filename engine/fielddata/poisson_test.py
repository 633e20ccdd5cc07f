"""The `poisson-test` analysis: may these failures be treated as Poisson, and what does that mean for stock?"""

from collections.abc import Iterator, Mapping

from engine.core.progress import Progress
from engine.core.raw import Raw
from engine.core.report import Method, Report
from engine.core.table import AS_GIVEN, P_VALUE, Value
from engine.core.wording import counted, listed, percent, stated
from engine.fielddata.common import SIGNIFICANCE, p_in_words
from engine.fielddata.poisson.dispersion import SIMULATIONS, Dispersion, kolmogorov_limit
from engine.fielddata.poisson.figures import all_figures
from engine.fielddata.poisson.files import load_records
from engine.fielddata.poisson.findings import Findings, examine
from engine.fielddata.poisson.inputs import PoissonInputs
from engine.fielddata.poisson.presets import PRESETS
from engine.fielddata.poisson.tables import RATIO, all_tables
from engine.fielddata.poisson.tally import Doubt, Faults
from engine.tables.loading import AnalysisWithReader

METHOD = Method(
    "Failures are counted in equal intervals. Poisson counts have a variance equal to their mean, so Poisson is "
    "rejected when the ratio of the two (VMR) lies outside χ²(k − 1)/(k − 1) at 2.5% and 97.5%, for k intervals. "
    f"As checks, the Kolmogorov distance from the fitted law is set against {SIMULATIONS} simulated records, and "
    "Laplace's test looks for a trend. Stock is the least that meets all of one interval's demands, under the "
    "Poisson law and under the negative binomial law with the ratio seen. Rates have exact Poisson intervals. "
    "These and the trend test are widened if the failures are bunched.",
    [
        "Every failure was reported, and the fleet kept its size throughout.",
        "Scheduled removals are not failures. Removals from one serial on one date are one failure.",
        "Each failure takes one spare, and the stock is made up again after each interval.",
        "Passing the test does not prove that each part fails at random: many regular streams add up to one "
        "that looks Poisson.",
    ],
    ["S. Frazza, Test of Poisson Failure Assumption, US Army Materiel Systems Analysis Activity, AD-A137 285."],
)
_FEW_INTERVALS, _FEW_PAIRS = 20, 5
_ROWS_NAMED = 3


def compute(inputs: PoissonInputs, progress: Progress) -> Report:
    found = examine(inputs, progress)
    return Report(
        kind="poisson-test",
        headline=_headline(found),
        values=_values(found),
        tables=list(all_tables(found)),
        figures=list(all_figures(found)),
        warnings=list(_warnings(found)),
        method=METHOD,
    )


def _headline(found: Findings) -> str:
    spread, stock = found.spread, found.stock(found.inputs.protection)
    ratio = f"variance over mean {RATIO.text(spread.vmr)}; Poisson allows {spread.low:.2f} to {spread.high:.2f}"
    goal = f"{stated(stock.protection)} sure of lasting {found.tally.one_interval}"
    if found.tally.items:
        goal += f" with {counted(found.tally.items, 'item')}"
    if spread.is_bunched:
        needed = counted(stock.bunched or 0, "spare")
        versus = "as it does by Poisson" if stock.bunched == stock.poisson else f"where Poisson gives {stock.poisson:,}"
        return f"Not Poisson: the failures come in bunches ({ratio}). Being {goal} takes {needed}, {versus}."
    spares = counted(stock.poisson, "spare")
    if spread.is_rejected:
        return f"Not Poisson: the failures are too regular ({ratio}). Its {spares}, to be {goal}, err on the safe side."
    if doubts := listed(doubt.clause for doubt in _doubts(found)):
        return f"These failures pass as Poisson ({ratio}), though {doubts}. Being {goal} takes {spares} by Poisson."
    return f"These failures may be treated as Poisson ({ratio}). Being {goal} takes {spares}."


def _values(found: Findings) -> list[Value]:
    spread, tally, stock = found.spread, found.tally, found.stock(found.inputs.protection)
    per_usage = spread.mean / (tally.items * tally.interval) if tally.items and tally.interval else None
    return [
        Value("vmr", "Variance over mean", spread.vmr, style=RATIO, prominent=True),
        Value("mean", "Mean count", spread.mean, prominent=True),
        Value("intervals", "Intervals", spread.intervals, prominent=True),
        Value("stock_poisson", "Stock by Poisson", stock.poisson, prominent=True),
        Value("stock_bunched", "Allowing for bunches", stock.bunched, prominent=spread.is_bunched),
        Value("poisson_rejected", "Poisson is rejected", spread.is_rejected),
        Value("vmr_low", "Least ratio that Poisson allows", spread.low, style=RATIO),
        Value("vmr_high", "Greatest ratio that Poisson allows", spread.high, style=RATIO),
        Value("vmr_p", "p-value of the ratio", spread.p_value, style=P_VALUE),
        Value("kolmogorov", "Kolmogorov distance", found.kolmogorov),
        Value("kolmogorov_limit", "Frazza's limit for that distance", kolmogorov_limit(spread.intervals)),
        Value("kolmogorov_p", "Simulated p-value of that distance", found.kolmogorov_p, style=P_VALUE),
        Value("laplace", "Laplace's trend statistic", found.laplace, style=RATIO),
        Value("trend_p", "p-value of the trend", found.trend_p, style=P_VALUE),
        Value("interval", "Length of an interval", tally.interval, tally.unit, AS_GIVEN),
        Value("failures", "Failures in all", tally.exposure.failures),
        Value("days", "Length of the record", tally.exposure.days, "days", AS_GIVEN),
        Value("platforms", "Platforms", found.platforms),
        Value("usage_between_failures", "Mean usage between failures", per_usage and 1 / per_usage, tally.unit),
    ]


def _fault_in_words(faults: Faults) -> str:
    first, *others = sorted(faults.first)[:_ROWS_NAMED]
    where = f" ({first.where})" if first.where else ""
    rest = [f"{fault.row + 1:,}" for fault in others]
    rest += [f"{faults.total - _ROWS_NAMED:,} more"] if faults.total > _ROWS_NAMED else []
    also = f" See also {'rows' if len(rest) > 1 else 'row'} {listed(rest)}." if rest else ""
    return f"{faults.sort}: row {first.row + 1:,}{where} {first.what}.{also} {faults.remedy}"


def _doubts(found: Findings) -> Iterator[Doubt]:
    yield from found.tally.doubts
    if found.trend_p <= SIGNIFICANCE:
        moves = "rises" if found.laplace > 0 else "falls"
        yield Doubt(
            f"the rate {moves}",
            f"The failure rate {moves} over the record ({p_in_words(found.trend_p)}), and a Poisson rate is steady. "
            "Set stock from the latest part only.",
        )
    if found.kolmogorov_p <= SIGNIFICANCE and not found.spread.is_rejected:
        yield Doubt(
            "the counts have another shape",
            f"The counts have the spread of Poisson counts, but not their shape ({p_in_words(found.kolmogorov_p)}). "
            f"The Poisson stock would have covered {percent(found.stock(found.inputs.protection).covered)} of them.",
        )


def _warnings(found: Findings) -> Iterator[str]:
    spread, tally = found.spread, found.tally
    yield from (_fault_in_words(each) for each in tally.faults if each.total)
    yield from (doubt.warning for doubt in _doubts(found))
    if differing := sum(Dispersion.of(each.counts).is_rejected != spread.is_rejected for each in tally.trials):
        yield f"The verdict differs for {differing} of the {len(tally.trials)} totals and intervals that are tabulated."
    if spread.intervals * spread.mean**2 / 2 < _FEW_PAIRS:
        yield "Failures so seldom share an interval that the test is rough. Lengthen the interval, or the record."
    elif spread.intervals < _FEW_INTERVALS and not spread.is_rejected:
        yield f"With only {spread.intervals} intervals, the test would miss all but severe bunching."
    yield from tally.notes


def with_counts_as_rows(raw: Raw) -> Raw:
    """A script may give counts as bare numbers. Forms and exports need them as rows."""
    if isinstance(counts := raw.get("counts"), (list, tuple)):
        return {**raw, "counts": [each if isinstance(each, Mapping) else {"count": each} for each in counts]}
    return raw


ANALYSIS = AnalysisWithReader.in_one_step(
    PoissonInputs, compute, PRESETS, main_table="events", read=load_records, expand=with_counts_as_rows
)
