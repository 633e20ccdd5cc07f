"""PrefLib's files of orders: `# KEY: value` lines, then lines such as `13: 1,{4,3},2`."""

import re

from engine.core.errors import InputError
from engine.core.wording import quoted
from engine.judges.files.harvest import Harvest

SUFFIXES = (".soc", ".soi", ".toc", ".toi")

_NAME = re.compile(r"#\s*ALTERNATIVE NAME\s+(\d+)\s*:(.*)", re.IGNORECASE)
_VOTERS = re.compile(r"#\s*NUMBER VOTERS\s*:\s*(\d{1,9})", re.IGNORECASE)
_PLACE = r"(?:\d+|\{(?:\d+(?:,\d+)*)?\})"
_ORDER = re.compile(rf"(\d{{1,9}}):({_PLACE}(?:,{_PLACE})*)?,?")


def read_preflib(text: str, harvest: Harvest) -> None:
    """An item's code is its name. A line that several judges share is entered once for each."""
    lines = [line.strip() for line in re.split(r"\r\n|\r|\n", text)]
    codes: dict[str, str] = {}
    for found in filter(None, map(_NAME.fullmatch, lines)):
        name = found[2].strip() or found[1]
        codes[found[1]] = f"{name} ({found[1]})" if name in harvest.names else name
        harvest.names[codes[found[1]]] = ""
    for number, line in enumerate(lines, start=1):
        if not line or line.startswith("#"):
            continue
        vote = _ORDER.fullmatch(re.sub(r"\s*([:,{}])\s*", r"\1", " ".join(line.split())))
        if not vote:
            raise InputError(
                f"Line {number:,} is not a count and an order, such as 13: 1,{{4,3}},2, but {quoted(line)}."
            )
        groups = [re.findall(r"\d+", place) for place in re.findall(_PLACE, vote[2] or "")]
        if codes and (unknown := [each for group in groups for each in group if each not in codes]):
            raise InputError(f"Line {number:,} ranks alternative {unknown[0]}, which the file does not name.")
        order = [[codes.get(each, each) for each in group] for group in groups if group]
        for _ in range(int(vote[1])):
            harvest.add_ranking("", order, number)
    stated = next((int(found[1]) for found in map(_VOTERS.fullmatch, lines) if found), len(harvest.rankings))
    if stated != len(harvest.rankings):
        harvest.notes.append(f"The file says that it has {stated:,} voters, but holds {len(harvest.rankings):,}.")
