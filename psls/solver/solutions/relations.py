"""Check a solution of a first-order equation that is given as a curve."""

from __future__ import annotations

import random

from flint import acb, ctx

from psls.algebra.expressions.constants import by_value
from psls.algebra.field.elements import Element, Kind
from psls.algebra.numeric.domain import Domain, Values
from psls.algebra.numeric.evaluation import Known, Point, evaluate, is_nonzero, sign
from psls.algebra.numeric.samples import (
    cancels,
    checking_precision,
    nearby,
    vanishes_nearby,
)
from psls.algebra.numeric.walls import walls
from psls.algebra.polynomials.multivariate import quotient
from psls.algebra.tower import build
from psls.model import traits
from psls.model.calculus import differentiate
from psls.model.expr import (
    Expr,
    terms_of,
)
from psls.model.problem import Problem
from psls.model.solution import Solution
from psls.model.traversal import (
    substitute,
)
from psls.solver.solutions.residuals import Proof

_NEWTON_STEPS = 30
_SIGN_TRIALS, _SIGN_SIZES = 120, (1, 4, 0.1, 30, 0.003, 1000)
_SEARCH_BITS = 100
_SIZES, _HEIGHTS = (0.53, 1.41), (0.4, 2.3, -0.7)
_BRACKETS = (0.02, 5.3), (-0.02, -5.3)


def prove_relation(
    problem: Problem, solution: Solution, relation: Expr, domain: Domain
) -> Proof | None:
    x, (y,) = problem.independent, problem.unknowns
    by_x, by_y = (differentiate(relation, name) for name in (x, y))
    (equation,) = problem.equations
    residual = substitute(equation.left - equation.right, {y + "'": -by_x / by_y})
    starts = [{x: v.at, y: v.value} for v in problem.initial if v.name == y]
    misses = [by_value(substitute(relation, s)) for s in starts if solution.kind == "particular"]
    field, (curve, rest, *gaps) = build([x, y], [relation, residual, *misses], domain)
    slopes = (domain.value(differentiate(relation, name)) for name in solution.constants)
    if y not in curve.variables or (
        solution.kind == "general" and not any(map(is_nonzero, slopes))
    ):
        return None
    unproved = [miss for miss, gap in zip(misses, gaps, strict=True) if gap]
    if not all(vanishes_nearby(terms_of(miss), domain) for miss in unproved):
        return None
    if _vanishes_on(curve, rest, y):
        return Proof(field.positive, unproved)
    with ctx.workprec(checking_precision(relation, residual)):
        near = nearby(domain, relation.names | residual.names)
        points = [_onto(relation, by_y, y, point) for point in near]
        holds = all(point and cancels(terms_of(residual), point) for point in points)
    return Proof(field.positive, [*unproved, residual]) if holds else None


def _vanishes_on(curve: Element, value: Element, y: str) -> bool:
    field = curve.field
    top = field.reduce_signs(value.num)
    branches = [f for f in field.moving_factors(curve.num) if y in field.variables_of(f)]
    branches = [f for f in branches if not _is_exponential(field(f))]
    return bool(branches) and all(not top or quotient(top, f) is not None for f in branches)


def _is_exponential(factor: Element) -> bool:
    return factor.generator is not None and factor.generator.kind is Kind.EXPONENTIAL


def has_points(relation: Expr, y: str) -> bool:
    """Whether the curve was found at ordinary values of the other names, and once as a real one.

    An integral may take no real value at all, as a logarithm beside an atanh can.
    """
    has_function = relation.traits & traits.FUNCTION
    if not has_function and all(wall.kind == "nonzero" for wall in walls(relation)):
        return True
    names, is_real = sorted(relation.names), False
    with ctx.workprec(_SEARCH_BITS):
        for size in _SIZES:
            start = {name: acb(size * (1 + k / 17)) for k, name in enumerate(names)}
            if _changes_sign(relation, y, start):
                is_real = True
                continue
            slope = differentiate(relation, y)
            tries = (_onto(relation, slope, y, start | {y: acb(height)}) for height in _HEIGHTS)
            if (point := next(filter(None, tries), None)) is None:
                return False
            is_real = is_real or bool(point[y].imag.contains(0))
    return is_real


def _changes_sign(relation: Expr, y: str, start: dict[str, acb]) -> bool:
    """Whether it does so between two heights on one side of zero, where it may have a pole."""
    for heights in _BRACKETS:
        first = sign(evaluate(relation, start | {y: acb(heights[0])}))
        if first and sign(evaluate(relation, start | {y: acb(heights[1])})) == -first:
            return True
    return False


def keeps_one_sign(relation: Expr) -> bool:
    """Whether it was real and of one sign wherever it was tried, and so may have no real curve."""
    source, signs = random.Random(0), set()
    for attempt in range(_SIGN_TRIALS):
        size = _SIGN_SIZES[attempt % len(_SIGN_SIZES)]
        point = {name: acb(source.uniform(-size, size)) for name in sorted(relation.names)}
        signs.add(sign(evaluate(relation, point)))
        if 0 in signs or len(signs) > 1:
            return False
    return True


def _onto(relation: Expr, slope: Expr, y: str, start: Point) -> Point | None:
    """A point of the curve above the same x, by Newton's method. It may be complex."""
    for nudge in (0, acb(0.3, 0.7)):
        point = Values({**start, y: start[y] + nudge})
        for _ in range(_NEWTON_STEPS):
            known: Known = {}
            step = evaluate(relation, point, known=known) / evaluate(slope, point, known=known)
            if not step.is_finite():
                break
            if abs(step) * 2 ** (ctx.prec - 60) < 1 + abs(point[y]):
                point[y] += step.union(-2 * step) * 2
                return point
            point[y] = (point[y] - step).mid()
    return None
