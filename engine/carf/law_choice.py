"""Song's rule for an unknown life law: try three at the same MTTLs, and plan on the largest CARF."""

from dataclasses import dataclass
from typing import get_args

import numpy as np

from engine.carf.common import carf_axis, carf_in_words, carf_unit
from engine.carf.groups import CarfInputs, Group, carf_percent, shares_of
from engine.core.figure import Axis, Figure, Line, Mark, Points
from engine.core.table import Column, Table
from engine.lifetimes.fields import LAW_NAMES, law_in_words
from engine.lifetimes.laws import LifeLaw
from engine.lifetimes.phases import Phase, spans

SONGS_LAWS: tuple[LifeLaw, ...] = get_args(LifeLaw)[:3]


@dataclass(frozen=True)
class LawComparison:
    mttl: float
    """The scenario's mean times to loss, averaged over its groups and days."""
    groups: dict[LifeLaw, list[Group]]
    carf_percent: dict[LifeLaw, float]

    @property
    def most_cautious(self) -> LifeLaw:
        return max(SONGS_LAWS, key=lambda law: float(f"{self.carf_percent[law]:.10g}"))


def compare_laws(inputs: CarfInputs) -> LawComparison | None:
    """None if the scenario has no MTTL, only loss rates."""
    weighted = [
        (phase.mttl, share * (end - phase.from_day))
        for group, share in zip(inputs.groups, shares_of(inputs.groups), strict=True)
        for phase, end in spans(group.phases, inputs.days)
        if phase.law != "rate" and phase.mttl and share * (end - phase.from_day) > 0
    ]
    if not weighted:
        return None
    mttls, weights = np.array(weighted).T
    groups = {law: _under(law, inputs) for law in SONGS_LAWS}
    carfs = {law: float(carf_percent(groups[law], inputs.days)) for law in SONGS_LAWS}
    return LawComparison(float((weights / weights.sum()) @ mttls), groups, carfs)


def law_figure(inputs: CarfInputs, comparison: LawComparison, own_carf: float) -> Figure:
    factors = np.geomspace(0.1, 5, 120)
    mttls = comparison.mttl * factors
    cautious = comparison.most_cautious
    marks: list[Mark] = [
        Line(
            LAW_NAMES[law] + (" (most cautious here)" if law == cautious else ""),
            mttls,
            carf_percent(comparison.groups[law], inputs.days, factors),
            colour=colour,
            detail=law != cautious,
        )
        for colour, law in enumerate(SONGS_LAWS)
    ]
    marks.append(Points("This scenario", [comparison.mttl], [own_carf], colour=None))
    several = len({phase.mttl for group in inputs.groups for phase in group.phases if phase.law != "rate"}) > 1
    return Figure(
        "laws",
        "Which law?",
        f"If the law is unknown, plan on the {law_in_words(cautious)}: at these MTTLs it gives the largest "
        f"CARF, {carf_in_words(comparison.carf_percent[cautious], inputs.days)}.",
        Axis("Average mean time to loss" if several else "Mean time to loss", "days", log=True),
        carf_axis(inputs.days),
        marks,
    )


def law_table(inputs: CarfInputs, comparison: LawComparison) -> Table:
    carfs = np.array([comparison.carf_percent[law] for law in SONGS_LAWS])
    return Table(
        "laws",
        "Laws compared",
        [
            Column("law", "Law", SONGS_LAWS),
            Column("carf_percent", "CARF", carfs, carf_unit(inputs.days)),
            Column("expected_losses", "Expected losses", inputs.quantity * carfs / 100, inputs.item),
            Column("most_cautious", "Most cautious", [law == comparison.most_cautious for law in SONGS_LAWS]),
        ],
    )


def _under(law: LifeLaw, inputs: CarfInputs) -> list[Group]:
    def recast(phase: Phase) -> Phase:
        if phase.law == "rate":
            return phase
        shape = phase.shape if phase.law in ("weibull", "gamma") else inputs.comparison_shape
        return phase.model_copy(update={"law": law, "shape": None if law == "exponential" else shape})

    return [group.model_copy(update={"phases": list(map(recast, group.phases))}) for group in inputs.groups]
