"""Every test and interval in the program is as often right as it says."""

import re

import pytest

import engine
from engine.catalog import analysis_for
from tests.calibration.claims import all_designs

STATISTICAL = re.compile(r"(^|[._])(low|p|p_value|error|rejected|significant)$")
"""How the key of an interval, a test or a standard error ends."""
NOT_STATISTICAL = {"carf": {"losses.low"}}
"""These only follow from the analyst's own low and high inputs."""


@pytest.mark.parametrize("design", all_designs(), ids=lambda design: f"{design.kind}-{design.trial.__name__}")
def test_each_claim_holds_as_often_as_it_says(design):
    assert design.rates
    assert [rate for rate in design.rates if not rate.holds] == []


@pytest.mark.parametrize("kind", engine.kinds())
def test_every_test_and_interval_has_a_design(kind):
    analysis = analysis_for(kind)
    tables = [table for preset in analysis.presets for table in engine.run(kind, preset.inputs).tables]
    keys = {*analysis.result.outputs(), *(f"{table.key}.{column.key}" for table in tables for column in table.columns)}
    statistical = {key for key in keys if STATISTICAL.search(key)} - NOT_STATISTICAL.get(kind, set())
    rates = [rate for design in all_designs() if design.kind == kind for rate in design.rates]
    assert statistical - {key for rate in rates for key in rate.claim.keys} == set()
