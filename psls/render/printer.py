"""The walk over an expression that the text and the LaTeX printers share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Literal, TypeAlias

from psls.model.expr import (
    Add,
    Arbitrary,
    Call,
    Constant,
    Expr,
    Integral,
    Mul,
    Name,
    Num,
    Pow,
    is_negative,
)
from psls.render.layout import join_terms, ordered_terms

Kept: TypeAlias = Literal["no sum", "outer sum", "every sum"]
"""Where a negative term stays at the head of a sum, as a series or a worked step needs."""


class Printer(ABC):
    def __init__(self, expr: Expr, kept: Kept) -> None:
        self.names, self._keeps_all = expr.names, kept == "every sum"
        self._outer = expr if kept == "outer sum" else None

    def show(self, expr: Expr) -> str:
        if type(expr) is Name:
            return self.name(expr)
        if type(expr) is Num:
            return str(expr.top) if expr.bottom == 1 else self.quotient(expr)
        if type(expr) is Mul:
            return self.quotient(expr)
        if type(expr) is Add:
            is_kept = self._keeps_all or expr is self._outer
            terms = expr.terms if is_kept else ordered_terms(expr)
            return join_terms(list(map(self.show, terms)))
        if type(expr) is Pow:
            return self.quotient(expr) if is_negative(expr.exponent) else self.power(expr)
        if type(expr) is Call:
            return self.call(expr)
        if type(expr) is Constant:
            return self.constant(expr)
        if type(expr) is Arbitrary:
            return self.arbitrary(expr)
        if type(expr) is Integral:
            return self.integral(expr)
        raise TypeError(f"cannot print {type(expr).__name__}")

    def listed(self, *operands: Expr) -> str:
        return ", ".join(map(self.show, operands))

    @abstractmethod
    def name(self, expr: Name) -> str: ...

    @abstractmethod
    def constant(self, expr: Constant) -> str: ...

    @abstractmethod
    def quotient(self, expr: Expr) -> str: ...

    @abstractmethod
    def power(self, expr: Pow) -> str: ...

    @abstractmethod
    def call(self, expr: Call) -> str: ...

    @abstractmethod
    def arbitrary(self, expr: Arbitrary) -> str: ...

    @abstractmethod
    def integral(self, expr: Integral) -> str: ...
