"""Solve a*log(u) + b*u = c for u with Lambert's W (Corless and others, 1996)."""

from __future__ import annotations

from collections.abc import Iterator

from psls.algebra.display.size import merge_factors
from psls.algebra.expressions.isolation import isolate
from psls.algebra.expressions.logarithms import constant_multiples, split_constant
from psls.algebra.numeric.domain import Domain
from psls.algebra.tower import simplify
from psls.model import traits
from psls.model.calculus import differentiate
from psls.model.expr import (
    ONE,
    ZERO,
    Call,
    Expr,
    Mul,
    add,
    call,
    factors_of,
    mul,
    power,
    split_power,
)
from psls.model.traversal import holders, transform_holders


def lambert_branches(integral: Expr, level: Expr, x: str, y: str, domain: Domain) -> list[Expr]:
    """Candidates for y on both real branches, if the level curve has that shape for a u(x, y)."""
    found = principal_branches(integral, level, x, y, domain)
    return [*found, *map(on_the_lower_branch, found)]


def principal_branches(integral: Expr, level: Expr, x: str, y: str, domain: Domain) -> list[Expr]:
    """The candidates on the principal branch. There are none if the curve has a W of its own."""
    if _has_lambert(integral) or _has_lambert(level):
        return []
    for u, rest, scale, exponent in _shapes(integral, level, x, y, domain):
        # The curve is u*exp(rest) = scale*exp(exponent), and rest must be linear in u or in 1/u.
        ratio = differentiate(rest, y) / differentiate(u, y)
        for side in (1, -1):
            v = power(u, side)
            b = ratio if side > 0 else ratio * u * u
            if domain.moves_with(b, y) or y in (b := simplify(b, [x, y], domain)).names:
                continue
            c = simplify(side * (exponent - rest) + b * v, [x, y], domain)
            if y in c.names:
                return []
            w = call("lambertw", merge_factors(b * power(scale, side) * call("exp", c)))
            if isinstance(v, Call) and v.function == "exp" and scale == ONE:
                return list(isolate(v.operands[0], c - w, y, domain))
            return list(isolate(v, w / b, y, domain))
    return []


def on_the_lower_branch(value: Expr) -> Expr:
    def lowered(node: Expr) -> Expr:
        return call("lambertw_lower", *node.children) if _is_principal(node) else node

    return transform_holders(value, traits.FUNCTION, lowered)


def _is_principal(node: Expr) -> bool:
    return type(node) is Call and node.function == "lambertw"


def _has_lambert(expr: Expr) -> bool:
    return any(map(_is_principal, holders(expr, traits.FUNCTION)))


def _shapes(
    integral: Expr, level: Expr, x: str, y: str, domain: Domain
) -> Iterator[tuple[Expr, Expr, Expr, Expr]]:
    if isinstance(integral, Mul):
        outer, moving = split_constant(integral, [y])
        growing = [f for f in factors_of(moving) if isinstance(f, Call) and f.function == "exp"]
        if len(growing) == 1 and len(factors_of(moving)) == 2:
            u, count = split_power(moving / growing[0])
            scale = power(level / outer, 1 / count)
            yield u, growing[0].operands[0] / count, scale, ZERO
        return
    terms = constant_multiples(integral, [x, y])
    for term in terms:
        weight, moving = split_constant(term, [y])
        others = add(*[other for other in terms if other is not term])
        if isinstance(moving, Call) and moving.function == "log":
            u = moving.operands[0]
            if isinstance(u, Call) and u.function == "abs":
                u = u.operands[0]
            side = domain.sign(u) if domain.near else 1
            yield u, others / weight, mul(side or 1), level / weight
        elif isinstance(moving, Call) and moving.function == "exp":
            rate = differentiate(others, y) / differentiate(moving.operands[0], y)
            if y not in rate.names and y in others.names:
                rest = (others + term) / rate - moving.operands[0]
                yield moving, rest, ONE, level / rate
