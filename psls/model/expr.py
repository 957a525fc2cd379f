"""Immutable expression trees, with no spans and no SymPy.

Build compound nodes with `add`, `mul`, `power` and `call`, or with the operators. They flatten,
fold numbers and merge like terms, and do only what holds on every branch. Sums and products
keep the order they were given, but compare equal in any order.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

from psls.model import traits

Operand: TypeAlias = "Expr | int | Fraction"


class Expr:
    __slots__ = (
        "_as_factor",
        "_as_term",
        "_hash",
        "_key",
        "children",
        "measured",
        "names",
        "notes",
        "traits",
    )
    _hash: int
    _key: Hashable
    _as_term: int
    """The hash without a rational coefficient, which like terms share."""
    _as_factor: int
    """The hash without an exponent, which like factors share."""
    children: tuple[Expr, ...]
    names: frozenset[str]
    """The free variables and parameters."""
    traits: int
    """The bits of `model.traits` for this node and all below it."""
    measured: int
    """Where `display.size.length` keeps its result; 0 until then."""
    notes: dict[object, Any] | None
    """Where `traversal.noted` keeps what has been worked out about this node."""

    def _seal(
        self, key: Hashable, names: frozenset[str], children: tuple[Expr, ...] = (), own: int = 0
    ) -> None:
        self._hash = self._as_term = self._as_factor = hash(key)
        self._key, self.names, self.children, self.measured = key, names, children, 0
        for child in children:
            own |= child.traits
        self.traits, self.notes = own, None

    def rebuilt(self, children: tuple[Expr, ...]) -> Expr:
        """The same kind of node over other children."""
        return self

    def _fields(self) -> tuple[object, ...]:
        return tuple(getattr(self, slot) for slot in type(self).__slots__)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        # String hashes differ between processes, so the cached hash must not travel.
        return type(self), self._fields()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(repr, self._fields()))})"

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (
            type(other) is type(self) and self._hash == other._hash and self._key == other._key
        )

    def __add__(self, other: Operand) -> Expr:
        return add(self, other)

    def __radd__(self, other: Operand) -> Expr:
        return add(other, self)

    def __sub__(self, other: Operand) -> Expr:
        return add(self, -other)

    def __rsub__(self, other: Operand) -> Expr:
        return add(other, -self)

    def __mul__(self, other: Operand) -> Expr:
        return _scaled(self, other.top, other.bottom) if type(other) is Num else mul(self, other)

    def __rmul__(self, other: Operand) -> Expr:
        if not isinstance(other, Expr):
            return _scaled(self, other.numerator, other.denominator)
        return mul(other, self)

    def __truediv__(self, other: Operand) -> Expr:
        if type(other) is int and other > 0:
            return _scaled(self, 1, other)
        if type(other) is Num and other.top:
            return _scaled(self, other.bottom, other.top)
        return mul(self, power(other, MINUS_ONE))

    def __rtruediv__(self, other: Operand) -> Expr:
        inverse = power(self, MINUS_ONE)
        return inverse if type(other) is int and other == 1 else mul(other, inverse)

    def __pow__(self, other: Operand) -> Expr:
        return power(self, other)

    def __neg__(self) -> Expr:
        return _scaled(self, -1, 1)


_NO_NAMES: frozenset[str] = frozenset()


def names_of(parts: Iterable[Expr]) -> frozenset[str]:
    return _NO_NAMES.union(*[part.names for part in parts])


class Num(Expr):
    __slots__ = ("bottom", "top", "value")

    def __init__(self, value: int | Fraction) -> None:
        self.value = value if isinstance(value, Fraction) else Fraction(value)
        # Reading these is several times as quick as asking the fraction.
        self.top, self.bottom = value.numerator, value.denominator
        # Python gives -1 and -2 the same hash.
        self._seal((2 * self.top, self.bottom), _NO_NAMES)
        self._as_term = 0

    def _fields(self) -> tuple[object, ...]:
        return (self.value,)


class Name(Expr):
    """A variable or parameter. The derivatives of an unknown y are the names y', y'' and so on."""

    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        self.name = self._key = name
        self._hash = self._as_term = self._as_factor = hash(name)
        self.names, self.children, self.measured = frozenset((name,)), (), 0
        self.traits, self.notes = 0, None


class Constant(Expr):
    """`pi` or the imaginary unit `I`. Euler's number is exp(1)."""

    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        self.name = name
        self._seal(
            ("constant", name), _NO_NAMES, (), traits.PI if name == "pi" else traits.IMAGINARY
        )


