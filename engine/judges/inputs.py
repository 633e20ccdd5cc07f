"""What a panel of judges said, and how to scale it."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import model_validator

from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs, SeedField
from engine.core.wording import given, number, quoted
from engine.judges.orders import written

MAX_ITEMS = 500
MAX_JUDGES = 20_000
MAX_COMPARISONS = 1_000_000

ScalingMethod = Literal["thurstone", "bradley_terry", "plackett_luce"]
METHOD_NAMES: dict[ScalingMethod, str] = {
    "thurstone": "Thurstone",
    "bradley_terry": "Bradley-Terry",
    "plackett_luce": "Plackett-Luce",
}
RankedBy = Literal["chance_of_loss", "carf", "mttl", "other"]


@dataclass(frozen=True)
class Measure:
    """What the judges ranked by, and so what an anchored value is."""

    words: str
    unit: str = ""
    ceiling: float | None = None
    """The value that means certain loss."""

    @property
    def label(self) -> str:
        return self.words[:1].upper() + self.words[1:]

    def text(self, value: float) -> str:
        """A value in a sentence: "0.390", "39.0%" or "61.0 days"."""
        return number(value) + ("%" if self.unit.startswith("%") else f" {self.unit}".rstrip())


def measure_of(ranked_by: object, criterion: str = "") -> Measure:
    known = {
        "chance_of_loss": Measure("chance of loss", ceiling=1),
        "carf": Measure("CARF", "% in 30 days", ceiling=100),
        "mttl": Measure("mean time to loss", "days"),
    }
    return known.get(str(ranked_by), Measure(criterion.strip() or "value"))


JUDGE_SYNONYMS = ("expert", "rater", "respondent", "voter", "assessor", "panelist", "sme", "judge id", "judge name")
ITEM_SYNONYMS = ("item code", "fa code", "tamcn", "equipment", "alternative")
NAME_SYNONYMS = ("item name", "description", "nomenclature")

CodeField = Annotated[str, About("Code", help="What a judge writes for the item.", synonyms=ITEM_SYNONYMS)]
NameField = Annotated[str, About("Name", synonyms=NAME_SYNONYMS)]
JudgeField = Annotated[str, About("Judge", synonyms=JUDGE_SYNONYMS)]


class Item(Inputs):
    item: CodeField
    name: NameField = ""


class Ranking(Inputs):
    judge: JudgeField = ""
    order: Annotated[
        tuple[tuple[str, ...], ...],
        About("Ranking", help="Tied groups, highest first.", row_name="place", written=written),
    ] = ()


class Comparison(Inputs):
    higher: Annotated[str, About("Higher", synonyms=("winner", "preferred", "above", "chosen"))]
    lower: Annotated[str, About("Lower", synonyms=("loser", "below", "rejected"))]
    count: Annotated[
        float,
        About(
            "Count",
            help="How many judges said so, or what share of them. 0 records “can't say”.",
            at_least=0,
            at_most=1e9,
            synonyms=("n", "votes", "times", "frequency", "judges", "wins", "share"),
        ),
    ] = 1
    judge: JudgeField = ""


class Anchor(Inputs):
    item: Annotated[str, About("Item")]
    value: Annotated[float, About("Known value", at_least=-1e12, at_most=1e12)]


class JudgesInputs(Inputs):
    ranked_by: Annotated[
        RankedBy,
        About(
            "Ranked by",
            help="What the judges are asked about. It also says what the anchors' values are.",
            choices={
                "chance_of_loss": "Chance of loss (highest is most at risk)",
                "carf": "CARF (highest is most at risk)",
                "mttl": "Mean time to loss (highest is safest)",
                "other": "Something else",
            },
        ),
    ] = "other"
    criterion: Annotated[
        str,
        About("In words", help="It completes “Rank the items by…”.", when=("ranked_by", ("other",))),
    ] = ""
    items: Annotated[
        tuple[Item, ...],
        About("Items", help="With none listed, any code counts as an item.", rows=(0, MAX_ITEMS), row_name="item"),
    ] = ()
    rankings: Annotated[tuple[Ranking, ...], About("Rankings", rows=(0, MAX_JUDGES), row_name="judge")] = ()
    comparisons: Annotated[
        tuple[Comparison, ...],
        About(
            "Paired comparisons",
            help="One judge's answers, or with no judge named the panel's totals.",
            rows=(0, MAX_COMPARISONS),
            row_name="pair",
        ),
    ] = ()
    panel_size: Annotated[
        int | None,
        About(
            "Judges behind shares",
            help="Needed only if the counts are shares, such as 0.82, which do not say how many judges there were.",
            at_least=1,
            at_most=MAX_JUDGES,
            explain=True,
        ),
    ] = None
    method: Annotated[
        ScalingMethod,
        About(
            "Method",
            help="Thurstone's is the one that Lindsay uses. The other two are always run beside it as a check.",
            choices={str(key): name for key, name in METHOD_NAMES.items()},
        ),
    ] = "thurstone"
    anchors: Annotated[
        tuple[Anchor, ...],
        About("Anchors", help="Two items of known value.", row_name="anchor", editor="anchors"),
    ] = ()
    anchor_scale: Annotated[
        Literal["linear", "chance"],
        About(
            "Line through the anchors",
            help="The linear scale is Lindsay's, and can give negative chances. The chance scale cannot.",
            choices={"linear": "Linear scale", "chance": "Chance scale"},
            explain=True,
        ),
    ] = "linear"
    exclude: Annotated[
        tuple[str, ...],
        About(
            "Items left out",
            help="They stay on the judges' lists.",
            row_name="item left out",
            editor="exclude",
            written=", ".join,
        ),
    ] = ()
    confidence: Annotated[
        float, About("Confidence", help="Of the intervals.", at_least=0.5, at_most=0.99, percent=True, rare=True)
    ] = 0.9
    resamples: Annotated[
        int | None,
        About(
            "Resamples",
            help="Blank means 1,000, or as few as 100 for a very large panel. 0 gives no intervals.",
            at_least=0,
            at_most=10_000,
            rare=True,
        ),
    ] = None
    seed: SeedField = 1

    @property
    def measure(self) -> Measure:
        return measure_of(self.ranked_by, self.criterion)

    @model_validator(mode="after")
    def _check_settings(self) -> Self:
        if self.resamples and self.resamples < 100:
            raise FieldError(("resamples",), "must be 0, or at least 100")
        if len(self.anchors) not in (0, 2):
            raise FieldError(("anchors",), f"must be none or two, not {len(self.anchors)}")
        for place, anchor in enumerate(self.anchors):
            if fault := self._fault_in(anchor.value):
                raise FieldError(("anchors", place, "value"), f"must be {fault}, not {given(anchor.value)}")
            if anchor.item in self.exclude:
                raise FieldError(("anchors", place, "item"), f"is {quoted(anchor.item)}, which is left out")
        if self.anchors:
            for name in ("item", "value"):
                if getattr(self.anchors[0], name) == getattr(self.anchors[1], name):
                    raise FieldError(("anchors", 1, name), "must differ from the first anchor's")
        return self

    def _fault_in(self, value: float) -> str:
        ceiling = self.measure.ceiling
        if self.ranked_by == "mttl":
            return "" if value > 0 else "above 0 days"
        if self.anchor_scale == "chance":
            ceiling = ceiling or 1
            return "" if 0 < value / ceiling < 1 else f"above 0 and below {ceiling:g} on the chance scale"
        return "" if ceiling is None or 0 <= value <= ceiling else f"a {self.measure.words} from 0 to {ceiling:g}"
