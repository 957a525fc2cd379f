"""Visit the nodes of an expression, or replace some of them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Set
from functools import wraps
from typing import TypeVar

from psls.model.expr import ZERO, Add, Expr, Integral, Mul, Name, Pow, is_whole, names_of
from psls.model.traits import INTEGRAL, IRRATIONAL

_Note = TypeVar("_Note")


def walk(expr: Expr) -> Iterator[Expr]:
    """Every node, parents first."""
    pending = [expr]
    while pending:
        node = pending.pop()
        yield node
        if node.children:
            pending += node.children[::-1]


def holders(expr: Expr, traits: int) -> list[Expr]:
    """The nodes of `walk` that have one of the traits, themselves or further down."""
    found, pending = [], [expr]
    while pending:
        node = pending.pop()
        if node.traits & traits:
            found.append(node)
            pending += node.children[::-1]
    return found


def noted(derive: Callable[[Expr], _Note]) -> Callable[[Expr], _Note]:
    """Keep each result on its node. Unlike a cache, this tells x + y from y + x."""

    @wraps(derive)
    def lookup(expr: Expr) -> _Note:
        if (notes := expr.notes) is None:
            notes = expr.notes = {}
        found: _Note | None = notes.get(derive)
        if found is None:
            found = notes[derive] = derive(expr)
        return found

    return lookup


def size(expr: Expr) -> int:
    return sum(1 for _ in walk(expr))


def transform(expr: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """Apply `change` to every node, children first."""
    children, is_changed = [], False
    for child in expr.children:
        children.append(new := transform(child, change) if child.children else change(child))
        if new is not child:
            is_changed = True
    return change(expr.rebuilt(tuple(children)) if is_changed else expr)


def transform_holders(expr: Expr, traits: int, change: Callable[[Expr], Expr]) -> Expr:
    """`transform`, for a change that does nothing to a node with none of the traits."""
    if not expr.traits & traits:
        return expr
    children, is_changed = [], False
    for child in expr.children:
        if child.traits & traits and (new := transform_holders(child, traits, change)) is not child:
            child, is_changed = new, True
        children.append(child)
    return change(expr.rebuilt(tuple(children)) if is_changed else expr)


def fresh_name(taken: frozenset[str] | set[str], candidates: str = "tusvwz") -> str:
    for name in candidates:
        if name not in taken:
            return name
    numbered = (f"{candidates[0]}{k}" for k in range(1, len(taken) + 2))
    return next(name for name in numbered if name not in taken)


def substitute(expr: Expr, values: Mapping[str, Expr]) -> Expr:
    """Replace free names, all at once."""
    if expr.names.isdisjoint(values):
        return expr
    if type(expr) is Name:
        return values[expr.name]
    if type(expr) is Integral:
        return _substitute_in_integral(expr, values)
    parts = [u if u.names.isdisjoint(values) else substitute(u, values) for u in expr.children]
    return expr.rebuilt(tuple(parts))


def _substitute_in_integral(expr: Integral, values: Mapping[str, Expr]) -> Expr:
    limits = [substitute(limit, values) for limit in expr.children[1:]]
    inner = {name: values.get(name, Name(name)) for name in expr.integrand.names - {expr.over}}
    taken = names_of(inner.values())
    if len(limits) == 2 and limits[0] == limits[1]:
        return ZERO
    if isinstance(limits[0], Name) and limits[0].name not in taken and expr.lower is None:
        over = limits[0].name
    else:
        taken |= names_of(limits)
        over = (
            fresh_name(taken) if expr.over in taken or expr.upper == Name(expr.over) else expr.over
        )
    return Integral(substitute(expr.integrand, inner | {expr.over: Name(over)}), over, *limits)


def holds_in_integral(expr: Expr, name: str) -> bool:
    nodes = holders(expr, INTEGRAL)
    return any(isinstance(node, Integral) and name in node.names for node in nodes)


def is_rational_in(expr: Expr, names: Collection[str]) -> bool:
    """Whether none of the names is under a root or inside a function."""
    if not expr.traits & IRRATIONAL or expr.names.isdisjoint(names):
        return True
    if type(expr) is Pow:
        return is_whole(expr.exponent) and is_rational_in(expr.base, names)
    is_arithmetic = type(expr) is Add or type(expr) is Mul
    return is_arithmetic and all(is_rational_in(child, names) for child in expr.children)


def occurrences(expr: Expr, name: str) -> int:
    """How often the name is written."""
    if type(expr) is Name:
        return int(expr.name == name)
    return sum([occurrences(child, name) for child in expr.children if name in child.names])


def is_affine(expr: Expr, names: Set[str]) -> bool:
    """Whether it is written as a sum of multiples of the names, and of terms that lack them."""
    if type(expr) is Name or expr.names.isdisjoint(names):
        return True
    parts = [child for child in expr.children if not child.names.isdisjoint(names)]
    is_linear = type(expr) is Add or (type(expr) is Mul and len(parts) == 1)
    return is_linear and all(is_affine(part, names) for part in parts)
