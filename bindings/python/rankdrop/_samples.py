"""Points of a real set of any dimension."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, overload

from ._commands import _again, _split
from ._coordinates import Point
from ._display import MOST_ROWS, Picture, Table, counted, picture
from ._jobs import Options, run
from ._native import DEFAULT_PRECISION, Handle, call, constant, member
from ._numbers import fraction_text
from ._problem import Problem, SolutionSet, WithHandle
from ._real import Interval, read_interval
from ._solution import Solution

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._commands import Keywords

Sample = Point[Fraction | Interval]


class Samples(WithHandle, Table, Sequence[Sample]):
    """Points of a real set, the rational ones first. A coordinate is an exact `Fraction`, or else an `Interval`."""

    verdict: str
    """"empty" or "nonempty"."""
    certainty: str
    """That no component is missed, or with `any=True` of the verdict: "proved" or "probable"."""

    def __init__(self, find: Callable[[], Handle], handle: Handle, problem: Problem) -> None:
        self._find, self._problem = find, problem
        vars(self)["_handle"] = handle
        boxes = call("samples_points", handle)

        def coordinate(point: int, variable: int) -> Fraction | Interval:
            side = read_interval("points_corner_at", boxes, point, variable)
            return side.low if side.low == side.high else side

        self._points: list[Sample] = [
            Point(tuple(coordinate(point, i) for i in range(len(problem.variables))), problem._variables)
            for point in range(call("points_count", boxes))
        ]
        self.verdict = "nonempty" if self._points else "empty"
        self.certainty = member("CERTAINTY", call("samples_certainty", handle))

    @cached_property
    def _handle(self) -> Handle:
        return self._find()

    def __len__(self) -> int:
        return len(self._points)

    @overload
    def __getitem__(self, index: int) -> Sample: ...
    @overload
    def __getitem__(self, index: slice) -> list[Sample]: ...
    def __getitem__(self, index: int | slice) -> Sample | list[Sample]:
        return self._points[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Samples) and self._points == other._points

    def refined(self, precision: int, **options: "Unpack[Options]") -> "Samples":
        """The same points to another precision, in bits."""
        find = partial(self._refine, int(precision))
        return Samples(find, find(options), self._problem)

    def _refine(self, precision: int, options: Options | None = None) -> Handle:
        return run("refine_samples", "samples", self._handle, precision, options=options or {})

    def exact(self, index: int) -> tuple[Solution, int]:
        """A parametrization, and the position of this point among its real ones. The others may lie outside the set."""
        point = range(len(self))[index]
        return Solution(call("samples_result", self._handle, point), None), call(
            "samples_position", self._handle, point
        )

    def to_list(self) -> list[list[float]]:
        """A row of floats for each point."""
        return [[float(x) for x in point] for point in self]

    def plot(self, *axes: object) -> Picture:
        """The points in two variables, by default the first two. A plane set is drawn too."""
        boxes = call("samples_points", self._handle)
        return picture("points", boxes, self._problem._handle, self._problem._variables.axes(axes))

    def _table(self) -> tuple[str, list[list[str]], int]:
        title = counted(len(self), "sample") if self else "The set is empty"
        rows = [[exact_text(x) if isinstance(x, Fraction) else repr(x) for x in point] for point in self[:MOST_ROWS]]
        return f"{title}\nCertainty: {self.certainty}", [list(self._problem.variables), *rows], len(self)


def exact_text(number: Fraction) -> str:
    """Like `str`, for any number of digits."""
    return fraction_text(number)[1:-1].removesuffix("/1")


def sample(
    conditions: Any = None,
    variables: Any = None,
    *,
    any: bool = False,
    precision: int = DEFAULT_PRECISION,
    **keywords: "Unpack[Keywords]",
) -> Samples:
    """At least one point on each connected component of a real set, or with `any` just one. None means it is empty.

    It takes the same arguments as `solve`. There may be few equations or none, and the set may be singular.
    """
    problem, options = _split(conditions, variables, keywords, SolutionSet)
    sampling = constant("SAMPLING", "any" if any else "each_component")
    find = partial(problem._run, "sample", "samples", sampling, int(precision))
    return Samples(partial(find, options=_again(options)), find(options=options), problem)
