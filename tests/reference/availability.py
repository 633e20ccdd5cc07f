"""The tables of Silveira (1990)."""

from engine.availability.readiness.presets import PRESETS
from tests.helpers import table
from tests.reference.sheets import Cell, Misprint, sheet

PRINTED = {  # Silveira's tables 3.4 to 3.8 and 3.11: FCFS-A, LAIN-A, FCFS-S and LAIN-S on days 20, 50 and 100.
    "A": ((32.76, 24.95, 22.91), (40.31, 34.71, 29.23), (32.32, 25.19, 22.50), (40.22, 34.36, 29.09)),
    "B": ((33.52, 25.14, 22.92), (41.51, 35.53, 29.73), (32.95, 24.99, 23.18), (41.48, 35.14, 29.55)),
    "C": ((37.17, 25.93, 22.98), (46.61, 38.80, 31.74), (36.84, 26.03, 23.01), (46.21, 38.47, 31.68)),
    "D": ((37.43, 25.98, 22.98), (42.59, 36.22, 29.99), (36.74, 26.12, 23.23), (42.72, 35.62, 29.84)),
    "E": ((34.75, 25.38, 22.96), (43.33, 36.71, 30.44), (34.14, 25.29, 22.99), (43.33, 36.32, 30.22)),
    "F": ((41.93, 38.11, 37.13), (44.97, 42.21, 39.53), (41.24, 37.97, 37.10), (45.17, 42.25, 39.42)),
}


def by_day(case, policy, method):
    inputs = next(preset.inputs for preset in PRESETS if preset.name.startswith(f"Case {case}"))
    chosen = {**inputs, "policy": policy, "method": method, "report_every": 10, "replications": 2000}
    return {row["day"]: row for row in table(method, "availability", chosen)}


def means(case, method, printed, within):
    for policy, figures in zip(("fcfs", "lain"), printed, strict=True):
        ours = by_day(case, policy, method)
        for day, figure in zip((20, 50, 100), figures, strict=True):
            yield Cell(case, f"{policy.upper()}, day {day}", f"{figure:.2f}", ours[day]["mean"], within)


@sheet("Silveira, tables 3.4 to 3.8 and 3.11: the diffusion", "Case")
def diffusion():
    """The mean number of aircraft up, of 50. Cases A to C agree within 0.06, and the others within 0.3. The thesis
    states a priority exponent of 30, but its figures come from 40, which is the program's default."""
    for case, printed in PRINTED.items():
        yield from means(case, "diffusion", printed[:2], 0.06 if case < "D" else 0.3)


@sheet("Silveira, the same tables: the simulation", "Case")
def simulation():
    """The thesis ran 1,000 replications and we ran 2,000, so the last digits are chance. All agree within 0.85. The
    larger gaps are early in the period under LAIN with spares, where the thesis's means are the lower."""
    for case, printed in PRINTED.items():
        yield from means(case, "simulation", printed[2:], 0.85)
    misprint = Misprint("44.95", "That is the middle of its printed band, 40.92 to 48.97.")
    yield Cell("D", "FCFS, day 10", "46.95", by_day("D", "fcfs", "simulation")[10]["mean"], 0.85, misprint)


@sheet("Silveira, table 3.4: the spread in case A", "Standard deviation")
def spread():
    """These agree within 0.3, but for one that does not recompute by any reading of the thesis. Its Fortran listing
    takes a row's slope for a column's in the Jacobian, which gives the 3.89. The program uses the true Jacobian."""
    misprint = Misprint("2.10", "That is the thesis's own simulation.")
    for policy, day, analytic, simulated in (("fcfs", 100, "3.89", "3.67"), ("lain", 10, "2.55", "2.10")):
        row, ours = f"{policy.upper()}, day {day}", by_day("A", policy, "diffusion")[day]["sd"]
        yield Cell(row, "Diffusion", analytic, ours, 0.3, misprint if policy == "lain" else None)
        yield Cell(row, "Simulation", simulated, by_day("A", policy, "simulation")[day]["sd"], 0.3)
