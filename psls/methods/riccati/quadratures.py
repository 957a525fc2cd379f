"""The first integral of a Riccati equation from one solution, or from a conjugate pair."""

from __future__ import annotations

from psls.algebra.display.elements import expression
from psls.algebra.display.size import (
    looks_negative,
    merge_factors,
    negated,
    shortest,
    without_minus,
)
from psls.algebra.expressions.logarithms import exponential, log_sum
from psls.algebra.field.elements import Element, Kind
from psls.algebra.quadrature import antiderivative, has_integral
from psls.algebra.rational.squares import Arc, square_part
from psls.algebra.rational.univariate import exact_root
from psls.algebra.tower import build
from psls.methods.engine.task import Candidate, step
from psls.methods.riccati.charts import Chart
from psls.methods.riccati.equation import Riccati
from psls.model.calculus import differentiate
from psls.model.expr import HALF, Expr, Name, power


def _antiderivative(equation: Riccati, chart: Chart, integrand: Expr) -> Expr:
    """In the chart's variable if that gives a closed form, and else in the equation's."""
    found = antiderivative(integrand, chart.line.name, chart.line.field.domain)
    if chart.place == Name(equation.x) or not has_integral(found):
        return chart.back(found)
    moved = equation.simplified(chart.back(integrand) * differentiate(chart.place, equation.x))
    return antiderivative(moved, equation.x, equation.flow.domain)


def from_solution(equation: Riccati, chart: Chart, omega: Element, reason: str) -> Candidate:
    """With z = exp(int omega), the integral is 1/(z^2 (v - omega)) - int z^-2."""
    name, domain = chart.line.name, chart.line.field.domain
    weight = exponential(antiderivative(expression(-2 * omega), name, domain), [name], domain)
    gap = equation.v_in(chart.place) - chart.back(omega)
    closed = shortest(
        merge_factors(form)
        for form in (
            chart.back(weight) / equation.simplified(gap),
            equation.simplified(chart.back(weight) / gap),
        )
    )
    text = f"{reason} The reciprocal of the distance from it obeys a linear equation."
    shown = step(text, (equation.letter("vwp"), expression(omega)))
    integral = closed - _antiderivative(equation, chart, weight)
    return Candidate(integral, (*chart.steps(equation), shown))


def from_pair(equation: Riccati, chart: Chart, square: Element, reason: str) -> Candidate | None:
    """The integral, if `square` is P^2 for a product P of two solutions of z'' = r z.

    Then u = P v - P'/2 obeys P u' = k - u^2 with a constant k.
    """
    name, field = chart.line.name, chart.line.field
    rest, root = square_part(square)
    rest, root = (
        field.moving_part(rest.num),
        field.moving_part(root.num) / field.moving_part(root.den),
    )
    square = rest * root * root
    growth = field.partial(name).logarithmic(square) / 4
    k = square * (chart.r - growth * growth - growth.diff(name))
    if k.variables:
        return None
    if field.domain.sign(expression(rest)) < 0:
        rest, k = -rest, -k
    product = expression(root) * power(expression(rest), HALF)
    gap = equation.v_in(chart.place) - chart.back(growth)
    u = equation.simplified(chart.back(expression(root)) * gap)
    u = merge_factors(u * power(chart.back(rest), HALF))
    if looks_negative(u):
        u, product = without_minus(negated(u)), -product
    letter = equation.letter("uUW")
    rate = (expression(k) - Name(letter) ** 2) / product
    shown = step(f"{reason} The equation separates in {letter}.", (letter, u), (f"{letter}'", rate))
    integral = _arc(equation, u, k) + _antiderivative(equation, chart, 1 / product)
    return Candidate(integral, (*chart.steps(equation), shown))


def _arc(equation: Riccati, u: Expr, k: Element) -> Expr:
    """The integral of du/(u^2 - k)."""
    flow = equation.flow
    if not k:
        return equation.simplified(-1 / u)
    field, (own, square) = build(flow.variables, [u, expression(k)], flow.domain)
    root = exact_root(square)
    if root is None or own.involves([g.index for g in field.of_kind(Kind.ROOT)]):
        return Arc(own, square).expression(field.one)
    # Both solutions are in the field, and their logarithms may join others in a product.
    factors = field.multiplicities((own - root) / (own + root))
    return log_sum([(field(f), count / (2 * root)) for f, count in factors])
