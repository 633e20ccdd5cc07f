"""A unit as people write it, such as "failures per 10⁶ FH", parsed into a multiplier and a known unit."""

import math
import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

OPERATING_HOURS = "operating hours"
DAYS_IN = {"seconds": 1 / 86400, "minutes": 1 / 1440, "hours": 1 / 24, "days": 1, "weeks": 7, "months": 30}
DAYS_IN |= {"quarters": 365.25 / 4, "years": 365.25}
KM_IN = {"km": 1.0, "miles": 1.609344}

_SPELLINGS = {
    "seconds": "sec secs second seconds",
    "minutes": "min mins minute minutes",
    "hours": "h hr hrs hour hours stunden heures",
    OPERATING_HOURS: "operatinghours fh fhs fhr fhrs efh oh",
    "days": "d day days tage jours",
    "weeks": "wk wks week weeks",
    "months": "mo mos mth mths month months",
    "quarters": "qtr qtrs quarter quarters",
    "years": "y yr yrs year years annum",
    "km": "km kms kilometer kilometers kilometre kilometres",
    "miles": "mi mile miles mileage",
    "rounds": "round rounds rds",
    "cycles": "cycle cycles",
    "sorties": "sortie sorties",
    "landings": "landing landings",
}
_NAMES = {spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_MULTIPLES = {"dozen": 12, "hundred": 1e2, "thousand": 1e3, "k": 1e3, "million": 1e6, "mn": 1e6, "billion": 1e9}
_MULTIPLES |= {f"{word}s": size for word, size in _MULTIPLES.items() if len(word) > 2} | {"doz": 12}
_FILLER_WORDS = """
    failures failure fails f removals demands events repairs losses each ea item items unit units no n pcs qty count
    number of in x the est estimate mean avg average approx planning actual nominal
    design combat calendar total cumulative cum fy cy note usd eur gbp us
    λ θ μ ν lambda theta mu mttl mtbf mttf mttr tat carf warf current
    assault intense wartime peacetime baseline new old field
    fleet rev version draft study source table annex see best likely median typical
"""
"""Words that say what is counted or how well it is known, and change no figure. So does any that ends in -ed."""
_FILLERS = frozenset(_FILLER_WORDS.split())
_OTHER_CLOCKS = re.compile(r"\b(work\w*|business|man|labou?r|crew|duty|shifts?|training|flying|operating)\b")
"""A working day or a man-hour is no calendar time."""
_REWRITINGS = (
    (r"\b(flying|flight|flt|operating|operational|ops?|engine|running|run)[ .-]*(hours?|hrs?|h)\b", "operatinghours"),
    (r"\b(hours?|hrs?) (flown|operated|run|of (operation|flight|flying|use))\b", "operatinghours"),
    (r"\bfpmh\b", "per million hours"),
    (r"^fits?$", "per billion hours"),
    (r"\b(hourly|daily|weekly|monthly|yearly)\b", lambda found: f"per {found[0][:-2].replace('dai', 'day')}"),
    (r"\b(annual|annually|p\.a\.)", "per year"),
    (r"\b(?:kilo ?|k)(hours?|hrs?|h|fh|cycles?|miles?|rounds?)\b", r"thousand \1"),
    (r"\bk ?[$€£]|[$€£] ?k\b", "thousand"),
    (r"\bm ?[$€£]|[$€£] ?m\b", "million"),
    (r"(?<![\d,.])(?<!\d[' ])['’]?000s?\b", "thousand"),
    (r"(?<=\d)[,.'’ ](?=000(?!\d))", ""),
    (r"(?<=00)'?s\b|\bx ?(?=100\b)", " x "),
    (r"(?:per |/ ?)(item|unit|module|part|platform|aircraft|vehicle|crew)\b", ""),
    (r"\b([a-z]+) ?\^?-1$", r"per \1"),
    (r"(?<![a-z])(pct|percent|percentage|per cent)\b", "%"),
    (r"/|\ban?\b", " per "),
    (r"\b(\d) ?m\b|(?<=per )m\b", lambda found: f"{found[1] or ''} million"),
)
_COMPILED_REWRITINGS = [(re.compile(pattern), replacement) for pattern, replacement in _REWRITINGS]
_SUPERSCRIPT = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_TOKEN = re.compile(r"10 ?(?:\^|\*\*) ?-?\d{1,2}|10e\d|\d+(?:\.\d+)?(?:e[-+]?\d{1,2})?|[^\W\d_]+|%")
_PERIODS = (*range(2, 91), 120, 180, 200, 250, 360, 365, 500)
"""The numbers, besides powers of ten, for which a rate is quoted. "Per 106 hours" has lost its superscript."""
_MAX_LETTERS = 80


@dataclass(frozen=True)
class Unit:
    """A figure in this unit stands for `scale` of `name`, or for `scale` in each `name` if it is a rate."""

    scale: float = 1.0
    name: str = ""
    """Empty for a bare number."""
    is_rate: bool = False
    is_percent: bool = False

    @property
    def is_plain(self) -> bool:
        """Whether it leaves a figure as it stands."""
        return self == Unit()


@lru_cache(maxsize=4096)
def parse_unit(text: str, *, any_multiplier: bool = False) -> Unit | None:
    """None if the unit is not understood.

    In a header, only a power of ten is a multiplier, since (2024) is a year and (2) a footnote. An analyst who gives
    the unit may use `any_multiplier`, as in "4 hours".
    """
    text = _rewritten(text[:_MAX_LETTERS])
    if _OTHER_CLOCKS.search(text):
        return None
    top, *bottoms = re.split(r"\bper\b", text)
    counted = _side(top, any_multiplier, is_divisor=False)
    if counted is None or not bottoms:
        return counted
    divisor = _side(bottoms[0], any_multiplier, is_divisor=True)
    if divisor is None or len(bottoms) > 1 or counted.name or (counted.scale > 1 and not any_multiplier):
        return None  # A rate "× 10⁶" may have been multiplied by that already.
    return Unit(counted.scale / divisor.scale, divisor.name, True, counted.is_percent)


def mentions_a_multiplier(text: str) -> bool:
    """Whether a unit that is not understood has something in it that may scale its figures."""
    tokens = _TOKEN.findall(_rewritten(text[:_MAX_LETTERS]))
    return any(token in _MULTIPLES or (token[0].isdigit() and _is_scaling(_number(token))) for token in tokens)


def opens_a_unit(word: str) -> bool:
    """Whether a unit at the end of a header may begin with this word, as it may with "per" and not with "failures"."""
    return not _is_filler(word.casefold()) or word.casefold() in ("x", "in")


def _is_filler(word: str) -> bool:
    return word in _FILLERS or (word.endswith("ed") and word not in _MULTIPLES)


def _rewritten(text: str) -> str:
    text = _SUPERSCRIPT.sub(lambda found: "^" + found[0].replace("⁻", "-"), text)
    text = unicodedata.normalize("NFKC", text).casefold().replace("_", " ").replace("−", "-").strip()
    text = re.sub(r"\b[gjnsq]-?\d\b", "", text)  # A staff branch or a quarter, as in "G4 estimate".
    text = re.sub(r"(?<=\d)(?=[a-df-rt-z])|(?<=[a-df-z])(?=\d)", " ", text.replace("×", " x "))
    for pattern, replacement in _COMPILED_REWRITINGS:
        text = pattern.sub(replacement, text)
    return text


def _side(text: str, any_multiplier: bool, *, is_divisor: bool) -> Unit | None:
    """One side of a rate. Unknown words are let pass once the unit is named, as in "days of combat"."""
    unit, tokens = Unit(), _TOKEN.findall(text)
    others = []
    for token in tokens:
        if token in _NAMES and unit.name in ("", _NAMES[token]):
            unit = replace(unit, name=_NAMES[token])
        elif token in _MULTIPLES:
            unit = replace(unit, scale=unit.scale * _MULTIPLES[token])
        elif token == "%":
            unit = replace(unit, is_percent=True)
        elif token[0].isdigit():
            size = _number(token)
            is_scaled = _is_scaling(size) or (size == 100 and len(tokens) > 1)
            if size > 0 and (any_multiplier or is_scaled or (is_divisor and size in (100, *_PERIODS))):
                unit = replace(unit, scale=unit.scale * size)
            elif size != 1 and (not unit.name or "x" in tokens):
                others.append(size)
        elif token in _NAMES or not (_is_filler(token) or unit.name or unit.is_percent):
            return None
    return None if others and (unit.name or is_divisor or "x" in tokens) else unit


def _number(token: str) -> float:
    power = re.fullmatch(r"10 ?(?:\^|\*\*|e) ?(-?\d+)", token)
    return 10.0 ** int(power[1]) if power else float(token)


def _is_scaling(size: float) -> bool:
    """Whether a number is a power of ten, and far enough from 1 to be meant as a multiplier."""
    power = math.log10(size) if size > 0 else 0.0
    return abs(power) >= 3 and math.isclose(power, round(power))


def ratio(found: Unit, wanted: Unit) -> float | None:
    """What turns figures in one unit into the other. None unless they measure the same thing."""
    if found.is_rate != wanted.is_rate:
        return None
    if found.name == wanted.name:
        return found.scale / wanted.scale
    for sizes in (DAYS_IN, KM_IN):
        if found.name in sizes and wanted.name in sizes:
            size = sizes[found.name] / sizes[wanted.name]
            return found.scale / wanted.scale * (1 / size if found.is_rate else size)
    return None
