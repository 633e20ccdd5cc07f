"""The report of the `war-reserve` analysis."""

from engine.carf.models.drawdown import Cover
from engine.carf.war_reserve.inputs import ReserveInputs
from engine.carf.war_reserve.report import buy_figures, supply_figures, tables
from engine.carf.war_reserve.report.cautions import cautions
from engine.carf.war_reserve.report.names import item_labels
from engine.carf.war_reserve.report.timeline import timeline
from engine.carf.war_reserve.solve import ReserveResult
from engine.carf.wording import BASE_IN_USE, LINDSAY
from engine.core.report import Decision, Display, Method, Report, values_of
from engine.core.table import AS_GIVEN, CHANCE, COUNT, MONEY
from engine.core.wording import counted, number, shortened, stated

METHOD = Method(
    "This is our own model of the War Reserve Policy Manual's rule, as Lindsay quotes it: no published worked example "
    "was found. A unit in combat is kept at strength, so it loses its allowance × the daily rate × its intensity. The "
    "daily rate is CARF / 3000 for a CARF kept at strength, −ln(1 − CARF / 100) / 30 for a chance of loss, or "
    "1 / MTTL. The stock drawn down by a day is all the losses so far and the damaged items still in repair. It is "
    "Poisson, or negative binomial if the rates are uncertain. An item's requirement is the least opening stock that, "
    "with the deliveries, covers that drawdown with the chosen confidence on each day. Its days of supply last while "
    "the stock on hand meets the same test. Strength is a mean-flow model: once the stock is gone, units shrink in "
    "proportion, and so do their losses. The best buy is found by marginal analysis and dynamic programming.",
    [
        "The confidence is for one item on one day. The chance of never running short is lower, and far lower for "
        "the whole force.",
        "Items are lost independently. One blow that takes many at once makes the true spread wider.",
        "One reserve serves all units at once. A delivery can be issued from the day after it arrives.",
        "Damage is a share of the full allowance in 30 days, whatever the CARFs mean. An assault does not change it.",
        "The weighted shortage is the expected shortage at the end of each period, as a share of the item's whole "
        "allowance, averaged over the periods and the items. Priority is a weight: 3 counts three times as much as 1.",
        "All that is bought is in stock on day 0.",
        BASE_IN_USE,
    ],
    [LINDSAY],
)

_MAX_NAME_LETTERS = 40
_NOTABLE_TYPES_SHORT = 0.25
"""If so many are expected to be short on one day, "no shortfall" would be taken for a safety that is not there."""
_MAX_ITEMS_BRIEFED = 60
"""So many fill four slides. A longer list is briefed only if the analyst ticks it."""


def present(inputs: ReserveInputs, result: ReserveResult) -> Report:
    """The report, whose headline gives the requirement, the first item to run out and what to buy."""
    reserve, labels = result.reserve, item_labels(inputs)
    figures = [
        *supply_figures.figures(inputs, result, labels),
        *buy_figures.figures(inputs, result, labels),
        timeline(inputs, reserve),
    ]
    briefed = {"need", "days_of_supply", "shortfall", "strength", "lift", "buy", "budget", "schedule"}
    return Report(
        kind="war-reserve",
        headline=" ".join(filter(None, (_bill(inputs, result), _first_out(result, labels), _buy(inputs, result)))),
        values=values_of(result, _displays(inputs), inputs.measures),
        tables=list(tables.tables(inputs, reserve, labels)),
        figures=figures,
        warnings=list(cautions(inputs, result, labels)),
        method=METHOD,
        decision=_decision(inputs, result),
        briefed=[
            *(f"figure:{figure.key}" for figure in figures if figure.key in briefed),
            "table:periods",
            *(["table:requirement_by_period"] if len(labels) <= _MAX_ITEMS_BRIEFED else []),
            *(["table:buy"] if result.total_buy else []),
        ],
    )


def _decision(inputs: ReserveInputs, result: ReserveResult) -> Decision | None:
    """The best buy for the budget or, with no budget, the whole shortfall."""
    if not result.total_shortfall:
        return Decision("Buy nothing more for the war reserve")
    if inputs.budget is None:
        cost = _shortfall_cost(inputs, result) if result.shortfall_cost else ""
        return Decision(f"Buy {counted(result.total_shortfall, 'item')} to fill the war reserve", cost)
    if not result.total_buy:
        return None
    cost = inputs.measures.money(result.buy_cost or 0)
    return Decision(
        f"Buy {counted(result.total_buy, 'item')} for the war reserve",
        cost,
        falls_short=bool(result.types_short_after_buy),
    )


def _shortfall_cost(inputs: ReserveInputs, result: ReserveResult) -> str:
    at_least = "at least " if result.reserve.lacking("unit_cost", result.reserve.shortfall).any() else ""
    return f"{at_least}{inputs.measures.money(result.shortfall_cost or 0)}"


def _displays(inputs: ReserveInputs) -> dict[str, Display]:
    return {
        **dict.fromkeys(("total_requirement", "total_shortfall", "shortfall_weight"), Display(prominent=True)),
        **dict.fromkeys(("shortfall_cost", "buy_cost"), Display(MONEY, prominent=True)),
        **dict.fromkeys(("requirement_cost", "losses_cost"), Display(MONEY)),
        **dict.fromkeys(("weighted_shortage", "shortage_without_buy", "buy_gap"), Display(CHANCE)),
        "covered_days": Display(prominent=inputs.budget is None),
        "expected_losses": Display(COUNT),
        "total_quantity": Display(AS_GIVEN),
    }


def _bill(inputs: ReserveInputs, result: ReserveResult) -> str:
    needed = f"A war of {counted(inputs.days, 'day')} needs a reserve of {counted(result.total_requirement, 'item')}"
    if not result.total_shortfall:
        if risk := _risk_left(result.reserve.cover_on_hand):
            return f"{needed}. Each type is covered with {stated(inputs.confidence)} confidence, {risk}."
        return f"{needed}. There is no shortfall."
    shortfall = f"{needed}. The shortfall is {result.total_shortfall:,}"
    if not result.shortfall_cost:
        return f"{shortfall}."
    return f"{shortfall}, costing {_shortfall_cost(inputs, result)}."


def _first_out(result: ReserveResult, labels: list[str]) -> str:
    if not result.total_shortfall:
        return ""
    name = shortened(labels[result.reserve.worst_first[0]], _MAX_NAME_LETTERS)
    tied = int((result.reserve.cover_on_hand.covered_days == result.covered_days).sum()) - 1
    who = f"{name} and {counted(tied, 'other type')}" if tied else name
    when = f"covered to day {result.covered_days:,}" if result.covered_days else "not covered even on day 1"
    return f"First to run out: {who}, {when}."


def _buy(inputs: ReserveInputs, result: ReserveResult) -> str:
    if inputs.budget is None or not result.total_shortfall:
        return ""
    buy = f"The best buy for {inputs.measures.budget(inputs.budget)}"
    if left := result.types_short_after_buy:
        return f"{buy} leaves {left:,} of {counted(len(inputs.items), 'type')} short."
    if risk := _risk_left(result.reserve.cover_after_buy):
        return f"{buy} fills the gap, {risk}."
    return f"{buy} leaves none short."


def _risk_left(cover: Cover) -> str:
    """The confidence is for one item, so a force that has no shortfall may still be likely to run short."""
    types = float(cover.items_short.max())
    return f"but expect {number(types, 2)} types short on the worst day" if types >= _NOTABLE_TYPES_SHORT else ""
