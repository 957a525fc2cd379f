"""The potentials of rational forms that can be read off their poles, with no ansatz."""

from __future__ import annotations

from collections.abc import Sequence

from psls.algebra import tuning
from psls.algebra.display.elements import expression
from psls.algebra.expressions.logarithms import Weighted, grouped, log_sum
from psls.algebra.field.elements import Element, Field, Kind
from psls.algebra.linear import ansatz
from psls.algebra.polynomials.elimination import common_denominator
from psls.algebra.polynomials.multivariate import (
    Poly,
    coefficients,
    factor,
    involves,
    pseudo_remainders,
)
from psls.algebra.quadrature.components import Form
from psls.algebra.rational.squares import Arc, quadratic_arcs
from psls.model.expr import Expr, add


def is_laurent(value: Element) -> bool:
    field = value.field
    functions = [index for index in field.moving if field.generators[index].kind is not Kind.NAME]
    is_monomial = len(value.den) == 1 or not involves(value.den, field.moving)
    return is_monomial and not value.involves(functions)


def laurent_potential(field: Field, form: Form) -> Expr:
    total, logarithms = _term_by_term(field, form)
    return expression(total) + log_sum(logarithms)


def _term_by_term(field: Field, form: Form) -> tuple[Element, Weighted]:
    """A closed form has only constants over its simple poles."""
    total, logarithms = field.zero, []
    for variable, value in form.items():
        missing = value - total.diff(variable) if total else value
        z, below = field.named(variable), int(missing.den.degrees()[field.index(variable)])
        integrated = field.zero.num
        for k, part in enumerate(coefficients(missing.num, field.index(variable))):
            if k + 1 != below:
                integrated += part * z.num ** (k + 1) / (k + 1 - below)
            elif part:
                logarithms.append((z, field.fraction(part * z.num**below, missing.den)))
        total += field.fraction(integrated, missing.den)
    return total, logarithms


def by_residues(field: Field, form: Form) -> Expr | None:
    """The potential, if each pole but the axes is simple and has a logarithm or an arc for it."""
    if sum(value.size for value in form.values()) > tuning.RESIDUES_MOST_TERMS:
        return None
    below = factor(common_denominator([value.den for value in form.values()]))[1]
    poles = [(f, count) for f, count in below if len(f) > 1 and involves(f, field.moving)]
    if any(count > 1 for _, count in poles):
        return None
    rest = dict(form)
    logarithms: list[tuple[Element, Element]] = []
    arcs: list[tuple[Arc, Element]] = []
    for pole, _ in poles:
        if (found := _residue(field, form, pole)) is None:
            return None
        weight, own_arcs = found
        logarithms.append((field(pole), weight))
        arcs += own_arcs
        for variable in rest:
            partial = field.partial(variable)
            rest[variable] -= weight * partial.logarithmic(pole)
            rest[variable] -= field.sum(k * arc.rate(partial) for arc, k in own_arcs)
    if not all(map(is_laurent, rest.values())):
        return None
    total, axes = _term_by_term(field, {v: value for v, value in rest.items() if value})
    pairs = [*axes[::-1], *sorted(logarithms, key=lambda pair: len(pair[0].num))]
    return add(expression(total), log_sum(grouped(pairs)), *[arc.expression(k) for arc, k in arcs])


def _residue(
    field: Field, form: Form, pole: Poly
) -> tuple[Element, Sequence[tuple[Arc, Element]]] | None:
    """The weight of the pole's logarithm, and its arc with a weight if it needs one."""
    degrees = {v: degree for v in form if (degree := pole.degrees()[field.index(v)])}
    if not degrees:
        return None
    variable = min(degrees, key=degrees.__getitem__)
    value, index = form[variable], field.index(variable)
    cofactor, remainder = divmod(value.den, pole)
    if remainder:
        return None
    sides = [value.num, cofactor * pole.derivative(index)]
    if not (weight := field.fraction(*pseudo_remainders(sides, pole, index))).variables:
        return weight, ()
    for arc in quadratic_arcs(field, pole):
        rate = arc.rate(field.partial(variable)) * pole
        polys = [*[side * rate.den for side in sides], cofactor * rate.num]
        target, *columns = map(field, pseudo_remainders(polys, pole, index))
        if weights := ansatz.combination(columns, target):
            return weights[0], [(arc, weights[1])] if weights[1] else []
    return None
