"""The inputs of the `patrol-barrier` analysis."""

from typing import Annotated

from engine.core.inputs import About, Inputs

MILES = "nautical miles"


class PatrolInputs(Inputs):
    """A channel, the searcher that guards it, and the targets that come down it."""

    channel_width: Annotated[
        float, About("Channel width", MILES, "L: the front that one searcher guards.", at_least=1e-3, at_most=1e6)
    ]
    detection_range: Annotated[
        float, About("Detection range", MILES, "R: half the sweep width.", at_least=1e-3, at_most=1e6)
    ]
    searcher_speed: Annotated[float, About("Searcher's speed", "knots", "v: on patrol.", at_least=0, at_most=1e5)]
    target_speed: Annotated[float, About("Target's speed", "knots", "u: down the channel.", at_least=1e-3, at_most=1e5)]
    closing_speed: Annotated[
        float | None,
        About("Closing speed", "knots", "v′: in a chase. Blank is the searcher's speed.", at_least=0, at_most=1e5),
    ] = None
