"""The generic solution of a problem with parameters, or with numbers such as sqrt(2) and I."""

import math
import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING, Any

from ._coordinates import Variables
from ._discs import Discs
from ._display import Table, counted
from ._jobs import Options, run
from ._native import DEFAULT_PRECISION, Handle, InputError, call, constant, member
from ._numbers import integer
from ._problem import Problem, WithHandle, values_text
from ._real import RealPoints
from ._solution import Solution, Verification

if TYPE_CHECKING:
    from typing_extensions import Unpack

_LONGEST_PRINTED = 200


@dataclass(frozen=True)
class Parametrization:
    """The points `coordinates` at the roots t of `w`, as expressions. It may fail where one of `exceptional` is 0."""

    w: Any
    coordinates: dict[Any, Any]
    exceptional: list[Any]


@dataclass(frozen=True)
class _Host:
    """How SymPy or Sage makes an expression."""

    number: Callable[[int], Any]
    symbol: Callable[[str], Any]
    root: Callable[[Any, int], Any]
    total: Callable[[list[Any]], Any]

    def own(self, symbol: Any) -> Any:
        return self.symbol(symbol) if isinstance(symbol, str) else symbol

    def evaluate(self, postfix: str, parameters: list[Any]) -> Any:
        stack: list[Any] = []
        for word in postfix.split():
            kind, rest = word[0], word[1:]
            if kind in "+*":
                operands = [stack.pop() for _ in range(int(rest))]
                stack.append(self.total(operands) if kind == "+" else math.prod(operands))
            elif kind == "/":
                below = stack.pop()
                stack.append(stack.pop() / below)
            elif kind in "^r":
                stack.append(stack.pop() ** int(rest) if kind == "^" else self.root(stack.pop(), int(rest)))
            elif kind in "#I":
                stack.append(parameters[int(rest)] if kind == "#" else self.root(self.number(-1), 2))
            else:
                stack.append(self.number(integer(word)))
        return stack.pop()


def _sympy() -> _Host:
    import sympy

    return _Host(sympy.Integer, sympy.Symbol, sympy.root, lambda terms: sympy.Add(*terms))


def _sage() -> _Host:
    from sage.rings.integer_ring import ZZ

    def symbolic() -> Any:
        from sage.symbolic.ring import SR

        return SR

    return _Host(ZZ, lambda name: symbolic().var(name), lambda it, k: symbolic()(it) ** (1 / ZZ(k)), sum)


