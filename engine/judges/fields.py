"""The limits of a panel and the input declarations that the family's analyses and its file readers share."""

from typing import Annotated

from engine.core.inputs import About, Inputs

MAX_ITEMS = 500
MAX_JUDGES = 20_000
POINTS = ("low", "likely", "high")
"""The fields of an estimate."""

JUDGE_SYNONYMS = ("expert", "rater", "respondent", "voter", "assessor", "panelist", "sme", "judge id", "judge name")
ITEM_SYNONYMS = ("item code", "fa code", "tamcn", "equipment", "alternative")
_NAME_SYNONYMS = ("item name", "description", "nomenclature")

CodeField = Annotated[str, About("Code", help="What a judge writes for the item.", synonyms=ITEM_SYNONYMS)]
NameField = Annotated[
    str, About("Name", help="The item in words, for the judges' cards and the results.", synonyms=_NAME_SYNONYMS)
]
JudgeField = Annotated[
    str, About("Judge", help="The name of the expert who gave this answer.", synonyms=JUDGE_SYNONYMS)
]


class ComparisonRow(Inputs):
    """One judge's verdict on a pair or, with no judge named, the panel's total."""

    higher: Annotated[
        str,
        About(
            "Higher",
            help="The code of the item that was put above the other.",
            synonyms=("winner", "preferred", "above", "chosen"),
        ),
    ]
    lower: Annotated[
        str,
        About(
            "Lower", help="The code of the item that was put below the other.", synonyms=("loser", "below", "rejected")
        ),
    ]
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
