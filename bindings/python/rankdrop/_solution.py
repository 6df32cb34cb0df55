"""An exact result, and what follows from it."""

import os
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from . import _algebraic
from ._algebraic import AlgebraicNumber
from ._coordinates import Point, Variables
from ._discs import Discs
from ._display import Picture, Table, counted
from ._expressions import Writer
from ._jobs import Options, run, strings
from ._native import DEFAULT_PRECISION, Handle, InputError, call, constant, member
from ._numbers import integer
from ._problem import Problem, WithHandle, field_name
from ._real import RealPoints

if TYPE_CHECKING:
    from typing_extensions import Unpack

_MOST_PRINTED_POINTS = 100


@dataclass(frozen=True)
class Verification:
    """What was proved: "complete", "solutions" or "refuted", with its grounds."""

    verdict: str
    reason: str


class Solution(WithHandle, Table):
    """The points x[i] = v[i](t) / w'(t) at the roots t of w, where t is the value of the linear form.

    A polynomial is its integer coefficients, lowest degree first. `len` counts the distinct complex points.
    """

    problem: Problem | None
    variables: tuple[str, ...]
    characteristic: int
    completeness: str
    """Why none is missing: "bound_attained", "confirmed" or "conditional"."""
    certainty: str
    """That none is missing: "proved", "probable" or "unproved"."""
    positive_dimensional: bool
    """Whether a curve or a surface was seen among the solutions. Its points are left out."""

    def __init__(self, handle: Handle, problem: Problem | None) -> None:
        vars(self)["_handle"] = handle
        count = call("result_variable_count", handle)
        self.problem, self.variables = (
            problem,
            tuple(call("result_variables_at", handle, i) for i in range(count)),
        )
        if problem and problem.variables != self.variables:
            raise InputError(f"the result has the variables {self.variables}, and the problem {problem.variables}")
        self._variables = problem._variables if problem else Variables(self.variables, self.variables)
        self.characteristic = call("result_characteristic", handle)
        self.completeness = member("COMPLETENESS", call("result_completeness", handle))
        self.certainty = member("CERTAINTY", call("result_certainty", handle))
        signs = (constant("DIAGNOSTIC", name) for name in ("positive_dimensional", "underdetermined"))
        self.positive_dimensional = any(call("result_diagnostic", handle, sign) for sign in signs)

    @classmethod
    def load(cls, path: str | os.PathLike[str], problem: Problem | None = None) -> "Solution":
        """What `save` or the command line wrote. Only `verify` shows that it solves the problem."""
        return cls(run("read_result", "result", os.fspath(path), options={}), problem)

    def save(self, path: str | os.PathLike[str]) -> None:
        """As JSON. An old file is replaced only once the new one is complete."""
        call("text_write", self._export("json"), os.fspath(path))

    def export(self, format: str = "json") -> str:
        """As JSON, or as code for "maple", "julia", "singular" or "sage"."""
        return str(call("text_get", self._export(format)))

    def _export(self, format: str) -> Handle:
        layout = constant("OUTPUT", format), constant("FORM", "integer")
        return run("export_result", "text", self._handle, *layout, None, None, options={})

    def __getstate__(self) -> dict[str, Any]:
        cached = ("w", "v", "linear_form", "multiplicities")
        state = {key: value for key, value in super().__getstate__().items() if key not in cached}
        return {**state, "_json": self.export()}

    @cached_property
    def _handle(self) -> Handle:
        return run("parse_result", "result", vars(self)["_json"], options={})

    def __len__(self) -> int:
        return int(call("result_point_count", self._handle))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Solution) and self.export() == other.export()

    def _integers(self, function: str, count: int, *place: int) -> tuple[int, ...]:
        return tuple(integer(call(function, self._handle, *place, k)) for k in range(count))

    @cached_property
    def linear_form(self) -> tuple[int, ...]:
        return self._integers("result_linear_form_at", len(self.variables))

    @cached_property
    def w(self) -> tuple[int, ...]:
        return self._integers("result_w_at", len(self) + 1, constant("FORM", "integer"))

    @cached_property
    def v(self) -> tuple[tuple[int, ...], ...]:
        form = constant("FORM", "integer")
        return tuple(self._integers("result_v_at", len(self), form, i) for i in range(len(self.variables)))

    @cached_property
    def multiplicities(self) -> dict[int, tuple[int, ...]]:
        """For each multiplicity, the factor of w whose roots have it."""
        return {
            call("result_factor_multiplicity", self._handle, k): self._integers(
                "result_factor_at", call("result_factor_degree", self._handle, k) + 1, k
            )
            for k in range(call("result_factor_count", self._handle))
        }

    def real_points(self, precision: int = DEFAULT_PRECISION, **options: "Unpack[Options]") -> RealPoints:
        """Those that meet the inequalities. A side around x is at most 2^-precision * max(1, |x|) wide."""
        kind = "real" if self.problem is None else "critical" if self.problem.has_objective else "feasible"
        find = partial(self._boxes, kind, int(precision))
        return RealPoints(find, find(options), self._variables, self.problem)

    def _boxes(self, kind: str, precision: int, options: Options | None = None) -> Handle:
        problem = [self.problem._handle] if self.problem and kind != "real" else []
        return run(f"{kind}_points", "points", *problem, self._handle, precision, options=options or {})

    def complex_points(self, precision: int = DEFAULT_PRECISION, **options: "Unpack[Options]") -> Discs:
        """Discs around all points, the multiple ones too. The result is first verified against its problem."""
        find = partial(self._discs, int(precision))
        return Discs(find, find(options), self._variables, self.problem)

    def _discs(self, precision: int, options: Options | None = None) -> Handle:
        arguments = (
            self._handle,
            self.problem and self.problem._handle,
            constant("SELECTION", "all"),
            precision,
        )
        return run("complex_points_of", "discs", *arguments, options=options or {})

    def verify(self, **options: "Unpack[Options]") -> Verification:
        """Checks the result exactly, with no random choice."""
        if self.problem is None:
            raise InputError("there is no problem to verify against; pass it to Solution.load")
        found = run("verify", "verification", self.problem._handle, self._handle, options=options)
        return Verification(member("VERDICT", call("verification_verdict", found)), call("verification_reason", found))

    def factors(self, **options: "Unpack[Options]") -> list["Solution"]:
        """A solution for each irreducible factor of w, by increasing degree. So the rational points come first."""
        found = run("factor", "results", self._handle, options=options)
        return [Solution(call("results_get", found, k), self.problem) for k in range(call("results_count", found))]

    def critical_values(self, **options: "Unpack[Options]") -> tuple[int, ...]:
        """The squarefree polynomial whose roots are the objective's values at all points, real or not."""
        if self.problem is None:
            raise InputError("critical values need the problem; pass it to Solution.load")
        found = run("critical_values", "polynomial", self.problem._handle, self._handle, options=options)
        return _algebraic.coefficients(found)

    def exact_points(self, real: bool = False, **options: "Unpack[Options]") -> list[Point[AlgebraicNumber]]:
        """All points, the real ones first; or only the `real` ones that meet the inequalities."""
        return [Point(row, self._variables) for row in self._exact([], real, options)]

    def exact_values(self, expression: Any, real: bool = False, **options: "Unpack[Options]") -> list[AlgebraicNumber]:
        """The value of a rational function at each of the `exact_points`."""
        return [value for (value,) in self._exact([Writer().text(expression)], real, options)]

    def _exact(self, expressions: list[str], real: bool, options: Options) -> list[tuple[AlgebraicNumber, ...]]:
        sources = self._handle, self.problem and self.problem._handle, strings(expressions)
        selection = constant("SELECTION", "real" if real else "all")
        return _algebraic.rows(run("exact_points", "numbers", *sources, selection, DEFAULT_PRECISION, options=options))

    def to_sympy(self, real: bool = False) -> list[dict[Any, Any]]:
        """The `exact_points`, with radicals or with a `CRootOf` of the minimal polynomial."""
        import sympy

        if self.characteristic:
            raise InputError("SymPy has no algebraic closure of GF(p); use to_sage, or w and v")
        keys = [sympy.Symbol(it) if isinstance(it, str) else it for it in self._variables.symbols]
        return [{key: x.to_sympy() for key, x in zip(keys, point, strict=True)} for point in self.exact_points(real)]

    def to_sage(self, real: bool = False) -> list[dict[Any, Any]]:
        """The same in `QQbar` or `AA`, or in the algebraic closure of GF(p), like `Ideal.variety`."""
        if self.characteristic and not real:
            points = _algebraic.over_prime_field(self.w, self.v, self.characteristic)
        else:
            from sage.rings.qqbar import AA, QQbar

            points = [[(AA if real else QQbar)(x.to_sage()) for x in point] for point in self.exact_points(real)]
        return [dict(zip(self._variables.symbols, point, strict=True)) for point in points]

    def to_numpy(self) -> Any:
        """All complex points, as an array with a row for each."""
        return self.complex_points().to_numpy()

    def plot(self, *axes: object) -> Picture:
        """The feasible real points in two variables, or all points in the complex plane of one."""
        is_complex = len(axes) == 1 or len(self.variables) == 1 or self.problem is None
        return (self.complex_points() if is_complex else self.real_points()).plot(*axes)

    def _table(self) -> tuple[str, list[list[str]], int]:
        title = f"{counted(len(self), 'point')} in {', '.join(self.variables)} over {field_name(self.characteristic)}"
        title += f"\nCertainty: {self.certainty}"
        if self.positive_dimensional:
            title += "\nA curve or a surface of solutions is left out."
        # Printing must be quick, so a large result does not look for its real points.
        if self.characteristic or not 0 < len(self) <= _MOST_PRINTED_POINTS:
            return title, [[]], 0
        _, rows, count = self.real_points()._table()
        return f"{title}\n{counted(count, 'feasible real point')}", rows, count
