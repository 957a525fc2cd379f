"""The solutions that no finite value of the constant gives: equilibria, envelopes, lost curves."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from flint import acb

from psls.algebra.expressions.constants import by_value
from psls.algebra.expressions.isolation import isolate
from psls.algebra.numeric.evaluation import is_nonzero
from psls.algebra.numeric.signs import is_implied, range_of
from psls.algebra.numeric.walls import vanishing_factors, walls
from psls.model import traits
from psls.model.calculus import differentiate
from psls.model.expr import (
    PI,
    ZERO,
    Arbitrary,
    Call,
    Expr,
    Pow,
)
from psls.model.functions import TRIGONOMETRIC
from psls.model.problem import Condition
from psls.model.solution import Solution
from psls.model.traversal import (
    holders,
    is_affine,
    substitute,
    walk,
)
from psls.solver.first_order.polish import polished, smoothed
from psls.solver.first_order.setting import Proved, Setting
from psls.solver.first_order.special_factors import factors_off_the_levels, is_line, special_factors
from psls.solver.solutions.regions import conditions_for, irreducible_factors, needed, positive
from psls.solver.solutions.relations import keeps_one_sign
from psls.solver.solutions.verification import UNUSABLE, certified

_MOST_BRANCHES = 4
_NUDGE, _STEADY = 1 + 2.0**-10, 1e-20


def singular_solutions(
    setting: Setting, levelled: Expr, general: Sequence[Solution]
) -> list[Proved]:
    """The special curves that solve the equation, but are no level of `levelled`."""

    if is_affine(setting.residual, {setting.y, setting.y + "'"}) and any(s.values for s in general):
        # The general solution of a linear equation leaves none out.
        return []

    verdicts: dict[Solution, bool] = {}

    def is_member(curve: Solution) -> bool:
        if curve not in verdicts:
            verdicts[curve] = _is_member(curve, levelled, general, setting)
        return verdicts[curve]

    found = []
    for curve in _curves(factors_off_the_levels(levelled, setting), setting, is_member):
        with suppress(*UNUSABLE):
            if not is_member(curve) and (proof := proved_curve(curve, setting)):
                found.append(proof)
    return found


def special_curves(setting: Setting) -> Iterator[Solution]:
    """Unverified curves on which the integral or the equation is singular, or the slope zero.

    Off these the integral is smooth and has a gradient, so every solution lies on a level.
    """
    return _curves(special_factors(setting), setting, lambda _: False)


def _curves(
    factors: list[Expr], setting: Setting, is_known: Callable[[Solution], bool]
) -> Iterator[Solution]:
    y = setting.y
    seen: list[acb] = []
    for factor in factors:
        values: list[Expr] = []
        with suppress(*UNUSABLE):
            roots = list(islice(isolate(factor, ZERO, y, setting.domain), _MOST_BRANCHES))
            # Polishing is the costly part, so what will not be shown is dropped before it.
            if is_line(factor, y) and roots and is_known(Solution("singular", ((y, roots[0]),))):
                continue
            roots += [mirrored for root in roots for mirrored in _mirrored(factor, root, setting)]
            hopeful = (u for u in roots if _may_solve(u, setting) and not _is_imaginary(u, setting))
            values = [smoothed(polished(root, setting), setting) for root in hopeful]
            if not roots and _is_algebraic(factor) and not keeps_one_sign(factor):
                yield Solution("singular", relation=factor)
        for value in values:
            height = setting.domain.value(value)
            if not any(map(height.overlaps, seen)) and setting.may_be_real(value):
                seen.append(height)
                yield Solution("singular", ((y, value),))


def _may_solve(value: Expr, setting: Setting) -> bool:
    """A quick test at one point, which spares most curves their shortening and their proof."""
    y = setting.y
    there = setting.domain.at({y: value, y + "'": differentiate(value, setting.x)})
    return not is_nonzero(there.value(setting.residual))


def _is_imaginary(value: Expr, setting: Setting) -> bool:
    return bool(value.traits & traits.ROOT) and not setting.may_be_real(value)


def _is_algebraic(factor: Expr) -> bool:
    """Of any other curve it is not known whether it has a point at all."""
    powers = (node for node in walk(factor) if isinstance(node, Pow))
    has_function = any(isinstance(node, Call | Arbitrary) and node.names for node in walk(factor))
    return not has_function and not any(node.exponent.names for node in powers)


def _mirrored(factor: Expr, value: Expr, setting: Setting) -> list[Expr]:
    """The other zeros of a sine or cosine in one period."""
    if not _is_periodic(factor, setting.y) or value.names:
        return []
    others = dict.fromkeys(by_value(other) for other in (PI - value, -value, value + PI))
    turns = [setting.domain.value(value)]
    found = []
    for other in others:
        there = setting.domain.value(other)
        is_new = not any(((there - seen) / acb.pi() / 2).contains_integer() for seen in turns)
        if is_new and setting.domain.moved({setting.y: there}).value(factor).contains(0):
            turns.append(there)
            found.append(other)
    return found


def _is_periodic(expr: Expr, y: str) -> bool:
    return any(
        isinstance(n, Call) and n.function in TRIGONOMETRIC and y in n.names
        for n in holders(expr, traits.WAVE)
    )


def _is_member(
    curve: Solution, levelled: Expr, general: Sequence[Solution], setting: Setting
) -> bool:
    if curve.relation is not None:
        return curve.relation in vanishing_factors(levelled)
    x, ((y, value),), domain = setting.x, curve.values, setting.domain
    for member in general:
        for _, family in member.values:
            with suppress(ZeroDivisionError):
                if domain.value(substitute(family, {setting.constant: ZERO}) - value).contains(0):
                    return True
    try:
        along = by_value(substitute(levelled, {y: value}))
    except ZeroDivisionError:
        return False
    here, there = (domain.moved({x: domain.point[x] * k}).value(along) for k in (1, _NUDGE))
    return bool(abs(here - there) < _STEADY)


def proved_curve(curve: Solution, setting: Setting) -> Proved | None:
    """The curve with its conditions, if the equation as written is defined and holds along it."""
    problem, domain = setting.problem, setting.domain
    (equation,) = problem.equations
    own: list[Condition] = []
    if curve.relation is None:
        value = curve.values[0][1]
        if any(_excludes(condition, value, setting) for condition in problem.assumptions):
            return None
        if (own_or_none := _where_defined(value, setting)) is None:
            return None
        own = [*own_or_none, *conditions_for([value], [setting.x], setting.known)]
    elif any(
        curve.relation in irreducible_factors(w.expr)
        for w in walls(equation.left, equation.right)
        if w.kind in ("nonzero", "positive")
    ):
        return None
    stated = Solution(
        curve.kind, curve.values, relation=curve.relation, conditions=needed(own, setting.known)
    )
    proof = certified(problem, stated, domain, setting.known)
    return proof if proof and (curve.relation is None or proof[1] == "exact") else None


def _excludes(condition: Condition, value: Expr, setting: Setting) -> bool:
    if setting.y not in condition.left.names | condition.right.names:
        return False
    left, right = (substitute(u, {setting.y: value}) for u in (condition.left, condition.right))
    opposite = {">": "<=", ">=": "<", "<": ">=", "<=": ">", "!=": "="}
    return is_implied(Condition(left, opposite[condition.relation], right))  # type: ignore[arg-type]


def _where_defined(value: Expr, setting: Setting) -> list[Condition] | None:
    """A power of zero needs a positive exponent. Zero has no logarithm, and divides nothing."""
    y, residual = setting.y, setting.residual
    symbolic = [
        n for n in holders(residual, traits.ROOT) if isinstance(n, Pow) and n.exponent.names
    ]
    conditions = []
    for side, kind in walls(residual):
        if kind in ("root", "kink") or y not in side.names or y + "'" in side.names:
            continue
        if setting.domain.value(substitute(side, {y: value})).contains(0):
            exponents = [node.exponent for node in symbolic if node.base == side]
            if not exponents or any(range_of(k, setting.known).high <= 0 for k in exponents):
                return None
            conditions += [c for k in exponents for c in positive(k, setting.known)]
    return conditions


def remark_on_periods(setting: Setting, singular: Sequence[Proved]) -> list[str]:
    if not any(s.values for s, _ in singular) or not _is_periodic(setting.slope, setting.y):
        return []
    return [
        "The equation has trigonometric functions of the unknown, so the singular solutions "
        "that are listed may recur with each period."
    ]
