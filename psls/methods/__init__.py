"""The ways to find a first integral, listed in one place."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from importlib import import_module

from psls.methods import tuning
from psls.methods.engine.budget import brief, limited
from psls.methods.engine.method import Method
from psls.methods.engine.schedule import Wait, interleave
from psls.methods.engine.task import Candidate, Search, Task
from psls.methods.riccati.equation import recognise
from psls.methods.tuning import FirstOrderStart as First
from psls.methods.tuning import HigherOrderStart as Higher

_ANSATZ, _CHANGE = tuning.ANSATZ_METHOD_SHARE, tuning.CHANGE_METHOD_SHARE
_SYMMETRY = tuning.SYMMETRY_SHARE


def _in(module: str, function: str = "search") -> Callable[[Task], Search]:
    """A search whose module is imported when its turn comes, which for most it never does."""

    @cache
    def load() -> Callable[[Task], Search]:
        found: Callable[[Task], Search] = getattr(import_module(f"{__name__}.{module}"), function)
        return found

    return lambda task: load()(task)


FIRST_ORDER = (
    Method("classical", _in("first_order.classical"), First.CLASSICAL),
    Method("substitution", _in("first_order.substitution", "rationalize"), First.RATIONALIZE),
    Method("kovacic", _in("riccati.kovacic"), First.KOVACIC),
    Method("riccati", _in("riccati.particular"), First.RICCATI),
    Method("special-functions", _in("riccati.special"), First.SPECIAL_FUNCTIONS),
    Method("abel-riccati", _in("riccati.from_abel"), First.ABEL_RICCATI),
    Method("inverse-factor", _in("darboux.inverse_factor"), First.INVERSE_FACTOR),
    Method("prelle-singer", _in("darboux.prelle_singer"), First.PRELLE_SINGER, is_deep=True),
    Method("abel", _in("first_order.chini"), First.CHINI, _ANSATZ),
    Method("substitution", _in("first_order.substitution", "in_generators"), First.IN_GENERATORS),
    Method("liouvillian", _in("darboux.liouvillian"), First.LIOUVILLIAN, _ANSATZ, is_deep=True),
    Method("substitution", _in("first_order.substitution"), First.SUBSTITUTION, _CHANGE),
    Method("symmetry", _in("first_order.lie"), First.SYMMETRY, _SYMMETRY, is_deep=True),
    Method("series", _in("darboux.series"), First.SERIES, is_deep=True),
    Method(
        "riccati-series", _in("riccati.schwarzian"), First.RICCATI_SERIES, _ANSATZ, is_deep=True
    ),
    Method("resultants", _in("darboux.kosovtsov"), First.KOSOVTSOV),
    Method("resultants", _in("darboux.separatrices"), First.SEPARATRICES, is_deep=True),
    # No setting selects this one, and its answers keep the name of the method that found them.
    Method("other-rewriting", _in("first_order.trig_rewrite"), First.OTHER_REWRITING, _ANSATZ),
)
HIGHER_ORDER = (
    Method("ansatz", _in("systems.conservation"), Higher.CONSERVATION),
    Method("prelle-singer", _in("darboux.prelle_singer"), Higher.PRELLE_SINGER),
    Method("series", _in("darboux.series"), Higher.SERIES),
    Method("resultants", _in("darboux.kosovtsov"), Higher.KOSOVTSOV),
    Method("resultants", _in("darboux.separatrices"), Higher.SEPARATRICES),
    Method("reduction", _in("systems.reduction", "by_adjoint"), Higher.ADJOINT),
    Method("ansatz", _in("darboux.ansatz"), Higher.ANSATZ),
    Method("reduction", _in("systems.reduction", "by_symmetry"), Higher.SYMMETRY),
)


def search(task: Task, budget: float) -> Search:
    """Run the methods that the settings allow and the flow suits."""
    # A planar system reaches the first-order methods through the reduction.
    allowed = {task.settings.method, *["reduction"] * task.flow.is_planar}
    suited: tuple[Method, ...] = FIRST_ORDER
    if not task.flow.is_first_order:
        from psls.methods.higher_order import METHODS

        suited = (*HIGHER_ORDER, *METHODS)
    chosen = [method for method in suited if not allowed.isdisjoint(("auto", method.name))]
    direct = interleave([(m.delay, _labelled(m, task)) for m in chosen], budget)
    if task.flow.is_first_order or task.depth:
        return direct
    from psls.methods.systems.reduction import with_levels

    return with_levels(task, direct)


def _labelled(method: Method, task: Task) -> Search:
    # The Riccati methods change the variable themselves, and give plainer quadratures.
    if method.name == "substitution" and task.flow.is_first_order and recognise(task.flow):
        yield Wait(tuning.RICCATI_HEAD_START)
    items = method.search(task)
    if method.is_deep and task.depth:
        items = brief(task, items)
    for item in items if method.share is None else limited(task, items, method.share):
        if task.obstruction and method.name != "special-functions":
            # The others seek what has been proved not to exist.
            return
        if isinstance(item, Candidate):
            item = replace(item, method=item.method or method.name)
        yield item
