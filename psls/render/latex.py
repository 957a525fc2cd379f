"""Expressions in LaTeX."""

from __future__ import annotations

import re

from psls.model.expr import (
    EULER,
    ONE,
    PI,
    Add,
    Arbitrary,
    Call,
    Constant,
    Expr,
    Integral,
    Name,
    Num,
    Pow,
    add,
    is_negative,
    is_whole,
)
from psls.model.functions import BESSEL, HYPERBOLIC, NOTATIONS, TRIGONOMETRIC
from psls.model.special import SPECIAL
from psls.render.latex_names import function_name, variable_name
from psls.render.layout import as_quotient, is_quotient, needs_brackets
from psls.render.printer import Kept, Printer

_TALL = re.compile(r"\\(frac|int|sqrt|left|begin)|\^")
_RAISED_AT_THE_NAME = frozenset(TRIGONOMETRIC + HYPERBOLIC)
_LONGEST_EXPONENT = 40


def to_latex(expr: Expr, kept: Kept = "no sum") -> str:
    return _Printer(expr, kept).show(expr)


def _bracket(latex: str) -> str:
    return rf"\left({latex}\right)" if _TALL.search(latex) else f"({latex})"


def _is_root(expr: Expr) -> bool:
    if not (isinstance(expr, Pow) and isinstance(expr.exponent, Num)):
        return False
    return expr.exponent.top == 1 and expr.exponent.bottom <= 4


class _Printer(Printer):
    def name(self, expr: Name) -> str:
        return variable_name(expr.name)

    def constant(self, expr: Constant) -> str:
        return r"\pi" if expr == PI else r"\mathrm{i}"

    def quotient(self, expr: Expr) -> str:
        negative, above, below = as_quotient(expr)
        if not below:
            return "-" * negative + self.product(above)
        top = self.show(above[0]) if len(above) == 1 else self.product(above)
        bottom = self.show(below[0]) if len(below) == 1 else self.product(below)
        return "-" * negative + rf"\frac{{{top}}}{{{bottom}}}"

    def product(self, factors: list[Expr]) -> str:
        latex = ""
        for factor in factors:
            if type(factor) is Name:
                part = variable_name(factor.name)
            else:
                part = _bracket(self.show(factor)) if needs_brackets(factor) else self.show(factor)
            latex += (r" \cdot " if part[0].isdigit() else " ") + part if latex else part
        return latex or "1"

    def exponent(self, expr: Expr) -> str:
        """A simple fraction is set on one line, which stays readable at a small size."""
        if not is_quotient(expr):
            return self.show(expr)
        _, above, below = as_quotient(expr)
        if len(below) != 1 or any(isinstance(part, Add) for part in above + below):
            return self.show(expr)
        return f"{'-' * is_negative(expr)}{self.product(above)}/{self.product(below)}"

    def power(self, expr: Pow) -> str:
        base, exponent = expr.base, expr.exponent
        is_plain = type(base) is Name and base.name[-1] != "'"
        if is_plain and type(exponent) is Num and exponent.bottom == 1:
            return f"{self.show(base)}^{{{exponent.top}}}"
        if _is_root(expr):
            index = self.show(ONE / exponent)
            return rf"\sqrt{'' if index == '2' else f'[{index}]'}{{{self.show(base)}}}"
        raised = f"^{{{self.exponent(exponent)}}}"
        whole = is_whole(exponent)
        if whole and isinstance(base, Call) and base.function in _RAISED_AT_THE_NAME:
            return function_name(base.function) + raised + self.operands(*base.operands)
        latex = self.show(base)
        if isinstance(base, Name) and base.name.endswith("'"):
            return f"{{{latex}}}{raised}"
        stacked = isinstance(base, Call) and base.function == "exp"
        if stacked or isinstance(base, Add | Pow | Integral) or is_quotient(base):
            latex = _bracket(latex)
        return latex + raised

    def operands(self, *operands: Expr) -> str:
        return _bracket(self.listed(*operands))

    def call(self, expr: Call) -> str:
        name, operands = expr.function, expr.operands
        if name == "exp" and "e" not in self.names:
            if expr == EULER:
                return "e"
            raised = self.exponent(operands[0])
            if len(raised) <= _LONGEST_EXPONENT and r"\int" not in raised:
                return f"e^{{{raised}}}"
        if name in NOTATIONS:
            return self.notation(expr)
        if name in SPECIAL:
            if SPECIAL[name].polynomial:
                terms = [c * Name("s") ** k for k, c in enumerate(reversed(operands[1:]))]
                operands = operands[0], add(*reversed(terms))
            shown = list(map(self.show, operands))
            return re.sub(r"#(\d+)", lambda slot: shown[int(slot[1]) - 1], SPECIAL[name].latex)
        if name == "abs":
            return rf"\left|{self.show(operands[0])}\right|"
        if name in BESSEL:
            return (
                f"{name[-1].upper()}_{{{self.exponent(operands[0])}}}{self.operands(operands[1])}"
            )
        if name in ("hyp1f1", "hyp2f1"):
            *upper, lower, z = operands
            inside = "; ".join([self.listed(*upper), self.show(lower), self.show(z)])
            return f"{{}}_{{{len(upper)}}}F_{{1}}{_bracket(inside)}"
        return function_name(name) + self.operands(*operands)

    def notation(self, expr: Call) -> str:
        match expr.function, expr.operands:
            case "d", (u,):
                return r"\,d" + (self.show(u) if isinstance(u, Name) else self.operands(u))
            case "operator", (name, u):
                return self.show(name) + self.operands(u)
            case "diff" | "partial" as kind, (u, x, *order):
                d = "d" if kind == "diff" else r"\partial "
                times = f"^{{{self.show(order[0])}}}" if order else ""
                above, after = (self.show(u), "") if isinstance(u, Name) else ("", self.operands(u))
                return rf"\frac{{{d}{times}{above}}}{{{d}{self.show(x)}{times}}}{after}"
            case "equals", sides:
                return " = ".join(map(self.show, sides))
            case "row", entries:
                return " & ".join(map(self.show, entries))
            case "det", (matrix,):
                is_bare = isinstance(matrix, Call) and matrix.function == "matrix"
                return r"\det" + (self.show(matrix) if is_bare else self.operands(matrix))
        rows = r" \\ ".join(map(self.show, expr.operands))
        return rf"\begin{{pmatrix}}{rows}\end{{pmatrix}}"

    def arbitrary(self, expr: Arbitrary) -> str:
        if len(expr.orders) == 1 and expr.orders[0] <= 3:
            marks = "'" * expr.orders[0]
        else:
            marks = f"^{{({','.join(map(str, expr.orders))})}}" if any(expr.orders) else ""
        return variable_name(expr.function) + marks + self.operands(*expr.operands)

    def integral(self, expr: Integral) -> str:
        limits = "" if expr.lower is None else f"_{{{self.exponent(expr.lower)}}}"
        if limits or expr.upper != Name(expr.over):
            limits += f"^{{{self.exponent(expr.upper)}}}"
        body = self.show(expr.integrand)
        if isinstance(expr.integrand, Add) or is_negative(expr.integrand):
            body = _bracket(body)
        return rf"\int{limits} {body}\,d{variable_name(expr.over)}"
