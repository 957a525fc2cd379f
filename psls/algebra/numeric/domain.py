"""The region in which an answer is sought, represented by one point inside it.

Splitting sqrt(u*v) or log(u*v) needs the signs of u and v. They are read at this point, and
reported as the conditions of the answer.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise

from flint import acb, arb, ctx

from psls.algebra.numeric.evaluation import Known, evaluate, is_nonzero, sign
from psls.algebra.numeric.signs import margin
from psls.algebra.numeric.walls import walls
from psls.model import traits
from psls.model.expr import Expr, Name, Num, names_of
from psls.model.problem import Condition
from psls.model.traversal import (
    substitute,
    walk,
)

_ATTEMPTS = 60
_MOST_KNOWN = 2000
_NUDGE = 1 + 2.0**-40
"""Far less than the distance from the point to an initial point, where a sign may change."""
_RANGES = ((0.1, 0.9), (1.1, 2.5), (0.1, 4.0), (-3.0, 3.0), (0.1, 30.0), (-30.0, 30.0))
_DECADES = (*range(-6, 7), -30, -12, 9, 12, 30)
_OFFSET = 1 / 1048573
"""How far from the initial point the sample lies, relative to the smallest number in sight."""


class Values(dict[str, acb]):
    """Names that appear later, such as a constant of integration, get a value on demand."""

    def __missing__(self, name: str) -> acb:
        self[name] = value = _default(name)
        return value


@lru_cache(maxsize=1024)
def _default(name: str) -> acb:
    return acb(random.Random(name).uniform(0.3, 0.9))


class Domain:
    def __init__(
        self,
        variables: Sequence[str] = (),
        expressions: Sequence[Expr] = (),
        assumptions: Sequence[Condition] = (),
        near: Mapping[str, Expr] | None = None,
    ) -> None:
        """The point keeps `expressions` real where it can, obeys `assumptions`, and is `near`."""
        self._variables, self._expressions = variables, expressions
        self.assumptions, self.near = tuple(assumptions), near or {}
        self.is_anchored = bool(near)
        self._known: Known = {}
        self._bits = 0

    @cached_property
    def point(self) -> dict[str, acb]:
        wanted = must_be_positive(*self._expressions)
        assumed = [margin(c) for c in self.assumptions if c.relation not in ("!=", "=")]
        if not (wanted or assumed):
            return next(self._candidates([]))
        names = sorted(names_of([*wanted, *assumed, *self.near.values()]) - set(self.near))

        def misses(point: dict[str, acb]) -> tuple[int, ...]:
            return tuple(sum(sign(evaluate(u, point)) != 1 for u in us) for us in (assumed, wanted))

        def unmet(point: dict[str, acb]) -> list[bool]:
            return [sign(evaluate(u, point)) != 1 for u in assumed]

        scored = []
        for point in self._candidates(names):
            scored.append((misses(point), point))
            if not any(scored[-1][0]):
                return point
        best = min(scored, key=lambda pair: pair[0])[1]
        # Chance has failed, so the region is far away or narrow. Move one name at a time.
        for name in names * 2:
            if any(misses(best)):
                places = self._places(name, [*assumed, *wanted], best)
                moved = (self._beside(Values(best | {name: place})) for place in places)
                best = min([best, *moved], key=lambda point: (misses(point), unmet(point)))
        return best

    def _candidates(self, names: list[str]) -> Iterator[dict[str, acb]]:
        # Variables above the parameters make log(x - a) and log(y - 1) the usual way round.
        first = Values({v: acb(2.113 + 0.371 * k) for k, v in enumerate(self._variables)})
        yield self._beside(first)
        count = len(self.near)
        for sides in range(1, 2 ** min(count, 3)):
            yield self._beside(Values(first), sides)
        source = random.Random(0)
        # Left to chance, several negative names are found only among the large draws.
        below = [n for n in names if -Name(n) in map(margin, self.assumptions)]
        if below:
            yield self._beside(Values(first | {name: -first[name] for name in below}))
        for attempt in range(_ATTEMPTS if names else 0):
            low, high = _RANGES[attempt % len(_RANGES)]
            drawn = {n: acb(source.uniform(low, high)) for n in (*self._variables, *names)}
            drawn |= {name: acb(-abs(drawn[name])) for name in below}
            yield self._beside(Values(drawn), attempt // len(_RANGES))

    def _beside(self, point: dict[str, acb], sides: int = 0) -> dict[str, acb]:
        """The point moved just beside the initial one. Each bit of `sides` turns one offset."""
        if not self.near:
            return point
        start = {name: evaluate(value, point) for name, value in self.near.items()}
        sizes = [abs(value).mid() for value in start.values() if is_nonzero(value)]
        step = min([self._finest, *sizes]) * _OFFSET
        for k, (name, value) in enumerate(start.items()):
            point[name] = value + step * (1 + 0.618 * k) * (-1 if sides >> k & 1 else 1)
        return point

    @cached_property
    def _finest(self) -> arb:
        sides = [side for c in self.assumptions for side in (c.left, c.right)]
        nodes = (n for e in (*self._expressions, *sides, *self.near.values()) for n in walk(e))
        return (1 / arb(max((n.bottom for n in nodes if isinstance(n, Num)), default=1))).mid()

    def _places(self, name: str, sides: list[Expr], point: dict[str, acb]) -> list[acb]:
        """Values on each side of where a side would vanish if it were linear, and of all sizes."""
        roots = []
        for side in sides:
            try:
                fixed = substitute(side, self.near)
            except ZeroDivisionError:
                continue
            first, second = (evaluate(fixed, Values(point | {name: acb(k)})) for k in (1, 2))
            if (root := 1 - first / (second - first)).is_finite():
                roots.append(root.real.mid())
        roots.sort()
        places = [a + (b - a) * 0.487 for a, b in pairwise(roots)]
        places += [root + (1 + abs(root)) * turn for root in roots for turn in (0.113, -0.113)]
        places += [arb(10) ** k * turn for k in _DECADES for turn in (1.137, -1.137)]
        return [acb(place.mid()) for place in places]

    def value(self, expr: Expr) -> acb:
        if self._bits != ctx.prec or len(self._known) > _MOST_KNOWN:
            self._bits, self._known = ctx.prec, {}
        return evaluate(expr, self.point, False, self._known)

    def sign(self, expr: Expr) -> int:
        return sign(self.value(expr))

    def value_beside(self, expr: Expr, *names: str) -> acb:
        """The value with those names moved very slightly."""
        nudged = {name: self.point[name] * _NUDGE for name in names}
        return evaluate(expr, Values(self.point | nudged))

    def moves_with(self, expr: Expr, name: str) -> bool:
        """True is certain. Two values take far less time than a derivative or a field does."""
        if name not in expr.names or expr.traits & traits.INTEGRAL:
            return False
        return is_nonzero(self.value_beside(expr, name) - self.value(expr))

    @property
    def is_pinned(self) -> bool:
        """Whether the user has said where the answer is wanted."""
        return bool(self.assumptions or self.near)

    def at(self, place: Mapping[str, Expr]) -> Domain:
        return self.moved({name: self.value(value) for name, value in place.items()})

    def with_coordinate(self, name: str, definition: Expr) -> Domain:
        """The same region, in which `name` stands for `definition`."""
        extended = Domain()
        extended.point = Values({**self.point, name: self.value(definition)})
        return extended

    def moved(self, values: Mapping[str, acb]) -> Domain:
        """The same problem, seen from a point that differs in these names."""
        other = Domain(self._variables, self._expressions, self.assumptions, self.near)
        other.point = Values({**self.point, **values})
        return other


class Blind(Domain):
    """A domain that knows no sign, so that a field splits no root and needs no condition."""

    def sign(self, expr: Expr) -> int:
        return 0 if expr.names else super().sign(expr)


def must_be_positive(*expressions: Expr) -> list[Expr]:
    branched = [expr for expr in expressions if expr.traits & (traits.FUNCTION | traits.ROOT)]
    return [u for u, kind in walls(*branched) if u.names and kind in ("root", "positive")]
