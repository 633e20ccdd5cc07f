"""The settings of the pipeline model that suit a fleet, found by racing the plans that they make."""

from dataclasses import replace
from itertools import product

from engine.availability.models.plans.allocation import SparesAllocator
from engine.availability.models.plans.race import PlanRace, SimulatedPlan
from engine.availability.models.plans.rules import AllocationRule, PipelineModel
from engine.core.arrays import IntArray

_WAITS_AS_SHARES_OF_PERIOD = (0, 1 / 16, 1 / 4, 1)
_MODELS_KEPT = 3
_ROUNDS = 2


class PipelineFit:
    """It holds the few models that have done best. At first they are one for an idle shop and one for a swamped one."""

    def __init__(self, race: PlanRace, allocator: SparesAllocator) -> None:
        self._race, self._allocator, self._fleet = race, allocator, race.simulator.fleet
        self._rules: dict[PipelineModel, AllocationRule] = {}
        self._models = [PipelineModel(0, 0, 0), PipelineModel(self._fleet.days, 0, 1)]

    def plans(self, budget: float) -> list[IntArray]:
        """One for each model that is held, the best first."""
        return [self._plan(model, budget) for model in self._models]

    def survey(self, budget: float, grounded: float) -> SimulatedPlan:
        """Race a coarse grid of settings. `grounded` is the mean number down without more spares."""
        waits = [share * self._fleet.days for share in _WAITS_AS_SHARES_OF_PERIOD]
        levels = {0, round(grounded / 3), round(2 * grounded / 3)} if self._fleet.cannibalize else {0}
        return self._keep_best([PipelineModel(*each) for each in product(waits, sorted(levels), (0, 1))], budget)

    def refine(self, budget: float) -> SimulatedPlan:
        """Race the best model against those that differ from it a little in one setting."""
        best, days = self._models[0], self._fleet.days
        waits = (best.wait_days / 2, min(2 * best.wait_days or days / 32, days))
        step = max(best.grounded // 4, 1) * self._fleet.cannibalize
        neighbours = [
            *(replace(best, wait_days=wait) for wait in waits),
            *(replace(best, grounded=max(best.grounded + change, 0)) for change in (-step, step)),
            *(replace(best, bench_exponent=best.bench_exponent + change) for change in (-0.5, 0.5)),
        ]
        return self._keep_best([best, *neighbours], budget)

    def _keep_best(self, models: list[PipelineModel], budget: float) -> SimulatedPlan:
        plans = [self._plan(model, budget) for model in models]
        ranked = self._race.ranked(plans, _ROUNDS)
        model_of = {plan.tobytes(): model for plan, model in zip(plans[::-1], models[::-1], strict=True)}
        self._models = [model_of[each.plan.tobytes()] for each in ranked[:_MODELS_KEPT]]
        self._rules = {model: self._rules[model] for model in self._models}
        return ranked[0]

    def _plan(self, model: PipelineModel, budget: float) -> IntArray:
        self._race.simulator.progress.check()
        if model not in self._rules:
            self._rules[model] = model.rule(self._fleet, self._allocator.max_plan)
        return self._allocator.allocate(self._allocator.empty_plan, budget, self._rules[model])
