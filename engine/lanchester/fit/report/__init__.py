"""The report of the `lanchester-fit` analysis."""

from engine.core.figure import Axis, Figure, Line, Mark, Points
from engine.core.report import Display, FollowUp, Method, Report, values_of
from engine.core.table import AS_GIVEN, CHANCE, P_VALUE, Column, Style, Table
from engine.core.wording import percent, stated
from engine.lanchester.fields import SIDE_KEYS, SideNames
from engine.lanchester.fit.inputs import AttritionFitInputs
from engine.lanchester.fit.report.findings import cautions, headline
from engine.lanchester.fit.solve import AttritionFitResult
from engine.lanchester.models.forces import SIDES, X, Y
from engine.lanchester.models.regression import CLASSICAL_LAWS, P, Q
from engine.lanchester.wording import STRENGTH_AXIS, TAYLOR

METHOD = Method(
    "X's losses in a day are a y^p x^q and Y's are b x^p y^q, where p is the firers' exponent and q the targets'. "
    "All four are fitted by least squares on the logarithms, both sides together, with Student's t intervals. The "
    "square (1, 0), linear (1, 1) and logarithmic (0, 1) laws are each set against the free fit by an F test. "
    "If the misses run in streaks, differ in size or strike both sides together, the intervals and tests come from "
    "the jackknife, which leaves out each block of days in turn.",
    [
        "Each row holds the losses of its day or, if you say so, of the days until the next row: not a running total.",
        "The rates and exponents are the same throughout the battle, and the exponents the same for both sides.",
        "Misses are proportional. They are taken to be independent and of one size unless the record shows otherwise.",
        "A side's day with no losses has no logarithm and is left out, which makes its rate somewhat too high. "
        "Small counts with many zeros are pooled into runs of days instead.",
        "The fitted losses are medians, and so are a little below the mean.",
    ],
    [TAYLOR],
)

_EXPONENT = Style(decimals=2)


def present(inputs: AttritionFitInputs, result: AttritionFitResult) -> Report:
    """The fitted exponents, the classical laws compared, and what in the record should give pause."""
    names = inputs.names
    return Report(
        kind="lanchester-fit",
        headline=headline(result),
        values=values_of(result, _displays(inputs)),
        tables=[_laws_table(result, names), _days_table(result, names)],
        figures=[_losses_figure(result, names), _exponents_figure(result), _strengths_figure(result, names)],
        warnings=list(cautions(result, names)),
        method=METHOD,
        follow_ups=_follow_ups(inputs, result),
    )


def _displays(inputs: AttritionFitInputs) -> dict[str, Display]:
    displays = {
        "firer_exponent": Display(_EXPONENT, label="Firers' exponent p", prominent=True, technical=True),
        "target_exponent": Display(_EXPONENT, label="Targets' exponent q", prominent=True, technical=True),
        "a": Display(label=f"Rate a of {inputs.names[Y]}"),
        "b": Display(label=f"Rate b of {inputs.names[X]}"),
    }
    for key, estimate in list(displays.items()):
        interval = f"{estimate.label}, {stated(inputs.confidence)} interval"
        displays[f"{key}_low"] = Display(estimate.style, label=f"{interval} from")
        displays[f"{key}_high"] = Display(estimate.style, label=f"{interval} to")
    return {
        **displays,
        "best_law": Display(prominent=True),
        "r_squared": Display(CHANCE, prominent=True, even_if_none=True, technical=True),
        "observations": Display(prominent=True),
    }


def _laws_table(result: AttritionFitResult, names: SideNames) -> Table:
    laws = result.laws.values()
    fits = [result.free_fit, *(law.fit for law in laws)]
    verdicts = ["fits" if law.is_accepted else "ruled out" for law in laws]
    columns = [
        Column("law", "Law", ["Free fit", *(name.capitalize() for name in result.laws)]),
        Column("firer_exponent", "Firers' exponent", [fit.terms[P] for fit in fits], style=_EXPONENT),
        Column("target_exponent", "Targets' exponent", [fit.terms[Q] for fit in fits], style=_EXPONENT),
        Column("b", f"Rate b of {names[X]}", [fit.b for fit in fits]),
        Column("a", f"Rate a of {names[Y]}", [fit.a for fit in fits]),
        Column("typical_miss", "Typical miss", [fit.typical_miss for fit in fits], style=CHANCE),
        Column("p_value", "p-value", [None, *(law.p_value for law in laws)], style=P_VALUE),
        Column("verdict", "Verdict", [None, *verdicts]),
    ]
    return Table("laws", "Laws compared", columns)


