"""What the questions that follow only the items of day 0 say about keeping the force at strength."""

from engine.carf.common import MAX_CARF, MAX_RESERVE_DAYS, MAX_RESERVE_ITEMS
from engine.core.raw import Raw
from engine.core.report import FollowUp
from engine.core.table import Value
from engine.core.wording import number

NOTABLE_DIFFERENCE = 0.1
AT_STRENGTH = (
    "To keep the force at strength, each lost item is replaced at once by a new one, which is exposed in its turn. "
    "At a constant risk that takes quantity × days / MTTL. Under another law it takes the renewal function."
)


def differ(first_items: float, at_strength: float) -> bool:
    return abs(at_strength - first_items) > NOTABLE_DIFFERENCE * first_items


def at_strength_in_words(first_items: float, at_strength: float) -> str:
    """A sentence for the headline, or nothing where the two counts nearly agree."""
    if not differ(first_items, at_strength):
        return ""
    why = ", since replacements are lost too" if at_strength > first_items else ", by the published factors"
    return f" Staying at strength takes {number(at_strength, 2)}{why}."


def at_strength_value(first_items: float, at_strength: float, unit: str) -> Value:
    is_notable = differ(first_items, at_strength)
    return Value("replacements_at_strength", "To stay at strength", at_strength, unit, prominent=is_notable)


def fits_a_reserve(days: float, items: int, highest_carf: float) -> bool:
    return days <= MAX_RESERVE_DAYS and items <= MAX_RESERVE_ITEMS and highest_carf <= MAX_CARF


def reserve_offer(inputs: Raw) -> FollowUp:
    return FollowUp("Work out the war reserve", "war-reserve", "War reserve", inputs)
