"""Small operations on FLINT's multivariate polynomials."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import compress, count
from operator import itemgetter
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from psls.algebra import tuning
from psls.model.expr import Num, number

Poly: TypeAlias = fmpq_mpoly
Exponents: TypeAlias = tuple[int, ...]


class Key:
    """Polynomials of one ring as the key of a dictionary.

    FLINT's cannot be hashed, and in python-flint 0.9 `str` of one leaks memory.
    """

    __slots__ = ("_hash", "polys")

    def __init__(self, *polys: Poly) -> None:
        self.polys = polys
        self._hash = hash((len(polys[0]), polys[0].degrees(), len(polys[-1])))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Key) and self.polys == other.polys


def as_fraction(value: fmpq) -> Fraction:
    return as_number(value).value


def as_number(value: fmpq) -> Num:
    return number(int(value.p), int(value.q))


def used(poly: Poly) -> list[int]:
    """The indices of the generators that occur."""
    if len(poly) < 2 and (poly.is_one() or poly.total_degree() < 1):
        return []
    return list(compress(count(), poly.degrees()))


def involves(poly: Poly, indices: Iterable[int]) -> bool:
    if not indices or poly.is_one() or poly.is_zero():
        return False
    return any(map(poly.degrees().__getitem__, indices))


def degree_in(poly: Poly, indices: Sequence[int]) -> int:
    """The total degree in the given generators."""
    return int(max((sum(m[i] for i in indices) for m in poly.monoms()), default=0))


def exponents_of(poly: Poly, indices: Sequence[int]) -> list[Exponents]:
    if poly.is_one():
        return [(0,) * len(indices)]
    if len(indices) < 2:
        return [tuple([int(m[i]) for i in indices]) for m in poly.monoms()]
    pick = itemgetter(*indices)
    return [tuple(map(int, pick(m))) for m in poly.monoms()]


def rational_content(poly: Poly) -> fmpq:
    """The number that leaves coprime integer coefficients, the leading one positive."""
    if len(poly) == 1:
        return poly.leading_coefficient()
    coefficients = fmpq_poly(poly.coeffs())
    top = coefficients.numer().content()
    return fmpq(top if poly.leading_coefficient() > 0 else -top, coefficients.denom())


def primitive(poly: Poly) -> Poly:
    return poly / rational_content(poly)


def lcm(first: Poly, second: Poly) -> Poly:
    if second.is_one() or first == second:
        return first
    return second if first.is_one() else first * (second / gcd(first, second))


def gcd(first: Poly, second: Poly) -> Poly:
    """The monic greatest common divisor.

    FLINT takes fifty times as long to find a common factor as to divide, and that factor is most
    often the whole of the shorter polynomial.
    """
    if len(first) > len(second):
        first, second = second, first
    if len(first) > 1 and len(second) <= tuning.LONGEST_TRIAL_DIVISION:
        if first == second:
            return first / first.leading_coefficient()
        outer = first.term_content()
        inner = first if outer.is_one() else first / outer
        if inner.total_degree() <= second.total_degree():
            rest, remainder = divmod(second, inner)
            if not remainder:
                return inner / inner.leading_coefficient() * outer.gcd(rest)
    return first.gcd(second)


def quotient(poly: Poly, divisor: Poly) -> Poly | None:
    """The exact quotient, if there is one."""
    result, remainder = divmod(poly, divisor)
    return result if remainder.is_zero() else None


def factor(poly: Poly) -> tuple[fmpq, list[tuple[Poly, int]]]:
    """The content, and the primitive irreducible factors with their multiplicities."""
    if len(poly) == 1:
        ring = poly.context()
        degrees = () if poly.is_one() else poly.degrees()
        powers = [(ring.gen(i), int(k)) for i, k in enumerate(degrees) if k]
        return poly.leading_coefficient(), powers
    if poly.total_degree() == 1:
        content = rational_content(poly)
        return content, [(poly / content, 1)]
    is_short = len(poly) <= tuning.LONGEST_REMEMBERED
    content, factors = _remembered(Key(poly)) if is_short else _factor(poly)
    return content, list(factors)


@lru_cache(maxsize=tuning.FACTORINGS_REMEMBERED)
def _remembered(key: Key) -> tuple[fmpq, list[tuple[Poly, int]]]:
    """The search, the display and the verification all factor the same few polynomials."""
    return _factor(*key.polys)


def _factor(poly: Poly) -> tuple[fmpq, list[tuple[Poly, int]]]:
    if poly and _is_plainly_irreducible(rest := poly / (common := poly.term_content())):
        content = rational_content(rest)
        return content, [*factor(common)[1], (rest / content, 1)]
    content, factors = poly.factor()
    return content, [(f, int(k)) for f, k in factors]


def _is_plainly_irreducible(poly: Poly) -> bool:
    """Whether a polynomial with no monomial factor is a*z + b with a or b a monomial."""
    linear = (index for index, degree in enumerate(poly.degrees()) if degree == 1)
    return any(len(poly.derivative(index)) in (1, len(poly) - 1) for index in linear)


def collect(poly: Poly, indices: Collection[int]) -> dict[Exponents, Poly]:
    """The coefficients of `poly` as a polynomial in the given generators, by their exponents."""
    ring = poly.context()
    groups: dict[Exponents, dict[Exponents, fmpq]] = {}
    for exponents, coefficient in zip(poly.monoms(), poly.coeffs(), strict=True):
        rest = list(exponents)
        for index in indices:
            rest[index] = 0
        key = tuple([int(exponents[index]) for index in indices])
        groups.setdefault(key, {})[tuple(rest)] = coefficient
    return {key: ring.from_dict(terms) for key, terms in groups.items()}


def monomial(ring: fmpq_mpoly_ctx, indices: Sequence[int], exponents: Sequence[int]) -> Poly:
    full = [0] * ring.nvars()
    for index, exponent in zip(indices, exponents, strict=True):
        full[index] = exponent
    return ring.term(1, tuple(full))


def common_factor(polys: Iterable[Poly]) -> Poly:
    first, *others = polys
    for poly in others:
        if not first.is_one():
            first = gcd(first, poly)
    return first


def coefficients(poly: Poly, index: int) -> list[Poly]:
    """The coefficients in one generator, from the constant term up."""
    result, generator = [], poly.context().gen(index)
    while poly:
        poly, lowest = divmod(poly, generator)
        result.append(lowest)
    return result


def in_a_power(poly: Poly, index: int) -> tuple[list[Poly], int]:
    """The coefficients in z^k and the greatest such k, once a power of z is divided out."""
    parts = coefficients(poly, index)
    degrees = [k for k, part in enumerate(parts) if part] or [0]
    step = math.gcd(*[k - degrees[0] for k in degrees]) or 1
    return parts[degrees[0] :: step], step


def distinct(polys: Iterable[Poly]) -> list[Poly]:
    result: list[Poly] = []
    for poly in polys:
        if poly not in result:
            result.append(poly)
    return result


def pseudo_remainders(polys: Sequence[Poly], divisor: Poly, index: int) -> list[Poly]:
    """The remainders in one generator, all times the same power of a leading coefficient."""
    *_, leading = parts = coefficients(divisor, index)
    generator, remainders = divisor.context().gen(index), list(polys)
    for degree in range(max(int(p.degrees()[index]) for p in polys), len(parts) - 2, -1):
        shifted = divisor * generator ** (degree - len(parts) + 1)
        remainders = [
            p * leading - coefficients(p, index)[-1] * shifted
            if p.degrees()[index] == degree
            else p * leading
            for p in remainders
        ]
    return remainders
