"""Differential fields: quotients of polynomials in variables, parameters and generators.

A generator stands for a transcendental or algebraic term, and knows its own derivative
(Man 1993, section 2). Unlike in the papers, a root r also knows its relation r^k = f.
`tower.build` makes a field from expressions, and `display.expression` goes back.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from itertools import compress
from math import prod
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from psls.algebra import tuning
from psls.algebra.numeric.domain import Domain
from psls.algebra.polynomials.multivariate import (
    Key,
    Poly,
    as_fraction,
    distinct,
    factor,
    gcd,
    involves,
    lcm,
    primitive,
    rational_content,
    used,
)
from psls.model.expr import Expr, Name

Scalar: TypeAlias = "Element | Poly | int | Fraction"
Chain: TypeAlias = "Sequence[tuple[Element, Element]]"

_ONE = fmpq(1)
_FEW_GENERATORS = 4
_NO_VARIABLES: frozenset[str] = frozenset()


class OutOfReach(Exception):
    """The expression is one that a field cannot hold, or holds only at too great a size."""


class FieldFull(OutOfReach):
    """There is no free slot for another generator."""


class Kind(Enum):
    NAME = auto()
    EXPONENTIAL = auto()
    LOGARITHM = auto()
    ROOT = auto()
    TANGENT = auto()
    HYPERBOLIC_TANGENT = auto()
    SIGN = auto()
    ARBITRARY = auto()
    OTHER = auto()


@dataclass(eq=False, slots=True)
class Generator:
    index: int
    kind: Kind
    expr: Expr
    variables: frozenset[str]
    """The variables that it moves with; none for a constant."""
    operands: tuple[Element, ...] = ()
    """u for exp(u), log(u), tan(u), f(u) and the like, and the radicand for a root."""
    chain: Callable[[], Chain] = tuple
    """Pairs (outer, inner) with d(generator) = sum of outer * d(inner). It is lazy because an
    arbitrary function has no last derivative."""
    root_index: int = 0
    scale: Poly | None = None
    """The generator is `scale * expr`; this lets the root of a quotient have a polynomial power."""


@cache
def _ring(capacity: int) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(("g", capacity), "lex")


@lru_cache(maxsize=64)
def _constants(capacity: int) -> tuple[Poly, Poly, Sequence[Poly]]:
    """The ring's zero, its one and its generators."""
    ring = _ring(capacity)
    return ring.constant(0), ring.constant(1), ring.gens()


