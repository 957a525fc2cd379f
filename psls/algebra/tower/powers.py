"""Exponentials, logarithms and roots as generators."""

from __future__ import annotations

from fractions import Fraction
from math import gcd, prod

from flint import fmpz

from psls.algebra.display.elements import expression
from psls.algebra.field.elements import Element, Field, Generator, Kind
from psls.algebra.polynomials.multivariate import (
    Key,
    Poly,
    as_fraction,
    collect,
    factor,
    involves,
    monomial,
    used,
)
from psls.algebra.tower.plan import Plan, Replan
from psls.model.expr import IMAGINARY_UNIT, MINUS_ONE, Expr, call, number, power

_HIGHEST_ROOT = 10_000
_UNSPLIT = (Kind.TANGENT, Kind.HYPERBOLIC_TANGENT, Kind.SIGN)

Pieces = list[tuple[Element, int]]
Multiple = tuple[Fraction, Element]


class Powers:
    def __init__(self, field: Field, plan: Plan) -> None:
        self.field, self.plan = field, plan
        self._generators: dict[tuple[str, Expr], Generator] = {}
        self._owners: dict[Key, Key] = {}
        self._radicands: dict[Key, Pieces] = {}
        self._seen_numbers: dict[str, set[int]] = {"root": set(), "log": set()}
        self._seen: dict[str, list[Poly]] = {"root": [], "log": []}

    def imaginary_unit(self) -> Element:
        return self._root(self.field(-1), Fraction(1, 2))

    def exponential(self, exponent: Element) -> Element:
        result = self.field.one
        parts = []
        for atom in self._atoms(exponent):
            multiple, plain = atom.with_multiple()
            lone = plain.generator
            if lone and lone.kind is Kind.LOGARITHM:
                result *= self.power(lone.operands[0], multiple)
            else:
                parts.append((multiple, plain))
        for multiple, plain in self._joined(parts):
            key = "exp", expression(plain)
            count = self.plan.count(key, multiple)
            if (generator := self._generators.get(key)) is None:
                generator = self._new_exponential(plain * self.plan.units[key])
                self._generators[key] = generator
            result *= self.field.at(generator.index) ** count
        return result

    def _joined(self, atoms: list[Multiple]) -> list[Multiple]:
        """Few generators: exp(x^2 + x) is one, until another exponent shares a term with it."""
        if self.plan.split_exponents:
            return atoms
        totals = []
        for group in self._alike(atoms):
            total = group[0]
            if len(group) > 1:
                total = self.field.sum(plain * k for k, plain in group).with_multiple()
            totals.append(total)
            owner = total[1].key
            for _, plain in group:
                key = owner if plain is total[1] else plain.key
                if self._owners.setdefault(key, owner) != owner:
                    self.plan.split_exponents = True
                    raise Replan
        return totals

    def _alike(self, atoms: list[Multiple]) -> list[list[Multiple]]:
        """Grouped by their logarithms, and then by their variables unless one has several."""
        if len(atoms) == 1:
            return [atoms]
        logarithms = [i for i, g in self.field.generators.items() if g.kind is Kind.LOGARITHM]
        is_mixed = any(len(a.variables) > 1 and not a.involves(logarithms) for _, a in atoms)
        groups: dict[object, list[Multiple]] = {}
        for multiple, atom in atoms:
            inside = tuple(index for index in logarithms if atom.involves([index]))
            key = inside, inside or is_mixed or atom.variables
            groups.setdefault(key, []).append((multiple, atom))
        return list(groups.values())

    def _new_exponential(self, exponent: Element) -> Generator:
        field = self.field
        shown = None
        for logarithm in field.generators.values():
            if logarithm.kind is Kind.LOGARITHM and exponent.involves([logarithm.index]):
                rest = exponent / field.at(logarithm.index)
                if not rest.involves([logarithm.index]):
                    shown = power(logarithm.expr.children[0], expression(rest))
        shown = shown or call("exp", expression(exponent))
        generator = field.adjoin(Kind.EXPONENTIAL, shown, exponent)
        generator.chain = lambda: [(field.at(generator.index), exponent)]
        return generator

    def _atoms(self, exponent: Element) -> list[Element]:
        """Simple terms that add up to the exponent."""
        field, bottom = self.field, exponent.den
        if len(bottom) == 1:
            if len(exponent.num) == 1:
                return [exponent]
            parts = [(term, bottom) for term in _terms(exponent.num)]
        else:
            whole, rest = divmod(exponent.num, bottom)
            parts = [(term, field.unit) for term in _terms(whole)]
            if involves(bottom, field.moving):
                parts += [(rest, bottom)] if not rest.is_zero() else []
            else:
                for powers, coefficient in collect(rest, field.moving).items():
                    term = coefficient * monomial(field.ring, field.moving, powers)
                    parts.append((term, bottom))
        return [field.fraction(*part) for part in parts]

    def logarithm(self, value: Element) -> Element:
        if not value:
            raise ZeroDivisionError
        return self.field.sum(self._logarithm(u) * count for u, count in self._split(value, "log"))

    def _logarithm(self, piece: Element) -> Element:
        lone = piece.generator
        if lone and lone.kind is Kind.EXPONENTIAL:
            return lone.operands[0]
        if lone and lone.kind is Kind.ROOT and lone.scale is None:
            return self.logarithm(lone.operands[0]) / lone.root_index
        key = "log", expression(piece)
        if key not in self._generators:
            self._generators[key] = self.field.adjoin(Kind.LOGARITHM, call("log", key[1]), piece)
            self._generators[key].chain = lambda: [(1 / piece, piece)]
        return self.field.at(self._generators[key].index)

    def power(self, value: Element, exponent: Fraction) -> Element:
        if exponent.denominator == 1 or not value:
            return value**exponent.numerator
        if exponent.denominator > _HIGHEST_ROOT:
            return value ** round(exponent) * self._long_power(value, exponent - round(exponent))
        if (pieces := self._radicands.get(key := value.key)) is None:
            pieces = self._radicands[key] = self._split(value, "root")
        roots = [self._root(piece, exponent if k == 1 else exponent * k) for piece, k in pieces]
        return roots[0] if len(roots) == 1 else prod(roots, start=self.field.one)

    def _long_power(self, value: Element, exponent: Fraction) -> Element:
        """A power such as u^0.333333333333333. A unit shared with another would be tiny."""
        logarithm = self.logarithm(value) * abs(exponent)
        key = "exp", expression(logarithm)
        if key not in self._generators:
            self._generators[key] = self._new_exponential(logarithm)
        return self.field.at(self._generators[key].index) ** (1 if exponent > 0 else -1)

    def _root(self, piece: Element, exponent: Fraction) -> Element:
        if exponent.denominator == 1:
            return piece**exponent.numerator
        lone = piece.generator
        if lone and lone.kind is Kind.EXPONENTIAL:
            return self.exponential(lone.operands[0] * exponent)
        if lone and lone.kind is Kind.ROOT and lone.scale is None:
            return self._root(lone.operands[0], exponent / lone.root_index)
        key = "root", expression(piece)
        self.plan.count(key, Fraction(1, exponent.denominator))
        index = self.plan.units[key].denominator
        if key not in self._generators:
            self._generators[key] = self._new_root(piece, key[1], index)
        generator = self._generators[key]
        root = self.field.at(generator.index)
        root = root if generator.scale is None else root / generator.scale
        return root ** (exponent.numerator * index // exponent.denominator)

    def _new_root(self, piece: Element, shown: Expr, index: int) -> Generator:
        field = self.field
        parts = () if piece.den.is_one() else piece.den.factor_squarefree()[1]
        scale = prod([f ** -(-int(k) // index) for f, k in parts], start=field.unit)
        radicand = piece * scale**index if parts else piece
        is_imaginary = index == 2 and shown == MINUS_ONE
        shown = IMAGINARY_UNIT if is_imaginary else power(shown, number(1, index))
        generator = field.adjoin(Kind.ROOT, shown, radicand)
        generator.scale = None if scale.is_one() else scale
        generator.chain = lambda: [(field.at(generator.index) / (radicand * index), radicand)]
        field.relate(generator, index, radicand.num)
        return generator

    def _split(self, value: Element, use: str) -> Pieces:
        """Factors whose roots and logarithms multiply and add to those of `value`.

        That is so when at most one of them is negative, and it has the exponent 1.
        """
        field = self.field
        if value.generator:
            self._check_overlap(value.num, use)
            return [(value, 1)]
        if value.involves([i for i, g in field.generators.items() if g.kind in _UNSPLIT]):
            return self._as_one_power(value, use)
        content, pieces = self._groups(value)
        signs = [field.domain.sign(expression(piece)) for piece, _ in pieces]
        if 0 in signs:
            return [(value, 1)]
        negative = content * prod(s ** abs(k) for (_, k), s in zip(pieces, signs, strict=True)) < 0
        pieces = [
            (piece if s > 0 else -piece, k) for (piece, k), s in zip(pieces, signs, strict=True)
        ]
        flipped = next((n for n, (_, k) in enumerate(pieces) if k == 1), None)
        if negative and (flipped is None or self.plan.split_products):
            pieces.append((field(-1), 1))
            flipped = len(pieces) - 1
        elif negative and flipped is not None:
            pieces[flipped] = -pieces[flipped][0], 1
        for position, (piece, count) in enumerate(pieces):
            self._check_overlap(piece.num, use)
            if (len(pieces) > 1 or count != 1) and not (negative and position == flipped):
                self._require_positive(piece)
        return pieces + self._numbers(abs(content), use)

    def _as_one_power(self, value: Element, use: str) -> Pieces:
        """1 - sin(u)^2 as cos(u) squared. The single factors would show the tangent's poles."""
        field = self.field
        (top_content, top), (bottom_content, bottom) = factor(value.num), factor(value.den)
        counts = [*top, *[(f, -k) for f, k in bottom]]
        common, content = gcd(*[k for _, k in counts]), as_fraction(top_content / bottom_content)
        if common < 2 or content < 0:
            return [(value, 1)]
        base = prod((field(f) ** (k // common) for f, k in counts), start=field.one)
        side = field.domain.sign(expression(base))
        if not side or (side < 0 and common % 2):
            return [(value, 1)]
        self._require_positive(base * side)
        return [(base * side, common), *self._numbers(content, use)]

    def _numbers(self, value: Fraction, use: str) -> Pieces:
        """The primes, multiplied together where they share their exponent: 10^x stays whole."""
        if value == 1:
            return []
        groups: dict[tuple[object, int], int] = {}
        for part, side in ((value.numerator, 1), (value.denominator, -1)):
            for prime, count in fmpz(part).factor(trial_limit=1000):
                key = int(prime) if self.plan.split_products else None, side * int(count)
                groups[key] = groups.get(key, 1) * int(prime)
        for product in groups.values():
            seen = self._seen_numbers[use]
            if any(product != other and gcd(product, other) > 1 for other in seen):
                self._split_products()
            seen.add(product)
        return [(self.field(product), count) for (_, count), product in groups.items()]

    def _split_products(self) -> None:
        if not self.plan.split_products:
            self.plan.split_products = True
            raise Replan

    def _groups(self, value: Element) -> tuple[Fraction, Pieces]:
        """The factors, multiplied together where they share their variables and exponent."""
        (top_content, top), (bottom_content, bottom) = factor(value.num), factor(value.den)
        groups: dict[tuple[object, int], Poly] = {}
        for position, (f, count) in enumerate([*top, *[(f, -k) for f, k in bottom]]):
            alone = self.plan.split_products or (len(f) == 1 and not self._stays(f, top + bottom))
            key = position if alone else self.field.variables_of(f), count
            groups[key] = groups.get(key, self.field.unit) * f
        pieces = [(self.field(poly), count) for (_, count), poly in groups.items()]
        return as_fraction(top_content / bottom_content), pieces

    def _stays(self, lone: Poly, factors: list[tuple[Poly, int]]) -> bool:
        """Whether a variable belongs with another factor, as x does in sqrt(x*(1 - x))."""
        field = self.field
        variables = field.variables_of(lone)
        is_name = field.generators[used(lone)[0]].kind is Kind.NAME
        companions = (len(f) > 1 and field.variables_of(f) == variables for f, _ in factors)
        return is_name and bool(variables) and any(companions)

    def _check_overlap(self, piece: Poly, use: str) -> None:
        seen = self._seen[use]
        if self.plan.split_products or piece in seen:
            return
        if any(not other.gcd(piece).is_constant() for other in seen):
            self._split_products()
        seen.append(piece)

    def _require_positive(self, piece: Element) -> None:
        generators = self.field.generators

        def never_negative(index: int, exponent: int) -> bool:
            return exponent % 2 == 0 or generators[index].kind in (Kind.EXPONENTIAL, Kind.ROOT)

        terms = [
            t for p in (piece.num, piece.den) for t in zip(p.monoms(), p.coeffs(), strict=True)
        ]
        if not all(c > 0 and all(never_negative(i, k) for i, k in enumerate(m)) for m, c in terms):
            self.field.positive.append(expression(piece))


def _terms(poly: Poly) -> list[Poly]:
    pairs = zip(poly.coeffs(), poly.monoms(), strict=True)
    return [poly.context().term(coefficient, powers) for coefficient, powers in pairs]
