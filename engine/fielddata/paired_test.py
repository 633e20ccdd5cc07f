"""The `paired-test` analysis: did the same units do better afterwards?"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from scipy import special

from engine.core.analysis import Analysis, Preset
from engine.core.arrays import FloatArray
from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs, SeedField
from engine.core.progress import Progress
from engine.core.report import Method, Report, in_quarterly
from engine.core.table import AS_GIVEN, P_VALUE, Column, Table, Value
from engine.core.wording import counted, number, stated
from engine.fielddata import paired_exhibits as exhibits
from engine.fielddata.common import LARGEST, p_in_words, t_multiplier
from engine.fielddata.randomization import MAX_EXACT, POWER_TRIALS, SignChanges, change_signs

METHOD = Method(
    "If nothing changed, each unit's difference was as likely to have the other sign. The p-value is the share of "
    f"all sign changes whose sum is at least as extreme as the one seen. Up to {MAX_EXACT} changed pairs all are "
    "counted, and beyond that a random sample. The t test and its interval stand beside it. The randomization "
    f"test's power is simulated from {POWER_TRIALS:,} sets of normal differences.",
    [
        "Units are independent of one another.",
        "With no change, a difference is as likely to be up as down by the same amount.",
        "The t test, its interval and the power also take the differences to be normal.",
        "Whatever else changed between the two measurements is counted as part of the change.",
    ],
    [in_quarterly("S. J. Deutsch and B. W. Schmeiser", "The Power of Paired Sample Tests")],
)
_ROUNDING = 4 * np.finfo(float).eps
_ASKED = {"two-sided": "change", "greater": "rise", "less": "fall"}


class Pair(Inputs):
    name: Annotated[str, About("Unit", synonyms=("serial", "id", "item", "vehicle", "battalion"))] = ""
    before: Annotated[
        float, About("Before", at_least=-LARGEST, at_most=LARGEST, synonyms=("pre", "old", "baseline", "first"))
    ]
    after: Annotated[float, About("After", at_least=-LARGEST, at_most=LARGEST, synonyms=("post", "new", "second"))]


class PairedInputs(Inputs):
    alternative: Annotated[
        Literal["two-sided", "greater", "less"],
        About(
            "Looking for",
            help="Choose before you see the data. Looking one way only halves the p-value.",
            choices={"two-sided": "A change either way", "greater": "A rise", "less": "A fall"},
            explain=True,
        ),
    ] = "two-sided"
    pairs: Annotated[
        list[Pair], About("Pairs", help="One measure, taken twice on each unit.", rows=(2, 100_000), row_name="pair")
    ]
    significance: Annotated[
        float,
        About(
            "Significance level",
            help="The risk that you accept of finding a change where there is none.",
            at_least=0.001,
            at_most=0.25,
            percent=True,
            rare=True,
        ),
    ] = 0.05
    seed: SeedField = 1

    @property
    def sides(self) -> int:
        return 2 if self.alternative == "two-sided" else 1

    def p_value(self, at_least: float, at_most: float) -> float:
        """From the chances of a result at least as high, and at least as low, as the one seen."""
        either = min(2 * min(at_least, at_most), 1.0)
        return {"greater": at_least, "less": at_most, "two-sided": either}[self.alternative]


@dataclass(frozen=True, eq=False)
class _Tested:
    differences: FloatArray
    mean: float
    sd: float
    signs: SignChanges
    p_value: float
    t: float | None
    """None if all the differences are the same."""
    t_p_value: float | None
    reach: float | None
    """Of the mean's interval, to each side."""


def compute(inputs: PairedInputs, progress: Progress) -> Report:
    before, after = np.array([(pair.before, pair.after) for pair in inputs.pairs]).T
    tested = _test(inputs, before, after, progress)
    power = exhibits.Power.of(len(before), tested.sd, inputs.significance, inputs.sides, inputs.seed)
    names = [pair.name or f"Pair {place + 1}" for place, pair in enumerate(inputs.pairs)]
    low, high = (None, None) if tested.reach is None else (tested.mean - tested.reach, tested.mean + tested.reach)
    confidence = stated(1 - inputs.significance)
    columns = [
        Column("name", "Unit", names),
        Column("before", "Before", before, style=AS_GIVEN),
        Column("after", "After", after, style=AS_GIVEN),
        Column("change", "Change", tested.differences),
    ]
    return Report(
        kind="paired-test",
        headline=_headline(inputs, tested, power),
        values=[
            Value("mean_change", "Mean change", tested.mean, prominent=True),
            Value("p_value", "p-value, randomization", tested.p_value, style=P_VALUE, prominent=True),
            Value("t_p_value", "p-value, t test", tested.t_p_value, style=P_VALUE, prominent=True),
            Value("pairs", "Pairs", len(before), prominent=True),
            Value("significant", f"Significant at {stated(inputs.significance)}", _is_found(inputs, tested.p_value)),
            Value("change_low", f"Mean change, low end of the {confidence} interval", low),
            Value("change_high", f"Mean change, high end of the {confidence} interval", high),
            Value("sd_change", "Standard deviation of the changes", tested.sd),
            Value("t", "t statistic", tested.t),
            Value("exact", "Every sign change was counted", tested.signs.draws is None),
            Value("detectable_change", "Change that would be found 4 times in 5", power.detectable),
        ],
        tables=[power.table(), Table("changes", "Each pair", columns)],
        figures=[
            exhibits.pairs_figure(before, after, names),
            exhibits.signs_figure(tested.signs.sums / len(before), tested.mean, tested.p_value),
            power.figure(),
        ],
        warnings=list(_warnings(inputs, tested)),
        method=METHOD,
    )


