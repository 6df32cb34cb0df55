"""Real points in boxes with rational corners, and the optimum of an objective."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, ROUND_UP, Context
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

from . import _algebraic
from ._algebraic import AlgebraicNumber
from ._coordinates import Point, Variables
from ._display import MOST_ROWS, Picture, Table, counted, picture
from ._jobs import Options
from ._native import DEFAULT_PRECISION, Handle, InputError, call, constant, member
from ._numbers import fraction
from ._problem import Problem, WithHandle

if TYPE_CHECKING:
    from typing_extensions import Unpack

_DIGITS = 12


@dataclass(frozen=True, repr=False)
class Interval:
    """A closed interval that holds a real number. Its ends are equal where that number is known exactly."""

    low: Fraction
    high: Fraction

    def __float__(self) -> float:
        return float((self.low + self.high) / 2)

    def __contains__(self, number: Any) -> bool:
        return bool(self.low <= number <= self.high)

    def __format__(self, specification: str) -> str:
        return format(float(self), specification) if specification else repr(self)

    def __repr__(self) -> str:
        return self._text(_DIGITS)

    def _text(self, digits: int) -> str:
        """A short fraction, or a decimal with at most so many digits, and none that the interval leaves open."""
        middle, width = (self.low + self.high) / 2, self.high - self.low
        if not width and middle.numerator.bit_length() + middle.denominator.bit_length() <= 5 * digits:
            return str(middle)
        if 0 in self:
            # Not even the sign is known, so only a bound on the size is shown.
            size = max(-self.low, self.high)
            return (
                f"0.e{Context(1, ROUND_UP, MIN_EMIN, MAX_EMAX).divide(size.numerator, size.denominator).adjusted() + 1}"
            )
        if width:
            ratio = abs(middle) / width
            digits = min(digits, max(1, int(0.301 * (int(ratio).bit_length() - 1))))
        return f"{Context(digits, Emin=MIN_EMIN, Emax=MAX_EMAX).divide(middle.numerator, middle.denominator):g}"


def read_interval(function: str, points: Handle, index: int, *variable: int) -> Interval:
    return Interval(
        *(fraction(call(function, points, index, constant("END", end), *variable)) for end in ("low", "high"))
    )


@dataclass(frozen=True, repr=False)
class RealPoint(Point[Interval]):
    """A box that holds one real point, with an interval for each variable."""

    multiplicity: int | None
    """`None` for the points of an optimum."""
    value: Interval | None
    """That of the objective, if there is one."""


class RealPoints(WithHandle, Table, Sequence[RealPoint]):
    """Real points that meet the inequalities. With an objective they come by increasing value."""

    def __init__(
        self, find: Callable[[], Handle], handle: Handle, variables: Variables, problem: Problem | None
    ) -> None:
        self._find, self._variables, self._problem = find, variables, problem
        vars(self)["_handle"] = handle
        self._points = [self._point(index) for index in range(call("points_count", handle))]

    @cached_property
    def _handle(self) -> Handle:
        return self._find()

    def _point(self, index: int) -> RealPoint:
        count, has_value = len(self._variables.names), self._problem and self._problem.has_objective
        sides = tuple(read_interval("points_corner_at", self._handle, index, i) for i in range(count))
        value = read_interval("points_value", self._handle, index) if has_value else None
        return RealPoint(sides, self._variables, self._multiplicity(index), value)

    def _multiplicity(self, index: int) -> int | None:
        return int(call("points_multiplicity", self._handle, index))

    def __len__(self) -> int:
        return len(self._points)

    @overload
    def __getitem__(self, index: int) -> RealPoint: ...
    @overload
    def __getitem__(self, index: slice) -> list[RealPoint]: ...
    def __getitem__(self, index: int | slice) -> RealPoint | list[RealPoint]:
        return self._points[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RealPoints) and self._points == other._points

    def to_list(self) -> list[list[float]]:
        """A row of floats for each point."""
        return [[float(side) for side in point] for point in self]

    def to_numpy(self) -> Any:
        """`to_list` as an array."""
        import numpy

        return numpy.array(self.to_list(), dtype=float).reshape(len(self), len(self._variables.names))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return self.to_numpy().astype(dtype or float)

    def plot(self, *axes: object) -> Picture:
        """The points in two variables, by default the first two."""
        if self._problem is None:
            raise InputError("a plot of real points needs their problem; pass it to Solution.load")
        return picture("points", self._handle, self._problem._handle, self._variables.axes(axes))

    def _title(self) -> str:
        return counted(len(self), "real point")

    def _table(self) -> tuple[str, list[list[str]], int]:
        points = self[:MOST_ROWS]
        # Close points get more digits, until they read differently or their boxes support no more.
        digits, rows = _DIGITS, [[side._text(_DIGITS) for side in point] for point in points]
        while len(set(map(tuple, rows))) < len(rows):
            digits *= 2
            rows, shorter = [[side._text(digits) for side in point] for point in points], rows
            if rows == shorter:
                break
        table = [list(self._variables.names), *rows]
        if any(point.value for point in points):
            table = [[*row, cell] for row, cell in zip(table, ["value", *(repr(p.value) for p in points)], strict=True)]
        if any((point.multiplicity or 1) > 1 for point in points):
            cells = ["multiplicity", *(str(point.multiplicity) for point in points)]
            table = [[*row, cell] for row, cell in zip(table, cells, strict=True)]
        return self._title(), table, len(self)


class Optimum(RealPoints):
    """The best value of an objective, and the points that attain it."""

    verdict: str
    """"global"; "infimum" if no point attains the value; "unbounded"; or "infeasible"."""
    certainty: str
    """Of the verdict: "proved" or "probable"."""
    reason: str
    """The grounds of the verdict."""
    value: Interval | None
    """`None` if the problem is unbounded or infeasible."""

    def __init__(self, find: Callable[[], Handle], handle: Handle, problem: Problem, sense: str) -> None:
        super().__init__(find, call("optimum_points", handle), problem._variables, problem)
        self.verdict = member("OPTIMALITY", call("optimum_verdict", handle))
        self.certainty = member("CERTAINTY", call("optimum_certainty", handle))
        self.reason = call("optimum_reason", handle)
        ends = (fraction(call("optimum_value", handle, constant("END", end))) for end in ("low", "high"))
        self.value = Interval(*ends) if call("optimum_has_value", handle) else None
        self._is_minimum = sense == "minimize"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Optimum):
            return super().__eq__(other)
        return (self.verdict, self.value, self._points) == (other.verdict, other.value, other._points)

    @cached_property
    def _handle(self) -> Handle:
        points: Handle = call("optimum_points", self._find())
        return points

    def exact_value(self, **options: "Unpack[Options]") -> AlgebraicNumber:
        """The proved optimal value with its minimal polynomial. The search is run again for it."""
        assert self._problem
        sense = constant("SENSE", "minimize" if self._is_minimum else "maximize")
        found = self._problem._run("exact_optimum", "numbers", sense, DEFAULT_PRECISION, options=options)
        return _algebraic.rows(found)[0][0]

    def _multiplicity(self, index: int) -> None:
        return None

    def _title(self) -> str:
        goal, limit = ("minimum", "Infimum") if self._is_minimum else ("maximum", "Supremum")
        titles = {"global": f"Global {goal}: {self.value}", "infimum": f"{limit}: {self.value}, not attained"}
        title = titles.get(self.verdict, f"{self.verdict.capitalize()}: {self.reason}")
        return f"{title}\nCertainty: {self.certainty}"
