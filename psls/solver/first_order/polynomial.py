"""Level curves that are of the first or second degree in the unknown, or in a power of it."""

from __future__ import annotations

from math import gcd

from psls.algebra.display.elements import expanded, expression
from psls.algebra.display.size import shortest
from psls.algebra.expressions.isolation import roots_of_power
from psls.algebra.field.elements import Element
from psls.algebra.polynomials.multivariate import in_a_power, lcm, primitive, rational_content
from psls.algebra.rational.squares import square_part
from psls.algebra.tower import build
from psls.model import traits
from psls.model.expr import (
    HALF,
    Expr,
    Mul,
    Name,
    Num,
    add,
    factors_of,
    mul,
    power,
    split_power,
    terms_of,
)
from psls.model.traversal import is_rational_in, occurrences
from psls.solver.first_order.polish import tidied
from psls.solver.first_order.setting import Setting
from psls.solver.first_order.twins import SIGN, paired, spelled_out

_MOST_TERMS = 200


def polynomial_branches(left: Expr, right: Expr, setting: Setting) -> list[Expr] | None:
    """The unknown in left = right, in its final form. None if this is not the way to find it.

    One field both solves the equation and writes the answer. That will not do where the field
    would choose signs, or bring in functions of its own.
    """
    y, foreign = setting.y, traits.ROOT | traits.WAVE | traits.CORNER | traits.IMAGINARY
    if (left.traits | right.traits) & foreign or not is_rational_in(left, [y]):
        return None
    if occurrences(left, y) < 2:
        return None
    if _has_no_formula(left, y):
        return []
    field, (difference,) = build([setting.x, y], [left - right], setting.domain)
    if field.positive or field.roots or field.circles or len(difference.num) > _MOST_TERMS:
        return None
    parts, step = in_a_power(difference.num, field.index(y))
    match parts:
        case [b, a]:
            values = [expression(field.fraction(-b, a))]
        case [c, b, a]:
            values = _quadratic(
                field.fraction(-b, 2 * a), field.fraction(b * b - 4 * a * c, 4 * a * a)
            )
        case _:
            return []
    if step == 1:
        return values
    if step % 2 == 0:
        values = [branch for value in values for (branch,) in spelled_out(value)]
    roots = (root for value in values for root in roots_of_power(value, Num(step)))
    return [sign * tidied(root) for root, sign in paired(roots)]


def _has_no_formula(left: Expr, y: str) -> bool:
    """Whether it is written out as a sum whose powers of y plainly make a cubic or worse."""
    counts = {0}
    for term in terms_of(left):
        powers = [split_power(factor) for factor in factors_of(term) if y in factor.names]
        for base, count in powers:
            if type(base) is not Name or type(count) is not Num:
                return False
            counts.add(count.top)
    return max(counts) - min(counts) > 2 * gcd(*counts)


def _quadratic(centre: Element, square: Element) -> list[Expr]:
    """The centre plus and minus the root of the square."""
    field = centre.field
    rest, weight = square_part(square)
    if rest == 1:
        return [expression(centre + weight), expression(centre - weight)]
    # The constant can absorb a number only once that is multiplied into the sum.
    radicand = expression(rest)
    if type(radicand) is Mul and len(radicand.factors) == 2 and type(radicand.factors[0]) is Num:
        radicand = expanded(rest)
    surd = power(radicand, HALF)
    below = lcm(centre.den, weight.den)
    tops = [part.num * (below / part.den) for part in (centre, weight)]
    numbers = [rational_content(top) for top in tops if top]
    common = primitive(tops[0].gcd(tops[1])) * numbers[0].gcd(numbers[-1])
    first, second = (field(top / common) for top in tops)
    together = add(expression(first), mul(SIGN, _unsigned(second), surd))
    options = [mul(expression(field.fraction(common, below)), together)]
    if centre and not below.is_one():
        options.append(add(expression(centre), mul(SIGN, _unsigned(weight), surd)))
    if len(rest.num) > 1 and not weight.den % rest.num:
        options.append(add(expression(centre), mul(SIGN, _unsigned(weight * rest), 1 / surd)))
    return [shortest(options)]


def _unsigned(weight: Element) -> Expr:
    return expression(weight if weight.num.leading_coefficient() > 0 else -weight)
