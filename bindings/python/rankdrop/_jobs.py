"""Every operation runs as a job that Python polls, so that Ctrl-C works and other threads go on."""

import operator
import sys
import time
from collections.abc import Callable
from typing import Any, TypedDict

from ._native import Handle, InputError, call, constant

_POLL_MILLISECONDS = 50
_QUIET_SECONDS = 1.0


class Options(TypedDict, total=False):
    """The keywords that every operation takes. An exact result depends on none of them."""

    method: str
    """"auto", "homotopy" or "groebner"."""
    start: str
    """Of the homotopy: "auto", "column", "row" or "staircase"."""
    seed: int
    threads: int
    """0, the default, is one for each core."""
    time_limit: float
    """In seconds."""
    memory_limit: int
    """In bytes. By default it follows the machine's memory."""
    progress: bool | Callable[[str, float], object]
    """A bar, or a function of the stage and its fraction. By default a terminal and a notebook get a bar."""


def _settings(options: Options, characteristic: int, simple: bool) -> Handle:
    handle: Handle = call("options_new")
    call("options_set_points", handle, constant("POINTS", "simple" if simple else "isolated"))
    if characteristic:
        call("options_set_characteristic", handle, characteristic)
    given: dict[str, Any] = dict(options)
    for name, value in given.items():
        if name in ("method", "start"):
            call(f"options_set_{name}", handle, constant(name.upper(), value))
        elif name in ("seed", "threads"):
            call(f"options_set_{name}", handle, operator.index(value))
        elif name == "memory_limit":
            call("options_set_memory_limit", handle, int(value))
        elif name == "time_limit":
            call("options_set_time_limit", handle, float(value))
        elif name != "progress":
            raise InputError(f"unknown option {name!r}; the options are {', '.join(Options.__annotations__)}")
    return handle


def strings(items: list[str]) -> Handle:
    handle: Handle = call("strings_new")
    for item in items:
        call("strings_push", handle, item)
    return handle


class _Bar:
    """One line on standard error, once the work has taken a while."""

    def __init__(self) -> None:
        self._began = time.monotonic()
        self._shown = ""

    def __call__(self, stage: str, fraction: float) -> None:
        seconds = time.monotonic() - self._began
        if seconds > _QUIET_SECONDS:
            self._show(f"{stage:12} [{'#' * int(20 * fraction):20}] {fraction:4.0%} {seconds:.0f} s")

    def _show(self, line: str) -> None:
        if line != self._shown:
            print(f"\r{line:{len(self._shown)}}", end="" if line else "\r", file=sys.stderr, flush=True)
            self._shown = line

    def clear(self) -> None:
        self._show("")


def _is_watched() -> bool:
    return sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)


def run(
    operation: str,
    take: str,
    *arguments: object,
    options: Options,
    characteristic: int = 0,
    simple: bool = False,
) -> Handle:
    """Runs `rankdrop_job_<operation>`, and takes its value by `rankdrop_job_take_<take>`."""
    progress, bar = options.get("progress", _is_watched()), _Bar()
    report = progress if callable(progress) else bar if progress else None
    job = call(f"job_{operation}", *arguments, _settings(options, characteristic, simple))
    try:
        while not call("job_wait", job, _POLL_MILLISECONDS):
            if report:
                report(call("job_stage", job), call("job_fraction", job))
        value: Handle = call(f"job_take_{take}", job)
        return value
    finally:
        # This cancels and joins, so an interrupt leaves no work behind.
        job.close()
        bar.clear()
