"""A headline leads with the figure that would hurt a commander who did not see it."""

import pytest
from scipy import stats

import engine
from tests.helpers import force, phase


def headline(kind, inputs):
    return engine.run(kind, inputs).headline


def test_a_long_war_leads_with_what_staying_at_strength_takes():
    found = headline("carf", force((1, [phase(mttl=30)]), days=180))
    assert found.startswith("Keeping 100 items in use for 180 days takes 600 replacements")


def test_a_group_that_is_all_but_wiped_out_is_named():
    inputs = force((0.1, [phase(mttl=15)]), (0.9, [phase(mttl=600)]))
    inputs["groups"][0]["name"] = "Assault wave"
    assert headline("carf", inputs).endswith("Hardest hit: Assault wave, with a CARF of 86.5%.")


def test_too_few_on_line_lead_with_the_chance_of_running_out():
    assert stats.poisson.sf(4, 30 / 5) == pytest.approx(0.715, abs=5e-4)
    found = headline("carf-on-line", {"quantity": 5, "phases": [phase(mttl=5)]})
    assert found.startswith("The chance of running out is 71.5%: keeping one on line loses 6.0 items on average")


def test_a_reserve_with_no_shortfall_still_says_how_many_types_will_run_short():
    """Each of 40 types loses a Poisson number with mean 60, and holds the 70 that cover it nine times in ten."""
    assert 40 * stats.poisson.sf(70, 60) == pytest.approx(3.6, abs=0.05)
    items = [{"item": f"Type {row}", "quantity": 100, "carf_percent": 10, "on_hand": 70} for row in range(40)]
    assert "but expect 3.6 types short on the worst day" in headline("war-reserve", {"items": items})


def test_a_range_that_cannot_be_counted_does_not_cost_the_answer():
    phases = [phase("weibull", 10, 2, mttl_low=0.001, mttl_high=20)]
    report = engine.run("carf-on-line", {"quantity": 20, "phases": phases, "replacement_clock": "new"})
    assert report.to_dict()["values"]["carf_high_percent"] is None
    assert "no high end" in " ".join(report.warnings)
