"""The exact Markov chain of a small fleet, written state by state and sharing no code with the simulation."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import expm_multiply


class State(NamedTuple):
    platforms: int
    good: tuple
    waiting: tuple
    benches: tuple
    away: tuple


def fleet_of(rows, **inputs):
    """Inputs from rows of failure rate, repair rate, spares and, if there is one, cost."""
    columns = ("failure_rate", "repair_rate", "spares", "cost")
    modules = [{"name": f"M{n}", **dict(zip(columns, row, strict=False))} for n, row in enumerate(rows, start=1)]
    return {"modules": modules, **inputs}


def with_each(inputs, **fields):
    return {**inputs, "modules": [{**module, **fields} for module in inputs["modules"]]}


def changed(counts, kind, change):
    return tuple(count + change * (place == kind) for place, count in enumerate(counts))


class Chain:
    def __init__(self, inputs):
        self.inputs = {"policy": "lain", "cannibalize": True, "crews": 1, "distant_repair": "none", **inputs}
        self.modules = inputs["modules"]
        good = tuple(inputs["platforms"] + module["spares"] for module in self.modules)
        self.states = [State(inputs["platforms"], good, (), (), (0,) * len(good))]
        places, self.moves = {self.states[0]: 0}, []
        for place, state in enumerate(self.states):
            for rate, is_failure, after in self._events(state):
                after = self._started(after)
                if rate and after not in places:
                    places[after] = len(self.states)
                    self.states.append(after)
                if rate:
                    self.moves.append((place, places[after], rate, is_failure))

    def up(self, state):
        if self.inputs["cannibalize"]:
            return min(state.platforms, *state.good)
        return state.platforms - sum(max(0, state.platforms - good) for good in state.good)

    def chances(self, day):
        source, target, rates, is_failure = map(np.array, zip(*self.moves, strict=True))
        phases = [(0, 1), *((phase["from_day"], phase["factor"]) for phase in self.inputs.get("phases", ()))]
        size = len(self.states)
        chances = np.eye(1, size)[0]
        for (start, factor), (end, _) in zip(phases, [*phases[1:], (day, None)], strict=True):
            flows = sparse.csr_array((np.where(is_failure, factor * rates, rates), (target, source)), (size, size))
            generator = flows - sparse.diags_array(flows.sum(axis=0))
            chances = expm_multiply(generator * max(min(end, day) - start, 0), chances)
        return chances

    def moments(self, day, *quantities):
        """The mean and the sd of each function of the state."""
        chances = self.chances(day)
        values = np.array([[quantity(state) for state in self.states] for quantity in quantities], dtype=float)
        means = values @ chances
        return list(zip(means, np.sqrt(np.maximum(values**2 @ chances - means**2, 0)), strict=True))

    def _events(self, state):
        up, when = self.up(state), self.inputs["distant_repair"]
        for kind, module in enumerate(self.modules):
            before, after = (module.get("distant_share", 0) * (when == each) for each in ("before", "after"))
            failed, rate = state._replace(good=changed(state.good, kind, -1)), up * module["failure_rate"]
            yield rate * (1 - before), True, failed._replace(waiting=(*state.waiting, kind))
            yield rate * before, True, failed._replace(away=changed(state.away, kind, 1))
            if kind in state.benches:
                rest = list(state.benches)
                rest.remove(kind)
                done, rate = state._replace(benches=tuple(rest)), state.benches.count(kind) * module["repair_rate"]
                yield rate * (1 - after), False, done._replace(good=changed(state.good, kind, 1))
                yield rate * after, False, done._replace(away=changed(state.away, kind, 1))
            if state.away[kind]:
                back = state._replace(good=changed(state.good, kind, 1), away=changed(state.away, kind, -1))
                yield state.away[kind] / module["distant_days"], False, back
        lost = state._replace(platforms=state.platforms - 1, good=tuple(good - 1 for good in state.good))
        yield up * self.inputs.get("combat_loss_rate", 0), False, lost

    def _started(self, state):
        by_scarcity = self.inputs["policy"] == "lain"
        waiting, benches = sorted(state.waiting) if by_scarcity else list(state.waiting), list(state.benches)

        def priority(kind):
            return state.good[kind] + benches.count(kind), -self.modules[kind]["failure_rate"], kind

        while waiting and len(benches) < self.inputs["crews"]:
            kind = min(waiting, key=priority) if by_scarcity else waiting[0]
            waiting.remove(kind)
            benches.append(kind)
        return state._replace(waiting=tuple(waiting), benches=tuple(sorted(benches)))
