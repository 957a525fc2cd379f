"""The functions that solving workers run. Only a worker imports this, and with it the solver."""

from __future__ import annotations

import time

from psls import solver, teaching
from psls.model.problem import Problem
from psls.render.answer import Answer, leaves, print_answer
from psls.runner.worker import report

_SECONDS_WORTH_KEEPING_STEPS = 1.0


def warm_up() -> None:
    solver.warm_up()


def start_cold() -> None:
    """Calling this has imported the module, which is all that every problem needs."""


def solve(problem: Problem) -> Answer:
    start = time.perf_counter()
    result = teaching.solve(problem, on_progress=report)
    # Whoever wants the steps of a quick answer asks for a derivation, and it is solved again.
    is_quick = time.perf_counter() - start < _SECONDS_WORTH_KEEPING_STEPS
    answer = print_answer(problem, result, steps=problem.settings.derivation or not is_quick)
    seconds = time.perf_counter() - start
    for part in (answer, *leaves(answer)):
        part["seconds"] = seconds
    return answer
