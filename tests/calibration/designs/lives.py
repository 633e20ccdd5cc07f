from tests.calibration.claims import coverage, design, solved


@design("life-fit", "30 Weibull lives of shape 2, none censored", trials=20)
def complete_lives(random):
    result = solved("life-fit", {"observations": [{"time": time} for time in 100 * random.weibull(2, 30)]})
    yield coverage("MTTL", "mttl_low", result.mttl_low <= 88.62 <= result.mttl_high, level=0.95)
