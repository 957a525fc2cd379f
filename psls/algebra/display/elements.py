"""Elements of a field back to short expressions, in the functions that people write."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from psls.algebra import tuning
from psls.algebra.display.double_angle import sine_cosine_forms
from psls.algebra.display.memory import place_of
from psls.algebra.display.size import shortest
from psls.algebra.display.writer import Radicand, Writer
from psls.algebra.field.elements import Element, Field, Generator, Kind
from psls.algebra.polynomials.multivariate import Poly, as_number, collect, gcd, involves, monomial
from psls.algebra.polynomials.rows import as_rows, over, split_content
from psls.model.expr import ZERO, Expr, add, split_power

_TANGENTS = (Kind.TANGENT, Kind.HYPERBOLIC_TANGENT)


def expression(element: Element) -> Expr:
    if (found := element.written) is None:
        found = element.written = _expression(element)
    return found


def expanded(element: Element) -> Expr:
    """The plain expanded form of a polynomial, which is quicker to write than the shortest."""
    field = element.field
    if len(element.den) > 1 or not field.is_rational or field.roots or element.num.is_constant():
        return expression(element)
    indices, top, (bottom,) = as_rows(element.num, element.den)
    return _writer(field, indices).expanded(top, *bottom)


def _expression(element: Element) -> Expr:
    field = element.field
    if len(element.num) < 2 and element.den.is_one():
        if element.num.is_constant():
            return as_number(element.num.leading_coefficient())
        lone = element.generator
        if lone and lone.kind not in _TANGENTS and lone.scale is None:
            return lone.expr
    quotient = _unscaled(element) if field.roots or field.signs else (element.num, element.den)
    indices, top, bottom = as_rows(*quotient)
    if not top:
        return ZERO
    known, key = place_of(field, indices, top, bottom)
    if (found := known.get(key)) is None:
        generators = [field.generators[index] for index in indices]
        radicands = _radicands(generators, indices) if field.roots else ()
        found = _writer(field, indices, radicands).quotient(top, bottom)
        tangents = [g for g in generators if g.kind in _TANGENTS]
        if tangents and element.size < tuning.MOST_TERMS_TO_REGROUP:
            options = [found, *_by_other_terms(element, [g.index for g in tangents])]
            for form in sine_cosine_forms(*quotient, tangents):
                inside, top, bottom = as_rows(form.top, form.bottom)
                options.append(_writer(field, inside, (), form.terms).quotient(top, bottom))
            found = shortest(options)
        known[key] = found
    return found


def _writer(
    field: Field,
    indices: list[int],
    radicands: Sequence[Radicand] = (),
    waves: Mapping[int, Expr] | None = None,
) -> Writer:
    """`waves` are the sines and cosines that have taken the place of tangents."""
    terms: list[Expr] = []
    variables: list[int] = []
    functions: list[int] = []
    for place, index in enumerate(indices):
        if waves and index in waves:
            terms.append(waves[index])
            if not waves[index].names.isdisjoint(field.variables):
                functions.append(place)
            continue
        generator = field.generators[index]
        terms.append(generator.expr)
        if generator.variables:
            (variables if generator.kind is Kind.NAME else functions).append(place)
    # The variables were adjoined in their order, and so have falling indices.
    return Writer(terms, variables[::-1], functions, radicands)


def _radicands(generators: Sequence[Generator], indices: Sequence[int]) -> list[Radicand]:
    found = []
    for g in generators:
        if g.kind is Kind.ROOT and g.scale is None and len(g.operands[0].num) > 1:
            rows, scale = over(indices, g.operands[0].num) or ((), 1)
            content = split_content(rows)[0] if rows else 1
            rows = tuple([(powers, number // content) for powers, number in rows])
            found.append(Radicand(split_power(g.expr)[0], rows, content, scale))
    return found


def _by_other_terms(element: Element, tangents: Sequence[int]) -> list[Expr]:
    """The sum over the monomials in the other generators, each coefficient in its own best form."""
    field = element.field
    others = [index for index in field.moving if index not in tangents]
    if not involves(element.num, others):
        return []
    parts = collect(element.num, others)
    if len(parts) < 2 or involves(element.den / element.den.term_content(), others):
        return []
    tops = [parts[e] * monomial(field.ring, others, e) for e in sorted(parts, reverse=True)]
    return [add(*[expression(field.fraction(top, element.den)) for top in tops])]


def _unscaled(element: Element) -> tuple[Poly, Poly]:
    """Numerator and denominator in what the generators' expressions stand for."""
    field: Field = element.field
    top, bottom = element.num, element.den
    for root in field.roots:
        if root.scale is not None and element.involves([root.index]):
            images = list(field.ring.gens())
            images[root.index] *= root.scale
            top, bottom = top.compose(*images), bottom.compose(*images)
    if field.reduce_signs(bottom):
        top, bottom = field.reduce_signs(top), field.reduce_signs(bottom)
    if top is element.num and bottom is element.den:
        return top, bottom
    common = gcd(top, bottom)
    return top / common, bottom / common
