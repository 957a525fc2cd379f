"""Reduce the residuals of a solution to zero exactly."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from psls.algebra.expressions.constants import by_value
from psls.algebra.expressions.identities import vanishes_identically
from psls.algebra.expressions.rewriting import in_exponentials, on_one_branch
from psls.algebra.field.elements import Field, OutOfReach
from psls.algebra.numeric.domain import Blind, Domain
from psls.algebra.numeric.signs import known_sign
from psls.algebra.tower import build
from psls.model.expr import (
    Expr,
    Pow,
)
from psls.model.problem import Condition
from psls.model.traversal import transform


class Proof(NamedTuple):
    positive: list[Expr]
    """What it took to be positive."""
    unproved: list[Expr]
    """The residuals that only ball arithmetic shows to vanish."""


def multiplies_out_to_zero(residual: Expr, domain: Domain) -> bool:
    """The quickest exact proof, which needs no field and reads no sign."""
    return vanishes_identically(residual) and domain.value(residual).is_finite()


def reduce_in_a_field(
    residuals: list[Expr], along: str, domain: Domain, known: Sequence[Condition] = ()
) -> tuple[Field, list[Expr]]:
    """A field, and the residuals that are not zero in it, even once rewritten.

    If the proof reads signs beyond the `known` ones, another that reads none is preferred.
    """
    field, elements = build([along], residuals, domain)
    unproved = [r for r, e in zip(residuals, elements, strict=True) if field.reduce_signs(e.num)]
    if not unproved and any(known_sign(side, known) != 1 for side in field.positive):
        with suppress(OutOfReach, ZeroDivisionError):
            bases: list[Expr] = []
            whole, elements = build([along], [_unnested(r, bases) for r in residuals], Blind())
            whole.positive += bases
            field = field if any(whole.reduce_signs(e.num) for e in elements) else whole
    if not unproved:
        return field, []
    positive: list[Expr] = []
    plain = [in_exponentials(by_value(r)) if r in unproved else r for r in residuals]
    for rewritten in (plain, [by_value(on_one_branch(r, domain, positive)) for r in plain]):
        if rewritten != residuals:
            other, elements = build([along], rewritten, domain)
            other.positive += [] if rewritten is plain else positive
            if not any(other.reduce_signs(element.num) for element in elements):
                return other, []
    return field, unproved


def _unnested(residual: Expr, bases: list[Expr]) -> Expr:
    """(u^a)^b as u^(a*b) for a symbolic a. That needs u > 0, so u is added to the list."""

    def join(node: Expr) -> Expr:
        if isinstance(node, Pow) and isinstance(node.base, Pow) and node.base.exponent.names:
            bases.append(node.base.base)
            return node.base.base ** (node.base.exponent * node.exponent)
        return node

    return transform(residual, join)
