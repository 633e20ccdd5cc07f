"""PrefLib's files of orders: `# KEY: value` lines, then lines such as `13: 1,{4,3},2`."""

import re

from engine.core.errors import InputError
from engine.core.wording import quoted
from engine.judges.files.orders import Order
from engine.judges.files.parsed import ParsedRankings

SUFFIXES = (".soc", ".soi", ".toc", ".toi")

_NAME = re.compile(r"#\s*ALTERNATIVE NAME\s+(\d+)\s*:(.*)", re.IGNORECASE)
_VOTERS = re.compile(r"#\s*NUMBER VOTERS\s*:\s*(\d{1,9})", re.IGNORECASE)
_GROUP = r"(?:\d+|\{(?:\d+(?:,\d+)*)?\})"
_VOTE = re.compile(rf"(?P<voters>\d{{1,9}}):(?P<order>{_GROUP}(?:,{_GROUP})*)?,?")
_SPACED_PUNCTUATION = re.compile(r"\s*([:,{}])\s*")


def read_preflib(text: str, parsed: ParsedRankings) -> None:
    """Add a ranking for each voter, so that a line that several share is entered once for each."""
    lines = [line.strip() for line in re.split(r"\r\n|\r|\n", text)]
    codes = _declare_items(lines, parsed)
    for number, line in enumerate(lines, start=1):
        if line and not line.startswith("#"):
            voters, order = _read_vote(line, number, codes)
            for _ in range(voters):
                parsed.add_ranking("", order, number)
    held = len(parsed.rankings)
    stated = next((int(match[1]) for match in map(_VOTERS.fullmatch, lines) if match), held)
    if stated != held:
        parsed.notes.append(f"The file says that it has {stated:,} voters, but holds {held:,}.")


def _declare_items(lines: list[str], parsed: ParsedRankings) -> dict[str, str]:
    """The code of each alternative, by its number. That is its name, with the number too if the name is taken."""
    codes = {}
    for match in filter(None, map(_NAME.fullmatch, lines)):
        alternative = match[1]
        name = match[2].strip() or alternative
        code = f"{name} ({alternative})" if name in parsed.names else name
        codes[alternative] = code
        parsed.names[code] = ""
    return codes


def _read_vote(line: str, number: int, codes: dict[str, str]) -> tuple[int, Order]:
    """How many voters gave this line's order, and that order. Where no alternative is named, its number is its code."""
    single_spaced = " ".join(line.split())
    vote = _VOTE.fullmatch(_SPACED_PUNCTUATION.sub(r"\1", single_spaced))
    if not vote:
        raise InputError(f"Line {number:,} is not a count and an order, such as 13: 1,{{4,3}},2, but {quoted(line)}.")
    groups = [re.findall(r"\d+", group) for group in re.findall(_GROUP, vote["order"] or "")]
    unknown = [alternative for group in groups for alternative in group if alternative not in codes]
    if codes and unknown:
        raise InputError(f"Line {number:,} ranks alternative {unknown[0]}, which the file does not name.")
    order = [[codes.get(alternative, alternative) for alternative in group] for group in groups if group]
    return int(vote["voters"]), order
