import pytest

from carfgui.forms.editor import Edit


@pytest.fixture
def planner(analyst):
    analyst.menu("File", "New")
    analyst.window.show_kind("availability")
    return analyst.settle()


def drawn(analyst):
    return [mark.name for mark in analyst.results.figures.view.figure.marks]


@pytest.mark.parametrize(
    ("button", "name"), [("Compare with FCFS", "FCFS"), ("Compare without", "Without cannibalization")]
)
def test_one_click_draws_the_other_policy_beside_this_one(planner, button, name):
    before = planner.report["values"]["expected_up"]
    planner.click(button, planner.results)
    assert planner.report["values"]["expected_up"] < before - 3
    assert {"Case A: no spares", name, "Required"} <= set(drawn(planner))


def test_cancel_keeps_the_finished_replications_and_says_how_many(planner, qtbot):
    planner.field("replications").report(1_000_000)
    qtbot.waitUntil(lambda: planner.window.activity.isVisible() and "replications" in planner.results.report.headline)
    planner.click("Cancel", planner.window.activity)
    finished = planner.report["values"]["replications"]
    assert 0 < finished < 1_000_000
    assert {f"Simulation, {finished:,} of 1,000,000 replications", "Diffusion"} <= set(drawn(planner))
    planner.click("Compare with FCFS", planner.results)
    planner.field("replications").report(100)
    assert {"Case A: no spares (partial)", "FCFS"} <= set(drawn(planner.settle()))


def test_a_plan_is_run_and_applied_to_a_copy(planner):
    planner.window.show_kind("spares-plan")
    planner.settle().click("Run", planner.results)
    plan = planner.report["tables"]["plan"]
    planner.click("Apply the plan", planner.results)
    assert planner.report["kind"] == "availability"
    assert [module["spares"] for module in planner.inputs["modules"]] == [row["held"] + row["spares"] for row in plan]
    planner.click("Plan spares", planner.results)
    planner.settle().click("Run", planner.results)
    assert planner.report["headline"].startswith("Buy no spares")


def test_a_war_reserve_asks_which_item_is_the_fleet_and_its_stock_then_flows_down(analyst):
    def choose_artillery(dialog):
        analyst.choose(dialog.form.editor("platform").box, "Artillery")
        analyst.click("Send", dialog)

    analyst.window.show_scenario("reserve")
    with analyst.settle().answering(choose_artillery):
        analyst.menu("Edit", "Send to", "Availability", "A new scenario")
    fleet = analyst.settle().tab.scenario.id
    assert (analyst.inputs["platforms"], analyst.inputs["arrivals"][0]["platforms"]) == (24, 10)
    analyst.window.show_scenario("reserve")
    analyst.set_cell(analyst.field("items"), 2, "on_hand", "3")
    assert analyst.settle().study.find(fleet).inputs["arrivals"][0]["platforms"] == 3


@pytest.mark.parametrize(("types", "mtbf"), [(3000, "mtbf"), (5, "mtbf_hours")])
def test_a_parts_list_hides_the_columns_that_it_does_not_use(planner, types, mtbf):
    rows = [{"name": f"Part {number}", mtbf: 9e5, "repair_days": 1, "quantity": 2} for number in range(types)]
    planner.tab.form.edited.emit(Edit(("modules",), rows, "import"))
    table = planner.settle().field("modules")
    shown = {spec.name for index, spec in enumerate(table.model.columns) if not table.view.isColumnHidden(index)}
    assert shown == {"name", mtbf, "quantity", "repair_days", "spares", "cost"}
