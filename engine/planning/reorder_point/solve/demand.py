"""The demand in a lead time, by the logarithmic law of sizes or, where that does not fit, by the observed ones."""

from dataclasses import dataclass, replace

from engine.core.errors import FieldError
from engine.core.progress import Progress
from engine.core.wording import amount
from engine.planning.models.lead_time_demand import MAX_DEMAND, DemandDistribution, LeadTimeDemand, SizeLaw
from engine.planning.models.logarithmic_law import LogarithmicSizes
from engine.planning.models.observed_sizes import ObservedSizes
from engine.planning.models.size_fit import SizeFit, overstates_service, size_fit
from engine.planning.reorder_point.inputs import ReorderInputs

_USUAL_LEVELS = (0.5, 0.8, 0.9, 0.95, 0.98, 0.99, 0.999)


@dataclass(frozen=True, eq=False)
class SizeRecord:
    """The observed sizes, how the logarithmic law fits them, and the demand that they give."""

    sizes: ObservedSizes
    fit: SizeFit
    distribution: DemandDistribution


@dataclass(frozen=True, eq=False)
class ChosenDemand:
    """The law of demand that the answer rests on, and its distribution."""

    law: LeadTimeDemand
    distribution: DemandDistribution
    logarithmic: LogarithmicSizes
    """As given or fitted, whether or not it is used."""
    record: SizeRecord | None = None


def service_levels(inputs: ReorderInputs) -> list[float]:
    """The usual service levels and the one asked for, from the lowest."""
    return sorted({*_USUAL_LEVELS, inputs.service_level})


def demand_for(inputs: ReorderInputs, progress: Progress) -> ChosenDemand:
    """The demand from whichever of the three descriptions of the sizes is given."""
    if inputs.size_theta is not None:
        return _from_law(inputs, LogarithmicSizes.with_theta(inputs.size_theta), progress)
    if inputs.size_mean is not None:
        return _from_law(inputs, LogarithmicSizes.with_mean(inputs.size_mean), progress)
    chosen = _from_tally(inputs, progress)
    if chosen.distribution.chance_beyond > 1 - max(service_levels(inputs)):
        raise _too_much_demand(chosen.law.tail_bound)
    return chosen


def _from_law(inputs: ReorderInputs, sizes: LogarithmicSizes, progress: Progress) -> ChosenDemand:
    law = _law_with(inputs, sizes)
    if law.tail_bound > MAX_DEMAND:
        raise _too_much_demand(law.tail_bound)
    return ChosenDemand(law, law.distribution(progress), sizes)


def _from_tally(inputs: ReorderInputs, progress: Progress) -> ChosenDemand:
    """The fitted law allows for sizes not yet seen, so it is used unless it fits badly or promises too much."""
    seen = ObservedSizes.from_tally([row.size for row in inputs.sizes], [row.count for row in inputs.sizes])
    fitted = LogarithmicSizes.with_mean(seen.moment(1))
    by_tally, by_law = _law_with(inputs, seen), _law_with(inputs, fitted)
    if min(by_tally.tail_bound, by_law.tail_bound) > MAX_DEMAND:
        raise _too_much_demand(by_tally.tail_bound)
    progress.check()
    record = SizeRecord(seen, size_fit(fitted, seen), by_tally.distribution(progress.part(0, 0.5)))
    observed = ChosenDemand(by_tally, record.distribution, fitted, record)
    if record.fit.is_rejected:
        return observed
    smoothed = by_law.distribution(progress.part(0.5, 1))
    high_levels = [level for level in service_levels(inputs) if level >= inputs.service_level]
    if overstates_service(smoothed, record.distribution, high_levels):
        return observed
    return replace(observed, law=by_law, distribution=smoothed)


def _law_with(inputs: ReorderInputs, sizes: SizeLaw) -> LeadTimeDemand:
    return LeadTimeDemand(inputs.requisition_rate * inputs.lead_time_mean, sizes, inputs.lead_time_shape)


def _too_much_demand(units: int) -> FieldError:
    return FieldError(
        ("requisition_rate",),
        f"with these sizes and this lead time could call for {amount(units)} units, and the most is "
        f"{amount(MAX_DEMAND)}: count in larger units, such as cases",
    )
