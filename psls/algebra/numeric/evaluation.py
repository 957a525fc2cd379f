"""Values of expressions in ball arithmetic."""

from __future__ import annotations

import random
from collections import ChainMap
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, cast

from flint import acb, acb_mat, ctx, fmpq

from psls.algebra.numeric.special import apply
from psls.model.expr import PI, Add, Arbitrary, Call, Expr, Integral, Mul, Name, Num, Pow

Point = Mapping[str, acb]
Known = dict[int, tuple[Expr, acb]]
"""By the identity of each node, which is kept alive so that no other takes it."""

_ZERO, _ONE = acb(0), acb(1)
_SHORT_PATH, _INSIDE = 1e-4, 0.4871
_SIGNATURE_BITS = 256
_SERIES_TERMS = 50
_QUADRATURE: dict[str, Any] = {"rel_tol": 1e-12, "abs_tol": 1e-14, "eval_limit": 400}


def ball(value: Fraction | int) -> acb:
    return acb(fmpq(value.numerator, value.denominator))


def evaluate(expr: Expr, point: Point, truly: bool = False, known: Known | None = None) -> acb:
    """A ball around the value, at FLINT's current precision; not finite at a singularity.

    An arbitrary function gets a fixed positive body. An integral gets a stand-in, which at a
    single point is only a choice of its constant, unless it is to be evaluated `truly`. `known`
    keeps the values of sums and functions, which recur in derivatives and in residuals.
    """
    # The commonest nodes come first, and by tests that are quicker than patterns.
    if type(expr) is Mul:
        total = _ONE
        for u in expr.factors:
            if type(u) is Name:
                total *= point[u.name]
            elif type(u) is Num and u.bottom == 1:
                total *= u.top
            else:
                total *= evaluate(u, point, truly, known)
        return total
    if type(expr) is Pow:
        u, count = expr.base, expr.exponent
        value = point[u.name] if type(u) is Name else evaluate(u, point, truly, known)
        if type(count) is Num and count.bottom == 1:
            return value ** acb(count.top)
        return value ** evaluate(count, point, truly, known)
    if type(expr) is Name:
        return point[expr.name]
    if type(expr) is Num:
        return acb(expr.top) if expr.bottom == 1 else acb(fmpq(expr.top, expr.bottom))
    if known is None:
        known = {}
    elif (seen := known.get(id(expr))) is not None:
        return seen[1]
    if type(expr) is Add:
        total = _ZERO
        for u in expr.terms:
            total += point[u.name] if type(u) is Name else evaluate(u, point, truly, known)
    else:
        total = _of_function(expr, point, truly, known)
    known[id(expr)] = expr, total
    return total


def _of_function(expr: Expr, point: Point, truly: bool, known: Known) -> acb:
    if type(expr) is Integral:
        return _quadrature(expr, point) if truly else _stand_in(expr, point)
    operands = [evaluate(operand, point, truly, known) for operand in expr.children]
    if type(expr) is Arbitrary:
        return _body(expr, operands)
    if type(expr) is not Call:
        return acb.pi() if expr == PI else acb(0, 1)
    if truly and expr.function == "hyp1f1":
        # On a wide ball Arb's own choice of method is a quadrature, which takes seconds.
        a, b, z = operands
        terms = _SERIES_TERMS + 4 * int(min(float(abs(z).upper()), _SERIES_TERMS))
        return z.hypgeom([a], [b], n=terms)
    return apply(expr.function, operands)


def _stand_in(integral: Integral, point: Point) -> acb:
    """A number for an integral: near its true value over a short path, and otherwise fixed."""
    if integral.lower is not None:
        lower = evaluate(integral.lower, point)
        path = evaluate(integral.upper, point) - lower
        if abs(path) < _SHORT_PATH:
            inside = ChainMap({integral.over: lower + path * _INSIDE}, cast(dict[str, acb], point))
            return path * evaluate(integral.integrand, inside)
    return _fixed_numbers(_signature(integral), 1)[0]


@lru_cache(maxsize=256)
def _signature(integral: Integral) -> str:
    """The values of its parts at one fixed point, which no way of writing them can change."""
    point = {name: _fixed_numbers(name, 1)[0] for name in integral.names}
    bound = point | {integral.over: acb(_INSIDE)}
    with ctx.workprec(_SIGNATURE_BITS):
        values = [evaluate(integral.integrand, bound)]
        values += [evaluate(limit, point) for limit in integral.children[1:]]
        parts = [part for value in values for part in (value.real, value.imag)]
        return " ".join("0" if part.contains(0) else part.str(30, radius=False) for part in parts)


def _quadrature(integral: Integral, point: Point) -> acb:
    if integral.lower is None:
        return acb("nan")

    def integrand(place: acb, _: bool) -> acb:
        return evaluate(integral.integrand, {**point, integral.over: place}, truly=True)

    lower, upper = (evaluate(end, point, truly=True) for end in (integral.lower, integral.upper))
    body = acb.integral(integrand, lower.mid(), upper.mid(), **_QUADRATURE)
    slack = [(end - end.mid()) * integrand(end, False) for end in (upper, lower) if end.rad()]
    return sum(slack, body)


@lru_cache(maxsize=256)
def _fixed_numbers(seed: str, count: int) -> list[acb]:
    source = random.Random(seed)
    return [acb(source.uniform(0.2, 0.9)) for _ in range(count)]


def _body(expr: Arbitrary, values: list[acb]) -> acb:
    """A sum of six slow exponentials, so that low derivatives are independent."""
    numbers = iter(_fixed_numbers(expr.function, 6 * (len(values) + 1)))
    total = acb(0)
    for _ in range(6):
        term = next(numbers)
        for value, order in zip(values, expr.orders, strict=True):
            rate = next(numbers) / 8
            term *= rate**order * (rate * value).exp()
        total += term
    return total


def sign(value: acb) -> int:
    """1 or -1 for a ball that is real and has one sign, otherwise 0."""
    if not value.imag.contains(0):
        return 0
    return 1 if value.real > 0 else -1 if value.real < 0 else 0


def is_nonzero(value: acb) -> bool:
    return bool(value.is_finite() and not value.contains(0))


def are_independent(vectors: Sequence[Sequence[acb]]) -> bool:
    """Whether they provably are: the ball of their Gram determinant excludes 0."""
    rows = acb_mat(vectors)
    return is_nonzero((rows * rows.conjugate().transpose()).det())
