"""Costs, weights and sizes under headers that state their unit."""

import pytest

import engine
from tests.helpers import refusal

POUND = 0.45359237


@pytest.fixture
def file(tmp_path):
    def write(header, cell=2000):
        (tmp_path / "a.csv").write_text(f"Item,Quantity,CARF,{header}\nTank,1,5,{cell}\n", "utf-8")
        return tmp_path / "a.csv"

    return write


@pytest.mark.parametrize(
    ("header", "studys", "field", "value", "measures"),
    [
        ("Weight (kg)", {"weight": "t"}, "weight", 2, {"weight": "t"}),
        ("weight_lbs", {"weight": "kg"}, "weight", 2000 * POUND, {"weight": "kg"}),
        ("Weight (STON)", {"weight": "lb"}, "weight", 4e6, {"weight": "lb"}),
        ("Weight (000 lb)", {"weight": "short tons"}, "weight", 1000, {"weight": "short tons"}),
        ("Weight", {"weight": "t"}, "weight", 2000, {"weight": "t"}),
        ("Weight (lbs each)", {}, "weight", 2000, {"weight": "lb"}),
        ("Cube (cu ft)", {"volume": "measurement tons"}, "volume", 50, {"volume": "measurement tons"}),
        ("Area sq ft", {"area": "m²"}, "area", 2000 * 0.3048**2, {"area": "m²"}),
        ("Unit cost ($000)", {"currency": "CAD"}, "unit_cost", 2e6, {"currency": "CAD"}),
        ("Unit cost ($M)", {}, "unit_cost", 2e9, {"currency": "$"}),
        ("Unit cost (kEUR)", {}, "unit_cost", 2e6, {"currency": "EUR"}),
        ("Unit cost (USD)", {"currency": "k$"}, "unit_cost", 2, {"currency": "k$"}),
        ("Unit cost (FY24 dollars)", {}, "unit_cost", 2000, {}),
    ],
)
def test_a_header_is_converted_to_the_studys_unit_or_gives_it(file, header, studys, field, value, measures):
    report = engine.run("war-reserve", {"measures": studys}, data=file(header))
    assert report.inputs["items"][0][field] == pytest.approx(value)
    assert report.measures.stated == measures


def test_tons_are_asked(file):
    inputs = {"measures": {"weight": "kg"}}
    assert "is in ‘tons’, and the study in kg" in refusal("war-reserve", inputs, data=file("Weight (tons)"))
    report = engine.run("war-reserve", inputs, data=file("Weight (tons)"), answers={"weight": "long tons"})
    assert report.inputs["items"][0]["weight"] == pytest.approx(2000 * 2240 * POUND)


@pytest.mark.parametrize("kind", ["war-reserve", "equipment-list"])
@pytest.mark.parametrize(("header", "cell"), [("Unit cost (€)", 2000), ("Unit cost", "€2000")])
def test_another_currency_is_never_relabelled_unasked(file, kind, header, cell):
    inputs, path = {"measures": {"currency": "USD"}}, file(header, cell)
    assert "is in €, and the study in USD" in refusal(kind, inputs, data=path)
    assert engine.run(kind, inputs, data=path, answers={"currency": "file"}).measures.currency == "€"
    assert engine.run(kind, inputs, data=path, answers={"currency": "study"}).measures.currency == "USD"
