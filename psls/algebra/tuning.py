"""The numbers that trade the algebra's reach against its time and memory.

None of them affects whether an answer is right. The limits were set by trial, to round values at
which the equations of Kamke's first chapter still succeed; they are not optima. The costs are in
about milliseconds. Their form follows the operation count of the work, and their coefficients are
rough fits to timings on one machine. Numbers that follow from the size of a machine word stand
beside the code that needs them.
"""

from __future__ import annotations

# --- Fields and display ---

MOST_TERMS_IN_A_QUOTIENT = 20_000
"""With many generators, one greatest common divisor of this size can outlast the time limit."""
FACTORINGS_REMEMBERED = 128
EXPRESSIONS_REMEMBERED = 256
LONGEST_REMEMBERED = 40
"""With these three, what is remembered covers one problem and stays under a megabyte."""
MOST_TERMS_TO_REGROUP = 300
"""A longer polynomial is written in one way, without a search for its shortest form."""
TANGLE_PENALTY = 8
"""The characters that are added to the length of 1/(y - 1/x) or 1/(-y - 1), which read badly."""

# --- Linear systems modulo a prime ---

SPARE_ROWS = 4
"""Points beyond the number of unknowns, so that an unlucky one costs nothing."""
TINY_SYSTEM_COLUMNS, TINY_SYSTEM_TERMS = 8, 80
"""Up to these, eliminating exactly is quicker than sampling."""
SPARE_ORDERS = 4
"""The same for the terms of a series."""
SMALL_COEFFICIENT = 2000
"""With parameters, a residue is guessed to be a fraction only if both its parts are this small."""
PRIME_ATTEMPTS = 400
"""How many primes are tried for one modulo which the algebraic constants exist."""
POINT_ATTEMPTS = 400
"""How many points are tried for one at which the roots exist."""
MOST_POINTS = 200_000
"""Each square root rejects half of the points that are drawn, so many roots need very many."""
LONG_POLYNOMIAL = 30
"""Above this many terms, FLINT puts the parameters in sooner than NumPy does."""
MOST_INVERSES_ONE_BY_ONE = 40
"""Above this, inverting by halves in NumPy is quicker than a loop."""


def linear_system_cost(columns: int) -> float:
    """Filling the matrix grows with the square, and eliminating with the cube."""
    return 0.4 + columns / 80 + columns**2 / 4000 + columns**3 / 5e6


def orbits_cost(orders: int, count: int, monomials: int, depth: int) -> float:
    """Series along `count` solutions: a NumPy call for each order and depth, and convolutions."""
    return orders * (0.02 * (depth + 1) + monomials * count * (orders + 30) / 1e6)


# --- Darboux polynomials ---

MOST_DIRECTIONS = 70
"""The directions in which a Newton polytope is measured."""
FAMILY_POINTS = 3
"""The levels of a rational first integral that are taken to span its pencil."""
MOST_FAMILIES = 12
EXTACTIC_WORDS_AT_ONCE = 400_000
"""The size of one batch of determinants, which bounds both its memory and its time."""
EXTACTIC_MOST_NODES = 300_000
EXTACTIC_MOST_COLUMNS = 1200
"""The largest system over an extension of the prime field."""
EXTACTIC_MOST_JOINED = 6
"""Every subset of this many doubtful roots may be tried."""
SEPARATRIX_HIGHEST_DEGREE = 120
"""The resultant that gives the singular points has the square of the flow's degree."""
SEPARATRICES_AT_ONCE = 16
EXPONENTIAL_MOST_MONOMIALS = 300
CONJUGATES_MOST_COLUMNS = 400
LIFT_SMALL_RATIO = 150
"""Coefficients whose ratio is a fraction this small are taken to be in that ratio."""
LIFT_MOST_TERMS = 2000
LIFT_MOST_PARAMETERS = 8
"""In the equation of three conjugates. Four may have half as many, and five a third."""
LIFT_LARGEST_RESULTANT = 500_000
"""In terms times degrees times variables. Half of it took 0.03 s, and twice it over 15 s."""
LIFT_FACTORED_AT_ONCE = 6
"""The equations among whose factors the next pivot is chosen."""
LIFT_COST = 1


def extactic_cost(size: int, degree: int, terms: int) -> float:
    """A search with a basis, and a flow of that degree, of these sizes."""
    nodes = size * (size * (degree - 1) + 6) / 2
    return 1 + size / 4 + nodes * extactic_node_cost(size, terms + size)


def extactic_node_cost(size: int, terms: int) -> float:
    """One determinant, and the series that fill it."""
    return 0.012 + size**3 / 1.5e6 + terms * size * (size + 40) / 1.5e6


def singular_points_cost(degree: int, dimension: int, terms: int) -> float:
    degree = min(degree, SEPARATRIX_HIGHEST_DEGREE)
    return 1 + degree / 8 + degree**3 / 900 + terms * (dimension - 1) / 200


def separatrix_series_cost(orbits: float, orders: int, curves: int) -> float:
    """Each order is computed twice, and needs the inverse of a small matrix."""
    return 1.5 * orbits + orders * curves / 80


def exponential_levels_cost(monomials: int, terms: int) -> float:
    return 1 + monomials * terms / 400


# --- Quadrature ---

RULES_HIGHEST_POWER = 24
"""The rules of calculus multiply out, and integrate by parts, no higher power."""
RULES_LONGEST = 500
"""In characters. On a longer integrand, polynomials in FLINT are quicker than trees."""
RULES_MOST_TERMS = 120
RULES_LARGEST_ELEMENT = 24
"""An element with more terms is not written out for the rules to try."""
RULES_MOST_SUBSTITUTIONS = 5
RULES_DEEPEST = 3
"""How many substitutions may follow one another."""
RESIDUES_MOST_TERMS = 120
"""On a longer form, an ansatz modulo a prime is quicker than exact remainders are."""
QUADRATURE_MOST_MONOMIALS = 1500
DEEPEST_SUBSTITUTION = 2
"""How many changes of variable may follow one another inside an integral."""
MOST_CONJUGATES = 6
"""The highest degree of the residues at a pole."""
PATH_STARTS = (0, 1, 0.5)
"""Where an integral along a path may begin, the plainest first."""
PATH_ENDS = (0.3, 0.6, 0.85, 1.2, 1.7)
"""Ordinary end points, for most of which the path must be clear of singularities."""
PATH_PIECES = 24
"""The balls that cover one path."""

LONGEST_TRIAL_DIVISION = 200
"""The most terms at which a division is tried before a greatest common divisor."""


# --- Proofs by multiplying out. Past these limits, a field does better, because it cancels ---

IDENTITY_VARIABLES = 8
"""So many exponents fit one machine word."""
IDENTITY_HIGHEST_POWER = 40
IDENTITY_HIGHEST_MULTIPLE = 4
"""Of an angle."""
IDENTITY_MOST_PRODUCTS = 4000
"""Of two terms, in one product of polynomials."""
