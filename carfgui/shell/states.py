"""Why a scenario has no results, in words."""

from engine.core.errors import InputError
from engine.study.job import Outcome


def state_of(outcome: Outcome | None) -> str:
    """In a word or two."""
    if outcome is None:
        return "Not run"
    if outcome.running:
        return "Running"
    if outcome.held_up_by:
        return "Held up"
    if outcome.error:
        return "Needs mending"
    return "Waits for Run" if outcome.awaits_run else "Cancelled" if outcome.cancelled else "Current"


def notice_of(outcome: Outcome) -> str:
    """As a sentence or two. It is empty if all is well."""
    source = outcome.held_up_by
    if isinstance(outcome.error, InputError):
        problems = outcome.error.problems
        return (
            f"No results until the inputs are mended. {problems[0].sentence()}"
            if problems
            else f"No results. {outcome.error}"
        )
    if outcome.error:
        return "This analysis failed because of a fault in the program. Your inputs are safe."
    if outcome.awaits_run:
        search = f"It depends on “{source.name}”, which is a search" if source else "This is a search"
        return f"{search} that takes some seconds. Press Run when the inputs are ready."
    if outcome.cancelled and source:
        return f"It depends on “{source.name}”, which was cancelled."
    if outcome.cancelled:
        return "Cancelled. These are the results so far." if outcome.report else "Cancelled."
    return ""