class _Commutative(Expr):
    """Equal in any order. Most are never compared, so the set of operands is not built ahead."""

    __slots__ = ()

    def __init__(self, operands: tuple[Expr, ...]) -> None:
        total, held, names = 0, 0, _NO_NAMES
        for operand in operands:
            total += operand._hash
            held |= operand.traits
            if not (own := operand.names) <= names:
                names = own if names <= own else names | own
        self.children, self.names, self.measured = operands, names, 0
        self.notes = None
        if type(self) is Mul:
            self.factors, self.traits = operands, held
            self._hash = self._as_factor = hash(("*", total))
            self._as_term = total - operands[0]._hash if type(operands[0]) is Num else total
        elif type(self) is Add:
            self.terms, self.traits = operands, held | traits.SUM
            self._hash = self._as_term = self._as_factor = hash(("+", total))

    __hash__ = Expr.__hash__

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if type(other) is not type(self) or self._hash != other._hash:
            return False
        mine, theirs = self.children, other.children
        return mine == theirs or frozenset(mine) == frozenset(theirs)


class Add(_Commutative):
    __slots__ = ("terms",)
    terms: tuple[Expr, ...]

    def rebuilt(self, children: tuple[Expr, ...]) -> Expr:
        return add(*children)


class Mul(_Commutative):
    """A product. A numeric coefficient comes first; a quotient has negative powers."""

    __slots__ = ("factors",)
    factors: tuple[Expr, ...]

    def rebuilt(self, children: tuple[Expr, ...]) -> Expr:
        return mul(*children)


class Pow(Expr):
    """A power on the principal branch. A square root has the exponent 1/2."""

    __slots__ = ("base", "exponent")

    def __init__(self, base: Expr, exponent: Expr) -> None:
        self.base, self.exponent = base, exponent
        self._key = self.children = base, exponent
        self._hash = self._as_term = hash((base._hash, exponent._hash))
        self._as_factor, self.measured = base._hash, 0
        self.names = base.names | exponent.names if exponent.names else base.names
        self.notes = None
        if type(exponent) is not Num or exponent.bottom > 1:
            self.traits = base.traits | exponent.traits | traits.ROOT
        else:
            self.traits = base.traits | traits.DIVISION if exponent.top < 0 else base.traits

    def rebuilt(self, children: tuple[Expr, ...]) -> Expr:
        return power(*children)


class Call(Expr):
    """One of the functions that `functions.ARITY` lists."""

    __slots__ = ("function", "operands")

    def __init__(self, function: str, operands: tuple[Expr, ...]) -> None:
        self.function, self.operands = function, operands
        names = operands[0].names if len(operands) == 1 else names_of(operands)
        own = traits.OF_FUNCTIONS.get(function, traits.FUNCTION)
        self._seal((function, operands), names, operands, own)

    def rebuilt(self, children: tuple[Expr, ...]) -> Expr:
        return call(self.function, *children)


class Arbitrary(Expr):
    """An arbitrary function, differentiated `orders[i]` times in its i-th operand."""

    __slots__ = ("function", "operands", "orders")

    def __init__(self, function: str, operands: tuple[Expr, ...], orders: tuple[int, ...]) -> None:
        self.function, self.operands, self.orders = function, operands, orders
        self._seal((function, operands, orders), names_of(operands), operands, traits.ARBITRARY)

    def rebuilt(self, children: tuple[Expr, ...]) -> Expr:
        return Arbitrary(self.function, children, self.orders)


class Integral(Expr):
    """The integral of `integrand` over the bound variable `over`, up to `upper`.

    With no lower limit it is an antiderivative evaluated at `upper`; the usual indefinite
    integral has `upper == Name(over)`.
    """

    __slots__ = ("integrand", "over", "upper", "lower")  # noqa: RUF023 (the constructor's order)

    def __init__(self, integrand: Expr, over: str, upper: Expr, lower: Expr | None = None) -> None:
        self.integrand, self.over, self.upper, self.lower = integrand, over, upper, lower
        limits = (upper,) if lower is None else (upper, lower)
        free = (integrand.names - {over}) | names_of(limits)
        key = "integral", integrand, over, upper, lower
        self._seal(key, free, (integrand, *limits), traits.INTEGRAL)

    def rebuilt(self, children: tuple[Expr, ...]) -> Expr:
        return Integral(children[0], self.over, *children[1:])


# Numbers recur, and making a fraction is the slow part of building a tree.
_SMALL_NUMBERS = {
    (top, bottom): Num(Fraction(top, bottom)) for top in range(-32, 33) for bottom in range(1, 9)
}


