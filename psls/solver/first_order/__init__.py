"""The solutions of a first-order equation, drawn from its first integral."""

from __future__ import annotations

from dataclasses import replace

from psls.model.problem import Problem
from psls.model.result import Result
from psls.solver.context import Context
from psls.solver.first_order.general import with_general_solutions
from psls.solver.first_order.initial.particular import with_particular_solutions
from psls.solver.first_order.setting import Setting
from psls.solver.normal_form import NormalForm


def with_solutions(
    result: Result, problem: Problem, normal: NormalForm, context: Context, is_reduced: bool
) -> Result:
    """The result of the search, which may hold no integral, with all that it says of solutions."""
    setting = Setting(problem, normal, result, context, is_reduced)
    if problem.side_conditions:
        result = with_particular_solutions(setting)
    elif result.first_integrals:
        result = with_general_solutions(setting)
    main = [s for s in result.solutions if s.kind == result.solutions[0].kind != "singular"]
    return replace(result, explicit=tuple(value for s in main for _, value in s.values))
