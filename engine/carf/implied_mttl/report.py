"""The report of the `implied-mttl` analysis."""

from collections.abc import Iterator

from engine.carf.implied_mttl.inputs import ImpliedMttlInputs
from engine.carf.implied_mttl.solve import ImpliedMttlResult
from engine.carf.wording import BASE_IN_USE, LINDSAY, SONG, carf_axis, carf_in_words, carf_unit
from engine.core.figure import Axis, Figure, Line, Points
from engine.core.numerals import significant
from engine.core.report import Display, FollowUp, Method, Report, values_of
from engine.core.table import AS_GIVEN, Column, Table
from engine.core.wording import given, listed, number
from engine.lifetimes.fields import law_in_words

METHOD = Method(
    "The CARF formula is solved for the mean time to loss (MTTL). With all items exposed that is Lindsay's "
    "equation 4 and its like for the other laws. With one on line, the exact CARF for the quantity held is "
    "inverted numerically, and the unlimited-spares form (his equation 9) stands beside it.",
    ["One law, with one MTTL, acts throughout the period.", "Items are lost independently.", BASE_IN_USE],
    [LINDSAY, SONG],
)

_MIN_PLAIN_PERCENT = 1
"""A smaller CARF could be a proportion or a daily rate."""


def present(inputs: ImpliedMttlInputs, result: ImpliedMttlResult) -> Report:
    """The implied MTTL, under this law and under the others."""
    exposure = f"one of {inputs.quantity:,} on line" if inputs.quantity else "all items exposed"
    displays = {
        "mttl": Display(prominent=True),
        "carf_percent": Display(unit=carf_unit(inputs.days), prominent=True),
        "unlimited_spares_mttl": Display(label="If spares were unlimited", prominent=True),
    }
    return Report(
        kind="implied-mttl",
        headline=f"A CARF of {carf_in_words(inputs.carf_percent, inputs.days)} means that an item lasts "
        f"{number(result.mttl)} days on average ({law_in_words(inputs.law)} law, {exposure}).",
        values=values_of(result, displays),
        tables=[_laws_table(result)],
        figures=[_curve_figure(inputs, result)],
        warnings=list(_warnings(inputs, result)),
        method=METHOD,
        follow_ups=[_as_scenario(inputs, result.mttl)],
    )


def _laws_table(result: ImpliedMttlResult) -> Table:
    rows = result.under_each_law
    return Table(
        "laws",
        "Under each law",
        [
            Column("law", "Law", [row.law for row in rows]),
            Column("shape", "Shape", [row.shape for row in rows], style=AS_GIVEN),
            Column("mttl", "Mean time to loss", [row.mttl for row in rows], "days"),
        ],
    )


def _curve_figure(inputs: ImpliedMttlInputs, result: ImpliedMttlResult) -> Figure:
    carf = carf_in_words(inputs.carf_percent, inputs.days)
    return Figure(
        "curve",
        "CARF against MTTL",
        f"A CARF of {carf} goes with an MTTL of {number(result.mttl)} days.",
        Axis("Mean time to loss", "days", log=True),
        carf_axis(inputs.days),
        [
            Line(f"CARF under the {law_in_words(inputs.law)} law", result.curve_mttls, result.curve_carfs),
            Points("The stated CARF", [result.mttl], [inputs.carf_percent], colour=1),
        ],
    )


def _warnings(inputs: ImpliedMttlInputs, result: ImpliedMttlResult) -> Iterator[str]:
    if inputs.carf_percent < _MIN_PLAIN_PERCENT:
        yield (
            f"Check that {given(inputs.carf_percent)} is a percentage for the whole period. If it is a proportion, "
            f"enter {given(100 * inputs.carf_percent)}. If it is an Army WARF, which is a percentage a day, the "
            f"MTTL is {number(result.mttl_if_a_warf)} days."
        )
    if unsolved := [law_in_words(row.law) for row in result.under_each_law if row.mttl is None]:
        yield f"The table has no MTTL under the {listed(unsolved, 'or')} law: it is too short or too long to find."


def _as_scenario(inputs: ImpliedMttlInputs, mttl: float) -> FollowUp:
    phase: dict[str, object] = {"from_day": 0, "law": inputs.law, "mttl": float(significant(mttl))}
    if inputs.law != "exponential":
        phase["shape"] = inputs.shape
    label = "Start a scenario from this MTTL"
    name = f"MTTL of {number(mttl)} days"
    if inputs.quantity is None:
        return FollowUp(label, "carf", name, {"days": inputs.days, "groups": [{"share": 1, "phases": [phase]}]})
    shared = inputs.model_dump(include={"days", "quantity", "replacement_clock"})
    return FollowUp(label, "carf-on-line", name, {**shared, "phases": [phase]})
