import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.helpers import force, phase, values
from tests.studies import IDLE_MODULE, both_ends, by, received, refusal_of, routed

LAWS = st.one_of(
    st.builds(phase, mttl=st.floats(5, 500)),
    st.builds(phase, st.sampled_from(["weibull", "gamma", "lognormal"]), st.floats(10, 500), st.floats(0.5, 3)),
    st.builds(phase, st.just("rate"), rate=st.floats(0, 0.1), slope=st.sampled_from([0, 0.001])),
)


@st.composite
def schedules(draw):
    days = [0, *sorted(draw(st.sets(st.integers(1, 70).map(lambda halves: halves / 2), max_size=3)))]
    return [{**draw(LAWS), "from_day": day} for day in days]


@st.composite
def forces(draw):
    shares = draw(st.sampled_from([[1], [0.7, 0.3], [0.5, 0, 0.5]]))
    return force(
        *((share, draw(schedules())) for share in shares), quantity=200, days=draw(st.sampled_from([20, 30, 45]))
    )


def fleet(**inputs):
    return "availability", {"platforms": 200, "modules": [IDLE_MODULE], "report_every": 5, **inputs}


@settings(max_examples=25)
@given(forces())
def test_a_fleet_that_never_breaks_down_loses_what_the_carf_says_on_every_day(inputs):
    carf, up = both_ends("carf-to-availability", ("carf", inputs), fleet(days=inputs["days"], method="diffusion"))
    for day, mean in by(up["tables"]["diffusion"], "day", "mean").items():
        lost = values("carf", {**inputs, "days": day})["expected_losses"] if day else 0
        assert 200 - mean == pytest.approx(lost, abs=0.005 * carf["values"]["expected_losses"] + 1e-6)


def test_the_simulation_follows_a_costly_landing_and_goes_on_past_the_carfs_period():
    landing = force((1, [phase(mttl=10), phase(mttl=200, from_day=3)]), days=10)
    receiver = fleet(days=40, method="simulation", replications=2000, combat_loss_rate=1, report_every=1)
    _, up = both_ends("carf-to-availability", ("carf", landing), receiver)
    means = by(up["tables"]["simulation"], "day", "mean")
    assert [means[3], means[40]] == pytest.approx([200 * math.exp(-0.3), 200 * math.exp(-0.3 - 37 / 200)], abs=0.5)
    assert "taken to go on for the 40 days" in up["warnings"][-1]
    rows = [{"from_day": 0, "loss_rate": 0.1}, {"from_day": 3, "loss_rate": 0.005}]
    assert received("carf-to-availability", ("carf", landing), receiver)["combat_phases"] == rows


def test_a_force_that_is_lost_at_once_leaves_no_platform():
    _, up = both_ends("carf-to-availability", ("carf", force((1, [phase(mttl=0.001)]))), fleet(days=30))
    assert up["values"]["expected_up"] == 0


@settings(max_examples=25)
@given(forces(), st.sampled_from(["kept_at_strength", "chance_of_loss"]), st.sampled_from([1, 3]))
def test_a_war_reserve_replaces_what_it_takes_to_stay_at_strength(inputs, basis, periods):
    days = periods * inputs["days"]
    reserve = "war-reserve", {"days": days, "carf_basis": basis}
    _, stocked = both_ends("carf-to-reserve", ("carf", inputs), reserve, item="Tank")
    at_strength = values("carf", {**inputs, "days": days})["replacements_at_strength"]
    assert stocked["values"]["expected_losses"] == pytest.approx(at_strength, rel=1e-4, abs=1e-6)
    assert stocked["values"]["total_quantity"] == pytest.approx(200)


def test_a_falling_rate_is_not_carried_past_the_day_on_which_it_would_turn_negative():
    easing = "carf", force((1, [phase("rate", rate=0.02, slope=-0.001)]), days=10)
    assert "makes the loss rate negative" in refusal_of(*routed("carf-to-availability", easing, fleet(days=60)))
