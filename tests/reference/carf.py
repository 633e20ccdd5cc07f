"""The tables of Song (1985) and Lindsay (1985)."""

from engine.catalog import analysis_for
from tests.helpers import force, phase, values
from tests.reference.sheets import Cell, Misprint, sheet

LAWS = ("exponential", "weibull", "gamma")

# On each line the MTTLs, then the CARF under each of LAWS.
APPENDIX_A = """\
10 95.0 99.9 98.3
20 77.7 82.9 80.1
30 63.2 54.4 59.4
40 52.8 35.7 44.2
50 45.1 24.6 33.7
60 39.3 17.8 26.4
70 34.9 13.4 21.2
80 31.3 10.5 17.3
90 28.3 8.4 14.4
100 25.9 6.8 12.2
110 23.9 5.7 10.4
120 22.1 4.8 9.0
130 20.6 4.1 7.9
140 19.3 3.5 6.9
150 18.1 3.1 6.2
160 17.1 2.7 5.5
170 16.2 2.4 4.9
180 15.4 2.2 4.5
190 14.6 1.9 4.1
200 13.9 1.8 3.7"""
APPENDIX_B = """\
10 95.0 100.0 99.4
20 77.7 91.0 82.6
30 63.2 50.9 57.7
40 52.8 25.9 39.1
50 45.1 14.3 26.9
60 39.3 8.5 19.1
70 34.9 5.5 14.0
80 31.3 3.7 10.5
90 28.3 2.6 8.0
100 25.9 1.9 6.3
110 23.9 1.4 5.0
120 22.1 1.1 4.1
130 20.6 0.9 3.3
140 19.3 0.7 2.8
150 18.1 0.6 2.3
160 17.1 0.5 2.0
170 16.2 0.4 1.7
180 15.4 0.3 1.4
190 14.6 0.3 1.2
200 13.9 0.2 1.1"""
APPENDIX_C_SHAPE_2 = """\
16,8,24 87.16 89.94 88.91
32,16,48 68.44 64.74 66.26
64,32,96 45.96 30.31 36.69
128,64,192 27.23 9.34 14.87
256,128,384 14.91 2.47 4.84"""
APPENDIX_C_SHAPE_3 = """\
16,8,24 87.16 92.35 83.51
32,16,48 68.44 63.21 21.56
64,32,96 45.96 24.25 0.00
128,64,192 27.23 3.80 0.00
256,128,384 14.91 0.49 0.00"""
APPENDIX_D_SHAPE_2 = """\
5,10 98.89 100.00 99.85
10,20 89.46 95.46 92.89
20,40 67.53 53.84 62.36
40,80 43.02 17.57 27.69
80,160 24.52 4.72 9.28
160,320 13.12 1.20 2.68"""
APPENDIX_D_SHAPE_3 = """\
5,10 98.89 100.00 99.81
10,20 89.46 98.90 82.57
20,40 67.53 43.07 58.53
40,80 43.02 6.80 18.24
80,160 24.52 0.88 3.59
160,320 13.12 0.11 0.56"""

GAMMA_3 = {
    mttls: Misprint(correct, "The corrections follow from Song's own equations 4.5 and 4.6.")
    for mttls, correct in {
        "16,8,24": "90.02",
        "32,16,48": "65.31",
        "64,32,96": "32.11",
        "128,64,192": "9.46",
        "256,128,384": "1.89",
        "5,10": "99.98",
        "10,20": "95.06",
    }.items()
}


def one_mttl(law, shape, mttl):
    return force((1, [phase(law, mttl, shape)]))


def three_groups(law, shape, *mttls):
    return force(*((share, [phase(law, mttl, shape)]) for share, mttl in zip((0.2, 0.5, 0.3), mttls, strict=True)))


def change_on_day_15(law, shape, first, second):
    return force((1, [phase(law, first, shape), phase(law, second, shape, from_day=15)]))


