import numpy as np

from engine.availability.models.plans.allocation import SparesAllocator

ALLOCATOR = SparesAllocator(np.array([1.0, 2, 5]), np.full(3, 99), weights=np.array([4.0, 1, 1]))


def test_the_rules_of_thumb():
    rates = np.array([0.3, 0.2, 0.1])
    even, _ = ALLOCATOR.rules_of_thumb(30, rates)
    _, proportional = ALLOCATOR.rules_of_thumb(24, rates)
    assert even.tolist() == [10, 5, 2]
    assert proportional.tolist() == [6, 4, 2]


def test_a_rule_that_overspends_at_every_multiplier_still_keeps_to_the_budget():
    plan = ALLOCATOR.allocate(ALLOCATOR.empty_plan, 8, lambda _: np.full(3, 50.0))
    assert plan.tolist() == [1, 1, 1]