def _days_table(result: AttritionFitResult, names: SideNames) -> Table:
    columns = [Column("time", "Day", result.record.days, style=AS_GIVEN)]
    for side in SIDES:
        key, name = SIDE_KEYS[side], names[side]
        columns.append(Column(f"{key}_losses", f"{name} losses", result.record.losses[side], style=AS_GIVEN))
        columns.append(Column(f"{key}_fitted", f"{name} fitted", result.fitted_losses[side]))
    return Table("days", "Day by day", columns)


def _losses_figure(result: AttritionFitResult, names: SideNames) -> Figure:
    record = result.record
    marks: list[Mark] = []
    for side in SIDES:
        marks.append(Points(f"{names[side]}, recorded", record.days, record.losses[side], colour=side, detail=True))
        marks.append(Line(f"{names[side]}, fitted", record.days, result.fitted_losses[side], colour=side))
    missed = "the losses of a run of days" if any(result.is_pooled) else "a day's losses"
    finding = f"The fit typically misses {missed} by {percent(result.free_fit.typical_miss, 2)}."
    unit = "in each period" if record.is_by_period else "per day"
    return Figure("losses", "Daily losses", finding, Axis("Day"), Axis("Losses", unit, include=(0,)), marks)


def _exponents_figure(result: AttritionFitResult) -> Figure:
    outline_p, outline_q = result.confidence_ellipse
    marks: list[Mark] = [
        Line(f"{stated(result.confidence)} joint region", outline_p, outline_q),
        Points("Best fit", [result.firer_exponent], [result.target_exponent], detail=True),
    ]
    for colour, (name, (p, q)) in enumerate(CLASSICAL_LAWS.items(), start=1):
        marks.append(Points(f"{name.capitalize()} law", [p], [q], colour=colour, detail=True))
    firers = f"{result.firer_exponent_low:z,.2f} to {result.firer_exponent_high:z,.2f}"
    targets = f"{result.target_exponent_low:z,.2f} to {result.target_exponent_high:z,.2f}"
    finding = f"The firers' exponent may be from {firers}, and the targets' from {targets}."
    return Figure("exponents", "Exponents", finding, Axis("Firers' exponent p"), Axis("Targets' exponent q"), marks)


def _strengths_figure(result: AttritionFitResult, names: SideNames) -> Figure:
    spreads = [f"{percent(result.strength_spreads[side], 2)} for {names[side]}" for side in SIDES]
    finding = f"The exponents rest on strengths that vary by {spreads[X]} and {spreads[Y]}."
    marks = [Line(names[side], result.record.days, result.record.strengths[side], colour=side) for side in SIDES]
    return Figure("strengths", "Strengths", finding, Axis("Day"), STRENGTH_AXIS, marks)


def _follow_ups(inputs: AttritionFitInputs, result: AttritionFitResult) -> list[FollowUp]:
    if not result.looks_by_period:
        return [_square_law_battle(result, inputs.names)]
    raw = {**inputs.model_dump(exclude_unset=True, exclude_none=True), "losses_cover": "period"}
    return [FollowUp("Take the losses as those of each period", "lanchester-fit", "By period", raw)]


def _square_law_battle(result: AttritionFitResult, names: SideNames) -> FollowUp:
    square_law = result.laws["square"].fit
    kill_rates = square_law.b or 0, square_law.a or 0
    sides = {
        SIDE_KEYS[side]: {
            "name": names[side],
            "strength": result.opening_strengths[side],
            "kill_rate": float(f"{kill_rates[side]:.4g}"),
        }
        for side in SIDES
    }
    inputs = {**sides, "duration": result.days_spanned}
    return FollowUp("Fight it with the square law's rates", "lanchester", "Fitted square law", inputs)
