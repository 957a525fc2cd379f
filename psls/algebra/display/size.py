"""Measure expressions, and make the small rewritings that shorten them."""

from __future__ import annotations

from collections.abc import Iterable

from psls.algebra import tuning
from psls.model import traits
from psls.model.expr import (
    HALF,
    MINUS_ONE,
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
    is_negative,
    is_whole,
    mul,
    power,
    split_coefficient,
    split_power,
    terms_of,
)

_MERGING = frozenset(["exp", "sin", "sinh"])


def length(expr: Expr) -> int:
    """Roughly the number of characters in print."""
    if not expr.measured:
        expr.measured = _measure(expr)
    return expr.measured


def _measure(expr: Expr) -> int:
    if type(expr) is Name:
        return 1
    if type(expr) is Add or type(expr) is Mul:
        total, parts = 0, expr.children
        for part in parts:
            total += part.measured or length(part)
        if type(expr) is Add:
            return total + 2 * len(parts)
        # A factor of -1 is only a sign.
        return total + len(parts) - (3 if _is_minus_one(parts[0]) else 1)
    if type(expr) is Num:
        top, bottom = abs(expr.top), expr.bottom
        return top.bit_length() // 3 + 1 + (bottom.bit_length() // 3 + 2 if bottom > 1 else 0)
    if type(expr) is Pow:
        if _is_minus_one(expr.exponent):
            return length(expr.base) + tuning.TANGLE_PENALTY * is_tangled(expr)
        return length(expr.base) + 1 + length(expr.exponent)
    if isinstance(expr, Call) and expr.function in ("sin", "cos"):
        # Half angles come from the field, not from the user.
        halves = sum(split_coefficient(t)[0].denominator > 1 for t in terms_of(expr.operands[0]))
        return length(expr.operands[0]) + 5 + 4 * halves
    return sum(map(length, expr.children)) + (5 if expr.children else 1)


def _is_minus_one(expr: Expr) -> bool:
    return type(expr) is Num and expr.top == -1 and expr.bottom == 1


def is_tangled(expr: Expr) -> bool:
    """Whether this is 1/(y - 1/x) or 1/(-y - 1), which read worse than their length says."""
    if type(expr) is not Pow or type(base := expr.base) is not Add:
        return False
    if not _is_minus_one(expr.exponent):
        return False
    inner = (split_power(factor)[1] for term in base.terms for factor in factors_of(term))
    return looks_negative(base) or MINUS_ONE in inner


def shortest(options: Iterable[Expr]) -> Expr:
    listed = list(options)
    return listed[0] if len(listed) == 1 else min(listed, key=length)


def negated(expr: Expr) -> Expr:
    """The negative, with the sign taken into each term."""
    return add(*[-term for term in terms_of(expr)])


def looks_negative(expr: Expr) -> bool:
    """Whether the expression would be printed with a minus in front of everything."""
    if isinstance(expr, Add):
        return all(map(looks_negative, expr.terms))
    if isinstance(expr, Mul):
        return sum(map(looks_negative, expr.factors)) % 2 == 1
    return is_negative(expr)


def without_minus(product: Expr) -> Expr:
    """-x/(y - 1) as x/(1 - y)."""
    if not (isinstance(product, Mul) and is_negative(product)):
        return product
    for item in product.factors:
        base, count = split_power(item)
        is_odd = isinstance(count, Num) and count.bottom == 1 and count.top % 2
        if is_odd and isinstance(base, Add) and any(map(is_negative, base.terms)):
            return mul(
                -1, *[power(negated(base), count) if f is item else f for f in product.factors]
            )
    return product


def cancelled(first: Expr, second: Expr) -> Expr:
    """The product, in which y - x cancels against x - y."""
    bases = {split_power(factor)[0] for factor in factors_of(first)}
    factors = []
    for base, count in map(split_power, factors_of(second)):
        flips = isinstance(base, Add) and is_whole(count) and negated(base) in bases
        factors.append(
            power(-1, count) * power(negated(base), count) if flips else power(base, count)
        )
    return without_minus(merge_factors(mul(first, *factors)))


def in_order(product: Expr) -> Expr:
    """Names first and functions last: a*x*(x + 1)*sin(x)."""

    def rank(factor: Expr) -> tuple[int, str]:
        base = split_power(factor)[0]
        return (0, base.name) if isinstance(base, Name) else (1 + isinstance(base, Call), "")

    return mul(*sorted(factors_of(product), key=rank))


def applied(function: str, inner: Expr) -> Expr:
    """The function's value up to a constant, so that atan(tan(u)) is u."""
    undone = {"log": "exp", "atan": "tan", "atanh": "tanh"}.get(function)
    if isinstance(inner, Call) and inner.function == undone:
        return inner.operands[0]
    return call(function, inner)


def merge_factors(product: Expr) -> Expr:
    """exp(a)*exp(b)^2 as exp(a + 2*b), sin(u)/cos(u) as tan(u), 3*sqrt(2)/sqrt(3) as sqrt(6)."""
    if not product.traits & (traits.FUNCTION | traits.ROOT):
        return product
    merging = [
        f for f in factors_of(product) if type(f) is not Name and _may_merge(*split_power(f))
    ]
    if not merging or (len(merging) == 1 and _is_settled(merging[0], product)):
        return product
    coefficient, rest = split_coefficient(product)
    powers = dict(map(split_power, factors_of(rest)))
    others, exponents, surd = [], [], 1
    for base, count in powers.items():
        if isinstance(base, Call) and base.function == "exp":
            exponents += [term * count for term in terms_of(base.operands[0])]
        elif isinstance(base, Num) and _may_merge(base, count):
            others.append(power(base, count - HALF))
            surd *= base.value.numerator
        else:
            others.append(power(base, count))
        if isinstance(base, Call) and base.function in ("sin", "sinh"):
            cosine = call(base.function.replace("sin", "cos"), *base.operands)
            if powers.get(cosine) == -count:
                tangent = call(base.function.replace("sin", "tan"), *base.operands)
                others.append(power(tangent * cosine / base, count))
    number, rest = split_coefficient(mul(coefficient, *others, call("exp", add(*exponents))))
    if surd == 1:
        return mul(number, rest)
    root = power(surd, HALF)
    return shortest([mul(number, root, rest), mul(number * surd, 1 / root, rest)])


def is_inert(factor: Expr) -> bool:
    """Whether its powers merge with no other factor's, in `mul` or in `merge_factors`."""
    if type(factor) is Call:
        return factor.function not in _MERGING
    return type(factor) is Name or type(factor) is Arbitrary or type(factor) is Integral


def _is_settled(factor: Expr, product: Expr) -> bool:
    """Whether it is an exponential that closes the product, or a sine with no cosine below it."""
    if type(factor) is Call and factor.function == "exp":
        return factor is factors_of(product)[-1]
    base = split_power(factor)[0]
    others = (split_power(other)[0] for other in factors_of(product))
    return (
        type(base) is Call and base.function != "exp" and sum(type(u) is Call for u in others) == 1
    )


def _may_merge(base: Expr, count: Expr) -> bool:
    if isinstance(base, Num):
        is_surd = isinstance(count, Num) and count.bottom == 2
        return is_surd and base.top > 0 and base.bottom == 1
    return isinstance(base, Call) and base.function in _MERGING
