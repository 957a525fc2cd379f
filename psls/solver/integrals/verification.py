"""Check a claimed first integral against the equation, sharing nothing with the method's work."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import acb

from psls.algebra.display.elements import expression
from psls.algebra.expressions.logarithms import constant_multiples, split_constant
from psls.algebra.field.elements import Element, Field, Generator, Kind, OutOfReach
from psls.algebra.numeric.domain import Domain
from psls.algebra.numeric.evaluation import is_nonzero
from psls.algebra.numeric.samples import vanishes_nearby
from psls.algebra.polynomials.rows import Rows, as_rows
from psls.algebra.tower import build, simplify
from psls.model import traits
from psls.model.calculus import NotDifferentiable, differentiate, slope
from psls.model.expr import (
    ONE,
    Add,
    Call,
    Expr,
    Integral,
    Mul,
    Name,
    Pow,
    add,
    factors_of,
    split_power,
)
from psls.model.result import Check
from psls.model.traversal import substitute
from psls.solver.integrals.leibniz import under_the_sign


@dataclass(frozen=True)
class Verified:
    """A first integral whose gradient is `common` times `gradient`."""

    integral: Expr
    check: Check
    common: Expr
    gradient: dict[str, Element]
    field: Field
    leading: Element
    """The coefficient of the highest derivative, for the integrating factor."""
    rates: Sequence[Element]
    sums: Mapping[Expr, Element]
    """The sums that were differentiated, among them the factors of `common`."""
    last: acb
    """The value of the gradient's last entry at the domain's point."""

    @cached_property
    def direction(self) -> list[acb]:
        """The gradient's direction at the domain's point."""
        return [*_values(self.field, list(self.gradient.values())[:-1]), self.last]


def verify(
    integral: Expr, rates: Mapping[str, Expr], domain: Domain, leading: Expr = ONE
) -> Verified | None:
    """The integral with its gradient, if it is constant along solutions and not constant."""
    try:
        common, gradient, (*flow, scale), sums = _gradient(integral, rates, domain, leading)
    except (OutOfReach, ZeroDivisionError, NotDifferentiable):
        return None
    field = flow[0].field
    derivative = field.sum(g * rate for g, rate in zip(gradient.values(), flow, strict=True))
    check: Check = "exact"
    if field.reduce_signs(derivative.num):
        # Only a relation between generators that the field missed can still make it zero.
        if all(g.kind is Kind.NAME for g in field.generators.values()):
            return None
        if not vanishes_nearby(derivative_terms(integral, rates), domain):
            return None
        check = "numeric"
    *others, final = gradient.values()
    (last,) = _values(field, [final])
    if not (is_nonzero(last) or any(map(is_nonzero, _values(field, others)))):
        return None
    if common is not ONE and not is_nonzero(domain.value(common)):
        return None
    # A constant that is zero by its value, though not in the field, must not be divided by.
    if not domain.value(integral).is_finite():
        return None
    return Verified(integral, check, common, gradient, field, scale, flow, sums, last)


def derivative_along(integral: Expr, rates: Mapping[str, Expr], domain: Domain) -> Expr:
    common, gradient, flow, _ = _gradient(integral, rates, domain)
    pairs = zip(gradient.values(), flow, strict=True)
    rest = expression(flow[0].field.sum(part * rate for part, rate in pairs))
    return simplify(common * rest, list(rates), domain)


def _gradient(
    integral: Expr, rates: Mapping[str, Expr], domain: Domain, *extras: Expr
) -> tuple[Expr, dict[str, Element], list[Element], dict[Expr, Element]]:
    """A common factor of the gradient, the rest of it, the rates and extras, and the sums."""
    variables = list(rates)
    common, pieces = _differential(integral, variables)
    pieces = [part for piece in pieces for part in _across_the_path(*piece, rates, domain)]
    expressions = [*rates.values(), *extras, *[part for piece in pieces for part in piece]]
    field, elements = build(variables, expressions, domain)
    count = len(variables) + len(extras)
    flow, parts = elements[:count], elements[count:]
    pairs = list(zip(parts[::2], parts[1::2], strict=True))
    gradient = {}
    for v in variables:
        moving = [pair for pair, piece in zip(pairs, pieces, strict=True) if v in piece[1].names]
        gradient[v] = field.sum([outer * inner.diff(v) for outer, inner in moving])
    inners = zip([piece[1] for piece in pieces], parts[1::2], strict=True)
    sums: dict[Expr, Element] = {u: inner for u, inner in inners if type(u) is Add}
    return common, gradient, flow, sums


def _differential(integral: Expr, variables: Sequence[str]) -> tuple[Expr, list[tuple[Expr, Expr]]]:
    """dH as common * sum of outer * d(inner), so that no power is expanded or logarithm split."""
    if isinstance(integral, Mul | Pow):
        powers = [split_power(f) for f in factors_of(integral) if not f.names.isdisjoint(variables)]
        if all(exponent.names.isdisjoint(variables) for _, exponent in powers):
            return integral, [
                (exponent, base.operands[0])
                if isinstance(base, Call) and base.function == "exp"
                else (exponent / base, base)
                for base, exponent in powers
            ]
    pieces, rational = [], []
    for term in constant_multiples(integral, variables):
        # The monomials together make one polynomial, which is differentiated at once.
        if not term.traits & (traits.IRRATIONAL | traits.SUM):
            rational.append(term)
            continue
        weight, moving = split_constant(term, variables)
        if isinstance(moving, Call) and len(moving.operands) == 1:
            pieces.append((weight * slope(moving), moving.operands[0]))
        else:
            pieces.append((weight, moving))
    return ONE, [(ONE, add(*rational)), *pieces] if rational else pieces


def _across_the_path(
    weight: Expr, inner: Expr, rates: Mapping[str, Expr], domain: Domain
) -> list[tuple[Expr, Expr]]:
    """The differential of an integral of N(x, t) from y0 to y, where N (dy - slope dx) is closed.

    Its derivative in x is the integral of N_x, and so of -(slope * N)_t, which can be evaluated.
    """
    if len(rates) > 2:
        return under_the_sign(weight, inner, list(rates))
    if not (isinstance(inner, Integral) and isinstance(inner.upper, Name)):
        return [(weight, inner)]
    y = inner.upper.name
    x = next(variable for variable in rates if variable != y)
    if x not in inner.integrand.names or inner.lower is None or inner.lower.names & {x, y}:
        return [(weight, inner)]
    along = substitute(inner.integrand, {inner.over: inner.upper})
    _, (n, m) = build([x, y], [along, -along * rates[y] / rates[x]], domain)
    if n.diff(x) != m.diff(y):
        raise OutOfReach("the integral depends on its path")
    across = expression(m)
    return [
        (weight * along, Name(y)),
        (weight * (across - substitute(across, {y: inner.lower})), Name(x)),
    ]


def _values(field: Field, elements: Sequence[Element]) -> list[acb]:
    values = []
    for element in elements:
        indices, top, bottom = as_rows(element.num, element.den)
        point = [_generator_value(field.generators[index], field) for index in indices]
        values.append(_value(top, point) / _value(bottom, point))
    return values


def _generator_value(generator: Generator, field: Field) -> acb:
    value = field.domain.value(generator.expr)
    scale = generator.scale
    return value if scale is None else value * field.domain.value(expression(field(scale)))


def _value(rows: Rows, point: Sequence[acb]) -> acb:
    total = acb(0)
    for powers, coefficient in rows:
        term = acb(coefficient)
        for base, count in zip(point, powers, strict=True):
            if count:
                term *= base if count == 1 else base**count
        total += term
    return total


def derivative_terms(integral: Expr, rates: Mapping[str, Expr]) -> list[Expr]:
    return [differentiate(integral, variable) * rate for variable, rate in rates.items()]
