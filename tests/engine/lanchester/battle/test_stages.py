"""What a run offers as it goes, what remains of one that is cancelled, and what a single value costs."""

import pytest

from engine.core.comparison import Compared, comparison_table, overlay
from engine.core.progress import CancelledError, Progress
from engine.lanchester.battle import ANALYSIS
from engine.lanchester.battle.presets import PRESETS
from engine.lanchester.battle.solve import stages
from engine.lanchester.models.trajectory import BattleTrajectory
from tests.engine.lanchester.battles import SQUARE, TABLE_I, battle, side

THREE_BATCHES = battle(side(12, 0.1), side(10, 0.12), 60, stochastic=True, replications=7500, formal=True)


def watched_run(inputs, cancel_at_offer=None):
    """A run, and a list that gets every result it offers, however soon after the last."""
    offered = []

    class EagerProgress(Progress):
        def offer(self, build):
            super().offer(build)
            offered.append(build())
            if len(offered) == cancel_at_offer:
                self.cancel()

    return ANALYSIS.start(inputs, EagerProgress()), offered


def drawn(report):
    return [figure.key for figure in report.figures if figure.marks]


def test_a_listener_gets_the_battle_first_with_its_formal_solution():
    progress, offered = Progress(), []
    progress.listen(None, offered.append)
    run = ANALYSIS.start({**TABLE_I, "formal": True}, progress)
    whole, first = run.report(), run.interim_report(offered[0])
    assert drawn(first) == ["levels", "phase"]
    assert first.figures[0].finding == whole.figures[0].finding
    assert [mark.name for mark in first.figures[0].marks] == [mark.name for mark in whole.figures[0].marks]
    for key in ("course", "formal"):
        assert first.to_dict()["tables"][key] == whole.to_dict()["tables"][key]


@pytest.mark.parametrize("inputs", [{**TABLE_I, "stochastic": True, "replications": 20}, THREE_BATCHES, SQUARE])
def test_every_report_of_a_run_has_the_same_shape(inputs):
    run, offered = watched_run(inputs)
    whole = run.report()
    assert all(figure.marks for figure in whole.figures)
    for report in map(run.interim_report, offered):
        assert not report.complete
        assert report.warnings == whole.warnings
        assert report.tables[0].row_count == whole.tables[0].row_count
        for part in ("figures", "tables", "values"):
            assert [each.key for each in getattr(report, part)] == [each.key for each in getattr(whole, part)]


def test_the_stages_come_in_order_and_only_unfinished_chances_move_the_headline():
    run, offered = watched_run(THREE_BATCHES)
    whole = run.report()
    reports = [run.interim_report(result) for result in offered]
    assert [drawn(report)[2:] for report in reports[:4]] == [
        [],
        ["requirements"],
        ["map", "requirements"],
        ["map", "requirements", "chance", "survivors"],
    ]
    openings = [report.headline.split(". ")[0] for report in reports]
    assert openings[:3] == ["The chance battles have yet to be fought"] * 3
    assert openings[3:] == ["Partial (2,500 of 7,500 battles)", "Partial (5,000 of 7,500 battles)"]
    assert (whole.complete, whole.extent) == (True, "")


@pytest.mark.parametrize(
    ("inputs", "offers", "extent", "battles_fought"),
    [
        pytest.param(SQUARE, 1, "cancelled before the end", None, id="goal seek"),
        pytest.param(SQUARE, 2, "cancelled before the end", None, id="outcome map"),
        pytest.param(THREE_BATCHES, 3, "cancelled before the end", None, id="first batch"),
        pytest.param(THREE_BATCHES, 4, "2,500 of 7,500 battles", 2500, id="second batch"),
        pytest.param(THREE_BATCHES, 5, "5,000 of 7,500 battles", 5000, id="last batch"),
    ],
)
def test_a_battle_cancelled_at_any_stage_is_labelled_partial(inputs, offers, extent, battles_fought):
    run, _ = watched_run(inputs, cancel_at_offer=offers)
    with pytest.raises(CancelledError):
        run.report()
    kept, whole = run.cancelled_report(), ANALYSIS.run(inputs)
    assert not kept.complete
    assert kept.headline.startswith(f"Partial ({extent}). ")
    assert kept.headline.endswith(whole.headline.split(". ")[-1])
    assert kept.to_dict()["values"]["battles_fought"] == battles_fought

    scenarios = [Compared("Stopped", 0, kept), Compared("Finished", 1, whole)]
    assert [column.label for column in comparison_table(scenarios).columns[2:]] == ["Stopped (partial)", "Finished"]
    assert "Stopped (partial) and Finished" in overlay(whole.figures[0], scenarios).finding


def test_the_reports_of_a_run_share_one_sampling_of_each_trajectory(monkeypatch):
    samplings = []
    sample = BattleTrajectory.formal_levels

    def counted_sample(trajectory, days):
        samplings.append(days)
        return sample(trajectory, days)

    monkeypatch.setattr(BattleTrajectory, "formal_levels", counted_sample)
    ANALYSIS.run(THREE_BATCHES)
    for_one_report = len(samplings)
    samplings.clear()
    run, offered = watched_run(THREE_BATCHES)
    run.report()
    for result in offered:
        run.interim_report(result)
    assert len(samplings) == for_one_report


@pytest.mark.parametrize("preset", PRESETS, ids=lambda preset: preset.name)
def test_each_value_alone_is_that_of_the_report(preset):
    whole = ANALYSIS.run(preset.inputs).to_dict()["values"]
    for key in ("x_final", "taylor_verdict", "x_win_probability", "least_strength"):
        assert ANALYSIS.start(preset.inputs).value(key) == whole[key]


def test_the_main_answer_needs_no_stage(monkeypatch):
    for model in ("withdrawals_of_the_beaten", "formal_solution", "seek_goal", "victory_margins", "simulate"):
        monkeypatch.delattr(stages, model)
    x_final = ANALYSIS.start({**SQUARE, "stochastic": True, "formal": True}).value("x_final")
    assert x_final == pytest.approx((1000**2 - 2 * 600**2) ** 0.5)
