"""What a briefing leads with, what it puts on a slide, and what it keeps for the backup."""

import re
from dataclasses import replace

import pytest

import engine
from carfgui.briefing.contents import gather
from carfgui.briefing.files import export_briefing
from carfgui.briefing.subjects import run_scenarios
from carfgui.bundled import EXAMPLE_STUDY
from engine.catalog import analysis_for
from engine.core.measures import Measures
from engine.core.progress import Progress
from engine.core.report import Aside
from engine.study.briefing import Briefing, Topic
from engine.study.format import load_study
from engine.study.model import Scenario, Study
from tests.decks import before_the_backup, checked_deck, layout_faults, tables_on, texts_on
from tests.helpers import force, phase

TANKS = Scenario("carf", "Tanks", force((1, [phase(mttl=100)]), quantity=58), id="tanks")


def kit(name, **changes):
    """One failure is expected, so 3 spares give e⁻¹(1 + 1 + 1/2 + 1/6) = 98.1%, and 2 give 92.0%."""
    parts = [{"name": "Pump", "mean_life": 90, "cost": 1_234_567}]
    return Scenario("spares-kit", name, {"mission_time": 90, "reliability": 0.95, "parts": parts, **changes}, id=name)


@pytest.fixture
def brief(application, tmp_path):
    def deck(*scenarios, results=None):
        study = Study(scenarios=scenarios, measures=Measures("EUR"))
        export_briefing(gather(study, results or run_scenarios(study)), tmp_path / "deck.pptx", Progress())
        return checked_deck(tmp_path / "deck.pptx")

    return deck


@pytest.fixture(scope="module")
def example(application, tmp_path_factory):
    study, path = load_study(EXAMPLE_STUDY), tmp_path_factory.mktemp("example") / "deck.pptx"
    study = replace(study, briefing=Briefing(tuple(replace(each, included=True) for each in study.briefing.topics)))
    results = run_scenarios(study)
    export_briefing(gather(study, results), path, Progress())
    return {key: report.to_dict()["values"] for key, report in results.items()}, checked_deck(path)


def test_the_examples_summary_says_what_to_do_and_what_it_costs(example):
    values, deck = example
    reserve, plan = values["reserve"], values["plan"]
    assert deck.slides[1].shapes.title.text == (
        f"Buy {reserve['total_shortfall']} items to fill the war reserve, at a cost of "
        f"{reserve['shortfall_cost'] / 1e6:.0f} million USD. Add 1 more crew and {plan['spares_added']} spares, at a "
        f"cost of {plan['cost'] / 1e6:.2f} million USD, which still falls short."
    )
    assert len(tables_on([deck.slides[1]])[0]) == 3  # The equipment list and the cross-check only lead to the reserve.
    assert "One more crew alone, for 1.6 million USD" in texts_on(deck.slides[1])


def test_the_analysts_figures_are_in_the_backup_and_only_there(example):
    _, deck = example
    findings, whole = ("\n".join(map(texts_on, slides)) for slides in (before_the_backup(deck), deck.slides))
    for words in ("Standard error", "Methods differ by up to", "Taylor's rule", "try another seed"):
        assert words in whole
        assert words not in findings
    assert "about 43" in findings
    assert not re.search(r"\d,\d{3},\d{3}|\de-\d|see the backup", findings)
    assert [fault for slide in deck.slides for fault in layout_faults(slide)] == []


def test_a_plan_and_the_fleet_with_that_plan_give_the_same_numbers(example):
    values, _ = example
    for key in ("expected_up", "chance", "worst_day_up"):
        assert values["plan"][key] == values["planned"][key]


def test_a_decision_leads_whatever_topic_comes_first(brief):
    summary = brief(TANKS, kit("Kit")).slides[1]
    assert summary.shapes.title.text == "Carry 3 spares for the 90-day mission, at a cost of 3.7 million EUR."


