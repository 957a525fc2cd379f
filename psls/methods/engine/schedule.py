"""Share the time among searches, so that a slow one never starves a quick one."""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from math import inf

from psls.algebra.field.elements import OutOfReach
from psls.methods.engine.task import Candidate, Search


class Wait(float):
    """A cost that lets the other searches go first, but stands for no work."""


def interleave(searches: Sequence[tuple[float, Search]], budget: float = inf) -> Search:
    """Always run the piece of work that leaves its search with the least total cost.

    Each search comes with the cost that it counts as having spent already. Pieces that would take
    the sum of all costs past the budget are left undone.
    """
    queue = [(start, position, 0.0) for position, (start, _) in enumerate(searches)]
    heapq.heapify(queue)
    while queue:
        total, position, cost = heapq.heappop(queue)
        if cost > budget:
            continue
        budget -= cost
        yield cost
        try:
            for item in searches[position][1]:
                if not isinstance(item, Candidate):
                    work = 0.0 if type(item) is Wait else item
                    heapq.heappush(queue, (total + item, position, work))
                    break
                yield item
        except (OutOfReach, ZeroDivisionError):
            # The search met something that its field cannot hold; the others go on.
            continue
