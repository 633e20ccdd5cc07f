"""The report of the `judges` analysis."""

import math
from collections.abc import Iterator

from engine.core.raw import Raw
from engine.core.report import Display, FollowUp, Report, values_of
from engine.judges.ranking.inputs import RankingInputs
from engine.judges.ranking.report.cautions import cautions
from engine.judges.ranking.report.figures import figures
from engine.judges.ranking.report.headline import headline
from engine.judges.ranking.report.method import method_of
from engine.judges.ranking.report.tables import SHARE, tables
from engine.judges.ranking.solve import RankingResult


def present(inputs: RankingInputs, result: RankingResult) -> Report:
    """The report. That of an unfinished result has the scale, and lacks only what comes from the resampling."""
    return Report(
        kind="judges",
        headline=headline(inputs, result),
        values=values_of(result, _displays(result)),
        tables=list(tables(inputs, result)),
        figures=list(figures(inputs, result)),
        warnings=list(cautions(inputs, result)),
        method=method_of(inputs, result),
        follow_ups=list(_follow_ups(inputs, result)),
        extent="" if result.complete else "no intervals yet",
    )


def _displays(result: RankingResult) -> dict[str, Display]:
    return {
        "judges": Display(prominent=True),
        "scaled_items": Display(prominent=True),
        "agreement": Display(SHARE, prominent=True),
        "rank_shift": Display(
            unit="place" if result.rank_shift == 1 else None, prominent=bool(result.rank_shift), technical=True
        ),
    }


def _follow_ups(inputs: RankingInputs, result: RankingResult) -> Iterator[FollowUp]:
    ceiling = math.inf if inputs.ranked_by == "mttl" else inputs.quantity.chance_ceiling
    has_impossible_values = ((result.values < 0) | (result.values > ceiling)).any()
    if has_impossible_values and all(0 < anchor.value < ceiling for anchor in inputs.anchors):
        changed = {**_as_raw(inputs), "anchor_scale": "chance"}
        yield FollowUp("Use the chance scale", "judges", "On the chance scale", changed)


def _as_raw(inputs: RankingInputs) -> Raw:
    """The inputs that were given. The answers go row by row, so that a large panel does not hold up the window."""
    raw = inputs.model_dump(mode="json", exclude_unset=True, exclude={"rankings", "comparisons"})
    for name, rows in (("rankings", inputs.rankings), ("comparisons", inputs.comparisons)):
        if rows:
            raw[name] = [row.model_dump(mode="json", exclude_unset=True) for row in rows]
    return raw
