"""Solve H(x, y) = level for y."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from psls.algebra.display.elements import expression
from psls.algebra.display.size import (
    in_order,
    length,
    merge_factors,
    shortest,
)
from psls.algebra.expressions.constants import by_value
from psls.algebra.expressions.isolation import isolate
from psls.algebra.expressions.lambert import principal_branches
from psls.algebra.expressions.logarithms import (
    split_constant,
)
from psls.algebra.expressions.rewriting import unbracketed
from psls.algebra.field.elements import OutOfReach
from psls.algebra.tower import build
from psls.model import traits
from psls.model.calculus import differentiate
from psls.model.expr import (
    ONE,
    ZERO,
    Add,
    Call,
    Expr,
    Mul,
    Name,
    Num,
    add,
    factors_of,
    is_negative,
    mul,
    split_power,
    terms_of,
)
from psls.model.traversal import (
    holders,
    holds_in_integral,
    is_affine,
    substitute,
)
from psls.solver.first_order.polish import polished, replaced, tidied
from psls.solver.first_order.polynomial import polynomial_branches
from psls.solver.first_order.setting import Setting
from psls.solver.first_order.twins import paired, spelled_out
from psls.solver.solutions.roots import with_roots_joined

_MOST_BRANCHES = 6
_LONGEST_INTEGRAL = 400
_LONGEST_WITH_LAMBERT = 60
_SHORT_QUOTIENT = 40
_SPECIAL = ("airy", "bessel", "hyp", "legendre", "assoc")
_LEVEL = Name("level·")


def linear_parts(integral: Expr, setting: Setting) -> tuple[Expr, Expr] | None:
    """(h, p) if the level c is the curve y = c*h + p."""
    y = setting.y
    if not _is_linear(integral, y):
        return None
    weight, rest = _slope_and_rest(integral, y)
    homogeneous = in_order(merge_factors(1 / weight))
    outer, inner = _outer_and_sum(-rest * homogeneous)
    particular = add(*[in_order(merge_factors(outer * term)) for term in terms_of(inner)])
    if not all(map(_is_monomial, terms_of(particular))):
        particular = shortest([particular, polished(-rest / weight, setting)])
    if (
        not all(
            isinstance(split_power(f)[0], Add) or _is_monomial(f) for f in factors_of(homogeneous)
        )
        or len(set(_waves(homogeneous))) > 1
    ):
        homogeneous = shortest([homogeneous, polished(homogeneous, setting)])
    return homogeneous, add(*sorted(terms_of(particular), key=lambda term: _rank(term, setting.x)))


def _rank(term: Expr, x: str) -> tuple[bool, Fraction]:
    """Functions come first, and then the powers of x by falling degree."""
    powers = dict(map(split_power, factors_of(term)))
    degree = powers.pop(Name(x), ZERO)
    is_power = all(x not in base.names | count.names for base, count in powers.items())
    return is_power, -degree.value if is_power and isinstance(degree, Num) else Fraction(0)


def _is_linear(expr: Expr, y: str) -> bool:
    return y in expr.names and is_affine(expr, {y})


def _outer_and_sum(product: Expr) -> tuple[Expr, Expr]:
    sums = [factor for factor in factors_of(product) if isinstance(factor, Add)]
    return (product / sums[0], sums[0]) if len(sums) == 1 else (ONE, product)


def _waves(term: Expr) -> list[Expr]:
    return [
        node
        for node in holders(term, traits.FUNCTION)
        if isinstance(node, Call) and node.function != "exp"
    ]


def _is_monomial(term: Expr) -> bool:
    """Whether a field could do nothing for it."""
    powers = [split_power(factor) for factor in factors_of(term)]
    waves = [k for u, k in powers if isinstance(u, Call) and u.function != "exp"]
    return not any(isinstance(u, Add) for u, _ in powers) and waves in ([], [ONE])


class Families(NamedTuple):
    """Formulas for the unknown, each of which may stand for several `twins`."""

    formulas: list[Expr]
    has_lower: bool = False
    """Whether each also holds on the lower branch of Lambert's W."""


def branches(
    integral: Expr, level: Expr, setting: Setting, start: Mapping[str, Expr]
) -> list[Expr]:
    """Candidates for y that may reach the start, which the caller must verify."""
    formulas, has_lower = families(integral, level, setting, start)
    return [value for formula in formulas for (value,) in spelled_out(formula, has_lower=has_lower)]


