"""A problem, held as text so that it can be pickled."""

import copy
import json
import operator
import os
import re
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

from ._coordinates import Variables
from ._expressions import Writer, items_of, natural_key, rows_of
from ._jobs import Options, run
from ._native import Handle, InputError, call, constant
from ._numbers import integer


class WithHandle:
    """An object whose `_handle` is made on demand, and again after pickling."""

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_handle"}


class Problem(WithHandle):
    """The isolated points where `equations` vanish, and where a `matrix` drops rank and an `objective` is critical.

    `equations` is a list, an ideal, or one item. It may also hold inequalities and `!=`. An item is a string, a
    number, or an expression, relation or polynomial of SymPy or Sage. A matrix in place of the equations is taken
    as `matrix`. A single string may be a whole problem, in any of the library's formats.

    Expressions may have roots, I, `abs`, and the sine, cosine and tangent of angles. If `variables` are listed, the
    other symbols are parameters; names in strings need `parameters`. With `decimals`, a float such as 0.1 is the
    decimal that it prints as.

    `variables` sets the order of the coordinates. By default they are those of the polynomials' ring, or else
    all names that occur, in natural order. With `rank`, the matrix has at most that rank. Nothing in `nonzero`
    may vanish. Polynomials over GF(p) make it a problem over GF(p), and so does `characteristic`.
    """

    variables: tuple[str, ...]
    symbols: tuple[Any, ...]
    """The caller's object for each variable, or else its name."""
    characteristic: int
    _parser = "parse_problem"
    _values = ""

    def __init__(
        self,
        equations: Any = None,
        variables: Any = None,
        *,
        matrix: Any = None,
        rank: int | None = None,
        objective: Any = None,
        nonzero: Any = None,
        characteristic: int | None = None,
        parameters: Any = None,
        decimals: bool = False,
    ) -> None:
        if matrix is None and objective is None and min(_shape(rows_of(equations))) > 1:
            matrix, equations = equations, None
        writer = Writer(decimals)
        if isinstance(equations, str) and all(
            it is None for it in (variables, parameters, matrix, rank, objective, nonzero)
        ):
            self._text = equations
        else:
            self._text = _json(writer, equations, variables, parameters, matrix, rank, objective, nonzero)
        writer.over(call("problem_characteristic", self._handle))
        if characteristic is not None and writer.characteristic not in (0, characteristic):
            raise InputError(f"the problem is over GF({writer.characteristic}), not in characteristic {characteristic}")
        self.characteristic = operator.index(characteristic or writer.characteristic)
        self._objects = writer.symbols
        self._name_coordinates()

    def _name_coordinates(self) -> None:
        count = call("problem_variable_count", self._handle)
        self.variables = tuple(call("problem_variables_at", self._handle, i) for i in range(count))
        self.symbols = tuple(self._objects.get(name, name) for name in self.variables)

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> "Problem":
        """The problem in a file, in any of the library's formats."""
        with open(path, "rb") as file:
            content = file.read()
        encoding = json.detect_encoding(content)
        try:
            return cls(content.decode(encoding, errors="replace"))
        except InputError as error:
            raise InputError(f"{os.fspath(path)}: {error}") from None

    @cached_property
    def _handle(self) -> Handle:
        handle = run(self._parser, "problem", self._text, constant("INPUT", "auto"), options={})
        return call("problem_member", handle, self._values) if self._values else handle

    def at(self, values: Mapping[Any, Any] | None = None, /, **named: Any) -> "Problem":
        """The problem with rational values of some or all parameters, given by symbol or by name."""
        member = copy.copy(self)
        member._values = ",".join(filter(None, (self._values, values_text({**(values or {}), **named}))))
        member._name_coordinates()
        return member

    @property
    def has_objective(self) -> bool:
        return bool(call("problem_has_objective", self._handle))

    def bound(self) -> int:
        """A bound on the isolated points, counted with multiplicity, without solving."""
        bounds = self._run("compute_bounds", "bounds", options={})
        return integer(call("bounds_get", bounds, constant("BOUND", "least")))

    @property
    def _variables(self) -> Variables:
        return Variables(self.variables, self.symbols)

    def _run(self, operation: str, take: str, *arguments: object, options: Options) -> Handle:
        return run(operation, take, self._handle, *arguments, options=options, characteristic=self.characteristic)

    def __repr__(self) -> str:
        return f"Problem in {', '.join(self.variables)} over {field_name(self.characteristic)}"


class SolutionSet(Problem):
    """A `Problem` for a set of any dimension: there may be few conditions, or none."""

    _parser = "parse_set"


def values_text(values: Mapping[Any, Any]) -> str:
    writer = Writer()
    return ",".join(f"{writer.name(name)}={writer.text(value).strip('()')}" for name, value in values.items())


def field_name(characteristic: int) -> str:
    return f"GF({characteristic})" if characteristic else "Q"


def _shape(rows: list[list[Any]] | None) -> tuple[int, int]:
    return (len(rows), max(map(len, rows))) if rows else (0, 0)


def _json(
    writer: Writer,
    equations: Any,
    variables: Any,
    parameters: Any,
    matrix: Any,
    rank: int | None,
    objective: Any,
    nonzero: Any,
) -> str:
    def at(place: str, write: Callable[[Any], str], item: Any) -> str:
        try:
            return write(item)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None

    def texts(items: list[Any], place: str, write: Callable[[Any], str] = writer.text) -> list[str]:
        return [at(f"{place} {i}", write, item) for i, item in enumerate(items, 1)]

    content: dict[str, Any] = {"equations": texts(items_of(equations), "equation")}
    content["nonzero"] = texts(items_of(nonzero), "nonzero")
    if matrix is not None:
        rows = rows_of(matrix) or [items_of(matrix)]
        content["matrix"] = [texts(row, f"matrix row {i}, entry") for i, row in enumerate(rows, 1)]
    if rank is not None:
        content["rank"] = operator.index(rank)
    if objective is not None:
        content["objective"] = at("objective", writer.text, objective)

    def names(given: Any, place: str) -> list[str]:
        listed = re.findall(r"(?:[^\s,([{]|[([{][^)\]}]*.)+", given) if isinstance(given, str) else given
        return texts(items_of(listed), place, writer.variable)

    declared = names(parameters, "parameter")
    if variables is not None:
        content["variables"] = names(variables, "variable")
    elif writer.ring is not None or not writer.has_strings:
        found = (writer.ring or []) + sorted(writer.symbols.keys() - writer.coefficients, key=natural_key)
        content["variables"] = [name for name in dict.fromkeys(found) if name not in declared]
    others = writer.used - {*content.get("variables", writer.used), *declared}
    if declared or others:
        content["parameters"] = declared + sorted(others, key=natural_key)
    return json.dumps(content)
