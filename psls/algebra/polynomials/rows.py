"""Polynomials as tuples of plain integers, for work that looks at every term many times.

Reading a term out of FLINT takes as long as multiplying two short polynomials in it. Rows can also
be hashed, and they mention only the generators that occur, so they are the same in every field.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import compress, count
from math import gcd
from operator import sub
from typing import TypeAlias

from flint import fmpq, fmpq_poly, fmpz_mpoly, fmpz_mpoly_ctx

from psls.algebra import tuning
from psls.algebra.polynomials.multivariate import Exponents, Poly

Rows: TypeAlias = tuple[tuple[Exponents, int], ...]
"""The exponents and the whole coefficient of each term, with the leading term first."""


def as_rows(top: Poly, bottom: Poly) -> tuple[list[int], Rows, Rows]:
    """The generators that occur in a quotient, and its two sides over just those."""
    is_whole = bottom.is_one()
    monomials = top.monoms() if is_whole else top.monoms() + bottom.monoms()
    columns = list(zip(*monomials, strict=True))
    indices = list(compress(count(), map(any, columns)))
    powers = zip(*[map(int, columns[index]) for index in indices], strict=True)
    numbers = _whole(top.coeffs() + bottom.coeffs())
    rows = tuple(zip(powers if indices else [()] * len(monomials), numbers, strict=False))
    if is_whole:
        return indices, rows, (((0,) * len(indices), numbers[-1]),)
    return indices, rows[: len(top)], rows[len(top) :]


def _whole(numbers: list[fmpq]) -> list[int]:
    return list(map(int, fmpq_poly(numbers).numer().coeffs()))


def over(indices: Sequence[int], poly: Poly) -> tuple[Rows, int] | None:
    """The rows of a multiple of the polynomial and that multiplier, if it needs no other index."""
    own, rows, ((_, scale),) = as_rows(poly, poly**0)
    if not set(own) <= set(indices):
        return None
    tables = [(dict(zip(own, powers, strict=True)), number) for powers, number in rows]
    return tuple([(tuple([table.get(i, 0) for i in indices]), n) for table, n in tables]), scale


def split_content(rows: Rows) -> tuple[int, Exponents, Rows]:
    """The common number and monomial, and the rest, which has a positive leading term."""
    powers, numbers = zip(*rows, strict=True)
    lowest = tuple(map(min, *powers)) if len(rows) > 1 else powers[0]
    content = gcd(*numbers) if numbers[0] > 0 else -gcd(*numbers)
    if content != 1 or any(lowest):
        rows = tuple([(tuple(map(sub, e, lowest)), n // content) for e, n in rows])
    return content, lowest, rows


def irreducibles(rows: Rows) -> Sequence[tuple[Rows, int]]:
    """The factors, with their multiplicities, of a rest that `split_content` gave."""
    for column in zip(*[powers for powers, _ in rows], strict=True):
        # a*z + b, in which a or b is a monomial.
        if max(column) == 1 and sum(column) in (1, len(rows) - 1):
            return ((rows, 1),)
    return _remembered(rows) if len(rows) <= tuning.LONGEST_REMEMBERED else _factors(rows)


def _factors(rows: Rows) -> Sequence[tuple[Rows, int]]:
    factors = _in_flint(rows).factor()[1]
    if len(factors) == 1 and factors[0][1] == 1:
        return ((rows, 1),)
    return tuple([(_from_flint(f), int(k)) for f, k in factors])


_remembered = lru_cache(maxsize=tuning.FACTORINGS_REMEMBERED)(_factors)


def product(factors: Sequence[Rows]) -> Rows:
    total = _in_flint(factors[0])
    for rows in factors[1:]:
        total *= _in_flint(rows)
    return _from_flint(total)


def exact_quotient(rows: Rows, divisor: Rows) -> Rows | None:
    """For a divisor with coprime coefficients."""
    if len(rows) < 2 or not divisor:
        return None
    result, remainder = divmod(_in_flint(rows), _in_flint(divisor))
    return None if remainder else _from_flint(result)


def in_lowest_terms(top: Rows, bottom: Rows) -> tuple[Rows, Rows]:
    """With no common factor but a number."""
    if len(top) > 1 and len(bottom) > 1:
        above, below = _in_flint(top), _in_flint(bottom)
        if len(common := above.gcd(below)) > 1:
            return _from_flint(above / common), _from_flint(below / common)
    lowest = tuple(map(min, *[powers for powers, _ in top + bottom]))
    if not any(lowest):
        return top, bottom
    rows = tuple([(tuple(map(sub, e, lowest)), n) for e, n in top + bottom])
    return rows[: len(top)], rows[len(top) :]


def _in_flint(rows: Rows) -> fmpz_mpoly:
    return _ring(len(rows[0][0])).from_dict(dict(rows))


@lru_cache(maxsize=64)
def _ring(size: int) -> fmpz_mpoly_ctx:
    return fmpz_mpoly_ctx.get(("r", size), "lex")


def _from_flint(poly: fmpz_mpoly) -> Rows:
    terms = zip(poly.monoms(), poly.coeffs(), strict=True)
    return tuple([(tuple(map(int, powers)), int(number)) for powers, number in terms])
