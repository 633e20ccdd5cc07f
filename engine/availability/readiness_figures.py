"""The figures of the `availability` analysis."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.availability.common import DAY_AXIS, MAX_BARS, chance_in_words, platforms_in_words
from engine.availability.findings import Findings
from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Band, Bars, Figure, Line, Mark, Rule
from engine.core.wording import brief, given, number, stated


def figures(found: Findings) -> list[Figure]:
    chance = [] if found.lead.chance is None else [_chance(found, found.lead.chance)]
    drawn = [_platforms_up(found), *chance, _distribution(found), _modules(found), _queue(found), _load(found)]
    return [replace(figure, finding=found.labelled(figure.finding)) for figure in drawn]


def _platforms_up(found: Findings) -> Figure:
    lead, platforms = found.lead, found.fleet.platforms
    return Figure(
        "up",
        "Platforms up",
        f"On {found.day} expect {platforms_in_words(lead.mean[found.chosen])} of {platforms:,} platforms up, "
        f"with a 90% range of {lead.low[found.chosen]:,.0f} to {lead.high[found.chosen]:,.0f}.",
        DAY_AXIS,
        Axis("Platforms up", whole=True, include=(0, platforms)),
        list(_course_marks(found)),
    )


def _course_marks(found: Findings) -> Iterator[Mark]:
    lead = found.lead
    colour = 0 if found.simulation else 1
    yield Band("5% to 95%", lead.days, lead.low, lead.high, colour=colour)
    yield Line(found.source, lead.days, lead.mean, colour=colour)
    if found.simulation and found.diffusion:
        yield Line("Diffusion", lead.days, found.diffusion.mean, colour=1, detail=True)
    if found.fleet.combat_loss_rate:
        yield Line("Not lost in combat", lead.days, lead.surviving, colour=2, detail=True)
    if found.inputs.required_up:
        yield Rule("Required", y=found.inputs.required_up, colour=None, pattern=2)
    for place, day in enumerate(found.fleet.phase_starts[1:]):
        yield Rule("" if place else "New phase", x=day, colour=None, pattern=3, detail=True)


def _chance(found: Findings, chance: FloatArray) -> Figure:
    lead, inputs = found.lead, found.inputs
    first, level = lead.first_day_below(inputs.confidence), stated(inputs.confidence)
    course = f"stays at {level} or more" if first is None else f"first falls below {level} on day {given(first)}"
    marks: list[Mark] = [Line(found.source, lead.days, 100 * chance, colour=0 if found.simulation else 1)]
    if found.simulation and found.diffusion and found.diffusion.chance is not None:
        marks.append(Line("Diffusion", lead.days, 100 * found.diffusion.chance, colour=1, detail=True))
    return Figure(
        "chance",
        "Enough up?",
        f"The chance of at least {inputs.required_up:,} up {course}.",
        DAY_AXIS,
        Axis(f"Chance of at least {inputs.required_up:,} up", "%", include=(0, 100)),
        [*marks, Rule("Confidence wanted", y=100 * inputs.confidence, colour=None, pattern=2)],
    )


def _distribution(found: Findings) -> Figure:
    lead, required = found.lead, found.inputs.required_up
    likely = np.flatnonzero(lead.distribution >= 1e-4 * lead.distribution.max())
    numbers = np.arange(likely[0], likely[-1] + 1)
    marks: list[Mark] = [Bars(found.source, numbers, 100 * lead.distribution[numbers])]
    finding = f"On {found.day} the likeliest number up is {lead.distribution.argmax():,}"
    if required and lead.chance is not None:
        marks.append(Rule("Required", x=required - 0.5, colour=None, pattern=2))
        finding += f", and the chance of at least {required:,} is {chance_in_words(lead.chance[found.chosen])}"
    return Figure(
        "distribution",
        "Chosen day",
        f"{finding}.",
        Axis(f"Platforms up on {found.day}", whole=True),
        Axis("Chance", "%", include=(0,)),
        marks,
    )


def _modules(found: Findings) -> Figure:
    grounded, names = found.lead.grounded, found.inputs.names
    worst = np.argsort(-grounded, kind="stable")[:MAX_BARS]
    finding = f"No module grounds a platform on {found.day}."
    if grounded.any():
        finding = (
            f"Of the {number(grounded.sum(), 2)} platforms down on {found.day}, the most, "
            f"{number(grounded.max(), 2)}, wait for {brief(names[worst[0]])}."
        )
    heading = "Module" if len(names) == len(worst) else f"Worst {len(worst)} of {len(names)} modules"
    return Figure(
        "modules",
        "Which modules",
        finding,
        Axis("Platforms grounded, on average", include=(0,)),
        Axis(heading, categories=[brief(names[place]) for place in worst]),
        [Bars("", np.arange(len(worst)), grounded[worst])],
    )


def _queue(found: Findings) -> Figure:
    lead = found.lead
    return Figure(
        "queue",
        "Queue",
        f"On {found.day}, {lead.waiting[found.chosen]:,.1f} modules are waiting for a crew, on average.",
        DAY_AXIS,
        Axis("Modules waiting", include=(0,)),
        [Line(found.source, lead.days, lead.waiting)],
    )


def _load(found: Findings) -> Figure:
    lead = found.lead
    return Figure(
        "load",
        "Shop load",
        f"The shop is {lead.load[found.chosen]:.0%} busy on {found.day}. A whole fleet would need "
        f"{found.fleet.traffic:,.0%} of its time.",
        DAY_AXIS,
        Axis("Crews busy", "%", include=(0, 100)),
        [Line(found.source, lead.days, 100 * lead.load)],
    )
