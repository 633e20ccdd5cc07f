"""Every test and interval in the program is as often right as it says."""

import pytest

from tests.calibration.claims import all_designs


@pytest.mark.parametrize("design", all_designs(), ids=lambda design: f"{design.kind}-{design.trial.__name__}")
def test_each_claim_holds_as_often_as_it_says(design):
    assert design.rates
    assert [rate for rate in design.rates if not rate.holds] == []
