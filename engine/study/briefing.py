"""What a study's briefing shows, and in what order. The study remembers this choice."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Topic:
    subject: str
    """A scenario's id, or `comparison_subject(kind)` for the ticked scenarios of a kind together."""
    included: bool = True
    exhibits: tuple[str, ...] | None = None
    """Such as "figure:losses" and "table:groups", in order. None leaves the choice to the program."""


@dataclass(frozen=True)
class Briefing:
    topics: tuple[Topic, ...] = ()
    """A scenario or comparison that is not listed comes after these, with the defaults."""
    template: str = ""
    """The path of the unit's own PowerPoint template."""


def comparison_subject(kind: str) -> str:
    """The key under which a briefing refers to the comparison of one kind's scenarios."""
    return f"compare:{kind}"
