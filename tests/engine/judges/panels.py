"""Panels for the tests, written as quick entry writes them or drawn from Thurstone's own model."""

import numpy as np

import engine
from engine.judges.files.orders import read_order
from engine.judges.ranking.presets import PRESETS

LINDSAY = PRESETS[0].inputs
METHODS = ("thurstone", "bradley_terry", "plackett_luce")


def panel(*lists, **inputs):
    rankings = [{"judge": f"J{n}", "order": read_order(text)} for n, text in enumerate(lists, start=1)]
    return {"rankings": rankings, **inputs}


def drawn(scores, judges, seed=0, **inputs):
    """Each judge feels each score with an error, such that a difference of two has unit variance."""
    feelings = scores + np.random.default_rng(seed).normal(0, 0.5**0.5, (judges, len(scores)))
    return panel(*(" ".join(f"i{item}" for item in order) for order in np.argsort(-feelings)), **inputs)


def anchors(**values):
    return [{"item": item, "value": value} for item, value in values.items()]


def scale(inputs, column="score", **options):
    return {row["item"]: row[column] for row in engine.run("judges", inputs, **options).to_dict()["tables"]["scale"]}


def warnings(inputs):
    return "\n".join(engine.run("judges", inputs).warnings)
