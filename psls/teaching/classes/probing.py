"""Values of an expression at generic points, from which its class is read.

Arithmetic is exact until it meets an elementary function, and runs in narrow balls from there.
Any other function stands for one with no identities, so whatever is seen to hold is true of it too.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any, TypeAlias

from flint import acb, fmpq

from psls.algebra.numeric.special import apply
from psls.model.expr import (
    PI,
    Add,
    Arbitrary,
    Call,
    Constant,
    Expr,
    Mul,
    Name,
    Num,
    Pow,
    split_power,
)
from psls.model.functions import HYPERBOLIC, INVERSES, TRIGONOMETRIC

Number: TypeAlias = Any
"""An `fmpq` or an `acb`. FLINT mixes the two freely, which its type stubs do not say."""
Point: TypeAlias = Mapping[str, Number]
Probe: TypeAlias = Callable[[Point], Number]

BITS = 400
_ZERO, _ONE = fmpq(0), fmpq(1)
_ELEMENTARY = frozenset(("exp", "log", *TRIGONOMETRIC, *HYPERBOLIC, *INVERSES))
_HIGHEST_EXACT_POWER = 64
# A term far smaller than its neighbours would vanish in their rounding errors.
_LARGEST_OPERAND, _MOST_BITS_IN_A_NUMBER = 40, 64
_SMALL, _LARGE, _NARROW = 2.0**-100, 2.0**100, 2.0**-250


class Inconclusive(ArithmeticError):
    """The values cannot tell whether an identity holds."""


@lru_cache(maxsize=1024)
def generic(label: str) -> fmpq:
    """A number between 1/4 and 1/2 that belongs to this label, and is otherwise random."""
    return fmpq(random.Random(label).randrange(2**30, 2**31), 2**32)


def is_zero(value: Number) -> bool:
    if type(value) is not acb:
        return bool(value == 0)
    if not value.contains(0):
        return False
    if not value.rad() < _NARROW:
        raise Inconclusive
    return True


def probe(expr: Expr) -> Probe:
    """The expression as a function of a point. Parameters take generic values of their own."""
    return _compile(expr, has_balls(expr))


def has_balls(expr: Expr) -> bool:
    if not expr.children:
        return type(expr) is Constant
    if type(expr) is Pow and not _is_exact_power(expr.exponent):
        return True
    return type(expr) is Call or any(map(has_balls, expr.children))


def _is_exact_power(exponent: Expr) -> bool:
    return (
        type(exponent) is Num and exponent.bottom == 1 and abs(exponent.top) <= _HIGHEST_EXACT_POWER
    )


def _compile(expr: Expr, rounds: bool) -> Probe:
    if type(expr) is Name:
        name, default = expr.name, generic(expr.name)
        return lambda point: point.get(name, default)
    if type(expr) is Num:
        value = _number(expr, rounds)
        return lambda _: value
    if type(expr) is Mul:
        return _compiled_product(expr.factors, rounds)
    if type(expr) is Add:
        return partial(_sum, [_compile(term, rounds) for term in expr.terms])
    if isinstance(expr, Constant):
        constant = acb.pi() if expr == PI else acb(0, 1)
        return lambda _: constant
    if not isinstance(expr, Pow | Call | Arbitrary):
        return _opaque(repr(expr), [_compile(Name(name), rounds) for name in sorted(expr.names)])
    first, *others = parts = [_compile(child, rounds) for child in expr.children]
    if isinstance(expr, Pow):
        if isinstance(expr.exponent, Num) and _is_exact_power(expr.exponent):
            count = expr.exponent.top
            return lambda point: first(point) ** count
        return lambda point: _moderate(acb(first(point)) ** acb(others[0](point)))
    if isinstance(expr, Arbitrary):
        return _opaque(f"{expr.function}{expr.orders}", parts)
    function = expr.function
    if function in _ELEMENTARY:
        return lambda point: _elementary(function, acb(first(point)))
    return _opaque(function, parts)


def _number(expr: Num, rounds: bool) -> fmpq:
    if rounds and max(abs(expr.top), expr.bottom).bit_length() > _MOST_BITS_IN_A_NUMBER:
        raise Inconclusive
    return fmpq(expr.top, expr.bottom)


def _sum(terms: list[Probe], point: Point) -> Number:
    total = _ZERO
    for term in terms:
        total = total + term(point)
    return total


def _compiled_product(factors: Sequence[Expr], rounds: bool) -> Probe:
    """Its number and its powers of names need no call of their own."""
    weight, powers, others = _ONE, [], []
    for factor in factors:
        base, count = split_power(factor)
        if type(factor) is Num:
            weight = _number(factor, rounds)
        elif type(base) is Name and type(count) is Num and _is_exact_power(count):
            powers.append((base.name, generic(base.name), count.top))
        else:
            others.append(_compile(factor, rounds))

    def product(point: Point) -> Number:
        value = weight
        for name, default, k in powers:
            value = value * point.get(name, default) ** k
        for other in others:
            value = value * other(point)
        return value

    return product


def _elementary(function: str, operand: acb) -> acb:
    if function.endswith("h") and not abs(operand) < _LARGEST_OPERAND:
        raise Inconclusive
    return _moderate(apply(function, [operand]))


def _moderate(value: acb) -> acb:
    if not _SMALL < abs(value) < _LARGE:
        raise Inconclusive
    return value


def _opaque(label: str, operands: list[Probe]) -> Probe:
    """A rational function of such a degree that it fits none of the classes."""
    weights = [generic(f"{label} {k}") for k in range(len(operands) + 1)]

    def value(point: Point) -> Number:
        total = weights[0]
        for weight, operand in zip(weights[1:], operands, strict=True):
            u = operand(point)
            total = total + weight / (total + u + weight * u**5)
        return total

    return value
