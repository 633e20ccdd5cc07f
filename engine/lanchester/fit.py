"""The `lanchester-fit` analysis: which law of attrition fits the daily record of a battle."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from engine.core.analysis import Analysis
from engine.core.errors import FieldError
from engine.core.figure import Axis, Figure, Line, Mark, Points
from engine.core.progress import Progress
from engine.core.report import FollowUp, Method, Report
from engine.core.table import CHANCE, P_VALUE, Column, Style, Table, Value
from engine.core.wording import counted, listed, number, percent, stated
from engine.lanchester import presets
from engine.lanchester.forces import KEYS, SIDES, X, Y
from engine.lanchester.record import FitInputs, Record
from engine.lanchester.regression import LAWS, Fit, FreeFit, InseparableError, fit_freely, fit_law, serial_correlation
from engine.lanchester.words import TAYLOR, Names

_EXPONENT = Style(decimals=2)

METHOD = Method(
    "X's losses in a day are a y^p x^q and Y's are b x^p y^q, where p is the firers' exponent and q the targets'. "
    "All four are fitted by least squares on the logarithms, both sides together, with Student's t intervals. The "
    "square (1, 0), linear (1, 1) and logarithmic (0, 1) laws are each set against the free fit by an F test.",
    [
        "Each row holds one day's losses, and not a running total.",
        "The rates and exponents are the same throughout the battle, and the exponents the same for both sides.",
        "Misses are proportional, of one size, and independent from day to day.",
        "A side's day with no losses has no logarithm and is left out, which makes its rate somewhat too high.",
        "The fitted losses are medians, and so are a little below the mean.",
    ],
    [TAYLOR],
)


def compute(inputs: FitInputs, progress: Progress) -> Report:
    record, names = Record.of(inputs), inputs.names
    observed = record.observations()
    progress.check()
    try:
        free = fit_freely(observed)
    except InseparableError:
        reason = "must have strengths that change, and not in step, or the two exponents cannot be told apart"
        raise FieldError(("rows",), reason) from None
    laws = {name: fit_law(observed, exponents) for name, exponents in LAWS.items()}
    best = min(laws, key=lambda name: laws[name].squares)
    allowed = [name for name, law in laws.items() if free.p_value(law) >= 1 - inputs.confidence]
    about_means = fit_law(observed, (0, 0)).squares
    explained = max(1 - free.squares / about_means, 0.0) if about_means > 1e-18 else None
    return Report(
        kind="lanchester-fit",
        headline=_headline(best, allowed),
        values=[
            *_term_values(free, inputs),
            Value("best_law", "Closest law", best.lower(), prominent=True),
            Value("r_squared", "Variation explained", explained, style=CHANCE, prominent=True),
            Value("observations", "Daily losses used", len(observed.losses), prominent=True),
            Value("left_out", "Daily losses left out", int((~record.usable).sum())),
        ],
        tables=[_laws_table(free, laws, allowed, names), _days_table(record, free, names)],
        figures=[
            _losses_figure(record, free, names),
            _exponents_figure(free, inputs.confidence),
            _strengths_figure(record, names),
        ],
        warnings=list(_warnings(inputs, record, free, serial_correlation(observed, free))),
        method=METHOD,
        follow_ups=[_refought(record, laws["Square"], names)],
    )


def _headline(best: str, allowed: list[str]) -> str:
    if len(allowed) == 1:
        return f"The record fits the {best.lower()} law, and rules out the other two."
    if allowed:
        return f"The record cannot tell the {listed(name.lower() for name in allowed)} laws apart."
    return f"No classical law fits the record. The {best.lower()} law comes closest."


def _rate(logarithm: float) -> float | None:
    """None where wild exponents take it beyond what a number can hold."""
    return math.exp(logarithm) if abs(logarithm) < 700 else None


def _miss(fit: Fit) -> float:
    """The factor, less 1, by which the fit typically misses a day's losses."""
    return math.expm1(min(math.sqrt(fit.squares / len(fit.residuals)), 200))


def _term_values(free: FreeFit, inputs: FitInputs) -> Iterator[Value]:
    level = f"{stated(inputs.confidence)} interval"
    estimates = list(
        zip(
            ("", "_low", "_high"),
            ("", f", {level} from", f", {level} to"),
            (free.terms, *free.intervals(inputs.confidence)),
            strict=True,
        )
    )
    for place, key, label in (
        (2, "firer_exponent", "Firers' exponent p"),
        (3, "target_exponent", "Targets' exponent q"),
    ):
        for suffix, remark, terms in estimates:
            yield Value(key + suffix, label + remark, float(terms[place]), style=_EXPONENT, prominent=not suffix)
    for place, key in enumerate("ab"):
        for suffix, remark, terms in estimates:
            yield Value(key + suffix, f"Rate {key} of {inputs.names[1 - place]}{remark}", _rate(terms[place]))


