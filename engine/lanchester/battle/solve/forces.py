"""The inputs, as the models take them."""

from engine.lanchester.battle.inputs import BattleInputs
from engine.lanchester.battle.inputs.schedule import RateScheduleRow
from engine.lanchester.battle.inputs.side import BattleSide
from engine.lanchester.models.forces import Battle, BattleForce
from engine.lanchester.models.rates import PiecewiseRate, RateRow, ramp_rows


def battle_of(inputs: BattleInputs) -> Battle:
    """The two forces and the duration, with every rate as a piecewise one."""
    return Battle((_force_of(inputs.x), _force_of(inputs.y)), inputs.duration)


def _force_of(side: BattleSide) -> BattleForce:
    return BattleForce(
        strength=side.strength,
        kill_rate=_rate_of(side.kill_rate),
        loss_rate=_rate_of(side.loss_rate),
        reinforcement=_rate_of(side.reinforcement),
        area_fire=side.fire == "area",
        break_level=side.breakpoint,
        break_share=side.breakpoint_share,
    )


def _rate_of(declared: float | list[RateScheduleRow]) -> PiecewiseRate:
    if not isinstance(declared, list):
        return PiecewiseRate.constant(declared)
    rows = []
    for index, row in enumerate(declared):
        match row.shape:
            case "step":
                rows.append(RateRow(row.at, level=row.value))
            case "ramp":
                following = declared[index + 1]
                rows += ramp_rows(row.at, following.at, row.value, following.value)
            case "power":
                rows.append(RateRow(row.at, growth=row.value, offset=row.offset, power=row.exponent))
    return PiecewiseRate.scheduled(rows)
