"""Choose the plainest of the functions of a first integral."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from math import gcd, lcm

from psls.algebra.display.size import is_tangled, length, merge_factors, negated, shortest
from psls.algebra.expressions.logarithms import constant_multiples, exponential, split_constant
from psls.algebra.expressions.rewriting import simplify_terms
from psls.algebra.field.elements import OutOfReach
from psls.algebra.numeric.domain import Domain
from psls.algebra.tower import simplify
from psls.model import traits
from psls.model.expr import (
    ONE,
    Add,
    Call,
    Expr,
    Integral,
    Mul,
    Num,
    Pow,
    add,
    factors_of,
    is_negative,
    mul,
    number,
    power,
    split_coefficient,
    split_power,
    terms_of,
)
from psls.model.traversal import holders

_LONGEST_TO_UNTANGLE = 400


def tidy(integral: Expr, variables: Sequence[str], domain: Domain) -> Expr:
    """No constant factor or term, no outer function, and a product in place of logarithms."""
    plain = _normalised(integral, variables, domain)
    if (
        any(map(is_tangled, holders(plain, traits.DIVISION)))
        and length(plain) < _LONGEST_TO_UNTANGLE
    ):
        with suppress(OutOfReach):
            untangled = simplify_terms(plain, variables, domain)
            return shortest([_normalised(untangled, variables, domain), plain])
    return plain


def _normalised(integral: Expr, variables: Sequence[str], domain: Domain) -> Expr:
    terms = constant_multiples(integral, variables)
    if len(terms) == 1:
        return _unwrapped(split_constant(terms[0], variables)[1], variables, domain)
    if not terms:
        return integral
    scaled = _rescalings(terms, variables, domain)
    if all(_is_logarithm(term, variables) for term in terms):
        products = [exponential(s, variables, domain) for s in scaled]
        return shortest(_unwrapped(product, variables, domain) for product in products)
    return min(scaled, key=length)


def as_product(integral: Expr, variables: Sequence[str], domain: Domain) -> Expr:
    """The integral as a product of powers, where it is a sum of logarithms and plain terms."""
    if any(_is_logarithm(term, variables) for term in terms_of(integral)):
        return exponential(integral, variables, domain)
    return integral


def _is_logarithm(term: Expr, variables: Sequence[str]) -> bool:
    moving = split_constant(term, variables)[1]
    return isinstance(moving, Call) and moving.function == "log"


def _unwrapped(expr: Expr, variables: Sequence[str], domain: Domain) -> Expr:
    if isinstance(expr, Call | Pow | Integral):
        holders = [child for child in expr.children if not child.names.isdisjoint(variables)]
        if len(holders) == 1 and not isinstance(expr, Integral):
            return _normalised(holders[0], variables, domain)
    if not isinstance(expr, Mul):
        return expr
    powers = [split_power(factor) for factor in expr.factors]
    counts = [split_coefficient(exponent)[0] for _, exponent in powers]
    if any(isinstance(exponent, Add) for _, exponent in powers):
        return expr
    common = Fraction(gcd(*[count.numerator for count in counts]) * (-1 if max(counts) < 0 else 1))
    divisors = {common, common / lcm(*[count.denominator for count in counts])} - {1}
    roots = [mul(*[power(b, e / divisor) for b, e in powers]) for divisor in sorted(divisors)]
    return shortest([*map(merge_factors, roots), expr])


def _rescalings(terms: list[Expr], variables: Sequence[str], domain: Domain) -> list[Expr]:
    """The sum with its common constant removed, with and without denominators cleared."""
    weights, movers = zip(*[split_constant(term, variables) for term in terms], strict=True)
    if all(type(weight) is Num for weight in weights):
        return _rescaled_by_numbers([weight for weight in weights if type(weight) is Num], movers)
    numbers = [split_coefficient(weight)[0] for weight in weights]
    top, bottom = gcd(*[n.numerator for n in numbers]), lcm(*[n.denominator for n in numbers])
    tables = [dict(map(split_power, factors_of(split_coefficient(w)[1]))) for w in weights]
    lowest: list[Expr] = []
    for base in dict.fromkeys(base for table in tables for base in table if base != ONE):
        exponents = [table.get(base, Num(0)) for table in tables]
        if all(isinstance(exponent, Num) for exponent in exponents):
            lowest.append(power(base, -min(e.value for e in exponents if isinstance(e, Num))))
    scales = [mul(Fraction(bottom, top), *lowest), 1 / weights[0], 1 / weights[-1]]
    options = []
    for scale in dict.fromkeys(scales):
        rescaled = [_constant(weight * scale, domain) for weight in weights]
        total = add(*[w * moving for w, moving in zip(rescaled, movers, strict=True)])
        negatives = sum(map(is_negative, rescaled))
        options.append(negated(total) if 2 * negatives > len(terms) else total)
    return options


def _rescaled_by_numbers(weights: list[Num], movers: Sequence[Expr]) -> list[Expr]:
    """The same for weights that are numbers, in which case most scales agree."""
    bottom = lcm(*[weight.bottom for weight in weights])
    counts = [weight.top * bottom // weight.bottom for weight in weights]
    negatives, divisors = sum(count < 0 for count in counts), []
    for divisor in (gcd(*counts), counts[0], counts[-1]):
        minuses = negatives if divisor > 0 else len(counts) - negatives
        divisors.append(-divisor if 2 * minuses > len(counts) else divisor)
    return [
        add(
            *[moving * number(count, divisor) for count, moving in zip(counts, movers, strict=True)]
        )
        for divisor in dict.fromkeys(divisors)
    ]


def _constant(weight: Expr, domain: Domain) -> Expr:
    """Sums such as a - b and b - a cancel only in a field."""
    sums = sum(isinstance(split_power(factor)[0], Add) for factor in factors_of(weight))
    return simplify(weight, (), domain) if sums > 1 else merge_factors(weight)
