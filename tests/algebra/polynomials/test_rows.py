import random

import pytest
import sympy
from flint import fmpq, fmpq_mpoly_ctx

from psls.algebra.polynomials.rows import as_rows, in_lowest_terms, irreducibles, split_content
from tests.support import scaled

RING = fmpq_mpoly_ctx.get(("g", 4), "lex")
NAMES = sympy.symbols("g0:4")


def drawn(rng):
    """Two or three terms, in which one generator never occurs."""
    powers = [(rng.randint(0, 2), 0, rng.randint(0, 1), k) for k in range(rng.randint(2, 3))]
    return RING.from_dict({p: fmpq(rng.choice([-3, -1, 2, 5]), rng.randint(1, 4)) for p in powers})


def of_rows(rows, indices):
    terms = ([NAMES[i] ** k for i, k in zip(indices, p, strict=True)] + [n] for p, n in rows)
    return sympy.Add(*[sympy.Mul(*term) for term in terms])


def of_poly(poly):
    return of_rows([(p, sympy.Rational(str(c))) for p, c in poly.terms()], range(4))


@pytest.mark.parametrize("seed", range(scaled(10)))
def test_a_quotient_keeps_its_value_and_loses_its_common_factor(seed):
    rng = random.Random(seed)
    common = drawn(rng)
    top, bottom = common * drawn(rng), common * drawn(rng)
    indices, *sides = as_rows(top, bottom)
    above, below = (of_rows(rows, indices) for rows in in_lowest_terms(*sides))
    assert 1 not in indices
    assert sympy.expand(above * of_poly(bottom) - below * of_poly(top)) == 0
    assert sympy.gcd(above, below).is_number


@pytest.mark.parametrize("seed", range(scaled(10)))
def test_the_factors_are_irreducible_and_multiply_back(seed):
    rng = random.Random(seed)
    indices, rows, _ = as_rows(drawn(rng) ** rng.randint(1, 2) * drawn(rng), RING.constant(1))
    content, lowest, rest = split_content(rows)
    factors = [(of_rows(factor, indices), count) for factor, count in irreducibles(rest)]
    whole = sympy.Mul(of_rows([(lowest, content)], indices), *[f**k for f, k in factors])
    assert sympy.expand(whole - of_rows(rows, indices)) == 0
    assert all([k for _, k in sympy.factor_list(f)[1]] == [1] for f, _ in factors)
