"""The resampling comes last: it is not paid for unless it is needed, and the scale outlives its cancellation."""

import numpy as np
import pytest

from engine.core.progress import CancelledError, Progress
from engine.judges.models import bootstrap
from engine.judges.ranking import ANALYSIS
from tests.engine.judges.panels import LINDSAY, METHODS, anchors, drawn, scale

LARGE = drawn(np.linspace(0, 2, 120), 300, resamples=100, anchors=anchors(i0=1, i119=2))


def test_only_the_count_of_resamples_needs_them(monkeypatch):
    whole = ANALYSIS.run(LINDSAY).to_dict()["values"]
    assert (whole.pop("resamples"), whole["highest"]) == (1000, "40")
    monkeypatch.setattr(bootstrap, "resampled_scores", lambda *_: pytest.fail("It resampled."))
    assert {key: ANALYSIS.start(LINDSAY).value(key) for key in whole} == whole


@pytest.mark.parametrize(("inputs", "offers"), [(LINDSAY, 0), (LARGE, 1), ({**LARGE, "resamples": 0}, 0)])
def test_the_scale_is_shown_first_only_where_the_resampling_is_slow(inputs, offers):
    progress, offered = Progress(), []
    progress.listen(None, offered.append)
    report = ANALYSIS.start(inputs, progress).report()
    assert [result.complete for result in offered] == [False] * offers
    assert report.complete
    assert not report.extent


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("panel", [LINDSAY, LARGE], ids=["small", "large"])
def test_a_panel_cancelled_while_resampling_keeps_its_scale_as_partial(panel, method):
    progress, inputs = Progress(), {**panel, "method": method}
    progress.listen(lambda _: progress.cancel(), None)  # Nothing before the resampling says how far it is.
    run = ANALYSIS.start(inputs, progress)
    with pytest.raises(CancelledError):
        run.report()

    partial, unresampled = run.cancelled_report(), {**inputs, "resamples": 0}
    assert not partial.complete
    assert partial.extent == "no intervals yet"
    assert partial.headline == f"Partial (no intervals yet). {ANALYSIS.run(unresampled).headline}"
    assert "resampling is not finished" in partial.warnings[0]
    rows = partial.to_dict()["tables"]["scale"]
    assert {row["item"]: row["value"] for row in rows} == scale(unresampled, "value")
    assert {row[column] for row in rows for column in ("score_low", "value_high")} == {None}
