"""The inputs of `paired-test`."""

from typing import Annotated, Literal

from engine.core.columns import Columns
from engine.core.inputs import About, Inputs, SeedField
from engine.fielddata.fields import MAX_MEASUREMENT


class MeasuredPair(Inputs):
    """One unit's measure before the change, and after it."""

    name: Annotated[
        str,
        About(
            "Unit",
            help="What was measured twice, such as a battalion or a vehicle.",
            synonyms=("serial", "id", "item", "vehicle", "battalion"),
        ),
    ] = ""
    before: Annotated[
        float,
        About(
            "Before",
            help="The measure before the change.",
            at_least=-MAX_MEASUREMENT,
            at_most=MAX_MEASUREMENT,
            synonyms=("pre", "old", "baseline", "first"),
        ),
    ]
    after: Annotated[
        float,
        About(
            "After",
            help="The same measure after the change.",
            at_least=-MAX_MEASUREMENT,
            at_most=MAX_MEASUREMENT,
            synonyms=("post", "new", "second"),
        ),
    ]


class PairedInputs(Inputs):
    """The pairs, and the change that is looked for in them."""

    alternative: Annotated[
        Literal["two-sided", "greater", "less"],
        About(
            "Looking for",
            help="Choose before you see the data. Looking one way only halves the p-value.",
            choices={"two-sided": "A change either way", "greater": "A rise", "less": "A fall"},
            explain=True,
        ),
    ] = "two-sided"
    pairs: Annotated[
        Columns[MeasuredPair],
        About("Pairs", help="One measure, taken twice on each unit.", rows=(2, 100_000), row_name="pair"),
    ]
    significance: Annotated[
        float,
        About(
            "Significance level",
            help="The risk that you accept of finding a change where there is none.",
            at_least=0.001,
            at_most=0.25,
            percent=True,
            rare=True,
        ),
    ] = 0.05
    seed: SeedField = 1

    @property
    def sides(self) -> int:
        """How many tails the test has."""
        return 2 if self.alternative == "two-sided" else 1
