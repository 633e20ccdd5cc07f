import datetime

import numpy as np

from tests.cancel.waits import near_limits

ROWS = 1_000_000


def drawn(below):
    return np.random.default_rng(below).integers(0, below, ROWS).tolist()


def dates(numbers):
    return (np.datetime64(datetime.date(1700, 1, 1)) + np.array(numbers)).tolist()


@near_limits("poisson-test")
def a_log_of_many_days_and_names():
    columns = zip(drawn(10**6), dates(drawn(100_000)), drawn(300), drawn(900_000), strict=True)
    events = [
        {"serial": f"V{serial}", "date": date, "unit": f"U{unit}", "module": f"M{module}"}
        for serial, date, unit, module in columns
    ]
    return {"events": events, "interval": 1}


@near_limits("poisson-test")
def a_log_by_usage():
    numbers = drawn(20_000)
    events = [
        {"serial": f"V{serial}", "date": date, "usage": 10 * number, "unit": f"U{serial % 200}"}
        for serial, number, date in zip(drawn(5000), numbers, dates(numbers), strict=True)
    ]
    return {"basis": "usage", "events": events, "total_usage": 100_000, "interval": 1}


@near_limits("poisson-test")
def counts_of_unequal_periods_and_fleets():
    columns = zip(dates(np.cumsum(drawn(3)) + np.arange(ROWS)), drawn(10**6), drawn(10**5), strict=True)
    counts = [{"date": date, "count": count, "fleet_size": 1 + size} for date, count, size in columns]
    return {"basis": "counts", "counts": counts[::-1]}


@near_limits("poisson-test")
def gaps_of_many_serials():
    gaps = [{"serial": f"V{serial}", "gap": gap} for serial, gap in zip(drawn(20_000), drawn(10**6), strict=True)]
    return {"basis": "gaps", "gaps": gaps, "interval": 251_000}


@near_limits("poisson-test")
def gaps_in_a_set_time():
    gaps = [{"serial": f"V{serial}", "gap": gap} for serial, gap in zip(drawn(20_000), drawn(10**6), strict=True)]
    return {"basis": "gaps", "gaps": gaps, "record_length": 10**8, "platforms": 10**7, "interval": 5e8}
