import pytest

from engine.carf.models.apportionment import largest_remainder


@pytest.mark.parametrize(
    ("quantity", "shares", "items"),
    [(58, [0.5, 0.25, 0.25], [29, 15, 14]), (10, [0.14, 0.27, 0.59], [1, 3, 6]), (100, [0.29, 0.71], [29, 71])],
)
def test_items_are_shared_by_largest_remainder(quantity, shares, items):
    assert largest_remainder(quantity, shares) == items
