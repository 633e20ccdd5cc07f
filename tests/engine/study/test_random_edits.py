"""Whatever is done to a linked study, each result is that of a fresh run, and only what depends on an edit is rerun."""

import queue
import random
from collections import Counter
from dataclasses import replace
from importlib import import_module

import pytest

from engine.catalog import entry_for
from engine.core.errors import InputError
from engine.core.raw import with_value
from engine.study.editing import with_edited, without_link, without_scenario
from engine.study.evaluator import Evaluator, evaluate
from engine.study.format import load_study, save_study
from engine.study.graph import LinkGraph
from engine.study.links import RouteLink
from engine.study.model import Study
from engine.study.workers import Watcher
from tests.engine.what_if.test_modes import vary, what_if
from tests.studies import IDLE_MODULE, MTTL, follows, scenario, tanks

ROWS = [{"item": name, "quantity": 10, "mttl": 60} for name in ("Tank", "Truck", "Gun")]
FLEET = {"days": 10, "modules": [IDLE_MODULE], "method": "simulation", "replications": 10}
STUDY = Study(
    scenarios=(
        scenario("implied", "implied-mttl", {"carf_percent": 30}),
        tanks("tanks", follows("implied", "mttl", *MTTL)),
        scenario("list", "equipment-list", {"items": ROWS}, follows("tanks", ("quantity",), "items", 0, "quantity")),
        scenario("check", "cross-check", {}, RouteLink("list", "list-to-cross-check")),
        scenario(
            "reserve",
            "war-reserve",
            {"days": 20},
            RouteLink("check", "cross-check-to-reserve"),
            RouteLink("tanks", "carf-to-reserve", {"item": "Boat"}),
        ),
        scenario(
            "fleet",
            "availability",
            FLEET,
            follows("tanks", ("quantity",), "platforms"),
            RouteLink("tanks", "carf-to-availability"),
        ),
        what_if("sweep", "expected_losses", vary(["carf_percent"], 10, 20, scenario="implied", steps=2), of="reserve"),
        scenario("apart", "patrol-barrier", import_module(entry_for("patrol-barrier").module).ANALYSIS.example.inputs),
    )
)
FIELDS = [
    ("implied", ("carf_percent",)),
    ("tanks", ("quantity",)),
    ("tanks", ("days",)),
    ("list", ("items", 1, "mttl")),
]
FIELDS += [("reserve", ("days",)), ("fleet", ("crews",))]


class Desk:
    """The window's part: it holds the study and its history, and takes in what arrives."""

    def __init__(self, study):
        self.news, self.history, self.study = queue.Queue(), [], study
        self.evaluator = Evaluator(Watcher(self.news.put, lambda *_: None, lambda: None, on_arrival=self.take))
        self.evaluator.use(study)

    def take(self, arrived):
        self.study = self.study.with_scenario(arrived)

    def change(self, study, *, is_undo=False):
        self.history += [] if is_undo else [self.study]
        self.study = study
        self.evaluator.use(study)

    def edit(self, key, path, value):
        if (old := self.study.find(key)) is not None:
            self.change(with_edited(self.study, replace(old, inputs=with_value(old.inputs, path, value))))

    def work(self, steps=10**9, **how):
        for each in self.study.scenarios:
            self.evaluator.request(each, **how)
        while steps and self.evaluator.fraction_done is not None:
            self.news.get(timeout=60)()
            steps -= 1

    def outcome(self, key):
        return self.evaluator.outcome(self.study.find(key))


@pytest.fixture
def desk():
    desk = Desk(STUDY)
    desk.work()
    yield desk
    desk.evaluator.shut_down()


def meddle(desk, draw, folder):
    study, roll = desk.study, draw.random()
    chosen, listed = draw.choice(study.scenarios), study.find("list")
    if roll < 0.45:
        desk.edit(*draw.choice(FIELDS), draw.choice([5, 20, 40, 60, 90, "wrong"]))
    elif roll < 0.55 and listed:
        desk.edit("list", ("items",), draw.sample(listed.inputs["items"], 3))
    elif roll < 0.62:
        desk.edit("list", ("items", draw.randrange(3), "item"), f"Item {draw.randrange(99)}")
    elif roll < 0.8 and desk.history:
        desk.change(desk.history.pop(), is_undo=True)
    elif roll < 0.85 and len(study.scenarios) > 4:
        desk.change(without_scenario(study, chosen))
    elif roll < 0.9 and chosen.links:
        desk.change(study.with_scenario(without_link(chosen, chosen.links[0])))
    else:
        save_study(study, folder / "study.carf")
        desk.change(load_study(folder / "study.carf"))


