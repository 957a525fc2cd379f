"""Take the methods' candidates, and verify them, until there are enough or time runs out."""

from __future__ import annotations

import time
from contextlib import suppress
from dataclasses import replace
from math import inf

from flint import acb

from psls import methods
from psls.algebra.display.size import length
from psls.algebra.expressions.constants import by_value
from psls.algebra.expressions.normalise import tidy
from psls.algebra.expressions.real_form import (
    is_complex,
    on_common_ground,
    real_forms,
    where_real,
    with_real_roots,
)
from psls.algebra.numeric.domain import must_be_positive
from psls.algebra.numeric.evaluation import are_independent
from psls.algebra.numeric.signs import known_sign
from psls.algebra.quadrature import has_integral
from psls.algebra.tower.flow import Flow
from psls.methods.engine.factors import with_curves
from psls.methods.engine.task import Candidate, Task
from psls.model.expr import ONE, ZERO, Expr
from psls.model.problem import Problem
from psls.model.result import Result
from psls.model.traversal import substitute
from psls.solver.context import Progress
from psls.solver.first_order.continuity import glued
from psls.solver.integrals.claims import expectations
from psls.solver.integrals.curves import genuine
from psls.solver.integrals.failures import failure
from psls.solver.integrals.forms import in_form
from psls.solver.integrals.report import Found, answered
from psls.solver.integrals.verification import verify
from psls.solver.normal_form import NormalForm

_REPORT_ABOVE_COST = 100
_PATIENCE = 8
_PATIENCE_AT_REST = 100


def _rank(integral: Expr) -> tuple[bool, bool, int]:
    return is_complex(integral), has_integral(integral), length(integral)


class Run:
    def __init__(self, problem: Problem, normal: NormalForm, flow: Flow) -> None:
        self.problem, self.normal = problem, normal
        self.task = Task(flow, problem.settings, methods.search)
        self.found: list[Found] = []
        self._answer: Result | None = None
        self.rejected_form = False
        self.expectations = expectations(problem, normal)

    def until(self, deadline: float, on_progress: Progress | None) -> Result:
        reported, patience = None, _PATIENCE_AT_REST if self._starts_at_rest() else inf
        for item in methods.search(self.task, inf):
            if isinstance(item, Candidate):
                for integral in self._real(item.integral):
                    self._consider(item, integral)
                if len(self.found) == len(self.problem.states):
                    patience = min(patience, _PATIENCE) if self._is_unwieldy() else -inf
            elif time.monotonic() >= deadline:
                return self._result(timed_out=True)
            else:
                patience -= item
            if patience < 0:
                break
            state = len(self.found), len(self.task.curves), self.task.complete_degree
            is_long = isinstance(item, Candidate) or item > _REPORT_ABOVE_COST
            if on_progress and is_long and state != reported:
                on_progress(self._result(timed_out=True))
                reported = state
        return self._result(timed_out=False)

    def _starts_at_rest(self) -> bool:
        """Whether the initial value is an equilibrium, which needs no integral."""
        flow, start = self.task.flow, self.normal.domain.near
        if not (flow.is_first_order and start):
            return False
        with suppress(ZeroDivisionError):
            return by_value(substitute(self.normal.rates[flow.y], {flow.y: start[flow.y]})) == ZERO
        return False

    def _is_unwieldy(self) -> bool:
        """Whether the answer is so long that another method deserves a moment to do better."""
        equation = sum(map(length, self.normal.rates.values()))
        integral = self.found[0][1].integral
        is_poor = length(integral) > 2 * equation + 70 or is_complex(integral)
        return self.task.flow.is_first_order and is_poor

    def _real(self, integral: Expr) -> list[Expr]:
        """A real equation gets real answers, wherever the parts can be separated."""
        rates, domain = self.normal.rates, self.normal.domain
        if any(map(is_complex, rates.values())):
            return [integral]
        if domain.near or domain.assumptions:
            integral = with_real_roots(integral, self._is_negative)
        if not is_complex(integral):
            return [integral]
        return [*real_forms(integral, list(rates), domain), integral]

    def _is_negative(self, radicand: Expr) -> bool:
        """Whether it is, where the equation is real.

        At first order that must be known, since a particular solution chooses its own signs.
        """
        domain = self.normal.domain
        own = must_be_positive(*self.normal.rates.values())
        if domain.sign(radicand) != -1 or any(domain.sign(side) == -1 for side in own):
            return False
        if domain.near and not self.task.flow.is_first_order:
            return True
        with suppress(ZeroDivisionError):
            return known_sign(substitute(radicand, domain.near), domain.assumptions) == -1
        return False

    def _consider(self, candidate: Candidate, integral: Expr) -> None:
        rates, domain = self.normal.rates, self.normal.domain
        integral = tidy(integral, list(rates), domain)
        integral = where_real(integral, list(rates.values()))
        integral = glued(on_common_ground(integral, list(rates), domain), list(rates), domain)
        shaped = in_form(integral, self.problem.settings.form, rates, domain)
        replaces = len(self.found) == len(self.problem.states)
        if replaces and (shaped is None or _rank(shaped) >= _rank(self.found[-1][1].integral)):
            return
        verified = verify(shaped or integral, rates, domain, self.normal.leading or ONE)
        if verified is None:
            return
        if shaped is None:
            self.rejected_form = True
        elif replaces:
            self.found[-1], self._answer = (candidate, verified), None
        elif not self.found or are_independent([*self._directions(), verified.direction]):
            self.found.append((candidate, verified))
            self._answer = None
            self.task.integrals.append(verified.integral)

    def _directions(self) -> list[list[acb]]:
        return [other.direction for _, other in self.found]

    def _result(self, timed_out: bool) -> Result:
        task = self.task
        if self.found:
            result = self._answer = self._answer or answered(self.problem, self.normal, self.found)
        else:
            curves = genuine(
                with_curves(Candidate(ZERO), task.flow, task.curves).darboux, self.normal
            )
            result = Result(
                "timeout" if timed_out else "unsolved",
                degree=task.complete_degree or None,
                darboux=curves,
                failure=failure(task, len(curves), timed_out, self.rejected_form),
            )
        flow = tuple(self.normal.rates.items())[1:]
        return replace(result, flow=flow, expectations=self.expectations)
