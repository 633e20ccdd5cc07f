"""The report of the `spares-network` analysis."""

from collections.abc import Iterator

from engine.availability.spares_network.inputs import NetworkInputs
from engine.availability.spares_network.report.cautions import cautions
from engine.availability.spares_network.report.check_figure import check_figure
from engine.availability.spares_network.report.figures import curve_figure, grounding_figure, sites_figure
from engine.availability.spares_network.report.headline import headline
from engine.availability.spares_network.report.method import METHOD
from engine.availability.spares_network.report.names import BACKORDERS, MOSTLY_DOWN, lowest_site
from engine.availability.spares_network.report.tables import tables
from engine.availability.spares_network.report.trees import part_tree, site_tree
from engine.availability.spares_network.report.war_figures import war_figures
from engine.availability.spares_network.solve import NetworkResult
from engine.availability.wording import ERROR, MEAN_UP, PLATFORMS, SHARE
from engine.core.figure import Figure
from engine.core.report import Amendment, Decision, Display, Report, values_of
from engine.core.table import AS_GIVEN, PRICE, Style
from engine.core.wording import counted

_FIRST_TARGET = 0.9
_SHARES = (
    *("held_availability", "with_cannibalization", "without_cannibalization", "fill_rate", "fill_rate_availability"),
    *("simulation_gap", "availability_if_down_stop"),
)


def present(inputs: NetworkInputs, result: NetworkResult) -> Report:
    """The plan or the stock as held, what it gives at each site, and what holds it back."""
    figures = list(_figures(inputs, result))
    briefed_figures = [figure.key for figure in figures if figure.key in ("curve", "course", "grounding", "check")]
    return Report(
        kind="spares-network",
        headline=headline(inputs, result),
        values=values_of(result, _displays(inputs, result), inputs.measures),
        tables=list(tables(inputs, result)),
        figures=figures,
        warnings=list(cautions(inputs, result)),
        method=METHOD,
        decision=_decision(inputs, result),
        amendments=list(_amendments(inputs, result)),
        briefed=[
            *(f"figure:{key}" for key in briefed_figures),
            *(["table:largest_purchases"] if result.spares_added else []),
            "table:by_site",
        ],
        extent="" if result.is_final else "the best point of the curve, not yet improved",
    )


def _decision(inputs: NetworkInputs, result: NetworkResult) -> Decision | None:
    if not inputs.is_search or result.is_out_of_reach:
        return None
    falls_short = result.availability is not None and lowest_site(result)[2] < MOSTLY_DOWN
    if not result.spares_added:  # Where the budget buys nothing, that is no advice to go without.
        return None if falls_short or inputs.goal == "budget" else Decision("Buy no more spares for the network")
    return Decision(
        f"Buy {counted(result.spares_added, 'spare')} for the network", inputs.measures.price(result.cost), falls_short
    )


def _figures(inputs: NetworkInputs, result: NetworkResult) -> Iterator[Figure]:
    if inputs.is_search:
        yield curve_figure(inputs, result)
    if inputs.days:
        yield from war_figures(result)
    elif inputs.has_platforms:
        yield sites_figure(result)
    yield grounding_figure(result)
    if result.check:
        yield check_figure(result, result.check)
    yield site_tree(result)
    if len(result.network.by_indenture) > 1:
        yield part_tree(result)


def _displays(inputs: NetworkInputs, result: NetworkResult) -> dict[str, Display]:
    is_checked, has_platforms = result.check is not None, inputs.has_platforms
    return {
        **dict.fromkeys(_SHARES, Display(SHARE)),
        **dict.fromkeys(("held_backorders", "fill_rate_backorders"), Display(BACKORDERS)),
        "availability": Display(SHARE, prominent=True),
        "platforms_up": Display(MEAN_UP),
        "backorders": Display(BACKORDERS, prominent=True, technical=has_platforms),
        "cost": Display(PRICE, prominent=inputs.is_search),
        "weight": Display(AS_GIVEN),
        "worst_day": Display(AS_GIVEN, prominent=True),
        "gain_over_fill_rate": Display(
            PLATFORMS, prominent=not is_checked and (result.fill_rate_availability or 0) >= MOSTLY_DOWN
        ),
        "simulated_availability": Display(SHARE, prominent=True),
        "simulated_availability_error": Display(Style(digits=2, percent=True)),
        "simulated_backorders": Display(BACKORDERS, prominent=not has_platforms),
        "simulated_backorders_error": Display(ERROR),
    }


def _amendments(inputs: NetworkInputs, result: NetworkResult) -> Iterator[Amendment]:
    if not inputs.simulate:
        yield Amendment("Check by simulation", {"simulate": True})
    if not inputs.is_search and result.availability is not None and result.network.cost.all():
        target = inputs.target_availability or _FIRST_TARGET
        if result.availability < target:
            yield Amendment("Find the best additions", {"goal": "target", "target_availability": target})
