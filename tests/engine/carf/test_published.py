"""The tables of Song (1985) and Lindsay (1985), as printed, against ours."""

import pytest

from engine.catalog import analysis_for
from tests.helpers import force, phase, values

LAWS = ("exponential", "weibull", "gamma")

# MTTLs, then the CARF under each of LAWS.
APPENDIX_A = [
    (10, 95.0, 99.9, 98.3),
    (20, 77.7, 82.9, 80.1),
    (30, 63.2, 54.4, 59.4),
    (40, 52.8, 35.7, 44.2),
    (50, 45.1, 24.6, 33.7),
    (60, 39.3, 17.8, 26.4),
    (70, 34.9, 13.4, 21.2),
    (80, 31.3, 10.5, 17.3),
    (90, 28.3, 8.4, 14.4),
    (100, 25.9, 6.8, 12.2),
    (110, 23.9, 5.7, 10.4),
    (120, 22.1, 4.8, 9.0),
    (130, 20.6, 4.1, 7.9),
    (140, 19.3, 3.5, 6.9),
    (150, 18.1, 3.1, 6.2),
    (160, 17.1, 2.7, 5.5),
    (170, 16.2, 2.4, 4.9),
    (180, 15.4, 2.2, 4.5),
    (190, 14.6, 1.9, 4.1),
    (200, 13.9, 1.8, 3.7),
]
APPENDIX_B = [
    (10, 95.0, 100.0, 99.4),
    (20, 77.7, 91.0, 82.6),
    (30, 63.2, 50.9, 57.7),
    (40, 52.8, 25.9, 39.1),
    (50, 45.1, 14.3, 26.9),
    (60, 39.3, 8.5, 19.1),
    (70, 34.9, 5.5, 14.0),
    (80, 31.3, 3.7, 10.5),
    (90, 28.3, 2.6, 8.0),
    (100, 25.9, 1.9, 6.3),
    (110, 23.9, 1.4, 5.0),
    (120, 22.1, 1.1, 4.1),
    (130, 20.6, 0.9, 3.3),
    (140, 19.3, 0.7, 2.8),
    (150, 18.1, 0.6, 2.3),
    (160, 17.1, 0.5, 2.0),
    (170, 16.2, 0.4, 1.7),
    (180, 15.4, 0.3, 1.4),
    (190, 14.6, 0.3, 1.2),
    (200, 13.9, 0.2, 1.1),
]
APPENDIX_C_SHAPE_2 = [
    (16, 8, 24, 87.16, 89.94, 88.91),
    (32, 16, 48, 68.44, 64.74, 66.26),
    (64, 32, 96, 45.96, 30.31, 36.69),
    (128, 64, 192, 27.23, 9.34, 14.87),
    (256, 128, 384, 14.91, 2.47, 4.84),
]
APPENDIX_C_SHAPE_3 = [
    (16, 8, 24, 87.16, 92.35, 83.51),
    (32, 16, 48, 68.44, 63.21, 21.56),
    (64, 32, 96, 45.96, 24.25, 0.00),
    (128, 64, 192, 27.23, 3.80, 0.00),
    (256, 128, 384, 14.91, 0.49, 0.00),
]
APPENDIX_D_SHAPE_2 = [
    (5, 10, 98.89, 100.00, 99.85),
    (10, 20, 89.46, 95.46, 92.89),
    (20, 40, 67.53, 53.84, 62.36),
    (40, 80, 43.02, 17.57, 27.69),
    (80, 160, 24.52, 4.72, 9.28),
    (160, 320, 13.12, 1.20, 2.68),
]
APPENDIX_D_SHAPE_3 = [
    (5, 10, 98.89, 100.00, 99.81),
    (10, 20, 89.46, 98.90, 82.57),
    (20, 40, 67.53, 43.07, 58.53),
    (40, 80, 43.02, 6.80, 18.24),
    (80, 160, 24.52, 0.88, 3.59),
    (160, 320, 13.12, 0.11, 0.56),
]

# The gamma column for shape 3 is misprinted in these rows. These follow from Song's equations 4.5 and 4.6.
GAMMA_3_CORRECTED = {
    (16, 8, 24): 90.02,
    (32, 16, 48): 65.31,
    (64, 32, 96): 32.11,
    (128, 64, 192): 9.46,
    (256, 128, 384): 1.89,
    (5, 10): 99.98,
    (10, 20): 95.06,
}