def _test(inputs: PairedInputs, before: FloatArray, after: FloatArray, progress: Progress) -> _Tested:
    differences, size = after - before, len(before)
    if not differences.any():
        raise FieldError(("pairs",), "must have at least one pair that changed: before equals after in all of them")
    noise = _ROUNDING * (abs(before) + abs(after)) * (differences != 0)
    signs = change_signs(differences, float(noise.sum()), inputs.seed, progress)
    p_value = inputs.p_value(signs.at_least, signs.at_most)
    mean, sd = float(differences.mean()), float(differences.std(ddof=1))
    if sd <= noise.max():
        return _Tested(differences, mean, 0.0, signs, p_value, None, None, None)
    error = sd / math.sqrt(size)
    t_p_value = inputs.p_value(*map(float, special.stdtr(size - 1, [-mean / error, mean / error])))
    reach = error * t_multiplier(1 - inputs.significance, size - 1)
    return _Tested(differences, mean, sd, signs, p_value, mean / error, t_p_value, reach)


def _is_found(inputs: PairedInputs, p_value: float) -> bool:
    return p_value <= inputs.significance


def _headline(inputs: PairedInputs, tested: _Tested, power: exhibits.Power) -> str:
    units, p = counted(len(inputs.pairs), "unit"), p_in_words(tested.p_value)
    moved = f"{'rose' if tested.mean >= 0 else 'fell'} by {number(abs(tested.mean))} on average"
    if _is_found(inputs, tested.p_value):
        return f"The {units} {moved}, which is more than chance explains ({p})."
    missed = f" A true change under {number(power.detectable, 2)} could well be missed." if power.detectable else ""
    return f"No {_ASKED[inputs.alternative]} is shown: the {units} {moved} ({p}).{missed}"


def _warnings(inputs: PairedInputs, tested: _Tested) -> Iterator[str]:
    changed = int(np.count_nonzero(tested.differences))
    needed = math.ceil(math.log2(inputs.sides / inputs.significance))
    if changed < needed:
        yield (
            f"With {counted(changed, 'changed pair')}, no result can be significant at {stated(inputs.significance)}. "
            f"At least {needed} are needed."
        )
    elif tested.t_p_value is not None and _is_found(inputs, tested.t_p_value) != _is_found(inputs, tested.p_value):
        yield (
            f"The t test comes to the other verdict ({p_in_words(tested.t_p_value)}). Trust the randomization test, "
            "which does not need normal differences, and report the evidence as borderline."
        )
    if tested.t is None:
        yield "Every unit changed by the same amount, so there is no t test. Check that this is what was measured."
    if draws := tested.signs.draws:
        error = inputs.sides * math.sqrt(inputs.significance / inputs.sides / draws)
        if abs(tested.p_value - inputs.significance) < 3 * error:
            yield f"The p-value comes from {draws:,} sampled sign changes. Another seed could change the verdict."


_READINESS = (
    *((71.5, 76.0), (68.2, 70.9), (80.1, 79.4), (74.6, 80.3), (66.9, 72.5), (77.3, 78.1)),
    *((72.0, 70.2), (69.4, 75.8), (83.0, 84.6), (75.2, 79.0), (70.8, 70.1), (78.5, 82.2)),
)
_REPAIR_DAYS = ((12.5, 10.0), (9.0, 9.5), (15.0, 11.5), (11.0, 11.5), (8.5, 7.0), (14.0, 14.5), (10.5, 9.0))


def _pairs(noun: str, figures: tuple[tuple[float, float], ...]) -> list[dict[str, object]]:
    return [{"name": f"{noun} {n}", "before": old, "after": new} for n, (old, new) in enumerate(figures, start=1)]


PRESETS = (
    Preset(
        "Readiness of 12 companies",
        {"alternative": "two-sided", "pairs": _pairs("Company", _READINESS)},
        "Percent ready before and after a new parts policy. All figures are invented.",
    ),
    Preset(
        "Repair days in 7 shops",
        {"alternative": "less", "pairs": _pairs("Shop", _REPAIR_DAYS)},
        "Too few shops to settle it. All figures are invented.",
    ),
)
ANALYSIS = Analysis.in_one_step(PairedInputs, compute, PRESETS, main_table="pairs")
