"""Many inputs at once, each anywhere within its declared limits or right at one."""

import json
import math
import random

import pytest

import engine
from engine.catalog import CATALOG, analysis_for
from engine.core.inputs import Form, fields_of

KINDS = [entry.kind for entry in CATALOG if entry.family == "Planning"]


def any_number(spec, draw):
    about = spec.about
    low = 1e-9 if about.at_least is None else about.at_least
    high = about.at_most or (about.below - 1e-9 if about.below else 1e8)
    number = draw.choice([low, high, *(math.exp(draw.uniform(math.log(low or 1e-3), math.log(high))) for _ in "123")])
    return round(number) if spec.form is Form.WHOLE else number


def shaken(raw, fields, draw):
    """About half of the numbers are changed."""
    changed = dict(raw)
    for name, spec in fields.items():
        if spec.is_numeric and draw.random() < (0.5 if name in raw else 0.1):
            changed[name] = any_number(spec, draw)
        elif spec.form is Form.ROWS and name in raw:
            changed[name] = [shaken(row, spec.children, draw) for row in raw[name][: draw.randint(1, 3)]]
        elif spec.form is Form.SECTION:
            changed[name] = shaken(raw.get(name, {}), spec.children, draw)
    return changed


def problems(kind, seed):
    """None for a refusal."""
    draw, analysis = random.Random(seed), analysis_for(kind)
    try:
        report = engine.run(kind, shaken(draw.choice(analysis.presets).inputs, fields_of(analysis.inputs), draw))
    except engine.InputError:
        return None
    json.dumps(report.to_dict(), allow_nan=False)
    said = " ".join([report.headline, *report.warnings, *(figure.finding for figure in report.figures)])
    return [word for word in (" nan", " inf ", "beyond measure") if word in said] + [
        value.key for value in report.values if isinstance(value.value, float) and not math.isfinite(value.value)
    ]


@pytest.mark.parametrize("kind", KINDS)
def test_extreme_inputs_give_finite_results_or_a_refusal(kind):
    outcomes = {seed: problems(kind, seed) for seed in range(40)}
    assert {seed: found for seed, found in outcomes.items() if found} == {}
    assert list(outcomes.values()).count([]) >= 10
