"""Sending experts' pooled estimates on, as mean times to loss at a constant risk."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal, NamedTuple

from engine.core.errors import InputError
from engine.core.inputs import About, Inputs
from engine.core.joins import Directory
from engine.core.raw import Raw
from engine.core.wording import brief, quoted
from engine.judges.estimates.report.findings import POOR_CALIBRATION
from engine.judges.estimates.solve import EstimatesResult
from engine.lifetimes.laws import MAX_MTTL, MIN_MTTL
from engine.transfers.daily_use import calendar_use
from engine.transfers.into_reserve import rate_fields
from engine.transfers.matching import Arrival
from engine.transfers.receiver import Receiver, sent, some_of
from engine.transfers.route import CONVENTIONAL_DAYS, AnswerList, Route, RowOptions, ask_whether_to_add
from engine.transfers.sender import Sender


class QuestionOptions(Inputs):
    question: Annotated[str, About("Question", help="The question whose pooled answer is sent.")]
    quantity: Annotated[int | None, About("Quantity", help="The amount in use.", at_least=1, at_most=10**7)] = None


class PointOptions(RowOptions):
    point: Annotated[
        Literal["low", "likely", "high"],
        About(
            "Plan on",
            help="This takes one MTTL for each item. Send the low one to another scenario, to see the range.",
            choices={"low": "The low MTTL (heavy losses)", "likely": "The likely MTTL", "high": "The high MTTL"},
            explain=True,
        ),
    ] = "likely"


class AnchorOptions(Inputs):
    first: Annotated[str, About("First anchor", help="A question whose pooled answer fixes one point of the scale.")]
    second: Annotated[str, About("Second anchor", help="Two that lie far apart carry the scale best.", explain=True)]
    days: Annotated[
        float | None,
        About("The chances are for", "days", "The period that the judges ranked for.", at_least=0.001, at_most=1e6),
    ] = None


class _PooledMttl(NamedTuple):
    """In days."""

    name: str
    low: float
    likely: float
    high: float

    @property
    def fields(self) -> Raw:
        return {"mttl": sent(self.likely), "mttl_low": sent(self.low), "mttl_high": sent(self.high)}


def _mttls(sender: Sender) -> dict[str, _PooledMttl]:
    """The questions that are no tests, and could be times. One with no unit is taken to be in days."""
    result: EstimatesResult = sender.result
    mttls = {}
    for question in result.targets.tolist():
        name, unit = result.question_names[question], result.units[question].strip()
        if use := calendar_use(unit or "days"):
            low, likely, high = (result.pooled[question] / use).tolist()
            if low >= MIN_MTTL and high <= MAX_MTTL:
                mttls[name] = _PooledMttl(name, low, likely, high)
    if not mttls:
        raise InputError("No question is a mean time to loss. One must have no truth, be above 0, and be in days.")
    return mttls


def _all_mttls(sender: Sender, receiver: Receiver) -> list[_PooledMttl]:
    result: EstimatesResult = sender.result
    mttls = _mttls(sender)
    if unsent := [name for each in result.targets if (name := result.question_names[each]) not in mttls]:
        receiver.remarks.append(f"Not sent from “{sender.name}”, as being no times to loss: {some_of(unsent)}.")
    receiver.cautions += _doubts(sender, list(mttls))
    return list(mttls.values())


def _named(sender: Sender, name: str) -> _PooledMttl:
    if (mttl := _mttls(sender).get(name)) is None:
        raise InputError(f"{quoted(name)} is no longer a mean time to loss in “{sender.name}”. Send it again.")
    return mttl


def _doubts(sender: Sender, names: list[str]) -> Iterator[str]:
    result: EstimatesResult = sender.result
    if result.calibration is not None and result.calibration < POOR_CALIBRATION:
        yield f"The pool in “{sender.name}” fails its test questions."
    if unitless := [name for name in names if not result.units[result.question_names.index(name)].strip()]:
        yield f"These have no unit in “{sender.name}”, and were taken as MTTLs in days: {some_of(unitless)}."


def _as_a_phase(sender: Sender, carf: Receiver, options: QuestionOptions) -> None:
    phases = [{"from_day": 0, "law": "exponential", **_named(sender, options.question).fields}]
    if "groups" in carf.fields:
        carf.set(groups=[{"name": "All", "share": 1, "phases": phases}])
    else:
        carf.set(phases=phases)
    if options.quantity:
        carf.inputs = {"quantity": options.quantity, **carf.inputs}
    carf.cautions += _doubts(sender, [options.question])


def _as_estimates(sender: Sender, check: Receiver, options: RowOptions) -> None:
    check.fill("items", [Arrival(each.name, each.fields) for each in _all_mttls(sender, check)], add=options.add)


def _as_listed(sender: Sender, equipment: Receiver, options: PointOptions) -> None:
    arrivals = [
        Arrival(each.name, {"mttl": sent(getattr(each, options.point))}) for each in _all_mttls(sender, equipment)
    ]
    equipment.fill("items", arrivals, add=options.add)


def _as_rates(sender: Sender, reserve: Receiver, options: PointOptions) -> None:
    mttls = _all_mttls(sender, reserve)
    arrivals = [Arrival(each.name, rate_fields(reserve, 1 / getattr(each, options.point))) for each in mttls]
    reserve.fill("items", arrivals, add=options.add)


def _as_anchors(sender: Sender, ranking: Receiver, options: AnchorOptions) -> None:
    if options.first == options.second:
        raise InputError("Pick two different questions as the anchors.")
    anchors = []
    for name in (options.first, options.second):
        if (code := _code_of(ranking, name)) is None:
            raise InputError(f"{quoted(name)} is not among the items of the ranking.")
        anchors.append({"item": code, "value": sent(_ranked_value(ranking, _named(sender, name).likely, options.days))})
    ranking.set(anchors=anchors)
    ranking.cautions += _doubts(sender, [options.first, options.second])
    ranking.remarks.append(
        f"The anchors are the likely values in “{sender.name}”. No interval allows for their ranges."
    )


def _ranked_value(ranking: Receiver, mttl: float, days: float | None) -> float:
    match ranking.inputs.get("ranked_by"):
        case "mttl":
            return mttl
        case "carf":
            return -100 * math.expm1(-CONVENTIONAL_DAYS / mttl)
        case "chance_of_loss" if days:
            return -math.expm1(-days / mttl)
        case "chance_of_loss":
            raise InputError("Say for how many days the judges' chances of loss are (the option days).")
    raise InputError("To anchor a ranking, say on its Items page that it is by chance of loss, CARF or MTTL.")


def _code_of(ranking: Receiver, name: str) -> str | None:
    """Of the one item with this name or code. A ranking that lists no items has those in its judges' orders."""
    items = ranking.table("items")
    codes, names = ([str(row.get(field) or "") for row in items] for field in ("item", "name"))
    if not items:
        ranked = (code for row in ranking.table("rankings") for group in row.get("order") or () for code in group)
        compared = (row.get(field) for row in ranking.table("comparisons") for field in ("higher", "lower"))
        codes = names = list(dict.fromkeys(map(str, (*ranked, *compared))))
    found = Directory("Items", names, codes).find(name)
    return codes[found[0]] if len(found) == 1 else None


