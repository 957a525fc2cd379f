"""Solve an equation for one variable, where peeling off functions is enough."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from math import lcm, prod

from flint import acb

from psls.algebra.display.elements import expression
from psls.algebra.display.size import merge_factors, negated
from psls.algebra.expressions.logarithms import split_constant
from psls.algebra.field.elements import Element, Field, Generator, Kind, OutOfReach
from psls.algebra.numeric.domain import Domain
from psls.algebra.numeric.signs import known_sign
from psls.algebra.polynomials.multivariate import Poly, coefficients, collect, in_a_power, used
from psls.algebra.rational.squares import square_root
from psls.algebra.tower import build, simplify
from psls.model.expr import (
    PI,
    ZERO,
    Add,
    Call,
    Expr,
    Mul,
    Name,
    Num,
    Pow,
    add,
    call,
    factors_of,
    mul,
    power,
    split_power,
    terms_of,
)
from psls.model.functions import TRIGONOMETRIC
from psls.model.traversal import substitute, transform

_DEEPEST = 6
_MOST_TERMS = 200
_HIGHEST_POWER = 12
_NEAR_TURNS = 1e-3
_KERNEL = Name("·")
_RECIPROCALS = {
    "sec": "cos",
    "csc": "sin",
    "cot": "tan",
    "sech": "cosh",
    "csch": "sinh",
    "coth": "tanh",
}
_PAIRS = [("exp", "log"), *[(f, f"a{f}") for f in ("sin", "cos", "tan", "sinh", "cosh", "tanh")]]
_PAIRS += [("cot", "acot"), ("coth", "acoth")]
_INVERSES = dict(_PAIRS) | {inverse: function for function, inverse in _PAIRS}


def isolate(
    left: Expr,
    right: Expr,
    variable: str,
    domain: Domain,
    depth: int = 0,
    start: Mapping[str, Expr] | None = None,
) -> Iterator[Expr]:
    """Candidates for the variable in left = right, where `right` is free of it.

    Branches are taken without regard to signs, so the caller must check each. With `start`, a
    point that solves the equation and lies beside the domain's, they are those that may reach it.
    """
    if left == Name(variable):
        yield right
        return
    if depth > _DEEPEST or variable not in left.names:
        return
    try:
        peeled = _peel(left, right, variable)
        steps = peeled or _in_a_field(left, right, variable, domain)
    except (OutOfReach, ZeroDivisionError):
        return
    has_one_branch = peeled and isinstance(left, Add | Mul)
    for inner, value in steps:
        deeper = depth + (inner not in left.children)
        for branch in (
            [value]
            if start is None or has_one_branch
            else _reaching(left, right, inner, value, domain, start)
        ):
            yield from isolate(inner, branch, variable, domain, deeper, start)


Steps = list[tuple[Expr, Expr]]


def _reaching(
    left: Expr, right: Expr, inner: Expr, value: Expr, domain: Domain, start: Mapping[str, Expr]
) -> list[Expr]:
    """The branches of a step that agree with `inner` at the start, where `value` may not."""
    if isinstance(left, Call) and left.function in ("sin", "cos", "tan") and inner in left.operands:
        angles = []
        for side in (1, -1)[: 1 + (left.function != "tan")]:
            miss = domain.value(inner - side * call(_INVERSES[left.function], left)) / acb.pi()
            turns = round(float(miss.real)) if miss.is_finite() else 0
            if abs(miss - turns) < _NEAR_TURNS:
                angles.append(side * value + turns * PI)
        if not domain.at(start).value(left).is_finite():
            # The start is at a pole of the tangent, where two branches meet.
            angles += [angle + turns * PI for angle in angles for turns in (1, -1)]
        return angles
    if isinstance(left, Call) and left.function == "cosh" and inner in left.operands:
        return [value, -value]
    base, exponent = split_power(factors_of(value)[-1])
    if isinstance(exponent, Num) and exponent.top == 1 and exponent.bottom > 1:
        first = substitute(inner, start)
        if first.names and known_sign(first, domain.assumptions) is None:
            # Drawing the initial value out of the root serves both of its signs.
            whole = value**exponent.bottom
            return [
                first
                * power(simplify(whole / first**exponent.bottom, list(start), domain), exponent),
                value,
            ]
        if exponent.bottom % 2 and domain.sign(inner) < 0:
            return [-value / power(base, exponent) * power(negated(base), exponent)]
    return [value]


def _peel(left: Expr, right: Expr, variable: str) -> Steps:
    """Undo the outermost operation, if only one of its operands holds the variable."""
    holders = [child for child in left.children if variable in child.names]
    if len(holders) != 1:
        return []
    inner = holders[0]
    if isinstance(left, Add):
        moved = [-term for term in left.terms if term is not inner]
        return [(inner, add(*moved) if right == ZERO else add(right, *moved))]
    if isinstance(left, Call) and left.function in _RECIPROCALS:
        return [(call(_RECIPROCALS[left.function], inner), 1 / right)]
    if isinstance(left, Call) and left.function == "abs":
        return [(inner, right), (inner, negated(right))]
    if isinstance(left, Call):
        return (
            [(inner, call(_INVERSES[left.function], right))] if left.function in _INVERSES else []
        )
    if isinstance(left, Pow):
        if inner is left.exponent:
            return [(inner, call("log", right) / call("log", left.base))]
        return [(inner, root) for root in roots_of_power(right, left.exponent)]
    weight, moving = split_constant(left, [variable])
    return [(inner, merge_factors(right / weight))] if moving == inner else []


def roots_of_power(value: Expr, exponent: Expr) -> list[Expr]:
    if isinstance(exponent, Num) and exponent.value < 0:
        value, exponent = 1 / value, -exponent
    is_odd = isinstance(exponent, Num) and exponent.top % 2 and exponent.bottom == 1
    if is_odd and not value.names and known_sign(value) == -1:
        return [-power(negated(value), 1 / exponent)]
    root = power(value, 1 / exponent)
    return (
        [root, -root] if isinstance(exponent, Num) and exponent.value.numerator % 2 == 0 else [root]
    )


def _kernels(expr: Expr, variable: str) -> set[Expr]:
    """The variable, and the outermost functions of it, as far as they occur."""
    if variable not in expr.names:
        return set()
    if isinstance(expr, Add | Mul | Pow):
        return set().union(*[_kernels(child, variable) for child in expr.children])
    return {expr}


def _in_a_field(left: Expr, right: Expr, variable: str, domain: Domain) -> Steps:
    kernel, *others = kernels = list(_kernels(left, variable))
    if not others and isinstance(kernel, Call) and kernel.function in TRIGONOMETRIC:
        # A field would trade a lone cosine for the tangent of its half angle.
        hidden = transform(left, lambda node: _KERNEL if node == kernel else node)
        if values := list(isolate(hidden, right, _KERNEL.name, domain, _DEEPEST - 2)):
            return [(kernel, value) for value in values]
    kinds = {k.function if isinstance(k, Call) else None for k in kernels}
    if len(kinds) > 1 and not kinds <= {*TRIGONOMETRIC}:
        return []
    field, (difference,) = build([variable], [left - right], domain)
    poly = difference.num
    moving = [field.generators[index] for index in used(poly) if field.generators[index].variables]
    if len(poly) > _MOST_TERMS or not moving:
        return []
    if len(moving) == 1:
        values = _roots(field, poly, moving[0].index)
        return [(moving[0].expr, value) for value in values] if moving[0].scale is None else []
    parts = collect(poly, [generator.index for generator in moving])
    if all(g.kind is Kind.LOGARITHM for g in moving) and all(sum(e) <= 1 for e in parts):
        return _join_logarithms(field, poly, moving)
    if len(parts) == 2 and all(g.kind in (Kind.NAME, Kind.ROOT, Kind.EXPONENTIAL) for g in moving):
        (first, a), (second, b) = parts.items()
        ratio = mul(*[power(g.expr, i - j) for g, i, j in zip(moving, first, second, strict=True)])
        if merge_factors(ratio) not in (left, 1 / left):
            return [(merge_factors(ratio), expression(field.fraction(-b, a)))]
    roots = [g for g in moving if g.root_index == 2 and g.scale is None]
    if len(roots) == 1 and len(moving) == 2:
        free, linear = coefficients(poly, roots[0].index)
        norm = field(free * free) - roots[0].operands[0] * (linear * linear)
        return [(expression(norm), Num(0))]
    return []


def _roots(field: Field, poly: Poly, index: int) -> list[Expr]:
    """The roots of a polynomial that is linear or quadratic in a power of the generator."""
    parts, step = in_a_power(poly, index)
    reduced = [field(part) for part in parts]
    if len(reduced) == 2:
        values = [expression(-reduced[0] / reduced[1])]
    elif len(reduced) == 3:
        c, b, a = reduced
        root = square_root(b * b - 4 * a * c)
        values = [(expression(-b) + side * root) / expression(2 * a) for side in (1, -1)]
    else:
        return []
    return [root for value in values for root in roots_of_power(value, Num(step))]


def _join_logarithms(field: Field, poly: Poly, logarithms: list[Generator]) -> Steps:
    weights = [field(poly.derivative(g.index)) for g in logarithms]
    ratios = [(weight / weights[0]).rational for weight in weights]
    if None in ratios:
        return []
    scale = lcm(*[ratio.denominator for ratio in ratios if ratio])
    counts = [int((ratio or Fraction()) * scale) for ratio in ratios]
    if max(map(abs, counts)) > _HIGHEST_POWER:
        return []
    joined: Element = prod(
        (g.operands[0] ** k for g, k in zip(logarithms, counts, strict=True)), start=field.one
    )
    rest = field(poly.subs({g.index: 0 for g in logarithms}))
    exponent = expression(-rest * scale / weights[0])
    return [(expression(joined), call("exp", add(*terms_of(exponent))))]
