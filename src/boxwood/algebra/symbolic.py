"""From SymPy's expressions, relations and logic to Boxwood's.

SymPy takes half a second to import, so this is imported only for a model that uses it.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from boxwood.algebra import compounds
from boxwood.algebra.conditionals import UNDEFINED, by_indicators, first_of, indicator, where
from boxwood.algebra.held_floats import HeldFloat, Hull, binary_value
from boxwood.algebra.ranges import may_be_undefined
from boxwood.algebra.rebuilding import is_exactly, product_of
from boxwood.algebra.sympy_special import COMPLEX_RULES, REAL_RULES
from boxwood.algebra.to_symbolic import SYMPY_NAMES
from boxwood.algebra.unfolding import entry_relations, is_matrix, unfolded
from boxwood.expressions import functions, special
from boxwood.expressions.complexes import ComplexExpression, applied, as_complex
from boxwood.expressions.connectives import And, Formula, Or, as_formula
from boxwood.expressions.expression import Constant, Expression, Relation, Variable, as_expression
from boxwood.expressions.functions import FUNCTIONS
from boxwood.expressions.nesting import flattened
from boxwood.expressions.protocols import SymPyObject
from boxwood.expressions.scalars import PI, Enclosed, Scalar, interval_of, scalar_of
from boxwood.expressions.walking import bottom_up
from boxwood.intervals.interval import Interval, enclose
from boxwood.intervals.numbers import Number, is_complex
from boxwood.intervals.shielding import shielded
from boxwood.kernel.watch import count_steps
from boxwood.tapes.graph import constant_value


def _of_inverse(function: functions.ElementaryFunction) -> Callable[[Expression], Any]:
    return lambda x: function(1 / x)


def _inverse_of(function: functions.ElementaryFunction) -> Callable[[Expression], Any]:
    return lambda x: 1 / function(x)


def _logarithm(x: Expression, base: Expression | None = None) -> Any:
    return functions.log(x) if base is None else functions.log(x) / functions.log(base)


def _named(name: str, digits: str) -> Callable[[], Constant]:
    """The digits are cut off, not rounded."""
    below = Fraction(digits)
    return lambda: Constant(Enclosed(Interval(below, below + Fraction(1, 10**30)), name))


def _singularity(x: Expression, start: Expression, order: Expression) -> Any:
    if not isinstance(order, Constant) or interval_of(order.scalar).lo < 0:
        raise ValueError("SymPy's SingularityFunction needs a constant order of at least 0")
    if order.scalar == 0:
        return indicator(x >= start) + 0 * (x - start)
    return functions.max(x - start, 0) ** order


# Each is defined exactly where SymPy's function of that name is real and finite.
_RULES: dict[str, Callable[..., Any]] = {
    **{SYMPY_NAMES.get(name, name): rule for name, rule in FUNCTIONS.items()},
    "Min": functions.min,
    "Max": functions.max,
    "log": _logarithm,
    "cot": lambda x: functions.cos(x) / functions.sin(x),
    "sec": _inverse_of(functions.cos),
    "csc": _inverse_of(functions.sin),
    "coth": _inverse_of(functions.tanh),
    "sech": _inverse_of(functions.cosh),
    "csch": _inverse_of(functions.sinh),
    "asec": _of_inverse(functions.acos),
    "acsc": _of_inverse(functions.asin),
    "acoth": _of_inverse(functions.atanh),
    "asech": _of_inverse(functions.acosh),
    "acsch": _of_inverse(functions.asinh),
    "factorial": lambda x: special.gamma(x + 1),
    "LambertW": special.lambertw,
    **REAL_RULES,
    "polygamma": special.polygamma,
    "Mod": lambda x, y: x - y * functions.floor(x / y),
    "frac": lambda x: x - functions.floor(x),
    "re": lambda x: x,
    "im": lambda x: 0 * x,
    "conjugate": lambda x: x,
    "UnevaluatedExpr": lambda x: x,
    **compounds.COMPOUNDS,
    "Sqrt": functions.sqrt,
    "Cbrt": lambda x: x ** Fraction(1, 3),
    "fma": lambda x, y, z: x * y + z,
    "acot": lambda x: where(x >= 0, 1, -1) * functions.pi / 2 - functions.atan(x),
    "sinc": compounds.sinc,
    "arg": lambda x: functions.atan2(0, x),
    "Rem": compounds.truncated_remainder,
    "Heaviside": compounds.heaviside,
    "SingularityFunction": _singularity,
    "KroneckerDelta": lambda x, y: 1 - abs(functions.sign(x - y)),
    "EulerGamma": _named("EulerGamma", "0.577215664901532860606512090082"),
    "Catalan": _named("Catalan", "0.915965594177219015054603514932"),
    "TribonacciConstant": _named("TribonacciConstant", "1.839286755214161132551852564653"),
    "Exp1": lambda: functions.exp(Constant(1)),
    "Pi": lambda: Constant(PI),
    "GoldenRatio": lambda: (1 + functions.sqrt(Constant(5))) / 2,
}
_CONNECTIVES = {"And", "Or", "Not", "Implies", "Equivalent", "Xor", "Nand", "Nor", "Xnor", "ITE"}


@shielded
def from_sympy(
    item: SymPyObject | Number,
    variables: Iterable[Variable | ComplexExpression] | Mapping[Any, Any],
) -> Any:
    """A SymPy expression as an `Expression`, or a relation or its logic as a `Formula`.

    Symbols match `variables` by name, or `variables` maps each symbol to what it stands for.
    Assumptions on symbols are not constraints.

    Unless a symbol is a `ComplexVar`, every sub-expression must be real.
    So `x**Rational(1, 3)`, SymPy's principal root, needs
    x >= 0, as does any power whose exponent is not a constant whole number; `real_root(x, 3)` takes
    any x. A `Float` means both its binary value and the decimal that it prints as.

    >>> import sympy
    >>> x = bw.FloatVar(bw.Space(), name="x")
    >>> bw.from_sympy(sympy.sympify("sin(x) <= 1"), [x])
    sin(x) <= 1
    """
    if not isinstance(item, (sympy.Basic, sympy.MatrixBase)):
        return as_formula(item) if isinstance(item, bool) else as_expression(item)
    return converted(item, Symbols(variables).meaning)


def converted(item: Any, meaning: Callable[[Any], Any]) -> Any:
    """`meaning` says what each unknown stands for. If one is complex, all is read as complex."""
    item = item.as_immutable() if hasattr(item, "as_immutable") else item
    logic, is_in_the_plane = _Logic(), _has_complex_unknown(item, meaning)
    # By id, because hashing or comparing a SymPy tree is recursive. An entry keeps its node alive.
    done: dict[int, tuple[Any, Any]] = {}
    stack: list[tuple[Any, tuple[Any, ...] | None]] = [(item, None)]
    while stack:
        count_steps()
        node, operands = stack.pop()
        if operands is not None:
            parts = [done[id(operand)][1] for operand in operands]
            value = _in_the_plane(node, parts) if is_in_the_plane else None
            if value is None:
                value = _converted(node, parts, meaning, logic)
            done[id(node)] = node, value
        elif id(node) not in done:
            is_plain = is_in_the_plane and (node is sympy.I or _kind(node) in COMPLEX_RULES)
            operands = tuple(node.args) if is_plain else _operands(node)
            stack.append((node, operands))
            stack += [(operand, None) for operand in operands[::-1]]
    return done[id(item)][1]


def _has_complex_unknown(item: Any, meaning: Callable[[Any], Any]) -> bool:
    seen, stack = set(), [item]
    while stack:
        node = stack.pop()
        if id(node) in seen or not isinstance(node, sympy.Basic):
            continue
        seen.add(id(node))
        if not _is_symbol(node):
            stack += node._args
            continue
        with suppress(ValueError, KeyError):  # the index of a sum, or else it is reported later
            if is_complex(meaning(node)):
                return True
    return False


def _in_the_plane(node: Any, parts: list[Any]) -> Any:
    """A node whose value may be complex. None for any other, such as the root of a positive x."""
    kind = _kind(node)
    if node is sympy.I:
        return ComplexExpression(0, 1)
    if not any(map(is_complex, parts)):
        if not (node.is_Pow or kind in COMPLEX_RULES):
            return None
        with suppress(ValueError, KeyError):  # no real value, or no real rule
            if not may_be_undefined(_power(*parts) if node.is_Pow else _RULES[kind](*parts)):
                return None
        if node.is_Pow and node.exp.is_Integer:
            return None
    if node.is_Add or node.is_Mul:
        return reduce(operator.add if node.is_Add else operator.mul, parts)
    if node.is_Pow or (
        node.is_Relational and len(parts) == 2 and not any(map(is_matrix, node.args))
    ):
        return applied("power" if node.is_Pow else node.rel_op, *parts)
    if kind in COMPLEX_RULES:
        return COMPLEX_RULES[kind](*map(as_complex, parts))
    if kind in _RULES or kind == "Piecewise":
        raise ValueError(f"SymPy's {kind} is not supported with a complex argument")
    return None


def _kind(node: Any) -> str:
    """The name of a node's class, unless that is a user's own, such as `Function("sin")`."""
    module = type(node).__module__ or ""
    return type(node).__name__ if module.startswith("sympy.") else ""


def _is_symbol(node: Any) -> bool:
    """Or another unknown: a[1], an entry of a matrix symbol, q(t) or a derivative of that."""
    if _kind(node) == "MatrixElement":
        return _kind(node.parent) == "MatrixSymbol"
    return bool(node.is_Symbol or node.is_Indexed) or _is_unknown_function(node)


def _is_unknown_function(node: Any) -> bool:
    return isinstance(node.expr if node.is_Derivative else node, AppliedUndef)


def name_of(symbol: Any) -> str:
    """With no spaces between indices, as in an array of variables."""
    name = symbol.name if symbol.is_Symbol or symbol.is_Indexed else str(symbol)
    is_entry = symbol.is_Indexed or _kind(symbol) == "MatrixElement"
    return name.replace(", ", ",") if is_entry else name


def _operands(node: Any) -> tuple[Any, ...]:
    """The arguments that are to be converted. An unsupported node is refused before they are."""
    kind = _kind(node)
    if _is_symbol(node) or node.is_Rational or node.is_Float or kind == "AccumulationBounds":
        return ()
    if kind == "ComplexRootOf" and node.is_real:
        return ()
    if isinstance(node, Hull):
        return tuple(node.args)
    if (simpler := unfolded(node, kind)) is not None:
        return (simpler,)
    if node.is_Relational and any(map(is_matrix, node.args)):
        return tuple(entry_relations(node))
    if node.is_Relational:
        return tuple([side for side in node.args if not _infinite_sign(side)])
    if node.is_Poly and node.domain.characteristic() == 0:
        return (node.as_expr(),)
    if kind == "Piecewise":
        return _pieces(node)
    if kind in _RULES or kind in _CONNECTIVES or node.is_Add or node.is_Mul or node.is_Pow:
        return tuple(node.args)
    if kind in ("BooleanTrue", "BooleanFalse"):
        return ()
    if kind in ("ImaginaryUnit", "Infinity", "NegativeInfinity", "ComplexInfinity", "NaN"):
        cause = f"SymPy's {node} is not a real number"
        if kind == "ImaginaryUnit":
            cause += ": with real symbols, expr.as_real_imag() gives the two parts"
        raise ValueError(cause)
    advice = ""
    if getattr(node, "is_number", False):
        advice = f": for a rounded value of this constant, write N({node})"
    elif kind in ("Sum", "Product"):
        advice = " unless its limits are whole numbers: put them in with subs, or try doit()"
    elif kind in ("Integral", "Limit"):
        advice = ": work it out first, with doit()"
    raise ValueError(f"SymPy's {type(node).__name__} is not supported{advice}")


def _pieces(piecewise: Any) -> tuple[Any, ...]:
    """Conditions and values by turns, or else the one value that it has for real arguments.

    `real_root(a, 3)` is a Piecewise whose first piece, with sign(a) in it, is for real a.
    """
    value, condition = piecewise.args[0].args
    if isinstance(condition, sympy.Eq) and condition.rhs == 0:
        for factor in sympy.Mul.make_args(value):
            if isinstance(factor, sympy.sign):
                imaginary = sympy.im(factor.args[0])
                if imaginary != 0 and sympy.cancel(condition.lhs / imaginary).is_number:
                    return (value,)
    undefined = sympy.Pow(0, -1, evaluate=False)
    pieces = [
        (each.cond, undefined if each.expr is sympy.nan else each.expr) for each in piecewise.args
    ]
    return tuple([part for piece in pieces for part in piece])


def _isolated(root: Any) -> Constant:
    """A real root of a polynomial, which SymPy encloses in rational arithmetic."""
    margin = sympy.Rational(1, 10**40)
    near = root.eval_rational(margin)
    lo, hi = (Fraction(int(end.p), int(end.q)) for end in (near - margin, near + margin))
    return Constant(Enclosed(Interval(lo, hi), root))


def _hull_of(node: Any, readings: list[Expression]) -> Constant:
    values = list(map(constant_value, readings))
    if None in values:
        raise ValueError(f"{node.args[0]} may have no value, once its floats are read exactly")
    return Constant(Enclosed(reduce(Interval.__or__, map(interval_of, values)), node))  # type: ignore[arg-type]


def _converted(node: Any, parts: list[Any], meaning: Callable[[Any], Any], logic: _Logic) -> Any:
    kind = _kind(node)
    if isinstance(node, HeldFloat):
        return Constant(_scalar(node.number))
    if isinstance(node, Hull):
        return _hull_of(node, parts)
    if _is_symbol(node):
        return meaning(node)
    if kind == "ComplexRootOf":
        return _isolated(node)
    if kind == "Piecewise" and len(parts) > 1:
        return first_of(list(zip(map(as_formula, parts[::2]), parts[1::2], strict=True)), UNDEFINED)
    if node.is_Relational and any(map(is_matrix, node.args)):
        return And(parts) if node.rel_op == "==" else Or(parts)
    if kind == "Contains" or is_matrix(node):
        return parts[0]
    if node.is_Rational or node.is_Float:
        return Constant(_scalar(node))
    if kind == "AccumulationBounds":
        lo, hi = (_bound(end) for end in node.args)
        return Constant(scalar_of(Interval(lo[0], hi[1])))
    if kind in ("BooleanTrue", "BooleanFalse"):
        return as_formula(bool(node))
    if kind in _CONNECTIVES:
        return logic.joined(kind, [as_formula(part) for part in parts])
    parts = [as_expression(part) for part in parts]
    if node.is_Relational:
        return _relation(node, parts)
    if node.is_Add:
        return functions.sum(parts)
    if node.is_Mul:
        return _product(parts)
    if node.is_Pow:
        return _power(*parts)
    return _RULES[kind](*parts) if kind in _RULES else parts[0]


def _infinite_sign(node: Any) -> int:
    return {"Infinity": 1, "NegativeInfinity": -1}.get(_kind(node), 0)


def _relation(node: Any, sides: list[Expression]) -> Formula:
    if len(sides) == 2:
        return Relation(by_indicators(sides[0]), node.rel_op, by_indicators(sides[1]))
    # Against infinity all real values compare alike, but the other side must still have one.
    left, right = map(_infinite_sign, node.args)
    return Relation(functions.sum([left, *[0 * side for side in sides]]), node.rel_op, right)


def _product(factors: list[Expression]) -> Expression:
    """SymPy writes x / y as x * y**-1, which would be rounded twice."""
    product: Expression = Constant(1)
    divisors = []
    for factor in factors:
        if factor.operation == "divide" and is_exactly(factor.arguments[0], 1):
            divisors.append(factor.arguments[1])
        else:
            product = product_of(product, factor)
    for divisor in divisors:
        product = product / divisor
    return product


def _power(base: Expression, exponent: Expression) -> Any:
    degree = exponent.scalar if isinstance(exponent, Constant) else None
    if isinstance(base, Constant) and not isinstance(degree, int):
        number = base.scalar
        if (number.interval.hi if isinstance(number, Enclosed) else number) < 0:
            raise ValueError(f"a power of {base} is real only for a constant whole exponent")
    if degree in (Fraction(1, 2), Fraction(-1, 2)):
        return functions.sqrt(base) if degree == Fraction(1, 2) else 1 / functions.sqrt(base)
    if degree == -1:
        return 1 / base
    return compounds.one_at_the_origin(Expression("power", (base, exponent)))


def _scalar(number: Any) -> Scalar:
    if number.is_Rational:
        return scalar_of(Fraction(int(number.p), int(number.q)))
    binary, is_exact = binary_value(number)
    if not is_exact:
        return Enclosed(enclose(binary))
    printed = Decimal(str(number))
    if printed == binary:
        return scalar_of(binary)
    meanings = enclose(binary) | enclose(printed)
    if enclose(binary).is_point:  # it may have been typed as a Python float, with more digits
        double = float(binary)
        if meanings in enclose(double):
            return scalar_of(double)
        meanings |= enclose(double)
    return Enclosed(meanings, number)


def _bound(end: Any) -> tuple[float, float]:
    if sign := _infinite_sign(end):
        return sign * float("inf"), sign * float("inf")
    if not (end.is_Rational or end.is_Float):
        raise ValueError(f"the ends of SymPy's AccumBounds must be plain numbers, not {end}")
    scalar = _scalar(end)
    interval = scalar.interval if isinstance(scalar, Enclosed) else enclose(scalar)
    return interval.lo, interval.hi


class Symbols:
    def __init__(self, variables: Iterable[Any] | Mapping[Any, Any]) -> None:
        self.given = variables if isinstance(variables, Mapping) else None
        self.named: dict[str, dict[int, Variable]] = {}
        self.seen: dict[str, Any] = {}
        if self.given is not None:
            return
        parts = [
            (each.real, each.imag) if isinstance(each, ComplexExpression) else each
            for each in flattened(variables)
        ]
        for variable in flattened(parts):
            if not isinstance(variable, Variable):
                raise TypeError(f"expected variables, or a mapping from symbols, not {variable!r}")
            self.named.setdefault(variable.name, {})[variable.key] = variable

    def meaning(self, symbol: Any) -> Any:
        name = name_of(symbol)
        if _is_unknown_function(symbol) and not (
            name in self.named or symbol in (self.given or ())
        ):
            raise ValueError(
                f"SymPy's undefined function {symbol.func} is not supported: put in its formula, "
                f"or make {name} an unknown with bounds of its own"
            )
        if self.given is not None:
            if symbol not in self.given:
                raise ValueError(f"the mapping has no entry for the symbol {name}: give its bounds")
            value = self.given[symbol]
            if is_complex(value):
                return as_complex(value)
            return value if isinstance(value, Formula) else as_expression(value)
        halves = [self.named.get(f"{name}.{part}", {}) for part in ("real", "imag")]
        if name not in self.named and all(len(each) == 1 for each in halves):  # of a ComplexVar
            return ComplexExpression(*[next(iter(each.values())) for each in halves])
        if name not in self.named:
            raise ValueError(f"no variable is called {name}, as a SymPy symbol is")
        shared = "variables" if len(self.named[name]) > 1 else None
        if self.seen.setdefault(name, symbol) != symbol:
            shared = "SymPy symbols"
        if shared:
            raise ValueError(
                f"the name {name} is ambiguous: several {shared} have it. "
                "Give from_sympy a mapping from symbols to variables"
            )
        return next(iter(self.named[name].values()))


class _Logic:
    """SymPy's connectives by `and` and `or`. Negations are shared, where `~` would copy them at
    each level of nesting."""

    def __init__(self) -> None:
        self.negations: dict[int, Formula] = {}

    def negated(self, formula: Formula) -> Formula:
        for node in bottom_up([formula], self.negations):
            negation = node.negated([self.negations[id(part)] for part in node.arguments])
            self.negations[id(node)], self.negations[id(negation)] = negation, node
        return self.negations[id(formula)]

    def choice(self, condition: Formula, then: Formula, otherwise: Formula) -> Formula:
        return (condition & then) | (self.negated(condition) & otherwise)

    def parity(self, parts: list[Formula]) -> Formula:
        """Paired off in rounds: written out, a chain would double in size with each part."""
        while len(parts) > 1:
            pairs = zip(parts[::2], parts[1::2], strict=False)
            odd_one = parts[-1:] if len(parts) % 2 else []
            parts = [self.choice(a, self.negated(b), b) for a, b in pairs] + odd_one
        return parts[0] if parts else Or(())

    def joined(self, kind: str, parts: list[Formula]) -> Formula:
        match kind:
            case "And" | "Or":
                return And(parts) if kind == "And" else Or(parts)
            case "Not" | "Nand":
                return self.negated(parts[0] if len(parts) == 1 else And(parts))
            case "Nor":
                return self.negated(Or(parts))
            case "Implies":
                return self.negated(parts[0]) | parts[1]
            case "Equivalent":
                return And(parts) | And([self.negated(part) for part in parts])
            case "Xor" | "Xnor":
                return self.parity(parts) if kind == "Xor" else self.negated(self.parity(parts))
        return self.choice(*parts)
