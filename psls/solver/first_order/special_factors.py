"""The factors on whose zeros a first integral or its equation is singular."""

from __future__ import annotations

from collections.abc import Iterator

from psls.algebra.display.elements import expression
from psls.algebra.display.size import length
from psls.algebra.field.elements import OutOfReach
from psls.algebra.numeric.signs import range_of
from psls.algebra.numeric.walls import vanishing_factors, walls
from psls.algebra.polynomials.multivariate import coefficients, factor
from psls.algebra.tower import build
from psls.model import traits
from psls.model.expr import ZERO, Call, Expr, Name, factors_of, terms_of
from psls.model.traversal import holders, holds_in_integral
from psls.solver.first_order.setting import Setting
from psls.solver.solutions.regions import irreducible_factors

_LONGEST_CURVE = 120


def special_factors(setting: Setting) -> list[Expr]:
    """Those that hold the unknown, may vanish, and are not known to have no solution on them."""
    result = setting.result
    (equation,) = setting.problem.equations
    formulas = [*result.first_integrals, setting.slope, equation.left, equation.right]
    formulas += [result.integrating_factor] if result.integrating_factor else []
    sides = [wall.expr for wall in walls(*formulas)] + [c.polynomial for c in result.darboux]
    sides += [setting.normal.leading or ZERO]
    sides += [f for h in result.first_integrals for f in factors_of(h) if f is not h]
    return _factors(sides, setting)


def factors_off_the_levels(levelled: Expr, setting: Setting) -> list[Expr]:
    """The special factors on whose zeros a solution may lie, and yet be no level of `levelled`.

    A first integral that is smooth along a solution is constant on it, unless M and N in
    M + N y' = 0 both vanish there.
    """
    own = walls(levelled)
    # Where a root of the parameters is imaginary, an arctangent has poles that are no walls.
    has_arc = any(type(u) is Call and u.function == "atan" for u in holders(levelled, traits.ROOT))
    may_be_complex = has_arc and any(
        kind in ("root", "positive") and side.names and side.names.isdisjoint(setting.normal.rates)
        for side, kind in own
    )
    if may_be_complex or not setting.is_reduced:
        return special_factors(setting)
    return _factors([wall.expr for wall in own], setting)


def _factors(sides: list[Expr], setting: Setting) -> list[Expr]:
    y = setting.y
    parts = [part for side in sides if y in side.names for part in vanishing_factors(side)]
    small = [p for p in dict.fromkeys(parts) if y in p.names and length(p) <= _LONGEST_CURVE]
    return [
        curve
        for curve in dict.fromkeys(_followed_by_solutions(small, setting))
        if y in curve.names and y + "'" not in curve.names
        if not range_of(curve, setting.problem.assumptions).is_nonzero
        if not holds_in_integral(curve, y)
    ]


def is_line(expr: Expr, y: str) -> bool:
    """Whether it is a*y + b, with y written once."""
    holders = [term for term in terms_of(expr) if y in term.names]
    return len(holders) == 1 and [f for f in factors_of(holders[0]) if y in f.names] == [Name(y)]


def _followed_by_solutions(curves: list[Expr], setting: Setting) -> Iterator[Expr]:
    """The irreducible factors, but for the rational ones that solve no rational equation."""
    y = setting.y
    tested = [f for f in curves if not (f.traits & traits.IRRATIONAL or is_line(f, y))]
    pieces = _invariant_pieces(tested, setting) if tested else {}
    for curve in curves:
        if curve in pieces:
            yield from pieces[curve]
        else:
            yield from [curve] if is_line(curve, y) else irreducible_factors(curve)


def _invariant_pieces(curves: list[Expr], setting: Setting) -> dict[Expr, list[Expr]]:
    """For M + N y' = 0, a piece f = 0 is a solution only if f divides M f_y - N f_x."""
    x, y, residual = setting.x, setting.y, setting.residual
    if residual.traits & traits.IRRATIONAL:
        return {}
    try:
        field, (equation, *elements) = build([x, y, y + "'"], [residual, *curves], setting.domain)
    except (OutOfReach, ZeroDivisionError):
        return {}
    along, across, slope = map(field.index, field.variables)
    parts = coefficients(equation.num, slope)
    if len(parts) != 2 or equation.den.degrees()[slope]:
        return {}
    m, n = parts
    return {
        curve: [
            expression(field(f))
            for f, _ in factor(element.num)[1]
            if (by_y := f.derivative(across)) and not (m * by_y - n * f.derivative(along)) % f
        ]
        for curve, element in zip(curves, elements, strict=True)
    }