class Field:
    def __init__(self, variables: Sequence[str], capacity: int, domain: Domain) -> None:
        self.variables = tuple(variables)
        self.domain = domain
        self.ring = _ring(capacity)
        self.generators: dict[int, Generator] = {}
        self.roots: list[Generator] = []
        self.signs: list[int] = []
        self.core: list[int] = []
        """What moved when the field was built: `moving` without the higher derivatives of
        arbitrary functions that differentiation has added since. Ansatzes are made of these."""
        self.positive: list[Expr] = []
        """What had to be positive for the expressions to equal their elements."""
        self._relations: list[tuple[int, int, Poly]] = []
        self.moving: list[int] = []
        """The variables and the generators that depend on them, oldest first."""
        self._variables_by_index = [_NO_VARIABLES] * capacity
        self.indices: dict[str, int] = {}
        """The generator of each variable and parameter."""
        self._named: dict[str, Element] = {}
        self._elements: dict[int, Element] = {}
        self._partials: dict[str, Derivation] = {}
        self.capacity = capacity
        nothing, self.unit, self._gens = _constants(capacity)
        self.zero, self.one = Element(self, nothing, self.unit), Element(self, self.unit, self.unit)
        self._numbers = {0: self.zero, 1: self.one}

    def adjoin(self, kind: Kind, expr: Expr, *operands: Element) -> Generator:
        # Later generators rank higher in the lexicographic order, so r^k leads r^k - f.
        index = self.capacity - 1 - len(self.generators)
        if index < 0:
            raise FieldFull
        moving = _NO_VARIABLES if kind is Kind.SIGN else expr.names.intersection(self.variables)
        generator = self.generators[index] = Generator(index, kind, expr, moving, operands)
        if kind is Kind.SIGN:
            self.signs.append(index)
        if moving:
            self.moving, self._variables_by_index[index] = [*self.moving, index], moving
        element = self._elements[index] = Element(self, self._gens[index], self.unit)
        element._variables = moving
        if type(expr) is Name and kind is Kind.NAME:
            self.indices[expr.name], self._named[expr.name] = index, element
        return generator

    def relate(self, root: Generator, index: int, radicand: Poly) -> None:
        root.root_index = index
        self.roots.append(root)
        relation = self.ring.gen(root.index) ** index - radicand
        self._relations.insert(0, (root.index, index, relation))

    def __call__(self, value: Scalar) -> Element:
        if isinstance(value, Element):
            return value
        if isinstance(value, int):
            if (found := self._numbers.get(value)) is None:
                found = self._numbers[value] = Element(self, self.ring.constant(value), self.unit)
            return found
        if not isinstance(value, fmpq_mpoly):
            value = self.ring.constant(fmpq(value.numerator, value.denominator))
        return Element(self, value, self.unit)

    def index(self, name: str) -> int:
        return self.indices[name]

    def named(self, name: str) -> Element:
        return self._named[name]

    def at(self, index: int) -> Element:
        return self._elements[index]

    @property
    def is_rational(self) -> bool:
        """Whether only the variables themselves move."""
        return len(self.moving) == len(self.variables)

    def of_kind(self, *kinds: Kind) -> list[Generator]:
        """The moving generators of those kinds."""
        return [g for g in self.generators.values() if g.kind in kinds and g.variables]

    @property
    def circles(self) -> dict[int, Poly]:
        """For each moving tangent t, the t^2 + 1 or t^2 - 1 that divides its derivative."""
        tangents = self.of_kind(Kind.TANGENT, Kind.HYPERBOLIC_TANGENT)
        signs = {g.index: 1 if g.kind is Kind.TANGENT else -1 for g in tangents}
        return {index: self.ring.gen(index) ** 2 + sign for index, sign in signs.items()}

    def variables_of(self, poly: Poly) -> frozenset[str]:
        if poly.is_one() or poly.total_degree() < 1:
            return _NO_VARIABLES
        return _NO_VARIABLES.union(*compress(self._variables_by_index, poly.degrees()))

    def reduce(self, poly: Poly) -> Poly:
        """The normal form, in which each root's power is below its index."""
        if self._relations and poly.total_degree() > 1:
            degrees = poly.degrees()
            for position, index, relation in self._relations:
                if degrees[position] >= index:
                    poly = poly % relation
                    degrees = poly.degrees()
        return poly

    def reduce_signs(self, poly: Poly) -> Poly:
        """Use that a sign squares to 1. Arithmetic does not, so as to have no zero divisors."""
        for index in self.signs:
            poly = poly % (self.ring.gen(index) ** 2 - 1)
        return poly

    def fraction(self, numerator: Poly, denominator: Poly) -> Element:
        if self._relations:
            numerator, denominator = self.reduce(numerator), self.reduce(denominator)
        if denominator.is_zero():
            raise ZeroDivisionError
        if denominator.is_one():
            return Element(self, numerator, denominator)
        if len(numerator) > tuning.MOST_TERMS_IN_A_QUOTIENT and not self.is_rational:
            raise OutOfReach("too large when expanded")
        common = gcd(numerator, denominator)
        if not common.is_one():
            numerator, denominator = numerator / common, denominator / common
        leading = denominator.leading_coefficient()
        if leading != _ONE:
            numerator, denominator = numerator / leading, denominator / leading
        return Element(self, numerator, denominator)

    def sum(self, terms: Iterable[Element]) -> Element:
        return sum(terms, self.zero)

    def moving_factors(self, *polys: Poly) -> list[Poly]:
        """The distinct irreducible factors that are not constant."""
        moving = self.moving
        factored = (factor(poly)[1] for poly in polys if involves(poly, moving))
        return distinct(f for factors in factored for f, _ in factors if involves(f, moving))

    def multiplicities(self, value: Element) -> list[tuple[Poly, int]]:
        """The irreducible factors that are not constant; those below the line count negative."""
        moving = self.moving
        factors = [*factor(value.num)[1], *[(f, -k) for f, k in factor(value.den)[1]]]
        return [(f, count) for f, count in factors if involves(f, moving)]

    def moving_part(self, poly: Poly) -> Element:
        """The polynomial without its constant factors."""
        return prod((self(f) ** k for f, k in self.multiplicities(self(poly))), start=self.one)

    def partial(self, variable: str) -> Derivation:
        if variable not in self._partials:
            self._partials[variable] = Derivation(self, {variable: self.one})
        return self._partials[variable]


