"""The number of real points of a problem with parameters, region by region."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, overload

from ._commands import _again, _split
from ._display import MOST_ROWS, Picture, Table
from ._jobs import run
from ._native import DEFAULT_PRECISION, Handle, call, constant, member
from ._numbers import fraction
from ._problem import WithHandle
from ._real import Interval, read_interval
from ._samples import exact_text

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._commands import Keywords

_MOST_CHARACTERS = 200


@dataclass(frozen=True)
class Region:
    """A point of the space of the parameters, which stands for its connected component."""

    sample: tuple[Fraction, ...]
    real: int
    """The number of real isolated points that meet the inequalities, throughout the component."""
    ends: tuple[Interval | None, ...] | None
    """With one parameter, the two ends of the open interval. `None` stands for an infinite one."""


class Regions(WithHandle, Table, Sequence[Region]):
    """At least one region for each connected component of the space of the parameters, less the boundary."""

    parameters: tuple[str, ...]
    boundary: tuple[str, ...]
    """Irreducible polynomials in the parameters. Nothing is claimed where one of them vanishes."""
    certainty: str

    def __init__(self, find: Callable[[], Handle], handle: Handle) -> None:
        self._find = find
        vars(self)["_handle"] = handle
        self.parameters, self.boundary = (
            tuple(call(f"regions_{kind}", handle, i) for i in range(call(f"regions_{kind}_count", handle)))
            for kind in ("parameter", "boundary")
        )
        self.certainty = member("CERTAINTY", call("regions_certainty", handle))
        self._regions = [self._region(index) for index in range(call("regions_count", handle))]

    @cached_property
    def _handle(self) -> Handle:
        return self._find()

    def _region(self, index: int) -> Region:
        def end(which: str) -> Interval | None:
            point = call("regions_end", self._handle, index, constant("END", which))
            return read_interval("points_corner_at", point, 0, 0) if call("points_count", point) else None

        sample = tuple(fraction(call("regions_sample", self._handle, index, i)) for i in range(len(self.parameters)))
        ends = (end("low"), end("high")) if len(sample) == 1 else None
        return Region(sample, call("regions_real_count", self._handle, index), ends)

    def __len__(self) -> int:
        return len(self._regions)

    @overload
    def __getitem__(self, index: int) -> Region: ...
    @overload
    def __getitem__(self, index: slice) -> list[Region]: ...
    def __getitem__(self, index: int | slice) -> Region | list[Region]:
        return self._regions[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Regions) and (self.boundary, self._regions) == (other.boundary, other._regions)

    def plot(self) -> Picture:
        """The regions of two parameters, filled by their number of real points."""
        return Picture(call("text_get", run("plot_regions", "text", self._handle, options={})))

    def _table(self) -> tuple[str, list[list[str]], int]:
        def cells(region: Region) -> list[str]:
            ends = [
                repr(end) if end else infinite
                for end, infinite in zip(region.ends or (), ("-inf", "inf"), strict=False)
            ]
            return [*ends, *map(exact_text, region.sample), str(region.real)]

        boundary = ", ".join(self.boundary) or "none"
        if len(boundary) > _MOST_CHARACTERS:
            boundary = "too long to show; see the attribute boundary"
        headings = ["from", "to"] * (len(self.parameters) == 1) + [*self.parameters, "real points"]
        return (
            f"Boundary: {boundary}\nCertainty: {self.certainty}",
            [headings, *map(cells, self[:MOST_ROWS])],
            len(self),
        )


def classify(
    equations: Any = None, variables: Any = None, *, precision: int = DEFAULT_PRECISION, **keywords: "Unpack[Keywords]"
) -> Regions:
    """How many real points that meet the inequalities a problem with parameters has, in each region of those.

    It takes the same arguments as `solve`.
    """
    problem, options = _split(equations, variables, keywords)
    find = partial(problem._run, "classify", "regions", int(precision))
    return Regions(partial(find, options=_again(options)), find(options=options))
