"""Statements sorted into clauses: one equation, or the value of one key.

A line may hold several, as `y' = y, y(0) = 1` and `psdesolve(eq, y, x, 4, 1)` do.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from weakref import WeakValueDictionary

from psls.analysis.findings import Finding
from psls.analysis.keys import KEYS, LABEL, SCALARS
from psls.analysis.roles import Role
from psls.analysis.rules import bad_value, syntax_error
from psls.analysis.scope import Declaration
from psls.analysis.survey import Survey, survey, survey_broken
from psls.analysis.vocabulary import CONSTANTS, builtin
from psls.syntax.tree import Application, Group, Node, Primed, Relation, Run, Statement, Word, walk

DECLARING = ("parameters", "functions", "let", "definition")
_SOLVERS = {"psdesolve", "odefi", "odesolve", "dsolve", "ode2", "contrib_ode"}


@dataclass(eq=False)
class Clause:
    key: str
    """One of KEYS, or `definition` for `a = 2` with no key."""
    statement: Statement
    start: int
    end: int
    nodes: tuple[Node, ...] = ()
    fault: Finding | None = None
    label: str = ""
    """The `ode` of `ode := y' = y`."""
    options: tuple[Clause, ...] = ()
    """The other arguments of the solver call that holds this equation."""

    @cached_property
    def survey(self) -> Survey:
        return survey_broken(self.statement) if self.fault else survey(self.nodes)

    @cached_property
    def declarations(self) -> tuple[Declaration, ...]:
        """The names that it introduces."""
        found = [_declaration(self, item) for item in _listed(self)]
        return tuple(declared for declared in found if declared)

    @property
    def text(self) -> str:
        return self.statement.text[self.start : self.end]


class Clauses(list[Clause]):
    """Unlike a plain list, it can be referred to weakly."""


_clauses: WeakValueDictionary[Statement, Clauses] = WeakValueDictionary()


def clauses_of(statement: Statement) -> Clauses:
    """Equal statements give the same objects, by which the readings of problems are cached."""
    known = _clauses.get(statement)
    if known is None:
        known = _clauses[statement] = Clauses(_sort(statement))
    return known


def _sort(statement: Statement) -> list[Clause]:
    key = statement.key
    whole = Clause(key, statement, statement.value_start, statement.end, statement.items)
    if key in SCALARS:
        return [whole]
    if statement.fault:
        whole.fault = syntax_error.finding(statement.fault)
    elif not statement.items and key in KEYS:
        whole.fault = bad_value.RULE.at(statement, f"`{key}` needs a value. {bad_value.hint(key)}")
    for item in _listed(whole):
        if not _declaration(whole, item):
            return [replace(whole, nodes=(), fault=bad_value.refusal(key, item).finding)]
    if key in KEYS and key != "equation":
        return [whole]
    # A misspelt key must not make an equation vanish from its system.
    if key and key not in KEYS and not (LABEL.fullmatch(key) or _holds_equation(whole)):
        return []
    if whole.fault:
        return [replace(whole, key="equation")]
    found = [clause for item in flattened(statement.items) for clause in _formula(statement, item)]
    return [replace(clause, label=statement.label) for clause in found] if key else found


def _holds_equation(clause: Clause) -> bool:
    return "=" in clause.text and clause.survey.has_derivative


def flattened(items: tuple[Node, ...]) -> list[Node]:
    """The items, with those of lists such as `{x' = y, y' = -x}` in place of the list."""
    flat = []
    for item in items:
        listed = isinstance(item, Group) and (
            len(item.items) > 1 or isinstance(item.items[0], Relation) or item.bracket != "("
        )
        flat += flattened(item.children) if listed else [item]
    return flat


def _formula(statement: Statement, node: Node) -> list[Clause]:
    label = ""
    match node:
        case Application(head=Word(text=name)) if name.lower() in _SOLVERS:
            return _solver_call(statement, node)
        case Relation(operands=(Word(text=name), *rest), operators=(":=", *others)):
            if others or survey(rest).has_derivative:
                label, node = name, rest[0]
                if others:
                    node = Relation(node.start, rest[-1].end, tuple(rest), tuple(others))
    match node:
        case Application(head=Word(text="Eq"), group=Group(items=(_, _) as sides)):
            node = Relation(node.start, node.end, sides, ("=",))
    clause = Clause("equation", statement, node.start, node.end, (node,), label=label)
    if _is_initial_value(node):
        clause.key = "initial"
    elif not statement.key and defined_by(node) and not clause.survey.has_derivative:
        clause.key = "definition"
    return [clause]


def _solver_call(statement: Statement, call: Application) -> list[Clause]:
    """psdesolve(equation, y, x, degree, convert), and its kin in other systems."""
    first, *rest = call.group.items
    names = tuple(flattened(tuple(rest[:2])))
    options = [Clause("variables", statement, names[0].start, names[-1].end, names)] if rest else []
    for key, node in zip(("degree", "convert"), rest[2:], strict=False):
        options.append(Clause(key, statement, node.start, node.end, (node,)))
    if len(rest) > 4:
        message = "A call takes an equation, the unknown, the variable, `degree` and `convert`."
        options[-1].fault = bad_value.RULE.at(rest[4], message)
    found = [clause for item in flattened((first,)) for clause in _formula(statement, item)]
    initial = [clause for clause in found if clause.key == "initial"]
    return [
        replace(clause, key="equation", options=(*options, *initial))
        for clause in [clause for clause in found if clause not in initial] or found
    ]


def evaluation_in(node: Node) -> tuple[Word, int, Node] | None:
    """The name, the order and the point of `y'(0)`."""
    match node:
        case Application(head=Word() as name, group=Group(items=(point,))):
            return name, 0, point
        case Application(head=Primed(operand=Word() as name, order=order), group=Group(items=(p,))):
            return name, order, p
    return None


def _is_initial_value(node: Node) -> bool:
    if not isinstance(node, Relation) or not (left := evaluation_in(node.operands[0])):
        return False
    names = {word.text for word in walk(left[2]) if isinstance(word, Word)} - CONSTANTS.keys()
    return not builtin(left[0].text) and all(name.endswith("0") for name in names)


def defined_by(node: Node) -> tuple[Word, tuple[Word, ...], Node] | None:
    """The name, the formal arguments and the body of `a = 2` or `f(u) = u^2`."""
    match node:
        case Relation(operands=(Word() as name, body), operators=("=" | ":=",)):
            return name, (), body
        case Relation(
            operands=(Application(head=Word() as name, group=group), body), operators=("=" | ":=",)
        ):
            formals = tuple(item for item in group.items if isinstance(item, Word))
            if len({formal.text for formal in formals}) == len(group.items) and not builtin(
                name.text
            ):
                return name, formals, body
    return None


def _listed(clause: Clause) -> list[Node]:
    """The items of a clause that declares names. `parameters: a b c` has three."""
    items = flattened(clause.nodes) if clause.key in DECLARING else []
    return [
        part for item in items for part in (item.operands if isinstance(item, Run) else (item,))
    ]


def _declaration(clause: Clause, item: Node) -> Declaration | None:
    key, statement = clause.key, clause.statement
    if defined := defined_by(item):
        name, formals, body = defined
        role: Role = "parameter" if key == "parameters" else "abbreviation"
        return Declaration(statement, item, name, "function" if formals else role, formals, body)
    head = item.head if isinstance(item, Application) and key == "functions" else item
    if key == "let" or not isinstance(head, Word):
        return None
    return Declaration(statement, item, head, "function" if key == "functions" else "parameter")
