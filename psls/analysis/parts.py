"""A run of whole sections, analysed once for as long as its text and its place stay the same."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from weakref import WeakValueDictionary

from psls.analysis.blocks import Block, Entry, blocks_of, in_force, problems_in
from psls.analysis.clauses import Clause
from psls.analysis.diagnostics import Diagnostic
from psls.analysis.layout import Unit
from psls.analysis.outcome import ProblemSite, Section, SettingSite
from psls.analysis.problems import Reading, read_problem
from psls.analysis.rules import limit_exceeded
from psls.model.problem import Settings
from psls.syntax.document import Placed, parse_lines, stretches
from psls.syntax.limits import MAX_SHARED_CHARACTERS
from psls.syntax.spans import Span


@dataclass(eq=False)
class Part:
    statements: list[Placed]
    blocks: list[Block]
    units: list[Unit]
    weight: int
    """What its problems take from MAX_SHARED_CHARACTERS."""
    sections: list[Section]
    sites: list[ProblemSite]
    diagnostics: list[Diagnostic]


# An entry lasts while an analysis holds it, so the next edit finds all that it left alone.
_parts: WeakValueDictionary[object, Part] = WeakValueDictionary()


def parts_of(lines: list[str], newline: str, defaults: Settings) -> list[Part]:
    parts: list[Part] = []
    room = MAX_SHARED_CHARACTERS
    for start, end in stretches(lines):
        more_follow = end < len(lines)
        key = parts[0] if parts else (newline, defaults, more_follow), start, *lines[start:end]
        part = _parts.get(key)
        if part is None or part.weight > room:
            statements = parse_lines(lines[start:end], start)
            blocks = blocks_of(statements, more_follow)[1 if parts else 0 :]
            preamble = (parts[0].blocks if parts else blocks)[0]
            part = _placed(statements, blocks, *_units(blocks, preamble, defaults, room), newline)
            if part.weight <= room:
                _parts[key] = part
        room -= part.weight
        parts.append(part)
    return parts


def _placed(
    statements: list[Placed], blocks: list[Block], units: list[Unit], weight: int, newline: str
) -> Part:
    sections = {block: _section(block) for block in blocks}
    found = [diagnostic for unit in units for diagnostic in _diagnostics(unit, newline)]
    sites = list(_sites(units, sections))
    return Part(statements, blocks, units, weight, [*sections.values()], sites, found)


def _units(
    blocks: Sequence[Block], preamble: Block, defaults: Settings, room: int
) -> tuple[list[Unit], int]:
    """The problems, as far as there is room for their settings, and the weight of those."""
    shared = in_force((), preamble.settings)
    # An initial value or a claim beside an equation is about that equation, not about the file.
    private = ("initial", "expect") if preamble.equations else ()
    inherited = [entry for entry in shared if entry[0].key not in private]
    units: list[Unit] = []
    weight = 0
    for block in blocks:
        if not block.equations or weight > room:
            continue
        settings = shared if block is preamble else in_force(inherited, block.settings)
        groups = problems_in(block, settings)
        weight += len(groups) * sum(clause.end - clause.start + 10 for clause, _ in settings)
        for equations in groups:
            first, placed = equations[0]
            if weight > room:
                refused = Reading(None, ((first.statement, limit_exceeded.shared_settings(first)),))
                units.append(Unit(block, equations, [], refused))
                break
            options = [(option, placed) for option in first.options]
            held = in_force(settings, options) if options else settings
            reading = read_problem(_clauses(equations), _clauses(held), defaults)
            units.append(Unit(block, equations, held, reading))
    return units, weight


def _clauses(entries: Sequence[Entry]) -> tuple[Clause, ...]:
    return tuple([clause for clause, _ in entries])


def _diagnostics(unit: Unit, newline: str) -> Iterator[Diagnostic]:
    if unit.reading.findings:
        places = unit.places()
        for statement, finding in unit.reading.findings:
            yield finding.placed(places[statement][-1], newline)


def _section(block: Block) -> Section:
    header = block.header
    settings = tuple([_setting(p) for p in block.statements if p.statement.kind == "setting"])
    last = block.statements[-1] if block.statements else header
    span = Span(header.line if header else 0, 0, *(last.extent[2:] if last else (0, 0)))
    if header is None:
        return Section(None, span, None, settings)
    return Section(header.statement.label, span, header.extent, settings)


def _setting(placed: Placed) -> SettingSite:
    statement = placed.statement
    key = placed.span(statement.start, statement.start + len(statement.label))
    value = placed.span(statement.value_start, statement.end)
    return SettingSite(statement.key, placed.extent, key, value)


def _sites(units: Sequence[Unit], sections: dict[Block, Section]) -> Iterator[ProblemSite]:
    totals, seen = Counter(unit.block for unit in units), Counter[Block]()
    for unit in units:
        section = sections[unit.block]
        spans = tuple([placed.span(clause.start, clause.end) for clause, placed in unit.equations])
        name = section.name or f"line {spans[0].line + 1}"
        if section.name and totals[unit.block] > 1:
            seen[unit.block] += 1
            name += f".{seen[unit.block]}"
        first, placed = unit.equations[0]
        arguments = {option.key: placed.span(option.start, option.end) for option in first.options}
        reading = unit.reading
        yield ProblemSite(name, section, spans, reading.problem, reading.seconds, False, arguments)
