"""The order in which the ways to integrate are tried."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from psls.algebra import tuning
from psls.algebra.display.elements import expression
from psls.algebra.display.size import shortest
from psls.algebra.expressions.logarithms import split_constant
from psls.algebra.expressions.rewriting import simplify_terms
from psls.algebra.field.elements import Element, Field, Kind
from psls.algebra.numeric.domain import Domain
from psls.algebra.polynomials.multivariate import gcd, involves
from psls.algebra.quadrature.changes import changes
from psls.algebra.quadrature.components import Form, components
from psls.algebra.quadrature.residues import by_residues, is_laurent, laurent_potential
from psls.algebra.quadrature.risch_norman import closed_form
from psls.algebra.quadrature.rules import by_rules, potential_by_rules
from psls.algebra.tower import build, simplify
from psls.model import traits
from psls.model.calculus import differentiate
from psls.model.expr import (
    ZERO,
    Arbitrary,
    Call,
    Expr,
    Integral,
    Name,
    Num,
    add,
    factors_of,
    terms_of,
)
from psls.model.functions import INVERSES
from psls.model.traversal import (
    substitute,
    walk,
)


def antiderivative(integrand: Expr, variable: str, domain: Domain) -> Expr:
    """In closed form where one is found, and otherwise with integrals in it."""
    found = potential_of({variable: integrand}, domain)
    return Integral(integrand, variable, Name(variable)) if found is None else found


def potential_of(form: Mapping[str, Expr], domain: Domain, depth: int = 0) -> Expr | None:
    """H with dH = form, for a closed form that is given as expressions."""
    if (found := potential_by_rules(form, domain)) is not None:
        return found
    _, elements = build(list(form), list(form.values()), domain)
    return potential(dict(zip(form, elements, strict=True)), depth, list(form.values()))


def potential(form: Form, depth: int = 0, declined: Sequence[Expr] = ()) -> Expr | None:
    """H with dH = form, for a closed form over all the variables of its field.

    `declined` are integrands that the rules have been given already.
    """
    form = {variable: value for variable, value in form.items() if value}
    if not form:
        return ZERO
    field = next(iter(form.values())).field
    if all(is_laurent(value) for value in form.values()):
        return laurent_potential(field, form)
    if len(form) > 1 and all(value.variables <= {v} for v, value in form.items()):
        return _total([potential({v: value}, depth) for v, value in form.items()])
    if len(form) == 1:
        ((variable, value),) = form.items()
        if found := _of_the_first_kind(value, variable):
            return found
        if value.size <= tuning.RULES_LARGEST_ELEMENT and value.variables == {variable}:
            written = expression(value)
            if [written] != declined and (found := by_rules(written, variable, field.domain)):
                return found
    if field.is_rational and not field.roots and (found := by_residues(field, form)):
        return found
    parts = components(field, form, square_roots=False)
    return _total([closed_form(part) or _by_roots(field, part.form, depth) for part in parts])


def _of_the_first_kind(value: Element, variable: str) -> Expr | None:
    """The integral of c/sqrt(p), if p is a polynomial with three or more roots, all simple.

    It is finite everywhere, which no elementary function is, so it stays an integral.
    """
    field, index = value.field, value.field.index(variable)
    for root in field.of_kind(Kind.ROOT):
        p = root.operands[0].num
        if root.root_index != 2 or root.scale is not None or p.degrees()[index] < 3:
            continue
        if involves(p, set(field.moving) - {index}) or involves(
            gcd(p, p.derivative(index)), [index]
        ):
            continue
        if not (weight := value * field.at(root.index)).variables:
            return expression(weight) * Integral(1 / root.expr, variable, Name(variable))
    return None


def _total(parts: list[Expr | None]) -> Expr | None:
    return None if any(part is None for part in parts) else add(*filter(None, parts))


def _by_roots(field: Field, form: Form, depth: int) -> Expr | None:
    """Try again with the square roots above the line, and then with them as twists."""
    roots = [root.index for root in field.of_kind(Kind.ROOT) if root.root_index == 2]
    if not any(value.involves(roots) for value in form.values()):
        return _stubborn(field, form, depth)
    if len(form) == 1 and (found := _by_substitution(field, form, depth, closed_only=True)):
        return found
    above = {variable: value.rationalized() for variable, value in form.items()}
    parts = components(field, above, square_roots=True)
    found_parts: list[Expr | None] = []
    for part in parts:
        joint = components(field, part.form, square_roots=False)[0]
        found_parts.append(closed_form(part) or closed_form(joint))
    if (
        len(form) == 1
        and None in found_parts
        and any(involves(v.den, roots) for v in form.values())
    ):
        return _stubborn(field, form, tuning.DEEPEST_SUBSTITUTION)
    pairs = zip(found_parts, parts, strict=True)
    return _total([found or _stubborn(field, part.form, depth) for found, part in pairs])


def _stubborn(field: Field, form: Form, depth: int) -> Expr | None:
    form = {variable: value for variable, value in form.items() if value}
    if len(form) > 1:
        return (
            _by_substitution(field, form, depth, separating=True)
            or _iterated(field, form, depth)
            or (None if depth else _by_substitution(field, form, depth))
        )
    ((variable, value),) = form.items()
    if found := _by_substitution(field, form, depth, closed_only=True):
        return found
    integrand = shortest([expression(value), expression(value.rationalized())])
    if value.variables - {variable}:
        integrand = simplify(integrand, [variable], field.domain)
    if found := _by_parts(integrand, variable, field.domain, depth):
        return found
    closed, integrand = _termwise(integrand, variable, field)
    weight, integrand = split_constant(integrand, [variable])
    return closed + weight * Integral(integrand, variable, Name(variable))


def _by_parts(integrand: Expr, variable: str, domain: Domain, depth: int) -> Expr | None:
    """A logarithm or an arc times an algebraic function, where both integrals have closed forms."""
    calls = [n for n in walk(integrand) if isinstance(n, Call | Arbitrary) and variable in n.names]
    if depth or len(calls) != 1 or calls[0] not in factors_of(integrand):
        return None
    (u,), deepest = calls, tuning.DEEPEST_SUBSTITUTION
    if not isinstance(u, Call) or u.function not in ("log", *INVERSES):
        return None
    v = potential_of({variable: integrand / u}, domain, deepest)
    if v is None or has_integral(v):
        return None
    rest = potential_of({variable: v * differentiate(u, variable)}, domain, deepest)
    if rest is None or has_integral(rest):
        return None
    return add(*[u * term for term in terms_of(v)], *[-term for term in terms_of(rest)])


def _termwise(integrand: Expr, variable: str, field: Field) -> tuple[Expr, Expr]:
    """The integral of the terms that have a closed form by themselves, and the other terms."""
    terms = terms_of(integrand)
    closed, left = [], []
    if len(terms) > 1:
        own, elements = build([variable], terms, field.domain)
        for term, element in zip(terms, elements, strict=True):
            parts = components(own, {variable: element}, square_roots=False)
            found = _total([closed_form(part) for part in parts])
            closed.append(found) if found and not has_integral(found) else left.append(term)
    return add(*closed), add(*left) if closed else integrand


def has_integral(expr: Expr) -> bool:
    return bool(expr.traits & traits.INTEGRAL)


def _iterated(field: Field, form: Form, depth: int) -> Expr | None:
    """Integrate in one variable, then what is left in the others (Man 1993, step 4)."""

    def difficulty(variable: str) -> tuple[int, int]:
        value = form[variable]
        holders = [g for g in field.generators.values() if variable in g.variables]
        return sum(value.involves([g.index]) for g in holders), value.size

    written = {variable: expression(value) for variable, value in form.items()}
    for variable in sorted(form, key=difficulty):
        others = [other for other in form if other != variable]
        first = potential_of(
            {variable: written[variable]}, field.domain, tuning.DEEPEST_SUBSTITUTION
        )
        if first is None or any(
            isinstance(node, Integral)
            and node.over == variable
            and not node.integrand.names.isdisjoint(others)
            for node in walk(first)
        ):
            continue
        remainders = [written[other] - differentiate(first, other) for other in others]
        _, elements = build(list(form), remainders, field.domain)
        rest = [expression(_without(element, variable)) for element in elements]
        # What still shows the variable depends on it only through an identity the field misses.
        level = Num(round(float(field.domain.value(Name(variable)).real.mid())) or 1)
        rest = [substitute(remainder, {variable: level}) for remainder in rest]
        second = potential_of(dict(zip(others, rest, strict=True)), field.domain, depth)
        if second is not None:
            return first + second
    return None


def _without(element: Element, variable: str) -> Element:
    return element.rationalized() if variable in element.variables else element


def _by_substitution(
    field: Field, form: Form, depth: int, closed_only: bool = False, separating: bool = False
) -> Expr | None:
    if depth >= tuning.DEEPEST_SUBSTITUTION:
        return None
    for change in changes(field, form, separating):
        moved = {variable: change.forward(expression(value)) for variable, value in form.items()}
        lost = moved.pop(change.old)
        moved = {v: value + lost * differentiate(change.inverse, v) for v, value in moved.items()}
        moved[change.new] = lost * differentiate(change.inverse, change.new)
        found = potential_of(
            moved, change.domain, tuning.DEEPEST_SUBSTITUTION if closed_only else depth + 1
        )
        if found is not None and not (closed_only and has_integral(found)):
            return simplify_terms(change.back(found), field.variables, field.domain)
    return None
