"""The fleet with which a new receiver begins, where the sender knows nothing of modules."""

from engine.catalog import analysis_for
from engine.core.numerals import tidy
from engine.core.raw import Raw

EXAMPLE_FLEET_NOTE = "The modules and the repair shop are the worked example's. Put your own in their place."


def example_fleet(days: float) -> Raw:
    """The worked example's modules, for so many days."""
    return {"days": tidy(days), "modules": analysis_for("availability").example.inputs["modules"]}
