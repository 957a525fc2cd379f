"""The integrating factors of the textbooks: ODEFI's `specialintfactor` (Shtokhamer 1988)."""

from __future__ import annotations

from itertools import chain

from psls.algebra.display.elements import expression
from psls.algebra.display.size import length
from psls.algebra.expressions.coordinates import operands_in, plain_coordinate
from psls.algebra.expressions.logarithms import exponential
from psls.algebra.field.elements import Derivation, Element, Kind
from psls.algebra.linear import ansatz
from psls.algebra.polynomials.multivariate import distinct
from psls.algebra.quadrature import potential
from psls.algebra.tower.flow import Flow
from psls.algebra.tuning import RULES_LONGEST
from psls.methods import tuning
from psls.methods.engine.factors import Factor, deficit, factor_in, integrate, reciprocal
from psls.methods.engine.separation import separable
from psls.methods.engine.task import Search, Task, step
from psls.methods.engine.transforms import separated
from psls.methods.first_order import textbook
from psls.model.expr import ZERO, Expr


def search(task: Task) -> Search:
    """Recognise the classes of the textbooks, each by an identity that the slope satisfies.

    In order, they are: separable; exact; a factor in one variable times powers of the equation's
    own factors, which covers linear and Bernoulli equations; homogeneous; a factor 1/(P^2 + Q^2);
    and a factor in x y, x + y or x^2 + y^2. This plays the part of `specialintfactor` in Shtokhamer
    (1988), which takes its classes from Davis (1962) and does not list them, so the lists may
    differ.
    """
    flow = task.flow
    yield from separable(flow)
    if length(flow.written[flow.y]) <= RULES_LONGEST:
        yield from textbook.exact(flow)
        yield from textbook.bernoulli(flow)
    # Many equations get no further, and those have needed no field.
    if not flow.slope:
        return
    field = flow.field
    x, y = field.named(flow.x), field.named(flow.y)
    if not deficit(flow):
        yield from integrate(flow, Factor([]), step("The equation is exact."))
    below = field.moving_factors(flow.slope.den)
    for own, other in ((flow.x, flow.y), (flow.y, flow.x)):
        yield tuning.GLANCE
        shown = below if own == flow.x else field.moving_factors(flow.slope.num)
        bases = [field.named(other).num, *[f for f in shown if other in field.variables_of(f)]]
        if factor := factor_in(flow, field.named(own), distinct(bases)):
            kind = "times powers of known factors" if factor.powers else "alone"
            yield from integrate(flow, factor, step(f"A factor depends on {own} {kind}."))
    yield 2 * tuning.GLANCE
    yield from _homogeneous(task)
    yield 2 * tuning.rare_factor_cost(flow.slope.size)
    p = field(flow.derivation.denominator)
    modulus = p * p * (1 + flow.slope**2)
    if flow.derivation.logarithmic(modulus) == -deficit(flow):
        yield from integrate(flow, reciprocal(modulus / p), step("P and Q are conjugate."))
    for coordinate in (x * y, x + y, x * x + y * y):
        yield tuning.rare_factor_cost(flow.slope.size)
        if factor := factor_in(flow, coordinate, distinct([x.num, y.num, *below])):
            found = step("A factor depends on one combination.", ("u", expression(coordinate)))
            yield from integrate(flow, factor, found)


def _homogeneous(task: Task) -> Search:
    """Equations that a scaling about some centre, or a translation, leaves unchanged.

    They include those with linear coefficients, and y' = F(a*x + b*y).
    """
    flow = task.flow
    field, slope = flow.field, flow.slope
    x, y = field.named(flow.x), field.named(flow.y)
    by_x, by_y = slope.diff(flow.x), flow.divergence
    residuals = [-by_x, -by_y, -slope - x * by_x, slope - y * by_y]
    for a, b, c, d in ansatz.relations([ansatz.constant(residual) for residual in residuals]):
        xi, eta = a + c * x, b + d * y
        if not (inverse := eta - xi * slope):
            continue
        reason = "A scaling or a translation leaves the equation unchanged."
        inside = [g.kind for g in field.generators.values() if flow.y in g.variables]
        # Logarithms of roots come out plainer from the factor; other functions need the invariant.
        ways = [integrate(flow, reciprocal(inverse), step(reason))]
        constants = len(field.generators) - len(field.moving)
        if xi and eta and (not field.is_rational or constants > tuning.MANY_CONSTANTS):
            position = int(set(inside) <= {Kind.NAME, Kind.ROOT} and not field.is_rational)
            ways.insert(position, separated(task, _invariant(flow, xi, eta), reason))
        for way in ways:
            yield from way


def _invariant(flow: Flow, xi: Element, eta: Element) -> Expr:
    """A function that the motion (xi(x), eta(y)) preserves, from the equation if it has one."""
    motion = Derivation(flow.field, {flow.x: xi, flow.y: eta})
    field = flow.field
    above, below = (field.moving_factors(side) for side in (flow.slope.num, flow.slope.den))
    ratios = (field.fraction(top, bottom) for top in above for bottom in below)
    shown = next((u for u in chain(operands_in(field), ratios) if not motion(u)), None)
    if shown is not None:
        return plain_coordinate(shown)
    rate = eta.diff(flow.y)
    if not rate:
        return potential({flow.y: flow.field.one, flow.x: -eta / xi}) or ZERO
    growth = potential({flow.x: -rate / xi}) or ZERO
    return expression(eta / rate) * exponential(growth, flow.variables, flow.domain)
