"""Remember how elements were written, from one field to the next.

The search, the checks and the solutions each build a field of their own, and meet the same
radicands, exponents and factors in all of them.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from psls.algebra import tuning
from psls.algebra.field.elements import Field, Generator, Kind
from psls.algebra.field.memo import kept
from psls.algebra.polynomials.multivariate import used
from psls.algebra.polynomials.rows import Rows
from psls.model.expr import Expr
from psls.model.traversal import walk

Memory = dict[Hashable, Expr]

_SHARED: Memory = {}


def place_of(
    field: Field, indices: Sequence[int], top: Rows, bottom: Rows
) -> tuple[Memory, Hashable]:
    """Where the written form of this quotient is kept, and under which key."""
    own, known = _spellings(field), []
    for index in indices:
        if index not in own:
            own[index] = _spelling(field.generators[index], field)
        known.append(own[index])
    if None in known or len(top) + len(bottom) > tuning.LONGEST_REMEMBERED:
        return _of_one_field(field), (*indices, top, bottom)
    if len(_SHARED) >= tuning.EXPRESSIONS_REMEMBERED:
        _SHARED.clear()
    return _SHARED, (field.variables, *known, top, bottom)


@kept
def _of_one_field(_: Field) -> Memory:
    return {}


@kept
def _spellings(_: Field) -> dict[int, Hashable]:
    return {}


def _spelling(generator: Generator, field: Field) -> Hashable:
    """All that its written form depends on, or None if its expression does not say all."""
    if generator.kind is Kind.NAME:
        return generator.expr.names
    if generator.kind is Kind.SIGN or generator.scale is not None:
        return None
    inside = used(generator.operands[0].num) if generator.kind is Kind.ROOT else ()
    if any(field.generators[index].kind is not Kind.NAME for index in inside):
        return None
    # Sums are equal in any order, and the list of their nodes is not.
    return generator.kind.name, *walk(generator.expr)
