"""The exact Markov chain of a small fleet, written state by state and sharing no code with the simulation."""

import math
from itertools import pairwise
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
    era: int = 0
    """How many of the days on which platforms arrive, or the policy's horizon changes, have passed."""
    gaps: int = 0
    """Losses in combat that have not been replaced or, below zero, the platforms in reserve."""


def fleet_of(rows, **inputs):
    """Inputs from rows of failure rate, repair rate, spares and, if there is one, cost."""
    columns = ("failure_rate", "repair_rate", "spares", "cost")
    modules = [{"name": f"M{n}", **dict(zip(columns, row, strict=False))} for n, row in enumerate(rows, start=1)]
    return {"modules": modules, **inputs}


def with_each(inputs, **fields):
    return {**inputs, "modules": [{**module, **fields} for module in inputs["modules"]]}


def changed(counts, kind, change):
    return tuple(count + change * (place == kind) for place, count in enumerate(counts))


def in_force(phases, key, day, before):
    return [before, *(phase[key] for phase in phases if phase["from_day"] <= day)][-1]


def horizons_from_day(inputs, modules):
    """As the manual gives them: 25 repairs ahead at most, and halved four times as the days run out."""
    demands = [module["failure_rate"] * module["quantity"] for module in modules]
    repair_days = np.average([1 / module["repair_rate"] for module in modules], weights=demands)
    longest = min(25 * repair_days / inputs["crews"], inputs["days"])
    return {0: longest} | {inputs["days"] - math.sqrt(2) * longest / 2**n: longest / 2**n for n in (1, 2, 3, 4)}


