"""Delimited text, in whatever encoding and with whatever separator it was saved."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

from engine.core.errors import InputError
from engine.core.wording import quoted
from engine.tables.grid import Grid, check_size
from engine.tables.options import Question, ReadOptions

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = {
    "cp1252": "Western Windows",
    "cp1250": "Central European Windows",
    "cp1251": "Cyrillic Windows",
    "cp1253": "Greek Windows",
    "cp1254": "Turkish Windows",
    "cp1257": "Baltic Windows",
    "cp932": "Japanese Windows",
    "cp949": "Korean Windows",
    "gbk": "Chinese Windows",
    "cp850": "MS-DOS",
    "mac_roman": "Macintosh",
}
_DELIMITERS = "\t;,|"
_SAMPLE_ROWS = 100


def decode(data: bytes, options: ReadOptions) -> tuple[str, list[Question]]:
    """The text of a file, with a question if its code page had to be assumed."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        return _checked(data.decode(encoding or "utf-8")), []
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"The file is marked as {encoding} text, but is damaged at byte {error.start}.") from None
        start = max(data.rfind(b"\n", 0, error.start) + 1, error.start - 20)
    _checked(data[:4096].decode("latin-1"))
    lenient = data.decode("utf-8", "replace")
    if "encoding" not in options.answers and len(re.findall("[^\0-\x7f]", lenient)) > 4 * lenient.count("\ufffd"):
        line = data.count(b"\n", 0, start) + 1
        raise InputError(f"The file is UTF-8 text, but line {line:,} holds a byte that is not. Type that line again.")
    readings = {}
    for page in _CODE_PAGES:
        try:
            data.decode(page)
        except UnicodeDecodeError:
            continue
        sample = data[start : start + 40].decode(page, "ignore").splitlines()[0]
        readings[page] = f"{_CODE_PAGES[page]}: {quoted(sample)}"
    question = Question(
        "encoding", "The file does not say how its letters are encoded.", readings, next(iter(readings))
    )
    return _checked(data.decode(question.answer(options) or "")), [question]


def grid_from_text(text: str, delimiter: str | None = None) -> Grid:
    """The cells of delimited text. The delimiter is worked out unless it is given, or a `sep=` line states it."""
    text, first_line = text.lstrip("\ufeff").rstrip("\x1a\x00"), 1
    check_size(max(text.count("\n"), text.count("\r")) - 1)
    if declared := re.match(r'"?sep=(.)"?[^\r\n]*(?:\r\n|\r|\n)', text, re.IGNORECASE):
        delimiter, text, first_line = declared[1], text[declared.end() :], 2
    delimiter = delimiter or _find_delimiter(text)
    if delimiter is None:
        return _split_at_spaces(text, first_line)
    reader = csv.reader(io.StringIO(text + "\n\0", newline=""), delimiter=delimiter, skipinitialspace=True)
    rows, lines = [], [first_line]
    try:
        for row in reader:
            rows.append(row)
            lines.append(first_line + reader.line_num)
    except csv.Error:
        raise InputError(f"Line {lines[-1]:,} holds an over-long cell. Is a quotation mark left open?") from None
    if rows.pop() != ["\0"]:  # An open quotation swallowed the end mark.
        raise InputError(f"A quotation mark on line {lines[-2]:,} is never closed.")
    return Grid("", rows, lines[: len(rows)], delimiter)


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) / 2 > 10 * even.count(0):
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 > 10 * odd.count(0) else None


def _checked(text: str) -> str:
    if "\0" in text.rstrip("\0") or text.startswith("%PDF"):
        raise InputError("This is not a text table or a workbook: it holds binary data. Save it as CSV or xlsx.")
    return text


def _find_delimiter(text: str) -> str | None:
    """The separator that gives the most rows of one width. In a tie, the least common in prose wins."""
    sample = text[:200_000]
    best, best_rows = None, 0
    for delimiter in _DELIMITERS:
        try:
            rows = list(islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter), _SAMPLE_ROWS))
        except csv.Error:
            rows = [line.split(delimiter) for line in sample.splitlines()[:_SAMPLE_ROWS]]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if widths and (agreeing := widths.total() + widths.most_common(1)[0][1]) > best_rows:
            best, best_rows = delimiter, agreeing
    lines = [line for line in sample.splitlines()[:_SAMPLE_ROWS] if line.strip()]
    if best == "," and "," not in lines[0] and all(re.fullmatch(r"[-+]?\d+(,\d+)?\s*", line) for line in lines[1:]):
        return "\t"  # One column of numbers with decimal commas.
    if best is None and '"' in sample:
        return "\t"
    return best


def _split_at_spaces(text: str, first_line: int) -> Grid:
    """Text with no separator: columns lined up with spaces, or just one column."""
    lines = [line.strip() for line in re.split(r"\r\n|\r|\n", text)]
    rows = [re.split(r"\s{2,}", line) for line in lines]
    words = [line.split() for line in lines]
    if (
        all(len(row) == 1 for row in rows)
        and len({len(row) for row in words if row}) == 1
        and sum(map(bool, lines)) > 1
    ):
        rows = words
    widths = Counter(len(row) for row in rows if len(row) > 1)
    for index, row in enumerate(rows):
        if len(row) > 1 and len(row) != max(widths):
            raise InputError(
                f"Line {first_line + index:,} has {len(row)} cells where another has {max(widths)}, and spaces do "
                "not show which are empty. Separate the columns with tabs or commas."
            )
    return Grid("", rows, range(first_line, first_line + len(rows)), " ")
