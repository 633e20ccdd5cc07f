"""Table I of Taylor (1982)."""

from tests.engine.lanchester.battles import TABLE_I
from tests.helpers import table
from tests.reference.sheets import Cell, Misprint, sheet

PRINTED_X = """200.00 172.26 151.52 135.94 124.17 115.19 108.25 102.79 98.40 94.76 91.64 88.85 86.27 83.78 81.30 78.76
76.10 73.27 70.23 66.92 63.31 59.36 55.02 50.23 44.96 39.15 32.72 25.63 17.80 9.15 -0.41 -10.98 -22.66 -35.56 -49.82
-65.57"""
PRINTED_Y = """60.00 33.31 13.73 -0.56 -10.92 -18.33 -23.53 -27.07 -29.35 -30.65 -31.18 -31.11 -30.53 -29.53 -28.15
-26.43 -24.37 -21.99 -19.28 -16.22 -12.79 -8.98 -4.73 -0.02 5.19 10.97 17.36 24.43 32.35 40.89 50.44 61.00 72.67 85.57
99.82 115.58"""


@sheet("Taylor, table I", "Time")
def table_1():
    """The formal solution with a = b = 2, α = β = 1, r = 0 and s = 150, carried on past Y's defeat at 0.2954.
    Property tests also hold his theorems 1 to 4 to the trajectories. Theorem 2, and the clause “y > η” in theorems 3
    and 4, need x₀ > ξ or y₀ > η, which the paper omits."""
    misprints = {("2.8", "y"): Misprint("32.25", "That is the exact solution, which its neighbours follow.")}
    rows = table("formal", "lanchester", {**TABLE_I, "formal": True})
    for row, *figures in zip(rows, PRINTED_X.split(), PRINTED_Y.split(), strict=True):
        for side, printed in zip("xy", figures, strict=True):
            time = f"{row['time']:.1f}"
            yield Cell(time, side, printed, row[side], misprint=misprints.get((time, side)))
