import random

import pytest
from mpmath import findroot

from psls.analysis import parse_expression as parse
from psls.model.calculus import differentiate
from psls.render.text import to_text
from tests.oracle import value_of
from tests.solver.first_order.trajectories import formulas, holds, parsed
from tests.solving import answer, equation_of, texts
from tests.support import scaled


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("y' = -2*y", "C*exp(-2*x)"),
        ("y' + y = x", "C*exp(-x) + x - 1"),
        ("y' = y/2 + exp(cos(pi/3)*x)", "C*exp(x/2) + x*exp(x/2)"),
        ("(x + 1)*y' = y*(x*y - 1)", "1/(C*(x + 1) - (x + 1)*log(x + 1) - 1)"),
        ("x*y' = y*log(x^2/y) + 2*y", "x^2*exp(C/x)"),
        ("y' = 2*x*sec(y)", "asin(C + x^2)"),
        ("y' = exp(y) - 1", "-log(C*exp(x) + 1)"),
        ("x*(x*y - 3)*y' = y - x*y^2", "-3*lambertw(C*x^(2/3))/x"),
        ("y' = y/(1 + y)", "lambertw(C*exp(x))"),
        ("y' = sqrt(x + 3*y)", "((lambertw_lower(C*exp(-9*x/2 - 1)) + 1)^2/9 - x)/3"),
    ],
)
def test_it_is_written_as_in_a_book(equation, expected):
    assert texts(answer(equation).explicit)[0] == expected


def test_the_signs_that_are_assumed_make_the_roots_of_the_answer_real():
    result = answer("P' = r*P*(1 - P/K) - H")
    assert holds(result.conditions, r=1, K=10, H=1)
    assert [solution.kind for solution in result.solutions].count("singular") == 2


def test_a_symbolic_start_needs_no_sign_where_no_root_is_taken():
    result = answer("y' = -g - k*y^2", initial="y(0) = v", assume="g > 0, k > 0")
    held = (*result.conditions, *result.solutions[0].conditions)
    assert all(holds(held, g=1, k=2, v=v, x=0) for v in (-1, 1))


def test_roots_of_positive_parameters_are_joined():
    assert "sqrt(g)" not in texts(answer("m*v' = m*g - k*v^2", initial="v(0) = u").explicit)[0]


def test_a_circuit_has_no_fraction_inside_a_denominator():
    assert "/L^2" not in texts(answer("L*y' + R*y = sin(w*t)", initial="y(0) = 0").explicit)[0]


def test_no_absolute_value_stays_where_the_conditions_give_the_sign():
    result = answer("x*y' = y - a*sqrt(x^2 + y^2)", initial="y(c) = 0")
    assert "abs" not in texts(result.explicit)[0]


def test_a_long_quotient_holds_its_constant_once():
    assert texts(answer("y' = y^2 + 2*a*y + b").explicit)[0].count("C") == 1


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("(x^2 + y^2 - 1)*y' = x*(x^2 + y^2 - 1)", ["sqrt(1 - x^2)", "-sqrt(1 - x^2)"]),
        ("(x^2 + y^2 - 1)*y' = x", []),
        ("y*y' = y", ["0"]),
        ("y' = y^2", ["0"]),
        ("y' = y", []),
        ("y' = -x/y", []),
        ("y' = y^2*(y^2 - 1)", ["0", "1", "-1"]),
        ("x*y' = sqrt(1 - y^2)", ["1", "-1"]),
        ("y' = (y - x)^2 + 1", ["x"]),
        ("y' = (sqrt(x^2 + 4*x + 4*y) - x - 2)/2", ["-x^2/4 - x"]),
        ("y' = y*log(y)", []),
        ("y' = (x + y - 1)/(x - y - 1)", []),
    ],
)
def test_singular_solutions(equation, expected):
    assert formulas(answer(equation), "singular") == parsed(*expected)


def test_the_assumptions_rule_out_a_singular_solution():
    assert formulas(answer("y' = y^2", assume="y > 0"), "singular") == set()


