"""Trigonometric and hyperbolic functions, rewritten in tangents or in exponentials."""

from __future__ import annotations

from fractions import Fraction

from psls.algebra.display.elements import expression
from psls.algebra.field.elements import Element, Field, Generator, Kind, OutOfReach
from psls.algebra.polynomials.elimination import common_denominator, rational_combination
from psls.algebra.tower.plan import Plan, Replan
from psls.algebra.tower.powers import Powers
from psls.model.expr import PI, Call, Expr, call

_HIGHEST_MULTIPLE = 400

Direction = tuple[Element, Element]
"""A multiple of (cos u, sin u)."""


def _pick(name: str, sine: Element, cosine: Element, radius: Element) -> Element:
    """The function, from the three sides of a right triangle."""
    name = name.removesuffix("h")
    top = {"sin": sine, "cos": cosine, "tan": sine, "cot": cosine}.get(name, radius)
    return top / {"tan": cosine, "cot": sine, "sec": cosine, "csc": sine}.get(name, radius)


class Angles:
    def __init__(self, field: Field, plan: Plan, powers: Powers, hyperbolic: bool) -> None:
        self.field, self.plan, self.powers, self.hyperbolic = field, plan, powers, hyperbolic
        self._square = 1 if hyperbolic else -1
        self._basis: list[tuple[Element, tuple[str, Expr], Generator]] = []

    def function(self, name: str, angle: Element) -> Element:
        plan = self.plan
        if plan.hyperbolic_exponentials if self.hyperbolic else plan.trigonometric_exponentials:
            unit = self.field.one if self.hyperbolic else self.powers.imaginary_unit()
            wave = self.powers.exponential(unit * angle)
            cosine, sine = (wave + 1 / wave) / 2, (wave - 1 / wave) * unit * self._square / 2
            return _pick(name, sine, cosine, self.field.one)
        if name.removesuffix("h") in ("tan", "cot"):
            cosine, sine = self.tangent(angle)
            return _pick(name, sine, cosine, self.field.one)
        c, s = self.tangent(angle / 2)
        first, second = c * c, s * s if self.hyperbolic else -(s * s)
        return _pick(name, c * s * 2, first + second, first - second)

    def square(self, name: str, angle: Element) -> Element:
        cosine = self.function("cos", 2 * angle)
        return _pick(name, (cosine - 1) * self._square / 2, (cosine + 1) / 2, self.field.one)

    def _turn(self, first: Direction, second: Direction) -> Direction:
        (c, s), (other_c, other_s) = first, second
        return c * other_c + s * other_s * self._square, c * other_s + s * other_c

    def tangent(self, angle: Element) -> Direction:
        """The tangent as a pair of denominator and numerator, which may be infinite."""
        for _, _, generator in self._basis:
            if generator.operands[0].num == angle.num and generator.operands[0].den == angle.den:
                return self.field.one, self.field.at(generator.index)
        angle, parts = self._known_parts(angle)
        if angle:
            parts += self._lattice_parts(angle)
        if len(parts) == 1 and parts[0][1] == 1:
            return self.field.one, parts[0][0]
        direction = self.field.one, self.field.zero
        for tangent, count in parts:
            if abs(count) > _HIGHEST_MULTIPLE:
                raise OutOfReach("angles in too high a ratio")
            for _ in range(abs(count)):
                direction = self._turn(direction, (self.field.one, tangent * (count // abs(count))))
        return direction

    def _known_parts(self, angle: Element) -> tuple[Element, list[tuple[Element, int]]]:
        """Split off multiples of pi/4 and of half an arctangent, whose tangents are known."""
        parts = []
        for generator in [] if self.hyperbolic else list(self.field.generators.values()):
            if generator.kind is not Kind.OTHER or not angle.den.is_one():
                continue
            multiple = self.field(angle.num.derivative(generator.index)).rational
            is_arctangent = isinstance(generator.expr, Call) and generator.expr.function == "atan"
            if not multiple:
                continue
            if generator.expr == PI and (4 * multiple).denominator == 1:
                parts.append((self.field.one, int(4 * multiple) % 4))
            elif is_arctangent and multiple.denominator == 1:
                parts.append((generator.operands[0], int(multiple)))
            elif is_arctangent and multiple.denominator == 2:
                u = generator.operands[0]
                half = u / (1 + self.powers.power(1 + u * u, Fraction(1, 2)))
                parts.append((half, int(2 * multiple)))
            else:
                continue
            angle -= self.field.at(generator.index) * multiple
        return angle, parts

    def _lattice_parts(self, angle: Element) -> list[tuple[Element, int]]:
        if not self._basis:
            return self._extend(angle)
        members = [*[member for member, _, _ in self._basis], angle]
        common = common_denominator([member.den for member in members])
        *columns, target = [member.num * (common / member.den) for member in members]
        multiples = rational_combination(columns, target)
        if multiples is None:
            return self._extend(angle)
        involved = [(b, m) for b, m in zip(self._basis, multiples, strict=True) if m]
        if any(member.size > angle.size for (member, _, _), _ in involved):
            simpler = self.hyperbolic, expression(angle)
            if simpler not in self.plan.first_angles:
                self.plan.first_angles.append(simpler)
                raise Replan
        return [
            (self.field.at(generator.index), self.plan.count(key, multiple))
            for (_, key, generator), multiple in involved
        ]

    def _extend(self, angle: Element) -> list[tuple[Element, int]]:
        field = self.field
        name, kind = ("tanh", Kind.HYPERBOLIC_TANGENT) if self.hyperbolic else ("tan", Kind.TANGENT)
        multiple, member = angle.with_multiple()
        key = name, expression(member)
        operand = member * self.plan.unit(key, multiple)
        generator = field.adjoin(kind, call(name, expression(operand)), operand)
        generator.chain = lambda: [(1 - field.at(generator.index) ** 2 * self._square, operand)]
        self._basis.append((member, key, generator))
        return [(field.at(generator.index), self.plan.count(key, multiple))]
