"""The rows that the analyst wants: by a column's values, by what a value means, or by whether they are hidden."""

from collections.abc import Callable

from engine.core.numerals import read_number
from engine.core.wording import counted, listed, quoted
from engine.tables.dates import date_in, possible_orders
from engine.tables.draft import Draft
from engine.tables.options import EVERY_VALUE, KEEP, MEANS, OMIT, OMIT_ROWS, ChoiceError, Question, values_in

SPAN = ".."
"""Stands between the least and the greatest number or date to keep. Either may be left open."""


def choose_rows(draft: Draft) -> None:
    """Leave out the rows that the analyst does not want."""
    _settle_hidden_rows(draft)
    for prefix in (KEEP, OMIT):
        for header, answer in draft.options.under(prefix).items():
            column = draft.named_column(header, prefix + header)
            draft.spent.add(column)
            if answer != EVERY_VALUE:
                chosen = _chosen_texts(draft, column, answer, prefix + header)
                dropped = draft.tally(column).keys() - chosen if prefix == KEEP else chosen
                which = f"{'is not' if prefix == KEEP else 'is'} {listed(map(quoted, values_in(answer)), 'or')}"
                draft.leave_out(draft.rows_with(column, dropped), f"because {draft.name(column)} {which}")


def meanings_of(draft: Draft, name: str) -> dict[str, str]:
    """What the analyst has said that a field's values mean, by their text in lower case."""
    return {value.casefold(): meaning for value, meaning in draft.options.under(f"{MEANS}{name}:").items()}


def leave_out_by_meaning(draft: Draft) -> None:
    """Leave out the rows with a value of which the analyst has said so."""
    for name, column in draft.roles.items():
        for value in (value for value, meaning in meanings_of(draft, name).items() if meaning == OMIT_ROWS):
            texts = [text for text in draft.tally(column) if text.casefold() == value]
            why = f"because {draft.name(column)} is {quoted(texts[0]) if texts and value else 'blank'}"
            draft.leave_out(draft.rows_with(column, texts), why)


def _settle_hidden_rows(draft: Draft) -> None:
    if not draft.grid.hidden_lines:
        return
    if hidden := [row for row, line in enumerate(draft.lines) if line in draft.grid.hidden_lines]:
        text = (
            f"The sheet has {counted(len(hidden), 'row')} hidden or filtered out, from line {draft.lines[hidden[0]]:,}."
        )
        options = {"all": "read the hidden rows too", "visible": "read only the rows on show"}
        if draft.ask(Question("hidden", text, options, "all")) == "visible":
            draft.leave_out(hidden, "as hidden")


def _chosen_texts(draft: Draft, column: int, answer: str, key: str) -> set[str]:
    texts = list(draft.tally(column))
    values = {value.strip().casefold() for value in values_in(answer)}
    chosen = {text for text in texts if text.casefold() in values}
    if not chosen and SPAN in answer:
        chosen = set(filter(_span_test(draft, texts, answer, key), texts))
    if not chosen and key.startswith(KEEP) and texts:
        known = listed(map(quoted, texts), most=12)
        raise ChoiceError(f"No row has {quoted(answer)} under {draft.name(column)}, only {known}.", answer=key)
    return chosen


def _span_test(draft: Draft, texts: list[str], answer: str, key: str) -> Callable[[str], bool]:
    """The bounds are numbers, or dates with the year first, and both are included."""
    bounds = [bound.strip() for bound in answer.split(SPAN, 1)]
    are_numbers = all(read_number(bound, ".") is not None for bound in bounds if bound)
    orders = possible_orders(texts)[0]
    order = next((each for each in orders if each == draft.options.answers.get("dates")), orders[0])

    def position(text: str) -> float | None:
        if are_numbers:
            return read_number(text, "," if draft.options.answers.get("decimal") == "comma" else ".")
        return date.toordinal() if (date := date_in(text, order)) else None

    low, high = (read_number(bound, ".") if are_numbers else position(bound) for bound in bounds)
    if (bounds[0] and low is None) or (bounds[1] and high is None):
        message = f"A span must be written like 10..50 or 2024-01-01..2024-03-31, not {quoted(answer)}."
        raise ChoiceError(message, answer=key)

    def is_inside(text: str) -> bool:
        place = position(text)
        return place is not None and (low is None or low <= place) and (high is None or place <= high)

    return is_inside
