"""A problem as a first-order system solved for its derivatives."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from psls.algebra.display.elements import expression
from psls.algebra.expressions.constants import by_value
from psls.algebra.expressions.relations import with_independent_constants
from psls.algebra.expressions.rewriting import with_bars, with_known_signs
from psls.algebra.numeric.domain import Domain
from psls.algebra.numeric.evaluation import is_nonzero
from psls.algebra.tower import build, simplify
from psls.model import traits
from psls.model.calculus import differentiate
from psls.model.expr import (
    HALF,
    ONE,
    ZERO,
    Call,
    Expr,
    Name,
    Pow,
    call,
    factors_of,
    is_whole,
    mul,
    power,
)
from psls.model.problem import Equation, Problem
from psls.model.traversal import (
    holders,
    substitute,
    transform_holders,
)


class Unsupported(Exception):
    """The message says why the equations cannot be solved for their highest derivatives."""


class Branches(Exception):
    """The equation is a product of these."""

    def __init__(self, equations: list[Equation]) -> None:
        self.equations = equations


@dataclass(frozen=True)
class NormalForm:
    rates: dict[str, Expr]
    """The derivative of the independent variable, then that of each state."""
    leading: Expr | None
    """For a single equation, the coefficient of the highest derivative in left - right."""
    domain: Domain


def normal_form(problem: Problem, real: Sequence[Expr] = ()) -> NormalForm:
    """The domain's point keeps the equations real where it can, and those expressions too."""
    orders = problem.orders
    if missing := [unknown for unknown, order in orders.items() if not order]:
        raise Unsupported(f"No equation has a derivative of {missing[0]}.")
    if len(problem.equations) != len(orders):
        raise Unsupported("A system needs one equation for each unknown.")
    tops = [unknown + "'" * order for unknown, order in orders.items()]
    residuals = [e.left - e.right for e in problem.equations]
    if near := initial_point(problem):
        residuals = [
            with_bars(residual, problem.independent, problem.states) for residual in residuals
        ]
    residuals = [_with_known_signs(residual, problem) for residual in residuals]
    residuals = with_independent_constants(residuals)
    variables = (problem.independent, *problem.states)
    domain = Domain(variables, [*residuals, *real], problem.assumptions, near)
    rows = [_linear_parts(residual, tops, variables, domain) for residual in residuals]
    leading = rows[0][0] if len(tops) == 1 else None
    highest = dict(zip(tops, _eliminate(rows, tops, variables, domain), strict=True))
    rates = {state: highest.get(state + "'", Name(state + "'")) for state in problem.states}
    return NormalForm({problem.independent: ONE} | rates, leading, domain)


def initial_point(problem: Problem) -> dict[str, Expr]:
    """The first place that has a value, and the values of the states there."""
    given = [value for value in problem.initial if value.name in problem.states]
    if not given:
        return {}
    values = {value.name: by_value(value.value) for value in given if value.at == given[0].at}
    return {problem.independent: by_value(given[0].at)} | values


def _with_known_signs(residual: Expr, problem: Problem) -> Expr:
    """With its constants evaluated, and no absolute value of what `assume` gives a sign."""

    def squared(u: Expr) -> Expr:
        """sqrt(v^2) for the abs(v) of an unknown lets the field choose a side."""
        is_bar = isinstance(u, Call) and u.function == "abs"
        holds_unknown = not u.names.isdisjoint(problem.states)
        return power(u.children[0] ** 2, HALF) if is_bar and holds_unknown else u

    def unwrap(node: Expr) -> Expr:
        if isinstance(node, Pow) and not is_whole(node.exponent):
            return power(squared(node.base), node.exponent)
        if isinstance(node, Call) and node.function == "sign":
            size = with_known_signs(call("abs", *node.operands), problem.assumptions)
            return mul(*map(squared, factors_of(size))) / node.operands[0]
        return node

    plain = with_known_signs(by_value(residual), problem.assumptions)
    corners = holders(residual, traits.CORNER)
    if not any(isinstance(node, Call) and node.function == "abs" for node in corners):
        plain = transform_holders(plain, traits.CORNER, squared)
    return transform_holders(plain, traits.CORNER, unwrap)


def _linear_parts(
    residual: Expr, tops: list[str], variables: tuple[str, ...], domain: Domain
) -> list[Expr]:
    """The coefficient of each highest derivative, then the rest."""
    slopes = [differentiate(residual, top) for top in tops]
    if all(slope.names.isdisjoint(tops) for slope in slopes):
        return [*slopes, substitute(residual, dict.fromkeys(tops, ZERO))]
    field, (element,) = build([*variables, *tops], [residual], domain)
    factors = [f for f in field.moving_factors(element.num) if field.variables_of(f) & set(tops)]
    if len(factors) > 1 and len(tops) == 1:
        raise Branches([Equation(expression(field(f)), ZERO) for f in factors])
    if len(factors) == 1:
        factor = field(factors[0])
        parts = [factor.diff(top) for top in tops]
        if all(part.variables.isdisjoint(tops) for part in parts):
            linear = field.sum(p * field.named(top) for p, top in zip(parts, tops, strict=True))
            # The equation as written is this multiple of its linear factor.
            return [expression(part) for part in (*parts, factor - linear)]
    raise Unsupported(
        f"The equation is not linear in {' and '.join(tops)}, and does not factor into equations "
        f"that are. Solve it for {tops[0]} and write each branch as an equation of its own."
    )


def _eliminate(
    rows: list[list[Expr]], tops: list[str], variables: tuple[str, ...], domain: Domain
) -> list[Expr]:
    """Gauss-Jordan elimination, which does nothing to equations that are solved already."""

    def usable(entry: Expr) -> bool:
        if not entry.traits & (traits.SUM | traits.IRRATIONAL):
            return entry != ZERO
        return is_nonzero(domain.value(entry)) or simplify(entry, variables, domain) != ZERO

    for k, top in enumerate(tops):
        found = next((n for n in range(k, len(rows)) if usable(rows[n][k])), None)
        if found is None:
            raise Unsupported(f"{top} cancels, so the equations do not determine it.")
        rows[k], rows[found] = rows[found], rows[k]
        for n, row in enumerate(rows):
            if n != k and row[k] != ZERO:
                changed = (a - row[k] * b / rows[k][k] for a, b in zip(row, rows[k], strict=True))
                rows[n] = [simplify(entry, variables, domain) for entry in changed]
    return [-row[-1] / row[k] for k, row in enumerate(rows)]
