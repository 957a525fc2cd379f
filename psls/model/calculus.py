"""Derivatives of expression trees."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator

from psls.model.expr import (
    HALF,
    ONE,
    PI,
    ZERO,
    Add,
    Arbitrary,
    Call,
    Expr,
    Integral,
    Mul,
    Name,
    Num,
    Pow,
    add,
    call,
    factors_of,
    mul,
    number,
    part_of_a_product,
    power,
    terms_of,
)
from psls.model.special import SPECIAL
from psls.model.traversal import noted, substitute


def _bessel(function: str, raised: int) -> Callable[..., Expr]:
    return lambda nu, z: nu / z * call(function, nu, z) + raised * call(function, nu + 1, z)


# The derivative of each function in its last operand.
_SLOPES: dict[str, Callable[..., Expr]] = {
    "exp": lambda u: call("exp", u),
    "log": lambda u: 1 / u,
    "abs": lambda u: call("abs", u) / u,
    "sin": lambda u: call("cos", u),
    "cos": lambda u: -call("sin", u),
    "tan": lambda u: 1 + call("tan", u) ** 2,
    "cot": lambda u: -1 - call("cot", u) ** 2,
    "sec": lambda u: call("sec", u) * call("tan", u),
    "csc": lambda u: -call("csc", u) * call("cot", u),
    "sinh": lambda u: call("cosh", u),
    "cosh": lambda u: call("sinh", u),
    "tanh": lambda u: 1 - call("tanh", u) ** 2,
    "coth": lambda u: 1 - call("coth", u) ** 2,
    "sech": lambda u: -call("sech", u) * call("tanh", u),
    "csch": lambda u: -call("csch", u) * call("coth", u),
    "asin": lambda u: (1 - u**2) ** -HALF,
    "acos": lambda u: -((1 - u**2) ** -HALF),
    "atan": lambda u: 1 / (1 + u**2),
    "acot": lambda u: -1 / (1 + u**2),
    "asinh": lambda u: (u**2 + 1) ** -HALF,
    "acosh": lambda u: (u - 1) ** -HALF * (u + 1) ** -HALF,
    "atanh": lambda u: 1 / (1 - u**2),
    "acoth": lambda u: 1 / (1 - u**2),
    "erf": lambda u: 2 * call("exp", -(u**2)) / PI**HALF,
    "erfi": lambda u: 2 * call("exp", u**2) / PI**HALF,
    "Ei": lambda u: call("exp", u) / u,
    "Si": lambda u: call("sin", u) / u,
    "Ci": lambda u: call("cos", u) / u,
    "Shi": lambda u: call("sinh", u) / u,
    "Chi": lambda u: call("cosh", u) / u,
    "airyai": lambda u: call("airyaiprime", u),
    "airybi": lambda u: call("airybiprime", u),
    "airyaiprime": lambda u: u * call("airyai", u),
    "airybiprime": lambda u: u * call("airybi", u),
    "elliptic_k": lambda m: (call("elliptic_e", m) / (1 - m) - call("elliptic_k", m)) / (2 * m),
    "elliptic_e": lambda m: (call("elliptic_e", m) - call("elliptic_k", m)) / (2 * m),
    "besselj": _bessel("besselj", -1),
    "bessely": _bessel("bessely", -1),
    "besseli": _bessel("besseli", 1),
    "besselk": _bessel("besselk", -1),
    "hyp1f1": lambda a, b, z: a / b * call("hyp1f1", a + 1, b + 1, z),
    "hyperu": lambda a, b, z: -a * call("hyperu", a + 1, b + 1, z),
    "hyp2f1": lambda a, b, c, z: a * b / c * call("hyp2f1", a + 1, b + 1, c + 1, z),
}


class NotDifferentiable(ValueError):
    """The variable stands in a parameter of a special function."""


def slope(expr: Call, position: int = -1) -> Expr:
    """The derivative of a built-in function in one operand, by default its last."""
    if expr.function in SPECIAL:
        slopes = SPECIAL[expr.function].slopes
        formula = slopes[position] if position < len(slopes) else None
    else:
        formula = _SLOPES[expr.function] if position in (-1, len(expr.operands) - 1) else None
    if formula is None:
        raise NotDifferentiable(f"a variable stands in a parameter of {expr.function}")
    return formula(*expr.operands)


def partial(expr: Arbitrary, position: int) -> Arbitrary:
    orders = tuple(order + (k == position) for k, order in enumerate(expr.orders))
    return Arbitrary(expr.function, expr.operands, orders)


def differentiate(expr: Expr, name: str) -> Expr:
    """The partial derivative in `name`, with every other name held constant."""
    if not expr.children or name not in expr.names:
        return _rate(name, {}, expr)
    # The search, the checks and the report all ask for the same few derivatives.
    known = _derivatives(expr)
    if (found := known.get(name)) is None:
        found = known[name] = _by_the_rules(name, {}, expr)
    return found


def derivatives_up_to(order: int, expr: Expr, name: str) -> list[Expr]:
    """The expression and its derivatives. From the fourth on, like terms are joined first.

    Otherwise each would be several times as long as the one before.
    """
    found = [expr]
    for k in range(order):
        found.append(differentiate(found[-1] if k < 3 else add(*_opened(found[-1], name)), name))
    return found


def _opened(expr: Expr, name: str) -> Iterator[Expr]:
    """The terms, with each product multiplied into the sums in it that hold the name."""
    for term in terms_of(expr):
        factors = factors_of(term)
        k = next((k for k, u in enumerate(factors) if type(u) is Add and name in u.names), None)
        if k is None:
            yield term
            continue
        for part in terms_of(add(*_opened(factors[k], name))):
            yield from _opened(mul(*factors[:k], part, *factors[k + 1 :]), name)


@noted
def _derivatives(_: Expr) -> dict[str, Expr]:
    return {}


def _rate(name: str, known: dict[Expr, Expr], expr: Expr) -> Expr:
    if name not in expr.names:
        return ZERO
    if type(expr) is Name:
        return ONE
    if (found := known.get(expr)) is None:
        found = known[expr] = _by_the_rules(name, known, expr)
    return found


def _by_the_rules(name: str, known: dict[Expr, Expr], expr: Expr) -> Expr:
    if type(expr) is Integral:
        return _leibniz(expr, name)
    if type(expr) is Add:
        return add(*[_rate(name, known, u) if name in u.names else ZERO for u in expr.terms])
    rates = [(k, _rate(name, known, u)) for k, u in enumerate(expr.children) if name in u.names]
    if type(expr) is Mul:
        terms = [_with_rate(expr.factors, k, rate) for k, rate in rates]
    elif type(expr) is Pow:
        terms = [_of_power(expr, k, rate) for k, rate in rates]
    elif type(expr) is Call:
        terms = [slope(expr, k if expr.operands[1:] else -1) * rate for k, rate in rates]
    elif type(expr) is Arbitrary:
        terms = [partial(expr, k) * rate for k, rate in rates]
    else:
        raise TypeError(f"cannot differentiate {type(expr).__name__}")
    return terms[0] if len(terms) == 1 else add(*terms)


def _with_rate(factors: tuple[Expr, ...], position: int, rate: Expr) -> Expr:
    if rate is ONE:
        return part_of_a_product([*factors[:position], *factors[position + 1 :]])
    return mul(*factors[:position], rate, *factors[position + 1 :])


def _of_power(expr: Pow, position: int, rate: Expr) -> Expr:
    """The part of its derivative that comes from the base, or from the exponent."""
    base, count = expr.base, expr.exponent
    if position:
        return mul(expr, call("log", base), rate)
    lowered = number(count.top - count.bottom, count.bottom) if type(count) is Num else count - 1
    if rate is ONE and type(count) is Num:
        return power(base, lowered) * count
    return mul(count, power(base, lowered), rate)


def _leibniz(expr: Integral, name: str) -> Expr:
    def at(limit: Expr) -> Expr:
        rate = differentiate(limit, name)
        return rate if rate == ZERO else substitute(expr.integrand, {expr.over: limit}) * rate

    total = at(expr.upper) if expr.lower is None else at(expr.upper) - at(expr.lower)
    if name != expr.over and name in expr.integrand.names:
        total += Integral(differentiate(expr.integrand, name), expr.over, expr.upper, expr.lower)
    return total


def total_derivative(expr: Expr, independent: str, unknowns: Collection[str]) -> Expr:
    """The derivative in `independent`, on which the unknowns and their derivatives depend."""
    moving = sorted(name for name in expr.names if name.rstrip("'") in unknowns)
    chained = [differentiate(expr, name) * Name(name + "'") for name in moving]
    return add(differentiate(expr, independent), *chained)
