"""Times `rankdrop components` beside Singular's minAssGTZ over Q, on one thread.

components.py RANKDROP PROBLEM.json...

Each time is the least processor time of three runs. Singular's leaves out its start and the loading of its library.
"""

import json
import resource
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

LIMIT_SECONDS = 60


def seconds(command: list[str], text: str = "") -> float:
    def once() -> float:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run(command, input=text, capture_output=True, text=True, check=True, timeout=LIMIT_SECONDS)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    return min(once() for _ in range(3))


def singular(problem: dict[str, Any]) -> float:
    """By its own clock, over as many runs as take a second. A run that is stopped counts as the limit."""
    lines = ['LIB "primdec.lib";', f"ring r = 0, ({', '.join(problem['variables'])}), dp;"]
    lines.append(f"ideal I = {', '.join(problem.get('equations') or ['0'])};")
    if rows := problem.get("matrix"):
        rank = problem.get("rank", min(len(rows), len(rows[0])) - 1)
        lines.append(f"matrix F[{len(rows)}][{len(rows[0])}] = {', '.join(entry for row in rows for entry in row)};")
        lines.append(f"I = I, minor(F, {rank + 1});")
    lines += [f"I = sat(I, {factor})[1];" for factor in problem.get("nonzero", [])]
    lines.append("list L; int runs; int began = timer;")
    lines.append('while (timer - began < 1000) { L = minAssGTZ(I); runs++; } string(timer - began, " ", runs); quit;')
    command = ["Singular", "-q", "--ticks-per-sec=1000"]
    try:
        run = subprocess.run(command, input="\n".join(lines), capture_output=True, text=True, timeout=LIMIT_SECONDS)
    except subprocess.TimeoutExpired:
        return LIMIT_SECONDS
    milliseconds, runs = map(int, run.stdout.split()[-2:])
    return milliseconds / runs / 1000


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    ratios = []
    print(f"{'':24}{'rankdrop':>10}{'Singular':>10}")
    for path in map(Path, sys.argv[2:]):
        ours = seconds([sys.argv[1], "components", str(path), "--json", "--threads", "1"])
        theirs = singular(json.loads(path.read_text()))
        ratios.append(theirs / ours)
        print(f"{path.stem:24}{ours:10.4f}{theirs:10.4f}", flush=True)
    print(f"rankdrop is {statistics.geometric_mean(ratios):.2f} times as fast, in the geometric mean")
