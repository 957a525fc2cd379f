"""The route that searches for first integrals, and at first order goes on to the solutions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from psls.algebra.display.size import length
from psls.algebra.numeric.domain import must_be_positive
from psls.algebra.polynomials.multivariate import gcd
from psls.algebra.tower.flow import Flow
from psls.model.expr import HALF, Expr, Name, names_of
from psls.model.problem import Equation, Problem
from psls.model.result import Failure, Result
from psls.model.traversal import is_affine, is_rational_in
from psls.solver.context import Context
from psls.solver.first_order import with_solutions
from psls.solver.integrals.run import Run
from psls.solver.integrals.verification import Verified
from psls.solver.normal_form import Branches, NormalForm, Unsupported, initial_point, normal_form
from psls.solver.solutions.verification import UNUSABLE

_WORST_FIRST = ("invalid", "timeout", "unsolved", "quadrature", "solved")
_BRIEF_EFFORT = 0.2
_REPORT_ABOVE_LENGTH = 50
_NO_TIME = "Time ran out before the first integral was solved for the unknown."


def solve(problem: Problem, context: Context, real: Sequence[Expr] = ()) -> Result:
    """`real` are roots in the parameters, for whose real values the answer is wanted."""
    try:
        normal = normal_form(problem, real)
        terms = problem.settings.terms
        extras = (*problem.abbreviations, *(terms if isinstance(terms, tuple) else ()))
        flow = Flow(normal.rates, normal.domain, problem.settings.convert, extras, lazily=True)
        # At first order, a function that cancels is often the integrating factor.
        flow = flow if flow.is_first_order else flow.without_cancelled()
    except Branches as split:
        return _branches(problem, split.equations, context)
    except (Unsupported, *UNUSABLE) as reason:
        return _refusal(reason)
    run = Run(problem, normal, flow)
    try:
        result = run.until(context.deadline, context.on_progress)
    except UNUSABLE as reason:
        if reason is not flow.error:
            raise
        return _refusal(reason)
    if not flow.is_first_order:
        return _without_levels(result, problem) if problem.side_conditions else result
    if not real and (roots := _imaginary_roots(result, problem, normal)):
        again = solve(problem, context, roots)
        if again.status == result.status:
            return again
    if context.on_progress and sum(map(length, result.first_integrals)) > _REPORT_ABOVE_LENGTH:
        context.on_progress(replace(result, remarks=(*result.remarks, _NO_TIME)))
    is_reduced = bool(run.found) and _is_reduced(run.found[0][1], problem)
    return with_solutions(result, problem, normal, context, is_reduced)


def _is_reduced(verified: Verified, problem: Problem) -> bool:
    """Whether the equation is rational in y, and solving it for y' cancelled no factor with y."""
    (equation,), (y,) = problem.equations, problem.unknowns
    sides = equation.left, equation.right
    if not all(is_affine(u, {y + "'"}) and is_rational_in(u, [y]) for u in sides):
        return False
    if y not in verified.leading.variables:
        return True
    leading = verified.leading.num
    return y not in verified.field.variables_of(leading / gcd(leading, verified.rates[-1].den))


def _imaginary_roots(result: Result, problem: Problem, normal: NormalForm) -> list[Expr]:
    """The roots to make real, if the signs that the answer assumes make one of its own imaginary.

    The point was chosen before they were known. Their parameters are kept positive, as most are.
    """
    if all(condition.relation == "!=" for condition in result.conditions):
        return []
    sides = must_be_positive(*result.first_integrals)
    sides = [side for side in sides if side.names.isdisjoint(normal.rates)]
    if all(normal.domain.sign(side) >= 0 for side in sides):
        return []
    roots = [side**HALF for side in (*sides, *map(Name, sorted(names_of(sides))))]
    domain = normal_form(problem, roots).domain
    return roots if all(domain.sign(side) > 0 for side in sides) else []


def solve_briefly(problem: Problem, context: Context) -> Result:
    """With a small part of each allowance, where only a simple integral is to be expected."""
    brief = replace(problem.settings, timeout=problem.settings.timeout * _BRIEF_EFFORT)
    return solve(replace(problem, settings=brief), replace(context, on_progress=None))


def _without_levels(result: Result, problem: Problem) -> Result:
    """Say so if the given values fix no level."""
    if result.initial_levels or not result.first_integrals:
        return result
    if len(initial_point(problem)) <= len(problem.states):
        reason = "they do not give every state at one point"
    else:
        reason = "a first integral is not finite at the initial point"
    message = f"The given values were not used, since {reason}."
    if len(problem.unknowns) > 1 or len(problem.side_conditions) < len(problem.states):
        return replace(result, remarks=(*result.remarks, message))
    return replace(result, status="unsolved", failure=Failure("unusable-conditions", message))


def _refusal(reason: Exception) -> Result:
    if isinstance(reason, ZeroDivisionError):
        message = "The equation divides by an expression that is identically zero."
    elif isinstance(reason, Unsupported):
        message = str(reason)
    else:
        message = f"The equation is out of reach: {reason}."
    return Result("unsolved", failure=Failure("unsupported-equation", message))


def _branches(problem: Problem, equations: list[Equation], context: Context) -> Result:
    branches = []
    for position, equation in enumerate(equations):
        branch = replace(problem, equations=(equation,))
        branches.append((equation, context.solve(branch, 1 / (len(equations) - position))))
    status = min((result.status for _, result in branches), key=_WORST_FIRST.index)
    return Result(status, branches=tuple(branches))