@lru_cache(maxsize=1024)
def number(top: int, bottom: int = 1) -> Num:
    if bottom < 0:
        top, bottom = -top, -bottom
    return _SMALL_NUMBERS.get((top, bottom)) or Num(Fraction(top, bottom))


ZERO, ONE, MINUS_ONE, HALF = number(0), number(1), number(-1), number(1, 2)
PI, IMAGINARY_UNIT = Constant("pi"), Constant("I")


def as_expr(value: Operand) -> Expr:
    return value if isinstance(value, Expr) else number(value.numerator, value.denominator)


def is_whole(expr: Expr) -> bool:
    return type(expr) is Num and expr.bottom == 1


def is_negative(term: Expr) -> bool:
    """Whether its rational coefficient is."""
    first = term.factors[0] if type(term) is Mul else term
    return type(first) is Num and first.top < 0


def terms_of(expr: Expr) -> tuple[Expr, ...]:
    return expr.terms if type(expr) is Add else (expr,)


def factors_of(expr: Expr) -> tuple[Expr, ...]:
    return expr.factors if type(expr) is Mul else (expr,)


def split_coefficient(expr: Expr) -> tuple[Fraction, Expr]:
    """The rational coefficient of a term, and the rest."""
    coefficient, rest = _split(expr)
    return coefficient.value, rest


def _split(expr: Expr) -> tuple[Num, Expr]:
    if type(expr) is Num:
        return expr, ONE
    if type(expr) is Mul and type(first := expr.factors[0]) is Num:
        rest = expr.factors[1:]
        return first, rest[0] if len(rest) == 1 else Mul(rest)
    return ONE, expr


def part_of_a_product(factors: list[Expr]) -> Expr:
    """The product of some factors of one product, in their order. They need no merging."""
    return Mul(tuple(factors)) if len(factors) > 1 else factors[0] if factors else ONE


def split_power(expr: Expr) -> tuple[Expr, Expr]:
    return (expr.base, expr.exponent) if type(expr) is Pow else (expr, ONE)


def add(*operands: Operand) -> Expr:
    # Hashing a node is a call into Python, so the keys are whole numbers unless two collide.
    merged: dict[object, Expr] = {}
    settled = True
    for operand in operands:
        if not isinstance(operand, Expr):
            operand = as_expr(operand)
        for term in operand.terms if type(operand) is Add else (operand,):
            key: object = term._as_term
            if key in merged:
                mine, rest = _split(term)
                other, other_rest = _split(merged[key])
                if rest is not other_rest and rest != other_rest:
                    key = rest
                    other = _split(merged.get(key, ZERO))[0]
                total = mine.top * other.bottom + other.top * mine.bottom
                term = _scaled(rest, total, mine.bottom * other.bottom)
                if type(term) is Add:
                    settled = False
                elif not total:
                    # The place stays taken, and must still say which term it is for.
                    term = ZERO if rest is ONE else Mul((ZERO, *factors_of(rest)))
                    settled = False
            merged[key] = term
    if not settled:
        return add(*[term for term in merged.values() if _split(term)[0].top])
    if 0 in merged and (merged[0] is ZERO or merged[0] == ZERO):
        del merged[0]
    if len(merged) > 1:
        return Add(tuple(merged.values()))
    return merged.popitem()[1] if merged else ZERO


def _scaled(expr: Expr, top: int, bottom: int) -> Expr:
    """A rational multiple, which needs no search for like factors."""
    factors = expr.factors if type(expr) is Mul else (expr,)
    if type(first := factors[0]) is Num:
        top, bottom, factors = top * first.top, bottom * first.bottom, factors[1:]
    if not (top and factors):
        return number(top, bottom)
    if top != bottom:
        return Mul((number(top, bottom), *factors))
    return factors[0] if len(factors) == 1 else Mul(factors)


def mul(*operands: Operand) -> Expr:
    top = bottom = 1
    merged: dict[object, Expr] = {}
    settled = True
    for operand in operands:
        for factor in operand.factors if type(operand) is Mul else (operand,):
            if type(factor) is Num:
                top *= factor.top
                bottom *= factor.bottom
                continue
            if not isinstance(factor, Expr):
                top, bottom = top * factor.numerator, bottom * factor.denominator
                continue
            key: object = factor._as_factor
            if key in merged:
                base, count = split_power(factor)
                key = key if split_power(merged[key])[0] == base else base
                if key in merged:
                    before = split_power(merged.pop(key))[1]
                    if type(count) is Num and type(before) is Num and type(base) in (Name, Add):
                        # Such a power needs no second pass, since it stays a power of its base.
                        total = count.top * before.bottom + before.top * count.bottom
                        merged[key] = power(base, number(total, count.bottom * before.bottom))
                        settled = settled and total != 0
                        continue
                    both = (count, before) if type(before) is Num else (before, count)
                    factor, settled = power(base, add(*both)), False
                    if split_power(factor)[0] != base:
                        key = object()
            merged[key] = factor
    if not settled:
        return mul(number(top, bottom), *merged.values())
    if not (top and merged):
        return number(top, bottom)
    factors = tuple(merged.values()) if top == bottom else (number(top, bottom), *merged.values())
    return factors[0] if len(factors) == 1 else Mul(factors)


