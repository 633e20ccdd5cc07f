"""Reports that between them hold every table, column and figure of an analysis. All figures here are invented."""

from functools import cache

from engine.api import reports_of
from engine.catalog import WHAT_IF, analysis_for
from engine.study.model import Study
from tests.studies import MTTL, scenario, tanks

FEW_REPLICATIONS = {"replications": 20}
"""The names in a report do not depend on how long it was simulated."""


@cache
def sample_reports(kind):
    """Those of the presets, and of variants that bring out what no preset shows."""
    if kind == WHAT_IF.kind:
        return [reports_of(Study(scenarios=(tanks(), ask)))[ask.id] for ask in _what_ifs()]
    analysis = analysis_for(kind)
    presets = [preset.inputs for preset in analysis.presets]
    if kind in ("availability", "spares-plan"):
        presets = [inputs | FEW_REPLICATIONS for inputs in presets]
    variants = VARIANTS[kind](presets[0]) if kind in VARIANTS else []
    return [analysis.run(inputs) for inputs in (*presets, *variants)]


def _with_columns(inputs, table, **cells):
    return inputs | {table: [row | cells for row in inputs[table]]}


def _equipment_lists(example):
    rows = [row | {"code": f"A{number}"} for number, row in enumerate(example["items"])]
    return [example | {"items": rows}]


def _war_reserves(example):
    return [_with_columns(example, "items", area=10, volume=20) | {"budget": 5e7}]


def _fleets(example):
    return [example | {"combat_loss_rate": 0.001}]


def _spares_plans(example):
    return [_with_columns(example, "modules", unit_weight=10) | {"crew_cost": 1e5}]


def _networks(_example):
    sites = [{"site": "Depot"}, {"site": "Base", "parent": "Depot", "ship_days": 2, "platforms": 4}]
    part = {"part": "Pump", "cost": 1, "weight": 5, "mtbf_hours": 500, "depot_days": 5}
    war = {"sites": sites, "parts": [part], "days": 10, "goal": "budget", "budget": 3}
    no_platforms = {
        "sites": [site | {"platforms": 0} for site in sites],
        "exceptions": [{"part": "Pump", "demands_per_day": 0.2}],
    }
    return [war | {"simulate": True, "replications": 10}, war | no_platforms]


def _mixed_battles(example):
    doomed = {"side": "x", "name": "Scouts", "strength": 1, "reinforcement": -1}
    return [example | {"units": [*example["units"], doomed, {"side": "y", "name": "Trucks", "strength": 9}]}]


def _lives(_example):
    return [{"observations": [{"time": age} for age in (12, 20, 31, 45, 52, 80)]}]


def _kits(example):
    return [_with_columns(example, "parts", weight=1, volume=1)]


VARIANTS = {
    "equipment-list": _equipment_lists,
    "war-reserve": _war_reserves,
    "availability": _fleets,
    "spares-plan": _spares_plans,
    "spares-network": _networks,
    "lanchester-mixed": _mixed_battles,
    "life-fit": _lives,
    "spares-kit": _kits,
}
"""For a kind, the inputs of its variants, from those of its worked example."""


def _what_ifs():
    mttl = {"input": list(MTTL), "low": 50, "high": 150, "steps": 12}
    days = {"input": ["days"], "low": 10, "high": 60, "steps": 12}
    questions = [
        {"mode": "sweep", "vary": [mttl]},
        {"mode": "sweep", "vary": [mttl, days]},
        {"mode": "sweep", "vary": [mttl, days | {"steps": 2}]},
        {"mode": "sweep", "vary": [days | {"low": -10}]},
        {"mode": "tornado", "vary": [mttl, days]},
        {"mode": "uncertainty", "vary": [mttl, days], "samples": 50},
    ]
    return [scenario("ask", WHAT_IF.kind, {"scenario": "tanks", "result": "carf_percent", **ask}) for ask in questions]