# For each quantity, the "correct" CARF at MTTLs of 5 to 25 days. 59.23 is misprinted as 60.00.
SONG_TABLE_1 = {
    3: (97.27, 77.60, 59.40, 47.01, 38.56),
    5: (89.64, 57.31, 39.55, 29.89, 23.96),
    10: (59.23, 30.00, 20.00, 15.00, 12.00),
}
# For each quantity, the "correct" CARF at m(D) of 5 to 20.
SONG_TABLE_2 = {10: (49.78, 87.49, 98.63, 99.92), 15: (33.33, 65.98, 89.76, 98.33), 20: (25.00, 49.99, 73.94, 91.12)}
LINDSAY_TABLE_1 = {20: 78, 30: 63, 40: 53, 50: 45, 100: 26, 200: 14, 350: 8, 500: 6}


def one_mttl(law, shape, mttl):
    return force((1, [phase(law, mttl, shape)]))


def three_groups(law, shape, *mttls):
    return force(*((share, [phase(law, mttl, shape)]) for share, mttl in zip((0.2, 0.5, 0.3), mttls, strict=True)))


def change_on_day_15(law, shape, first, second):
    return force((1, [phase(law, first, shape), phase(law, second, shape, from_day=15)]))


@pytest.mark.parametrize(
    ("scenario", "shape", "rows", "last_digit"),
    [
        (one_mttl, 2, APPENDIX_A, 0.1),
        (one_mttl, 3, APPENDIX_B, 0.1),
        (three_groups, 2, APPENDIX_C_SHAPE_2, 0.01),
        (three_groups, 3, APPENDIX_C_SHAPE_3, 0.01),
        (change_on_day_15, 2, APPENDIX_D_SHAPE_2, 0.01),
        (change_on_day_15, 3, APPENDIX_D_SHAPE_3, 0.01),
    ],
)
def test_songs_appendices(scenario, shape, rows, last_digit):
    for row in rows:
        mttls, printed = row[:-3], list(row[-3:])
        if shape == 3:
            printed[2] = GAMMA_3_CORRECTED.get(mttls, printed[2])
        ours = [values("carf", scenario(law, shape, *mttls))["carf_percent"] for law in LAWS]
        assert ours == pytest.approx(printed, abs=last_digit), mttls


@pytest.mark.parametrize("quantity", SONG_TABLE_1)
def test_songs_table_1(quantity):
    for mttl, printed in zip((5, 10, 15, 20, 25), SONG_TABLE_1[quantity], strict=True):
        ours = values("carf-on-line", {"quantity": quantity, "phases": [phase(mttl=mttl)]})
        assert ours["carf_percent"] == pytest.approx(printed, abs=0.01)
        assert ours["unlimited_spares_percent"] == pytest.approx(3000 / mttl / quantity)


@pytest.mark.parametrize("quantity", SONG_TABLE_2)
def test_songs_table_2(quantity):
    for mean, printed in zip((5, 10, 15, 20), SONG_TABLE_2[quantity], strict=True):
        ours = values("carf-on-line", {"quantity": quantity, "phases": [phase("rate", slope=mean / 450)]})
        assert ours["carf_percent"] == pytest.approx(printed, abs=0.01)
        assert ours["unlimited_spares_percent"] == pytest.approx(100 * mean / quantity)


@pytest.mark.parametrize(("mttl", "printed"), LINDSAY_TABLE_1.items())
def test_lindsays_table_1(mttl, printed):
    assert round(values("carf", one_mttl("exponential", None, mttl))["carf_percent"]) == printed


@pytest.mark.parametrize(
    ("kind", "preset", "printed"),
    [
        ("carf", "One MTTL", 25.9),
        ("carf", "Front and rear", 29.25),
        ("carf", "Amphibious phase", 43.02),
        ("carf", "Linear loss rate", 95.0),
        ("carf", "Quadratic loss rate", 86.5),
        ("carf", "Rise-and-fall loss rate", 20.1),
        ("carf-on-line", "Constant risk", 57.31),
        ("carf-on-line", "Rising risk", 71.5),  # Song swaps this with the approximation, 72.0.
        ("carf-on-line", "Risk that peaks", 91.12),
    ],
)
def test_presets_give_their_papers_figures(kind, preset, printed):
    inputs = next(each.inputs for each in analysis_for(kind).presets if each.name == preset)
    assert values(kind, inputs)["carf_percent"] == pytest.approx(printed, abs=0.05)
