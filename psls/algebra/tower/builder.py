"""Expressions to elements of a field."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache
from math import comb

from psls.algebra.display.elements import expression
from psls.algebra.display.size import shortest
from psls.algebra.field.elements import Element, Field, FieldFull, Kind, OutOfReach
from psls.algebra.numeric.domain import Domain
from psls.algebra.polynomials.multivariate import used
from psls.algebra.tower.angles import Angles
from psls.algebra.tower.functions import Functions
from psls.algebra.tower.laurent import laurent_sum, monomial_part
from psls.algebra.tower.plan import Plan, Replan
from psls.algebra.tower.powers import Powers
from psls.model import traits
from psls.model.expr import (
    IMAGINARY_UNIT,
    Add,
    Arbitrary,
    Call,
    Constant,
    Expr,
    Integral,
    Mul,
    Name,
    Num,
    Pow,
    names_of,
)
from psls.model.functions import HYPERBOLIC, TRIGONOMETRIC

_WAVES = TRIGONOMETRIC + HYPERBOLIC
_MOST_GUESSED, _MOST_GENERATORS = 16, 400
_MOST_TERMS = 1_000_000
_SHORT = 100
_name = lru_cache(maxsize=256)(Name)


def build(
    variables: Sequence[str], expressions: Sequence[Expr], domain: Domain, convert: str = "tan"
) -> tuple[Field, list[Element]]:
    """The field in which `variables` move and all else is constant, and the elements in it."""
    parameters = sorted(names_of(expressions).difference(variables))
    plan = Plan(
        len(parameters) + len(variables) + _likely_generators(expressions), convert == "exp"
    )
    while True:
        field = Field(variables, plan.capacity, domain)
        try:
            for name in (*reversed(parameters), *variables):
                field.adjoin(Kind.NAME, _name(name))
            builder = _Builder(field, plan)
            elements = [builder.convert(expr) for expr in expressions]
            builder.finish()
        except FieldFull:
            plan.capacity += 4 + plan.capacity // 3
            if plan.capacity > _MOST_GENERATORS + len(parameters) + len(variables):
                raise OutOfReach("too many different functions") from None
        except Replan:
            continue
        else:
            return field, elements


def _likely_generators(expressions: Sequence[Expr]) -> int:
    """Too few mean building the field again, and too many slow every polynomial in it."""
    needs: dict[object, int] = {}
    pending = list(expressions)
    while pending:
        node = pending.pop()
        if not node.traits & traits.IRRATIONAL:
            continue
        pending += node.children
        if type(node) is Pow:
            if type(node.exponent) is not Num or node.exponent.bottom > 1:
                needs[node.base, type(node.exponent)] = 1 if type(node.exponent) is Num else 2
        elif type(node) is Call:
            needs[node.function in _WAVES or node.function, node.operands[-1]] = len(node.operands)
        elif type(node) is Arbitrary:
            needs[node] = 1 + 3 ** len(node.operands)
        elif type(node) is Integral or type(node) is Constant:
            needs[node] = 1
    return min(sum(needs.values()) + 1, _MOST_GUESSED)


def simplify(expr: Expr, variables: Sequence[str], domain: Domain) -> Expr:
    """An equal expression, usually shorter, that shows no variable on which it does not depend."""
    if isinstance(expr, Num | Name):
        return expr
    element = build(variables, [expr], domain)[1][0]
    return _tidy(expr, element)


def _tidy(expr: Expr, element: Element) -> Expr:
    if isinstance(expr, Num | Name):
        return expr
    shown = expression(element)
    return shortest([expr, shown]) if shown.names == expr.names else shown


class _Builder:
    def __init__(self, field: Field, plan: Plan) -> None:
        self.field, self.plan = field, plan
        self._known: dict[Expr, Element] = {}
        for hyperbolic, angle in plan.first_angles:
            self.angles[hyperbolic].tangent(self.convert(angle))

    @cached_property
    def powers(self) -> Powers:
        return Powers(self.field, self.plan)

    @cached_property
    def functions(self) -> Functions:
        return Functions(self.field, self.convert, _tidy)

    @cached_property
    def angles(self) -> list[Angles]:
        """The circular ones, and then the hyperbolic ones."""
        return [Angles(self.field, self.plan, self.powers, hyperbolic=h) for h in (False, True)]

    def convert(self, expr: Expr) -> Element:
        if type(expr) is Name:
            return self.field.named(expr.name)
        if type(expr) is Num:
            return self.field(expr.top if expr.bottom == 1 else expr.value)
        element = self._known.get(expr)
        if element is None:
            element = self._known[expr] = self._convert(expr)
        return element

    def _convert(self, expr: Expr) -> Element:
        if type(expr) is Mul:
            return self._product(expr.factors)
        if type(expr) is Add:
            return self._sum(expr.terms)
        if type(expr) is Pow:
            base, count = expr.base, expr.exponent
            is_small = type(count) is Num and count.bottom == 1 and abs(count.top) <= 2
            if type(count) is Num and (type(base) is Name or (type(base) is Add and is_small)):
                value = self.convert(base)
                if value.size < _SHORT:
                    is_whole = count.bottom == 1
                    return value**count.top if is_whole else self.powers.power(value, count.value)
            return self._power(base, self.convert(count))
        if type(expr) is Call:
            name, operand = expr.function, expr.operands[0]
            if name == "exp":
                return self.powers.exponential(self.convert(operand))
            if name == "log":
                return self.powers.logarithm(self.convert(operand))
            if name in _WAVES:
                return self.angles[name in HYPERBOLIC].function(name, self.convert(operand))
            if name == "sign":
                return self.convert(Call("abs", (operand,))) / self.convert(operand)
        if type(expr) is Constant and expr == IMAGINARY_UNIT:
            return self.powers.imaginary_unit()
        return self.functions.generator(expr)

    def _sum(self, terms: Sequence[Expr]) -> Element:
        """The polynomials first, since they add up with no common denominator."""
        first, others = laurent_sum(self.field, terms)
        if not others:
            return first
        whole, fractions = self.field.zero.num, []
        for term in (first, *map(self.convert, others)):
            if term.den.is_one():
                whole = whole + term.num
            else:
                fractions.append(term)
        fractions.sort(key=lambda part: len(part.den))
        return sum(fractions, Element(self.field, whole, self.field.unit))

    def _product(self, factors: Sequence[Expr]) -> Element:
        field = self.field
        powers, number, rest = monomial_part(field, factors)
        bottom = field.unit
        if min(powers) < 0:
            bottom = field.ring.term(1, tuple([-k if k < 0 else 0 for k in powers]))
            powers = [k if k > 0 else 0 for k in powers]
        top = field.ring.term(number, tuple(powers)) if any(powers) else field.unit * number
        if not rest:
            return Element(field, top, bottom)
        for factor in map(self.convert, rest):
            if len(top) * len(factor.num) > 50 * _MOST_TERMS:
                raise OutOfReach("too large when expanded")
            if not factor.num.is_one():
                top = factor.num if top.is_one() else top * factor.num
            if not factor.den.is_one():
                bottom = factor.den if bottom.is_one() else bottom * factor.den
        if len(rest) == 1 and not any(powers) and bottom is factor.den:
            return Element(field, top, bottom)
        if not field.roots and bottom.is_one():
            return Element(field, top, bottom)
        return field.fraction(top, bottom)

    def _power(self, base: Expr, exponent: Element) -> Element:
        if isinstance(base, Call) and base.function == "exp":
            return self.powers.exponential(self.convert(base.operands[0]) * exponent)
        count = exponent.rational
        if isinstance(base, Call) and base.function in _WAVES and count and count % 2 == 0:
            # A square needs only tan(u), which gives half the degree that tan(u/2) does.
            angles = self.angles[base.function in HYPERBOLIC]
            value, count = angles.square(base.function, self.convert(base.operands[0])), count / 2
        else:
            value = self.convert(base)
        if count is None:
            if not value:
                return value
            return self.powers.exponential(self.powers.logarithm(value) * exponent)
        for poly in (value.num, value.den) if abs(count) > 2 or value.size >= _SHORT else ():
            whole, width = abs(int(count)), len(used(poly))
            dense = comb(whole * max(int(poly.total_degree()), 0) + width, width)
            if min(dense, comb(whole + len(poly), whole) // (whole + 1)) > _MOST_TERMS:
                raise OutOfReach("too large when expanded")
        return self.powers.power(value, count)

    def finish(self) -> None:
        field = self.field
        field.core = field.moving
        if field.is_rational:
            return
        exponents = [g.operands[0] for g in field.of_kind(Kind.EXPONENTIAL)]
        for tangent in field.of_kind(Kind.HYPERBOLIC_TANGENT):
            if any((tangent.operands[0] / exponent).rational for exponent in exponents):
                self.plan.hyperbolic_exponentials = True
                raise Replan
        # Differentiation adds derivatives of the arbitrary functions, and they need room.
        room = sum(3 ** len(g.operands) for g in field.of_kind(Kind.ARBITRARY))
        if len(field.generators) + min(room, 40) > self.plan.capacity:
            raise FieldFull
