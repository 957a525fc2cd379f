"""Quotients of polynomials in t = tan(u), rewritten in sines and cosines of u or of 2u."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from psls.algebra.field.elements import Generator, Kind
from psls.algebra.polynomials.multivariate import Poly, coefficients, quotient
from psls.model.expr import Expr, add, call, terms_of


@dataclass(frozen=True)
class WaveForm:
    top: Poly
    bottom: Poly
    terms: dict[int, Expr]
    """What the generators that changed their meaning, and the new ones, stand for."""


def sine_cosine_forms(top: Poly, bottom: Poly, tangents: Sequence[Generator]) -> Iterator[WaveForm]:
    """The form in doubled angles, and the one that has the fewest terms."""
    old = top.context()
    ring = old.append_gens(*[f"c{k}" for k in range(len(tangents))])
    start = top.project_to_context(ring), bottom.project_to_context(ring)
    circles = [
        _Circle(tangent, ring.gen(tangent.index), ring.gen(old.nvars() + position))
        for position, tangent in enumerate(tangents)
    ]
    first_doubled = list(circles[0].doubled(*start))
    previous = None
    for may_keep_angle in (False, True):
        pair, terms = start, {}
        for position, (tangent, circle) in enumerate(zip(tangents, circles, strict=True)):
            options = [(2, form) for form in (circle.doubled(*pair) if position else first_doubled)]
            if may_keep_angle:
                options += [(1, form) for form in circle.single(*pair)]
            multiple, pair = min(options, key=lambda option: _weight(*option[1]))
            angle = add(*[multiple * term for term in terms_of(tangent.expr.children[0])])
            suffix = "h" if circle.square == 1 else ""
            terms[tangent.index] = call("sin" + suffix, angle)
            terms[old.nvars() + position] = call("cos" + suffix, angle)
        if terms != previous:
            yield WaveForm(*pair, terms)
        previous = terms


def _weight(top: Poly, bottom: Poly) -> tuple[int, int]:
    return len(top) + len(bottom), int(top.total_degree() + bottom.total_degree())


class _Circle:
    """The relation c^2 = 1 + square * s^2, where the sine takes over the tangent's generator."""

    def __init__(self, tangent: Generator, sine: Poly, cosine: Poly) -> None:
        self.index, self.s, self.c = tangent.index, sine, cosine
        self.square = 1 if tangent.kind is Kind.HYPERBOLIC_TANGENT else -1
        self.zero = sine.context().constant(0)
        ss, cc = sine * sine, cosine * cosine
        self.cosine_squared, self.sine_squared = 1 + self.square * ss, self.square * (cc - 1)
        self.norm = 1 - self.square * ss

    def _homogeneous(self, top: Poly, bottom: Poly) -> list[list[Poly]]:
        """Both sides as forms in (sin u, cos u), by their coefficients of sin^k."""
        forms, degrees = [], []
        for poly in (top, bottom):
            degrees.append(int(poly.degrees()[self.index]))
            while (rest := quotient(poly, self.norm)) is not None:
                poly = rest
            forms.append(coefficients(poly, self.index))
        return [
            form + [self.zero] * (max(degrees) - degree)
            for form, degree in zip(forms, degrees, strict=True)
        ]

    def single(self, top: Poly, bottom: Poly) -> Iterator[tuple[Poly, Poly]]:
        first, second = (
            sum((a * self.s**k * self.c ** (len(f) - 1 - k) for k, a in enumerate(f)), self.zero)
            for f in self._homogeneous(top, bottom)
        )
        yield self._shortened(first, second)

    def doubled(self, top: Poly, bottom: Poly) -> Iterator[tuple[Poly, Poly]]:
        first, second = self._homogeneous(top, bottom)
        if len(first) % 2:
            yield self._shortened(self._double(first), self._double(second))
            return
        # Forms of odd degree need one more factor of cos u or sin u.
        yield self._shortened(self._double([*first, self.zero]), self._double([*second, self.zero]))
        yield self._shortened(self._double([self.zero, *first]), self._double([self.zero, *second]))

    def _double(self, form: list[Poly]) -> Poly:
        sine_squared, cosine_squared = self.square * (self.c - 1) / 2, (self.c + 1) / 2
        total = self.zero
        for k, coefficient in enumerate(form):
            if not coefficient:
                continue
            term = sine_squared ** (k // 2) * cosine_squared ** ((len(form) - 1 - k) // 2)
            total += coefficient * (term * self.s / 2 if k % 2 else term)
        return total

    def _shortened(self, top: Poly, bottom: Poly) -> tuple[Poly, Poly]:
        top, bottom = self._shortest(top), self._shortest(bottom)
        common = top.gcd(bottom)
        return top / common, bottom / common

    def _shortest(self, poly: Poly) -> Poly:
        """The polynomial with few terms among those that the relation makes equal."""
        if poly.total_degree() < 2:
            return poly
        options = [poly]
        for generator, square in ((self.c, self.cosine_squared), (self.s, self.sine_squared)):
            option, count = _without_square(poly, generator, square), 0
            while len(option) > 1 and (rest := quotient(option, square)) is not None:
                option, count = rest, count + 2
            options.append(option * generator**count if count else option)
        return min(options, key=lambda option: (len(option), option.total_degree()))


def _without_square(poly: Poly, generator: Poly, square: Poly) -> Poly:
    """The polynomial with `square` for each square of the generator."""
    total, scale, divisor = poly.context().constant(0), square**0, generator * generator
    while poly:
        poly, lowest = divmod(poly, divisor)
        total, scale = total + lowest * scale, scale * square
    return total