class Element:
    """A quotient in lowest terms. With roots in the denominator the form is not unique."""

    __slots__ = ("_variables", "den", "field", "num", "written")

    def __init__(self, field: Field, num: Poly, den: Poly) -> None:
        self.field, self.num, self.den = field, num, den
        self._variables: frozenset[str] | None = None
        self.written: Expr | None = None
        """Where `display.elements.expression` keeps its result."""

    def __repr__(self) -> str:
        return f"({self.num})/({self.den})"

    def __bool__(self) -> bool:
        return not self.num.is_zero()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (Element, int, Fraction)):
            return NotImplemented
        other = self.field(other)
        if self.den == other.den:
            return self.num == other.num
        return self.field.reduce(self.num * other.den - other.num * self.den).is_zero()

    def __add__(self, other: Scalar) -> Element:
        if type(other) is not Element:
            other = self.field(other)
        if not other.num or not self.num:
            return self if self.num else other
        if self.den.is_one() and other.den.is_one():
            return Element(self.field, self.num + other.num, self.den)
        if self.den == other.den:
            return self.field.fraction(self.num + other.num, self.den)
        common = gcd(self.den, other.den)
        if common.is_one() and not self.field.roots:
            top = self.num * other.den + other.num * self.den
            if len(top) <= tuning.MOST_TERMS_IN_A_QUOTIENT:
                return Element(self.field, top, self.den * other.den)
        mine, theirs = self.den / common, other.den / common
        return self.field.fraction(self.num * theirs + other.num * mine, self.den * theirs)

    def __radd__(self, other: int | Fraction) -> Element:
        return self + other

    def __neg__(self) -> Element:
        return Element(self.field, -self.num, self.den)

    def __sub__(self, other: Scalar) -> Element:
        if type(other) is not Element:
            other = self.field(other)
        if self.den.is_one() and other.den.is_one():
            return Element(self.field, self.num - other.num, self.den)
        return self + -other

    def __rsub__(self, other: int | Fraction) -> Element:
        return -self + other

    def __mul__(self, other: Scalar) -> Element:
        if type(other) is not Element:
            other = self.field(other)
        if not other.num or not self.num:
            return self.field.zero
        if self is self.field.one:
            return other
        field, is_whole = self.field, self.den.is_one()
        if other.den.is_one():
            if other.num.is_one():
                return self
            if is_whole and not field.roots:
                return Element(field, self.num * other.num, self.den)
            if other.num.is_constant():
                return Element(field, self.num * other.num, self.den)
        if is_whole:
            if self.num.is_constant():
                return Element(field, self.num * other.num, other.den)
            if other.den.is_one():
                return Element(field, field.reduce(self.num * other.num), self.den)
        if field.roots or len(self.num) * len(other.num) > tuning.MOST_TERMS_IN_A_QUOTIENT:
            return field.fraction(self.num * other.num, self.den * other.den)
        # Both are in lowest terms, so only a top and the other's bottom can cancel.
        first = field.unit if other.den.is_one() else gcd(self.num, other.den)
        second = field.unit if is_whole else gcd(other.num, self.den)
        if first.is_one() and second.is_one():
            return Element(field, self.num * other.num, self.den * other.den)
        top = (self.num / first) * (other.num / second)
        return Element(field, top, (self.den / second) * (other.den / first))

    def __rmul__(self, other: int | Fraction) -> Element:
        return self * other

    def __truediv__(self, other: Scalar) -> Element:
        other = self.field(other)
        if other.den.is_one() and other.num.is_constant():
            return Element(self.field, self.num / other.num.leading_coefficient(), self.den)
        if other.num and not self.field.roots:
            return self * other**-1
        return self.field.fraction(self.num * other.den, self.den * other.num)

    def __rtruediv__(self, other: int | Fraction) -> Element:
        return self.field(other) / self

    def __pow__(self, exponent: int) -> Element:
        if exponent == 1:
            return self
        if exponent < 0:
            leading = self.num.leading_coefficient()
            inverse = Element(self.field, self.den / leading, self.num / leading)
            return inverse if exponent == -1 else inverse**-exponent
        if self.field.roots:
            return self.field.fraction(self.num**exponent, self.den**exponent)
        return Element(self.field, self.num**exponent, self.den**exponent)

    @property
    def key(self) -> Key:
        """Equal for elements that are written alike."""
        return Key(self.num, self.den)

    @property
    def size(self) -> int:
        return len(self.num) + len(self.den)

    @property
    def variables(self) -> frozenset[str]:
        """The variables that occur, directly or inside a generator."""
        if self._variables is None:
            self._variables = self.field.variables_of(self.num) | self.field.variables_of(self.den)
        return self._variables

    @property
    def rational(self) -> Fraction | None:
        """The value, if it is a rational number."""
        if not (len(self.num) < 2 and self.den.is_one() and self.num.is_constant()):
            return None
        return as_fraction(self.num.leading_coefficient())

    @property
    def generator(self) -> Generator | None:
        """The generator that this is, if it is one."""
        top = self.num
        if len(top) == 1 and self.den.is_one() and top.total_degree() == 1:
            for index, element in self.field._elements.items():
                if element.num == top:
                    return self.field.generators[index]
        return None

    def with_multiple(self) -> tuple[Fraction, Element]:
        """A rational number, and an element that is the same for all rational multiples of this."""
        content = rational_content(self.num)
        if not self.den.is_one():
            content /= rational_content(self.den)
        if content == _ONE:
            return as_fraction(content), self
        return as_fraction(content), Element(self.field, self.num / content, self.den)

    def involves(self, indices: Sequence[int]) -> bool:
        return involves(self.num, indices) or involves(self.den, indices)

    def diff(self, variable: str) -> Element:
        return self.field.partial(variable)(self)

    def rationalized(self) -> Element:
        """The same element with no square root, and no other root as a factor, below the line."""
        result = self
        for root in reversed(self.field.roots):
            if result.den.degrees()[root.index] <= 0:
                continue
            if root.root_index == 2:
                lowest = result.den.subs({root.index: 0})
                completion = (
                    self.field.ring.gen(root.index) if not lowest else 2 * lowest - result.den
                )
            else:
                missing = -int(result.den.term_content().degrees()[root.index]) % root.root_index
                completion = self.field.ring.gen(root.index) ** missing
            result = self.field.fraction(result.num * completion, result.den * completion)
        return result


