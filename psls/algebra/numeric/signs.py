"""Signs that hold for all real values of the names, given some conditions on them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import chain
from math import inf

from flint import ctx

from psls.algebra.numeric.evaluation import evaluate
from psls.algebra.numeric.ranges import POSITIVE, Range, exactly, of_ball, of_function
from psls.algebra.numeric.walls import vanishing_factors
from psls.model import traits
from psls.model.expr import (
    HALF,
    Add,
    Call,
    Expr,
    Mul,
    Num,
    Pow,
    add,
    is_whole,
    split_coefficient,
    terms_of,
)
from psls.model.problem import Condition

_RANGES_REMEMBERED = 256


def known_sign(expr: Expr, known: Sequence[Condition] = ()) -> int | None:
    """1 or -1 if that is its sign wherever it is real and finite and the conditions hold."""
    return range_of(expr, known).sign


def range_of(expr: Expr, known: Sequence[Condition] = ()) -> Range:
    # Learning facts takes longer than using them, and those about other names say nothing.
    names = expr.names
    if all(names.isdisjoint(c.left.names) and names.isdisjoint(c.right.names) for c in known):
        known = ()
    return _facts(tuple(known)).range(expr)


def is_implied(condition: Condition, known: Sequence[Condition] = ()) -> bool:
    values = range_of(margin(condition), known)
    if condition.relation == "!=":
        return values.is_nonzero
    if condition.relation == "=":
        return values.low == values.high == 0
    return values.low >= 0 and (values.is_nonzero or condition.relation in (">=", "<="))


def margin(condition: Condition) -> Expr:
    """The difference of its sides, which an inequality makes positive."""
    left, right = condition.left, condition.right
    left, right = (right, left) if condition.relation in ("<", "<=") else (left, right)
    return add(left, *[-term for term in terms_of(right)])


def _affine(expr: Expr) -> tuple[Fraction, Expr, Fraction]:
    """(a, core, b) with expr = a*core + b, and the same core for all such multiples and shifts."""
    if not isinstance(expr, Add | Mul | Num):
        return Fraction(1), expr, Fraction(0)
    terms = [term for term in terms_of(expr) if not isinstance(term, Num)]
    shift = sum((term.value for term in terms_of(expr) if isinstance(term, Num)), Fraction(0))
    if not terms:
        return Fraction(1), Num(0), shift
    scale = min(map(split_coefficient, terms), key=lambda pair: hash(pair[1]))[0]
    return scale, add(*[term / scale for term in terms]), shift


class _Facts:
    def __init__(self, known: Sequence[Condition]) -> None:
        self.bounds: dict[Expr, Range] = {}
        self.excluded: set[tuple[Expr, Fraction]] = set()
        self.nonnegative: list[tuple[Add, bool]] = []
        for condition in known:
            self._learn(margin(condition), condition.relation)
        self._remembered = lru_cache(_RANGES_REMEMBERED)(self._range)

    def _learn(self, expr: Expr, relation: str) -> None:
        scale, core, shift = _affine(expr)
        if relation in ("!=", ">", "<"):
            self.excluded.add((core, -shift / scale))
            for factor in vanishing_factors(expr):
                a, inner, b = _affine(factor)
                self.excluded.add((inner, -b / a))
        if relation == "!=":
            return
        self._bound(core, scale, exactly(shift), relation)
        if isinstance(core, Add) and isinstance(expr, Add):
            self.nonnegative.append((expr, relation in (">", "<")))
            constant = add(*[term for term in terms_of(expr) if not term.names])
            scale, core, _ = _affine(add(*[term for term in terms_of(expr) if term.names]))
            self._bound(core, scale, _of_constant(constant), relation)

    def _bound(self, core: Expr, scale: Fraction, shift: Range, relation: str) -> None:
        values = Range(-shift.high, -shift.low if relation == "=" else inf)
        self.bounds[core] = self.bounds.get(core, Range()).meet(values.times(exactly(1 / scale)))

    def range(self, expr: Expr) -> Range:
        return self._remembered(expr, ctx.prec)

    def _range(self, expr: Expr, bits: int) -> Range:
        if isinstance(expr, Num):
            return exactly(expr.value)
        if not expr.names:
            return _of_constant(expr)
        result = self._stated(expr, self._computed(expr))
        if isinstance(expr, Add) and result.sign is None:
            result = reduce(Range.meet, self._through_facts(expr), result)
            result = result.meet(self._through_norm(expr))
        return result

    def _through_facts(self, total: Add) -> Iterator[Range]:
        """The sum as a multiple of a known inequality plus a rest, in which a term has gone."""
        weights = {rest: weight for weight, rest in map(split_coefficient, total.terms)}
        for fact, is_strict in self.nonnegative:
            parts = [split_coefficient(term) for term in fact.terms if term.names]
            if all(rest in weights for _, rest in parts):
                scale = weights[parts[0][1]] / parts[0][0]
                rest = self._computed(add(total, *[-scale * term for term in fact.terms]))
                yield rest.plus(POSITIVE._replace(avoids_zero=is_strict).times(exactly(scale)))

    def _through_norm(self, total: Add) -> Range:
        """u + sqrt(v) has the sign of the greater, which u^2 - v may show."""
        for plain, surd in (total.terms, total.terms[::-1]) if len(total.terms) == 2 else ():
            weight, root = split_coefficient(surd)
            if isinstance(root, Pow) and root.exponent == HALF and not isinstance(plain, Pow):
                norm = add(plain * plain, *[-weight * weight * t for t in terms_of(root.base)])
                if side := self.range(norm).sign:
                    return (
                        self.range(plain if side > 0 else Num(weight))
                        .times(POSITIVE)
                        ._replace(avoids_zero=True)
                    )
        return Range()

    def _stated(self, expr: Expr, result: Range) -> Range:
        if not any(
            expr.names == core.names for core, _ in chain(self.bounds.items(), self.excluded)
        ):
            return result
        scale, core, shift = _affine(expr)
        if core not in self.bounds and (core, -shift / scale) not in self.excluded:
            return result
        stated = self.bounds.get(core, Range()).times(exactly(scale)).plus(exactly(shift))
        return result.meet(Range(stated.low, stated.high, (core, -shift / scale) in self.excluded))

    def _computed(self, expr: Expr) -> Range:
        match expr:
            case Num(value=value):
                return exactly(value)
            case Add(terms=terms):
                return reduce(Range.plus, map(self.range, terms))
            case Mul(factors=factors):
                return reduce(Range.times, map(self.range, factors))
            case Pow(base=base, exponent=Num(top=count)) if is_whole(expr.exponent):
                return self.range(base).power(count)
            case Pow(base=base, exponent=exponent):
                return self._real_power(self.range(base), exponent)
            case Call(function=function, operands=operands):
                return of_function(function, [self.range(operand) for operand in operands])
        return self._stated(expr, Range()) if expr.names else _of_constant(expr)

    def _real_power(self, base: Range, exponent: Expr) -> Range:
        if exponent.names and base.low < 0:
            return Range(avoids_zero=base.is_nonzero)
        logarithm = of_function("log", [base])
        values = of_function("exp", [logarithm.times(self.range(exponent))])
        return values._replace(avoids_zero=base.is_nonzero or self.range(exponent).sign == -1)


def _of_constant(expr: Expr) -> Range:
    if expr.traits & traits.INTEGRAL:
        return Range()
    value = evaluate(expr, {})
    return of_ball(value)._replace(avoids_zero=value.is_finite() and not value.contains(0))


_facts = lru_cache(maxsize=64)(_Facts)
