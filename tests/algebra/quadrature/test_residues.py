import random

import pytest

from psls.algebra.numeric.domain import Domain
from psls.algebra.quadrature import antiderivative, has_integral
from psls.algebra.quadrature.residues import by_residues
from psls.algebra.tower import build
from psls.analysis import parse_expression as parse
from psls.model.calculus import differentiate
from tests.solving import same_curves
from tests.support import scaled


def potential_of(text):
    domain = Domain("xy")
    field, parts = build("xy", [differentiate(parse(text), v) for v in "xy"], domain)
    return by_residues(field, dict(zip("xy", parts, strict=True)))


@pytest.mark.parametrize("seed", range(scaled(8)))
def test_logarithms_and_arcs_are_read_off_the_poles(seed):
    rng = random.Random(seed)
    a, b, c, d = (rng.choice(["2", "(-3)", "5", "k"]) for _ in range(4))
    u, v = f"(y + {rng.randint(1, 4)})", f"(x - {rng.randint(1, 4)})"
    text = f"{a}*log(y + {b}*x^2) + {c}*log({u}^2 + {v}^2) + {d}*atan({u}/{v}) + y/x + log(x)"
    assert same_curves(potential_of(text), text)


@pytest.mark.parametrize("text", ["1/(x + y) + log(x)", "integral(1/(x^3 + x + 1), x) + y"])
def test_a_double_pole_or_a_cubic_is_left_to_the_ansatz(text):
    assert potential_of(text) is None


@pytest.mark.parametrize(
    ("integrand", "stays"),
    [("3/sqrt(x^3 + 1)", True), ("x/sqrt(x^4 + 1)", False), ("1/sqrt(x^3 + x^2)", False)],
)
def test_only_an_integral_of_the_first_kind_is_given_up_at_once(integrand, stays):
    assert has_integral(antiderivative(parse(integrand), "x", Domain("x"))) == stays
