"""The columns of a parts list that could have more than one meaning."""

import pytest

import engine
from tests.helpers import refusal, values

FLEET = {"platforms": 20, "days": 30, "replications": 50, "method": "simulation"}
FOUR_PUMPS, ONE_PUMP = (20 * (pumps / 100 * 2 + 1 / 50) for pumps in (4, 1))


@pytest.fixture
def parts(tmp_path):
    def write(header, rate="MTBF", more=("", "")):
        rows = [f"Part,{header},{rate},Repair days{more[0]}", f"Pump,4,100,2{more[1]}", f"Radio,1,50,1{more[1]}"]
        (path := tmp_path / "parts.csv").write_text("\n".join(rows))
        return path

    return write


@pytest.mark.parametrize(
    "header",
    ["QPA", "Qty per aircraft", "Qty/veh", "No. per A/C", "Quantity (per platform)", "Fitted per tank", "quantity"],
)
def test_the_number_on_a_platform_is_read_under_its_usual_names(parts, header):
    assert values("availability", FLEET, data=parts(header))["traffic"] == pytest.approx(FOUR_PUMPS)


@pytest.mark.parametrize("header", ["Qty", "Quantity", "Qty per pack", "Installed", "Qty per howitzer"])
def test_a_quantity_that_could_be_something_else_is_asked_about(parts, header):
    path = parts(header)
    assert "fitted=multiply" in refusal("availability", FLEET, data=path)
    for answer, traffic, spares in (("multiply", FOUR_PUMPS, 0), ("spares", ONE_PUMP, 4), ("ignore", ONE_PUMP, 0)):
        report = engine.run("availability", FLEET, data=path, answers={"fitted": answer}).to_dict()
        assert report["values"]["traffic"] == pytest.approx(traffic)
        assert report["tables"]["modules"][0]["spares"] == spares


@pytest.mark.parametrize("header", ["Qty on hand", "On-hand qty", "Qty OH", "Stock on hand", "In stock"])
def test_the_spares_held_are_read_under_their_usual_names(parts, header):
    modules = engine.run("availability", FLEET, data=parts(header)).to_dict()["tables"]["modules"]
    assert [row["spares"] for row in modules] == [4, 1]


def test_a_quantity_beside_the_spares_is_the_number_on_a_platform(parts):
    path = parts("Quantity", more=(",Spares", ",2"))
    assert values("availability", FLEET, data=path)["traffic"] == pytest.approx(FOUR_PUMPS)


def test_a_rate_that_is_for_a_whole_platform_is_not_counted_twice(parts):
    path = parts("QPA", rate="MTBF (days per aircraft)")
    assert "fitted=together" in refusal("availability", FLEET, data=path)
    assert values("availability", FLEET, data=path, answers={"fitted": "together"})["traffic"] == pytest.approx(
        ONE_PUMP
    )


@pytest.mark.parametrize(
    ("header", "limit", "is_weighed"),
    [("Weight (kg)", None, True), ("Weight (lb) [lb]", None, True), ("Weight", 50, True), ("Weight", None, False)],
)
def test_a_weight_is_a_priority_unless_it_has_a_unit_or_a_limit(parts, header, limit, is_weighed):
    path = parts(header, more=(",Cost", ",1"))
    inputs = {"platforms": 3, "days": 30, "budget": 4, "max_weight": limit, "replications": 20}
    report = engine.run("spares-plan", inputs, data=path).to_dict()
    pumps, radios = (row["spares"] for row in report["tables"]["plan"])
    assert report["values"]["weight"] == (4 * pumps + radios if is_weighed else None)


def test_a_part_with_no_mtbf_is_not_taken_for_a_total_because_its_spares_happen_to_add_up(tmp_path):
    (path := tmp_path / "parts.csv").write_text("Part,MTBF,Repair days,Spares\nPump,,5,2\nRadio,50,3,2\nValve,70,1,0")
    assert "Module 1 (line 2 of parts.csv): Failure rate" in refusal("availability", FLEET, data=path)