def said(result):
    return (
        str(result)
        if isinstance(result, InputError)
        else (result.to_dict(), result.lineage and list(result.lineage.rows()))
    )


@pytest.mark.parametrize("seed", range(6))
def test_every_result_on_offer_is_that_of_a_fresh_run(desk, seed, tmp_path):
    draw = random.Random(seed)
    for _ in range(20):
        meddle(desk, draw, tmp_path)
        is_left_to_finish = draw.random() < 0.5
        desk.work(*([] if is_left_to_finish else [draw.randrange(6)]))
        save_study(desk.study, tmp_path / "now.carf")
        saved = load_study(tmp_path / "now.carf")
        for key, fresh in evaluate(saved, saved.scenarios).items():
            outcome = desk.outcome(key)
            assert not (is_left_to_finish and outcome.running)
            if outcome.is_finished or (is_left_to_finish and outcome.error):
                assert said(outcome.error or outcome.report) == said(fresh)


@pytest.fixture
def solved(monkeypatch):
    """Counts the runs of each kind from now on."""
    counts = Counter()
    for kind in {each.kind for each in STUDY.scenarios}:
        module = import_module(entry_for(kind).module)

        def solve(inputs, progress, kind=kind, real=module.ANALYSIS.solve):
            counts[kind] += 1
            return real(inputs, progress)

        monkeypatch.setattr(module, "ANALYSIS", replace(module.ANALYSIS, solve=solve))
    return counts


@pytest.mark.parametrize(
    ("key", "path", "rerun"),
    [
        ("fleet", ("crews",), {"availability"}),
        ("reserve", ("days",), {"war-reserve"}),
        ("list", ("items", 1, "mttl"), {"equipment-list", "cross-check", "war-reserve"}),
        ("implied", ("carf_percent",), {"implied-mttl", "carf", "war-reserve", "availability"}),
        ("tanks", ("comparison_shape",), {"carf"}),
    ],
)
def test_only_what_depends_on_an_edit_is_rerun_and_only_once(solved, desk, key, path, rerun):
    desk.change(desk.study.without("ask"))
    solved.clear()
    desk.edit(key, path, 7)
    desk.work()
    assert solved == dict.fromkeys(rerun, 1)


def test_notes_rerun_nothing_and_an_edit_reaches_linked_inputs_that_nobody_has_asked_for(solved, desk):
    solved.clear()
    desk.change(desk.study.with_scenario(replace(desk.study.find("tanks"), notes="New")))
    desk.work()
    assert not solved
    desk.edit("tanks", ("quantity",), 9)
    assert all(desk.outcome(key).running for key in LinkGraph(STUDY.scenarios).downstream(["tanks"]))
    while desk.evaluator.fraction_done is not None:
        desk.news.get(timeout=60)()
    assert (desk.study.find("fleet").inputs["platforms"], solved["availability"]) == (9, 0)


def test_a_source_that_is_wrong_or_waits_for_run_is_named_all_the_way_down(desk, monkeypatch):
    desk.edit("implied", ("carf_percent",), 200)
    desk.work()
    assert [desk.outcome(key).held_up_by.id for key in ("tanks", "reserve", "ask")] == ["implied"] * 3
    assert "“implied”, which cannot be run. CARF must be below 100" in str(desk.outcome("reserve").error)
    module = import_module(entry_for("implied-mttl").module)
    monkeypatch.setattr(module, "ANALYSIS", replace(module.ANALYSIS, on_demand=True))
    desk.edit("implied", ("carf_percent",), 20)
    desk.work()
    assert (desk.outcome("fleet").awaits_run, desk.outcome("fleet").held_up_by.id) == (True, "implied")
    desk.evaluator.request(desk.study.find("fleet"), demanded=True)
    desk.work()
    assert (desk.outcome("fleet").is_finished, desk.outcome("ask").awaits_run) == (True, True)
