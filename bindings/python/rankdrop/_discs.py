"""Certified discs around complex points."""

import json
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, overload

from ._coordinates import Point, Variables
from ._display import MOST_ROWS, Picture, Table, counted, picture
from ._native import Handle, call, constant, member
from ._problem import Problem, WithHandle


@dataclass(frozen=True, repr=False)
class Disc(Point[complex]):
    """One point. Its coordinates are the nearest doubles to the `center`, and `radius` does not cover that rounding."""

    center: tuple[tuple[Decimal, Decimal], ...]
    """The real and the imaginary part of each coordinate."""
    radius: Decimal
    """No coordinate of the point is farther from the centre's."""
    is_real: bool
    """Proved, either way."""
    multiplicity: int
    is_undecided: bool
    """Whether the point is so near the boundary of an inequality that it may fail it."""


class Discs(WithHandle, Table, Sequence[Disc]):
    """Disjoint discs around isolated points, the real ones first."""

    complete: bool
    """Whether it is proved that, before any selection, no isolated point was missing."""
    certainty: str
    """That none was missing: "proved", "probable" or "unproved"."""
    reason: str
    """Why none is missing, or else what is known about the rest."""

    def __init__(
        self, find: Callable[[], Handle], handle: Handle, variables: Variables, problem: Problem | None
    ) -> None:
        self._find, self._variables, self._problem = find, variables, problem
        vars(self)["_handle"] = handle
        self.complete = bool(call("discs_complete", handle))
        self.certainty = member("CERTAINTY", call("discs_certainty", handle))
        self.reason = call("discs_reason", handle)
        # There can be millions, so each stays a line of JSON until it is asked for.
        lines = call("text_get", call("discs_text", handle, constant("LISTING", "json"))).splitlines()
        self._lines: list[str] = [line.strip(" ,") for line in lines if line.lstrip().startswith('{"center"')]

    @cached_property
    def _handle(self) -> Handle:
        return self._find()

    def __len__(self) -> int:
        return len(self._lines)

    @overload
    def __getitem__(self, index: int) -> Disc: ...
    @overload
    def __getitem__(self, index: slice) -> list[Disc]: ...
    def __getitem__(self, index: int | slice) -> Disc | list[Disc]:
        if isinstance(index, slice):
            return [self[position] for position in range(len(self))[index]]
        disc = json.loads(self._lines[index])
        center = tuple((Decimal(re), Decimal(im)) for re, im in disc["center"])
        details = Decimal(disc["radius"]), disc["real"], disc.get("multiplicity", 1), "undecided" in disc
        return Disc(_doubles(disc), self._variables, center, *details)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Discs) and self._lines == other._lines

    def to_list(self) -> list[list[complex]]:
        """A row of complex numbers for each point."""
        return [list(_doubles(json.loads(line))) for line in self._lines]

    def to_numpy(self) -> Any:
        """`to_list` as an array."""
        import numpy

        return numpy.array(self.to_list(), dtype=complex).reshape(len(self), len(self._variables.names))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return self.to_numpy().astype(dtype or complex)

    def save(self, path: str | os.PathLike[str]) -> None:
        """As CSV if the path ends in .csv, and otherwise as JSON."""
        listing = constant("LISTING", "csv" if os.fspath(path).endswith(".csv") else "json")
        call("text_write", call("discs_text", self._handle, listing), os.fspath(path))

    def plot(self, *axes: object) -> Picture:
        """The real points in two variables, or all points in the complex plane of one."""
        return picture(
            "discs", self._handle, self._problem._handle if self._problem else None, self._variables.axes(axes)
        )

    def _table(self) -> tuple[str, list[list[str]], int]:
        title = counted(len(self), "point") + (
            ", complete" if self.complete else f"\nNot proved complete: {self.reason}\nCertainty: {self.certainty}"
        )
        rows = [[f"{z.real:.12g}" if disc.is_real else f"{z:.7g}" for z in disc] for disc in self[:MOST_ROWS]]
        return title, [list(self._variables.names), *rows], len(self)


def _doubles(disc: dict[str, Any]) -> tuple[complex, ...]:
    return tuple(complex(float(re), float(im)) for re, im in disc["center"])
