"""What a panel of judges said, and how to scale it."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import model_validator

from engine.core.errors import FieldError
from engine.core.inputs import About, Inputs, SeedField
from engine.core.wording import given, number, percent, quoted
from engine.judges.fields import MAX_ITEMS, MAX_JUDGES, CodeField, ComparisonRow, JudgeField, NameField
from engine.judges.files.orders import written
from engine.judges.models.bootstrap import MIN_RESAMPLES
from engine.judges.models.scaling import ScalingMethod

MAX_COMPARISONS = 1_000_000

METHOD_NAMES: dict[ScalingMethod, str] = {
    "thurstone": "Thurstone",
    "bradley_terry": "Bradley-Terry",
    "plackett_luce": "Plackett-Luce",
}
RankedBy = Literal["chance_of_loss", "carf", "mttl", "other"]


@dataclass(frozen=True)
class RankedQuantity:
    """What the judges ranked by, and so what an anchored value is."""

    words: str
    unit: str = ""
    ceiling: float | None = None
    """The value that means certain loss."""

    @property
    def label(self) -> str:
        """Its words as a heading."""
        return self.words[:1].upper() + self.words[1:]

    @property
    def chance_ceiling(self) -> float:
        """What stands for certainty on the chance scale, which takes a quantity of the analyst's own as a fraction."""
        return self.ceiling or 1

    @property
    def is_chance(self) -> bool:
        """It is held as a fraction, and shown as a percentage."""
        return self.ceiling == 1

    def text(self, value: float) -> str:
        """A value in a sentence: "39.0%" or "61.0 days"."""
        if self.is_chance:
            return percent(value)
        return number(value) + ("%" if self.unit.startswith("%") else f" {self.unit}".rstrip())


def ranked_quantity(ranked_by: object, criterion: str = "") -> RankedQuantity:
    """The quantity that `ranked_by` names or, for anything else, the one that `criterion` describes."""
    known = {
        "chance_of_loss": RankedQuantity("chance of loss", ceiling=1),
        "carf": RankedQuantity("CARF", "% in 30 days", ceiling=100),
        "mttl": RankedQuantity("mean time to loss", "days"),
    }
    return known.get(str(ranked_by), RankedQuantity(criterion.strip() or "value"))


class RankedItem(Inputs):
    """One of the things that are ranked."""

    item: CodeField
    name: NameField = ""


class JudgeRanking(Inputs):
    """One judge's order, which may omit items."""

    judge: JudgeField = ""
    order: Annotated[
        tuple[tuple[str, ...], ...],
        About("Ranking", help="Tied groups, highest first.", row_name="place", written=written),
    ] = ()


class ScaleAnchor(Inputs):
    """An item whose value is known."""

    item: Annotated[str, About("Item", help="The code of an item whose value you know.")]
    value: Annotated[
        float,
        About("Known value", help="Its value, in terms of what the items are ranked by.", at_least=-1e12, at_most=1e12),
    ]


class RankingInputs(Inputs):
    """The inputs of the `judges` analysis."""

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
        tuple[RankedItem, ...],
        About("Items", help="With none listed, any code counts as an item.", rows=(0, MAX_ITEMS), row_name="item"),
    ] = ()
    rankings: Annotated[
        tuple[JudgeRanking, ...],
        About(
            "Rankings",
            help="Each judge's order of the items. A judge may tie items, or leave some out.",
            rows=(0, MAX_JUDGES),
            row_name="judge",
        ),
    ] = ()
    comparisons: Annotated[
        tuple[ComparisonRow, ...],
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
            help="Needed if the counts are shares, such as 0.82. The intervals take judges who are missing from a "
            "pair's total as undecided.",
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
        tuple[ScaleAnchor, ...],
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
    def quantity(self) -> RankedQuantity:
        """What the judges ranked by."""
        return ranked_quantity(self.ranked_by, self.criterion)

    @property
    def states_quantity(self) -> bool:
        """Whether the analyst has said what that is."""
        return self.ranked_by != "other" or bool(self.criterion)

    @model_validator(mode="after")
    def _check_settings(self) -> Self:
        if self.resamples and self.resamples < MIN_RESAMPLES:
            raise FieldError(("resamples",), f"must be 0, or at least {MIN_RESAMPLES}")
        if self.anchors:
            self._check_anchors()
        return self

    def _check_anchors(self) -> None:
        if len(self.anchors) != 2:
            raise FieldError(("anchors",), f"must be none or two, not {len(self.anchors)}")
        for index, anchor in enumerate(self.anchors):
            if allowed := self._range_missed_by(anchor.value):
                raise FieldError(("anchors", index, "value"), f"must be {allowed}, not {given(anchor.value)}")
            if anchor.item in self.exclude:
                raise FieldError(("anchors", index, "item"), f"is {quoted(anchor.item)}, which is left out")
        first, second = self.anchors
        for field in ("item", "value"):
            if getattr(first, field) == getattr(second, field):
                raise FieldError(("anchors", 1, field), "must differ from the first anchor's")

    def _range_missed_by(self, value: float) -> str:
        """The range that an anchor's value must lie in, in words, or nothing if it does."""
        if self.ranked_by == "mttl":
            return "" if value > 0 else "above 0 days"
        if self.anchor_scale == "chance":
            certain = self.quantity.chance_ceiling
            return "" if 0 < value / certain < 1 else f"above 0 and below {certain:g} on the chance scale"
        ceiling = self.quantity.ceiling
        return "" if ceiling is None or 0 <= value <= ceiling else f"a {self.quantity.words} from 0 to {ceiling:g}"
