from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from engine.availability.fields import FleetInputs
from engine.availability.models.simulation.tally import FleetSimulation
from tests.engine.availability.small_fleets import SMALL


def test_blocks_give_the_same_tally_on_any_number_of_workers():
    simulation = FleetSimulation(FleetInputs(**SMALL).fleet(), np.array([0, 4, 8.0]), 2, 40_000, seed=5)
    *_, alone = simulation.running_tallies()
    blocks = list(enumerate(simulation.block_sizes))
    with ThreadPoolExecutor(3) as workers:
        first, *rest = workers.map(lambda block: simulation.run_block(*block), reversed(blocks))
    assert len(rest) > 1
    assert np.array_equal(sum(rest, first).up, alone.up)
    assert not np.array_equal(rest[0].up, rest[1].up)
    for count in (2, 16_384, 16_385, 999_999):
        assert sum(replace(simulation, replications=count).block_sizes) == count
