"""The general solution: y = ... where the integral can be solved for it, or else the relation."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from flint import acb

from psls.algebra.display.size import length, merge_factors, negated, without_minus
from psls.algebra.expressions.logarithms import split_constant
from psls.algebra.expressions.real_form import is_complex
from psls.algebra.numeric.domain import Domain, must_be_positive
from psls.algebra.numeric.signs import range_of
from psls.model import traits
from psls.model.calculus import differentiate
from psls.model.expr import (
    Add,
    Arbitrary,
    Call,
    Expr,
    Integral,
    Mul,
    Name,
    Pow,
    add,
    call,
    factors_of,
    is_negative,
    is_whole,
    mul,
    split_power,
    terms_of,
)
from psls.model.result import Result
from psls.model.solution import Solution
from psls.model.traversal import is_rational_in, transform, transform_holders, walk
from psls.solver.first_order.branch_cuts import buries_a_quadrature, objection
from psls.solver.first_order.branches import families, linear_parts
from psls.solver.first_order.carrier import carrier
from psls.solver.first_order.orientation import mirrored_in, proved_branch
from psls.solver.first_order.polish import smoothed, untangled, with_powers
from psls.solver.first_order.setting import Proved, Setting
from psls.solver.first_order.singular import remark_on_periods, singular_solutions
from psls.solver.first_order.twins import spelled_out
from psls.solver.solutions.relations import has_points
from psls.solver.solutions.verification import UNUSABLE

_BRANCHED = traits.ROOT | traits.WAVE | traits.CORNER
_TOLERANCE = 1e-20
_LONGEST_RELATION = 150


def with_general_solutions(setting: Setting) -> Result:
    general, levelled = general_solutions(setting)
    singular = singular_solutions(setting, levelled, [solution for solution, _ in general])
    reasons = {proved: objection(proved[0], setting) for proved in (*general, *singular)}
    return setting.showing(
        [proved for proved, reason in reasons.items() if reason is None],
        *dict.fromkeys(filter(None, reasons.values())),
        *remark_on_periods(setting, singular),
    )


def general_solutions(setting: Setting) -> tuple[list[Proved], Expr]:
    """The verified branches, and the form of the integral whose level is their constant."""
    (integral,), constant = setting.result.first_integrals, setting.constant
    with suppress(*UNUSABLE):
        levelled = carrier(integral, setting)
        proofs = (
            proved_branch(value, there, setting)
            for value, there in _candidates(levelled, setting)
            if not buries_a_quadrature(value)
        )
        if explicit := list(dict.fromkeys(filter(None, proofs))):
            return explicit, levelled
    if length(integral) > _LONGEST_RELATION or any(
        _is_opaque(n, setting.y) for n in walk(integral)
    ):
        # Such a relation would only repeat the integral, and could hardly be used.
        return [], integral
    if is_complex(integral) or not has_points(curve := integral - Name(constant), setting.y):
        return [], integral
    # The integral is verified, and its level curves with it.
    relation = Solution("general", constants=(constant,), relation=curve)
    return [(relation, setting.result.check or "exact")], integral


def _is_opaque(node: Expr, y: str) -> bool:
    """Whether it is a quadrature in y, or a special function with parameters."""
    is_special = isinstance(node, Call) and len(node.operands) > 1
    return is_special or (isinstance(node, Integral | Arbitrary) and y in node.names)


def _candidates(levelled: Expr, setting: Setting) -> Iterator[tuple[Expr, Domain]]:
    """Each branch, and a domain whose point gives the constant a value at which it holds."""
    x, constant = setting.x, setting.constant
    domain = setting.domain.moved({constant: setting.domain.value(levelled)})
    if (parts := linear_parts(levelled, setting)) is not None:
        weight, homogeneous = split_constant(parts[0], [x])
        yield (
            Name(constant) * homogeneous + parts[1],
            _standing_for(Name(constant) * weight, setting, domain),
        )
        return
    # Only the inverse of a root, a wave or a corner is likely to be no solution.
    is_sure = is_rational_in(levelled, [setting.y]) or not levelled.traits & _BRANCHED
    formulas, has_lower = families(levelled, Name(constant), setting)
    for formula in formulas:
        plain = _with_plain_constant(untangled(smoothed(formula, setting), x), setting)
        for value, holder in spelled_out(*plain, has_lower=has_lower):
            there = _standing_for(holder, setting, domain)
            if not _is_never_real(value, there) and (is_sure or _satisfies(value, setting, there)):
                yield without_minus(value), there


def _with_plain_constant(branch: Expr, setting: Setting) -> tuple[Expr, Expr]:
    """The branch with its constant as bare as it can be, and what the constant then stands for."""
    value, holder = _plain_constant(branch, setting.constant, setting.x)
    value = merge_factors(with_powers(value)) if value != branch else value
    value = transform_holders(value, traits.EXPONENTIAL, _without_power)
    minuses = _minuses(value)
    if minuses and _may_lose_a_minus(value, setting.constant):
        mirrored = mirrored_in(value, setting.constant)
        return (mirrored, -holder) if _minuses(mirrored) < minuses else (value, holder)
    return value, holder


def _may_lose_a_minus(expr: Expr, constant: str) -> bool:
    """Whether the constant is in a negative product, or is all that is positive in a bracket."""
    if constant not in expr.names:
        return False
    if is_negative(expr):
        return True
    for base, count in map(split_power, factors_of(expr)) if type(expr) is not Add else ():
        terms = terms_of(base) if type(base) is Add and is_whole(count) else ()
        if terms and all(constant in u.names or is_negative(u) for u in terms):
            return True
    return any(_may_lose_a_minus(child, constant) for child in expr.children if child.children)


def _without_power(node: Expr) -> Expr:
    """exp(2*x) for exp(x)^2."""
    return merge_factors(node) if isinstance(node, Pow) else node


def _is_never_real(value: Expr, domain: Domain) -> bool:
    """As the lower branch of Lambert's W is for a positive operand."""
    doubtful = (side for side in must_be_positive(value) if domain.sign(side) != 1)
    return any(range_of(side).high <= 0 for side in doubtful)


