"""Sums of logarithms and products of powers, as expressions."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from psls.algebra.display.elements import expression
from psls.algebra.display.size import in_order, merge_factors, negated, shortest
from psls.algebra.field.elements import Element, Field
from psls.algebra.numeric.domain import Domain
from psls.algebra.polynomials.multivariate import primitive
from psls.model.expr import (
    ONE,
    Add,
    Call,
    Expr,
    Mul,
    Num,
    add,
    call,
    factors_of,
    is_whole,
    mul,
    part_of_a_product,
    power,
    split_power,
    terms_of,
)

Weighted = Sequence[tuple[Element, Element]]
"""Pairs of an element and the constant that multiplies its logarithm."""


def log_sum(pairs: Weighted) -> Expr:
    """The sum of c * log(f), up to a constant."""
    pairs = [(base, weight) for base, weight in pairs if weight]
    if not pairs:
        return Num(0)
    field = pairs[0][0].field
    options: list[Weighted] = [pairs]
    if field.circles:
        options += [_in_waves(field, pairs, fill) for fill in (0, 1)] + [_joined(field, pairs)]
    return shortest(_written(field, option) for option in options)


def _written(field: Field, pairs: Weighted) -> Expr:
    weights: dict[Expr, Element] = {}
    for element, weight in pairs:
        for item in factors_of(expression(element)):
            base, count = split_power(item)
            if base.names.isdisjoint(field.variables):
                continue
            if isinstance(count, Num):
                weights[base] = weights.get(base, field.zero) + weight * count.value
            else:
                weights[item] = weights.get(item, field.zero) + weight
    return add(*[expression(w) * _logarithm(base, field.domain) for base, w in weights.items()])


def _logarithm(base: Expr, domain: Domain) -> Expr:
    if isinstance(base, Call) and base.function == "exp":
        return base.operands[0]
    base, count = split_power(base)
    return count * call("log", positive(base, domain) if domain.is_pinned else base)


def positive(base: Expr, domain: Domain) -> Expr:
    return negated(base) if domain.sign(base) < 0 else base


def _joined(field: Field, pairs: Weighted) -> Weighted:
    """One logarithm for all the factors with tangents, if their weights are small multiples."""
    tangents = list(field.circles)
    waves = [pair for pair in pairs if pair[0].involves(tangents)]
    for _, unit in waves:
        counts = [(weight / unit).rational or 0 for _, weight in waves]
        if all(count and count in range(-4, 5) for count in counts):
            factors = (base ** int(k) for (base, _), k in zip(waves, counts, strict=True))
            rest = [pair for pair in pairs if not pair[0].involves(tangents)]
            return [*rest, (prod(factors, start=field.one), unit)]
    return pairs


def _in_waves(field: Field, pairs: Weighted, fill: int) -> Weighted:
    """Move powers of 1 + tan(u)^2 into the other factors, which makes those sines and cosines."""
    for index, poly in field.circles.items():
        circle = field(poly)
        spare = field.sum(weight for base, weight in pairs if base == circle)
        groups: list[tuple[Element, Element]] = []
        others = []
        for base, weight in pairs:
            if not base.involves([index]):
                others.append((base, weight))
            elif base != circle:
                _join(groups, base, weight, index)
        for position, (base, weight) in enumerate(groups):
            degree = base.num.degrees()[index] - base.den.degrees()[index]
            # With `fill`, an odd degree is squared: (1 - cos(2*u))^(1/2) in place of sin(u).
            if degree % 2 and fill and base.den.is_one():
                base, weight, degree = base * base, weight / 2, 2 * degree
            groups[position] = base / circle ** int(degree // 2), weight
            spare += weight * int(degree // 2)
        pairs = [*others, *groups, (circle, spare)]
    return pairs


def _join(
    groups: list[tuple[Element, Element]], base: Element, weight: Element, index: int
) -> None:
    """Pair factors of odd degree in the tangent whose weights agree up to sign."""
    if base.num.degrees()[index] % 2:
        for position, (other, other_weight) in enumerate(groups):
            if (
                other.den.is_one()
                and other.num.degrees()[index] % 2
                and other_weight in (weight, -weight)
            ):
                groups[position] = (
                    other * base if other_weight == weight else other / base,
                    other_weight,
                )
                return
    groups.append((base, weight))


def grouped(pairs: Weighted) -> Weighted:
    """Factors of one weight multiplied together, where that leaves fewer terms."""
    result: list[tuple[Element, Element]] = []
    for base, weight in pairs:
        for position, (other, other_weight) in enumerate(result):
            if (
                weight == other_weight
                and len((other * base).num) < len(other.num) + len(base.num) - 1
            ):
                result[position] = base.field(primitive((other * base).num)), weight
                break
        else:
            result.append((base, weight))
    return result


def exponential(exponent: Expr, variables: Sequence[str], domain: Domain) -> Expr:
    """exp(exponent) up to a constant factor, with logarithms turned into real powers."""
    powers, rest = [], []
    for term in constant_multiples(exponent, variables):
        weight, moving = split_constant(term, variables)
        if isinstance(moving, Call) and moving.function == "log":
            base = moving.operands[0]
            powers.append(power(base if is_whole(weight) else positive(base, domain), weight))
        else:
            rest.append(term)
    return in_order(merge_factors(mul(*powers, call("exp", add(*rest)))))


def split_constant(term: Expr, variables: Sequence[str]) -> tuple[Expr, Expr]:
    """The factors that are free of the variables, and the others."""
    if type(term) is not Mul:
        return (term, ONE) if term.names.isdisjoint(variables) else (ONE, term)
    constant: list[Expr] = []
    moving: list[Expr] = []
    for factor in term.factors:
        (constant if factor.names.isdisjoint(variables) else moving).append(factor)
    if not (constant and moving):
        return (term, ONE) if constant else (ONE, term)
    return part_of_a_product(constant), part_of_a_product(moving)


def constant_multiples(expr: Expr, variables: Sequence[str]) -> list[Expr]:
    """The terms that move, with constant factors multiplied into sums."""
    result = []
    for term in terms_of(expr):
        if term.names.isdisjoint(variables):
            continue
        weight, moving = split_constant(term, variables)
        if isinstance(moving, Add):
            result += [weight * inner for inner in constant_multiples(moving, variables)]
        else:
            result.append(term)
    return result
