import json
import threading

import psutil
import pytest

from psls.model.result import Failure, Result
from psls.render.plot_options import PlotError, PlotOptions
from psls.runner.cache import Cache
from psls.runner.interruption import interrupted_result
from psls.runner.job import Outcome
from psls.runner.plotting import submit_plot
from psls.runner.runner import Runner
from psls.runner.supervisor import MemoryLimits
from tests.render.samples import x
from tests.support import CIRCLES, SLOW, UNSOLVED, problem_of


@pytest.fixture(scope="module")
def runner(tmp_path_factory):
    with Runner(1, Cache(tmp_path_factory.mktemp("answers"))) as runner:
        yield runner


@pytest.mark.parametrize(("text", "status"), [(CIRCLES, "solved"), (UNSOLVED, "unsolved")])
def test_an_answer_is_json_and_is_cached(runner, text, status):
    fresh, again = (runner.solve(problem_of(text)).result() for _ in range(2))
    assert (fresh["status"], fresh["cached"]) == (status, False)
    assert again == json.loads(json.dumps(fresh)) | {"cached": True}


def test_a_timeout_is_not_cached(runner):
    problem = problem_of(SLOW.replace("600", "0.2"))
    assert runner.solve(problem).result()["status"] == "timeout"
    assert runner.cache.get(problem) is None


def test_a_killed_worker_is_a_failure_of_that_problem(runner):
    started = threading.Event()
    future = runner.solve(problem_of(SLOW), on_start=started.set)
    assert started.wait(60)
    psutil.Process(*runner.pool.process_ids()).kill()
    assert future.result()["failure"]["code"] == "solver-crash"
    assert runner.cache.get(problem_of(SLOW)) is None


def test_plots_and_their_errors_come_from_a_worker(runner):
    answer = runner.solve(problem_of(CIRCLES)).result()
    assert b"<svg" in submit_plot(runner.pool, answer, PlotOptions()).result().image
    with pytest.raises(PlotError, match="window"):
        submit_plot(runner.pool, answer, PlotOptions(window=(1, 0, 0, 1))).result()


def interrupted(ending, progress):
    return interrupted_result(problem_of(CIRCLES), Outcome(ending, progress), MemoryLimits())


def test_an_interruption_keeps_the_integrals_already_found():
    found = Result("solved", first_integrals=(x,))
    assert interrupted("timeout", found) == found


def test_an_interruption_keeps_how_far_the_search_got():
    progress = Result("timeout", degree=3, failure=Failure("timeout", "Out of time at degree 4."))
    assert interrupted("timeout", progress) == progress
    result = interrupted("out-of-memory", progress)
    assert (result.status, result.degree, result.failure.code) == ("unsolved", 3, "out-of-memory")
