"""Which scenarios of a study depend on which."""

from collections.abc import Iterable

from engine.catalog import WHAT_IF
from engine.study.model import Scenario


def sources_of(scenario: Scenario) -> list[str]:
    """The ids of the scenarios that it follows, and for a what-if the one that it asks about. Some may be gone."""
    asked_about = scenario.inputs.get("scenario") if scenario.kind == WHAT_IF.kind else None
    sources = [*(link.source for link in scenario.links), *([asked_about] if isinstance(asked_about, str) else [])]
    return list(dict.fromkeys(sources))


class LinkGraph:
    """Scenarios are given by their ids. It copes with links that go round in a circle."""

    def __init__(self, scenarios: Iterable[Scenario]) -> None:
        wanted = {scenario.id: sources_of(scenario) for scenario in scenarios}
        self.sources = {key: [each for each in sources if each in wanted] for key, sources in wanted.items()}
        self.upstream = {key: self._reached_from(key) for key in wanted}
        """All that each depends on, directly or not."""
        self.order = sorted(wanted, key=lambda key: len(self.upstream[key]))
        """Each comes after all that it depends on."""

    def downstream(self, keys: Iterable[str]) -> set[str]:
        """All that depend on any of these."""
        starts = set(keys)
        return {key for key, upstream in self.upstream.items() if not upstream.isdisjoint(starts)}

    def chain_to(self, key: str) -> list[str]:
        """All that it depends on, in order, and last itself."""
        return [*(each for each in self.order if each in self.upstream[key] and each != key), key]

    def circle_through(self, key: str) -> list[str]:
        """The scenarios that both depend on it and are depended on by it. There should be none."""
        return [each for each in self.order if each in self.upstream[key] and key in self.upstream[each]]

    def would_circle(self, source: str, receiver: str) -> bool:
        return source == receiver or receiver in self.upstream.get(source, ())

    def _reached_from(self, key: str) -> set[str]:
        reached: set[str] = set()
        waiting = list(self.sources[key])
        while waiting:
            if (each := waiting.pop()) not in reached:
                reached.add(each)
                waiting += self.sources[each]
        return reached
