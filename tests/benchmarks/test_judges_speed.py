import subprocess
import sys
from functools import partial
from pathlib import Path

import choix
import numpy as np
import pytest

import engine
from carfgui.forms.editor import Edit
from engine.core.progress import Progress
from engine.judges.models.scaling import fit_scale
from engine.judges.ranking.inputs import RankingInputs
from engine.judges.ranking.solve.panel_building import build_panel
from tests.benchmarks.measures import edit_to_paint, run_until, stalls
from tests.engine.judges.panels import LINDSAY, METHODS, drawn


def test_plackett_luce_against_choix(bench):
    """On a drawn panel with the shape of PrefLib's sushi rankings: 5,000 judges and 10 items."""
    inputs, progress = drawn(np.linspace(0, 1.2, 10), 5000), Progress()
    lists = [[int(code[1:]) for (code,) in each["order"]] for each in inputs["rankings"]]
    panel, _ = build_panel(RankingInputs(**inputs), progress)

    def fit():
        fit_scale(panel, panel.frequencies(progress), "plackett_luce", progress)

    theirs = bench.seconds(partial(choix.ilsr_rankings, 10, lists))
    assert (
        bench.record("Plackett-Luce, 10 items by 5,000", bench.seconds(fit, 9), "choix ilsr_rankings", theirs) < 1 / 20
    )


@pytest.mark.parametrize("method", METHODS)
def test_lindsays_panel_with_1000_resamples(bench, method):
    none, all_ = (
        bench.seconds(partial(engine.run, "judges", {**LINDSAY, "method": method, "resamples": count}), 5)
        for count in (0, 1000)
    )
    bench.record(f"Lindsay's panel, {method}, 1,000 resamples", all_, "no resamples", none)
    assert all_ < 0.5


@pytest.fixture(scope="module")
def large_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("judges") / "large.csv"
    rankings = drawn(np.linspace(0, 3, 200), 2000)["rankings"]
    path.write_text("\n".join(",".join([each["judge"], *(code for (code,) in each["order"])]) for each in rankings))
    return path


@pytest.mark.skipif(sys.platform != "linux", reason="Reads the peak from /proc.")
@pytest.mark.parametrize("method", METHODS)
def test_a_large_panel_fits_in_memory(bench, large_file, method):
    def megabytes(call):
        imports = "import engine; from engine.judges.ranking.presets import PRESETS"
        script = f"{imports}; {call}; print(open('/proc/self/status').read())"
        root = Path(engine.__file__).parent.parent
        status = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True, cwd=root)
        return int(status.stdout.split("VmHWM:")[1].split()[0]) / 1024

    large = megabytes(f"engine.run('judges', dict(method={method!r}), data={str(large_file)!r})")
    small = megabytes("engine.run('judges', PRESETS[0].inputs)")
    bench.record(f"Peak memory, 200 items by 2,000, {method}", large, "Lindsay's panel", small, "MB")
    assert large < 500


def test_a_large_panel_does_not_freeze_the_window(analyst, bench, large_file):
    analyst.window.show_kind("judges")
    page, inputs = analyst.field("rankings"), engine.run("judges", {"resamples": 0}, data=large_file).inputs
    items = [{"item": f"i{item}"} for item in range(200)]
    edit_to_paint(
        analyst, lambda: page.edited.emit(Edit((), {"items": items, "rankings": inputs["rankings"]}, "import"))
    )
    analyst.settle()
    with stalls() as gaps:
        page.board.reverse.trigger()
        run_until(lambda: analyst.window.runner.evaluator.fraction_done is None)
    bench.record("Longest stall after an edit, 200 items by 2,000", max(gaps), "the whole recomputation", sum(gaps))
    assert max(gaps) < 0.25
