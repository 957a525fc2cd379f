"""Prove that an expression is zero by multiplying it out, with no field and no sign.

Each function, root and reciprocal becomes a variable of one polynomial, and the equations that
define those variables are then used to remove them, the newest first. Only rules that hold on
every branch are used, so a proof holds wherever the expression is defined. Nothing is factored or
cancelled, which makes this several times as quick as a field, and blind to most relations between
functions.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from flint import fmpq, fmpq_mpoly_ctx

from psls.algebra import tuning
from psls.algebra.polynomials.multivariate import Poly, coefficients
from psls.model.expr import IMAGINARY_UNIT, Add, Arbitrary, Call, Expr, Mul, Name, Num, Pow
from psls.model.traits import IRRATIONAL

# The powers of the sine and of the cosine in each function.
_WAVES = {
    "sin": (1, 0),
    "cos": (0, 1),
    "tan": (1, -1),
    "cot": (-1, 1),
    "sec": (0, -1),
    "csc": (-1, 0),
}


class _TooLarge(Exception):
    pass


def vanishes_identically(expr: Expr) -> bool:
    """True is a proof, if the expression is finite somewhere. False proves nothing."""
    if type(expr) is Num:
        return not expr.top
    room = tuning.IDENTITY_VARIABLES * (2 if expr.traits & IRRATIONAL else 1)
    expansion = _Expansion(_variables(room + len(expr.names) // 4 * 8))
    try:
        return expansion.reduced(expansion.of(expr)).is_zero()
    except (_TooLarge, ZeroDivisionError):
        return False


@cache
def _variables(count: int) -> Sequence[Poly]:
    return fmpq_mpoly_ctx.get(("k", count), "lex").gens()


class _Expansion:
    def __init__(self, variables: Sequence[Poly]) -> None:
        # They are taken from the end, so that r^k leads r^k - f for each root r of an older f.
        self._unused = list(variables)
        self._one = variables[0] ** 0
        self._atoms: dict[object, Poly] = {}
        self._applications: dict[object, list[tuple[list[Poly], Poly]]] = {}
        self._definitions: list[tuple[int, Poly, int, Poly]] = []
        """The position, the variable v, and k and f with v^k = f. A reciprocal has k = -1."""
        self._known: dict[int, Poly] = {}

    def of(self, expr: Expr) -> Poly:
        if type(expr) is Name:
            return self._atom(expr.name)
        if type(expr) is Num:
            return self._one * fmpq(expr.top, expr.bottom)
        if (found := self._known.get(id(expr))) is None:
            found = self._known[id(expr)] = self._compound(expr)
        return found

    def reduced(self, poly: Poly) -> Poly:
        """A multiple with no reciprocal in it, and each root below its index."""
        for position, variable, index, value in reversed(self._definitions):
            if poly.is_zero():
                break
            if index > 0:
                poly %= variable**index - value
                continue
            poly, *others = coefficients(poly, position)
            for other in others:
                poly = _times(poly, value) + other
        return poly

    def _compound(self, expr: Expr) -> Poly:
        if type(expr) is Add or type(expr) is Mul:
            is_sum, total = type(expr) is Add, self.of(expr.children[-1])
            for child in expr.children[:-1]:
                if type(child) is Num:
                    number = child.top if child.bottom == 1 else fmpq(child.top, child.bottom)
                    total = total + number if is_sum else total * number
                else:
                    total = total + self.of(child) if is_sum else _times(total, self.of(child))
            return total
        if type(expr) is Pow:
            base, count = self.of(expr.base), expr.exponent
            if type(count) is Num:
                return self._power(base, count.top, count.bottom)
            return self._exponential(_times(self.of(count), self._logarithm(base)))
        if type(expr) is Call:
            return self._function(expr.function, list(map(self.of, expr.operands)))
        if type(expr) is Arbitrary:
            return self._applied((expr.function, expr.orders), list(map(self.of, expr.operands)))
        return self._power(-self._one, 1, 2) if expr == IMAGINARY_UNIT else self._atom(expr)

    def _function(self, name: str, operands: list[Poly]) -> Poly:
        if name == "exp":
            return self._exponential(operands[0])
        if name == "log":
            return self._logarithm(operands[0])
        if (counts := _WAVES.get(name.removesuffix("h"))) is None:
            return self._applied(name, operands)
        if name.endswith("h"):
            up, down = self._exponential(operands[0]), self._exponential(-operands[0])
            sine, cosine = (up - down) / 2, (up + down) / 2
        else:
            sine, cosine = self._direction(operands[0])
        return _times(self._power(sine, counts[0]), self._power(cosine, counts[1]))

    def _direction(self, angle: Poly) -> tuple[Poly, Poly]:
        """The sine and the cosine. Those of a small multiple come from the addition formulas."""
        weight = angle.leading_coefficient()
        is_multiple = weight.q == 1 and 1 < abs(weight) <= tuning.IDENTITY_HIGHEST_MULTIPLE
        count, side = int(abs(weight.p)) if is_multiple else 1, -1 if weight < 0 else 1
        unit = [angle / (count * side)]
        sine, cosine = s, c = self._of_an_arc(unit[0]) or self._of_an_angle(unit)
        for _ in range(count - 1):
            sine, cosine = sine * c + cosine * s, cosine * c - sine * s
        return sine * side, cosine

    def _of_an_angle(self, angle: list[Poly]) -> tuple[Poly, Poly]:
        cosine = self._applied("cos", angle)
        return self._applied("sin", angle, 2, 1 - cosine * cosine), cosine

    def _of_an_arc(self, angle: Poly) -> tuple[Poly, Poly] | None:
        """The sine and the cosine of asin(u), acos(u) or atan(u)."""
        for name in ("asin", "acos", "atan"):
            for (u,), arc in self._applications.get(name, ()):
                if arc == angle and name == "atan":
                    cosine = self._power(1 + _times(u, u), -1, 2)
                    return _times(u, cosine), cosine
                if arc == angle:
                    other = self._power(1 - _times(u, u), 1, 2)
                    return (u, other) if name == "asin" else (other, u)
        return None

    def _power(self, base: Poly, count: int, index: int = 1) -> Poly:
        if index > 1:
            base = self._applied(index, [base], index, base)
        if count < 0:
            leading = base.leading_coefficient()
            monic = base / leading
            base, count = self._applied(-1, [monic], -1, monic) / leading, -count
        if count == 1:
            return base
        if count > tuning.IDENTITY_HIGHEST_POWER:
            raise _TooLarge
        if len(base) < 2 or not count:
            return base**count
        return _times(self._power(base, count - 1), base)

    def _logarithm(self, value: Poly) -> Poly:
        if value.is_zero():
            raise ZeroDivisionError
        return self._applied("log", [value])

    def _exponential(self, exponent: Poly) -> Poly:
        """The product over its terms. exp(k*log(u)) is u^k."""
        result, ring = self._one, exponent.context()
        for powers, weight in zip(exponent.monoms(), exponent.coeffs(), strict=True):
            term, count, index = ring.term(1, powers), int(weight.p), int(weight.q)
            logarithms = self._applications.get("log", ())
            if inner := [operands[0] for operands, value in logarithms if value == term]:
                factor = self._power(inner[0], count, index)
            else:
                growth = self._applied("exp", [term])
                if index > 1:
                    # This is a root of exp(term), but need not be the principal one.
                    growth = self._applied(("exp", index), [term], index, growth)
                factor = self._power(growth, count)
            result = _times(result, factor)
        return result

    def _atom(self, key: object) -> Poly:
        if (found := self._atoms.get(key)) is None:
            found = self._atoms[key] = self._fresh()
        return found

    def _applied(
        self, head: object, operands: list[Poly], index: int = 0, value: Poly | None = None
    ) -> Poly:
        """The variable v for that function of the operands. With a value, v^index equals it."""
        known = self._applications.setdefault(head, [])
        for others, variable in known:
            if others == operands:
                return variable
        known.append((operands, variable := self._fresh()))
        if value is not None:
            self._definitions.append((len(self._unused), variable, index, value))
        return variable

    def _fresh(self) -> Poly:
        if not self._unused:
            raise _TooLarge
        return self._unused.pop()


def _times(first: Poly, second: Poly) -> Poly:
    if len(first) * len(second) > tuning.IDENTITY_MOST_PRODUCTS:
        raise _TooLarge
    return first * second