class Chain:
    def __init__(self, inputs):
        self.inputs = {"policy": "lain", "cannibalize": True, "crews": 1, "distant_repair": "none", **inputs}
        self.modules = [{"quantity": 1, "variance_ratio": 1, "weight": 1, **module} for module in inputs["modules"]]
        self.quantities = [module["quantity"] for module in self.modules]
        looks_ahead = self.inputs["policy"] == "look_ahead"
        self.horizons = horizons_from_day(self.inputs, self.modules) if looks_ahead else {0: 0}
        self.era_starts = sorted({*self.horizons, *(arrival["day"] for arrival in inputs.get("arrivals", ()))})

        good = tuple(inputs["platforms"] * module["quantity"] + module["spares"] for module in self.modules)
        self.states = [
            State(inputs["platforms"], good, (), (), (0,) * len(good), gaps=-self._arriving(0, in_reserve=True))
        ]
        places, self.moves = {self.states[0]: 0}, []
        for place, state in enumerate(self.states):
            for rate, cause, after in self._events(state):
                if rate and after not in places:
                    places[after] = len(self.states)
                    self.states.append(after)
                if rate:
                    self.moves.append((place, places[after], rate, cause))

    def up(self, state):
        by_type = list(zip(state.good, self.quantities, strict=True))
        if self.inputs["cannibalize"]:
            return min(state.platforms, *(good // quantity for good, quantity in by_type))
        return state.platforms - sum(max(0, state.platforms * quantity - good) for good, quantity in by_type)

    def chances(self, day):
        source, target, rates, causes = map(np.array, zip(*self.moves, strict=True))
        surges, combats = self.inputs.get("phases", []), self.inputs.get("combat_phases", [])
        changes = {*self.era_starts, *(phase["from_day"] for phase in surges + combats)}
        size = len(self.states)
        chances = np.eye(1, size)[0]
        for start, end in pairwise(sorted({day, *(change for change in changes if change < day)})):
            surge = in_force(surges, "factor", start, 1)
            combat = in_force(combats, "loss_rate", start, self.inputs.get("combat_loss_rate", 0))
            factors = np.select([causes == "failure", causes == "combat", causes == "repair"], [surge, combat, 1])
            flows = sparse.csr_array((factors * rates, (target, source)), (size, size))
            chances = expm_multiply((flows - sparse.diags_array(flows.sum(axis=0))) * (end - start), chances)
            if end in self.era_starts:
                chances = sparse.csr_array((1.0 * (causes == "era"), (target, source)), (size, size)) @ chances
        return chances

    def moments(self, day, *quantities):
        """The mean and the sd of each function of the state."""
        chances = self.chances(day)
        values = np.array([[quantity(state) for state in self.states] for quantity in quantities], dtype=float)
        means = values @ chances
        return list(zip(means, np.sqrt(np.maximum(values**2 @ chances - means**2, 0)), strict=True))

    def _events(self, state):
        up = self.up(state)
        for kind, module in enumerate(self.modules):
            mean_bunch = (1 + module["variance_ratio"]) / 2
            if up:
                for chance, after in self._bunch(state, kind, 1 - 1 / mean_bunch):
                    yield chance * up * module["quantity"] * module["failure_rate"] / mean_bunch, "failure", after
            for rate, after in self._repairs(state, kind):
                yield rate, "repair", self._started(after)
        if self.inputs.get("combat_loss_rate") or self.inputs.get("combat_phases"):
            yield up, "combat", self._with_gaps(state, state.gaps + 1)
        for day in self.era_starts[state.era + 1 :][:1]:
            reinforced = self._joined(state, self._arriving(day, in_reserve=False))
            replaced = self._with_gaps(reinforced, state.gaps - self._arriving(day, in_reserve=True))
            yield 1, "era", replaced._replace(era=state.era + 1)

    def _arriving(self, day, *, in_reserve):
        arrivals = [each for each in self.inputs.get("arrivals", ()) if each.get("in_reserve", False) == in_reserve]
        return sum(each["platforms"] for each in arrivals if each["day"] == day)

    def _with_gaps(self, state, gaps):
        return self._joined(state, max(state.gaps, 0) - max(gaps, 0))._replace(gaps=gaps)

    def _shares_sent(self, kind):
        """At failure, and after a repair time."""
        share, after_share = (self.modules[kind].get(key, 0) for key in ("distant_share", "distant_after_share"))
        by_choice = {"none": (0, 0), "before": (share, 0), "after": (0, share), "mixed": (share, after_share)}
        return by_choice[self.inputs["distant_repair"]]

    def _bunch(self, state, kind, chance_of_another):
        """The states in which a bunch of failures may end, with their chances."""
        sent, _ = self._shares_sent(kind)
        failed = state._replace(good=changed(state.good, kind, -1))
        for chance, after in (
            (1 - sent, self._started(failed._replace(waiting=(*state.waiting, kind)))),
            (sent, failed._replace(away=changed(state.away, kind, 1))),
        ):
            goes_on = chance_of_another if chance and self.up(after) else 0
            yield chance * (1 - goes_on), after
            if goes_on:
                yield from ((chance * goes_on * more, end) for more, end in self._bunch(after, kind, goes_on))

    def _repairs(self, state, kind):
        module, (_, sent) = self.modules[kind], self._shares_sent(kind)
        if kind in state.benches:
            rest = list(state.benches)
            rest.remove(kind)
            done, rate = state._replace(benches=tuple(rest)), state.benches.count(kind) * module["repair_rate"]
            yield rate * (1 - sent), done._replace(good=changed(state.good, kind, 1))
            yield rate * sent, done._replace(away=changed(state.away, kind, 1))
        if state.away[kind]:
            back = state._replace(good=changed(state.good, kind, 1), away=changed(state.away, kind, -1))
            yield state.away[kind] / module["distant_days"], back

    def _joined(self, state, platforms):
        good = tuple(count + platforms * quantity for count, quantity in zip(state.good, self.quantities, strict=True))
        return state._replace(platforms=state.platforms + platforms, good=good)

    def _started(self, state):
        by_scarcity = self.inputs["policy"] != "fcfs"
        waiting, benches = sorted(state.waiting) if by_scarcity else list(state.waiting), list(state.benches)

        def priority(kind):
            module = self.modules[kind]
            weight = module["weight"] if self.inputs["policy"] == "weighted" else 1
            platforms = (state.good[kind] + benches.count(kind)) / module["quantity"]
            return round(platforms / weight - self._margin(kind, state.era), 9), -module["failure_rate"], kind

        while waiting and len(benches) < self.inputs["crews"]:
            kind = min(waiting, key=priority) if by_scarcity else waiting[0]
            waiting.remove(kind)
            benches.append(kind)
        return state._replace(waiting=tuple(waiting), benches=tuple(sorted(benches)))

    def _margin(self, kind, era):
        """In platforms: the sd of the failures within the horizon, and a bonus for speed of repair."""
        horizon = self.horizons[max(day for day in self.horizons if day <= self.era_starts[era])]
        exposure = self.inputs["platforms"] * horizon
        sds = [math.sqrt(exposure * m["failure_rate"] * m["variance_ratio"] / m["quantity"]) for m in self.modules]
        return sds[kind] + 0.3 * (sum(sds) / len(sds)) ** 2 * math.log(self.modules[kind]["repair_rate"])
