import numpy as np
import pytest

from engine.availability.fields import FleetInputs
from engine.availability.models.replications import FleetReplications
from tests.engine.availability.chain import Chain, with_each
from tests.engine.availability.small_fleets import OPTIONS, REPLICATIONS, near


@pytest.mark.parametrize("option", ["three crews", "distant before", "everything"])
def test_uniformized_plans_still_follow_the_exact_chain(option):
    inputs, plans = OPTIONS[option], np.array([[0, 0], [2, 2]])
    fleet = FleetInputs(**inputs).fleet()
    state, stops = FleetReplications(fleet, plans, REPLICATIONS, [1], uniformize=True), fleet.stops(np.zeros(1))
    up = np.zeros(2 * REPLICATIONS)
    for columns, _ in state.run(stops):
        up[columns] = state.up[columns]
    for plan, sample in zip(plans, up.reshape(2, -1), strict=True):
        chain = Chain(with_each(inputs, spares=int(plan[0])))
        assert sample.mean() == near(chain.moments(8, chain.up)[0])
