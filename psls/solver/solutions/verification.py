"""Check a claimed solution by putting it into the equations and the side conditions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from flint import ctx

from psls.algebra.field.elements import Kind, OutOfReach
from psls.algebra.numeric.domain import Domain
from psls.algebra.numeric.evaluation import are_independent
from psls.algebra.numeric.samples import (
    vanishes_nearby,
)
from psls.algebra.numeric.signs import margin
from psls.model.calculus import NotDifferentiable, derivatives_up_to, differentiate
from psls.model.expr import (
    ZERO,
    Expr,
    Name,
    names_of,
    terms_of,
)
from psls.model.problem import Condition, Problem
from psls.model.result import Check
from psls.model.solution import Solution
from psls.model.traversal import substitute
from psls.solver.solutions.regions import narrowed, needed, signs_of
from psls.solver.solutions.relations import prove_relation
from psls.solver.solutions.residuals import Proof, multiplies_out_to_zero, reduce_in_a_field
from psls.solver.solutions.side_conditions import misses_of

UNUSABLE = (OutOfReach, ZeroDivisionError, NotDifferentiable)


def verify_solution(problem: Problem, solution: Solution, domain: Domain) -> Check | None:
    """How the solution was shown to hold near the domain's point, if it was.

    It must satisfy the equations. A general one must have as many independent constants as the
    problem has states, and a particular one must meet the side conditions.
    """
    proof = _prove(problem, solution, domain)
    return None if proof is None else "numeric" if proof.unproved else "exact"


def certified(
    problem: Problem, solution: Solution, domain: Domain, known: Sequence[Condition] = ()
) -> tuple[Solution, Check] | None:
    """The solution with the conditions under which it is shown to hold, and how it is.

    These are the signs that the exact proof read off the domain's point. What is left to ball
    arithmetic is tried all over the region, which is narrowed to the point's signs if need be.
    A particular solution is tried at other values of the parameters only: `with_interval` says
    how far it reaches.
    """
    known = (*problem.assumptions, *known)
    if (proof := _prove(problem, solution, domain, known)) is None:
        return None
    positive, unproved = proof
    conditions = (*solution.conditions, *signs_of(positive, (*known, *solution.conditions)))
    if unproved and solution.relation is None:
        names = names_of(unproved) - set(domain.near)
        formulas = [*unproved, *[value for _, value in solution.values]]
        sums = [terms_of(residual) for residual in unproved]
        if (extra := narrowed(sums, names, domain, (*known, *conditions), formulas)) is None:
            return None
        conditions = needed((*conditions, *extra), known)
    return replace(solution, conditions=conditions), "numeric" if unproved else "exact"


def jets(problem: Problem, solution: Solution) -> dict[str, Expr]:
    """The unknowns and their derivatives along the solution."""
    x, along, curve = problem.independent, solution.parameter, dict(solution.values)
    for unknown, order in problem.orders.items():
        names = [unknown + "'" * k for k in range(order + 1)]
        if along is None:
            curve |= zip(names, derivatives_up_to(order, curve[unknown], x), strict=True)
            continue
        speed = differentiate(curve.get(x, Name(x)), along)
        for name in names[:-1]:
            curve[name + "'"] = differentiate(curve[name], along) / speed
    return curve


def _prove(
    problem: Problem, solution: Solution, domain: Domain, known: Sequence[Condition] = ()
) -> Proof | None:
    try:
        if solution.relation is not None:
            return prove_relation(problem, solution, solution.relation, domain)
        curve = jets(problem, solution)
        # A sign such as abs(y')/y' counts as a constant, and may have stayed in a formula.
        if not names_of(u for _, u in solution.values).isdisjoint(curve):
            return None
        if not all(domain.value(value).is_finite() for _, value in solution.values):
            return None
        if solution.kind == "general" and not _is_general(problem, solution, curve, domain):
            return None
        residuals = [substitute(e.left - e.right, curve) for e in problem.equations]
        if solution.kind == "particular" and solution.parameter is None:
            if (misses := misses_of(problem, curve, domain)) is None:
                return None
            residuals += misses
        if special := _special_values(solution):
            residuals = [substitute(r, special) for r in residuals]
        if all(multiplies_out_to_zero(residual, domain) for residual in residuals):
            return Proof([], [])
        field, unproved = reduce_in_a_field(
            residuals, solution.parameter or problem.independent, domain, known
        )
    except UNUSABLE:
        return None
    if unproved and all(generator.kind is Kind.NAME for generator in field.generators.values()):
        return None
    holds = all(vanishes_nearby(terms_of(residual), domain) for residual in unproved)
    return Proof(field.positive, unproved) if holds else None


def _special_values(solution: Solution) -> dict[str, Expr]:
    """What the equalities among its conditions say of single parameters."""
    values: dict[str, Expr] = {}
    for condition in solution.conditions:
        side = substitute(margin(condition), values) if condition.relation == "=" else ZERO
        for name in sorted(side.names):
            weight = differentiate(side, name)
            if name not in weight.names:
                value = -substitute(side, {name: ZERO}) / weight
                values = {n: substitute(v, {name: value}) for n, v in values.items()}
                values[name] = value
                break
    return values


def _is_general(
    problem: Problem, solution: Solution, curve: dict[str, Expr], domain: Domain
) -> bool:
    moving, names = list(problem.states), list(solution.constants)
    if len(names) != len(moving):
        return False
    if solution.parameter is not None:
        moving, names = [problem.independent, *moving], [solution.parameter, *names]
    if len(names) == 1 and domain.moves_with(curve[moving[0]], names[0]):
        return True
    rows = [[differentiate(curve.get(m, Name(m)), name) for m in moving] for name in names]
    for bits in (ctx.prec, 8 * ctx.prec):
        with ctx.workprec(bits):
            if are_independent([[domain.value(entry) for entry in row] for row in rows]):
                return True
    return False
