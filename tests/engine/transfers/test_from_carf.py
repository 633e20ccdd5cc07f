import math

import pytest

from tests.engine.transfers.test_routes import send
from tests.helpers import values


@pytest.mark.parametrize("rate", [{"warf": 4}, {"current_carf": 120}])
def test_a_rate_reaches_a_cross_check_as_the_chance_of_loss_that_it_gives(rate):
    rows = [{"item": "Tank", "quantity": 9, "mttl": 25, **rate}, {"item": "Gun", "quantity": 9, "current_carf": 40}]
    check = send("equipment-list", {"items": rows}, "cross-check").inputs
    assert [row["current_carf"] for row in check["items"]] == pytest.approx([100 * (1 - math.exp(-30 / 25)), 40])
    assert values("cross-check", check)["flagged"] == 0
