"""Verified integrals to a result: the factor, the conditions, the levels and the derivation."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from psls.algebra.display.elements import expression
from psls.algebra.display.size import cancelled, in_order, merge_factors, shortest
from psls.algebra.expressions.real_form import is_complex
from psls.algebra.field.elements import Element
from psls.algebra.quadrature import has_integral
from psls.methods.engine.task import Candidate, step
from psls.model.calculus import NotDifferentiable, differentiate
from psls.model.expr import Add, Call, Expr, factors_of, mul, split_power
from psls.model.problem import Problem
from psls.model.result import Check, Result
from psls.model.traversal import occurrences
from psls.solver.integrals.conditions import conditions, generic_parameters
from psls.solver.integrals.curves import degree, genuine
from psls.solver.integrals.levels import at_level
from psls.solver.integrals.verification import Verified
from psls.solver.normal_form import NormalForm
from psls.solver.solutions.regions import conditions_for, needed

Found = tuple[Candidate, Verified]

_MOST_TERMS, _MOST_TO_RATIONALIZE = 300, 16
_CHECKS = {
    "exact": "The derivative along solutions reduces to zero exactly.",
    "numeric": "The derivative along solutions is zero to 70 digits at five points, and no point "
    "that was tried in the whole region refutes it.",
}


def answered(problem: Problem, normal: NormalForm, found: Sequence[Found]) -> Result:
    ordered = sorted(found, key=lambda pair: problem.independent in pair[1].integral.names)
    candidates = [candidate for candidate, _ in ordered]
    verified, levels = _with_levels([item for _, item in ordered], normal)
    integrals = tuple(item.integral for item in verified)
    check: Check = "exact" if all(item.check == "exact" for item in verified) else "numeric"
    held = conditions(verified, normal)
    if levels:
        given = [*normal.rates.values(), *normal.domain.near.values()]
        real = [*levels, *integrals, *filter(is_complex, given)]
        known = (*problem.assumptions, *held)
        held = needed([*held, *conditions_for(real, normal.rates, known)], problem.assumptions)
    listed = [curve for candidate in candidates for curve in candidate.darboux]
    curves = genuine(listed, normal)
    degrees = [c.degree for c in candidates if c.degree is not None]
    if set(curves) != set(listed):
        degrees = [degree(curve.polynomial, normal) for curve in curves]
    return Result(
        status="quadrature" if any(map(has_integral, integrals)) else "solved",
        method=candidates[0].method,
        degree=max(degrees, default=None),
        first_integrals=integrals,
        integrating_factor=_integrating_factor(normal, verified[0]),
        darboux=curves,
        conditions=held,
        check=check,
        initial_levels=levels,
        steps=(*[s for candidate in candidates for s in candidate.steps], step(_CHECKS[check])),
        remarks=_on_generic_values(integrals),
    )


def _with_levels(
    verified: list[Verified], normal: NormalForm
) -> tuple[list[Verified], tuple[Expr, ...]]:
    if not normal.domain.near.keys() >= normal.rates.keys():
        return verified, ()
    pairs = [p for item in verified if (p := at_level(item, normal, normal.domain.assumptions))]
    if len(pairs) < len(verified):
        return verified, ()
    return [item for item, _ in pairs], tuple(level for _, level in pairs)


def _on_generic_values(integrals: Sequence[Expr]) -> tuple[str, ...]:
    names = ", ".join(f"`{name}`" for name in generic_parameters(integrals))
    sentence = (
        f"This is for generic {names}. At special values the functions in it may be undefined, or "
        "may become dependent and make the first integral constant."
    )
    return (sentence,) if names else ()


def _as_written(
    integral: Expr, variables: Sequence[str], leading: Expr, is_swollen: bool
) -> Expr | None:
    """The factor straight from the tree, where a field could not shorten it or has swollen it."""
    y = variables[-1]
    if not is_swollen and occurrences(integral, y) > 1:
        return None
    with suppress(NotDifferentiable):
        factor = in_order(merge_factors(differentiate(integral, y) / leading))
        bases = [split_power(part)[0] for part in factors_of(factor)]
        sums = [base for base in bases if type(base) is Add]
        # A field could cancel two sums, or join two functions.
        is_plain = not sums or (len(sums) == 1 and sums[0].names.isdisjoint(variables))
        if is_swollen or (is_plain and sum(type(base) is Call for base in bases) < 2):
            return factor
    return None


def _from_the_field(found: Verified, rest: Element) -> Expr:
    """The common factor times the rest, with a sum or a root cancelled however it is written."""
    forms = [expression(rest)]
    if len(rest.den) > 1 and rest.size <= _MOST_TO_RATIONALIZE and rest.field.roots:
        forms.append(expression(rest.rationalized()))
    factor = shortest(cancelled(found.common, form) for form in forms)
    if not any(part in found.sums for part in factors_of(factor)):
        return factor
    parts = (expression(found.sums[u]) if u in found.sums else u for u in factors_of(found.common))
    return shortest([factor, cancelled(mul(*parts), forms[0])])


def _integrating_factor(normal: NormalForm, found: Verified) -> Expr | None:
    """The multiplier that makes left - right the total derivative of the verified integral."""
    if normal.leading is None:
        return None
    *_, slope = found.gradient.values()
    factor = _as_written(
        found.integral,
        found.field.variables,
        normal.leading,
        slope.size > _MOST_TERMS and not found.field.is_rational,
    )
    factor = factor or _from_the_field(found, slope / found.leading)
    wanted = found.last * normal.domain.value(found.common)
    return factor if (normal.domain.value(factor * normal.leading) - wanted).contains(0) else None
