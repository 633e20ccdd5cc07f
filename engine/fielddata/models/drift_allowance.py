"""The designs that test whether a drift could explain what an intervention analysis found.

A drift makes the later part of a record differ from the earlier, as a change would. One that is too slight to be shown
by its own test can still pass for an effect, so an effect stands only if it is shown with the drift in the model.
"""

from dataclasses import replace

from engine.core.progress import Progress
from engine.fielddata.models.intervention_design import InterventionDesign


def design_with_drift(design: InterventionDesign, progress: Progress) -> InterventionDesign | None:
    """The design with a drift among its terms, or None if a drift cannot be told from the first change.

    It comes back as it was if it has a drift, if its differences remove one, or if its other terms add up to one.
    """
    if design.has_drift:
        return design
    progress.check()
    drifting = replace(design, has_drift=True)
    if drifting.has_full_rank():
        return drifting
    progress.check()
    later_changes = dict(list(design.changes.items())[1:])
    needs_first_change = replace(drifting, changes=later_changes).has_full_rank()
    return None if needs_first_change else design


def design_with_bend(design: InterventionDesign, progress: Progress) -> InterventionDesign | None:
    """The design with a bend in its drift, or None if a bend cannot be told from its other terms."""
    progress.check()
    bending = replace(design, has_bend=True)
    return bending if bending.has_full_rank() else None
