import random

import pytest

from psls.algebra.expressions.identities import vanishes_identically
from psls.analysis import parse_expression as parse
from tests.oracle import value_of

POINTS = [{"x": x, "y": y} for x in (-4.3, -0.7, 0.6, 3.9) for y in (-2.1, 0.4)]


@pytest.mark.parametrize(
    "text",
    [
        "1/x + 1/y - (x + y)/(x*y)",
        "sin(x*y)^2 + cos(y*x)^2 - 1",
        "sin(3*x) - 3*sin(x) + 4*sin(x)^3",
        "sec(x)^2 - tan(x)^2 - 1",
        "cosh(x)^2 - sinh(x)^2 - 1",
        "exp(x + y/2)^2 - exp(y)*exp(x)^2",
        "(sqrt(x) + 1)*(sqrt(x) - 1) - x + 1",
        "x^(y + 1) - x*exp(y*log(x))",
        "(x + %i)*(x - %i) - x^2 - 1",
        "tan(atan(x*y)) - x*y",
        "sin(2*atan(x)) - 2*x/(1 + x^2)",
        "cos(asin(x)) - sin(acos(x))",
    ],
)
def test_it_proves_what_holds_on_every_branch(text):
    assert all(abs(value_of(parse(text), **point)) < 1e-20 for point in POINTS)
    assert vanishes_identically(parse(text))


@pytest.mark.parametrize(
    "text",
    [
        "sqrt(x^2) - x",
        "sqrt(x)*sqrt(y) - sqrt(x*y)",
        "log(x*y) - log(x) - log(y)",
        "log(x^2) - 2*log(x)",
        "sqrt(1/x) - 1/sqrt(x)",
        "(x^2)^y - x^(2*y)",
        "sqrt(exp(2*%i*x)) - exp(%i*x)",
        "asin(sin(x)) - x",
        "abs(x) - x",
        "cos(atan(y/x)) - x/sqrt(x^2 + y^2)",
    ],
)
def test_it_does_not_prove_what_holds_for_one_sign_only(text):
    assert any(abs(value_of(parse(text), **point)) > 1e-3 for point in POINTS)
    assert not vanishes_identically(parse(text))


def test_whatever_it_proves_of_random_pairs_is_true():
    source = random.Random(7)
    shapes = ["({0})^2", "sqrt({0})", "exp({0})", "log({0})", "1/({0})", "2*{0}", "({0})/2", "-{0}"]
    texts = {"x"}
    while len(texts) < 70:
        text = "x"
        for shape in source.choices(shapes, k=3):
            text = f"({shape.format(text)})"
        texts.add(text)
    exprs = [parse(text) for text in sorted(texts)]
    differences = [a - b for k, a in enumerate(exprs) for b in exprs[:k] if a != b]
    proved = list(filter(vanishes_identically, differences))
    assert proved
    for difference in proved:
        assert all(abs(value_of(difference, x=x)) < 1e-15 for x in (-1.7, -0.3, 0.6, 1.9))