def power(base: Operand, exponent: Operand) -> Expr:
    """Raises ZeroDivisionError for a negative power of zero."""
    if type(exponent) is Num and exponent.top == exponent.bottom and isinstance(base, Expr):
        return base
    if not isinstance(base, Expr):
        base = as_expr(base)
    if not isinstance(exponent, Expr):
        exponent = number(exponent.numerator, exponent.denominator)
    if not isinstance(exponent, Num):
        if base == EULER:
            return call("exp", exponent)
        return ONE if base == ONE else Pow(base, exponent)
    count, index = exponent.top, exponent.bottom
    if index == 1 and count in (0, 1):
        return base if count else ONE
    if type(base) is Name or type(base) is Add:
        return Pow(base, exponent)
    if type(base) is Call and not base.names and base == EULER:
        return call("exp", exponent)
    if index == 1:
        return _whole_power(base, exponent)
    if isinstance(base, Pow) and isinstance(base.base, Num) and isinstance(base.exponent, Num):
        if base.base.value > 0:
            return power(base.base, base.exponent * exponent)
    elif isinstance(base, Num) and base.value >= 0:
        root = _exact_root(base.value, index)
        if root is not None:
            return Num(root**count)
    return Pow(base, exponent)


def _whole_power(base: Expr, exponent: Num) -> Expr:
    count = exponent.top
    if isinstance(base, Num):
        top, bottom = (base.top, base.bottom) if count > 0 else (base.bottom, base.top)
        return number(top ** abs(count), bottom ** abs(count))
    if type(base) is Mul:
        factors = [power(factor, exponent) for factor in base.factors]
        # Without roots the bases stay distinct, and the number stays in front.
        is_settled = not base.traits & (traits.ROOT | traits.IMAGINARY | traits.EXPONENTIAL)
        return Mul(tuple(factors)) if is_settled and factors[0] is not ONE else mul(*factors)
    if isinstance(base, Pow):
        return power(base.base, _scaled(base.exponent, count, 1))
    if isinstance(base, Constant) and base == IMAGINARY_UNIT:
        return (ONE, base, MINUS_ONE, -base)[count % 4]
    return Pow(base, exponent)


def _exact_root(value: Fraction, index: int) -> Fraction | None:
    top, bottom = _floor_root(value.numerator, index), _floor_root(value.denominator, index)
    root = Fraction(top, bottom)
    return root if root**index == value else None


def _floor_root(value: int, index: int) -> int:
    if value < 2 or index >= value.bit_length():
        return min(value, 1)
    guess = 1 << -(-value.bit_length() // index)
    while (better := ((index - 1) * guess + value // guess ** (index - 1)) // index) < guess:
        guess = better
    return guess


_ZERO_AT_ZERO = frozenset(["sin", "tan", "sinh", "tanh", "asin", "atan", "asinh", "atanh", "erf"])
_ONE_AT_ZERO = frozenset(["exp", "cos", "cosh", "sec", "sech"])
_TURNS_AT_ONE = {"atan": Fraction(1, 4), "asin": Fraction(1, 2), "acos": Fraction(0)}


def call(function: str, *operands: Operand) -> Expr:
    arguments = tuple([u if isinstance(u, Expr) else as_expr(u) for u in operands])
    first = arguments[0]
    if function == "sqrt":
        return power(first, HALF)
    if first.names:
        return Call(function, arguments)
    if first == ZERO and function in _ZERO_AT_ZERO:
        return ZERO
    if first == ZERO and function in _ONE_AT_ZERO:
        return ONE
    if function == "log" and first in (ONE, EULER):
        return ZERO if first == ONE else ONE
    if function in _TURNS_AT_ONE and first == ONE:
        return mul(_TURNS_AT_ONE[function], PI)
    if function == "abs" and isinstance(first, Num):
        return Num(abs(first.value))
    return Call(function, arguments)


EULER = Call("exp", (ONE,))
