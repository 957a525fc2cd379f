"""Write a solution as a textbook would."""

from __future__ import annotations

from contextlib import suppress
from math import lcm

from psls.algebra.display.size import (
    in_order,
    length,
    looks_negative,
    merge_factors,
    negated,
    without_minus,
)
from psls.algebra.expressions.constants import by_value
from psls.algebra.expressions.rewriting import unbracketed
from psls.algebra.field.elements import OutOfReach
from psls.algebra.numeric.walls import walls
from psls.model import traits
from psls.model.expr import (
    MINUS_ONE,
    Add,
    Call,
    Expr,
    Mul,
    Num,
    Pow,
    add,
    call,
    factors_of,
    is_negative,
    is_whole,
    mul,
    number,
    power,
    split_coefficient,
    split_power,
    terms_of,
)
from psls.model.traversal import (
    holders,
    transform,
    transform_holders,
)
from psls.solver.first_order.setting import Setting
from psls.solver.solutions.regions import faithfully_simplified
from psls.solver.solutions.roots import with_roots_joined

_ORDERLY = 4
"""How much longer than the shortest form the one in a field's order may be."""


def polished(value: Expr, setting: Setting) -> Expr:
    """A short form that is equal for all signs, with exp(k*log(u)) written as a power."""
    if not value.children:
        return value

    def shorten(expr: Expr) -> Expr:
        if _is_outer(expr):
            return _upright(expr.rebuilt(tuple(map(shorten, expr.children))))
        if isinstance(expr, Add | Mul):
            expr = expr.rebuilt(tuple(shorten(c) if _is_outer(c) else c for c in expr.children))
        if _is_plain(expr):
            return expr
        return faithfully_simplified(expr, [setting.x], setting.domain, setting.known, _ORDERLY)

    with suppress(ZeroDivisionError, OutOfReach):
        value = by_value(with_powers(shorten(by_value(value))))
    value = transform_holders(value, traits.SUM, _without_squared_minus)
    return unbracketed(
        without_minus(with_roots_joined(merge_factors(value), setting.x, setting.known))
    )


def tidied(value: Expr) -> Expr:
    """The rewritings of `polished` that need no field."""
    upright = transform_holders(
        by_value(value), traits.LOGARITHM | traits.ROOT, lambda node: _as_powers(_upright(node))
    )
    return unbracketed(without_minus(merge_factors(upright)))


def untangled(value: Expr, x: str) -> Expr:
    """x/(C + x^2) for 1/(C/x + x), which has a fraction inside a fraction and fails at x = 0."""
    factors = factors_of(value)
    sums = [u.base for u in factors if type(u) is Pow and u.exponent == MINUS_ONE]
    sums = [u for u in sums if type(u) is Add and u.traits & traits.DIVISION]
    if len(sums) != 1 or x not in (scale := _common_denominator(sums[0])).names:
        return value
    above = [u for u in factors if type(u) is Add and u.traits & traits.DIVISION][:1]
    rest = [u for u in factors if split_power(u)[0] not in (*sums, *above)]
    top, bottom = (
        add(*[in_order(scale * term) for term in terms_of(side)]) for side in (mul(*above), sums[0])
    )
    plain = in_order(mul(*rest, top, 1 / bottom))
    return plain if length(plain) <= length(value) else value


def _common_denominator(total: Expr) -> Expr:
    deepest: dict[Expr, int] = {}
    for term in terms_of(total):
        for base, count in map(split_power, factors_of(term)):
            if type(count) is Num and count.bottom == 1 and count.top < 0:
                deepest[base] = max(deepest.get(base, 0), -count.top)
    whole = lcm(*[split_coefficient(term)[0].denominator for term in terms_of(total)])
    return mul(whole, *[power(base, count) for base, count in deepest.items()])


def with_powers(value: Expr) -> Expr:
    """With exp(k*log(u)) written as u^k."""
    return transform_holders(value, traits.LOGARITHM, _as_powers)


def replaced(expr: Expr, old: Expr, new: Expr) -> Expr:
    return transform(expr, lambda node: new if node == old else node)


def _is_outer(expr: Expr) -> bool:
    """Whether it is a function, a root or a square, which is kept and shortened inside."""
    if isinstance(expr, Pow):
        is_square = isinstance(expr.base, Add) and not is_negative(expr.exponent)
        return is_square or not is_whole(expr.exponent)
    return isinstance(expr, Call)


def _is_plain(expr: Expr) -> bool:
    """Whether it is a sum of monomials with one function or root each, in which nothing cancels."""
    for term in terms_of(expr):
        bases = [
            factor if _is_outer(factor) else split_power(factor)[0] for factor in factors_of(term)
        ]
        if any(isinstance(base, Add) for base in bases) or sum(map(_is_outer, bases)) > 1:
            return False
    waves = [
        n
        for n in holders(expr, traits.FUNCTION)
        if isinstance(n, Call) and n.function[:3] in ("sin", "cos", "tan")
    ]
    return len(waves) < 2


def _upright(node: Expr) -> Expr:
    """sqrt(-1/u) as 1/sqrt(-u), and log(1/u) as -log(u)."""
    is_logarithm = isinstance(node, Call) and node.function == "log"
    if not (is_logarithm or (isinstance(node, Pow) and not is_whole(node.exponent))):
        return node
    weight, rest = split_coefficient(node.children[0])
    below, count = split_power(rest)
    if count != MINUS_ONE or abs(weight) != 1:
        return node
    below = below if weight > 0 else negated(below)
    return -call("log", below) if is_logarithm else 1 / power(below, node.children[1])


def _without_squared_minus(node: Expr) -> Expr:
    """(u + 1)^2 for (-u - 1)^2."""
    if type(node) is Pow and node.exponent == number(2) and looks_negative(node.base):
        return power(negated(node.base), 2)
    return node


def _as_powers(node: Expr) -> Expr:
    if not (isinstance(node, Call) and node.function == "exp"):
        return node
    powers, rest = [], []
    for term in terms_of(node.operands[0]):
        logarithms = [f for f in factors_of(term) if isinstance(f, Call) and f.function == "log"]
        base = logarithms[0].operands[0] if len(logarithms) == 1 else None
        if base is not None and base.names and base.names.isdisjoint((term / logarithms[0]).names):
            powers.append(power(base, term / logarithms[0]))
        else:
            rest.append(term)
    return mul(*powers, call("exp", add(*rest))) if powers else node


def smoothed(value: Expr, setting: Setting) -> Expr:
    """abs(u) as u, which is the smooth branch, where only a square root brought the bars in."""
    if not value.traits & traits.CORNER or any(
        wall.kind == "kink" for wall in walls(setting.slope)
    ):
        return value
    bare = transform(value, lambda node: inside_the_bars(node) if setting.x in node.names else node)
    return value if bare == value else polished(bare, setting)


def inside_the_bars(expr: Expr) -> Expr:
    return expr.operands[0] if isinstance(expr, Call) and expr.function == "abs" else expr
