"""Exact, linear and Bernoulli equations that show their class as they are written.

Reading the class off the expression needs no linear algebra, and keeps the user's functions. An
equation that hides its class is left to the identities of `classical`.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from psls.algebra.expressions.logarithms import exponential
from psls.algebra.quadrature import antiderivative, potential_of
from psls.algebra.quadrature.rules.sums import Declined, expansion, gathered, multiplied_out
from psls.algebra.tower.flow import Flow
from psls.methods.engine.factors import with_curves
from psls.methods.engine.task import Candidate, step
from psls.model.calculus import NotDifferentiable, differentiate
from psls.model.expr import (
    ONE,
    ZERO,
    Expr,
    Name,
    add,
    factors_of,
    is_negative,
    mul,
    power,
    split_power,
    terms_of,
)
from psls.model.traversal import is_rational_in


def exact(flow: Flow) -> Iterator[Candidate]:
    """P dy - Q dx with P_x + Q_y = 0, where the slope is written as Q/P."""
    x, y, factors = flow.x, flow.y, factors_of(flow.written[flow.y])
    p = mul(*[1 / f for f in factors if is_negative(split_power(f)[1])])
    q = mul(*[f for f in factors if not is_negative(split_power(f)[1])])
    if (x in p.names) != (y in q.names):
        return
    with suppress(Declined, NotDifferentiable):
        if expansion(differentiate(p, x) + differentiate(q, y)) == ZERO:
            integral = potential_of({x: -q, y: p}, flow.domain)
            if integral is not None:
                text = f"P d{y} - Q d{x} is exact, and its potential is the answer."
                yield Candidate(integral, (step(text, ("P", p), ("Q", q)),))


def bernoulli(flow: Flow) -> Iterator[Candidate]:
    """y' = g(x) y + f(x) y^n, which is linear if n = 0; or the same for x as a function of y.

    With R = exp((n - 1) int g), the first integral is R y^(1 - n) + (n - 1) int R f.
    """
    slope, domain = flow.written[flow.y], flow.domain
    for x, y in (flow.variables, flow.variables[::-1]):
        parts = _by_powers(slope if y == flow.y else 1 / slope, x, y)
        if parts is None or len(parts) != 2 or ONE not in parts:
            continue
        g, ((n, f),) = parts.pop(ONE), parts.items()
        lowered = expansion(n - 1)
        if lowered == ZERO:
            continue
        growth = terms_of(antiderivative(g, x, domain))
        factor = exponential(add(*[lowered * term for term in growth]), [x], domain)
        rest = terms_of(antiderivative(factor * f, x, domain))
        terms = [factor * power(Name(y), expansion(1 - n)), *[lowered * term for term in rest]]
        if n == ZERO:
            shown = step(f"The equation is linear in {y}, with the factor R.", ("R", factor))
        else:
            text = f"This is a Bernoulli equation in {y}. It is linear in u, with the factor R."
            shown = step(text, ("u", power(Name(y), expansion(1 - n))), ("R", factor))
        inside = [part for term in terms for part in _opened(term, x)]
        candidate = Candidate(gathered(inside, flow.variables), (shown,))
        if is_rational_in(slope, flow.variables) and flow.field.is_rational:
            curves = [flow.field.named(y).num, *flow.field.moving_factors(flow.slope.den)]
            candidate = with_curves(candidate, flow, curves)
        yield candidate
        return


def _opened(term: Expr, x: str) -> list[Expr]:
    """(x + 1)*exp(x) as two terms, so that the unknown's term can join them."""
    last = factors_of(term)[-1]
    with suppress(Declined):
        if getattr(last, "function", None) == "exp":
            return multiplied_out(term, {x})
    return [term]


def _by_powers(expr: Expr, x: str, y: str) -> dict[Expr, Expr] | None:
    """The coefficient of each power of y, if y occurs in no other way."""
    outside = [f for f in factors_of(expr) if y not in f.names]
    try:
        terms = multiplied_out(mul(*[f for f in factors_of(expr) if y in f.names]), {y})
    except Declined:
        return None
    groups: dict[Expr, list[Expr]] = {}
    for term in terms_of(add(*terms)):
        holders = [split_power(f) for f in factors_of(term) if y in f.names] or [(Name(y), ZERO)]
        (base, count), *others = holders
        if others or base != Name(y) or count.names & {x, y}:
            return None
        groups.setdefault(count, []).append(term / power(base, count))
    return {count: mul(*outside, add(*group)) for count, group in groups.items()}
