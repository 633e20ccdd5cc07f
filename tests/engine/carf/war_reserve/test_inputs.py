import pytest

import engine
from engine.carf.war_reserve import ANALYSIS
from engine.carf.war_reserve.solve.reserve import Reserve
from engine.core.progress import CancelledError, Progress
from engine.core.validation import validate
from tests.helpers import refusal, table

KIND = "war-reserve"
GENERATORS = [
    {"item": "Generator 1.5 kW", "code": "007", "carf_percent": 10},
    {"item": "Generator 15 kW", "code": "7", "carf_percent": 20},
]


def held(item, unit="1st Bn", quantity=10, **more):
    return {"unit": unit, "item": item, "quantity": quantity, **more}


def force(**changes):
    return {"days": 30, "items": GENERATORS, "holdings": [held("007"), held("7")], **changes}


def problems(inputs):
    with pytest.raises(engine.InputError) as caught:
        engine.run(KIND, inputs)
    return {problem.path: problem.suggestion for problem in caught.value.problems}


def test_an_item_is_named_by_its_code_or_its_name_in_any_case():
    holdings = [held("007", quantity=1), held(" generator  1.5 KW", "2nd Bn", 2), held("Genset", code="7", quantity=40)]
    assert [row["quantity"] for row in table("items", KIND, force(holdings=holdings))] == [3, 40]


def test_accents_match_however_they_are_encoded():
    inputs = force(items=[{"item": "Cami\u00f3n", "mttl": 30}], holdings=[held("Camio\u0301n")])
    assert table("items", KIND, inputs)[0]["quantity"] == 10


def test_every_unknown_name_is_marked_with_the_nearest():
    inputs = force(
        holdings=[held("007"), held("Generator 1,5 kW"), held("Generator 15kW"), held("Zebra")],
        schedule=[{"unit": "1 Bn", "from_day": 0}],
        deliveries=[{"item": "Generator 15", "day": 1, "quantity": 1}],
    )
    assert problems(inputs) == {
        ("holdings", 1, "item"): "Generator 1.5 kW",
        ("holdings", 2, "item"): "Generator 15 kW",
        ("holdings", 3, "item"): "",
        ("schedule", 0, "unit"): "1st Bn",
        ("deliveries", 0, "item"): "Generator 15 kW",
    }
    assert "Schedule row 1: Unit (unit) ‘1 Bn’ is not in Holdings: the nearest there is ‘1st Bn’." in refusal(
        KIND, inputs
    )


def test_a_code_that_contradicts_the_name_is_refused():
    assert problems(force(holdings=[held("Generator 15 kW", code="007")])) == {("holdings", 0, "code"): "7"}


def test_items_of_one_name_are_told_apart_only_by_code():
    trucks = [{**row, "item": "Truck"} for row in GENERATORS]
    assert [row["expected_losses"] for row in table("items", KIND, force(items=trucks))] == pytest.approx([1, 2])
    assert "could be row 1 and 2 of Items" in refusal(KIND, force(items=trucks, holdings=[held("Truck")]))


def test_a_unit_spelt_in_two_cases_follows_one_schedule():
    inputs = force(holdings=[held("007"), held("7", "1ST BN")], schedule=[{"unit": "1st bn", "from_day": 15}])
    assert [(row["unit"], row["expected_losses"]) for row in table("units", KIND, inputs)] == [
        ("1st Bn", pytest.approx(1.5))
    ]


