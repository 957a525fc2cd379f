"""What one attempt at a field has learnt for the next."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from math import gcd, lcm

from psls.model.expr import Expr


class Replan(Exception):
    """A generator was chosen too early, as exp(x) is when exp(x/2) follows. Start again."""


@dataclass
class Plan:
    capacity: int
    trigonometric_exponentials: bool
    hyperbolic_exponentials: bool = False
    """Whether sinh(u) is rewritten in exp(u), which occurs too, and not in tanh(u/2)."""
    split_products: bool = False
    """Whether to split sqrt(x^2 - 1) and log(x^2 - 1), since one of their factors recurs."""
    split_exponents: bool = False
    units: dict[tuple[str, Expr], Fraction] = field(default_factory=dict)
    """The multiple of an exponent, angle or logarithm of a radicand that its generator takes."""
    first_angles: list[tuple[bool, Expr]] = field(default_factory=list)

    def unit(self, key: tuple[str, Expr], multiple: Fraction) -> Fraction:
        return self.units.setdefault(key, abs(multiple))

    def count(self, key: tuple[str, Expr], multiple: Fraction) -> int:
        """How many units `multiple` is. The unit is refined if that is no whole number."""
        (p, q), (top, bottom) = (
            multiple.as_integer_ratio(),
            self.unit(key, multiple).as_integer_ratio(),
        )
        count, rest = divmod(p * bottom, q * top)
        if rest:
            self.units[key] = Fraction(gcd(top, p), lcm(bottom, q))
            raise Replan
        return count
