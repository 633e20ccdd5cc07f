"""What the noise, the two fits and the units of the effects are called."""

from engine.core.wording import counted
from engine.fielddata.readiness_trend.inputs import Intervention, NoiseOrders, TrendInputs
from engine.fielddata.readiness_trend.solve import TrendResult


def shift_unit(inputs: TrendInputs) -> str:
    """The unit of an effect. One on the log of readiness is told as a percentage of it."""
    return "%" if inputs.log_readiness else "points"


def shift_suffix(inputs: TrendInputs) -> str:
    """That unit as it follows a number."""
    return "%" if inputs.log_readiness else " points"


def without_drift(label: str, result: TrendResult) -> str:
    """The label of something from the model as it was entered, marked if a fit with a drift stands beside it."""
    return f"{label}, with no drift" if result.is_drift_added else label


def pace(change: Intervention) -> str:
    """How often a change adds its estimate, or nothing if it does so once."""
    if change.form == "ramp":
        return "each period"
    if change.form == "staircase":
        return f"every {counted(change.every or 1, 'period')}"
    return ""


def noise_name(noise: NoiseOrders) -> str:
    """The noise in Box and Jenkins's notation."""
    name = f"ARIMA({noise.ar},{noise.differences},{noise.ma})"
    if noise.seasonal_ar or noise.seasonal_differences or noise.seasonal_ma:
        name += (
            f"({noise.seasonal_ar},{noise.seasonal_differences},{noise.seasonal_ma}) with a season of {noise.season}"
        )
    return name