def test_a_real_constant_gives_the_hyperbolic_tangent_and_no_equilibrium_is_lost():
    result = answer("y' = 1 - y^2")
    (family,) = formulas(result, "general")
    tanh = value_of(parse("tanh(x)"), x=0.7)
    assert any(abs(value_of(family, x=0.7, C=c) - tanh) < 1e-20 for c in (1, -1))
    levels = {float(value_of(family, x=0.7, C=0))}
    assert levels | {float(value_of(y)) for y in formulas(result, "singular")} == {1, -1}


def test_a_parabola_holds_only_where_it_rises():
    general = answer("y' = sqrt(y)").solutions[0]
    for x in (-9, 9):
        slope = value_of(general.values[0][1], x=x + 1e-6, C=1)
        slope -= value_of(general.values[0][1], x=x, C=1)
        assert holds(general.conditions, x=x, C=1) == (slope > 0)


def test_a_curve_that_cannot_be_solved_for_y_is_a_relation():
    (solution,) = answer("y' = x^2/(1 + y^2)").solutions
    assert not solution.values
    assert solution.relation.names == {"x", "y", "C"}


def test_a_level_curve_with_no_real_point_is_not_shown():
    result = answer("2*x + 4*y + y'*(2*x - 2*y) = 0")
    for relation in filter(None, (solution.relation for solution in result.solutions)):
        assert any(abs(value_of(relation, x=1, y=y, C=0).imag) < 1e-20 for y in (-3, 1, 9))
    assert len(formulas(result, "singular")) == 2


def test_a_far_region_chooses_the_branch():
    result = answer("y' = sqrt(x^2)", assume="x < -30")
    assert texts(result.explicit) == ["C - x^2/2"]
    assert not result.conditions


def test_a_logarithm_below_the_line_excludes_one():
    stated = {
        f"{to_text(c.left)} {c.relation} {to_text(c.right)}" for c in answer("y' = a^x").conditions
    }
    assert "a != 1" in stated


def test_constants_that_are_equal_by_value_resonate():
    result = answer("y' = y*cos(pi/7) + exp((1/2 + cos(2*pi/7) - cos(3*pi/7))*x)")
    assert result.first_integrals == (parse("y*exp(-cos(pi/7)*x) - x"),)


@pytest.mark.parametrize(
    "equation",
    [
        "y' = I*x*y*(I - 2*sqrt(4*log(y) - x^2))/2",
        "y*y' = I*x + y^2",
        "y' = (x*y^2 - y)*coth(x + 1)/log(x - 1) - y/x",
        "y' = (y^2 + 1)*exp(x)/sqrt(x - 3)/x",
    ],
)
def test_a_formula_that_hangs_on_a_branch_is_left_out_with_a_remark(equation):
    result = answer(equation)
    assert all(solution.kind == "singular" for solution in result.solutions)
    assert any("would depend on" in remark for remark in result.remarks)


@pytest.mark.parametrize("equation", ["y' = I*y^2", "y' = y^2*exp(x)/sqrt(1 - x^2)"])
def test_a_formula_with_one_value_is_kept(equation):
    assert answer(equation).explicit


def test_an_initial_value_anchors_a_quadrature_that_is_real_only_far_out():
    assert answer("y' = y^2*exp(x)/log(x - 1)", "y(3) = -1").explicit


def test_a_corner_inside_a_quadrature_is_left_alone():
    assert answer("y' = sqrt(abs(y))/sqrt(abs(x*(x - 1)*(a*x - 1)))").status == "quadrature"


@pytest.mark.parametrize("equation", ["2*x + 4*y + y'*(2*x - 2*y) = 0", "y*y' = -a*y - x"])
def test_a_logarithm_and_an_area_tangent_are_real_together(equation):
    (integral,) = answer(equation).first_integrals
    values = (value_of(integral, x=1, y=y, a=3) for y in (-9, -1, 1, 9))
    assert any(abs(value.imag) < 1e-20 for value in values)


