"""Units are parsed into a multiplier and a unit, and one that is not understood is asked about."""

import pytest

from tests.engine.tables.helpers import asked, cells, settled


def modules(header, cell=1200):
    return f'Part,"{header}",Repair days / Pump,{cell},2'


@pytest.mark.parametrize(
    ("header", "days"),
    [
        *[(f"MTTL{unit}", 50) for unit in (" (hours)", " [h]", ", hrs", " in hours", "_hours", " h", "Hours", "/h")],
        *[(f"MTTL ({unit})", 50_000) for unit in ("thousand hours", "1000 h", "1,000 hours", "khrs", "kilohours")],
        *[(f"MTTL ({unit})", 50_000) for unit in ("hours x 1000", "hours, thousands", "'000 hrs", "×10³ h", "1e3 h")],
        ("MTTL (hours) (000s)", 50_000),
        ("MTTL hours (thousands)", 50_000),
        ("MTTL, thousand hours", 50_000),
        ("MTTL (100 hours)", 5000),
        ("MTTL (weeks)", 8400),
        ("MTTL (hours, estimated)", 50),
        ("MTTL (hours) (FY24)", 50),
        ("MTTL (est.) in hours", 50),
        *[(f"MTTL ({remark})", 1200) for remark in ("days", "est.", "2024", "2", "days of combat", "mean days")],
        *[(f"MTTL ({remark})", 1200) for remark in ("sustained", "G4 estimate", "rev. 3")],
        ("Mean time to loss (MTTL)", 1200),
    ],
)
def test_a_time(header, days):
    text = f"Item\tQuantity\t{header}\nTank\t1\t1200"
    assert cells("mttl", "equipment-list", text) == [pytest.approx(days)]


@pytest.mark.parametrize(
    ("header", "a_day"),
    [
        *[(f"Failure rate ({unit})", 0.048) for unit in ("per 1000 hours", "/1000h", "failures per 1,000 hrs", "/kh")],
        *[(f"Failure rate ({unit})", 48e-6) for unit in ("per million hours", "FPMH", "per 10^6 h", "per 10⁶ hours")],
        *[(f"Failure rate ({unit})", 48e-6) for unit in ("per 1E6 hrs", "10^-6/h", "per 1,000,000 hours", "/M hrs")],
        *[(f"Failure rate ({unit})", 48) for unit in ("per hour", "1/h", "h^-1", "h⁻¹", "hourly")],
        ("Failure rate (FIT)", 48e-9),
        ("Failure rate (% per 1000 h)", 48e-5),
        ("Failure rate (per 30 days)", 2 / 30),
        ("Failure rate (per year)", 2 / 365.25),
        ("Failure rate (per aircraft per day)", 2),
        ("Failures per 1000 hours", 0.048),
        ("Failures/1000 hrs", 0.048),
        ("FailuresPer1000Hrs", 0.048),
        ("failure_rate_per_hour", 48),
        ("FPMH", 48e-6),
    ],
)
def test_a_rate(header, a_day):
    assert cells("failure_rate", "availability", modules(header, 2)) == [pytest.approx(a_day)]


@pytest.mark.parametrize(
    ("header", "field"),
    [
        *[(f"MTBF ({unit})", "mtbf") for unit in ("km", "sorties", "fortnights", "working days", "lakh hours", "m")],
        *[(f"MTBF ({unit})", "mtbf") for unit in ("man-hours", "per day", "30 days", "hours x 50")],
        *[(f"Failure rate ({unit})", "failure_rate") for unit in ("per 106 hours", "x10^6", "per 1000", "per sortie")],
        ("Failure rate (hours)", "failure_rate"),
    ],
)
def test_one_that_is_not_understood_is_asked_about(header, field):
    assert asked("availability", modules(header)) == f"unit:{field}"


def test_the_analyst_can_give_any_unit():
    assert cells("mtbf", "availability", modules("MTBF (fortnights)", 3), {"unit:mtbf": "14 days"}) == [42]
    assert cells("mtbf", "availability", modules("MTBF", 48), {"unit:mtbf": "hours"}) == [2]


@pytest.mark.parametrize(("unit", "carf"), [("%", 6), ("30 days", 6), ("% per month", 6), ("fraction", 600)])
def test_a_carf_may_name_its_own_period(unit, carf):
    assert cells("current_carf", "equipment-list", f"Item,Quantity,CARF ({unit}) / Tank,1,6") == [carf]


