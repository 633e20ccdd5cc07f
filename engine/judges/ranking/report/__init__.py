"""The report of the `judges` analysis."""

import math
from collections.abc import Iterator

from engine.core.raw import Raw
from engine.core.report import Display, FollowUp, Report, values_of
from engine.core.wording import counted, shortened
from engine.judges.models.scaling import MIN_SCORE_GAP
from engine.judges.ranking.inputs import RankingInputs
from engine.judges.ranking.report.cautions import cautions
from engine.judges.ranking.report.figures import figures
from engine.judges.ranking.report.method import method_of
from engine.judges.ranking.report.tables import SHARE, tables
from engine.judges.ranking.solve import RankingResult

_MAX_NAME_LENGTH = 60
"""In the headline, which may hold two items' names and the criterion."""


def present(inputs: RankingInputs, result: RankingResult) -> Report:
    """The report. That of an unfinished result has the scale, and lacks only what comes from the resampling."""
    return Report(
        kind="judges",
        headline=_headline(inputs, result),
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
        "rank_shift": Display(unit="place" if result.rank_shift == 1 else None, prominent=bool(result.rank_shift)),
    }


def _headline(inputs: RankingInputs, result: RankingResult) -> str:
    subject = _who_puts(result.judges)
    highest = "highest"
    if inputs.states_quantity:
        highest += f" for {shortened(inputs.quantity.words, _MAX_NAME_LENGTH)}"

    def named(item: int) -> str:
        label, value = shortened(result.names.labels[item], _MAX_NAME_LENGTH), result.values[item]
        return f"{label} ({inputs.quantity.text(value)})" if math.isfinite(value) else label

    top, bottom = result.top_item, result.bottom_item
    if top is not None and bottom is not None:
        return f"{subject} {named(top)} {highest}, and {named(bottom)} lowest."
    if top is not None:
        return f"{subject} {named(top)} {highest}."
    main, scores = result.main_items, result.scale.scores
    if result.scaled_items and scores[main[0]] - scores[main[1]] > MIN_SCORE_GAP:
        return f"{subject} {named(main[0])} {highest} of the {counted(len(main), 'item')} on one scale."
    return f"{subject} no single item {highest}."


def _who_puts(judges: int | None) -> str:
    if judges is None:
        return "The judges put"
    return "1 judge puts" if judges == 1 else f"{judges:,} judges put"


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
