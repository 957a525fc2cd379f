"""Choose among the factored and the collected forms of a quotient of polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

from psls.algebra import tuning
from psls.algebra.display.size import is_inert, length, merge_factors, without_minus
from psls.algebra.polynomials.multivariate import Exponents
from psls.algebra.polynomials.rows import (
    Rows,
    exact_quotient,
    in_lowest_terms,
    irreducibles,
    product,
    split_content,
)
from psls.model.expr import Add, Expr, Mul, Pow, add, mul, number, power


class Radicand(NamedTuple):
    """`written` is top/bottom times `rows`, whose coefficients are coprime.

    It has no rows if it holds a generator that the quotient lacks, and then divides nothing.
    """

    written: Expr
    rows: Rows
    top: int
    bottom: int


class Writer:
    """`terms` are what the places of the exponents stand for, and the other lists name places."""

    def __init__(
        self,
        terms: Sequence[Expr],
        variables: Sequence[int],
        functions: Sequence[int] = (),
        radicands: Sequence[Radicand] = (),
    ) -> None:
        self.terms, self.radicands = terms, radicands
        self.functions = sorted(functions, reverse=True)
        self.moving = moving = [*variables, *self.functions]
        # Constants, then variables, then functions: a*x*exp(x).
        self.constants = [k for k in range(len(terms)) if k not in moving]
        self.order = self.constants + moving
        self.lively = [k for k, term in enumerate(terms) if not is_inert(term)]
        self.nothing = (0,) * len(terms)

    def quotient(self, top: Rows, bottom: Rows) -> Expr:
        if len(top) == 1 and len(bottom) == 1 and not self.radicands:
            return self.expanded(top, *bottom[0])
        if len(top) == 1 or len(top) > tuning.MOST_TERMS_TO_REGROUP:
            return self._product(top, bottom)
        total = self._as_sum(top, bottom)
        whole = self._product(top, bottom, total)
        return total if total and (total is whole or length(total) <= length(whole)) else whole

    def _as_sum(self, top: Rows, bottom: Rows) -> Expr | None:
        """A sum over the monomials in the functions, or else in all that moves."""
        for level in (self.functions, self.moving):
            if not level or (len(bottom) > 1 and len(_parts(bottom, level)) > 1):
                continue
            parts = _parts(top, level)
            if len(parts) == len(top) and len(bottom) == 1 and not self.radicands:
                return self.expanded(top, *bottom[0])
            if len(parts) > 1:
                return add(*[self.quotient(*in_lowest_terms(p, bottom)) for p in _falling(parts)])
        return None

    def _product(self, top: Rows, bottom: Rows, total: Expr | None = None) -> Expr:
        """`total` is the quotient as a sum, if that has been written."""
        factors: list[tuple[Expr, int]] = []
        above = below = 1
        for rows, side in ((top, 1), (bottom, -1)):
            # A power of a radicand merges with its root only if it is written the same way.
            for radicand in self.radicands:
                while (rest := exact_quotient(rows, radicand.rows)) is not None:
                    factors.append((radicand.written, side))
                    rows, above, below = rest, above * radicand.bottom, below * radicand.top
            content, lowest, rest = split_content(rows)
            pieces = [(self.terms[k], lowest[k]) for k in self.order if lowest[k]]
            if len(rest) > 1:
                is_bare = rest is top and bottom == ((self.nothing, 1),)
                pieces += self._sums(rest, total if is_bare else None)
                pieces.sort(key=_is_function)
            factors += [(piece, count * side) for piece, count in pieces]
            above, below = below, above * content
        if len(factors) == 1 and above == below and factors[0][1] == 1:
            return factors[0][0]
        powers = [base if count == 1 else power(base, count) for base, count in factors]
        return without_minus(merge_factors(mul(number(above, below), *powers)))

    def _sums(self, rows: Rows, total: Expr | None) -> list[tuple[Expr, int]]:
        """The irreducible factors, or the product of those of one multiplicity if it is shorter."""
        factors = irreducibles(rows)
        if factors[0][0] == rows:
            return [(total if total and not self._may_group(rows) else self._sum(rows), 1)]
        pieces = []
        for count in dict.fromkeys([k for _, k in factors]):
            group = [f for f, k in factors if k == count]
            sums = [self._sum(f) for f in group]
            if len(group) > 1:
                whole = rows if count == 1 and len(group) == len(factors) else product(group)
                if len(whole) < sum(map(len, group)):
                    expanded = self._sum(whole)
                    sums = [expanded] if length(expanded) <= sum(map(length, sums)) else sums
            pieces += [(piece, count) for piece in sums]
        return pieces

    def _may_group(self, rows: Rows) -> bool:
        has_levels = bool(self.constants or self.functions)
        return has_levels and 2 < len(rows) <= tuning.MOST_TERMS_TO_REGROUP

    def _sum(self, rows: Rows) -> Expr:
        best = self.expanded(rows, self.nothing, 1)
        if self._may_group(rows):
            for level in (self.functions, self.moving):
                if level and 1 < len(parts := _parts(rows, level)) < len(rows):
                    unit = ((self.nothing, 1),)
                    grouped = add(*[self.quotient(part, unit) for part in _falling(parts)])
                    best = grouped if length(grouped) < length(best) else best
        return best

    def expanded(self, rows: Rows, below: Exponents, divisor: int) -> Expr:
        """Term by term over a monomial, highest degree first."""
        bases, order, lively = self.terms, self.order, self.lively
        terms = []
        for powers, coefficient in sorted(rows, key=self._rank, reverse=True) if rows[1:] else rows:
            factors: list[Expr] = [] if coefficient == divisor else [number(coefficient, divisor)]
            may_merge = False
            for k in order:
                if count := powers[k] - below[k]:
                    if k in lively:
                        factors.append(power(bases[k], count))
                        may_merge = True
                    else:
                        factors.append(bases[k] if count == 1 else Pow(bases[k], number(count)))
            if may_merge:
                terms.append(merge_factors(mul(*factors)))
            else:
                terms.append(Mul(tuple(factors)) if factors[1:] else (factors or [number(1)])[0])
        return terms[0] if len(terms) == 1 else add(*terms) if lively else Add(tuple(terms))

    def _rank(self, row: tuple[Exponents, int]) -> tuple[int, list[int], int, Exponents]:
        powers = row[0]
        moving = list(map(powers.__getitem__, self.moving))
        return sum(moving), moving, sum(powers), powers


def _parts(rows: Rows, level: Sequence[int]) -> dict[Exponents, Rows]:
    """The polynomial split by its exponents in some places."""
    parts: dict[Exponents, Rows] = {}
    pick = itemgetter(*level) if level[1:] else itemgetter(slice(level[0], level[0] + 1))
    for row in rows:
        key = pick(row[0])
        parts[key] = (*parts[key], row) if key in parts else (row,)
    return parts


def _falling(parts: dict[Exponents, Rows]) -> list[Rows]:
    return [parts[key] for key in sorted(parts, key=lambda key: (sum(key), key), reverse=True)]


def _is_function(piece: tuple[Expr, int]) -> bool:
    """Functions close a product: x*(x + 1)*exp(x)."""
    factor = piece[0]
    return bool(factor.children) and type(factor) is not Add and type(factor) is not Pow
