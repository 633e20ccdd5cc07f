"""The part of the manual's validation page that gives the calibration suite's rates."""

from engine.catalog import kinds
from tests.calibration.claims import APPROXIMATION_ALLOWED, STANDARD_ERRORS_ALLOWED, all_designs

OPENING = f"""## Calibration

Is a 95% interval right 95 times in 100, and does a test at the 5% level raise a false alarm only 5 times in 100? Each
row below invents many records from a known truth, runs the analysis on each, and counts. **Stated** is the rate that
the program promises, and **seen** is the rate that was counted. “At least” or “at most” marks a promise that may err on
the safe side, as one about small whole counts must, or a real effect that a test has to find.

The tests fail if a rate is off by more than {STANDARD_ERRORS_ALLOWED} standard errors of its trials and a further
{100 * APPROXIMATION_ALLOWED:.0f} points. With 400 trials, a stated 95% may be seen as 90%."""
_SIDES = {1: "at least ", 0: "", -1: "at most "}


def calibration_parts():
    parts = [OPENING]
    for kind in kinds():
        if rows := [row for design in all_designs() if design.kind == kind for row in _rows(design)]:
            lines = [["records", "claim", "stated", "seen", "trials"], ["---"] * 5, *rows]
            parts += [f"### Calibration of `{kind}`", "\n".join(f"| {' | '.join(line)} |" for line in lines)]
    return parts


def _rows(design):
    for number, rate in enumerate(design.rates):
        stated = f"{_SIDES[rate.claim.safe_side]}{100 * rate.claim.stated:.3g}%"
        yield ["" if number else design.title, rate.claim.label, stated, f"{rate.seen:.0%}", f"{rate.trials:,}"]