def _minuses(expr: Expr) -> int:
    return sum(isinstance(node, Mul) and is_negative(node) for node in walk(expr))


def _standing_for(holder: Expr, setting: Setting, domain: Domain) -> Domain:
    return domain.moved({setting.constant: domain.value(holder)})


def _satisfies(value: Expr, setting: Setting, domain: Domain) -> bool:
    """A quick test at one point, which spares the proof most false branches."""
    own = domain.value(differentiate(value, setting.x))
    wanted = domain.moved({setting.y: domain.value(value)}).value(setting.slope)
    return bool(abs(own - wanted) < (abs(wanted) + abs(acb(1))) * _TOLERANCE)


def _plain_constant(solution: Expr, constant: str, x: str) -> tuple[Expr, Expr]:
    """C*exp(x) for exp(C + x), and C for 2*C, where C occurs only so; and what C now stands for."""

    def apart(factor: Expr) -> Expr:
        if not (isinstance(factor, Call) and factor.function == "exp"):
            return factor
        fixed = add(*[term for term in terms_of(factor.operands[0]) if x not in term.names])
        return call("exp", fixed) * call("exp", add(factor.operands[0], negated(fixed)))

    def split(node: Expr) -> Expr:
        if isinstance(node, Call) and node.function == "exp" and {constant, x} <= node.names:
            weight, inner = split_constant(node.operands[0], [constant, x])
            terms = [weight * term for term in terms_of(inner)]
            if not any({constant, x} <= term.names for term in terms):
                own = add(*[term for term in terms if constant in term.names])
                return call("exp", own) * call("exp", add(*terms, -own))
        if isinstance(node, Mul) and Name(constant) in node.factors:
            return mul(*map(apart, node.factors))
        return node

    separated = transform(solution, split)
    holders = set(_constant_parts(separated, constant, x))
    if len(holders) != 1:
        return solution, Name(constant)
    (holder,) = holders

    def rename(node: Expr) -> Expr:
        if constant not in node.names or x not in node.names:
            return Name(constant) if node == holder else node
        if isinstance(node, Mul) and split_constant(node, [x])[0] == holder:
            moving = map(rename, factors_of(split_constant(node, [x])[1]))
            return merge_factors(mul(Name(constant), *moving))
        if isinstance(node, Add) and _fixed_terms(node, x) == holder:
            return add(Name(constant), *[rename(term) for term in node.terms if x in term.names])
        return node.rebuilt(tuple(map(rename, node.children)))

    return rename(separated), holder


def _fixed_terms(total: Add, x: str) -> Expr:
    return add(*[term for term in total.terms if x not in term.names])


def _constant_parts(expr: Expr, constant: str, x: str) -> Iterator[Expr]:
    """The largest subexpressions that hold the constant but not x."""
    if constant not in expr.names:
        return
    if x not in expr.names:
        yield expr
        return
    children = expr.children
    if isinstance(expr, Mul):
        children = (split_constant(expr, [x])[0], *[f for f in expr.factors if x in f.names])
    elif isinstance(expr, Add):
        children = (_fixed_terms(expr, x), *[term for term in expr.terms if x in term.names])
    for child in children:
        yield from _constant_parts(child, constant, x)
