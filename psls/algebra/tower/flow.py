"""Vector fields over a differential field."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

from psls.algebra.display.elements import expression
from psls.algebra.field.elements import Derivation, Element, Field, OutOfReach
from psls.algebra.numeric.domain import Domain
from psls.algebra.polynomials.multivariate import Poly, degree_in, involves
from psls.algebra.tower import build
from psls.model.calculus import NotDifferentiable
from psls.model.expr import ONE, Expr


class Flow:
    """Each variable with its rate. The independent variable, if it is there, is first, with rate 1.

    For y' = Q/P, `derivation` is d/dx + (Q/P) d/dy, and `polynomial` is the papers' operator
    D = P d/dx + Q d/dy, times whatever else clears the generators' derivatives of denominators.
    """

    def __init__(
        self,
        written: Mapping[str, Expr],
        domain: Domain,
        convert: str = "tan",
        extras: Sequence[Expr] = (),
        lazily: bool = False,
    ) -> None:
        """`extras` are further expressions that the field must hold.

        With `lazily`, the field is built, or its error raised, only when it is needed.
        """
        self.written, self.domain, self.convert = dict(written), domain, convert
        self.variables, self._extras = tuple(written), extras
        self.error: Exception | None = None
        """Why there can be no field, once that has been found."""
        if not lazily:
            self.field = self._built[0]

    @cached_property
    def _built(self) -> tuple[Field, list[Element]]:
        expressions = [*self.written.values(), *self._extras]
        if self.error is None:
            try:
                return build(self.variables, expressions, self.domain, self.convert)
            except (OutOfReach, ZeroDivisionError, NotDifferentiable) as error:
                self.error = error
        raise self.error

    @cached_property
    def field(self) -> Field:
        return self._built[0]

    @cached_property
    def rates(self) -> dict[str, Element]:
        return dict(zip(self.variables, self._built[1], strict=False))

    @cached_property
    def extras(self) -> list[Element]:
        return self._built[1][len(self.variables) :]

    @cached_property
    def derivation(self) -> Derivation:
        return Derivation(self.field, self.rates)

    @classmethod
    def of_slope(cls, x: str, y: str, slope: Expr, domain: Domain, convert: str = "tan") -> Flow:
        return cls({x: ONE, y: slope}, domain, convert)

    def without_cancelled(self) -> Flow:
        """The same flow, free of generators that have cancelled. They would swell every ansatz."""
        held = (*self.rates.values(), *self.extras)
        functions = self.field.core[len(self.variables) :]
        if all(any(element.involves([index]) for element in held) for index in functions):
            return self
        written = {variable: expression(rate) for variable, rate in self.rates.items()}
        return Flow(written, self.domain, self.convert, list(map(expression, self.extras)))

    @cached_property
    def is_first_order(self) -> bool:
        return len(self.variables) == 2 and (self.written[self.x] is ONE or self.rates[self.x] == 1)

    @cached_property
    def is_autonomous(self) -> bool:
        return all(self.x not in rate.variables for rate in self.rates.values())

    @property
    def is_planar(self) -> bool:
        """Whether it is autonomous with two states, so that its orbits obey one equation."""
        return len(self.variables) == 3 and self.is_autonomous

    @property
    def is_one_equation(self) -> bool:
        """Whether each state but the last has the next as its rate."""
        pairs = zip(self.variables[1:], self.variables[2:], strict=False)
        return all(self.rates[state] == self.field.named(following) for state, following in pairs)

    @cached_property
    def is_linear(self) -> bool:
        """Whether the rates are linear in the states, with coefficients in x."""
        states = self.variables[1:]
        slopes = (rate.diff(state) for rate in self.rates.values() for state in states)
        return all(slope.variables.isdisjoint(states) for slope in slopes)

    @property
    def x(self) -> str:
        return self.variables[0]

    @property
    def y(self) -> str:
        return self.variables[-1]

    @property
    def slope(self) -> Element:
        """The rate of the last variable: y' for a first-order equation."""
        return self.rates[self.y]

    @cached_property
    def divergence(self) -> Element:
        """A factor R of dy - slope dx, or a multiplier, has derivation(R) = -divergence * R."""
        return self.field.sum(rate.diff(variable) for variable, rate in self.rates.items())

    @cached_property
    def polynomial(self) -> Derivation:
        scale = self.derivation.denominator
        return Derivation(self.field, {v: rate * scale for v, rate in self.rates.items()})

    @cached_property
    def degree(self) -> int:
        """The highest degree of the polynomial derivation's coefficients."""
        core = self.field.core
        return max(degree_in(self.polynomial.image(index).num, core) for index in core)

    def cofactor(self, poly: Poly) -> Element | None:
        """g with D(poly) = g * poly, if the polynomial is a Darboux polynomial."""
        quotient = self.polynomial.logarithmic(poly)
        if self.field.roots and involves(quotient.den, self.field.moving):
            quotient = quotient.rationalized()
        return None if involves(quotient.den, self.field.moving) else quotient
