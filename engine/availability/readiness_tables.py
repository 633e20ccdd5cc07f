"""The tables of the `availability` analysis."""

import numpy as np

from engine.availability.common import PLATFORMS, SHARE
from engine.availability.findings import Findings
from engine.availability.outlook import Outlook
from engine.core.arrays import FloatArray
from engine.core.table import AS_GIVEN, WHOLE, Column, Style, Table


def tables(found: Findings) -> list[Table]:
    courses = (("simulation", found.source, found.simulation), ("diffusion", "Diffusion", found.diffusion))
    return [
        *(_course(found, key, title, outlook) for key, title, outlook in courses if outlook),
        _modules(found),
        _distribution(found),
    ]


def _course(found: Findings, key: str, title: str, outlook: Outlook) -> Table:
    rows = np.searchsorted(outlook.days, found.inputs.reported_days)
    point = WHOLE if outlook.replications else PLATFORMS
    lost = found.fleet.platforms - outlook.surviving if found.fleet.combat_loss_rate else None
    columns: list[tuple[str, str, FloatArray | None, Style]] = [
        ("day", "Day", outlook.days, AS_GIVEN),
        ("mean", "Mean up", outlook.mean, PLATFORMS),
        ("standard_error", "Standard error", outlook.error, Style(decimals=3)),
        ("sd", "SD", outlook.sd, PLATFORMS),
        ("p5", "5% point", outlook.low, point),
        ("p95", "95% point", outlook.high, point),
        ("chance", f"At least {found.inputs.required_up} up", outlook.chance, SHARE),
        ("waiting", "Modules waiting", outlook.waiting, Style(decimals=1)),
        ("load", "Crews busy", outlook.load, SHARE),
        ("lost", "Lost in combat", lost, PLATFORMS),
    ]
    return Table(
        key,
        title,
        [Column(name, label, cells[rows], style=style) for name, label, cells, style in columns if cells is not None],
    )


def _modules(found: Findings) -> Table:
    lead, fleet = found.lead, found.fleet
    short = (
        [] if lead.chance_short is None else [Column("chance_short", "Chance short", lead.chance_short, style=SHARE)]
    )
    return Table(
        "modules",
        f"Modules on {found.day}",
        [
            Column("module", "Module", found.inputs.names),
            Column("spares", "Spares", fleet.spares),
            Column("grounded", "Platforms it grounds", lead.grounded, style=PLATFORMS),
            Column("gaps", "Platforms that lack it", lead.gaps, style=PLATFORMS),
            *short,
            Column("traffic", "Traffic", fleet.traffic_by_type, style=Style(decimals=3)),
        ],
    )


def _distribution(found: Findings) -> Table:
    chances = found.lead.distribution
    likely = np.flatnonzero(chances > 1e-6)
    numbers = np.arange(likely[0], likely[-1] + 1)
    at_least = np.minimum(np.cumsum(chances[::-1])[::-1], 1)
    return Table(
        "distribution",
        f"Number up on {found.day}",
        [
            Column("up", "Platforms up", numbers),
            Column("chance", "Chance", chances[numbers], style=SHARE),
            Column("at_least", "Chance of at least so many", at_least[numbers], style=SHARE),
        ],
    )