class Derivation:
    """The derivation that takes each variable to its given rate, and other variables to 0."""

    def __init__(self, field: Field, rates: Mapping[str, Element]) -> None:
        self.field = field
        self.rates = {variable: rate for variable, rate in rates.items() if rate}
        self._images = {field.index(v): rates.get(v, field.zero) for v in field.variables}

    def image(self, index: int) -> Element:
        """The derivative of one generator."""
        if index not in self._images:
            generator = self.field.generators[index]
            chain = () if generator.variables.isdisjoint(self.rates) else generator.chain()
            self._images[index] = self.field.sum(outer * self(inner) for outer, inner in chain)
        return self._images[index]

    def _apply(self, poly: Poly) -> tuple[Poly, Poly]:
        """The derivative of a polynomial, as a quotient that is not in lowest terms."""
        total, denominator = self.field.zero.num, self.field.unit
        # A few derivatives that are zero take less time than listing the generators that occur.
        moving = self.field.moving
        for index in moving[::-1] if len(moving) <= _FEW_GENERATORS else used(poly):
            image = self._images.get(index)
            if (image is not None and not image.num) or not (term := poly.derivative(index)):
                continue
            if not (image := self.image(index)).num:
                continue
            term = term if image.num.is_one() else term * image.num
            if image.den != denominator:
                common = lcm(denominator, image.den)
                total, term = total * (common / denominator), term * (common / image.den)
                denominator = common
            total = total + term if total else term
        return total, denominator

    def __call__(self, value: Element | Poly) -> Element:
        if not isinstance(value, Element):
            return self.field.fraction(*self._apply(value))
        if value.den.is_one():
            return self.field.fraction(*self._apply(value.num))
        top, top_den = self._apply(value.num)
        bottom, bottom_den = self._apply(value.den)
        if bottom.is_zero():
            return self.field.fraction(top, top_den * value.den)
        # Cancelling a repeated factor of the denominator here is far cheaper than at the end.
        rest = value.den
        if not self.field.roots and not (common := gcd(bottom, rest)).is_one():
            bottom, rest = bottom / common, rest / common
        numerator = top * bottom_den * rest - bottom * top_den * value.num
        return self.field.fraction(numerator, top_den * bottom_den * value.den * rest)

    def logarithmic(self, value: Element | Poly) -> Element:
        """The derivative divided by the value."""
        if isinstance(value, Element):
            return self.logarithmic(value.num) - self.logarithmic(value.den)
        top, bottom = self._apply(value)
        return self.field.fraction(top, bottom * value)

    @cached_property
    def denominator(self) -> Poly:
        """The least multiplier that makes the derivation polynomial: den_lcm in Man (1993)."""
        result = self.field.unit
        for index in self.field.core:
            result = lcm(result, self.image(index).den)
        return primitive(result)
