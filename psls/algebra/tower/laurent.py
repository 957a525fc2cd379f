"""Sums of products of numbers and whole powers of names, which FLINT can read in one call."""

from __future__ import annotations

from collections.abc import Sequence
from operator import sub

from flint import fmpq

from psls.algebra.field.elements import Element, Field
from psls.model.expr import Expr, Mul, Name, Num, Pow


def laurent_sum(field: Field, terms: Sequence[Expr]) -> tuple[Element, list[Expr]]:
    """The sum of the terms that are such products, and the other terms."""
    table: dict[tuple[int, ...], fmpq | int] = {}
    others, has_poles = [], False
    for term in terms:
        powers, number, rest = monomial_part(field, term.factors if type(term) is Mul else (term,))
        if rest:
            others.append(term)
            continue
        key = tuple(powers)
        table[key] = table[key] + number if key in table else number
        has_poles = has_poles or min(key) < 0
    if not has_poles:
        return Element(field, field.ring.from_dict(table), field.unit), others
    table = {key: number for key, number in table.items() if number}
    lowest = [min(0, *column) for column in zip(*table, strict=True)] if table else []
    top = field.ring.from_dict({tuple(map(sub, key, lowest)): n for key, n in table.items()})
    bottom = field.ring.term(1, tuple([-k for k in lowest])) if table else field.unit
    return Element(field, top, bottom), others


def monomial_part(
    field: Field, factors: Sequence[Expr]
) -> tuple[list[int], fmpq | int, list[Expr]]:
    """The exponents of the names in a product, its number, and its other factors."""
    powers, indices, rest = [0] * field.capacity, field.indices, []
    number: fmpq | int = 1
    for u in factors:
        if type(u) is Name:
            powers[indices[u.name]] += 1
        elif type(u) is Num:
            number *= u.top if u.bottom == 1 else fmpq(u.top, u.bottom)
        elif (
            type(u) is Pow
            and type(base := u.base) is Name
            and type(count := u.exponent) is Num
            and count.bottom == 1
        ):
            powers[indices[base.name]] += count.top
        else:
            rest.append(u)
    return powers, number, rest
