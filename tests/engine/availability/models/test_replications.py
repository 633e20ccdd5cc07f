import numpy as np
import pytest

from engine.availability.fields import FleetInputs
from engine.availability.models.simulation.replications import FleetReplications
from engine.availability.models.simulation.vectorized import backorders, draws, queues
from engine.availability.models.simulation.vectorized.tournament import Tournament
from tests.engine.availability.chain import Chain, fleet_of, with_each
from tests.engine.availability.small_fleets import OPTIONS, REPLICATIONS, near


def up_at_the_end(fleet, stocks, crews, count):
    state = FleetReplications(fleet, np.array(stocks), np.array(crews), count, [1], paired=True)
    up = np.zeros(len(stocks) * count)
    for columns, _ in state.run(fleet.stops(np.zeros(1))):
        up[columns] = state.up[columns]
    return up.reshape(len(stocks), count)


@pytest.mark.parametrize("option", ["three crews", "distant before", "everything", "bunches", "everything else"])
def test_uniformized_plans_still_follow_the_exact_chain(option):
    inputs, plans = OPTIONS[option], [(0, 1), (2, 3)]
    fleet = FleetInputs(**inputs).fleet()
    samples = up_at_the_end(fleet, [[0, 0], [2, 2]], [1, 3], REPLICATIONS)
    for (spares, crews), sample in zip(plans, samples, strict=True):
        chain = Chain({**with_each(inputs, spares=spares), "crews": crews})
        assert sample.mean() == near(chain.moments(8, chain.up)[0])


@pytest.mark.parametrize("types", [7, 100, 900])
@pytest.mark.parametrize(
    "options", [{}, {"cannibalize": False}, {"crews": 3, "distant_repair": "mixed", "combat_loss_rate": 0.01}]
)
def test_the_containers_for_few_types_and_for_many_give_the_same_replications(types, options, monkeypatch):
    random = np.random.default_rng(types)
    rows = zip(random.integers(1, 4, types) / types / 8, random.uniform(1, 4, types), [0, 1] * types, strict=False)
    inputs = fleet_of(rows, platforms=20, days=15, **options)
    fleet = FleetInputs(**with_each(inputs, distant_share=0.2, distant_after_share=0.2, distant_days=5)).fleet()
    samples = []
    for few_types in (0, types):
        for module in (backorders, draws, queues):
            monkeypatch.setattr(module, "FEW_TYPES", few_types)
        samples.append(up_at_the_end(fleet, [fleet.spares], [fleet.crews], 100))
    assert np.array_equal(*samples)
    assert samples[0].std() > 0


@pytest.mark.parametrize("quantities", [(1, 2, 4), (3, 5, 7, 12), (997, 991, 983, 977, 971, 967)])
def test_lain_in_whole_numbers_is_the_weighted_policy_with_equal_weights(quantities):
    """The last quantities have no common multiple that would fit in a key."""
    random = np.random.default_rng(1)
    inputs = fleet_of([(0, rate, 0) for rate in random.uniform(1, 4, 60)], platforms=9, days=20, distant_repair="mixed")
    for module, fitted in zip(inputs["modules"], random.choice(quantities, 60).tolist(), strict=True):
        module |= {"quantity": fitted, "failure_rate": 0.02 / fitted, "spares": int(random.integers(3))}
    inputs = {**with_each(inputs, distant_share=0.2, distant_after_share=0.2, distant_days=5), "cannibalize": False}
    fleets = [FleetInputs(**inputs, policy=policy).fleet() for policy in ("lain", "weighted")]
    lain, weighted = (up_at_the_end(fleet, [fleet.spares], [1], 100) for fleet in fleets)
    assert np.array_equal(lain, weighted)
    assert lain.std() > 0


@pytest.mark.parametrize("entries", [1, 48, 49, 800, 13_000])
def test_a_tournament_always_has_the_largest_key(entries):
    random, columns = np.random.default_rng(entries), np.arange(3)
    tournament, keys = Tournament(entries, 3, np.int32), np.zeros((3, entries), np.int32)
    for step in range(300):
        chosen = keys.argmax(axis=1) if step % 3 == 0 else random.integers(entries, size=3)
        if step % 50 == 49:
            keys[1] = random.integers(100, size=entries)
            tournament.set_all_keys(columns[1:2], keys[1:2])
        elif step % 2:
            keys[columns, chosen] += random.integers(100, size=3)
            tournament.raise_keys(tournament.cells(columns, chosen), keys[columns, chosen])
        else:
            keys[columns, chosen] = random.integers(100, size=3)
            tournament.set_keys(tournament.cells(columns, chosen), keys[columns, chosen])
        assert tournament.winners.tolist() == keys.max(axis=1).tolist()
