"""The headline of `poisson-test`: the worst that the record says against Poisson, and what that means for stock."""

from collections.abc import Sequence

from engine.core.wording import counted, stated
from engine.fielddata.models.inference import SIGNIFICANCE
from engine.fielddata.poisson_test.inputs import PoissonInputs
from engine.fielddata.poisson_test.report.assumptions import greatest_guess
from engine.fielddata.poisson_test.report.cautions import FEW_INTERVALS, doubts
from engine.fielddata.poisson_test.report.faults import FaultList
from engine.fielddata.poisson_test.report.names import one_interval, trend_verb, whose_failures
from engine.fielddata.poisson_test.solve import PoissonResult
from engine.fielddata.poisson_test.solve.from_reports import ReportedCounts
from engine.fielddata.wording import STATISTIC, p_in_words


def headline(inputs: PoissonInputs, result: PoissonResult, faults: Sequence[FaultList]) -> str:
    """The verdict, the stock, and any guess on which the numbers hang."""
    record = result.record
    if isinstance(record, ReportedCounts) and record.look_cumulative:
        return "These counts hardly ever fall, so the rate climbs steeply or they are running totals. Set no stock yet."
    goal = f"{stated(inputs.protection)} sure of lasting {one_interval(inputs, record)}{whose_failures(record)}"
    if result.trend_p <= SIGNIFICANCE and not _may_lack_reports(result, faults):
        finding = _with_a_trend(result, goal)
    elif result.dispersion.is_rejected:
        finding = _rejected(result, goal, faults)
    else:
        finding = _not_rejected(inputs, result, goal)
    return f"{finding} {greatest_guess(inputs, record)}".strip()


def _may_lack_reports(result: PoissonResult, faults: Sequence[FaultList]) -> bool:
    return result.dispersion.is_bunched and any(sort.looks_like_bunching for sort in faults)


def _ratio(result: PoissonResult) -> str:
    return f"variance over mean {STATISTIC.text(result.vmr)}"


def _ratio_and_range(result: PoissonResult) -> str:
    return f"{_ratio(result)}; Poisson allows {result.vmr_low:.2f} to {result.vmr_high:.2f}"


def _with_a_trend(result: PoissonResult, goal: str) -> str:
    verdict = "Not Poisson" if result.poisson_rejected else "Poisson is in doubt"
    stock = result.stock_bunched if result.dispersion.is_bunched else result.stock_poisson
    return (
        f"{verdict}: the failure rate {trend_verb(result.laplace)} ({p_in_words(result.trend_p)}). Being {goal} "
        f"takes {counted(stock or 0, 'spare')} over the whole record, which may be too "
        f"{'few' if result.laplace > 0 else 'many'} by its end."
    )


def _rejected(result: PoissonResult, goal: str, faults: Sequence[FaultList]) -> str:
    stock = result.stock
    if not result.dispersion.is_bunched:
        spares = counted(stock.poisson, "spare")
        return f"Not Poisson: the failures are too regular ({_ratio(result)}). Being {goal} takes at most {spares}."
    cause = "the failures come in bunches"
    if _may_lack_reports(result, faults):
        cause = "the failures bunch, or the record is incomplete"
    versus = "as it does by Poisson" if stock.bunched == stock.poisson else f"where Poisson gives {stock.poisson:,}"
    needed = counted(stock.bunched or 0, "spare")
    return f"Not Poisson: {cause} ({_ratio(result)}). Being {goal} takes {needed}, {versus}."


def _not_rejected(inputs: PoissonInputs, result: PoissonResult, goal: str) -> str:
    test = result.dispersion
    stock = f"{goal} takes {counted(result.stock_poisson, 'spare')}"
    if doubt := next(doubts(inputs, result), None):
        return f"Poisson is in doubt: {doubt.clause}. If it holds, being {stock}."
    if test.is_rough or test.intervals < FEW_INTERVALS:
        size = f"{counted(test.failures, 'failure')} in {counted(test.intervals, 'interval')}"
        return f"Too few data to tell whether these failures are Poisson ({size}). If they are, being {stock}."
    return f"These failures may be treated as Poisson ({_ratio_and_range(result)}). Being {stock}."