def families(
    integral: Expr, level: Expr, setting: Setting, start: Mapping[str, Expr] | None = None
) -> Families:
    """Candidates for y, which the caller must verify. With `start`, those that may reach it."""
    y, domain = setting.y, setting.domain
    if holds_in_integral(integral, y) or length(integral) > _LONGEST_INTEGRAL * (2 if start else 1):
        return Families([])
    if (value := _of_quotient(integral, level, y)) is not None:
        return Families([value])
    with suppress(ZeroDivisionError, OutOfReach):
        found = None if start else _of_known_shape(integral, level, setting)
        if found is None:
            found = _polished(isolate(integral, level, y, domain, start=start), setting)
        if found or not integral.traits & (traits.EXPONENTIAL | traits.LOGARITHM):
            return Families(list(dict.fromkeys(found)))
        with_w = _polished(principal_branches(integral, level, setting.x, y, domain), setting)
        return Families([u for u in with_w if length(u) <= _LONGEST_WITH_LAMBERT], has_lower=True)
    return Families([])


def _polished(roots: Iterable[Expr], setting: Setting) -> list[Expr]:
    return [sign * polished(root, setting) for root, sign in paired(islice(roots, _MOST_BRANCHES))]


def _of_known_shape(integral: Expr, level: Expr, setting: Setting) -> list[Expr] | None:
    return (
        _of_one_function(integral, level, setting)
        or _of_product(integral, level, setting)
        or polynomial_branches(integral, level, setting)
    )


def _of_one_function(integral: Expr, level: Expr, setting: Setting) -> list[Expr]:
    """Where the integral is linear in one function f(y), as Bernoulli's is, f(y) = level*h + p."""
    y, own = setting.y, set(_functions_of(integral, setting.y))
    if len(own) != 1 or (function := own.pop()).names != {y} or function == Name(y):
        return []
    if (parts := linear_parts(replaced(integral, function, Name(y)), setting)) is None:
        return []
    roots = isolate(function, add(level * parts[0], parts[1]), y, setting.domain)
    return [sign * tidied(root) for root, sign in paired(islice(roots, _MOST_BRANCHES))]


def _functions_of(expr: Expr, y: str) -> Iterator[Expr]:
    if isinstance(expr, Add | Mul):
        for child in expr.children:
            yield from _functions_of(child, y)
    elif y in expr.names:
        yield expr


def _of_product(integral: Expr, level: Expr, setting: Setting) -> list[Expr]:
    """For f(y)*g(x), solving f(y) = z first keeps z = C*exp(-x) in one piece."""
    outer, own = split_constant(integral, [setting.y])
    if setting.x in own.names or setting.x not in outer.names:
        return []
    if (roots := polynomial_branches(own, _LEVEL, setting)) is None:
        roots = _polished(isolate(own, _LEVEL, setting.y, setting.domain), setting)
    z = {_LEVEL.name: in_order(merge_factors(level / outer))}
    return [substitute(_with_one_level(root, setting), z) for root in roots]


def _with_one_level(value: Expr, setting: Setting) -> Expr:
    """(a*z + b)/(c*z + d) as p + q/(r*z + 1), where it is long and that is shorter."""
    z, (top, bottom) = _LEVEL.name, _fraction(value)
    if length(value) < _SHORT_QUOTIENT or not (_is_linear(top, z) and _is_linear(bottom, z)):
        return value
    (a, b), (c, d) = _slope_and_rest(top, z), _slope_and_rest(bottom, z)
    if d == ZERO:
        return value
    parts = build((), [a / c, b / d - a / c, c / d], setting.domain)[1]
    p, q, r = (shortest([expression(u), expression(u.rationalized())]) for u in parts)
    return shortest([value, with_roots_joined(p + q / (r * _LEVEL + 1), setting.x, setting.known)])


def _slope_and_rest(line: Expr, name: str) -> tuple[Expr, Expr]:
    return differentiate(line, name), substitute(line, {name: ZERO})


def _of_quotient(integral: Expr, level: Expr, y: str) -> Expr | None:
    """Solve (a*y + b)/(c*y + d) = level on the tree, where a field would mix special functions."""
    nodes = holders(integral, traits.FUNCTION)
    if not any(isinstance(n, Call) and n.function.startswith(_SPECIAL) for n in nodes):
        return None
    top, bottom = _fraction(integral)
    if not (_is_linear(top, y) and _is_linear(bottom, y)):
        return None
    (a, b), (c, d) = _slope_and_rest(top, y), _slope_and_rest(bottom, y)
    above, below = _fraction(level)
    return by_value(unbracketed((above * d - below * b) / (below * a - above * c)))


def _fraction(product: Expr) -> tuple[Expr, Expr]:
    below = mul(*[1 / f for f in factors_of(product) if is_negative(split_power(f)[1])])
    return product * below, below
