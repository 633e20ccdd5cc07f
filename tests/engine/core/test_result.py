from dataclasses import dataclass, field

import pytest

from engine.core import progress as progress_module
from engine.core.progress import Progress
from engine.core.report import Display, values_of
from engine.core.result import Result, output, stage


@dataclass(frozen=True, eq=False)
class Powers(Result):
    base: int
    worked_out: list = field(default_factory=list)

    @stage()
    def squared(self):
        self.worked_out.append("square")
        return self.base**2

    @stage(is_slow=lambda result: result.base > 5)
    def cubed(self):
        self.worked_out.append("cube")
        return self.base**3

    @output("Cube", "m³", "The third power.")
    def cube(self):
        return self.cubed


@pytest.mark.parametrize(("base", "expected"), [(10, [(None, None), (100, None)]), (2, [(None, None)])])
def test_the_result_so_far_is_offered_before_each_slow_stage(monkeypatch, base, expected):
    monkeypatch.setattr(progress_module, "SECONDS_BETWEEN_UPDATES", 0)
    progress, offered = Progress(), []
    progress.listen(None, offered.append)
    result = Powers(base, progress=progress)
    result.work_through_stages()
    assert [(each.squared, each.cube) for each in offered] == expected
    assert not any(each.complete for each in offered)
    assert (result.complete, result.cube, result.worked_out) == (True, base**3, ["square", "cube"])


def test_an_output_pays_only_for_the_stage_that_it_reads():
    result = Powers(3)
    assert (result.cube, result.cube, result.worked_out) == (27, 27, ["cube"])


def test_a_missing_value_is_prominent_only_where_that_is_asked_for():
    unfinished = Powers(3).so_far()
    displays = Display(prominent=True), Display(prominent=True, even_if_none=True)
    assert [values_of(unfinished, {"cube": display})[0].prominent for display in displays] == [False, True]


def test_a_display_for_no_output_is_a_fault():
    with pytest.raises(KeyError, match="square"):
        values_of(Powers(3), {"square": Display()})
