"""Points spread over a whole region, and the numerical test of an identity at them."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice
from operator import mul

from flint import acb, ctx, fmpq

from psls.algebra.numeric.domain import Domain, Values, must_be_positive
from psls.algebra.numeric.evaluation import Known, Point, ball, evaluate, is_nonzero, sign
from psls.algebra.numeric.signs import margin
from psls.model.expr import Expr, Num, names_of
from psls.model.problem import Condition
from psls.model.traversal import walk

_BITS, _TOLERANCE = 400, 1e-70
NEARBY_POINTS, SPREAD_POINTS = 5, 24
_ATTEMPTS, _FREE_ATTEMPTS = 400, 100
_SIZES: tuple[fmpq | int, ...] = (1, 3, 1, 10, 3, fmpq(1, 10), 40, fmpq(1, 300))
_GRID = 101


def nearby(domain: Domain, names: Iterable[str]) -> Iterator[Point]:
    """Points around the domain's, so close that no sign changes on the way."""
    for k in range(NEARBY_POINTS):
        point = Values(domain.point)
        for n, name in enumerate(sorted(names)):
            anchor = domain.value(domain.near[name]) if name in domain.near else acb(0)
            is_anchor = any(name in value.names for value in domain.near.values())
            stretch = 1 if is_anchor else 1 + ((k * 7 + n * 3) % 11) / 99991
            point[name] = (anchor + (domain.point[name] - anchor) * stretch).mid()
        yield point


def spread(
    domain: Domain, names: Iterable[str], known: Sequence[Condition], real: Sequence[Expr] = ()
) -> Iterator[dict[str, Fraction]]:
    """Rational values of both signs and many sizes that obey `known` and keep `real` real."""
    listed = sorted(names)
    sides = [margin(c) for c in known if c.relation not in ("!=", "=")]
    sides += must_be_positive(*real)
    sides = [side for side in sides if not side.names.isdisjoint(listed)]

    def accepted() -> Iterator[dict[str, Fraction]]:
        centres: list[fmpq] = []
        for attempt, numbers in enumerate(_drawn(len(listed))):
            if attempt >= _FREE_ATTEMPTS:
                centres = centres or [_centre(domain.point[name]) for name in listed]
                numbers = list(map(mul, numbers, centres))
            point = _placed(domain, dict(zip(listed, map(acb, numbers), strict=True)))
            values: Known = {}
            if all(sign(evaluate(side, point, known=values)) == 1 for side in sides):
                yield dict(zip(listed, map(_as_fraction, numbers), strict=True))

    return islice(accepted(), SPREAD_POINTS)


def _drawn(count: int) -> Iterator[list[fmpq]]:
    """For each attempt, that many values. The later ones are factors near 1 instead.

    By then few have been accepted, so it pays to look around the point that is known to be inside.
    """
    source = random.Random(0)

    def draw(attempt: int) -> fmpq:
        size = _SIZES[attempt % len(_SIZES)] if attempt % 3 else source.choice(_SIZES)
        value = size * fmpq(source.randint(1, _GRID - 1) * source.choice((1, -1)), _GRID)
        return value if attempt < _FREE_ATTEMPTS else 1 + value / (1 << source.randint(0, 24))

    return ([draw(attempt) for _ in range(count)] for attempt in range(_ATTEMPTS if count else 1))


def _centre(value: acb) -> fmpq:
    return fmpq(*float(value.real).as_integer_ratio())


def _as_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def located(domain: Domain, values: dict[str, Fraction]) -> Point:
    """The domain's point with other values. What lay beside the initial point still does."""
    return _placed(domain, {name: ball(value) for name, value in values.items()})


def _placed(domain: Domain, values: dict[str, acb]) -> Point:
    point = Values(domain.point | values)
    for name, start in domain.near.items():
        if name not in values:
            point[name] = (evaluate(start, point) + point[name] - domain.value(start)).mid()
    return point


def checking_precision(*expressions: Expr) -> int:
    """It outgrows the numbers that occur, so that a tiny coefficient cannot hide an error."""
    numbers = (node for expr in expressions for node in walk(expr) if isinstance(node, Num))
    return _BITS + 4 * max(((n.top * n.bottom).bit_length() for n in numbers), default=0)


def cancels(terms: Sequence[Expr], point: Point) -> bool | None:
    """Whether the sum is zero to 70 digits (True), is certainly not (False), or is unclear."""
    known: Known = {}
    values = [evaluate(term, point, known=known) for term in terms]
    total = sum(values, acb(0))
    if is_nonzero(total):
        return False
    scale = sum(abs(value) for value in values) if len(values) > 1 else 1
    is_sharp = abs(total).upper() <= scale * _TOLERANCE or abs(total).upper() < _TOLERANCE * 1e-30
    return True if is_sharp else None


def vanishes_nearby(terms: Sequence[Expr], domain: Domain) -> bool:
    with ctx.workprec(checking_precision(*terms)):
        return all(cancels(terms, point) for point in nearby(domain, names_of(terms)))


def counterexample(
    terms: Sequence[Expr], domain: Domain, points: Iterable[dict[str, Fraction]]
) -> dict[str, Fraction] | None:
    """The first of the points at which the sum is certainly not zero."""
    with ctx.workprec(checking_precision(*terms)):
        return next((p for p in points if cancels(terms, located(domain, p)) is False), None)
