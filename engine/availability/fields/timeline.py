"""The rows that say what happens to a fleet and when: surges, combat and arrivals."""

from typing import Annotated

from engine.core.inputs import About, Inputs

MAX_PLATFORMS = 10_000
MAX_IN_RESERVE = 1_000_000
MAX_PHASE_LOSS_RATE = 1e6


class SurgePhase(Inputs):
    """A surge or a lull, which lasts until the next."""

    from_day: Annotated[
        float,
        About(
            "From day",
            help="The day on which the phase begins. It lasts until the next one.",
            at_least=0,
            at_most=1e5,
            synonyms=("day", "start"),
            day_zero="asked",
        ),
    ]
    factor: Annotated[
        float,
        About(
            "Failure rates times",
            help="2 doubles every failure rate until the next phase, and 0 is a stand-down.",
            at_least=0,
            at_most=1000,
            synonyms=("multiplier", "tempo"),
            is_multiplier=True,
        ),
    ]


class CombatPhase(Inputs):
    """A spell of combat, which lasts until the next."""

    from_day: Annotated[
        float,
        About(
            "From day",
            help="The day on which this loss rate begins. It lasts until the next row's.",
            at_least=0,
            at_most=1e6,
            synonyms=("day", "start"),
            day_zero="asked",
        ),
    ]
    loss_rate: Annotated[
        float,
        About(
            "Loss rate",
            "per day",
            "0.01 loses 1% of the platforms that are up each day, until the next phase.",
            at_least=0,
            at_most=MAX_PHASE_LOSS_RATE,
            synonyms=("rate", "combat loss rate"),
        ),
    ]


class PlatformArrival(Inputs):
    """Platforms that join the fleet."""

    day: Annotated[
        float,
        About(
            "Day",
            help="The day on which they arrive.",
            at_least=0,
            at_most=1e6,
            synonyms=("arrival day",),
            day_zero="asked",
        ),
    ]
    platforms: Annotated[
        int,
        About(
            "Platforms",
            help="They arrive up, with all their modules and no spares, and count from that day on.",
            at_least=0,
            at_most=MAX_IN_RESERVE,
            synonyms=("quantity", "qty", "number", "arrivals", "reinforcements", "replacements"),
            adds_up=True,
        ),
    ]
    in_reserve: Annotated[
        bool,
        About(
            "In reserve",
            help="They are replacements, which join only as platforms are lost in combat. Otherwise all join at once.",
            synonyms=("reserve", "held in reserve", "replacement"),
        ),
    ] = False
