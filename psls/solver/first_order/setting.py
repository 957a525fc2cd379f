"""A first-order problem together with what the search found for it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from operator import is_

from psls.algebra.expressions.real_form import is_complex
from psls.algebra.numeric.domain import Domain, must_be_positive
from psls.algebra.numeric.evaluation import evaluate
from psls.algebra.numeric.samples import located, spread
from psls.algebra.numeric.signs import range_of
from psls.model.expr import Call, Expr, Integral, Mul, Name, Num, Pow, names_of
from psls.model.problem import Condition, Problem
from psls.model.result import Check, Result
from psls.model.solution import Solution
from psls.model.traversal import fresh_name, transform
from psls.solver.context import Context
from psls.solver.normal_form import NormalForm
from psls.solver.solutions.bars import without_needless_bars

Proved = tuple[Solution, Check]


@dataclass(frozen=True)
class Setting:
    problem: Problem
    normal: NormalForm
    result: Result
    context: Context
    is_reduced: bool = False
    """Whether it is known to be M + N y' = 0, rational in y, with no factor common to M and N."""

    @property
    def x(self) -> str:
        return self.problem.independent

    @property
    def y(self) -> str:
        return self.problem.unknowns[0]

    @property
    def slope(self) -> Expr:
        return self.normal.rates[self.y]

    @property
    def domain(self) -> Domain:
        return self.normal.domain

    @cached_property
    def residual(self) -> Expr:
        (equation,) = self.problem.equations
        return equation.left - equation.right

    @cached_property
    def known(self) -> tuple[Condition, ...]:
        """The assumptions, and the conditions of the result that do not hold the unknown."""
        stated = (c for c in self.result.conditions if self.y not in c.left.names | c.right.names)
        return (*self.problem.assumptions, *stated)

    @cached_property
    def constant(self) -> str:
        sides = [side for e in self.problem.equations for side in (e.left, e.right)]
        taken = names_of([*sides, *self.result.first_integrals, *self.domain.near.values()])
        return fresh_name(taken | {self.x, self.y}, "CKc")

    def may_be_real(self, value: Expr) -> bool:
        """Whether it was seen to be real at some point, or need not be for this equation."""
        if is_complex(self.slope) or self.domain.value(value).imag.contains(0):
            return True
        sides = must_be_positive(value)
        if not sides or any(range_of(side, self.known).high <= 0 for side in sides):
            return False
        points = spread(self.domain, value.names, self.known, [value])
        return any(evaluate(value, located(self.domain, p)).imag.contains(0) for p in points)

    def showing(self, proved: Iterable[Proved], *remarks: str) -> Result:
        pairs = list(proved)
        is_numeric = self.result.check == "numeric" or any(c == "numeric" for _, c in pairs)
        plain = (without_needless_bars(solution, self.x, self.known) for solution, _ in pairs)
        return replace(
            self.result,
            solutions=tuple(map(self._in_order, plain)),
            check="numeric" if is_numeric else "exact",
            constant=self.constant,
            remarks=(*self.result.remarks, *remarks),
        )

    def _in_order(self, solution: Solution) -> Solution:
        """In each product the constants come first, and the functions last: C*a*x*exp(a*x)."""
        x = self.x

        def rank(factor: Expr) -> tuple[bool, bool, bool, bool]:
            kind = type(factor.base if type(factor) is Pow else factor)
            is_call = kind is Call or kind is Integral
            return type(factor) is not Num, x in factor.names, is_call, kind is not Name

        def arrange(node: Expr) -> Expr:
            if type(node) is not Mul:
                return node
            ordered = tuple(sorted(node.factors, key=rank))
            return node if all(map(is_, ordered, node.factors)) else Mul(ordered)

        values = tuple((y, transform(u, arrange)) for y, u in solution.values)
        return replace(solution, values=values) if values else solution
