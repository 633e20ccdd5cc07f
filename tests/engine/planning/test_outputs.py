"""Each declared output can be read alone, as a link or a what-if run reads it."""

import pytest

from engine.catalog import CATALOG, analysis_for
from tests.helpers import values


@pytest.mark.parametrize("kind", [entry.kind for entry in CATALOG if entry.family == "Planning"])
def test_an_output_read_alone_is_the_plain_value_that_the_report_gives(kind):
    analysis = analysis_for(kind)
    for preset in analysis.presets:
        alone = {key: analysis.start(preset.inputs).value(key) for key in analysis.result.outputs()}
        assert alone == values(kind, preset.inputs)
        assert {type(value) for value in alone.values()} <= {bool, int, float, type(None)}
