"""How a sum or product is arranged on the page, whatever the notation."""

from __future__ import annotations

from psls.model.expr import (
    MINUS_ONE,
    Add,
    Expr,
    Mul,
    Name,
    Num,
    Pow,
    factors_of,
    is_negative,
    number,
    power,
)


def is_quotient(expr: Expr) -> bool:
    """Whether the expression is written with a sign, a product or a bar at its top level."""
    if type(expr) is Num:
        return expr.top < 0 or expr.bottom != 1
    return type(expr) is Mul or (type(expr) is Pow and is_negative(expr.exponent))


def needs_brackets(factor: Expr) -> bool:
    """Whether it does so as a factor of a product."""
    return type(factor) is not Name and (type(factor) is Add or is_quotient(factor))


def as_quotient(expr: Expr) -> tuple[bool, list[Expr], list[Expr]]:
    """Whether a product is negative, the factors above the bar, and the factors below it."""
    negative = False
    above: list[Expr] = []
    below: list[Expr] = []
    for factor in factors_of(expr):
        if type(factor) is Num:
            negative = factor.top < 0
            if abs(factor.top) != 1:
                above.append(number(-factor.top if negative else factor.top))
            if factor.bottom != 1:
                below.append(number(factor.bottom))
        elif type(factor) is Pow and is_negative(count := factor.exponent):
            below.append(factor.base if count is MINUS_ONE else power(factor.base, -count))
        else:
            above.append(factor)
    return negative, above, below


def ordered_terms(expr: Add) -> list[Expr]:
    """The terms in their own order, except that a positive one leads if there is any."""
    terms = list(expr.terms)
    if not is_negative(terms[0]):
        return terms
    first = next((k for k, term in enumerate(terms) if not is_negative(term)), 0)
    terms.insert(0, terms.pop(first))
    return terms


def join_terms(terms: list[str]) -> str:
    """Join printed terms, of which the negative ones begin with a minus sign."""
    return terms[0] + "".join([f" - {u[1:]}" if u[0] == "-" else f" + {u}" for u in terms[1:]])
