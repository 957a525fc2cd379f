"""Expressions as SymPy's `srepr` writes them, produced without importing SymPy."""

from __future__ import annotations

from collections.abc import Iterable

from psls.model.expr import Add, Arbitrary, Call, Constant, Expr, Integral, Mul, Name, Num, Pow
from psls.model.sympy_forms import sympy_form


def to_srepr(expr: Expr) -> str:
    if type(expr) is Name:
        return f"Symbol({expr.name!r})"
    if type(expr) is Num:
        return (
            f"Integer({expr.top})" if expr.bottom == 1 else f"Rational({expr.top}, {expr.bottom})"
        )
    if type(expr) in (Mul, Add, Pow):
        return _applied(type(expr).__name__, expr.children)
    match expr:
        case Constant(name=name):
            return name
        case Call():
            return _call(expr)
        case Arbitrary():
            return _arbitrary(expr)
        case Integral():
            return _integral(expr)
    raise TypeError(f"cannot print {type(expr).__name__}")


def _applied(head: str, operands: Iterable[Expr]) -> str:
    return f"{head}({', '.join(map(to_srepr, operands))})"


def _call(expr: Call) -> str:
    form = sympy_form(expr)
    return _applied(expr.function, expr.operands) if form == expr else to_srepr(form)


def _arbitrary(expr: Arbitrary) -> str:
    """SymPy differentiates only in a symbol, so any other operand enters through `Subs`."""
    operands = list(expr.operands)
    orders: list[str] = []
    replaced: dict[Expr, Expr] = {}
    for k, (operand, order) in enumerate(zip(expr.operands, expr.orders, strict=True)):
        if not order:
            continue
        shared = sum(not operand.names.isdisjoint(other.names) for other in expr.operands) > 1
        if shared or not isinstance(operand, Name):
            operands[k] = Name(f"_xi_{k + 1}")
            replaced[operands[k]] = operand
        orders.append(_applied("Tuple", [operands[k], Num(order)]))
    text = _applied(f"Function({expr.function!r})", operands)
    if orders:
        text = f"Derivative({text}, {', '.join(orders)})"
    if replaced:
        return (
            f"Subs({text}, {_applied('Tuple', replaced)}, {_applied('Tuple', replaced.values())})"
        )
    return text


def _integral(expr: Integral) -> str:
    limits: list[Expr] = [Name(expr.over)]
    if expr.lower is not None:
        limits += [expr.lower, expr.upper]
    elif expr.upper != limits[0]:
        limits.append(expr.upper)
    return f"Integral({to_srepr(expr.integrand)}, {_applied('Tuple', limits)})"
