"""Everything that is known of a fleet at some point in a run."""

from dataclasses import dataclass

import numpy as np

from engine.availability.fleet import Fleet
from engine.availability.outlook import Outlook
from engine.availability.readiness_inputs import AvailabilityInputs
from engine.core.wording import given


@dataclass(frozen=True, eq=False)
class Findings:
    inputs: AvailabilityInputs
    fleet: Fleet
    chosen: int
    """The chosen day's place among the days of an outlook."""
    simulation: Outlook | None
    diffusion: Outlook | None

    @property
    def lead(self) -> Outlook:
        """The simulation is exact but for its error, so it speaks whenever there is one."""
        lead = self.simulation or self.diffusion
        assert lead is not None
        return lead

    @property
    def day(self) -> str:
        return f"day {given(self.inputs.day_in_focus)}"

    @property
    def is_partial(self) -> bool:
        return self.inputs.method != "diffusion" and self.lead.replications < self.inputs.replications

    @property
    def source(self) -> str:
        """What the leading figures rest on."""
        if self.simulation is None:
            return "Diffusion"
        if self.is_partial:
            return f"Simulation, {self.simulation.replications:,} of {self.inputs.replications:,} replications"
        return "Simulation"

    def labelled(self, sentence: str) -> str:
        """A finding that says so if it is not the last word, since it may be copied alone."""
        if not self.is_partial:
            return sentence
        done = f"{self.lead.replications:,} of {self.inputs.replications:,} replications"
        return f"Partial ({done if self.simulation else 'diffusion only'}). {sentence}"

    @property
    def largest_gap(self) -> tuple[float, float] | None:
        """Between the two methods' means, and its day."""
        if self.simulation is None or self.diffusion is None:
            return None
        gaps = np.abs(self.simulation.mean - self.diffusion.mean)
        return float(gaps.max()), float(self.simulation.days[gaps.argmax()])