def appendix(scenario, *tables):
    """The tables are for shapes 2 and 3."""
    for shape, lines in enumerate(tables, start=2):
        for mttls, *figures in map(str.split, lines.splitlines()):
            for law, printed in zip(LAWS, figures, strict=True):
                ours = values("carf", scenario(law, shape, *map(int, mttls.split(","))))["carf_percent"]
                misprint = GAMMA_3.get(mttls) if (law, shape) == ("gamma", 3) else None
                if (law, shape) != ("exponential", 3):
                    column = law.title() + f", shape {shape}" * (law != "exponential")
                    yield Cell(mttls.replace(",", ", "), column, printed, ours, misprint=misprint)


@sheet("Lindsay, table 1", "MTTL, days")
def lindsays_table_1():
    """The CARF, in percent for 30 days, at a constant risk."""
    for mttl, printed in {20: 78, 30: 63, 40: 53, 50: 45, 100: 26, 200: 14, 350: 8, 500: 6}.items():
        yield Cell(
            f"{mttl}", "CARF", f"{printed}", values("carf", one_mttl("exponential", None, mttl))["carf_percent"], 0.5
        )


@sheet("Song, appendices A and B", "MTTL, days")
def appendices_a_and_b():
    """The CARF, in percent for 30 days, of items that share one MTTL."""
    return appendix(one_mttl, APPENDIX_A, APPENDIX_B)


@sheet("Song, appendix C", "MTTLs, days")
def appendix_c():
    """The same, where 20%, 50% and 30% of the items have different MTTLs."""
    return appendix(three_groups, APPENDIX_C_SHAPE_2, APPENDIX_C_SHAPE_3)


@sheet("Song, appendix D", "MTTLs, days")
def appendix_d():
    """The same, where the MTTL changes on day 15."""
    return appendix(change_on_day_15, APPENDIX_D_SHAPE_2, APPENDIX_D_SHAPE_3)


@sheet("Song, table 1", "Items")
def songs_table_1():
    """The CARF with one item on line at a time, at a constant risk."""
    rows = {3: "97.27 77.60 59.40 47.01 38.56", 5: "89.64 57.31 39.55 29.89 23.96", 10: "60.00 30.00 20.00 15.00 12.00"}
    misprints = {(10, 5): Misprint("59.23", "The printed figure is the approximation for unlimited spares.")}
    for quantity, figures in rows.items():
        for mttl, printed in zip((5, 10, 15, 20, 25), figures.split(), strict=True):
            ours = values("carf-on-line", {"quantity": quantity, "phases": [phase(mttl=mttl)]})["carf_percent"]
            yield Cell(f"{quantity}", f"MTTL {mttl}", printed, ours, misprint=misprints.get((quantity, mttl)))


@sheet("Song, table 2", "Items")
def songs_table_2():
    """The same at a risk that varies, where m is the losses to expect with unlimited spares."""
    rows = {10: "49.78 87.49 98.63 99.92", 15: "33.33 65.98 89.76 98.33", 20: "25.00 49.99 73.94 91.12"}
    for quantity, figures in rows.items():
        for mean, printed in zip((5, 10, 15, 20), figures.split(), strict=True):
            ours = values("carf-on-line", {"quantity": quantity, "phases": [phase("rate", slope=mean / 450)]})
            yield Cell(f"{quantity}", f"m = {mean}", printed, ours["carf_percent"])


@sheet("Song, worked examples", "Example in the program")
def examples():
    """The CARF of each of the program's examples that comes from the thesis."""
    swapped = {"Rising risk": Misprint("71.5", "Section V.D swaps the exact CARF with its approximation.")}
    for kind, name, printed in [
        ("carf", "One MTTL", "25.9"),
        ("carf", "Front and rear", "29.25"),
        ("carf", "Amphibious phase", "43.02"),
        ("carf", "Linear loss rate", "95.0"),
        ("carf", "Quadratic loss rate", "86.5"),
        ("carf", "Rise-and-fall loss rate", "20.1"),
        ("carf-on-line", "Constant risk", "57.31"),
        ("carf-on-line", "Rising risk", "72.0"),
        ("carf-on-line", "Risk that peaks", "91.12"),
    ]:
        inputs = next(each.inputs for each in analysis_for(kind).presets if each.name == name)
        yield Cell(name, "CARF", printed, values(kind, inputs)["carf_percent"], misprint=swapped.get(name))
