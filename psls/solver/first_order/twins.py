"""Branches that differ only in a sign or in the branch of Lambert's W, kept as one formula.

Rewriting that formula once is quicker, and gives the constant one meaning in all of them.
"""

from __future__ import annotations

from collections.abc import Iterable

from psls.algebra.display.size import looks_negative, negated, without_minus
from psls.algebra.expressions.lambert import on_the_lower_branch
from psls.algebra.expressions.rewriting import unbracketed
from psls.model.expr import MINUS_ONE, ONE, Add, Expr, Name, factors_of, mul
from psls.model.traversal import substitute

SIGN = Name("±")


def paired(values: Iterable[Expr]) -> list[tuple[Expr, Expr]]:
    """Each value with its multiplier, which is SIGN if the next was its negative, and else 1."""
    found: list[tuple[Expr, Expr]] = []
    for value in values:
        if found and found[-1][1] is ONE and found[-1][0] in (-value, negated(value)):
            found[-1] = found[-1][0], SIGN
        else:
            found.append((value, ONE))
    return found


def spelled_out(value: Expr, *companions: Expr, has_lower: bool = False) -> list[tuple[Expr, ...]]:
    """The branches that the formula stands for, each with its own form of the companions."""
    found = [(value, *companions)]
    if any(SIGN.name in formula.names for formula in found[0]):
        signed = ([substitute(u, {SIGN.name: s}) for u in found[0]] for s in (ONE, MINUS_ONE))
        found = [(_with_few_minuses(first), *others) for first, *others in signed]
    if has_lower:
        found += [tuple(map(on_the_lower_branch, formulas)) for formulas in found]
    return list({formulas[0]: formulas for formulas in found}.values())


def _with_few_minuses(value: Expr) -> Expr:
    """-(a + b)/c for (-a - b)/c."""
    factors = factors_of(value)
    turned = [mul(-1, negated(u)) if type(u) is Add and looks_negative(u) else u for u in factors]
    return unbracketed(without_minus(mul(*turned) if len(factors) > 1 else value))