def test_alternatives_go_by_their_names_and_their_costs_are_not_added(brief):
    summary = brief(kit("Sure"), kit("Lean", reliability=0.9)).slides[1]
    assert [row[:2] for row in tables_on([summary])[0][1:]] == [
        ["Sure: Carry 3 spares for the 90-day mission", "3.7 million EUR"],
        ["Lean: Carry 2 spares for the 90-day mission", "2.47 million EUR"],
    ]
    assert "6.17" not in texts_on(summary)


def test_a_plan_that_misses_its_target_is_not_recommended(brief):
    summary = brief(kit("Short", limits={"cost": 1_300_000})).slides[1]
    assert summary.shapes.title.text.startswith("No kit within the limits reaches 95%")


def test_a_buy_that_the_budget_cuts_short_says_so_in_the_title(brief):
    tanks = {"item": "Tank", "quantity": 50, "carf_percent": 90, "unit_cost": 5e6}
    deck = brief(Scenario("war-reserve", "Reserve", {"days": 30, "items": [tanks], "budget": 6e6}))
    assert (
        deck.slides[1].shapes.title.text
        == "Buy 1 item for the war reserve, at a cost of 5 million EUR, which still falls short."
    )


@pytest.mark.parametrize("kind", ["spares-plan", "spares-network"])
def test_a_budget_that_buys_nothing_is_no_advice_to_buy_nothing(kind):
    assert engine.run(kind, analysis_for(kind).example.inputs | {"budget": 1}).decision is None


def test_many_decisions_run_on_to_further_slides_and_none_is_lost(brief):
    deck = brief(*(kit(f"Site {index}") for index in range(30)), TANKS)
    slides = [slide for slide in deck.slides if slide.shapes.title.text.startswith("Site 0: Carry 3")]
    assert "29 more decisions" in slides[0].shapes.title.text
    assert [row[0].split(":")[0] for table in tables_on(slides) for row in table[1:]] == [
        f"Site {n}" for n in range(30)
    ]
    assert [fault for slide in slides for fault in layout_faults(slide)] == []


def test_every_warning_that_matters_is_on_a_slide_however_many_there_are(brief):
    warnings = [f"Doubt {index}: {'so and so ' * 25}ends." for index in range(20)]
    report = replace(run_scenarios(Study(scenarios=(TANKS,)))["tanks"], warnings=[Aside("Bookkeeping."), *warnings])
    deck = brief(TANKS, results={"tanks": report})
    findings = before_the_backup(deck)
    said = "\n".join(map(texts_on, findings))
    assert all(warning in said for warning in warnings)
    assert "Doubt 0" in texts_on(next(slide for slide in findings if any(shape.has_chart for shape in slide.shapes)))
    assert "Bookkeeping." not in said
    assert "Bookkeeping." in "\n".join(map(texts_on, deck.slides))
    assert [fault for slide in findings for fault in layout_faults(slide)] == []


def test_a_comparison_leads_with_a_figure_on_which_the_scenarios_differ():
    inputs = [force((1, [phase(mttl=100)]), quantity=quantity) for quantity in (58, 200)]
    scenarios = tuple(Scenario("carf", name, each, overlaid=True) for name, each in zip("AB", inputs, strict=True))
    study = Study(scenarios=scenarios, briefing=Briefing((Topic("compare:carf"),)))
    headline = gather(study, run_scenarios(study)).sections[0].headline
    assert headline == "Expected losses: about 15 items (A) against about 52 items (B)."


def test_the_dialog_says_if_the_costs_have_no_currency(analyst):
    analyst.window.document.reset(Study(scenarios=(kit("Kit"),)), None)

    def look(dialog):
        analyst.qtbot.waitUntil(dialog.export_buttons[".pptx"].isEnabled)
        assert "The costs have no currency" in dialog.status.text()
        dialog.reject()

    with analyst.answering(look):
        analyst.menu("Briefing", "Export…")
