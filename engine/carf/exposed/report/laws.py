"""The force under each of Song's three laws."""

from collections.abc import Sequence

import numpy as np

from engine.carf.exposed.inputs import CarfInputs
from engine.carf.exposed.solve import CarfByMttl
from engine.carf.models.law_comparison import LawComparison
from engine.carf.wording import carf_axis, carf_in_words, carf_unit
from engine.core.figure import Axis, Figure, Line, Mark, Points
from engine.core.table import Column, Table
from engine.lifetimes.fields import LAW_NAMES, law_in_words


def law_figure(inputs: CarfInputs, comparison: LawComparison, curves: CarfByMttl, own_carf: float) -> Figure:
    """The CARF against the MTTL, with a line for each law and a point for this scenario."""
    cautious = comparison.most_cautious
    marks: list[Mark] = []
    for colour, (law, carfs) in enumerate(curves.carf_percent.items()):
        name = f"{LAW_NAMES[law]} (most cautious here)" if law == cautious else LAW_NAMES[law]
        marks.append(Line(name, curves.mean_mttls, carfs, colour=colour, detail=law != cautious))
    marks.append(Points("This scenario", [comparison.mean_mttl], [own_carf], colour=None))
    mttls = np.concatenate([schedule.mttl for schedule in comparison.forces[cautious].schedules])
    has_several = np.nanmin(mttls) < np.nanmax(mttls)
    return Figure(
        "laws",
        "Which law?",
        f"If the law is unknown, plan on the {law_in_words(cautious)}: at these MTTLs it gives the largest "
        f"CARF, {carf_in_words(comparison.carf_percent[cautious], inputs.days)}.",
        Axis("Average mean time to loss" if has_several else "Mean time to loss", "days", log=True),
        carf_axis(inputs.days),
        marks,
    )


def law_table(inputs: CarfInputs, comparison: LawComparison, expected_losses: Sequence[float]) -> Table:
    """The CARF and the losses, with a row for each law."""
    laws = list(comparison.carf_percent)
    return Table(
        "laws",
        "Laws compared",
        [
            Column("law", "Law", laws),
            Column("carf_percent", "CARF", list(comparison.carf_percent.values()), carf_unit(inputs.days)),
            Column("expected_losses", "Expected losses", expected_losses, inputs.item),
            Column("most_cautious", "Most cautious", [law == comparison.most_cautious for law in laws]),
        ],
    )
