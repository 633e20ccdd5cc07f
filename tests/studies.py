"""Shorthand for studies whose scenarios are linked."""

import pytest

import engine
from engine.api import reports_of
from engine.study.evaluator import Evaluator
from engine.study.links import NumberLink, RouteLink
from engine.study.model import Scenario, Study
from tests.helpers import force, phase

MTTL = ("groups", 0, "phases", 0, "mttl")
IDLE_MODULE = {"name": "Engine", "failure_rate": 0, "repair_rate": 1}


def scenario(key, kind, inputs, *links):
    """Its id is its name."""
    return Scenario(kind, key, inputs, id=key, links=links)


def tanks(key="tanks", *links, mttl=100, **inputs):
    return scenario(key, "carf", force((1, [phase(mttl=mttl)]), **{"quantity": 58, **inputs}), *links)


def follows(source, what, *to, factor=1):
    return NumberLink(source, to, what, factor)


def reports(*scenarios):
    return {key: report.to_dict() for key, report in reports_of(Study(scenarios=scenarios)).items()}


def refusal_of(*scenarios):
    with pytest.raises(engine.InputError) as caught:
        reports(*scenarios)
    return str(caught.value)


def settled(study):
    """With all that the links bring, as the window would hold it."""
    evaluator = Evaluator()
    evaluator.use(study)
    for each in study.scenarios:
        evaluator.request(evaluator.current(each.id))
    return Study(scenarios=tuple(evaluator.current(each.id) for each in study.scenarios))


def routed(route, sender, receiver, **options):
    """A study of a sender and a receiver, each given as its kind and its inputs."""
    return scenario("sender", *sender), scenario("receiver", *receiver, RouteLink("sender", route, options))


def both_ends(route, sender, receiver, **options):
    """The reports of the sender and of the receiver."""
    return tuple(reports(*routed(route, sender, receiver, **options)).values())


def received(route, sender, receiver, **options):
    """The receiver's inputs."""
    return settled(Study(scenarios=routed(route, sender, receiver, **options))).scenarios[1].inputs


def by(rows, key, column):
    return {row[key]: row[column] for row in rows}
