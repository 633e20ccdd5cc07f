"""The report of the `what-if` analysis."""

from collections.abc import Iterator

from engine.core.raw import Raw
from engine.core.report import Display, Method, Report, values_of
from engine.core.table import CHANCE, Column, Style, Table
from engine.what_if.inputs import WhatIfInputs
from engine.what_if.report.figures import figures
from engine.what_if.report.findings import finding, warnings
from engine.what_if.report.names import of_factor, of_result, of_solution, point_in_words
from engine.what_if.solve import WhatIfResult
from engine.what_if.solve.inquiry import Factor

_SUMMARIES = {
    "sweep": "The scenario is run at every combination of the even steps.",
    "goal": "The range is scanned at nine points, and more closely round a near miss. The first crossing of the target "
    "is narrowed down by Brent's method, or by bisection for a whole number. A crossing and a return between two "
    "scanned points can be missed.",
    "tornado": "Each input is set to its low and to its high in turn, with the others as they stand. The order of the "
    "bars depends on the ranges that were given.",
    "uncertainty": "All the inputs are drawn together by Latin hypercube sampling, each from a triangular law and "
    "independently of the others. An input's share of the spread is its correlation ratio with the result.",
}
_ASSUMPTIONS = (
    "Each point runs the scenario again, and every link that leads to it, so all their own assumptions hold here.",
    "A simulation has the same seed at every point.",
    "An input that takes whole numbers is rounded to the nearest.",
)
_SOURCES = {
    "sweep": "A. Saltelli and others (2008), Global Sensitivity Analysis: The Primer, Wiley, chapter 2.",
    "goal": "R. P. Brent (1973), Algorithms for Minimization without Derivatives, Prentice-Hall.",
    "tornado": "T. G. Eschenbach (1992), Spiderplots versus tornado diagrams for sensitivity analysis, "
    "Interfaces 22(6).",
    "uncertainty": "M. D. McKay, R. J. Beckman and W. J. Conover (1979), A comparison of three methods for selecting "
    "values of input variables in the analysis of output from a computer code, Technometrics 21(2).",
}
_PROMINENT = {
    "sweep": ("present_result", "lowest", "highest"),
    "goal": ("solution", "nearest_result", "present_result"),
    "tornado": ("present_result", "lowest", "highest"),
    "uncertainty": ("mean", "p5", "p95", "chance"),
}
_AVERAGES = ("mean", "p5", "p50", "p95")
_IN_THE_RESULTS_UNIT = (
    "present_result",
    "result_at_solution",
    "nearest_result",
    "mean",
    "p5",
    "p50",
    "p95",
    "lowest",
    "highest",
)


def present(inputs: WhatIfInputs, result: WhatIfResult) -> Report:
    """The finding, its figure, and every point that was run."""
    extent = (
        f"{result.points:,} points so far"
        if inputs.mode == "goal"
        else f"{result.points:,} of {len(result.planned):,} points"
    )
    drawn = list(figures(result))
    return Report(
        kind="what-if",
        headline=finding(result),
        values=values_of(result, _displays(inputs, result)),
        tables=list(_tables(inputs, result)),
        figures=drawn,
        warnings=list(warnings(result)),
        method=Method(_SUMMARIES[inputs.mode], _ASSUMPTIONS, (_SOURCES[inputs.mode],)),
        briefed=[f"figure:{figure.key}" for figure in drawn[:1]],
        inputs_in_words=_inputs_in_words(inputs, result),
        extent="" if result.complete else extent,
    )


def _inputs_in_words(inputs: WhatIfInputs, result: WhatIfResult) -> Raw:
    vary = [
        {
            **each.given.model_dump(exclude_unset=True, exclude_none=True),
            "scenario": each.scenario.name,
            "input": each.place.caption,
        }
        for each in result.factors
    ]
    given = inputs.model_dump(exclude_unset=True)
    return {**given, "scenario": result.scenario.name, "result": result.asked.label, "vary": vary}


def _displays(inputs: WhatIfInputs, result: WhatIfResult) -> dict[str, Display]:
    quantities = dict.fromkeys(_IN_THE_RESULTS_UNIT, of_result(result))
    quantities |= dict.fromkeys(("solution", "nearest_input"), of_solution(result))
    prominent = _PROMINENT[inputs.mode]
    displays = {
        key: Display(each.style if key in _AVERAGES else each.column_style, unit=each.unit, prominent=key in prominent)
        for key, each in quantities.items()
    }
    return {**displays, "chance": Display(CHANCE, prominent=True)}


def _tables(inputs: WhatIfInputs, result: WhatIfResult) -> Iterator[Table]:
    if inputs.mode == "uncertainty":
        yield _drivers(result)
    yield _tornado(result) if inputs.mode == "tornado" else _runs(result)
    if invalid := [(point, answer) for point, answer in result.run if answer.fault]:
        points = Column("point", "Point", [point_in_words(result, point) for point, _ in invalid])
        yield Table(
            "invalid", "Invalid points", [points, Column("reason", "Reason", [each.fault for _, each in invalid])]
        )


def _runs(result: WhatIfResult) -> Table:
    columns = [
        of_factor(factor).column(f"input_{index + 1}", [point[index] for point, _ in result.run])
        for index, factor in enumerate(result.factors)
    ]
    results = of_result(result).column("result", [answer.value for _, answer in result.run])
    return Table("runs", "Every point", [*columns, results], absent=["input_2"] * (len(columns) == 1))


def _ranges(factors: list[Factor], **ends: list[float]) -> list[Column]:
    """The inputs by name, with the ends of their ranges, each in its own unit."""
    shown = [of_factor(factor) for factor in factors]
    styles = [each.style for each in shown]
    return [
        Column("input", "Input", [each.label for each in shown]),
        Column("unit", "Unit", [each.unit for each in shown]),
        *(Column(key, key.capitalize(), cells, style=styles) for key, cells in ends.items()),
    ]


def _tornado(result: WhatIfResult) -> Table:
    asked, factors = of_result(result), [swing.factor for swing in result.swings]
    columns = _ranges(factors, low=[each.given.low for each in factors], high=[each.given.high for each in factors])
    columns.append(asked.column("at_low", [swing.at_low for swing in result.swings], "Result at the low"))
    columns.append(asked.column("at_high", [swing.at_high for swing in result.swings], "Result at the high"))
    return Table("tornado", "What matters most", columns)


def _drivers(result: WhatIfResult) -> Table:
    drivers = result.drivers
    factors = [driver.factor for driver in drivers]
    lows, highs = [each.given.low for each in factors], [each.given.high for each in factors]
    columns = _ranges(factors, low=lows, likely=[each.likely for each in factors], high=highs)
    shares = Style(decimals=0, percent=True)
    columns.append(Column("share", "Share of the variance", [each.share for each in drivers], style=shares))
    columns.append(
        Column("correlation", "Rank correlation", [each.correlation for each in drivers], style=Style(decimals=2))
    )
    return Table("drivers", "What drives the spread", columns)
