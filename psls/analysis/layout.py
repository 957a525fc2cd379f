"""A file as the rules see it that look at more than one problem."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from psls.analysis.diagnostics import Diagnostic, Fix, TextEdit
from psls.analysis.findings import Finding
from psls.syntax.document import Placed
from psls.syntax.spans import Span
from psls.syntax.tree import Statement

if TYPE_CHECKING:
    from psls.analysis.blocks import Block, Entry
    from psls.analysis.problems import Reading


@dataclass
class Unit:
    """One problem."""

    block: Block
    equations: list[Entry]
    settings: list[Entry]
    """Those in force for it, wherever they are written."""
    reading: Reading

    def places(self) -> dict[Statement, list[Placed]]:
        places: dict[Statement, list[Placed]] = {}
        for clause, placed in (*self.settings, *self.equations):
            places.setdefault(clause.statement, []).append(placed)
        return places


@dataclass
class Layout:
    lines: list[str]
    newline: str
    blocks: list[Block]
    units: list[Unit]
    _users: dict[int, list[Unit]] | None = None

    def units_under(self, placed: Placed) -> list[Unit]:
        """The problems for which the setting on this line is in force."""
        if self._users is None:
            self._users = {}
            for unit in self.units:
                for line in {entry[1].line for entry in unit.settings}:
                    self._users.setdefault(line, []).append(unit)
        return self._users.get(placed.line, [])

    def place(self, finding: Finding, placed: Placed) -> Diagnostic:
        return finding.placed(placed, self.newline)

    def removing(self, finding: Finding, placed: Placed, safe: bool = True) -> Diagnostic:
        """The diagnostic, with a fix that deletes its statement and keeps any comment."""
        span, comments = placed.extent, placed.statement.text.count("#")
        if not comments and placed.end_line + 1 < len(self.lines):
            span = Span(placed.line, 0, placed.end_line + 1, 0)
        elif comments:
            rest = self.lines[span.end_line][span.end_column :]
            span = span._replace(end_column=span.end_column + len(rest) - len(rest.lstrip()))
        spares_comments = "#" not in placed.statement.text[: placed.statement.end]
        fix = Fix("Remove this line", (TextEdit(span, ""),), safe and spares_comments)
        found = self.place(finding, placed)
        return Diagnostic(
            found.span, found.severity, found.code, found.message, (*found.fixes, fix)
        )