@pytest.mark.parametrize("unit", ["% per day", "90 days", "per 1000", "annual"])
def test_a_carf_for_another_period_is_asked_about(unit):
    assert asked("equipment-list", f"Item,Quantity,CARF ({unit}) / Tank,1,6") == "unit:current_carf"


@pytest.mark.parametrize(("unit", "quantity"), [("thousands", 3000), ("000s", 3000), ("each", 3), ("on hand", 3)])
def test_a_quantity(unit, quantity):
    assert cells("quantity", "equipment-list", f"Item,Quantity ({unit}),MTTL / Tank,3,6") == [quantity]


def test_days_in_weeks_and_a_factor_as_a_percentage():
    text = "From (weeks),Intensity (%) / 0,150 / 2,50%"
    assert cells("from_day intensity", "war-reserve", text, table="schedule") == [(0, 1.5), (14, 0.5)]


def test_units_row_by_row():
    assert cells("mttl", "equipment-list", "Item,Qty,MTTL / A,1,48 h / B,1,3 weeks / C,1,5") == [2, 21, 5]
    text = "Part,MTBF,Unit,MTTR,Unit / A,48,hours,2,days / B,10,days,12,hours"
    assert cells("mtbf repair_days", "availability", text) == [(2, 2), (10, 0.5)]
    assert cells("mttl", "equipment-list", "Item,Qty,UoM,MTTL / A,1,EA,48") == [48]
    assert cells("mttl", "equipment-list", "Item,Unit,Qty,MTTL / A,D,1,48 / B,HQ,1,5") == [48, 5]
    found = settled("life-fit", "Time,Unit / 120,hours / 2,days")
    assert ([row["time"] for row in found.rows], found.suggested) == ([120, 48], {"time_unit": "hours"})
    assert "cannot be converted" in asked("availability", "Part,MTBF,MTBF units,MTTR / A,48,blinks,2")
    assert asked("equipment-list", "Item,Qty,MTTL,Review / A,1,9,months / B,3,4,weeks") == "ignore:Review"
    assert "cannot be converted" in asked("life-fit", "Time,Unit / 120,hours / 2,km")


def test_durations():
    found = settled("life-fit", "Time / 120:30 / 7:45:36 / 90")
    assert ([row["time"] for row in found.rows], found.suggested) == ([120.5, 7.76, 90], {"time_unit": "hours"})
    assert cells("repair_days", "availability", "Part,MTBF,Repair time / Pump,100,36:00") == [1.5]


def test_a_unit_in_the_title_is_asked_about():
    text = "All times are in hours,, / Item,Quantity,MTTL / Tank,3,48"
    assert asked("equipment-list", text) == "unit:mttl"
    assert cells("mttl", "equipment-list", text, {"unit:mttl": "hours"}) == [2]
    assert cells("mttl", "equipment-list", text.replace("All times are in hours", "Losses in 30 days")) == [48]
    assert cells("mttl", "equipment-list", text.replace("in hours", "in days")) == [48]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("MTBF (FH)", 2500),
        ("MTBF, flying hours", 2500),
        ("MTBF (1000 op hrs)", 2.5),
        ("MFHBF", 2500),
        ("Failures per 1000 FH", 0.4),
    ],
)
def test_operating_hours_need_the_hours_a_day(header, cell):
    assert asked("availability", modules(header, cell)) == "hours_per_day"
    found = settled("availability", modules(header, cell), inputs={"hours_per_day": 6})
    assert found.rows == [{"name": "Pump", "mtbf_hours": 2500, "repair_days": 2}]
    assert settled("availability", modules(header, cell), {"hours_per_day": "6"}).suggested == {"hours_per_day": 6}


def test_plain_hours_are_24_to_the_day_unless_the_hours_a_day_are_given():
    text = "Part,MTBF (hours),MTTR (hours) / Pump,2400,12"
    assert cells("mtbf mtbf_hours repair_days", "availability", text) == [(100, None, 0.5)]
    assert cells("mtbf mtbf_hours repair_days", "availability", text, inputs={"hours_per_day": 6}) == [
        (None, 2400, 0.5)
    ]


def test_operating_hours_in_a_table_that_counts_days():
    text = "Part,Cost,MTBF (FH) / Pump,9,1200"
    assert asked("spares-kit", text) == "hours_per_day"
    assert cells("mean_life", "spares-kit", text, {"hours_per_day": "6"}) == [200]
    assert cells("life_limit", "life-limited-parts", "Part,Cost,Life limit (FH),Remaining (FH) / Disk,9,800,5") == [800]
