"""Multiply out sums of products, and gather them again."""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Set
from contextlib import suppress
from math import gcd, lcm

from psls.algebra import tuning
from psls.algebra.display.size import looks_negative, merge_factors, negated, shortest
from psls.model.expr import (
    ONE,
    ZERO,
    Add,
    Call,
    Expr,
    Mul,
    Name,
    Num,
    Pow,
    add,
    call,
    factors_of,
    is_whole,
    mul,
    number,
    power,
    split_coefficient,
    split_power,
    terms_of,
)

# The powers of the sine and of the cosine in each quotient of them.
_QUOTIENTS = {"tan": (1, -1), "cot": (-1, 1), "sec": (0, -1), "csc": (-1, 0)}
_REWRITTEN = {"exp", *_QUOTIENTS}


class Declined(Exception):
    """The rules do not cover this expression."""


def flattened(term: Expr) -> Expr:
    """The product with one exponential at most, and with sines and cosines for their quotients."""
    changes = 0
    for factor in factors_of(term):
        base = factor.base if type(factor) is Pow else factor
        if type(base) is Call and base.function in _REWRITTEN:
            changes += 1 if base is factor and base.function == "exp" else 2
    if changes < 2:
        return term
    others, exponents = [], []
    for factor in factors_of(term):
        base, count = split_power(factor)
        if type(base) is not Call or not is_whole(count) or not base.names:
            others.append(factor)
        elif base.function == "exp":
            exponents += [count * part for part in terms_of(base.operands[0])]
        elif base.function in _QUOTIENTS:
            pairs = zip(("sin", "cos"), _QUOTIENTS[base.function], strict=True)
            others += [power(Call(name, base.operands), count * k) for name, k in pairs if k]
        else:
            others.append(factor)
    return mul(*others, call("exp", add(*exponents)))


def multiplied_out(expr: Expr, names: Set[str]) -> list[Expr]:
    """The terms, once every sum above the line that holds one of the names is multiplied out."""
    if type(expr) is Add:
        return [term for part in expr.terms for term in multiplied_out(part, names)]
    plain, sums = [], list[Expr]()
    for factor in factors_of(expr):
        base, count = (factor.base, factor.exponent) if type(factor) is Pow else (factor, ONE)
        is_sum = type(base) is Add and not names.isdisjoint(base.names)
        if is_sum and type(count) is Num and count.bottom == 1 and count.top > 0:
            if count.top > tuning.RULES_HIGHEST_POWER:
                raise Declined
            sums += [base] * count.top
        else:
            plain.append(factor)
    if not sums:
        return [flattened(expr)]
    terms: Sequence[Expr] = [mul(*plain)]
    for total in sums:
        parts = multiplied_out(total, names)
        if len(terms) * len(parts) > tuning.RULES_MOST_TERMS:
            raise Declined
        products = [mul(term, part) for term in terms for part in parts]
        terms = terms_of(add(*products)) if len(terms) > 1 else products
    return [flattened(term) for term in terms]


def expansion(expr: Expr) -> Expr:
    """The expression with every sum multiplied out, so that like terms cancel."""
    return add(*multiplied_out(expr, expr.names)) if expr.children else expr


def gathered(terms: Iterable[Expr], variables: Sequence[str]) -> Expr:
    """The sum, with an exponential, a root or another function taken out of terms that share it."""
    groups: dict[frozenset[object], list[Expr]] = {}
    names = frozenset(variables)
    if type(total := add(*terms)) is not Add:
        return _in_order(total, names)
    for term in by_degree(total.terms, variables):
        groups.setdefault(_functions_in(term, names), []).append(term)
    parts = []
    for functions, group in groups.items():
        options = [add(*[_in_order(term, names) for term in group])]
        if len(group) > 1 and (functions or len(groups) == 1):
            with suppress(Declined):
                options += _factored(group, variables)
        is_exponential = any(getattr(f, "function", None) == "exp" for f in functions)
        parts.append(options[-1] if is_exponential else shortest(options))
    return add(*parts)


def by_degree(terms: Sequence[Expr], variables: Sequence[str]) -> list[Expr]:
    """The terms that are powers of the variables, highest first, in the places that they had."""
    ranks: dict[int, list[float]] = {}
    for position, term in enumerate(terms):
        powers = dict(split_power(f) for f in factors_of(term) if not f.names.isdisjoint(variables))
        counts = [powers.pop(Name(variable), ZERO) for variable in variables] if powers else []
        degrees = [count.top / count.bottom for count in counts if type(count) is Num]
        if not powers and len(degrees) == len(counts):
            ranks[position] = [sum(degrees), *degrees]
    moved = dict(zip(ranks, sorted(ranks, key=ranks.__getitem__, reverse=True), strict=True))
    return [terms[moved.get(position, position)] for position in range(len(terms))]


def _functions_in(term: Expr, names: Set[str]) -> frozenset[object]:
    """Its exponential if it has one, and otherwise its other functions and roots."""
    found: list[object] = []
    for factor in factors_of(term):
        base, count = split_power(factor)
        if names.isdisjoint(base.names):
            continue
        if type(base) is Call and base.function == "exp":
            return frozenset([factor])
        if type(count) is Num and count.bottom > 1:
            found.append((base, count.value % 1))
        elif type(base) is not Name and type(base) is not Add:
            found.append(factor)
    return frozenset(found)


def _factored(terms: list[Expr], variables: Sequence[str]) -> list[Expr]:
    """The common factor times a sum with no constant below the line, if there is such a factor."""
    names = frozenset(variables)
    if names.isdisjoint(frozenset.intersection(*[term.names for term in terms])):
        return []
    tables = [dict(map(split_power, factors_of(split_coefficient(term)[1]))) for term in terms]
    common: list[Expr] = []
    for base in dict.fromkeys(base for table in tables for base in table if base != ONE):
        counts = [table.get(base, ZERO) for table in tables]
        if all(type(count) is Num for count in counts):
            lowest = min(counts, key=lambda count: split_coefficient(count)[0])
            if lowest != ZERO and (ZERO not in counts or names.isdisjoint(base.names)):
                common.append(power(base, lowest))
        elif len(set(counts)) == 1:
            common.append(power(base, counts[0]))
    if all(names.isdisjoint(factor.names) for factor in common):
        return []
    inverse = 1 / mul(*common)
    rests = terms_of(add(*[p for term in terms for p in multiplied_out(term * inverse, names)]))
    numbers = [split_coefficient(rest)[0] for rest in rests]
    content = number(
        gcd(*[n.numerator for n in numbers]) or 1, lcm(*[n.denominator for n in numbers])
    )
    outside, inside = (
        mul(content, *common),
        add(*[_in_order(r / content, names) for r in by_degree(rests, variables)]),
    )
    product = mul(-1, outside, negated(inside)) if looks_negative(inside) else outside * inside
    return [_in_order(product, names)]


def _in_order(term: Expr, names: Set[str]) -> Expr:
    """Constants, then variables, then sums, then functions; and sin/cos as a tangent."""
    if type(term) is not Mul:
        return term

    def rank(factor: Expr) -> tuple[bool, int, str]:
        base = factor.base if type(factor) is Pow else factor
        kind = 0 if type(base) is Num else 1 if type(base) is Name else 2 + (type(base) is Call)
        return not names.isdisjoint(factor.names), kind, base.name if type(base) is Name else ""

    first = [factor for factor in term.factors[:1] if type(factor) is Num]
    ordered = Mul((*first, *sorted(term.factors[len(first) :], key=rank)))
    merged = merge_factors(ordered)
    return ordered if merged is ordered else shortest([ordered, merged])
