import math

import numpy as np
import pytest
from scipy import special

from tests.helpers import refusal, values


def test_implied_mttl_is_lindsays_equation_4():
    assert values("implied-mttl", {"carf_percent": 26})["mttl"] == pytest.approx(-30 / math.log(0.74))


def test_implied_mttl_on_line_inverts_songs_table_1():
    ours = values("implied-mttl", {"carf_percent": 77.60, "quantity": 3})
    assert ours["mttl"] == pytest.approx(10, abs=0.005)
    assert ours["unlimited_spares_mttl"] == pytest.approx(30 * 100 / (77.60 * 3))  # Lindsay's equation 9.


def test_implied_mttl_with_new_replacements_inverts_the_gamma_sums():
    carf = 100 * special.gammainc(2 * np.arange(1, 5), 30 * 2 / 12).mean()
    inputs = {"carf_percent": carf, "quantity": 4, "law": "gamma", "shape": 2, "replacement_clock": "new"}
    assert values("implied-mttl", inputs)["mttl"] == pytest.approx(12, rel=1e-5)


@pytest.mark.parametrize("carf", [0, 100])
def test_no_mttl_gives_a_carf_of_0_or_100(carf):
    assert "carf_percent" in refusal("implied-mttl", {"carf_percent": carf})
