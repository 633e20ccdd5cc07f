import pytest

from engine.core import progress as progress_module
from engine.core.progress import CancelledError, Progress


@pytest.fixture
def watched(monkeypatch):
    monkeypatch.setattr(progress_module, "SECONDS_BETWEEN_UPDATES", 0)
    progress, shares = Progress(), []
    progress.listen(shares.append, None)
    return progress, shares


def test_a_part_of_a_part_advances_within_both(watched):
    progress, shares = watched
    assert list(progress.part(0.5, 1).part(0.2, 0.6).each("abcd")) == ["a", "b", "c", "d"]
    assert shares == pytest.approx([0.6, 0.65, 0.7, 0.75])


def test_cancelling_the_whole_stops_a_part():
    progress = Progress()
    part = progress.part(0, 0.5)
    progress.cancel()
    with pytest.raises(CancelledError):
        part.advance(0.1)


def test_an_offer_that_came_too_soon_is_shown_once_later(monkeypatch):
    clock = [1.0]
    monkeypatch.setattr(progress_module.time, "monotonic", lambda: clock[0])
    progress, seen = Progress(), []
    progress.listen(None, seen.append)
    for result in ("first", "second", "third"):
        progress.offer(lambda result=result: result)
    assert seen == ["first"]
    for clock[0] in (2.0, 3.0):
        progress.advance(0.5)
    assert seen == ["first", "third"]


def test_an_offer_is_not_built_while_nobody_looks():
    progress, built = Progress(), []
    progress.offer(lambda: built.append("it") or "so far")
    progress.advance(0.5)
    assert not built
    assert progress.last_offer() == "so far"
