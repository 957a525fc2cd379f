"""Expressions in the `.ode` language. What is printed parses back to the same tree."""

from __future__ import annotations

from psls.model.expr import (
    HALF,
    IMAGINARY_UNIT,
    Add,
    Arbitrary,
    Call,
    Constant,
    Expr,
    Integral,
    Name,
    Num,
    Pow,
)
from psls.model.functions import NOTATIONS
from psls.render.layout import as_quotient, is_quotient, needs_brackets
from psls.render.printer import Kept, Printer


def to_text(expr: Expr, kept: Kept = "no sum") -> str:
    return _Printer(expr, kept).show(expr)


class _Printer(Printer):
    def name(self, expr: Name) -> str:
        return expr.name

    def constant(self, expr: Constant) -> str:
        return "%i" if expr == IMAGINARY_UNIT and "I" in self.names else expr.name

    def power(self, expr: Pow) -> str:
        base, count = expr.base, expr.exponent
        if type(base) is Name and type(count) is Num and count.bottom == 1:
            return f"{base.name}^{count.top}"
        if count == HALF:
            return f"sqrt({self.show(base)})"
        return f"{self.tight(expr.base)}^{self.tight(expr.exponent)}"

    def call(self, expr: Call) -> str:
        if len(expr.operands) == 1 and expr.function not in NOTATIONS:
            return f"{expr.function}({self.show(expr.operands[0])})"
        match expr.function, expr.operands:
            case "d", (u,):
                return "d" + self.tight(u)
            case "operator", (Name(name=name), u):
                return self.applied(name, u)
            case "equals", sides:
                return " = ".join(map(self.show, sides))
            case "diff", (Name(name=u), Name(name=x)):
                return f"d{u}/d{x}"
            case "partial", operands:
                return self.applied("diff", *operands)
            case "column" | "row" | "matrix", entries:
                return f"[{self.listed(*entries)}]"
        return self.applied(expr.function, *expr.operands)

    def quotient(self, expr: Expr) -> str:
        negative, above, below = as_quotient(expr)
        text = "-" * negative + (self.product(above) or "1")
        if len(below) > 1:
            return f"{text}/({self.product(below)})"
        return f"{text}/{self.product(below)}" if below else text

    def product(self, factors: list[Expr]) -> str:
        parts = []
        for u in factors:
            if type(u) is Name:
                parts.append(u.name)
            else:
                parts.append(f"({self.show(u)})" if needs_brackets(u) else self.show(u))
        return "*".join(parts)

    def tight(self, expr: Expr) -> str:
        """An operand of `^`."""
        raised = isinstance(expr, Pow) and expr.exponent != HALF
        loose = raised or isinstance(expr, Add) or is_quotient(expr)
        return f"({self.show(expr)})" if loose else self.show(expr)

    def applied(self, function: str, *operands: Expr) -> str:
        return f"{function}({self.listed(*operands)})"

    def arbitrary(self, expr: Arbitrary) -> str:
        if len(expr.operands) == 1:
            return self.applied(expr.function + "'" * expr.orders[0], *expr.operands)
        plain = self.applied(expr.function, *expr.operands)
        if not any(expr.orders):
            return plain
        return f"derivative({plain}, {', '.join(map(str, expr.orders))})"

    def integral(self, expr: Integral) -> str:
        over = Name(expr.over)
        if expr.lower is not None:
            return self.applied("integral", expr.integrand, over, expr.lower, expr.upper)
        if expr.upper == over:
            return self.applied("integral", expr.integrand, over)
        return self.applied("integral", expr.integrand, over, expr.upper)