def first_item(**changes):
    return {"items": [{**GENERATORS[0], **changes}, GENERATORS[1]]}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (first_item(carf_percent=None), "Item 1: CARF (carf_percent) is needed, or else an MTTL"),
        (first_item(carf_percent=None, damage_percent=5, repair_days=2), "is needed, or else an MTTL"),
        (first_item(damage_percent=5), "is needed where there is damage"),
        (first_item(carf_percent=100) | {"carf_basis": "chance_of_loss"}, "must be below 100%"),
        (first_item(on_hand=2.5), "must be a whole number"),
        (first_item(mttl=1e-6, carf_percent=None) | {"holdings": [held("007", quantity=1e9)]}, "which is the limit"),
        ({"holdings": []}, "is needed, or else the item's rows in Holdings"),
        ({"holdings": [held("007", quantity=0)]}, "must be above 0 for some item"),
        ({"holdings": [held("")]}, "Holding 1: Item (item) is needed"),
        ({"schedule": [{"from_day": 3}, {"from_day": 3}]}, "is the same in another row"),
        ({"schedule": [{"from_day": 9}, {"from_day": 0, "to_day": 10}]}, "Schedule row 2: To day (to_day) must not be"),
        ({"schedule": [{"from_day": 9, "to_day": 9}]}, "must be later than"),
        ({"days": 1000, "period_days": 1}, "must be at least 3"),
        ({"measures": {"money": "USD"}}, "currency, weight, area or volume"),
    ],
)
def test_bad_input_is_refused_by_name(changes, message):
    assert message in refusal(KIND, force(**changes))


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"holdings": [held("007")]}, "need no reserve: Generator 15 kW."),
        ({"holdings": [held("007"), held("7"), held("7")]}, "added up: Generator 15 kW."),
        (first_item(quantity=11), "the holdings are used: Generator 1.5 kW."),
        (first_item(mttl=11), "the CARF is used"),
        (first_item(weight=2), "every total weight leaves them out: Generator 15 kW."),
        (first_item(assault_carf_percent=50), "the assault CARFs are not used"),
        ({"items": [{**row, "carf_percent": 0.39} for row in GENERATORS]}, "No CARF is above 1%"),
        ({"items": [{**row, "on_hand": 10} for row in GENERATORS]}, "should be only the reserve"),
        ({"schedule": [{"from_day": 30}]}, "Never in combat within 30 days, so they lose nothing: 1st Bn."),
        ({"schedule": [{"from_day": 1, "to_day": 10}, {"from_day": 11}]}, "leaves a day out of contact"),
        ({"deliveries": [{"item": "7", "day": 30, "quantity": 1}]}, "not counted: 1 delivery."),
        ({"schedule": [{"unit": "1st Bn", "from_day": 0}, {"from_day": 9}]}, "not for the unit above it"),
        ({"chosen_item": "Tank"}, "There is no item ‘Tank’ to draw"),
        (
            {"holdings": [held("007"), held("7", "1st Bn.")], "schedule": [{"unit": "1st Bn", "from_day": 5}]},
            "fight from day 0 at intensity 1: 1st Bn..",
        ),
        ({}, "for one item on one day"),
    ],
)
def test_what_may_be_a_slip_is_named(changes, warning):
    assert any(warning in each for each in engine.run(KIND, force(**changes)).warnings)


def test_validated_inputs_can_be_run_again():
    inputs = {**ANALYSIS.example.inputs, "measures": {"currency": "£"}}
    again = engine.run(KIND, validate(ANALYSIS.inputs, inputs))
    assert again.to_dict() == engine.run(KIND, inputs).to_dict()
    assert "costing £" in again.headline


def test_the_outputs_are_listed_with_no_run_and_are_the_reports_values():
    outputs = ANALYSIS.result.outputs()
    assert all(each.label and each.meaning for each in outputs.values())
    assert list(outputs) == list(engine.run(KIND, force()).to_dict()["values"])


def test_one_output_does_not_pay_for_the_rest(monkeypatch):
    for costly in ("buy", "strength", "shortage_curve", "cover_on_hand"):
        monkeypatch.delattr(Reserve, costly)
    inputs = validate(ANALYSIS.inputs, force(budget=5, **first_item(unit_cost=3)))
    assert ANALYSIS.solve(inputs, Progress()).shortfall_cost == 3 * 2  # Poisson(1) at 90%.


def test_it_can_be_cancelled_after_solving():
    progress = Progress()
    result = ANALYSIS.solve(inputs := validate(ANALYSIS.inputs, force()), progress)
    progress.cancel()
    with pytest.raises(CancelledError):
        ANALYSIS.present(inputs, result)
