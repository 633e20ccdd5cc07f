import os
import time
from functools import partial

import pytest

import engine
from engine.core import helper_process, spare_cores
from engine.core.progress import UNWATCHED, CancelledError, Progress
from engine.core.spare_cores import SpareCores
from tests.engine.availability.chain import fleet_of

HELPER_HAS_RUN = "helper has run"


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(helper_process, "usable_cores", lambda: 2)
    monkeypatch.setattr(spare_cores, "_SECONDS_BEFORE_HELP", 0)


def job(number, parent, folder, progress, *, dies=False):
    """In the parent it waits until a helper has taken a job, so that both get some."""
    if os.getpid() != parent:
        (folder / HELPER_HAS_RUN).touch()
        if dies:
            os._exit(1)
    deadline = time.monotonic() + 60
    while not (folder / HELPER_HAS_RUN).exists() and time.monotonic() < deadline:
        progress.check()
        time.sleep(0.01)
    return number, os.getpid() == parent


@pytest.mark.parametrize("dies", [False, True])
def test_answers_come_in_order_whoever_works_them_out(tmp_path, dies):
    jobs = [partial(job, number, os.getpid(), tmp_path, dies=dies) for number in range(5)]
    with SpareCores("math") as cores:
        numbers, in_parent = zip(*cores.answers(jobs, UNWATCHED), strict=True)
    assert (tmp_path / HELPER_HAS_RUN).exists()
    assert (numbers, all(in_parent)) == ((0, 1, 2, 3, 4), dies)


def test_cancel_ends_the_jobs(tmp_path):
    progress = Progress()
    progress.cancel()
    with pytest.raises(CancelledError), SpareCores("math") as cores:
        list(cores.answers([partial(job, 0, os.getpid(), tmp_path)], progress))


@pytest.mark.parametrize(
    ("kind", "more"), [("availability", {"replications": 60_000}), ("spares-plan", {"budget": 40})]
)
def test_a_seed_gives_the_same_report_on_any_number_of_cores(kind, more, monkeypatch):
    inputs = fleet_of([(0.002 * (1 + n % 5), 2, 0, 1 + n % 3) for n in range(70)], platforms=12, days=20, **more)
    asked, ask = [], helper_process.HelperProcess.ask
    monkeypatch.setattr(helper_process.HelperProcess, "ask", lambda *each: asked.append(1) or ask(*each))
    shared = engine.run(kind, inputs).to_dict()
    assert asked
    monkeypatch.setattr(helper_process, "usable_cores", lambda: 1)
    assert engine.run(kind, inputs).to_dict() == shared
