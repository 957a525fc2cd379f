"""A result to its printed answer."""

from __future__ import annotations

from psls.model.expr import Name, add
from psls.model.problem import Equation, Problem
from psls.model.result import Result, Step
from psls.render.answer.formulas import conditions, formula, printed, value_at
from psls.render.answer.insights import print_insights
from psls.render.answer.shapes import Answer, Formula, PrintedStep
from psls.render.answer.solutions import print_solution
from psls.render.printer import Kept
from psls.render.tree import Tree, to_tree


def print_answer(
    problem: Problem, result: Result, seconds: float = 0.0, steps: bool = True
) -> Answer:
    return _print(problem, problem.equations, result, seconds, steps)


def _print(
    problem: Problem, equations: tuple[Equation, ...], result: Result, seconds: float, steps: bool
) -> Answer:
    factor, failure = result.integrating_factor, result.failure
    names = {name for e in equations for name in e.left.names | e.right.names}
    variables = {problem.independent, *problem.unknowns}
    solutions = [
        print_solution(solution, problem, result.is_linear) for solution in result.solutions
    ]
    # The explicit formulas are those of the solutions, and need not be printed again.
    known = {
        id(value): shown["values"][name]
        for solution, shown in zip(result.solutions, solutions, strict=True)
        for name, value in solution.values
    }
    return {
        "status": result.status,
        "method": result.method,
        "degree": result.degree,
        "seconds": seconds,
        "cached": False,
        "independent": problem.independent,
        "unknowns": list(problem.unknowns),
        "parameters": sorted(name for name in names if name.rstrip("'") not in variables),
        "equations": list(map(formula, equations)),
        "side_conditions": [
            formula(Equation(add(*[w * value_at(place) for w, place in given.terms]), given.value))
            for given in problem.side_conditions
        ],
        "first_integrals": list(map(printed, result.first_integrals)),
        "integrating_factor": None if factor is None else printed(factor),
        "darboux": [
            {"polynomial": printed(curve.polynomial), "cofactor": printed(curve.cofactor)}
            for curve in result.darboux
        ],
        "conditions": conditions(result.conditions),
        "assumptions": conditions(problem.assumptions),
        "check": result.check,
        "explicit": [known.get(id(value)) or printed(value) for value in result.explicit],
        "constant": result.constant,
        "solutions": solutions,
        "remarks": list(result.remarks),
        "is_linear": result.is_linear,
        "insights": print_insights(result.insights, problem),
        "initial_levels": list(map(printed, result.initial_levels)),
        "places": [to_tree(p.at) for given in problem.side_conditions for _, p in given.terms],
        "initial_point": _initial_point(problem),
        "steps": [_step(step, problem.settings.derivation) for step in result.steps if steps],
        "flow": {state: to_tree(rate) for state, rate in result.flow},
        "failure": None
        if failure is None
        else {"code": failure.code, "message": failure.message, "remedies": [*failure.remedies]},
        "expectations": [
            {
                "holds": verdict.holds,
                "derivative": formula(verdict.derivative),
                "witness": [formula(Equation(Name(n), value)) for n, value in verdict.witness],
            }
            for verdict in result.expectations
        ],
        "branches": [
            _print(problem, (e,), branch, seconds, steps) for e, branch in result.branches
        ],
    }


def _initial_point(problem: Problem) -> dict[str, Tree]:
    if len({given.at for given in problem.initial}) != 1:
        return {}
    point = {problem.independent: problem.initial[0].at}
    point |= {given.name: given.value for given in problem.initial}
    return {name: to_tree(value) for name, value in point.items()}


def _step(step: Step, is_worked: bool) -> PrintedStep:
    kept: Kept = "every sum" if is_worked else "no sum"
    first, *rest = step.text.split("{}", len(step.inline))
    parts: list[str | Formula] = [first]
    for inline, words in zip(step.inline, rest, strict=True):
        parts += (formula(inline, kept), words)
    return {
        "text": "".join(part if isinstance(part, str) else part["text"] for part in parts),
        "parts": [part for part in parts if part],
        "formulas": [formula(shown, kept) for shown in step.formulas],
    }