def _laws_table(free: FreeFit, laws: Mapping[str, Fit], allowed: list[str], names: Names) -> Table:
    fits = [free, *laws.values()]
    columns = [
        Column("law", "Law", ["Free fit", *laws]),
        Column("firer_exponent", "Firers' exponent", [fit.terms[2] for fit in fits], style=_EXPONENT),
        Column("target_exponent", "Targets' exponent", [fit.terms[3] for fit in fits], style=_EXPONENT),
        Column("b", f"Rate b of {names[X]}", [_rate(fit.terms[1]) for fit in fits]),
        Column("a", f"Rate a of {names[Y]}", [_rate(fit.terms[0]) for fit in fits]),
        Column("typical_miss", "Typical miss", [_miss(fit) for fit in fits], style=CHANCE),
        Column("p_value", "p-value", [None, *map(free.p_value, laws.values())], style=P_VALUE),
        Column("verdict", "Verdict", [None, *("fits" if name in allowed else "ruled out" for name in laws)]),
    ]
    return Table("laws", "Laws compared", columns)


def _days_table(record: Record, free: FreeFit, names: Names) -> Table:
    columns, fitted = [Column("time", "Day", record.days, style=Style(exact=True))], record.fitted(free.terms)
    for side in SIDES:
        columns.append(
            Column(f"{KEYS[side]}_losses", f"{names[side]} losses", record.losses[side], style=Style(exact=True))
        )
        columns.append(Column(f"{KEYS[side]}_fitted", f"{names[side]} fitted", fitted[side]))
    return Table("days", "Day by day", columns)


def _losses_figure(record: Record, free: FreeFit, names: Names) -> Figure:
    marks: list[Mark] = []
    for side, fitted in enumerate(record.fitted(free.terms)):
        marks.append(Points(f"{names[side]}, recorded", record.days, record.losses[side], colour=side, detail=True))
        marks.append(Line(f"{names[side]}, fitted", record.days, fitted, colour=side))
    finding = f"The fit typically misses a day's losses by {percent(_miss(free), 2)}."
    return Figure("losses", "Daily losses", finding, Axis("Day"), Axis("Losses", "per day", include=(0,)), marks)


def _exponents_figure(free: FreeFit, confidence: float) -> Figure:
    (low, high), (across, up) = free.intervals(confidence), free.region(confidence)
    p, q = (f"{low[place]:z,.2f} to {high[place]:z,.2f}" for place in (2, 3))
    marks: list[Mark] = [
        Line(f"{stated(confidence)} joint region", across, up),
        Points("Best fit", free.terms[2:3], free.terms[3:], detail=True),
    ]
    for place, (name, (firers, targets)) in enumerate(LAWS.items(), start=1):
        marks.append(Points(f"{name} law", [firers], [targets], colour=place, detail=True))
    finding = f"The firers' exponent may be from {p}, and the targets' from {q}."
    return Figure("exponents", "Exponents", finding, Axis("Firers' exponent p"), Axis("Targets' exponent q"), marks)


def _strengths_figure(record: Record, names: Names) -> Figure:
    spreads = [percent(1 - levels.min() / levels.max(), 2) for levels in record.strengths]
    return Figure(
        "strengths",
        "Strengths",
        f"The exponents rest on strengths that vary by {spreads[X]} for {names[X]} and {spreads[Y]} for {names[Y]}.",
        Axis("Day"),
        Axis("Strength", include=(0,)),
        [Line(names[side], record.days, record.strengths[side], colour=side) for side in SIDES],
    )


def _warnings(inputs: FitInputs, record: Record, free: FreeFit, correlation: float) -> Iterator[str]:
    low, high = free.intervals(inputs.confidence)
    if (widest := float((high - low)[2:].max())) > 1:
        yield f"The exponents are poorly pinned: an interval is {number(widest, 2)} wide, and the laws are 1 apart."
    for side, name in enumerate(inputs.names):
        if count := int((~record.usable[side]).sum()):
            yield f"Left out for {name}: {counted(count, 'day')} with no losses or a side absent (0 has no logarithm)."
        steps = np.diff(record.losses[side][record.usable[side]])
        if len(steps) > 7 and (steps >= 0).all() and (np.diff(record.strengths[1 - side]) <= 0).all() and steps.any():
            yield f"The losses of {name} never fall. If they are running totals, give each day's own losses."
    if correlation > max(0.3, 2 / math.sqrt(len(free.residuals))):
        yield f"Misses run in streaks (correlation {correlation:.2f}), so the true intervals are wider than these."
    if not np.isclose(np.diff(record.days).min(), 1):
        yield "The rows are not a day apart. The rates are losses in one row's period, whatever its length."


def _refought(record: Record, square: Fit, names: Names) -> FollowUp:
    first = record.strengths[:, record.contested.argmax()].tolist()
    sides = {
        KEYS[side]: {
            "name": names[side],
            "strength": first[side],
            "kill_rate": float(f"{_rate(square.terms[1 - side]) or 0:.4g}"),
        }
        for side in SIDES
    }
    duration = float(record.days[-1] - record.days[0]) + 1
    return FollowUp(
        "Fight it with the square law's rates", "lanchester", "Fitted square law", {**sides, "duration": duration}
    )


ANALYSIS = Analysis.in_one_step(FitInputs, compute, presets.RECORDS, main_table="rows")
