"""Expressions as nested JSON lists, which can be stored and read back with no parser."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, TypeAlias

from psls.model.expr import Add, Arbitrary, Call, Constant, Expr, Integral, Mul, Name, Num, Pow

Tree: TypeAlias = str | list[Any]

_SIGNS: dict[type, str] = {Add: "+", Mul: "*", Pow: "^"}


def to_tree(expr: Expr) -> Tree:
    if type(expr) is Name:
        return expr.name
    if type(expr) is Num:
        # As strings, since JavaScript rounds long integers; in hexadecimal, since Python
        # limits the length of decimal ones.
        return ["number", f"{expr.top:x}", f"{expr.bottom:x}"]
    parts = map(to_tree, expr.children)
    if sign := _SIGNS.get(type(expr)):
        return [sign, *parts]
    match expr:
        case Call(function=function):
            return ["call", function, *parts]
        case Constant(name=name):
            return ["constant", name]
        case Arbitrary(function=function, orders=orders):
            return ["arbitrary", function, list(orders), *parts]
        case Integral(over=over):
            return ["integral", over, *parts]
    raise TypeError(f"cannot print {type(expr).__name__}")


def from_tree(tree: Tree) -> Expr:
    match tree:
        case str():
            return Name(tree)
        case ["number", numerator, denominator]:
            return Num(Fraction(int(numerator, 16), int(denominator, 16)))
        case ["constant", name]:
            return Constant(name)
        case ["+", *terms]:
            return Add(tuple(map(from_tree, terms)))
        case ["*", *factors]:
            return Mul(tuple(map(from_tree, factors)))
        case ["^", base, exponent]:
            return Pow(from_tree(base), from_tree(exponent))
        case ["call", function, *operands]:
            return Call(function, tuple(map(from_tree, operands)))
        case ["arbitrary", function, orders, *operands]:
            return Arbitrary(function, tuple(map(from_tree, operands)), tuple(orders))
        case ["integral", over, integrand, *limits]:
            return Integral(from_tree(integrand), over, *map(from_tree, limits))
    raise ValueError("not an expression tree")
