"""Equations whose variables separate."""

from __future__ import annotations

from math import prod

from psls.algebra.display.elements import expression
from psls.algebra.numeric.evaluation import is_nonzero
from psls.algebra.quadrature import antiderivative, potential
from psls.algebra.quadrature.rules.sums import by_degree
from psls.algebra.tower.flow import Flow
from psls.methods.engine.task import Candidate, Search, step
from psls.model import traits
from psls.model.expr import Expr, Name, add, factors_of, mul, terms_of


def separable(flow: Flow) -> Search:
    """The integral of dy/G - F dx, if the slope is F(x) G(y) as written or once it is factored."""
    x, y, written = flow.x, flow.y, flow.written[flow.y]
    if not is_nonzero(flow.domain.value(written)) and not flow.slope:
        yield Candidate(Name(y), (step(f"{y} is constant."),))
        return
    parts = factors_of(written)
    mixed = [factor for factor in parts if x in factor.names and y in factor.names]
    # The signs of absolute values cancel only in the equation's own field.
    if not mixed and not (written.traits & traits.CORNER and flow.field.signs):
        f = mul(*[factor for factor in parts if y not in factor.names])
        g = mul(*[factor for factor in parts if y in factor.names])
        left, right = antiderivative(1 / g, y, flow.domain), antiderivative(f, x, flow.domain)
        terms = [*terms_of(left), *[-term for term in terms_of(right)]]
        yield _candidate(flow, add(*by_degree(terms, flow.variables)), f, g)
    if mixed and _is_entangled(mul(*mixed), flow):
        return
    field, slope = flow.field, flow.slope
    factors = [(f, k, field.variables_of(f)) for f, k in field.multiplicities(slope)]
    if any(len(variables) > 1 for _, _, variables in factors):
        return
    own = [(field(f), k) for f, k, variables in factors if y in variables]
    in_y = prod((base**k for base, k in own), start=field.one)
    in_x = slope / in_y
    if (integral := potential({y: 1 / in_y, x: -in_x})) is not None:
        yield _candidate(flow, integral, expression(in_x), expression(in_y))


def _is_entangled(slope: Expr, flow: Flow) -> bool:
    """Whether its values at the corners of a small square prove that it is no F(x) G(y)."""
    x, y = flow.variables
    a, b, c, d = [flow.domain.value_beside(slope, *moved) for moved in ((), (x,), (y,), (x, y))]
    return is_nonzero(a * d - b * c)


def _candidate(flow: Flow, integral: Expr, f: Expr, g: Expr) -> Candidate:
    text = f"The variables separate: d{flow.y}/G = F d{flow.x}."
    return Candidate(integral, (step(text, ("F", f), ("G", g)),))