class Family(WithHandle, Table):
    """The points x[i] = v[i](t) / w'(t) at the roots t of w, for all but exceptional values of the parameters.

    A polynomial is its coefficients, lowest degree first, each a text in the parameters and the constants. `len`
    counts the distinct complex points. A problem with constants and no parameter is a family of one member.
    """

    problem: Problem | None
    variables: tuple[str, ...]
    parameters: tuple[str, ...]
    constants: tuple[str, ...]
    """Such as "sqrt(2)" and "I"."""
    not_covered: tuple[str, ...]
    """The kinds of values that are too long for `exceptional`: "multiple-roots" and "further-points"."""
    positive_dimensional: bool
    """Whether a curve or a surface was seen among the solutions. Its points are left out."""

    def __init__(self, handle: Handle, problem: Problem | None) -> None:
        vars(self)["_handle"] = handle
        self.variables, self.parameters, self.constants = map(self._texts, ("variables", "parameters", "constants"))
        if problem and problem.variables != self.variables:
            raise InputError(f"the family has the variables {self.variables}, and the problem {problem.variables}")
        self.problem = problem
        self._variables = problem._variables if problem else Variables(self.variables, self.variables)
        kinds = {"multiple-roots": "roots", "further-points": "further"}
        self.not_covered = tuple(kind for kind, fact in kinds.items() if not self._holds(fact))
        self.positive_dimensional = self._holds("curves")

    @classmethod
    def load(cls, path: str | os.PathLike[str], problem: Problem | None = None) -> "Family":
        """What `save` or the command line wrote. Only `verify` shows that it solves the problem."""
        with open(path, encoding="utf-8-sig") as file:
            return cls(run("parse_family", "family", file.read(), options={}), problem)

    def save(self, path: str | os.PathLike[str]) -> None:
        """As JSON. An old file is replaced only once the new one is complete."""
        call("text_write", run("export_family", "text", self._handle, options={}), os.fspath(path))

    def export(self) -> str:
        """As JSON."""
        return str(call("text_get", run("export_family", "text", self._handle, options={})))

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "_json": self.export()}

    @cached_property
    def _handle(self) -> Handle:
        return run("parse_family", "family", vars(self)["_json"], options={})

    def _holds(self, fact: str) -> bool:
        return bool(call("family_fact", self._handle, constant("FACT", fact)))

    def _texts(self, name: str, notation: str = "item") -> tuple[str, ...]:
        which = constant("LIST", name)
        count = call("family_length", self._handle, which)
        return tuple(call(f"family_{notation}", self._handle, which, k) for k in range(count))

    def __len__(self) -> int:
        return int(call("family_length", self._handle, constant("LIST", "w"))) - 1

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Family) and self.export() == other.export()

    @property
    def linear_form(self) -> tuple[int, ...]:
        return tuple(map(integer, self._texts("weights")))

    @property
    def w(self) -> tuple[str, ...]:
        return self._texts("w")

    @property
    def v(self) -> tuple[tuple[str, ...], ...]:
        texts = iter(self._texts("v"))
        return tuple(tuple(islice(texts, len(self))) for _ in self.variables)

    @property
    def multiplicities(self) -> dict[int, tuple[str, ...]]:
        """For each multiplicity, the factor of w whose roots have it."""
        numbers, texts = map(int, self._texts("multiplicities")), iter(self._texts("factors"))
        return {multiplicity: tuple(islice(texts, next(numbers) + 1)) for multiplicity in numbers}

    @property
    def exceptional(self) -> tuple[str, ...]:
        """Irreducible polynomials in the parameters. The family may be wrong where one vanishes."""
        return self._texts("exceptional")

    @property
    def formulas(self) -> list[dict[str, str]]:
        """The points that need at most one square root, solved and factored."""
        return self._points(self.variables, self._texts("formulas"))

    @staticmethod
    def _points(keys: Any, coordinates: Any) -> list[dict[Any, Any]]:
        starts = range(0, len(coordinates), len(keys))
        return [dict(zip(keys, coordinates[k : k + len(keys)], strict=True)) for k in starts]

    def at(self, values: Mapping[Any, Any] | None = None, /, **named: Any) -> "Solution | Family":
        """The member with these rational values, without solving again. Exceptional ones raise an `InputError`."""
        given = {**(values or {}), **named}
        handle = run("family_member", "family", self._handle, values_text(given), options={})
        problem = self.problem and self.problem.at(given)
        if problem and problem.variables != self.variables:
            # A root of the parameters alone is a coordinate of the family, and a constant of that problem.
            problem = None
        return Family(handle, problem) if self.constants else Solution(call("family_result", handle), problem)

    def real_points(self, precision: int = DEFAULT_PRECISION, **options: "Unpack[Options]") -> RealPoints:
        """Without parameters: those that meet the inequalities, as from `Solution.real_points`."""
        find = partial(self._run, "real_points", "points", int(precision))
        return RealPoints(find, find(options=options), self._variables, self.problem)

    def complex_points(self, precision: int = DEFAULT_PRECISION, **options: "Unpack[Options]") -> Discs:
        """Without parameters: discs around all points, as from `Solution.complex_points`."""
        find = partial(self._run, "complex_points", "discs", constant("SELECTION", "all"), int(precision))
        return Discs(find, find(options=options), self._variables, self.problem)

    def _run(self, operation: str, take: str, *arguments: int, options: Options | None = None) -> Handle:
        problem = self.problem and self.problem._handle
        return run(f"family_{operation}", take, self._handle, problem, *arguments, options=options or {})

    def verify(self, **options: "Unpack[Options]") -> Verification:
        """Checks it exactly; with parameters at random values, so that the verdict is at best "probable"."""
        if self.problem is None:
            raise InputError("there is no problem to verify against; pass it to Family.load")
        found = run("verify_family", "verification", self.problem._handle, self._handle, options=options)
        return Verification(member("VERDICT", call("verification_verdict", found)), call("verification_reason", found))

    def to_sympy(self) -> list[dict[Any, Any]]:
        """All points as SymPy's expressions. It raises unless `formulas` has them all."""
        return self._solved(_sympy())

    def to_sage(self) -> list[dict[Any, Any]]:
        """The same in the field of the caller's parameters, or in Sage's symbolic ring."""
        return self._solved(_sage())

    def parametrization(self, t: Any) -> Parametrization:
        """w and the coordinates in a variable `t` of SymPy or Sage, which makes them that system's expressions."""
        host = _sympy() if hasattr(t, "free_symbols") else _sage()
        w, v = list(self._expressions("w", host)), self._expressions("v", host)
        slope = host.total([k * w[k] * t ** (k - 1) for k in range(1, len(w))]) if len(self) else host.number(1)
        return Parametrization(
            host.total([it * t**k for k, it in enumerate(w)]),
            {key: host.total([next(v) * t**k for k in range(len(self))]) / slope for key in self._keys(host)},
            list(self._expressions("exceptional", host)),
        )

    def _keys(self, host: _Host) -> list[Any]:
        return [host.own(it) if not isinstance(it, str) or it.isidentifier() else it for it in self._variables.symbols]

    def _expressions(self, name: str, host: _Host) -> Iterator[Any]:
        known = self.problem._objects if self.problem else {}
        parameters = [host.own(known.get(it, it)) for it in self.parameters]
        return (host.evaluate(postfix, parameters) for postfix in self._texts(name, "postfix"))

    def _solved(self, host: _Host) -> list[dict[Any, Any]]:
        points = self._points(self._keys(host), list(self._expressions("formulas", host)))
        if len(points) < len(self):
            raise InputError(f"only {len(points)} of the {len(self)} points have formulas; use parametrization(t)")
        return points

    def _table(self) -> tuple[str, list[list[str]], int]:
        def short(text: str) -> str:
            return text if len(text) <= _LONGEST_PRINTED else f"({len(text)} characters)"

        lines = [f"{counted(len(self), 'point')} in {', '.join(self.variables)}"]
        if self.parameters:
            lines[0] += f" for generic {', '.join(self.parameters)}"
        lines += [f"  {', '.join(f'{x} = {short(it)}' for x, it in point.items())}" for point in self.formulas]
        if self.exceptional:
            lines.append(f"Exceptional where one of these vanishes: {', '.join(map(short, self.exceptional))}")
        if self.not_covered:
            lines.append(f"Exceptional values that are not listed: {', '.join(self.not_covered)}")
        if self.positive_dimensional:
            lines.append("A curve or a surface of solutions is left out.")
        return "\n".join(lines), [[]], 0
