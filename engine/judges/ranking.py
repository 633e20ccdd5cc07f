"""The `judges` analysis: what do the experts' rankings say?"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from engine.core.progress import Progress
from engine.core.report import FollowUp, Report
from engine.core.table import Value
from engine.core.wording import counted, shortened
from engine.judges.cautions import all_cautions
from engine.judges.figures import all_figures
from engine.judges.files.reading import load_panel
from engine.judges.findings import Findings, examine, with_resamples
from engine.judges.gathering import gather
from engine.judges.inputs import JudgesInputs
from engine.judges.method import method_of
from engine.judges.presets import PRESETS
from engine.judges.tables import SHARE, all_tables
from engine.tables.loading import AnalysisWithReader

_LONG_WORK = 5_000_000
"""Judges times items squared, beyond which the scale is worth showing before its intervals are ready."""


def compute(inputs: JudgesInputs, progress: Progress) -> Report:
    found = examine(inputs, gather(inputs, progress), progress)
    if not found.resamples_wanted:
        return _report(found)
    if (len(found.panel.judges) + 100) * found.f.size > _LONG_WORK:
        progress.offer(lambda: _report(found, "The resampling is not finished, so there are no intervals yet."))
    return _report(with_resamples(found, progress))


def _report(found: Findings, *notices: str) -> Report:
    return Report(
        kind="judges",
        headline=_headline(found),
        values=_values(found),
        tables=all_tables(found),
        figures=all_figures(found),
        warnings=[*notices, *all_cautions(found)],
        method=method_of(found),
        follow_ups=list(_follow_ups(found)),
    )


def _end(found: Findings, rank: int) -> int | None:
    """The item that alone holds the first or the last rank, if one does."""
    best, worst = found.scale.rank_bounds(found.scale.scores)
    return next(map(int, np.flatnonzero((best == rank) & (worst == rank))), None)


def _headline(found: Findings) -> str:
    inputs, size = found.inputs, found.panel.size
    subject = "The judges put" if size is None else "1 judge puts" if size == 1 else f"{size:,} judges put"
    topic = f" for {shortened(inputs.measure.words, 60)}" if inputs.ranked_by != "other" or inputs.criterion else ""

    def named(item: int) -> str:
        label, value = shortened(found.panel.labels[item], 60), found.anchored.values[item]
        return f"{label} ({inputs.measure.text(value)})" if np.isfinite(value) else label

    top, bottom = _end(found, 1), _end(found, len(found.order))
    if top is not None and bottom is not None:
        return f"{subject} {named(top)} highest{topic}, and {named(bottom)} lowest."
    if top is not None:
        return f"{subject} {named(top)} highest{topic}."
    if len(found.main) > 1 and found.scale.scores[found.main[0]] - found.scale.scores[found.main[1]] > 1e-6:
        return (
            f"{subject} {named(found.main[0])} highest{topic} of the {counted(len(found.main), 'item')} on one scale."
        )
    return f"{subject} no single item highest{topic}."


def _values(found: Findings) -> list[Value]:
    agreement, shifts, codes = found.agreement.of_panel, found.rank_shifts, found.panel.codes
    top, bottom, size = _end(found, 1), _end(found, len(codes)), found.panel.size
    shift = int(np.nanmax(shifts)) if np.isfinite(shifts).any() else None
    agrees = None if np.isnan(agreement) else agreement
    return [
        Value("judges", "Judges", size, prominent=size is not None),
        Value("items", "Items", len(codes)),
        Value("scaled_items", "Items on the scale", len(found.main) if len(found.main) > 1 else 0, prominent=True),
        Value("blocks", "Blocks", len(found.scale.blocks.members)),
        Value("agreement", "Two judges agree on a pair", agrees, style=SHARE, prominent=agrees is not None),
        Value(
            "rank_shift", "Methods differ by up to", shift, "place" if shift == 1 else "places", prominent=bool(shift)
        ),
        Value("highest", "Highest item", None if top is None else codes[top]),
        Value("lowest", "Lowest item", None if bottom is None else codes[bottom]),
        Value("ranked_by", "Ranked by", found.inputs.ranked_by),
        Value("resamples", "Resamples", 0 if found.draws is None else len(found.draws)),
    ]


def _follow_ups(found: Findings) -> Iterator[FollowUp]:
    inputs = found.inputs

    def changed(**changes: Any) -> dict[str, Any]:
        plain = inputs.model_dump(mode="json", exclude_unset=True, exclude={"rankings", "comparisons"})
        for name in ("rankings", "comparisons"):  # Row by row, so that a large panel does not hold up the window.
            if rows := getattr(inputs, name):
                plain[name] = [row.model_dump(mode="json", exclude_unset=True) for row in rows]
        return {**plain, **changes}

    ceiling = np.inf if inputs.ranked_by == "mttl" else inputs.measure.ceiling or 1
    values, known = found.anchored.values, [anchor.value for anchor in inputs.anchors]
    if ((values < 0) | (values > ceiling)).any() and all(0 < value < ceiling for value in known):
        yield FollowUp("Use the chance scale", "judges", "On the chance scale", changed(anchor_scale="chance"))


ANALYSIS = AnalysisWithReader.in_one_step(JudgesInputs, compute, PRESETS, main_table="rankings", read=load_panel)
