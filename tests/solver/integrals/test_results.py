import pytest

from psls.analysis import parse_expression as parse
from psls.render.text import to_text
from tests.solving import answer, solved, texts


def conditions(result):
    return {f"{to_text(c.left)} {c.relation} {to_text(c.right)}" for c in result.conditions}


@pytest.mark.parametrize(
    ("equation", "integral"),
    [
        ("(y^2 + 2*x*y - x^2)*y' = y^2 - 2*x*y - x^2", "(x^2 + y^2)/(x + y)"),
        ("y' + y*cos(x) = exp(-sin(x))", "y*exp(sin(x)) - x"),
        ("x*y' = 2*y", "y/x^2"),
        ("y' = 1 + y^2", "atan(y) - x"),
        ("y' = 0", "y"),
    ],
)
def test_the_answer_is_the_plain_one(equation, integral):
    assert answer(equation).first_integrals == (parse(integral),)


@pytest.mark.parametrize("convert", ["tan", "exp"])
def test_the_answer_is_real_and_in_the_functions_written(convert):
    result = answer("x*y' = x*sin(x) - y", convert=convert)
    assert result.first_integrals == (parse("x*y + x*cos(x) - sin(x)"),)


def test_the_factor_is_for_the_equation_as_written():
    assert answer("y' + y/x = 0").integrating_factor == parse("x")
    assert answer("x^3*y' + x^2*y = 0").integrating_factor == parse("1/x^2")


def test_the_factor_of_a_quotient_is_cancelled():
    result = answer("y' = (y - x^4)^2 + 4*x^3", method="prelle-singer")
    assert texts([result.integrating_factor])[0].count("y") == 1


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("y' = x^n", {"n != -1"}),
        ("y' = exp(a*x)", {"a != 0"}),
        ("y' = sqrt(x*y)", {"x > 0", "y > 0"}),
        ("y' = x*y", set()),
    ],
)
def test_conditions(equation, expected):
    assert conditions(answer(equation)) == expected


def test_assumptions_choose_the_branch_and_are_not_repeated():
    result = answer("y' = sqrt(y^2)", assume="y < 0")
    assert texts(result.explicit) == ["C*exp(-x)"]
    assert conditions(result) == set()


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("y' = x + y", ["C*exp(x) - x - 1"]),
        ("y' = -x/y", ["sqrt(C - x^2)", "-sqrt(C - x^2)"]),
        ("y' = r*y*(1 - y/K)", ["K/(1 + C*exp(-r*x))"]),
        ("(y^2 + x^2 + x)*y' = y", []),
    ],
)
def test_explicit_solutions(equation, expected):
    assert set(answer(equation).explicit) == set(map(parse, expected))


@pytest.mark.parametrize(
    ("equation", "initial", "expected"),
    [
        ("y' = y", "y(0) = 2", "2*exp(x)"),
        ("y' = -x/y", "y(0) = -2", "-sqrt(4 - x^2)"),
        ("y' = 1/x", "y(-1) = 0", "log(-x)"),
        ("y' = y^2", "y(0) = 0", "0"),
        ("y' = exp(x^3)", "y(1) = 2", "2 + integral(exp(t^3), t, 1, x)"),
    ],
)
def test_the_solution_through_an_initial_point(equation, initial, expected):
    assert answer(equation, initial=initial).explicit == (parse(expected),)


def test_nested_integrals_run_from_the_initial_point():
    result = answer("y' + f(x)*y = g(x)", initial="y(0) = 1")
    assert texts(result.initial_levels) == ["1"]
    assert len(result.explicit) == 1


def test_the_constant_avoids_a_parameter():
    assert answer("y' = C*y").constant != "C"


def test_a_claim_is_checked():
    (right,) = solved("y' = y", expect="y*exp(-x)").expectations
    (wrong,) = solved("y' = y", expect="x*y").expectations
    assert right.holds
    assert not wrong.holds
    assert wrong.derivative in (parse("y*(x + 1)"), parse("x*y + y"))


@pytest.mark.parametrize(
    ("equation", "form", "has_answer"),
    [
        ("y' = exp(-x^2)", "any", True),
        ("y' = exp(-x^2)", "elementary", False),
        ("y' = 1 + y^2", "elementary", True),
        ("y' = 1 + y^2", "product", False),
        ("x*y' = a*y", "product", True),
        ("x*y' = a*y", "radical", False),
        ("3*x*y' = 2*y", "radical", True),
    ],
)
def test_form(equation, form, has_answer):
    result = solved(equation, form=form, method="classical")
    assert bool(result.first_integrals) == has_answer
    assert has_answer or f"`{form}`" in result.failure.message


def test_an_equation_that_factors_is_solved_branch_by_branch():
    result = solved("y'^2 = y^2")
    assert result.status == "solved"
    assert {texts(branch.explicit)[0] for _, branch in result.branches} == {"C*exp(x)", "C*exp(-x)"}


@pytest.mark.parametrize(
    ("equation", "words"),
    [
        ("x'^2 + y' = t\ny' = x", "not linear in"),
        ("y' = 1/(sin(x)^2 + cos(x)^2 - 1)", "identically zero"),
        ("(sin(x)^2 + cos(x)^2 - 1)*y' = y", "cancels"),
        ("y' = besselj(x, y)", "out of reach"),
    ],
)
def test_an_unsupported_equation_says_why(equation, words):
    failure = solved(equation).failure
    assert failure.code == "unsupported-equation"
    assert words in failure.message


def test_no_time_at_all_is_a_timeout_with_a_remedy():
    result = solved("y' = y^3 + x^2*y + x^3 + 1", timeout=0.000001)
    assert result.status == "timeout"
    assert "timeout" in result.failure.remedies


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("y' + a*y = b*sin(c*x)", "(a^2 + c^2)*exp(a*x)"),
        ("y' = sqrt(x^2 - 1)/sqrt(y^2 - 1)", "2*sqrt(y^2 - 1)"),
    ],
)
def test_nothing_is_left_to_cancel_in_an_integrating_factor(equation, expected):
    assert answer(equation).integrating_factor == parse(expected)
