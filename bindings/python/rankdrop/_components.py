"""A solution set in pieces: its rational points, and its components of any dimension."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, overload

from ._commands import _again, _split
from ._coordinates import Point
from ._display import MOST_ROWS, Table, counted
from ._expressions import Writer
from ._jobs import Options, run, strings
from ._native import Handle, InputError, call, constant, member
from ._numbers import fraction, integer
from ._problem import Problem, SolutionSet, WithHandle
from ._solution import Solution

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._commands import Keywords


@dataclass(frozen=True, repr=False)
class RationalPoint(Point[Fraction | int]):
    """A point with fractions for coordinates, or over GF(p) with integers from 0 to p - 1."""

    multiplicity: int


@dataclass(frozen=True)
class Component:
    """A part of a complex solution set that is irreducible over Q."""

    dimension: int
    degree: int
    multiplicity: int
    witness: Solution = field(repr=False, hash=False)
    """Its points on the slice."""
    slice: tuple[tuple[int, ...], ...] = field(repr=False)
    """For each hyperplane a . x + b = 0, the integers a and then b."""


class Components(WithHandle, Table, Sequence[Component]):
    """All components, by decreasing dimension and then by increasing degree."""

    certainty: str
    """"proved" or "probable"."""
    reason: str
    """What the list rests on."""

    def __init__(self, find: Callable[[], Handle], handle: Handle, problem: Problem) -> None:
        self._find, self._problem = find, problem
        vars(self)["_handle"] = handle
        self.certainty = member("CERTAINTY", call("components_certainty", handle))
        self.reason = call("components_reason", handle)
        self._list = [self._component(k) for k in range(call("components_count", handle))]

    @cached_property
    def _handle(self) -> Handle:
        return self._find()

    def _component(self, k: int) -> Component:
        def get(name: str, *place: int) -> Any:
            return call(f"components_{name}", self._handle, k, *place)

        positions = range(len(self._problem.variables) + 1)
        hyperplanes = tuple(tuple(integer(get("slice", j, i)) for i in positions) for j in range(get("dimension")))
        witness = Solution(get("witness"), self._problem)
        return Component(get("dimension"), get("degree"), get("multiplicity"), witness, hyperplanes)

    def __len__(self) -> int:
        return len(self._list)

    @overload
    def __getitem__(self, index: int) -> Component: ...
    @overload
    def __getitem__(self, index: slice) -> list[Component]: ...
    def __getitem__(self, index: int | slice) -> Component | list[Component]:
        return self._list[index]

    def containing(self, point: Any, **options: "Unpack[Options]") -> list[Component]:
        """Those that hold a rational point: a sequence of numbers, or a dictionary with the variables as keys."""
        if isinstance(point, Mapping):
            try:
                placed = {self._problem._variables.position(key): value for key, value in point.items()}
            except KeyError as error:
                raise InputError(f"{error} is no variable") from None
            point = [placed[position] for position in sorted(placed)]
        numbers = strings([Writer().text(number).strip("()") for number in point])
        found = run("locate_point", "components", self._handle, numbers, options=options)
        return [it for k, it in enumerate(self) if call("components_holds_point", found, k)]

    def save(self, path: str | os.PathLike[str]) -> None:
        """As JSON, with the witness sets."""
        call("text_write", call("components_json", self._handle), os.fspath(path))

    def _table(self) -> tuple[str, list[list[str]], int]:
        rows = [[str(it.dimension), str(it.degree), str(it.multiplicity)] for it in self[:MOST_ROWS]]
        title = f"{counted(len(self), 'component')} over Q ({self.certainty})"
        return title, [["dimension", "degree", "multiplicity"], *rows], len(self)


def components(equations: Any = None, variables: Any = None, **keywords: "Unpack[Keywords]") -> Components:
    """The components that are irreducible over Q, the curves and surfaces too. It takes the arguments of `solve`.

    Embedded components do not count, and inequalities are ignored.
    """
    problem, options = _split(equations, variables, keywords, SolutionSet)
    find = partial(problem._run, "find_components", "components")
    return Components(partial(find, options=_again(options)), find(options=options), problem)


def dimension_and_degree(
    equations: Any = None, variables: Any = None, **keywords: "Unpack[Keywords]"
) -> tuple[int, int]:
    """Those of the whole set, at far less cost than its `components`. An empty set has the dimension -1."""
    problem, options = _split(equations, variables, keywords, SolutionSet)
    found = problem._run("compute_dimension", "dimension", options=options)
    degree = call("dimension_degree", found)
    return call("dimension_get", found) if degree else -1, degree


def rational_points(
    equations: Any = None, variables: Any = None, **keywords: "Unpack[Keywords]"
) -> list[RationalPoint]:
    """The isolated points with coordinates in Q that meet the inequalities, or with coordinates in GF(p) for any p."""
    problem, options = _split(equations, variables, keywords)
    found = problem._run("rational_points", "points", options=options)

    def point(k: int) -> RationalPoint:
        read = integer if problem.characteristic else fraction
        texts = (call("points_corner_at", found, k, constant("END", "low"), i) for i in range(len(problem.variables)))
        return RationalPoint(
            tuple(read(text) for text in texts), problem._variables, call("points_multiplicity", found, k)
        )

    return [point(k) for k in range(call("points_count", found))]
