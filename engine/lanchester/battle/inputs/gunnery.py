"""A kill rate from a rate of fire and a kill probability."""

from typing import Annotated

from engine.core.inputs import About, Inputs


class Gunnery(Inputs):
    """What the window asks in order to fill in a kill rate. A scenario keeps only the rate."""

    shots: Annotated[
        float,
        About("Rate of fire", "shots an hour", help="Of one firer, while it is in action.", at_least=0, at_most=1e6),
    ] = 6
    hours: Annotated[float, About("In action", "hours a day", at_least=0, at_most=24)] = 0.5
    kill_probability: Annotated[
        float,
        About(
            "Kill probability",
            help="For aimed fire, the chance that a shot kills its target. For area fire, a "
            "shot's lethal area as a share of the area that the enemy holds.",
            at_least=0,
            at_most=1,
            percent=True,
            explain=True,
        ),
    ] = 0.01
    share_firing: Annotated[float, About("Share of the force firing", at_least=0, at_most=1, percent=True)] = 1

    @property
    def kill_rate(self) -> float:
        """Kills a day for each member of the force, if shots are independent and targets are always to be had."""
        return self.shots * self.hours * self.kill_probability * self.share_firing
