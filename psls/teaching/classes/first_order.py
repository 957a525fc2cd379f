"""The classes of a single equation of the first order."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from itertools import pairwise
from typing import TypeAlias

from psls.model.calculus import differentiate
from psls.model.expr import ONE, Expr
from psls.model.problem import Equation
from psls.model.traversal import is_affine
from psls.teaching.classes.probing import Number, Probe, generic, is_zero, probe
from psls.teaching.classes.solved import highest_derivative, residual
from psls.teaching.classes.structure import as_fraction, differential_form, has_branches

Grid: TypeAlias = Callable[[int, int], Number]
"""The slope at (x r^i, y r^j). On such points each power of y is a geometric sequence."""

_RATIO = 1 + generic("the ratio of the grid") / 4
_POWERS = [_RATIO**k for k in range(6)]


def first_order_classes(equation: Equation, x: str, y: str) -> Iterator[str]:
    slope = highest_derivative(equation, y + "'")
    if slope is None:
        yield from _implicit(equation, x, y)
        return
    x0, y0 = generic(x), generic(y)

    @cache
    def grid(i: int, j: int) -> Number:
        return slope({x: x0 * _POWERS[i], y: y0 * _POWERS[j]})

    def is_plain(name: str) -> bool:
        return not (has_branches(equation.left, {name}) or has_branches(equation.right, {name}))

    names = equation.left.names | equation.right.names
    lacks_x = x not in names or (is_zero(grid(0, 0) - grid(1, 0)) and is_plain(x))
    if y not in names or (is_zero(grid(0, 0) - grid(0, 1)) and is_plain(y)):
        yield from ("directly integrable", "separable", "linear")
        return
    simple = []
    if lacks_x or is_zero(grid(0, 0) * grid(1, 1) - grid(0, 1) * grid(1, 0)):
        simple.append("separable")
    power = _power_class(grid, is_plain(y))
    if power == "linear":
        simple.append(power)
    if is_exact(equation, x, y):
        simple.append("exact")
    if power == "Bernoulli":
        simple.append(power)
    if not lacks_x and is_zero(grid(0, 0) - grid(1, 1)):
        simple.append("homogeneous")
    yield from simple
    if power in ("Riccati", "Abel"):
        yield power
    elif not simple:
        turned = _power_class(lambda i, j: 1 / grid(j, i), is_plain(x))
        if turned in ("linear", "Bernoulli"):
            yield f"{turned} with {x} as the unknown"
        elif is_plain(y) and _is_abel_of_second_kind(grid):
            yield "Abel of the second kind"
    if lacks_x:
        yield "autonomous"
    if power != "linear" and (power or not is_zero(_without(_column(grid, 3), 0, 1)[0])):
        yield "nonlinear"


def _column(grid: Grid, count: int, i: int = 0) -> list[Number]:
    return [grid(i, j) for j in range(count)]


def _without(values: list[Number], *exponents: int) -> list[Number]:
    """Differences of the values, from which those powers of y have dropped out."""
    for exponent in exponents:
        values = [second - _POWERS[exponent] * first for first, second in pairwise(values)]
    return values


def _power_class(grid: Grid, is_plain: bool) -> str | None:
    """The class that the powers of y in the slope put it in."""
    if is_zero(_without(_column(grid, 3), 0, 1)[0]):
        return "linear" if is_plain else None
    u, v, w = _without(_column(grid, 4), 1)
    # With the ratio r, the second term is y log(y) and not a power.
    if is_zero(u * w - v * v) and not is_zero(v - _RATIO * u):
        beside = _without(_column(grid, 3, i=1), 1)
        if is_zero(beside[1] * u - beside[0] * v):
            return "Bernoulli"
    if not is_plain:
        return None
    if is_zero(_without([u, v, w], 0, 2)[0]):
        return "Riccati"
    return "Abel" if is_zero(_without(_column(grid, 5), 0, 1, 2, 3)[0]) else None


def _is_abel_of_second_kind(grid: Grid) -> bool:
    """Whether (y + g) times the slope is a cubic in y, for some g."""
    values = _column(grid, 6)
    a, b = _without(values, 0, 1, 2, 3)
    c, d = _without([v * power for v, power in zip(values, _POWERS, strict=True)], 0, 1, 2, 3)
    return is_zero(a * d - b * c)


def is_exact(equation: Equation, x: str, y: str) -> bool:
    return exact_form(equation, x, y) is not None


def exact_form(equation: Equation, x: str, y: str) -> tuple[Expr, Expr] | None:
    """M and N with M_y = N_x, as the equation is written or with y' = Q/P read as P y' = Q."""
    if not (is_affine(equation.left, {y + "'"}) and is_affine(equation.right, {y + "'"})):
        return None
    m, n = differential_form(equation, y + "'")
    if n == ONE:
        m, n = as_fraction(m)
        if x not in n.names:
            return None
    if (y in m.names) != (x in n.names):
        return None
    by_y, by_x = differentiate(m, y), differentiate(n, x)
    return (m, n) if by_y == by_x or is_zero(probe(by_y)({}) - probe(by_x)({})) else None


def _implicit(equation: Equation, x: str, y: str) -> Iterator[str]:
    value: Probe = residual(equation)
    p, h = y + "'", generic("a step")
    x0, y0, p0 = generic(x), generic(y), generic(p)
    names = equation.left.names | equation.right.names
    here = value({})
    along_x, along_y = value({x: x0 + h}) - here, value({y: y0 + h}) - here
    yield f"not linear in {p}"
    if x in names and y in names and not is_zero(along_y):
        is_plain = not any(has_branches(side, {x, y}) for side in (equation.left, equation.right))
        if is_zero(value({x: x0 + h, y: y0 + p0 * h}) - here):
            yield "Clairaut"
        elif is_plain and is_zero(
            value({x: x0 + 2 * h, y: y0 + 3 * h}) - here - 2 * along_x - 3 * along_y
        ):
            yield "Clairaut" if is_zero(along_x + p0 * along_y) else "d'Alembert"
        scaled = {x: x0 * _RATIO, y: y0 * _RATIO}
        if is_zero(value(scaled) * value({p: p0 + h}) - value({**scaled, p: p0 + h}) * here):
            yield "homogeneous"
    if x not in names:
        yield "autonomous"
    if y not in names:
        yield f"missing {y}"