def _ask_which_question(sender: Sender, carf: Receiver) -> Raw:
    names = {name: brief(name, 60) for name in _mttls(sender)}
    return {"question": AnswerList(names, next(iter(names)))} | (
        {} if "quantity" in carf.inputs else {"quantity": None}
    )


def _ask_which_point(sender: Sender, receiver: Receiver) -> Raw:
    return {"point": "likely", **ask_whether_to_add(sender, receiver)}


def _ask_which_anchors(sender: Sender, ranking: Receiver) -> Raw:
    shared = sorted(
        (each for each in _mttls(sender).values() if _code_of(ranking, each.name)), key=lambda each: each.likely
    )
    if len(shared) < 2:
        raise InputError("Two of the questions must have the names or the codes of items in the ranking.")
    names = {each.name: brief(each.name, 60) for each in shared}
    period: Raw = {"days": None} if ranking.inputs.get("ranked_by") == "chance_of_loss" else {}
    return {"first": AnswerList(names, shared[0].name), "second": AnswerList(names, shared[-1].name), **period}


def _new_ranking(sender: Sender) -> Raw:
    result: EstimatesResult = sender.result
    return {"ranked_by": "mttl", "items": [{"item": result.question_names[each]} for each in result.targets]}


TO_CARF = Route(
    _as_a_phase,
    "one question's pooled MTTL with its 90% range, as a constant risk",
    QuestionOptions,
    _ask_which_question,
    start=lambda _: {"days": CONVENTIONAL_DAYS},
)
TO_CROSS_CHECK = Route(_as_estimates, "each pooled MTTL with its 90% range", RowOptions, ask_whether_to_add)
TO_LIST = Route(_as_listed, "one point of each pooled MTTL", PointOptions, _ask_which_point)
TO_RESERVE = Route(_as_rates, "one point of each pooled MTTL, as a constant loss rate", PointOptions, _ask_which_point)
TO_RANKING = Route(
    _as_anchors, "two pooled MTTLs, as the anchors of its scale", AnchorOptions, _ask_which_anchors, start=_new_ranking
)