def test_a_condition_is_met_by_positive_constants():
    general = answer("y*y' = 2*a + x*sqrt(4*a*x - y^2)").solutions[0]
    assert general.conditions
    assert holds(general.conditions, x=0.5, a=1, C=1)


def test_a_branch_that_holds_only_far_out_gives_way_to_the_integral():
    result = answer("(pi*x + 1)*y^2*y' = pi*(3*(pi*x)^4 + 3*(pi*x)^3 + sqrt(9*(pi*x)^4 - 4*y^3))")
    for solution in result.solutions:
        assert any(holds(solution.conditions, x=0.5, C=c) for c in (-2, 2))


@pytest.mark.parametrize("slope", ["f(x)*y/(1 + y)", "f(x)/sin(y)"])
def test_a_quadrature_inside_an_inverse_function_gives_a_relation(slope):
    assert answer(f"y' = {slope}").solutions[0].relation


def test_a_real_equation_has_no_imaginary_singular_solution():
    result = answer("y' = y/(x*log(x)) + (log(x)^2 + 7*y^2)*exp(x)/log(x - 1)")
    assert not formulas(result, "singular")


def test_a_logarithm_is_real_where_the_equation_is():
    (integral,) = answer("x*log(-x)*sin(y)*y' = cos(y) - x^2*log(-x)*cos(y)^2").first_integrals
    assert abs(value_of(integral, x=-2, y=1).imag) < 1e-20


def test_a_complex_integral_gives_no_relation():
    result = answer("y' = (x + I*y)/(y^4 - I*x)")
    assert not any(solution.relation for solution in result.solutions)


@pytest.mark.parametrize("slope", ["exp(x + y) + 4", "exp(x + y) - 3", "2*exp(y - 3*x) + 1"])
def test_an_exponential_of_a_linear_form_is_solved_for_y(slope):
    assert answer(f"y' = {slope}").explicit


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("x*y' = y - x*y^2", "2*x/(C + x^2)"),
        ("x^2*y' = x*y + y^2", "x/(C - log(x))"),
        ("x*y' = y^2 - 1", "(C + x^2)/(C - x^2)"),
    ],
)
def test_no_fraction_stands_inside_a_fraction(equation, expected):
    assert formulas(answer(equation), "general") == parsed(expected)


def test_both_roots_of_a_quadratic_level_curve_share_their_constant():
    first, second = formulas(answer("(x^4 + y^2)*y' = 4*x^3*y"), "general")
    levels = [0.7**4 / y - y for y in (value_of(u, x=0.7, C=1.3) for u in (first, second))]
    assert first != second
    assert abs(levels[0] - levels[1]) < 1e-12


@pytest.mark.parametrize("seed", range(scaled(6)))
def test_a_level_curve_of_degree_two_in_the_unknown_is_solved_for_it(seed):
    rng = random.Random(seed)
    a, b, c, d = (f"({rng.randint(1, 4)}*x^{k} + {rng.randint(-3, 3)})" for k in (1, 2, 3, 1))
    result = answer(equation_of(f"({a}*y^2 + {b}*y + {c})/(y + {d})"))
    assert len(formulas(result, "general")) == 2


@pytest.mark.parametrize("top", ["x - y^3 - x*y", "y^3 + x*y - x"])
def test_only_the_infinite_level_of_a_quotient_is_singular(top):
    a, b = parse(top), parse("x^2 + y^5")
    m, n = (to_text(differentiate(a, v) * b - a * differentiate(b, v)) for v in "xy")
    result = answer(f"({n})*y' + ({m}) = 0")
    (shown,) = result.first_integrals
    lost = [s for s in result.solutions if s.kind == "singular"]
    assert len(lost) == 1
    curve = lost[0].relation or parse("y") - lost[0].values[0][1]
    root = findroot(lambda y: value_of(curve, x=0.7, y=y), 0.3 + 0.6j)
    assert abs(value_of(shown, x=0.7, y=root + 1e-9)) > 1e5
